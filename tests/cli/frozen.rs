//! Version 1 of the formats is frozen. The files in `tests/fixtures/v1/` are never made again, and must stay valid.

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

/// The text of a problem, and of its certificate.
pub fn fixture(name: &str) -> (String, String) {
    let path = project("tests/fixtures/v1").join(name);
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
    for (name, _) in FIXTURES {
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
