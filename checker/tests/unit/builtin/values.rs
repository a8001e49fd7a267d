//! Ground models.

use super::{NO_NAMINGS, assert_verdict, check_files, fresh_verdict};

fn claim(sizes: &str, tables: &str) -> String {
    format!("Values((sizes: [{sizes}], tables: [{tables}]))")
}

/// The atom is true in the model, so the same model does not do for its negation.
#[track_caller]
fn assert_true(declarations: &str, atom: &str, sizes: &str, tables: &str) {
    assert_verdict(&format!("{declarations} (assert {atom})"), &claim(sizes, tables), "");
    assert_verdict(&format!("{declarations} (assert (not {atom}))"), &claim(sizes, tables), "no ground literal");
}

#[test]
fn arithmetic_is_exact() {
    for atom in [
        "(= (* x x (- x 1)) (- 392))",
        "(= (div x 2) (- 4))",
        "(= (div x (- 2)) 4)",
        "(= (mod x (- 2)) 1)",
        "(= (to_int (/ x 2)) (- 4))",
        "(= (/ 1 x) (- (/ 2 14)))",
        "(< (/ x 3) (- 2.333))",
        "(<= (+ x 7) (- (+ x 7)))",
        "(not (< x x))",
        "(not (distinct x 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 (- 7)))",
        "(distinct x 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17)",
    ] {
        assert_true("", atom, "", "(«f x», [], «(- 7)»)");
    }
}

#[test]
fn a_table_counts_only_where_the_value_is_open() {
    let quotients = "(«f (div x y)», [[«1», «0», «5»], [«1», «0», «6»], [«4», «2», «9»]], «7»)";
    assert_true("", "(= (+ (div 1 0) (div 2 0) (div 4 2)) 14)", "", quotients);
    assert_true("", "(= (+ (mod 1 0) (mod 1 2)) 8)", "", "(«f (mod x y)», [], «7»)");
    let sizes = "(«f (size (dot 0))», [[«(ring 1)», «5»], [«(dot 2)», «9»]], «7»)";
    assert_true("", "(= (+ (size (ring 1)) (size (ring 3)) (size (dot 2))) 14)", "", sizes);
    assert_true("", "(= (+ 1 1) 2)", "", "(«f (+ x x)», [], «3»)");
    assert_true("", "(is-cons (tail (cons 1 l)))", "", "(«f l», [], «(cons (+ 1 1) nil)»)");
}

#[test]
fn arrays_are_equal_if_they_agree_on_their_whole_index_sort() {
    let covered = |index: &str, indices: &[&str]| {
        let constant = |value| format!("((as const (Array {index} Int)) {value})");
        format!("(= {} {})", indices.iter().fold(constant(0), |array, i| format!("(store {array} {i} 1)")), constant(1))
    };
    let declarations = "(declare-datatypes ((Box 1) (Unit 0) (Nat 0))
        ((par (T) ((none) (box (one T) (two T)))) ((unit)) ((zero) (next (previous Nat)))))";
    let elements = "(«f u», [], «@0»), («f v», [], «@1»)";
    let (all_true, all_false) = ("((as const (Array Bool Bool)) true)", "((as const (Array Bool Bool)) false)");
    let (identity, negation) = (format!("(store {all_true} false false)"), format!("(store {all_false} false true)"));
    let boxes =
        ["(as none (Box Side))", "(box heads heads)", "(box heads tails)", "(box tails heads)", "(box tails tails)"];
    for (index, values) in [
        ("Bool", &["true", "false"][..]),
        ("U", &["u", "v"]),
        ("(Box Side)", &boxes),
        ("(Array Bool Bool)", &[all_true, all_false, &identity, &negation]),
        ("(Array Nat Unit)", &["((as const (Array Nat Unit)) unit)"]),
    ] {
        assert_true(declarations, &covered(index, values), "(«s u», 2)", elements);
        assert_true(declarations, &format!("(not {})", covered(index, &values[1..])), "(«s u», 2)", elements);
    }
    for (index, values) in
        [("U", &["u", "v"][..]), ("Nat", &["zero"]), ("Nat", &["zero", "(next zero)"]), ("Int", &["0"])]
    {
        assert_true(declarations, &format!("(not {})", covered(index, values)), "", elements);
    }
    let zeros = "(«f a», [], «((as const (Array Int Int)) 0)»)";
    assert_true("", "(= (store (store (store a 1 5) 2 6) 1 0) (store a 2 6))", "", zeros);
    assert_true("", "(= (+ (select (store a 1 5) 1) (select (store a 1 5) 2)) 5)", "", zeros);
    let halves = "(= (store ((as const (Array Bool Int)) 0) true 1) (store ((as const (Array Bool Int)) 1) INDEX 0))";
    assert_true("", &halves.replace("INDEX", "false"), "", "");
    assert_true("", &format!("(not {})", halves.replace("INDEX", "true")), "", "");
}

