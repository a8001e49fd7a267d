//! Problems with equality, each solved by the route that it needs, and checked.

use crate::support::{Folder, Run};

/// Every model of it is infinite.
const ORDER: &str = "
(declare-sort U 0) (declare-fun lt (U U) Bool) (declare-const zero U) (declare-fun next (U) U)
(assert (forall ((x U)) (and (lt zero (next x)) (not (lt x zero)))))
(assert (forall ((x U) (y U)) (= (lt x y) (lt (next x) (next y)))))
";

#[track_caller]
fn solves(script: &str, answer: &str) -> Run {
    let folder = Folder::with("p.smt2", format!("{script}(check-sat)"));
    folder.run(&format!("solve p.smt2 --check --stats --timeout 60 --expect {answer}")).exits(0)
}

/// Declares `c0`, `c1` and so on, all different.
fn distinct_constants(count: usize) -> String {
    let names: Vec<String> = (0..count).map(|number| format!("c{number}")).collect();
    let declarations: String = names.iter().map(|name| format!("(declare-const {name} U)")).collect();
    format!("{declarations}(assert (distinct {}))", names.join(" "))
}

#[test]
fn ground_problems_are_decided() {
    let prelude = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun h (Bool) U) (declare-const x U)
                   (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)";
    let table = [
        ("(assert (= (f (f (f x))) x)) (assert (= (f (f x)) x)) (assert (distinct (f x) x))", "unsat"),
        ("(assert (= (f (f (f (f x)))) x)) (assert (= (f (f x)) x)) (assert (distinct (f x) x))", "sat"),
        ("(assert (distinct (h p) (h q) (h r)))", "unsat"),
        ("(assert (distinct (h p) (h q) x))", "sat"),
        ("(assert (= x (ite p c1 c2))) (assert (= (f c1) (f c2) c3)) (assert (= (f x) c999))", "unsat"),
        ("(assert (= x (ite p c1 c2))) (assert (= (f c1) c3)) (assert (= (f x) c999))", "sat"),
    ];
    for (assertions, answer) in table {
        solves(&format!("{prelude}{}{assertions}", distinct_constants(1000)), answer);
    }
}

#[test]
fn an_infinite_order_has_a_model_with_equations_between_its_elements() {
    let facts = "(declare-const a U) (declare-const b U) (declare-fun g (U) U)
                 (assert (and (lt c0 c1) (lt c1 c2) (lt c2 a) (lt b c1)))
                 (assert (or (= a zero) (= a c3) (= (next a) (next zero))))
                 (assert (or (= (g a) b) (= b c2)))
                 (assert (= (g c4) (next b)))";
    let script = format!("{ORDER}{}{facts}", distinct_constants(200));
    solves(&script, "sat").says("identity of terms");
    solves(&format!("{script}(assert (not (lt (next c2) (next c3))))"), "unsat");
}

#[test]
fn instances_keep_their_sorts() {
    let script = "(declare-sort A 0) (declare-sort B 0) (declare-fun f (B) A) (declare-fun k (Bool A) B)
                  (declare-const b B) (declare-const c B)
                  (assert (forall ((x A) (y A)) (= x y))) (assert (distinct b c))";
    solves(script, "sat");
    solves(&format!("{script}(assert (forall ((t Bool) (x B)) (= (k t (f x)) x)))"), "unsat");
}
