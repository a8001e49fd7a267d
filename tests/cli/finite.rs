//! Problems that need a finite model, or instances that keep their variables. Each answer is checked.

use crate::support::Folder;

/// Solves and checks a problem, and gives its certificate.
fn certificate(name: &str, problem: &str, answer: &str) -> String {
    let folder = Folder::with(name, problem);
    folder.run(&format!("solve {name} --timeout 60 --check --expect {answer} --certificate answer.ron")).exits(0);
    folder.read("answer.ron")
}

fn has_finite_model(name: &str, problem: &str) {
    assert!(certificate(name, problem, "sat").contains("Finite("), "another route was taken for {problem}");
}

const GROUP: &str = "cnf(unit, axiom, m(e,X) = X). cnf(inverse, axiom, m(i(X),X) = e).
    cnf(associative, axiom, m(m(X,Y),Z) = m(X,m(Y,Z))).";

#[test]
fn a_group_need_not_commute() {
    has_finite_model("group.p", &format!("{GROUP} fof(commutes, conjecture, ![X,Y]: m(X,Y) = m(Y,X))."));
}

#[test]
fn distinct_objects_keep_their_own_elements() {
    has_finite_model("objects.p", &format!(r#"{GROUP} cnf(a, axiom, m("a","a") = "b"). cnf(c, axiom, p("c"))."#));
}

#[test]
fn sorts_get_sizes_of_their_own_and_bool_gets_two() {
    let script = "(declare-sort U 0) (declare-sort V 0) (declare-const v V)
        (declare-fun next (U) U) (declare-fun pick (Bool V) U)
        (assert (forall ((y V)) (= y v)))
        (assert (forall ((x U)) (and (distinct (next x) x) (= (next (next (next x))) x))))
        (assert (forall ((b Bool) (y V)) (distinct (pick b y) (pick (not b) y))))
        (check-sat)";
    has_finite_model("sorts.smt2", script);
}

#[test]
fn a_long_distinct_bounds_the_size_from_below() {
    let names: Vec<String> = (0..21).map(|number| format!("c{number}")).collect();
    let constants: String = names.iter().map(|name| format!("(declare-const {name} U)")).collect();
    let script = format!(
        "(declare-sort U 0) (declare-fun mate (U) U) {constants} (assert (distinct {}))
        (assert (forall ((x U)) (= (mate (mate x)) x))) (assert (= (mate c0) c1)) (check-sat)",
        names.join(" ")
    );
    has_finite_model("distinct.smt2", &script);
}

#[test]
fn a_function_free_problem_too_wide_to_ground_is_refuted() {
    let row = (0..40).map(|column| format!("X{column}")).collect::<Vec<_>>().join(",");
    let problem = format!(
        "cnf(either, axiom, p(a,{row}) | p(b,{row})). cnf(turn, axiom, ~p(Y,{row}) | q({row},Y)).
        cnf(not_a, axiom, ~q({row},a)). cnf(not_b, axiom, ~q({row},b) | ~p(Y,{row}))."
    );
    certificate("wide.p", &problem, "unsat");
}
