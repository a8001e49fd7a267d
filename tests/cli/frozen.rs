//! Released versions of the formats are frozen. The files in `tests/fixtures/` are never made again, and must stay valid.

use std::collections::BTreeSet;

use trigsat_check::Claim;

use crate::support::{Folder, project};

/// Each problem, with the routes of the certificate beside it.
pub const FIXTURES: [(&str, &str); 14] = [
    ("resolution.p", "refutation"),
    ("superposition.p", "refutation"),
    ("splitting.p", "refutation"),
    ("formulas.p", "refutation"),
    ("triggers.p", "triggers"),
    ("triggers_axioms.p", "triggers+axioms"),
    ("triggers_identity.p", "triggers+identity"),
    ("classical.p", "classical"),
    ("classical_axioms.p", "classical+axioms"),
    ("classical_identity.p", "classical+identity"),
    ("congruence.smt2", "congruence"),
    ("finite.smt2", "finite"),
    ("incremental.smt2", "triggers refutation finite refutation"),
    ("theory.p", "theory"),
];

/// The same for what version 2 adds. No name is in both lists.
pub const FIXTURES_2: [(&str, &str); 15] = [
    ("rewriting.p", "superposition"),
    ("consistent.p", "theory"),
    ("lemmas.p", "lemmas"),
    ("theories.smt2", "refutation values"),
    ("arithmetic.p", "refutation"),
    ("definitions.p", "definitions"),
    ("shared.smt2", "congruence refutation"),
    ("witnesses.p", "superposition"),
    ("consequences.p", "superposition"),
    ("labels.smt2", "superposition"),
    ("named.p", "lemmas"),
    ("values.smt2", "refutation values"),
    ("extended.p", "refutation"),
    ("domains.smt2", "definitions"),
    ("printed_model.smt2", "definitions"),
];

/// The text of a problem, and of its certificate.
pub fn fixture(name: &str) -> (String, String) {
    let version = if FIXTURES_2.iter().any(|&(newer, _)| newer == name) { "v2" } else { "v1" };
    let path = project("tests/fixtures").join(version).join(name);
    (std::fs::read_to_string(&path).unwrap(), std::fs::read_to_string(path.with_extension("ron")).unwrap())
}

fn folder(name: &str) -> Folder {
    let (problem, certificate) = fixture(name);
    let folder = Folder::with(name, problem);
    folder.write("c.ron", certificate);
    folder
}

#[test]
fn the_checker_verifies_each_by_its_route() {
    for (name, expected) in FIXTURES {
        let routes = match folder(name).check(name, "c.ron").expect(name).claim {
            Claim::Answers(queries) => queries.iter().map(|query| query.route.unwrap().name()).collect(),
            _ => vec!["theory"],
        };
        assert_eq!(routes.join(" "), expected);
    }
}

#[test]
fn the_checker_verifies_version_2_by_its_routes() {
    for (name, expected) in FIXTURES_2 {
        assert!(fixture(name).1.contains("version: 2,"), "{name}");
        let routes: BTreeSet<&str> = match folder(name).check(name, "c.ron").expect(name).claim {
            Claim::Answers(queries) => queries.iter().map(|query| query.route.unwrap().name()).collect(),
            _ => ["theory"].into(),
        };
        assert_eq!(Vec::from_iter(routes).join(" "), expected);
    }
}

#[test]
fn version_2_holds_every_new_construct() {
    let all: String = FIXTURES_2.iter().map(|(name, _)| fixture(name).1).collect();
    let constructs: [&[&str]; 6] = [
        &["Consistent(", "Script(", "Steps(", "Whole(", "Amended("],
        &["Maximal", "Negative(", "lemmas: [\n", "(main: ", "consequences: [\n"],
        &["Farkas(", "Ring", "Axiom(", "Cycle("],
        &["Given", "Follows(", "Definition)", "Choice("],
        &["subject: Formulas", "subject: Clauses", ", Finite(", ", Numbers("],
        &["Number(", "Constructor(", "Selector(", "Tester(", "Element(", "Free("],
    ];
    let operators =
        "Add Subtract Multiply Negate Divide Div Mod Less LessEqual Widen Floor ToRat Select Store Constant Diff";
    let operators = operators.split(' ').map(|operator| format!("Builtin({operator},"));
    for construct in constructs.concat().into_iter().map(String::from).chain(operators) {
        assert!(all.contains(&construct), "{construct}");
    }
}

#[test]
fn they_hold_every_rule_and_order() {
    let all: String = FIXTURES.iter().map(|(name, _)| fixture(name).1).collect();
    for rule in ["Input", "Instance", "Propagation", "Congruence", "Component", "Split", "Case"] {
        assert!(all.contains(&format!("], {rule}")), "{rule}");
    }
    for kind in ["KnuthBendix", "Path", "Subterm"] {
        assert!(all.contains(&format!("kind: {kind}")), "{kind}");
    }
}

#[test]
fn the_solver_explains_each() {
    for (name, _) in FIXTURES.into_iter().chain(FIXTURES_2) {
        assert_ne!(folder(name).run(&format!("explain {name} c.ron")).exits(0).stdout, "");
    }
}

#[test]
fn the_solver_reuses_the_theory_file() {
    let folder = folder("theory.p");
    for (facts, answer) in [("in(a,cup(b,c))", "sat"), ("in(a,cup(b,empty)) & ~in(a,b)", "unsat")] {
        folder.write("facts.p", format!("{}fof(facts, axiom, {facts}).", folder.read("theory.p")));
        folder.run(&format!("solve facts.p --theory c.ron --check --expect {answer}")).exits(0);
    }
}

#[test]
fn the_checker_verifies_the_bundle() {
    let folder = Folder::new();
    folder.copy(&project("tests/fixtures/v1/bundle"), "b");
    crate::batch::verify(&folder, "b").exits(0).prints("verified: b with manifest.ron of SHA-256 acfeb621ac950dd1");
}

#[test]
fn the_checker_verifies_the_bundle_of_version_2() {
    let folder = Folder::new();
    folder.copy(&project("tests/fixtures/v2/bundle"), "b");
    crate::batch::verify(&folder, "b").exits(0).prints("verified: b with manifest.ron of SHA-256 0015989fb4d122d3");
}
