//! Every problem of `tests/cases` is solved, with the right status and a certificate that the checker accepts.

use crate::support::{Folder, project};

fn solve_all(group: &str) {
    let index = std::fs::read_to_string(project("tests/cases/index.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        index.lines().filter(|row| row.starts_with(group)).map(|row| row.split('\t').collect()).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let (name, answer) = (row[0].trim_start_matches("../"), row[1]);
        let text = std::fs::read_to_string(project("tests/cases").join(row[0])).unwrap();
        let folder = Folder::with(name, &text);
        let run = folder.run(&format!("solve {name} --threads 1 --timeout 20 --expect {answer} --certificate c.ron"));
        assert_eq!(run.code, Some(0), "{name}: {run:#?}");
        let report = folder.check(name, "c.ron").unwrap_or_else(|error| panic!("{name}: {error}"));
        if name.ends_with(".p") {
            let status = match (answer, report.has_conjecture) {
                ("sat", false) => "Satisfiable",
                ("sat", true) => "CounterSatisfiable",
                (_, false) => "Unsatisfiable",
                (_, true) => "Theorem",
            };
            run.prints(&format!("% SZS status {status} for "));
        }
    }
}

#[test]
fn the_papers_examples() {
    solve_all("../../proofs/paper/");
}

#[test]
fn the_traps() {
    solve_all("traps/");
}

#[test]
fn the_reports() {
    solve_all("reports/");
}
