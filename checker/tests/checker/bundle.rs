//! The conditions of `spec/bundle.md`, each broken in a copy of the frozen bundle.

use std::fs;

use assert_fs::TempDir;
use assert_fs::prelude::*;
use sha2::{Digest, Sha256};

use crate::builder::edit;
use crate::cli::{command, finish};
use crate::frozen::fixtures;

const MANIFEST: &str = "b/manifest.ron";
const AXIOMS: &str = "b/library/Axioms/chain.ax";
const PROBLEM: &str = "b/problems/set/closed.p";
const CERTIFICATE: &str = "b/certificates/set/closed.p.ron";

/// A folder with the bundle in `b`.
struct Bundle(TempDir);

impl Bundle {
    fn new() -> Bundle {
        Bundle::of_version("v1")
    }

    fn of_version(version: &str) -> Bundle {
        let folder = TempDir::new().unwrap();
        folder.child("b").copy_from(fixtures().with_file_name(version).join("bundle"), &["**"]).unwrap();
        Bundle(folder)
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.join(file)).unwrap()
    }

    fn write(&self, file: &str, text: &str) {
        self.0.child(file).write_str(text).unwrap();
    }

    fn edit(&self, file: &str, from: &str, to: &str) {
        self.write(file, &edit(&self.read(file), from, to));
    }

    /// Replaces a file, and its digest too.
    fn forge(&self, file: &str, text: &str) {
        self.edit(MANIFEST, &sha256(&self.read(file)), &sha256(text));
        self.write(file, text);
    }

    /// Runs the checker with a `$TPTP` that it must not use.
    #[track_caller]
    fn expect(&self, line: &str, code: i32, said: &str) {
        let (found, stdout, stderr) = finish(command(&self.0, line).env("TPTP", self.0.join("tptp")), "");
        assert!(found == code && format!("{stdout}{stderr}").contains(said), "{said}: {found}\n{stdout}{stderr}");
    }
}

