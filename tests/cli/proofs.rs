//! The folder `proofs/` and the table of `spec/theories.md` are just what the program makes today.
//!
//! With `TRIGSAT_REWRITE=1` these tests write them afresh.

use std::fs;
use std::path::Path;

use trigsat_check::{Answer, Claim, Guarantee};

use crate::support::{Folder, project};

fn compare_or_rewrite(path: &Path, made: &str) {
    if std::env::var_os("TRIGSAT_REWRITE").is_some() {
        return fs::write(path, made).unwrap();
    }
    let same = fs::read_to_string(path).is_ok_and(|stored| stored == made);
    assert!(same, "{} is out of date; run `TRIGSAT_REWRITE=1 cargo test --test cli proofs`", path.display());
}

/// Runs the command on each problem of a folder. Gives its name, what the checker verified, and the command's JSON.
fn recreate(group: &str, command: &str) -> Vec<(String, Claim, serde_json::Value)> {
    let home = project("proofs").join(group);
    let names = fs::read_dir(&home).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let (certificates, mut problems): (Vec<_>, Vec<_>) = names.partition(|name| name.ends_with(".ron"));
    problems.sort();
    let stem = |name: &str| name.rsplit_once('.').unwrap().0.to_string();
    for certificate in certificates {
        assert!(problems.iter().any(|problem| stem(problem) == stem(&certificate)), "{certificate} has no problem");
    }
    let recreated = |name: String| {
        let folder = Folder::with(&name, fs::read(home.join(&name)).unwrap());
        let run = folder.run(&format!("{command} made.ron --json {name}")).exits(0);
        let report = folder.check(&name, "made.ron").unwrap_or_else(|error| panic!("{name}: {error}"));
        compare_or_rewrite(&home.join(stem(&name) + ".ron"), &folder.read("made.ron"));
        (name, report.claim, serde_json::from_str(&run.stdout).unwrap())
    };
    problems.into_iter().map(recreated).collect()
}

#[test]
fn the_papers_examples_have_their_certificates() {
    let examples = recreate("paper", "solve --certificate");
    assert!(examples.len() >= 14);
    for (name, claim, _) in examples {
        let Claim::Answers(queries) = claim else { panic!("{name} has no answer") };
        let text = fs::read_to_string(project("proofs/paper").join(&name)).unwrap();
        let is_unsat = text.contains("Status : Unsatisfiable") || text.contains(":status unsat");
        assert_eq!(queries[0].answer, if is_unsat { Answer::Unsat } else { Answer::Sat }, "{name}");
    }
}

#[test]
fn the_theories_have_their_files_and_their_table() {
    let rows: String = recreate("theories", "saturate --output").iter().map(row).collect();
    let path = project("spec/theories.md");
    let page = fs::read_to_string(&path).unwrap();
    let (before, table) = page.split_at(page.find("---|\n").unwrap() + "---|\n".len());
    compare_or_rewrite(&path, &format!("{before}{rows}{}", &table[table.find("\n\n").unwrap() + 1..]));
}

/// The guarantees are those that the checker verified.
fn row((name, claim, json): &(String, Claim, serde_json::Value)) -> String {
    let Claim::Theory(theory) = claim else { panic!("{name} has no theory") };
    let clauses = json["theory"]["clauses"].as_array().unwrap();
    let added = clauses.iter().filter(|clause| clause["name"].is_null()).count();
    let order = json["theory"]["order"].as_str().unwrap().split(';').next().unwrap();
    let (mut halts, mut instances, mut time) = ("not shown", String::new(), Vec::new());
    for guarantee in &theory.guarantees {
        match guarantee {
            Guarantee::Complete => {}
            Guarantee::PolynomialByOrder(d) | Guarantee::PolynomialByLocality(d) => instances = format!("degree {d}"),
            Guarantee::HornTime => time.push("Horn"),
            Guarantee::BinaryTime => time.push("two literals"),
            _ => halts = "yes",
        }
    }
    let (count, time) = (clauses.len(), time.join(", "));
    format!("| [{name}](../proofs/theories/{name}) | {count} | {added} | {order} | {halts} | {instances} | {time} |\n")
}
