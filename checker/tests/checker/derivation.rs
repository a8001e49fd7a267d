//! The rules of derivations, each with steps that follow and steps that do not.

use crate::builder::*;

/// Checks the steps after a contradictory problem of which they use only `premises`, so that all turns on them.
fn derive(premises: &str, steps: &str) -> (String, String) {
    let n = format!("{premises}; {steps}").split(';').filter(|step| !step.trim().is_empty()).count();
    (format!("{premises}; z; ~z"), unsat(&format!("{premises}; {steps}; z; ~z; : Propagation([{n}, {}])", n + 1)))
}

#[test]
fn steps_that_follow() {
    for (premises, steps) in [
        ("p(X) | q(Y)", "p(f(Y)) | q(X): Instance(0)"),
        ("p | q; ~q | r", "p | r: Propagation([0, 1])"),
        ("p(X) | q(X); ~q(X)", "p(X): Propagation([1, 0])"),
        ("", "p | ~p: Propagation([])"),
        ("", "a = b | b != a: Propagation([])"),
        ("a = b", "b = a: Propagation([0])"),
        ("p(X) | p(Y); ~p(a) | q", "p(a) | p(a): Instance(0); q: Propagation([2, 1])"),
        ("a = b | b = a; a != b | q", "q: Propagation([0, 1])"),
        ("p; p | q | r; ~p | s", "s: Propagation([0, 1, 0, 2])"),
        ("p; q | r", "p: Propagation([0, 1])"),
        ("", "X = X: Congruence([])"),
        ("", "a != b | b != c | f(a) = f(c): Congruence([])"),
        ("", "a != b | ~p(a) | p(b): Congruence([])"),
        ("", "a != b | f(f(f(f(f(a))))) = f(f(f(f(f(b))))): Congruence([])"),
        ("", "f(f(f(a))) != a | f(f(f(f(f(a))))) != a | f(a) = a: Congruence([])"),
        ("p(\"l\",\"r\")", "\"l\" != a | \"r\" != a: Congruence([])"),
        ("", "$true != $false: Congruence([])"),
        ("", "~$distinct(a,b,c) | a != c: Congruence([])"),
        ("", "~$distinct(a,b,a): Congruence([])"),
        ("", "~$distinct(f(a),f(b),c) | a != b: Congruence([])"),
        ("", "~$distinct(a,b,c) | c != e | $distinct(a,b,e): Congruence([])"),
        ("a = b; p(a)", "p(b): Congruence([0, 1])"),
        ("p", "p: Congruence([0])"),
        ("p(X) | q(Y)", "~d1 | q(X): Component; d1 | p(X): Split(0, 1)"),
        ("p(X) | q(Y)", "~d1 | q(X): Component; d1 | p(X): Split(0, 1); ~d2 | p(Z): Component; d2 | d1: Split(2, 3)"),
    ] {
        let (problem, claim) = derive(premises, steps);
        accepts(&problem, &claim);
    }
}

