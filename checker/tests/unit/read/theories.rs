//! SMT-LIB's numbers, arrays, datatypes and recursive definitions.

use super::{DEEP, assert_reads, assert_refuses, parsed, within_mib};
use crate::digest::digest;

const PRELUDE: &str = "(declare-const x Int) (declare-const r Real) (declare-fun p (Real) Bool)
    (declare-const a (Array Real Real)) (declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))
    (declare-const l (L Int))";

#[test]
fn terms_are_those_of_the_table() {
    for (term, expected) in [
        ("(< 1 x 3)", "($less(1,x) & $less(x,3))"),
        ("(>= x (- 7) -2)", "($lessequal(-7,x) & $lessequal(-2,-7))"),
        ("(= (+ x 1 (* x)) (- x x (- x)))", "$add($add(x,1),x) = $subtract($subtract(x,x),$negate(x))"),
        ("(= (/ 1 2 3) (/ x 0) 1.50)", "(1/6 = $divide($widen(x),0) & $divide($widen(x),0) = 3/2)"),
        ("(let ((n 2)) (p (- n)))", "p(-2)"),
        ("(p (+ x r))", "p($add($widen(x),r))"),
        ("(p (ite true 1 r))", "p($ite($true,1,r))"),
        ("(= (div x 2 3) (mod x 2))", "$div($div(x,2),3) = $mod(x,2)"),
        ("(= (abs x) (to_int r))", "$ite($less(x,0),$negate(x),x) = $floor(r)"),
        ("(and (is_int x) (is_int (to_real r)))", "($true & $widen($floor(r)) = r)"),
        ("((_ divisible 3) (to_int x))", "$mod(x,3) = 0"),
        ("(p (select (store a x 1) 2))", "p($select($store(a,$widen(x),1),2))"),
        ("(= a ((as const (Array Real Real)) x))", "a = $constant($widen(x))"),
        ("(is-cons (cons x (as nil (L Real))))", "$tester(1)(cons($widen(x),nil))"),
        ("((_ is nil) ((as cons (L Int)) (hd l) l))", "$tester(0)(cons($selector(1, 0)(l),l))"),
        ("(p (match l ((nil r) ((cons h t) h))))", "p($ite($tester(0)(l),r,$widen($selector(1, 0)(l))))"),
        (
            "(match l (((cons x _) (= x x)) (k (= k l))))",
            "$ite($tester(1)(l),$selector(1, 0)(l) = $selector(1, 0)(l),l = l)",
        ),
    ] {
        assert_reads(&format!("{PRELUDE} (assert {term}) (check-sat)"), expected);
    }
}

#[test]
fn declarations_mean_what_the_manual_says() {
    for (script, expected) in [
        ("(declare-fun abs (Real) Bool) (assert (abs 1))", "abs(1)"),
        ("(declare-fun match (Int) Bool) (assert (match 1))", "match(1)"),
        ("(declare-fun q (Int) Bool) (declare-fun q (Real) Int) (assert (q 1))", "q(1)"),
        ("(define-fun n ((y Real)) Real (- y)) (define-const c Real 1) (assert (= c (n 1)))", "1 = $negate(1)"),
        ("(declare-datatype D (c)) (declare-fun is-c (D) Bool) (assert (is-c c))", "'is-c'(c)"),
        (
            "(declare-datatypes (T) ((A (a (b B))) (B e (f (g (A T)))))) (assert (is-e (b (a (as e (B Int))))))",
            "$tester(0)($selector(0, 0)(a(e)))",
        ),
        (
            "(declare-datatypes () ()) (declare-datatypes () ((|a (b| c))) (assert (forall ((y |a (b|)) true))",
            "![X0: |a (b|#0]: $true",
        ),
        (
            "(declare-datatype P (par (A B) ((c (f (Array A B)))))) (declare-sort |x y|) (declare-const k (Array |x y| Bool)) (assert (is-c (c k)))",
            "$tester(0)(c(k))",
        ),
        (
            "(push) (declare-datatype D (c)) (pop) (declare-datatype D (c d)) (assert (exists ((y D)) true))",
            "?[X0: D#1]: $true",
        ),
        ("(define-fun-rec f ((y Int)) Real (ite true y (f y)))", "![X0: #Int]: f(X0) = $ite($true,$widen(X0),f(X0))"),
        ("(define-funs-rec ((e ((y Int)) Bool) (o () Bool)) (o (e 1)))", "![X0: #Int]: (e(X0) <=> o), (o <=> e(1))"),
        (
            "(set-logic QF_LRA) (declare-datatype B (par (T) ((b (it T))))) (assert (< (it (b 1)) 0.5))",
            "$less($selector(0, 0)(b(1)),1/2)",
        ),
        ("(push) (define-fun-rec f () Bool (not f)) (pop) (reset-assertions)", ""),
    ] {
        assert_reads(&format!("{script} (check-sat)"), expected);
    }
}

