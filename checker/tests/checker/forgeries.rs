//! Certificates of `sat` for unsatisfiable problems. Each meets every condition of the theorem but the one that
//! rejects it, so none of the conditions can be spared.

use crate::builder::*;

/// The problem is the theory's clauses and the facts.
#[track_caller]
fn forged(order: &str, theory: &str, facts: &str, model: &str, message: &str) {
    rejects(&format!("{}; {facts}", theory.replace('*', "")), &triggers(order, theory, model), message);
}

#[test]
fn order_with_a_constant_lighter_than_a_variable() {
    // Such an order is not stable: it puts q(X) above p(a), and p(a) above q(a).
    let theory = "*q(X) | ~p(a); p(a) | *~q(a); *p(a) | q(a); *~p(a) | ~q(a)";
    let claim = classical("KnuthBendix a:0 q p", theory);
    rejects(&theory.replace('*', ""), &claim, "order: a is lighter than a variable");
}

#[test]
fn selection_valid_only_by_the_published_definition() {
    let theory = "*~p(X) | ~q(X); p(X) | *~q(X); ~p(X) | *q(X); *p(X) | q(X) | *~r(X)";
    let message = "selection: in p(X0) | q(X0) | ~r(X0) (step 3), the selected p(X0) is not above the unselected q(X0)";
    forged("KnuthBendix r p q", theory, "r(a)", "r(a)", message);
    let claim = edit(&triggers("KnuthBendix r p q", theory, "r(a)"), "dominates: [(0, 1)]", "dominates: []");
    rejects(&format!("{}; r(a)", theory.replace('*', "")), &claim, "selection: …`dominates` is not every pair");
}

#[test]
fn triggers_that_are_not_the_selection() {
    let claim = triggers("Path p q", "*~p(X) | ~q(X); *~p(X) | q(X)", "p(a)").replace("triggers: [0]", "triggers: [1]");
    rejects("~p(X) | ~q(X); ~p(X) | q(X); p(a)", &claim, "triggers: the triggers of ~p(X0) | ~q(X0) (step 0) are not");
}

#[test]
fn saturation_without_a_resolvent() {
    let message = "saturation: the resolvent $false of p(X0) (step 0) and ~p(X0) (step 1) is not covered";
    forged("Path p", "*p(X); *~p(X)", "", "", message);
}

#[test]
fn saturation_by_subsumption_on_sets() {
    forged("Path p", "*p(X) | *p(Y); *~p(X) | *~p(Y); *p(X) | *~p(Y)", "", "", "saturation: the factor p(X0) of");
}

#[test]
fn saturation_without_self_resolution() {
    let message = "saturation: the resolvent ~p(X0) | p(f(f(X0))) of";
    forged("Path f p", "*~p(X) | *p(f(X))", "p(a); ~p(f(f(a)))", "p(a); ~p(f(f(a)))", message);
}

#[test]
fn saturation_without_renaming_apart() {
    forged("Path a b p", "*p(X,a); *~p(b,X)", "", "", "saturation: the resolvent $false");
}

#[test]
fn saturation_that_loses_a_ground_resolvent() {
    forged("Path r a b p", "*p(X,a) | r; *~p(b,X)", "~r", "~r", "saturation: the resolvent r of");
}

#[test]
fn refutation_without_the_occurs_check() {
    let problem = "p(X,f(X)); ~p(X,X)";
    accepts(problem, &triggers("Path f p", "*p(X,f(X)); *~p(X,X)", ""));
    let steps = format!("{problem}; p(f(X),f(X)): Instance(0); ~p(f(X),f(X)): Instance(1); : Propagation([2, 3])");
    rejects(problem, &unsat(&steps), "derivation: step 2");
}

#[test]
fn coverage_without_an_input_clause() {
    rejects("p(X); ~p(a)", &triggers("Path p", "*p(X)", ""), "coverage: the input clause ~p(a) is not covered");
    rejects("p(X); ~p(a)", &triggers("Path", "", "~p(a)"), "coverage: the input clause p(X0) is not covered");
}

#[test]
fn model_that_is_inconsistent() {
    forged("Path", "", "p; ~p", "p; ~p", "model: the model holds p with both signs");
}

#[test]
fn model_that_is_not_ground() {
    rejects("p(X); ~p(a)", &triggers("Path", "", "p(X); ~p(a)"), "model: the model's atom p(X0) is not ground");
}

#[test]
fn instantiation_that_misses_an_instance() {
    let message = "instantiation: the instance ~p(a) | q(a) of ~p(X0) | q(X0) (step 0) has no literal in the model";
    forged("Path p q", "*~p(X) | q(X)", "p(a); ~q(a)", "p(a); ~q(a)", message);
}

#[test]
fn instantiation_where_one_fact_serves_two_triggers() {
    let (facts, message) = ("p(a); ~q(a,a)", "instantiation: the instance ~p(a) | ~p(a) | q(a,a)");
    forged("Path p q", "*~p(X) | *~p(Y) | q(X,Y)", facts, facts, message);
}

#[test]
fn instantiation_with_a_ground_trigger() {
    let facts = "on; p(a); ~q(a)";
    forged("Path on p q", "*~on | *~p(X) | q(X)", facts, facts, "instantiation: the instance ~on | ~p(a) | q(a)");
}

#[test]
fn instantiation_that_takes_not_false_for_true() {
    forged("Path p q", "*~p(X) | q(X); *~p(X) | ~q(X)", "p(a)", "p(a)", "instantiation: the instance ~p(a) | q(a)");
}

#[test]
fn classical_saturation_with_the_empty_clause() {
    let theory = "theory: [(step: 0, selection: [], triggers: [], covers: [], dominates: [])]";
    let claim = edit(&classical("Path", ": Case"), "theory: []", theory);
    rejects("p; ~p", &claim, "selection: the theory holds the empty clause");
}

#[test]
fn classical_selection_of_a_small_positive_literal() {
    let theory = "*~p | ~q; p | *~q; ~p | *q; *p | q";
    let message = "selection: in p | q (step 3), the selected p is not above the unselected q";
    rejects("~p | ~q; p | ~q; ~p | q; p | q", &classical("Path p q", theory), message);
}
