//! Theory files, and the guarantees that they state.

use trigsat_check::{Claim, Guarantee};

use crate::builder::*;

#[test]
fn a_theory_file_speaks_of_the_axioms_alone() {
    let claim = theory_file("KnuthBendix f p", "~p(X) | *p(f(X))", "", "Complete, HaltsByMaximum");
    let with_facts = accepts("p(a); ~p(X) | p(f(X)); a = b", &claim);
    assert_eq!(with_facts, accepts("~p(X) | p(f(X))", &claim));
    let Claim::Theory(theory) = with_facts.claim else { panic!("not a theory") };
    assert_eq!(theory.guarantees, [Guarantee::Complete, Guarantee::HaltsByMaximum]);
    assert_eq!(theory.guarantees[0].to_string(), "complete: a halt is an answer");
    assert!(theory.meaning().contains("complete for every set of equality-free ground clauses"));
    rejects("~p(X) | p(f(X)); p(a)", &edit(&claim, "AXIOMS", "FORMULAS"), "problem: …\n+ p(a)");
}

#[test]
fn ground_resolvents_stand_in_for_the_model() {
    let problem = "p(X,a) | r; ~p(b,X) | s";
    let steps = "*p(X,a) | r; *~p(b,X) | s; p(b,a) | r: Instance(0); ~p(b,a) | s: Instance(1)";
    let claim = |resolvent, ground| {
        theory_file("Path r s a b p", &format!("{steps}; {resolvent}: Propagation([2, 3])"), ground, "")
    };
    accepts(problem, &claim("s | r | s", "4"));
    rejects(problem, &claim("r | s", ""), "saturation: the resolvent r | s of");
    rejects(problem, &claim("r | s | u", "4"), "saturation: the resolvent r | s of");
    rejects(problem, &claim("r | s", "4, 0"), "model: p(X0,a) | r stands in `ground`, and has a variable");
    accepts("p(X); ~p(X)", &theory_file("Path", "p(X); ~p(X); : Propagation([0, 1])", "2", ""));
}

#[test]
fn a_theory_file_holds_only_consequences_without_equality() {
    for (problem, steps, message) in [
        ("p(X,a)", "*p(X,Y): Case", "derivation: …only `Saturated` may choose a case"),
        ("p(X,a)", "~d1 | p(X,Y): Component", "derivation: …a theory file may not split clauses"),
        ("p(X,a)", "p(X,a); d1: Split(0, 0)", "derivation: …a theory file may not split clauses"),
        ("p(X,a) | X = a", "", "equality: …holds equality"),
        ("p(X,a)", "", "coverage"),
        ("p(X,a) | p(a,Y)", "*p(X,a) | p(a,Y)", "selection"),
    ] {
        rejects(problem, &theory_file("Path a p", steps, "", ""), message);
    }
}

#[test]
fn guarantees_are_verified() {
    for (order, clause, guarantees, holds) in [
        ("Path f p", "~p(X) | *p(f(X))", "HaltsByMaximum", true),
        ("Path f p", "*~p(X) | p(f(X))", "HaltsByMaximum", false),
        ("Path r q p@1", "*~p(X) | *~q(Y) | r(X)", "HaltsByMaximum", true),
        ("Path q r p@1", "*~p(X) | *~q(Y) | r(Y)", "HaltsByMaximum", false),
        ("KnuthBendix f p", "~p(X) | *p(f(X))", "HaltsByFiniteOrder", true),
        ("Subterm f@2 p@2", "~p(X) | *p(f(X))", "HaltsByFiniteOrder", true),
        ("KnuthBendix f p", "*~p(X) | p(f(X))", "HaltsByFiniteOrder", false),
        ("KnuthBendix p f:0", "~p(X) | *p(f(X))", "HaltsByFiniteOrder", false),
        ("KnuthBendix f q p@1", "~q(X) | *p(f(X))", "HaltsByFiniteOrder", false),
        ("Path f p", "~p(X) | *p(f(X))", "HaltsByFiniteOrder", false),
        ("Path a f g p", "*~p(f(X,Y)) | p(f(Y,X)) | p(g(g(g(a))))", "HaltsByBoundedArguments", true),
        ("Path f g p", "*~p(f(X,Y)) | p(f(X,X))", "HaltsByBoundedArguments", false),
        ("Path g p", "*~p(X) | p(g(X))", "HaltsByBoundedArguments", false),
        ("Subterm f p", "*~p(f(X),Y,X) | p(X,Y,X)", "PolynomialByOrder(2)", true),
        ("Subterm f p", "*~p(f(X),Y,X) | p(X,Y,X)", "PolynomialByOrder(1)", false),
        ("Subterm f p", "*~p(f(X),Y) | p(Y,X)", "PolynomialByOrder(2)", false),
        ("Subterm f@1 p", "~p(X) | *p(f(X))", "PolynomialByOrder(1)", false),
        ("KnuthBendix f p", "~p(X) | *p(f(X))", "PolynomialByOrder(1)", false),
        ("Path a f p", "*~p(f(X,Y),Z) | p(Z,X) | p(a,Y)", "PolynomialByLocality(2)", true),
        ("Path a f p", "*~p(f(X,Y),Z) | p(Z,X) | p(a,Y)", "PolynomialByLocality(1)", false),
        ("Path f p", "*~p(f(X,Y)) | p(f(Y,X))", "PolynomialByLocality(9)", false),
        ("Path p q", "*~p(X) | q(X)", "PolynomialByLocality(1), HornTime, BinaryTime", true),
        ("Subterm q p", "*~p(X) | q(X)", "HornTime, PolynomialByOrder(1)", true),
        ("Path p q r", "*~p(X) | q(X) | r(X)", "PolynomialByLocality(1), HornTime", false),
        ("Path p q r", "*~p(X) | ~q(X) | r(X)", "PolynomialByLocality(1), BinaryTime", false),
        ("Path p q", "*~p(X) | q(X)", "HaltsByBoundedArguments, HornTime", false),
        ("Path p q", "*~p(X) | q(X)", "BinaryTime", false),
    ] {
        let (problem, claim) = (clause.replace('*', ""), theory_file(order, clause, "", guarantees));
        if holds {
            accepts(&problem, &claim);
        } else {
            rejects(&problem, &claim, "guarantee: ");
        }
    }
}

#[test]
fn time_guarantees_cover_the_ground_clauses() {
    for guarantee in ["HornTime", "BinaryTime"] {
        let steps = "*p(X); p(a): Instance(0); p(a) | q | r: Propagation([1])";
        let claim = theory_file("Path p", steps, "2", &format!("PolynomialByLocality(1), {guarantee}"));
        rejects("p(X)", &claim, &format!("guarantee: {guarantee} fails for p(a) | q | r"));
    }
}

#[test]
fn an_atom_is_not_local_to_itself() {
    // The trigger matches the atom that the instance makes, for ever.
    let steps = "*~q(X); *~q(X) | *~p_o(Y_o) | p_o(p_o(Y_o)): Propagation([0])";
    let claim = theory_file("Path q p_o", steps, "", "PolynomialByLocality(2)");
    rejects("~q(X)", &claim, "guarantee: PolynomialByLocality(2) fails for");
}