#[test]
fn bad_terms_are_refused() {
    for (term, message) in [
        ("(< x true)", "argument 2 of `<` must have the sort #Int, not Bool"),
        ("(= (div r 2) 1)", "argument 1 of `div` must have the sort #Int, not #Real"),
        ("(< x)", "`<` takes 2 arguments, not 1"),
        ("(p (as x Real))", "no `x` has the sort that `as` asks for"),
        ("(= 1. 1e5)", "`1.` is not a number"),
        ("(= 1_0 1)", "`1_0` is not a number"),
        ("(= -y 1)", "unknown symbol `-y`"),
        ("is-nil", "`is-nil` is not declared with these arguments"),
        ("(= #b1 #b1)", "the theory of bit-vectors is not supported"),
        ("(-1 x)", "`-1` is not declared with these arguments"),
        ("((_ divisible 0) x)", "needs a positive numeral"),
        ("((_ divisible 2.0) x)", "needs a positive numeral"),
        ("((_ divisible 2) r)", "must have the sort #Int"),
        ("(select x x)", "`select` needs an array as its first argument"),
        ("(= a (const 1))", "`const` needs `as` with an array sort"),
        ("(= l nil)", "no instance of `nil` fits these arguments; a constructor may need `as`"),
        ("(= l (cons r l))", "argument 2 of `cons` must have the sort (L#0 #Real)"),
        ("(p (hd x))", "no instance of `hd`"),
        ("((_ is snoc) l)", "the sort (L#0 #Int) has no constructor `snoc`"),
        ("((_ is nil) l l)", "a tester takes one argument"),
        ("(match l ((nil true) (nil true)))", "a case for each of its constructors"),
        ("(match x ((y true)))", "`match` needs a datatype"),
        ("(match l (((cons h) true) (_ true)))", "expected a variable for each field"),
        ("(match l (((cons h t u) true) (_ true)))", "expected `)`"),
        ("(match l ((nil true) (_ 1)))", "argument 2 of `match`"),
        ("(match l (((cons long t) true) (_ (p long))))", "unknown symbol `long`"),
    ] {
        assert_refuses(&format!("{PRELUDE} (assert {term})"), message);
    }
}

