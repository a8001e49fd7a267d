//! The program: its exit codes, and its reports as text, JSON and JUnit XML.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use assert_fs::TempDir;
use assert_fs::prelude::*;

use crate::builder::with_digest;

const SCRIPT: &str = "(check-sat) (assert false) (check-sat)";
const SCRIPT_DIGEST: &str = "bb740e1572d01bb13b6ef83a865572f711a5ff1f8306c3af28125330e9892d0e";
const PROVED_DIGEST: &str = "0e31654c6f3911110e64a946fedc2d8d014a21dba2a1c585fbfb7db70c9148ea";
const OPEN_DIGEST: &str = "18ef2f7f2752b0387624c4fa622fd1a166c19164209eba7034187eec0dca3881";
const NO_AXIOMS_DIGEST: &str = "4ae81572f06e1b88fd5ced7a1a000945432e83e1551e6f721ee9c00b8cc33260";
const SAT: &str = "Congruence([])";
const UNSAT: &str = "Unsat([([], Input)])";
const NAMING: &str = "(named: [], fresh: [])";

/// A certificate in which the terms from 1 are `$false`, `$true`, `~$false` and `~$true`.
fn certificate(digest: &str, claim: &str) -> String {
    let tables = "sorts: [], symbols: [False, True, Not], terms: [[0], [1], [2, 1], [2, 2]]";
    format!("(version: 1, digest: \"{digest}\", {tables}, claim: {claim})")
}

fn answers(digest: &str, queries: &[(&str, &str)]) -> String {
    let query = |(formulas, answer): &(_, _)| {
        format!("(formulas: [{formulas}], quantified: {NAMING}, ground: {NAMING}, answer: {answer}),")
    };
    certificate(digest, &format!("Answers([{}])", queries.iter().map(query).collect::<String>()))
}

