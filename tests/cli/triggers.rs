//! `trigsat triggers`: the audit of pins, its counterexamples, the warnings of loops, and `--emit smt2`.

use serde_json::{Value, json};

use crate::support::{Folder, project};

const SIGNATURE: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun p (U) Bool) (declare-fun r (U U) Bool)";

fn read(path: &str) -> String {
    std::fs::read_to_string(project(path)).unwrap()
}

fn report(text: &str, code: i32) -> Value {
    serde_json::from_str(&Folder::with("problem", text).run("triggers problem --json").exits(code).stdout).unwrap()
}

#[test]
fn the_papers_faulty_selections_get_counterexamples_that_hold() {
    let table = [
        ("chain_mixed.p", "missing-resolvent"),
        ("chain_mixed_patterns.smt2", "missing-resolvent"),
        ("selection_not_maximal.p", "no-order"),
        ("selection_uncovered.p", "uncovered-variable"),
        ("selection_valid.p", "missing-resolvent"),
    ];
    for (name, kind) in table {
        let text = read(&format!("proofs/paper/{name}"));
        let found = report(&text, 1);
        assert_eq!((&found["pinned"], &found["flaws"][0]["kind"]), (&json!("incomplete"), &json!(kind)), "{name}");
        assert!(found["kept"].is_object() || found["found"].is_object(), "{name} has no repair");
        let is_axiom = |line: &&str| ["triggers(", ":pattern (", "(declare-"].iter().any(|mark| line.contains(mark));
        let facts = found["counterexample"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
        let query = name.ends_with("smt2").then_some("(check-sat)");
        let problem: Vec<&str> = text.lines().filter(is_axiom).chain(facts).chain(query).collect();
        Folder::with("problem", problem.join("\n")).run("solve problem --check --expect unsat").exits(0);
    }
}

#[test]
fn a_counterexample_declares_the_types_of_its_constants() {
    let axioms = "tff(t, type, t: $tType). tff(p, type, p: t > $o). tff(q, type, q: t > $o).
        tff(a, axiom, ![X: t]: (p(X) | q(X))). tff(b, axiom, ![X: t, Y]: (~p(X) | ~s(Y)), unknown, [triggers([2])]).";
    let found = report(axioms, 1);
    let facts: Vec<&str> = found["counterexample"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
    Folder::with("p.p", axioms.to_string() + &facts.join("\n")).run("solve p.p --check --expect unsat").exits(0);
}

#[test]
fn patterns_are_complete_incomplete_or_outside_the_theorem() {
    let table = [
        ("(forall ((x U)) (! (=> (p x) (p (f x))) :pattern ((p (f x)))))", "complete", None),
        ("(forall ((x U)) (! (=> (p x) (p (f x))) :pattern ((f x)) :pattern ((p (f x)))))", "complete", None),
        ("(forall ((x U)) (! (=> (p x) (p (f x))) :pattern ((f x))))", "not-shown-complete", Some("term-pattern")),
        ("(forall ((x U)) (! (p x) :pattern ((f x))))", "incomplete", Some("term-pattern")),
        ("(forall ((x U)) (! (p x) :pattern ((p x) (f x))))", "incomplete", Some("term-pattern")),
        (
            "(forall ((x U) (y U)) (! (and (p x) (r x y)) :pattern ((r x y))))",
            "not-shown-complete",
            Some("term-pattern"),
        ),
        ("(forall ((x U)) (! (= (f x) x) :pattern ((f x))))", "not-shown-complete", Some("equality")),
    ];
    for (axiom, verdict, kind) in table {
        let found = report(&format!("{SIGNATURE} (assert {axiom})"), i32::from(kind.is_some()));
        assert_eq!((found["pinned"].as_str(), found["flaws"][0]["kind"].as_str()), (Some(verdict), kind), "{axiom}");
    }
    let unpinned = report(&format!("{SIGNATURE} (assert (forall ((x U)) (= (f x) x)))"), 3);
    assert_eq!(unpinned["flaws"][0]["kind"], "equality");
}

#[test]
fn loops_are_named_with_their_growing_term() {
    let folder = Folder::with("chain.p", read("proofs/paper/chain_negative.p"));
    let run = folder.run("triggers chain.p").exits(0).prints("The pinned triggers are complete.");
    let run = run.prints("c1 and c2 feed each other").prints("q(f(a1),a2), q(f(f(a1)),f(a2))");
    run.prints("with them instantiation halts").prints("c1  ~p(X,Y) | *q(f(X),Y)");
    assert!(!folder.run("triggers chain.p --keep-triggers").exits(0).stdout.contains("halts"));
    assert_eq!(
        report(&read("tests/cases/reports/regroup_loop.smt2"), 1)["loops"][0]["formulas"],
        json!(["assertion 1"])
    );
    assert_eq!(report(&read("proofs/paper/chain_maximal.p"), 0)["loops"], json!([]));
}

#[test]
fn what_is_emitted_has_complete_patterns_and_the_same_answer() {
    let awkward = "fof('two\\\\lines', axiom, ![X]: ('and'(X) => ?[Y]: 'a|b'(X,Y))). cnf(c, axiom, 'and'(x)).";
    let table = [
        (read("proofs/paper/chain_mixed.p"), "unsat"),
        (read("proofs/paper/set_theory.p"), "sat"),
        (read("proofs/theories/access_control.smt2"), "sat"),
        (read("tests/cases/traps/ground_resolvent.p"), "unsat"),
        (awkward.into(), "sat"),
    ];
    for (text, answer) in table {
        let folder = Folder::with("problem", &text);
        folder.write("out.smt2", folder.run("triggers problem --emit smt2").says("The axioms saturate").stdout);
        folder.run(&format!("solve out.smt2 --keep-triggers --check --expect {answer}")).exits(0);
        folder.run("triggers out.smt2").exits(0).prints("The pinned triggers are complete.");
    }
    let script = report_script(&read("proofs/theories/access_control.smt2"));
    assert!(script.contains("(declare-fun holds (User Role) Bool)") && script.contains("; inherit\n"), "{script}");
}

fn report_script(text: &str) -> String {
    let run = Folder::with("problem", text).run("triggers problem --emit smt2 --json").exits(0);
    serde_json::from_str::<Value>(&run.stdout).unwrap()["smt2"].as_str().unwrap().into()
}