#[test]
fn steps_that_do_not_follow() {
    for (premises, steps, message) in [
        ("p | q", "q | p: Input", "step 1, q | p: it is not an input clause"),
        ("p(X)", "p(a): Input", "not an input clause"),
        ("p(X,X)", "p(a,b): Instance(0)", "step 1, p(a,b): it is not an instance of p(X0,X0)"),
        ("p(X) | q(X)", "p(a) | q(b): Instance(0)", "not an instance"),
        ("p(X) | q(X)", "p(a): Instance(0)", "not an instance"),
        ("p(X)", "p(a) | q: Instance(0)", "not an instance"),
        ("p(X)", "~p(a): Instance(0)", "not an instance"),
        ("p(X)", "q(a): Instance(0)", "not an instance"),
        ("p(a)", "p(X): Instance(0)", "not an instance"),
        ("p(f(X))", "p(X): Instance(0)", "not an instance"),
        ("X_one = Y_one", "a_many = b_many: Instance(0)", "not an instance"),
        ("p", "p | $distinct(X,b,c): Propagation([0]); p | $distinct(a,b,c,e): Instance(1)", "not an instance"),
        ("p", "q: Instance(1)", "step 1 is used, and has not been derived"),
        ("p", "q: Propagation([1])", "step 1 is used"),
        ("p", "p: Propagation([0, 4294967295])", "step 4294967295 is used"),
        ("p | q", ": Propagation([0])", "its hint 0, p | q, has two literals that are not false"),
        ("p | q", "p: Propagation([0])", "its hints run out"),
        ("p(X); ~p(a)", ": Propagation([0, 1])", "its hints run out"),
        ("p", "p: Propagation([0]); p: Propagation([])", "its hints run out"),
        ("r(a,b)", "r(b,a): Propagation([0])", "its hints run out"),
        ("", "a = a: Propagation([])", "its hints run out"),
        ("", "f(a) != f(b) | a = b: Congruence([])", "does not follow from its hints by congruence closure"),
        ("", "a != b | f(a) = g(b): Congruence([])", "by congruence closure"),
        ("", "a != b | f(a,c) = f(c,b): Congruence([])", "by congruence closure"),
        ("", "a = b | f(a) = f(b): Congruence([])", "by congruence closure"),
        ("", "a != b | p(a) | p(b): Congruence([])", "by congruence closure"),
        ("", "X = Y: Congruence([])", "by congruence closure"),
        ("p(\"l\")", "\"l\" != a: Congruence([])", "by congruence closure"),
        ("", "$distinct(a,b,c) | a != b: Congruence([])", "by congruence closure"),
        ("", "~$distinct(a,b,c) | a != e: Congruence([])", "by congruence closure"),
        ("", "p: Case", "only `Saturated` may choose a case"),
        ("", ": Component", "must begin with a negated `Fresh` predicate"),
        ("", "d1 | p(X): Component", "must begin with"),
        ("", "~q | p(X): Component", "must begin with"),
        ("", "~d1(a) | p(X): Component", "must begin with"),
        ("", "~d1 | ~d1: Component", "d1 is already in use"),
        ("", "~d1 | p(X): Component; ~d1 | q(X): Component", "d1 is already in use"),
        ("", "~d1 | ~d2: Component; ~d2 | d1: Component", "d2 is already in use"),
        ("p", "p | q(f(d1_o)): Propagation([0]); ~d1_o | r: Component", "d1_o is already in use"),
        ("p(X) | q(Y); ~r | q(X)", "r | p(X): Split(0, 1)", "step 1 is not a component"),
        ("p(X) | q(Y)", "~d1 | q(X): Component; d2 | p(X): Split(0, 1)", "does not begin with the name of ~d1 | q(X0)"),
        ("p(X) | q(Y)", "~d1 | q(X): Component; : Split(0, 1)", "does not begin with the name"),
        ("p(X) | q(X)", "~d1 | q(X): Component; d1 | p(X): Split(0, 1)", "shares a variable with the part split off"),
        ("p(X) | q(a)", "~d1 | q(X): Component; d1 | p(X): Split(0, 1)", "does not name the part split off, q(a)"),
        ("p(X) | q(Y)", "~d1 | q(X): Component; d1: Split(0, 1)", "does not name the part"),
    ] {
        let (problem, claim) = derive(premises, steps);
        rejects(&problem, &claim, &format!("derivation: …{message}"));
    }
}

#[test]
fn a_refutation_may_not_bring_objects_of_its_own() {
    let claim = unsat("X = Y; \"l\" = \"r\": Instance(0); : Congruence([1])");
    accepts("X = Y; p(\"l\",\"r\")", &claim);
    rejects("X = Y; p(\"l\")", &claim, "problem: the formulas do not hold the object \"r\"");
    rejects("X = Y", &claim, "problem: the formulas do not hold the object \"l\"");
}

#[test]
fn a_refutation_ends_in_the_empty_clause() {
    for steps in ["", "p", "p; ~p; : Propagation([0, 1]); p"] {
        rejects("p; ~p", &unsat(steps), "derivation: the last step is not the empty clause");
    }
}

#[test]
fn a_component_may_not_reuse_a_symbol_of_a_naming() {
    // With the formula p named d1, the input is d1 and ~d1 | p. The component would make d1 false.
    let claim = format!("Answers([{}])", query(&unsat("~d1: Component; d1; : Propagation([0, 1])")));
    let claim = edit(&claim, "ground: (named: [], fresh: [])", "ground: (named: FORMULAS, fresh: [#d1,])");
    rejects("p", &claim, "derivation: step 0, ~d1: d1 is already in use");
}

#[test]
fn a_saturation_has_its_derivation_checked_too() {
    accepts("p(X)", &triggers("Path p", "*p(X): Input; q: Case", ""));
    rejects("p(X)", &triggers("Path p", "*p(X): Input; q: Input", ""), "derivation: step 1, q");
}