#[test]
fn a_model_must_be_a_standard_structure() {
    for (script, sizes, tables, fault) in [
        ("(assert (= x x))", "", "", "x has no value"),
        ("(assert (= (div 1 0) 0))", "", "", "has no value"),
        ("(assert (= x y))", "", "(«f y», [], «0»), («f x», [], «y»)", "y has no value"),
        ("(assert (= x x))", "", "(«f x», [], «X0»)", "X0 is no value"),
        ("(assert (< 0 x 1))", "", "(«f x», [], «0.5»)", "has the wrong sort"),
        ("(assert (< 0 x 1))", "", "(«f x», [[«0.5»]], «0»)", "ends in no value of its sort"),
        ("", "", "(«f x», [[]], «0»)", "ends in no value of its sort"),
        ("", "", "(«f x», [[«0», «0»]], «0»)", "a row of a table"),
        ("", "", "(«f x», [], «0»), («f x», [], «0»)", "x has two tables"),
        ("(assert (distinct u v))", "(«s u», 1)", "(«f u», [], «@0»), («f v», [], «@1»)", "has no element 1"),
        ("", "(«s u», 0)", "", "one domain, which is not empty"),
        ("", "(«s u», 1), («s u», 1)", "", "one domain, which is not empty"),
        ("", "(«s x», 1)", "", "is built in"),
        ("", "(«s p», 3)", "", "is built in"),
        ("(assert (forall ((z Int)) (= z 0)))", "", "", "no ground literal"),
        ("(assert (forall ((z Int)) (or (= z 0) (= 1 1))))", "", "", ""),
    ] {
        assert_verdict(script, &claim(sizes, tables), fault);
    }
}

#[test]
fn a_boolean_witness_holds_if_it_is_true() {
    let script = "(declare-const k1 Bool) (assert (exists ((z Bool)) z))";
    let with = |value| fresh_verdict(script, "quantified", &claim("", &format!("(«f k1», [], «{value}»)")));
    assert_eq!(with("true"), "");
    assert!(with("false").contains("no ground literal"));
}

#[test]
fn no_table_changes_a_rational_number() {
    let problem = "tff(t, type, r: $real). tff(a, axiom, $to_rat(r) = 1/2).";
    let (terms, read) = crate::read::tests::parsed(problem);
    let digest = crate::digest::digest(&terms, &read.queries, 1).unwrap();
    // Term 4 is the axiom, and the terms 5 and 6 are the real numbers 1/2 and 0.
    let tables = r##"sorts: ["#Rat", "#Real"], terms: [[0], [1, 1], [2], [3, 2, 3], [4], [5]], symbols: [
        Declared("r", [], 2), Builtin(ToRat, [2], 1), Builtin(Number("1/2"), [], 1), Equal(1),
        Builtin(Number("1/2"), [], 2), Builtin(Number("0"), [], 2)]"##;
    for (value, is_model) in [(5, true), (6, false)] {
        let answer = claim("", &format!("(0, [], {value}), (1, [], 3)"));
        let claim = format!("Answers([(formulas: [4], {NO_NAMINGS}, answer: {answer})])");
        let certificate = format!("(version: 2, digest: {digest:?}, {tables}, claim: {claim})");
        assert_eq!(check_files((problem.into(), certificate)).is_ok(), is_model);
    }
}