fn sha256(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn the_bundle_is_named_by_its_manifest() {
    let bundle = Bundle::new();
    let digest = sha256(&bundle.read(MANIFEST));
    let last = format!("verified: b with manifest.ron of SHA-256 {digest}, which calls 3 of 3 problems solved\n");
    bundle.expect("--bundle b", 0, &last);
    bundle.expect("--bundle b", 0, "verified: problems/set/open.p with certificates/set/open.p.ron\n  query 1: sat");
    bundle.expect("--bundle b --timeout 0", 3, "timeout: problems/set/open.p");
    bundle.expect("--bundle b/problems", 2, "\"manifest.ron\" is missing");
    bundle.expect("--bundle b/manifest.ron", 2, "cannot read the folder");
    for line in ["--bundle b --format tptp", "--bundle b a.p a.ron"] {
        bundle.expect(line, 2, "--bundle takes no files");
    }
    bundle.expect("--bundle b --bundle b", 2, "--bundle needs one folder");
    bundle.expect("--bundle", 2, "--bundle needs one folder");
    bundle.write(MANIFEST, &(bundle.read(MANIFEST) + &" ".repeat(1 << 17)));
    bundle.expect("--bundle b --memory 3", 0, "verified: b with");
    bundle.expect("--bundle b --memory 2", 2, "manifest.ron needs more than 2 MiB");
}

#[test]
fn each_change_is_noticed() {
    let bundle = Bundle::new();
    let path = "library/Axioms/chain.ax";
    let absolute = bundle.0.join(AXIOMS).display().to_string();
    let listed = format!(", (\"certificates/set/closed.p.ron\", \"{}\")", sha256(&bundle.read(CERTIFICATE)));
    let problem = format!("(\"problems/set/closed.p\", \"{}\"), ", sha256(&bundle.read(PROBLEM)));
    for (file, from, to, code, said) in [
        (PROBLEM, "fof", " fof", 1, "was altered"),
        (AXIOMS, "step", "hop", 1, "was altered"),
        (CERTIFICATE, "version", " version", 1, "was altered"),
        ("b/results.csv", "\"sat\"", "\"unsat\"", 1, "results.csv does not say"),
        ("b/results.tex", "Total & 3 & 3", "Total & 4 & 4", 1, "results.tex does not say"),
        ("b/report.html", "<td>sat", "<td>unsat", 1, "report.html does not say"),
        ("b/report.html", "id=\"rows\">", "id=\"rows\"><tr><td>x<td>sat", 1, "report.html does not say"),
        (MANIFEST, "[\"sat\"]", "[\"unsat\"]", 1, "but the certificate gives [\"sat\"]"),
        (MANIFEST, "[\"sat\", \"unsat\"]", "[\"unknown\", \"sat\"]", 1, "but the certificate gives"),
        (MANIFEST, "[\"sat\", \"unsat\"]", "[\"sat\", \"unknown\"]", 1, "which calls 2 of 3 problems solved"),
        (MANIFEST, &listed, "", 1, "no certificate backs"),
        (MANIFEST, &problem, "", 1, "no certificate backs"),
        (MANIFEST, path, "../b/library/Axioms/chain.ax", 1, "out of the bundle"),
        (MANIFEST, path, &absolute, 1, "out of the bundle"),
        (MANIFEST, path, "library/./Axioms/chain.ax", 1, "out of the bundle"),
        (MANIFEST, path, "library\\\\Axioms", 1, "out of the bundle"),
        (MANIFEST, path, "c:chain.ax", 1, "out of the bundle"),
        (MANIFEST, path, "chain\\n.ax", 1, "out of the bundle"),
        (MANIFEST, path, "library/Axioms", 1, "is missing"),
        (MANIFEST, "name: \"set/open.p\"", "name: \"set/closed.p\"", 2, "rising names"),
        (MANIFEST, "name: \"set/open.p\"", "name: \"a.p\"", 2, "rising names"),
        (MANIFEST, "version: 1", "version: 3, more: 0", 2, "version 3"),
        (MANIFEST, "version: 1", "version: 1, pages: [(\"a\", \"b\")]", 2, "fields of version 2"),
        (MANIFEST, "version: 1", "version: 1, sittings: [()]", 2, "fields of version 2"),
        (MANIFEST, "version: 1", "version: 2", 1, "results.csv does not say"),
        (MANIFEST, "version: 1", "version: 1, more: 0", 2, "`more`"),
    ] {
        let original = bundle.read(file);
        bundle.edit(file, from, to);
        bundle.expect("--bundle b", code, said);
        bundle.write(file, &original);
    }
    bundle.forge(CERTIFICATE, &bundle.read("b/certificates/set/open.p.ron"));
    bundle.expect("--bundle b", 1, "rejected: problems/set/closed.p");
    bundle.expect("--bundle b", 1, "rejected: b with manifest.ron");
    let manifest = bundle.read(MANIFEST);
    bundle.write(MANIFEST, &format!("{}problems: [])", manifest.split_once("problems: [").unwrap().0));
    bundle.expect("--bundle b", 2, "it needs rows");
}

#[test]
fn no_include_leaves_the_bundle() {
    let bundle = Bundle::new();
    let (axioms, problem) = (bundle.read(AXIOMS), bundle.read(PROBLEM));
    for file in ["tptp/chain.ax", "outside.ax", "b/problems/unlisted.ax"] {
        bundle.write(file, &axioms);
    }
    let include = |name: &str| bundle.forge(PROBLEM, &edit(&problem, "Axioms/chain.ax", name));
    let absolute = bundle.0.join(AXIOMS).display().to_string();
    for name in ["chain.ax", "../../../outside.ax", &format!("../../../{AXIOMS}"), "../unlisted.ax", &absolute] {
        include(name);
        bundle.expect("--bundle b", 2, "among this problem's files in the bundle");
    }
    include("../../library/Axioms/chain.ax");
    bundle.expect("--bundle b", 0, "verified: b with");
}

#[test]
#[cfg(unix)]
fn no_link_is_followed() {
    let bundle = Bundle::new();
    std::os::unix::fs::symlink("../library/Axioms", bundle.0.join("b/problems/link")).unwrap();
    bundle.forge(PROBLEM, &edit(&bundle.read(PROBLEM), "Axioms/", "../link/"));
    bundle.expect("--bundle b", 2, "among this problem's files in the bundle");
    fs::rename(bundle.0.join("b/library"), bundle.0.join("library")).unwrap();
    std::os::unix::fs::symlink("../library", bundle.0.join("b/library")).unwrap();
    bundle.expect("--bundle b", 1, "out of the bundle");
}

#[test]
#[cfg(unix)]
fn no_include_is_passed_over_for_a_later_one() {
    for (link, target) in [("Axioms/chain.ax", "../../shown/chain.ax"), ("Axioms", "../shown"), ("Axioms", "nowhere")] {
        let bundle = Bundle::new();
        bundle.write("b/problems/shown/chain.ax", "fof(shown, axiom, $true).");
        bundle.expect("--bundle b", 0, "verified: b with");
        let link = bundle.0.join("b/problems/set").join(link);
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, link).unwrap();
        bundle.expect("--bundle b", 2, "a link or another file comes before it");
    }
}