#[test]
fn bad_declarations_are_refused() {
    for (script, message) in [
        ("(declare-datatype D ((c (f D))))", "the datatype D#0 has no value"),
        ("(declare-datatype D ())", "the datatype D#0 has no value"),
        ("(declare-datatypes ((A 0) (B 0)) (((a (f B))) ((b (g A)))))", "has no value"),
        ("(declare-datatype D (par (T) ((c (f (D T)))))) (declare-const d (D Int))", "has no value"),
        ("(declare-datatype D ((e) (c (f (Array D Bool)))))", "may not hold itself inside an array"),
        ("(declare-datatype D ((e) (c (f (Array Int D)))))", "may not hold itself inside an array"),
        ("(declare-datatype D (par (T) ((e) (c (f (D (D T))))))) (declare-const d (D Int))", "at most 300 datatypes"),
        ("(declare-datatype D (c c))", "this datatype has `c` already"),
        ("(declare-datatype D ((c (f Int)) (d (f Int))))", "this datatype has `f` already"),
        ("(declare-datatypes ((D 1)) (((c))))", "the sort `D` has the arity 1"),
        ("(declare-datatypes ((D 0) (E 0)) (((c))))", "expected `(`"),
        ("(declare-datatypes (T) ((D c))) (declare-const d D)", "the sort `D` has the arity 1"),
        ("(declare-datatype D (par (T) (c))) (declare-const t T)", "unknown sort `T`"),
        ("(push) (declare-datatype D (c)) (pop) (assert (= c c))", "unknown symbol `c`"),
        ("(declare-codatatypes () ())", "this command is not supported"),
        ("(define-const c Int 1.0)", "this must have the sort #Int, not #Real"),
        ("(define-funs-rec ((f () Bool) (g () Bool)) (g))", "expected a term"),
        ("(define-fun-rec f () Bool f) (reset-assertions)", "after a recursive definition"),
        ("(set-option :global-declarations true) (push) (define-fun-rec f () Bool f)", "a global recursive definition"),
    ] {
        assert_refuses(script, message);
    }
}

#[test]
fn quotients_cannot_grow_without_bound() {
    let squares = format!("{}t{}", "(let ((t (/ t (/ 1 t)))) ".repeat(60), ")".repeat(60));
    assert_refuses(&format!("(assert (= 0 (let ((t 3)) {squares})))"), "computes a number of over");
}

#[test]
fn a_match_of_any_depth_needs_no_stack() {
    let term = format!("{}true{}", "(match l ((_ ".repeat(DEEP), ")))".repeat(DEEP));
    assert_reads(&format!("{PRELUDE} (assert {term}) (check-sat)"), "$true");
}

#[test]
fn the_digest_covers_constructors_that_no_formula_holds() {
    let digest_with = |constructors: &str| {
        let declarations = format!("(declare-datatype D ({constructors})) (declare-const a (Array D Int))");
        let (terms, problem) = parsed(&format!("{declarations} (assert (= a a)) (check-sat)"));
        digest(&terms, &problem.queries, usize::MAX).unwrap()
    };
    let digests = ["c", "c d", "c e", "c (d (f Int))", "c (d (f Bool))"].map(digest_with);
    assert_eq!(std::collections::BTreeSet::from(digests).len(), 5);
}

/// Each script is far shorter than what the reader must keep of it.
#[test]
fn what_outgrows_a_script_counts_against_the_memory() {
    let many = |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<String>();
    let (long, fields) = ("S".repeat(9000), |count, sort: &str| many(count, &|i| format!("(f{i} {sort})")));
    let with_long_sort = format!("(declare-sort {long}) (define-sort L () {long})");
    let cases = format!("(match k (((c {}) ", many(100, &|i| format!("x{i} ")));
    let assumptions = format!("(check-sat-assuming ({}))", "p ".repeat(5000));
    let constructors = many(1000, &|i| format!("c{i} "));
    let instances = many(30, &|i| format!("(declare-sort S{i}) (declare-const k{i} (D S{i}))"));
    for script in [
        format!("(declare-const p Bool) {}", assumptions.repeat(60)),
        format!("(set-info :nested {}{})", "(".repeat(70_000), ")".repeat(70_000)),
        format!("{with_long_sort} (declare-datatype D (par (T) ((c {}))))", fields(200, "L")),
        format!("(declare-datatype D (par (T) ({constructors}))) {instances}"),
        format!(
            "(declare-datatype D ((c {}))) (declare-const k D) (assert {}true{})",
            fields(100, "Int"),
            cases.repeat(100),
            ")))".repeat(100)
        ),
    ] {
        assert!(within_mib(1, &script).is_err_and(|error| error.to_string().contains("1 MiB")), "{script:.100}");
    }
}