fn folder() -> TempDir {
    let order = "(kind: Path, variable_weight: 1, symbols: [])";
    let theory = format!(
        "Theory((formulas: [], naming: {NAMING}, steps: [], order: {order}, theory: [], ground: [], guarantees: [Complete]))"
    );
    let folder = TempDir::new().unwrap();
    for (name, text) in [
        ("script", SCRIPT),
        ("right", &answers(SCRIPT_DIGEST, &[("", SAT), ("1", UNSAT)])),
        ("wrong", &answers(SCRIPT_DIGEST, &[("", UNSAT), ("1", UNSAT)])),
        ("partial", &answers(SCRIPT_DIGEST, &[("", SAT), ("1", r#"Unknown("<a>&\"\\\n\u{1b}\u{ffff}")"#)])),
        ("theory", &certificate(NO_AXIOMS_DIGEST, &theory)),
        ("proved.p", "fof(goal, conjecture, $true)."),
        ("proved", &answers(PROVED_DIGEST, &[("4", UNSAT)])),
        ("open.p", "fof(goal, conjecture, $false)."),
        ("open", &answers(OPEN_DIGEST, &[("3", SAT)])),
        ("includes.p", "include('proved.p')."),
        ("broken", "(assert <&\">)"),
        ("-dash", SCRIPT),
        ("empty", "\n"),
    ] {
        folder.child(name).write_str(text).unwrap();
    }
    folder
}

pub fn command(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_trigsat-check"));
    command.current_dir(folder).env_remove("TPTP").args(line.split_terminator(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit code, standard output and standard error.
pub fn finish(command: &mut Command, input: &str) -> (i32, String, String) {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn run(folder: &TempDir, line: &str) -> (i32, String, String) {
    finish(&mut command(folder, line), "")
}

#[test]
fn exit_codes_and_their_reasons() {
    let folder = folder();
    for (line, code, said) in [
        ("script right", 0, "verified: script with right\n  query 1: sat, by a ground model"),
        (
            "script right --expect sat,unsat --timeout=100 --memory 50 --format smt2",
            0,
            "\n  query 2: unsat, by a refutation (",
        ),
        ("-- -dash right", 0, SCRIPT_DIGEST),
        ("proved.p proved --format tptp", 0, "unsat (the conjecture follows)"),
        ("open.p open", 0, " sat (the conjecture does not follow)"),
        ("script theory", 0, "complete: a halt is an answer"),
        ("script partial --allow-unknown", 0, "incomplete: script with partial"),
        ("script partial --allow-unknown", 0, "query 2: unknown, so nothing is verified; the solver's reason is \"<a>"),
        ("--help", 0, "Examples:"),
        ("script -V", 0, concat!("trigsat-check ", env!("CARGO_PKG_VERSION"))),
        ("script wrong", 1, "rejected: script with wrong\nerror: query 1: derivation"),
        ("proved.p open", 1, "rejected: proved.p with open"),
        ("script partial", 1, "query 2 is left unknown"),
        ("script partial --allow-unknown --expect sat,unsat", 1, "but the certificate gives sat,unknown"),
        ("script right --expect sat", 1, "expected sat, but the certificate gives sat,unsat"),
        ("script right --expect=unsat,sat", 1, "expected unsat,sat"),
        ("script theory --expect sat", 1, "it is a theory file"),
        ("script missing script wrong script right", 1, "verified: script with right"),
        ("script right script missing", 2, "missing: cannot read the file"),
        ("broken right", 2, "error: broken with right\nerror: broken:1:11: this quote is never closed"),
        ("right script", 2, "this is not a certificate: give the problem first"),
        ("proved proved.p", 2, "this is not a certificate"),
        ("script empty", 2, "the certificate is empty"),
        ("script right --format tptp", 2, "expected `cnf`"),
        ("proved.p proved --format smt2", 2, "expected `(`"),
        ("script right --memory 0", 2, "more than 0 MiB"),
        ("script right --junit no/such/folder", 2, "cannot write"),
        ("script right --timeout 0", 3, "timeout: script with right\nerror: out of time"),
    ] {
        let (found, stdout, stderr) = run(&folder, line);
        assert_eq!((found, stderr.is_empty()), (code, code == 0), "{line}: {stderr}");
        assert!(format!("{stdout}{stderr}").contains(said), "{line}: {stdout}{stderr}");
    }
}

#[test]
fn bad_usage_checks_nothing() {
    let folder = folder();
    for (line, said) in [
        ("", "give each problem followed by its certificate"),
        ("script right script", "give each problem followed by its certificate"),
        ("- -", "only one file can come from standard input"),
        ("script right --quiet", "unknown option \"--quiet\""),
        ("script right --expect", "--expect needs sat or unsat"),
        ("script right --expect sat,unknown", "--expect needs sat or unsat"),
        ("script right --expect sat --expect sat,unsat", "give it once"),
        ("script right --timeout -1", "--timeout needs a number of seconds"),
        ("script right --memory 1G", "--memory needs a whole number of MiB"),
        ("script right --format dimacs", "--format needs tptp or smt2"),
        ("script right --junit", "--junit needs a file name"),
        ("script right --junit --json", "--junit needs a file name"),
    ] {
        let (code, stdout, stderr) = run(&folder, line);
        assert_eq!((code, &*stdout), (2, ""), "{line}");
        assert!(stderr.contains(said), "{line}: {stderr}");
    }
}

#[test]
fn either_file_may_be_standard_input() {
    let folder = folder();
    assert_eq!(finish(&mut command(&folder, "- proved"), "include('proved.p').").0, 0);
    assert_eq!(finish(&mut command(&folder, "proved.p -"), &answers(PROVED_DIGEST, &[("4", UNSAT)])).0, 0);
}

#[test]
fn the_timeout_holds_while_standard_input_is_silent() {
    let folder = folder();
    for line in ["- right --timeout 0.01", "script - --timeout 0.01"] {
        let mut child = command(&folder, line).spawn().unwrap();
        let _still_open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(3));
    }
}

#[test]
fn a_file_over_the_memory_limit_is_refused_and_not_cut_short() {
    let folder = folder();
    let right = answers(SCRIPT_DIGEST, &[("", SAT), ("1", UNSAT)]);
    folder.child("padded").write_str(&format!("{right}{}junk", " ".repeat(1 << 20))).unwrap();
    let (code, _, stderr) = run(&folder, "script padded --memory 1");
    assert_eq!((code, &*stderr), (2, "error: the check needs more than 1 MiB of memory\n"));
}

#[test]
fn a_file_over_the_size_limit_is_refused_and_not_cut_short() {
    let folder = folder();
    std::fs::File::create(folder.join("huge")).unwrap().set_len(1 << 31).unwrap();
    let (code, _, stderr) = run(&folder, "script huge");
    assert_eq!((code, &*stderr), (2, "error: the file holds more than 1 GiB\n"));
}

#[test]
fn includes_are_last_looked_for_under_tptp() {
    let (folder, library) = (folder(), TempDir::new().unwrap());
    library.child("proved.p").write_str("fof(other, axiom, p).").unwrap();
    folder.child("d/far.p").write_str("include('includes.p').").unwrap();
    assert_eq!(run(&folder, "d/far.p proved").0, 2);
    assert_eq!(finish(command(&folder, "d/far.p proved").env("TPTP", folder.path()), "").0, 0);
    assert_eq!(finish(command(&folder, "d/far.p proved").env("TPTP", ""), "").0, 2);
    assert_eq!(finish(command(&folder, "includes.p proved").env("TPTP", library.path()), "").0, 0);
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_code() {
    let folder = folder();
    for (line, code) in [("script right", 0), ("--json script right script wrong", 1)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(finish(command(&folder, line).stdout(writer), ""), (code, String::new(), String::new()));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn results_that_cannot_be_written_are_an_error() {
    let (code, _, stderr) =
        finish(command(&folder(), "script right").stdout(std::fs::File::create("/dev/full").unwrap()), "");
    assert_eq!((code, stderr.contains("cannot write the results")), (2, true));
}

#[test]
fn json_says_all_and_escapes_it() {
    let (code, json, stderr) = run(&folder(), "--json script partial script theory script no\"\x1b");
    assert_eq!((code, &*stderr, json.lines().count()), (1, "", 1));
    for part in [
        r#"{"exit_code":1,"results":[{"problem":"script","certificate":"partial","status":"rejected","reason":"query 2 "#,
        &format!(
            r#""digest":"{SCRIPT_DIGEST}","has_conjecture":false,"queries":[{{"answer":"sat","route":"congruence","#
        ),
        r#""counts":{"formulas":0,"input_clauses":0"#,
        "{\"answer\":\"unknown\",\"reason\":\"<a>&\\u0022\\u005c\\u000a\\u001b\u{ffff}\",\"counts\":{",
        r#""queries":[],"guarantees":["Complete"],"counts":{"#,
        r#"{"problem":"script","certificate":"no\u0022\u001b","status":"error","reason":"no\u0022"#,
    ] {
        assert!(json.contains(part), "{part} is not in {json}");
    }
}

#[test]
fn junit_has_a_case_for_each_pair_and_escapes_it() {
    let folder = folder();
    let pairs = "script right script wrong script partial broken right script <\x1b\u{ffff}>";
    let (code, stdout, stderr) = run(&folder, &format!("--junit out.xml --allow-unknown {pairs}"));
    assert_eq!(code, 1);
    assert!(!stdout.contains('\x1b') && !stderr.contains('\x1b'));
    let xml = std::fs::read_to_string(folder.join("out.xml")).unwrap();
    for part in [
        r#"<testsuite name="trigsat-check" tests="5" failures="1" errors="2" skipped="1">"#,
        r#"<testcase classname="script" name="right"><system-out>verified: script with right&#10;"#,
        r#"name="wrong"><failure message="query 1: derivation"#,
        r#"name="partial"><skipped message="a query is left unknown"/>"#,
        "(assert &#60;&#38;&#34;&#62;)",
        r#"name="&#60;  &#62;"><error message="#,
        "</testcase>\n</testsuite>\n</testsuites>\n",
    ] {
        assert!(xml.contains(part), "{part} is not in {xml}");
    }
}

#[test]
fn a_folder_needs_a_certificate_for_each_problem() {
    let folder = folder();
    let copy = |from: &str, to: &str| folder.child(to).write_file(&folder.join(from)).unwrap();
    let expect = |line: &str, code: i32, said: &str| {
        let (found, stdout, stderr) = finish(&mut command(&folder, line), "");
        assert!(found == code && format!("{stdout}{stderr}").contains(said), "{line}: {found}\n{stdout}{stderr}");
    };
    folder.child("d/notes.txt").touch().unwrap();
    expect("d", 2, "there is no problem in");
    for (from, to) in [("proved.p", "d/a.p"), ("proved", "d/a.ron"), ("broken", "d/.hidden/c.p")] {
        copy(from, to);
    }
    expect("d --expect unsat", 0, "verified: d/a.p with d/a.ron");
    expect("d --expect status", 1, "query 1 has none");
    copy("script", "d/deep/b.smt2");
    expect("d", 1, "b.smt2 has no certificate");
    copy("partial", "d/deep/b.smt2.ron");
    expect("d", 1, "query 2 is left unknown");
    expect("d/deep --expect sat --allow-unknown", 0, "incomplete: d/deep/b.smt2");
    copy("right", "d/deep/b.smt2.ron");
    expect("d --expect unsat", 1, "expected unsat for query 1, but the certificate gives sat");
    expect("d/deep --expect sat,unsat", 0, "verified: d/deep/b.smt2");
    for (status, code) in [("Theorem", 0), ("CounterSatisfiable", 1), ("Open", 1)] {
        folder.child("proved.p").write_str(&format!("% Status : {status}\nfof(goal, conjecture, $true).")).unwrap();
        expect("proved.p proved --expect status", code, "proved.p");
    }
    for (second, code) in [("unsat", 0), ("sat", 1)] {
        let script =
            format!("(set-info :status sat) (check-sat) (assert false) (set-info :status {second}) (check-sat)");
        folder.child("script").write_str(&script).unwrap();
        expect("script right --expect status", code, "script");
    }
}

#[test]
fn a_refutation_without_the_conjecture_is_a_warning_and_fails_under_strict() {
    let (folder, problem) = (folder(), "fof(a, axiom, $false). fof(goal, conjecture, $false).");
    folder.child("vacuous.p").write_str(problem).unwrap();
    for (answer, version) in [(UNSAT, "version: 1"), ("Lemmas([(1, Given)])", "version: 2")] {
        let certificate = answers("DIGEST", &[("1, 3", answer)]).replace("version: 1", version);
        folder.child("vacuous").write_str(&with_digest(problem, &certificate)).unwrap();
        for (line, code, label) in [("vacuous.p vacuous", 0, "warning: "), ("vacuous.p vacuous --strict", 1, "error: ")]
        {
            let (found, _, stderr) = finish(&mut command(&folder, line), "");
            assert!(
                found == code && stderr.starts_with(label) && stderr.contains("never uses the conjecture"),
                "{stderr}"
            );
        }
    }
    assert_eq!(finish(&mut command(&folder, "proved.p proved --strict"), "").0, 0);
}

#[test]
#[cfg(unix)]
fn a_folder_is_followed_through_links_but_not_in_a_circle() {
    let folder = folder();
    folder.child("elsewhere/a.p").write_file(&folder.join("proved.p")).unwrap();
    folder.child("d").create_dir_all().unwrap();
    std::os::unix::fs::symlink("../elsewhere", folder.join("d/link")).unwrap();
    std::os::unix::fs::symlink(".", folder.join("d/circle")).unwrap();
    let (code, said, _) = finish(&mut command(&folder, "d"), "");
    assert_eq!((code, &*said), (1, "rejected: d/link/a.p with no certificate\n"));
}