#[test]
fn rows_without_answers_stay_open_and_their_text_stays_text() {
    let bundle = Bundle::new();
    let rows = r#"(name: "=a\"<é>_/x.p", answers: ["unknown"], milliseconds: 61005, note: "\tlate", files: []),
                  (name: "b.p", answers: [], milliseconds: 7, note: "can't & won't", files: []),"#;
    bundle.edit(MANIFEST, "problems: [", &format!("problems: [{rows}"));
    bundle.edit(MANIFEST, "None", "Some((index: 1, count: 4, suite: \"\"))");
    let csv = "note\n\"'=a\"\"<é>_/x.p\",\"unknown\",\"unknown\",\"61.005\",\"' late\"\n\
               \"b.p\",\"error\",\"\",\"0.007\",\"can't & won't\"\n";
    bundle.edit("b/results.csv", "note\n", csv);
    let tex = "\\texttt{.} & 1 & 0 & 0 & 0 & 0.000 \\\\\n\
               \\texttt{\\symbol{61}a\\symbol{34}\\symbol{60}(U+00E9)\\symbol{62}\\symbol{95}} & 1 & 0 & 0 & 0 & 0.000 \\\\\n";
    bundle.edit("b/results.tex", "\\texttt", &format!("{tex}\\texttt"));
    bundle.edit("b/results.tex", "Total & 3", "Total & 5");
    let html = "<tr><td>=a&#34;&#60;é&#62;_/x.p<td>unknown<td>unknown<td>61.005<td> late\n\
                <tr><td>b.p<td>error<td><td>0.007<td>can&#39;t &#38; won&#39;t\n";
    bundle.edit("b/report.html", "<tr><td>set/both", &format!("{html}<tr><td>set/both"));
    bundle.edit("b/report.html", "jobs 2<", "jobs 2; shard 1/4<");
    bundle.expect("--bundle b", 0, "incomplete: problems/b.p with no answer\n");
    bundle.expect("--bundle b", 0, "which calls 3 of 5 problems solved");
}

#[test]
fn each_change_to_version_2_is_noticed() {
    let bundle = Bundle::of_version("v2");
    bundle.expect("--bundle b", 0, "which calls 2 of 2 problems solved; e: 2 certified, 0 refuted\n");
    let (certified, own) = ("claims: [\"sat\"], verdict: Certified", "certificate: \"certificates/problems/rewriting");
    for (file, from, to, code, said) in [
        ("b/report.html", "<table", " <table", 1, "report.html does not say"),
        ("b/results.csv", "\"certified\"", "\"refuted\"", 1, "results.csv does not say"),
        (MANIFEST, "routes: [\"refutation\"]", "routes: [\"lemmas\"]", 1, "are not the certificate's"),
        (MANIFEST, "bytes: ", "bytes: 1", 1, "are not the certificate's"),
        (MANIFEST, "answers: [\"sat\"]", "answers: [\"unknown\"]", 1, "are not the certificate's"),
        (MANIFEST, certified, "claims: [\"unsat\"], verdict: Certified", 1, "are not Certified"),
        (MANIFEST, certified, "claims: [\"unknown\"], verdict: Certified", 1, "are not Certified"),
        (MANIFEST, certified, "claims: [\"sat\", \"sat\"], verdict: Certified", 1, "are not Certified"),
        (MANIFEST, certified, "claims: [\"sat\"], verdict: Refuted", 1, "are not Refuted"),
        (MANIFEST, certified, "claims: [\"unknown\"], verdict: Refuted", 1, "are not Refuted"),
        (MANIFEST, own, "certificate: \"certificates/problems/lemmas", 1, "no certificate backs"),
        (MANIFEST, "solvers: [", "solvers: [(name: \"z\"), ", 2, "one audit for each solver"),
        (MANIFEST, "version: 2", "version: 1", 2, "fields of version 2"),
    ] {
        let original = bundle.read(file);
        bundle.edit(file, from, to);
        bundle.expect("--bundle b", code, said);
        bundle.write(file, &original);
    }
    for (answer, wrong) in [("sat", "unsat"), ("unsat", "sat")] {
        let [honest, refuted] = [(answer, "Certified"), (wrong, "Refuted")];
        let [from, to] = [honest, refuted].map(|(claim, verdict)| format!("[\"{claim}\"], verdict: {verdict}"));
        bundle.edit(MANIFEST, &from, &to);
        bundle.edit("b/results.csv", &format!("\"{answer}\",\"certified\""), &format!("\"{wrong}\",\"refuted\""));
    }
    bundle.expect("--bundle b", 0, "e: 0 certified, 2 refuted");
}

