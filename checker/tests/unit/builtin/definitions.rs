//! `sat` by definitions.

use super::{NO_NAMINGS, assert_verdict, check_files, fresh_verdict};

pub(super) fn claim(subject: &str, domains: &str, symbols: &str, steps: &str) -> String {
    let refutation = format!("({NO_NAMINGS}, steps: [{steps}])");
    format!("Definitions((subject: {subject}, domains: [{domains}], symbols: [{symbols}], refutation: {refutation}))")
}

/// Refutes the one input clause `literal`, by arithmetic.
fn by_farkas(literal: &str, negation: &str) -> String {
    format!("({{{literal}}}, Input), ({{{negation}}}, Builtin(Farkas([\"1\"]))), ({{}}, Propagation([0, 1]))")
}

fn with_fresh(claim: &str, naming: &str, symbol: &str) -> String {
    claim
        .replace(&format!("{naming}: (named: [], fresh: [])"), &format!("{naming}: (named: [], fresh: [«f {symbol}»])"))
}

#[test]
fn an_infinite_model_is_checked_by_a_refutation() {
    let script = "(declare-fun before (U U) Bool) (declare-fun g (U) U) (assert (forall ((z U)) (before z (g z))))";
    for subject in ["Formulas", "Clauses"] {
        let answer = |step: &str| {
            let symbols = format!("(«f (before u u)», «(< X0 X1)»), («f (g u)», «(+ X0 {step})»)");
            let steps = by_farkas(&format!("(not (< k0 (+ k0 {step})))"), &format!("(< k0 (+ k0 {step}))"));
            with_fresh(&claim(subject, "(«s u», Numbers(«s x»))", &symbols, &steps), "quantified", "k0")
        };
        assert_verdict(script, &answer("1"), "");
        assert_verdict(script, &answer("0"), "its sum is not false");
    }
}

#[test]
fn a_finite_domain_has_exactly_its_elements() {
    let different = |size| {
        let steps = "({(= @0 @1)}, Input), ({(not (= @0 @1))}, Input), ({}, Propagation([0, 1]))";
        claim("Formulas", &format!("(«s u», Finite({size}))"), "(«f u», «@0»), («f v», «@1»)", steps)
    };
    assert_verdict("(assert (distinct u v))", &different(2), "");
    assert_verdict("(assert (distinct u v))", &different(1), "it is not an input clause");
    let script = "(declare-const X0_ U) (assert (= u v))";
    let steps =
        "({(not (= u @0))}, Input), ({(= X0_ @0)}, Input), ({(= u @0)}, Instance(1)), ({}, Propagation([0, 2]))";
    assert_verdict(script, &claim("Clauses", "(«s u», Finite(1))", "(«f v», «@0»)", steps), "");
    assert_verdict(script, &claim("Clauses", "(«s u», Finite(2))", "(«f v», «@0»)", steps), "not an input clause");
}

#[test]
fn a_built_in_symbol_is_defined_only_where_it_is_open() {
    // The name for the `Ite` shows what the translation is.
    let has_input = |formula: &str, symbol: &str, clause: &str| {
        let answer = claim("Formulas", "", &format!("(«f {symbol}», «5»)"), &format!("({{{clause}}}, Input)"));
        let answer = if clause.contains("k0") { with_fresh(&answer, "ground", "k0") } else { answer };
        assert_verdict(&format!("(assert {formula})"), &answer, "the last step is not the empty clause");
    };
    has_input("(= (div x y) 5)", "(div x y)", "(not (= y 0)) ; (= k0 5)");
    has_input("(= (div x y) 5)", "(div x y)", "(= y 0) ; (= k0 (div x y))");
    has_input("(= (mod x 0) 5)", "(mod x y)", "(not (= 0 0)) ; (= k0 5)");
    has_input("(= (div x 2) 5)", "(div x y)", "(not (= (div x 2) 5))");
    has_input("(= (head l) 5)", "(head l)", "(is-cons l) ; (= k0 5)");
    has_input("(= (head l) 5)", "(head l)", "(not (is-cons l)) ; (= k0 (head l))");
}

#[test]
fn definitions_must_define_a_standard_structure() {
    for (domains, symbols, fault) in [
        ("", "(«f (f x)», «(+ (f X0) 1)»)", "a definition uses f(X0), which is itself defined"),
        ("", "(«f x», «y»), («f y», «0»)", "a definition uses y"),
        ("", "(«f (+ x x)», «0»)", "has a fixed meaning"),
        ("", "(«f (= x x)», «true»)", "has a fixed meaning"),
        ("", "(«f x», «0.5»)", "has the wrong sort"),
        ("", "(«f x», «X0»)", "a variable that is no parameter"),
        ("", "(«f (f x)», «X1»)", "a variable that is no parameter"),
        ("", "(«f (f x)», «(ite (exists ((z Int)) (< z 0)) 1 0)»)", "has a quantifier"),
        ("", "(«f x», «0»), («f x», «1»)", "has two definitions"),
        ("(«s x», Finite(2))", "", "is built in"),
        ("(«s r», Numbers(«s x»))", "", "is built in"),
        ("(«s u», Finite(0))", "", "one domain, which is not empty"),
        ("(«s u», Finite(1)), («s u», Finite(2))", "", "one domain, which is not empty"),
        ("(«s u», Finite(4000000000))", "", "MiB of memory"),
        ("(«s u», Numbers(«s p»))", "", "Bool is no sort of numbers"),
        ("(«s u», Numbers(«s x»))", "(«f u», «0»)", "the translation of u = v"),
    ] {
        assert_verdict("(assert (= u v))", &claim("Formulas", domains, symbols, ""), fault);
    }
}

#[test]
fn objects_are_no_elements() {
    let problem = "cnf(a, axiom, \"a\" = \"b\").";
    let (terms, read) = crate::read::tests::parsed(problem);
    let tables = r#"sorts: ["$i"], symbols: [Object("a"), Object("b"), Equal(1)], terms: [[0], [1], [2, 1, 2]]"#;
    let digest = crate::digest::digest(&terms, &read.queries, 1).unwrap();
    for (answer, fault) in [
        (claim("Formulas", "(1, Finite(1))", "", ""), "definitions give no meaning to the object"),
        ("Values((sizes: [(1, 1)], tables: []))".into(), "is no value of this model"),
        ("Values((sizes: [], tables: []))".into(), "no ground literal"),
    ] {
        let claim = format!("Answers([(formulas: [3], {NO_NAMINGS}, answer: {answer})])");
        let error =
            check_files((problem.into(), format!("(version: 2, digest: {digest:?}, {tables}, claim: {claim})")));
        assert!(error.is_err_and(|error| error.to_string().contains(fault)), "{answer}");
    }
}

#[test]
fn equality_and_choice_move_to_the_image_of_their_sort() {
    let answer = claim("Formulas", "(«s u», Numbers(«s x»))", "(«f u», «0»), («f v», «1»)", "");
    for formula in ["(= u v)", "(distinct u v u)"] {
        assert_verdict(&format!("(assert {formula})"), &answer, "the last step is not the empty clause");
    }
    let fault = fresh_verdict("(declare-const k1 U) (assert (= u (ite p u v)))", "ground", &answer);
    assert!(fault.contains("$ite(p,0,1) needs a fresh symbol from () to #Int"), "{fault}");
}