#[test]
fn demands_hold_for_every_row() {
    let bundle = Bundle::new();
    bundle.expect("--bundle b --strict", 0, "verified: b with");
    bundle.expect("--bundle b --expect sat", 1, "expected sat for query 2, but the certificate gives unsat");
    for (answers, status, excused) in [("\"unknown\"", "unknown", 0), ("", "error", 1)] {
        let bundle = Bundle::new();
        let row = format!("problems: [(name: \"a.p\", answers: [{answers}], milliseconds: 0, note: \"\", files: []),");
        bundle.edit(MANIFEST, "problems: [", &row);
        let said = answers.trim_matches('"');
        bundle.edit("b/results.csv", "note\n", &format!("note\n\"a.p\",\"{status}\",\"{said}\",\"0.000\",\"\"\n"));
        bundle.edit("b/results.tex", "\\texttt", "\\texttt{.} & 1 & 0 & 0 & 0 & 0.000 \\\\\n\\texttt");
        bundle.edit("b/results.tex", "Total & 3", "Total & 4");
        let html = format!("<tr><td>a.p<td>{status}<td>{said}<td>0.000<td>\n<tr><td>set/both");
        bundle.edit("b/report.html", "<tr><td>set/both", &html);
        bundle.expect("--bundle b", 0, "incomplete: problems/a.p");
        bundle.expect("--bundle b --strict", 1, "rejected: problems/a.p");
        bundle.expect("--bundle b --expect status", 1, "rejected: problems/a.p");
        bundle.expect("--bundle b --strict --allow-unknown", excused, "problems/a.p");
    }
}

/// The frozen bundle, and beside it the files that it was made from.
fn with_sources() -> Bundle {
    let bundle = Bundle::new();
    bundle.0.child("set").copy_from(bundle.0.join("b/problems/set"), &["**"]).unwrap();
    bundle.0.child("tptp").copy_from(bundle.0.join("b/library"), &["**"]).unwrap();
    bundle.expect("--bundle b --against set", 0, "verified: b with");
    bundle
}

#[test]
fn a_bundle_is_held_to_its_sources() {
    for (file, said) in [
        ("set/open.p", "open.p\" has changed"),
        ("tptp/Axioms/chain.ax", "other formulas"),
        ("set/Axioms/chain.ax", "other formulas"),
        ("set/new.p", "new.p\" is not in the bundle"),
    ] {
        let bundle = with_sources();
        bundle.write(file, "fof(other, axiom, $true).");
        bundle.expect("--bundle b --against set", 1, said);
    }
    let bundle = with_sources();
    bundle.expect("set --against set", 2, "--against needs --bundle");
    bundle.expect("--bundle b --against set --against set", 2, "--against needs one folder");
    fs::remove_file(bundle.0.join("set/open.p")).unwrap();
    bundle.expect("--bundle b --against set", 1, "or is gone");
}

#[test]
fn a_problem_cannot_hide_among_the_files_of_another_row() {
    let (bundle, unsolved) = (with_sources(), "fof(goal, conjecture, $false).");
    bundle.write("set/hard.p", unsolved);
    bundle.write("b/problems/set/hard.p", unsolved);
    bundle.edit(MANIFEST, "files: [", &format!("files: [(\"problems/set/hard.p\", \"{}\"), ", sha256(unsolved)));
    bundle.expect("--bundle b --strict", 0, "verified: b with");
    bundle.expect("--bundle b --strict --against set", 1, "hard.p\" is not in the bundle");
}

#[test]
fn a_row_without_an_answer_needs_its_source_too() {
    let bundle = with_sources();
    let row = "problems: [(name: \"set/a.p\", answers: [\"unknown\"], milliseconds: 0, note: \"\", files: []),";
    bundle.edit(MANIFEST, "problems: [", row);
    bundle.expect("--bundle b --against set", 1, "the bundle has no copy of \"set/a.p\"");
}

#[test]
fn a_problem_inside_a_bundle_finds_the_library() {
    let bundle = Bundle::new();
    assert_eq!(finish(&mut command(&bundle.0, &format!("{PROBLEM} {CERTIFICATE}")), "").0, 0);
    fs::remove_file(bundle.0.join(MANIFEST)).unwrap();
    assert_eq!(finish(&mut command(&bundle.0, &format!("{PROBLEM} {CERTIFICATE}")), "").0, 2);
}
