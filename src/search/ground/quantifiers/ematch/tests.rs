//! Each source of instances, on a problem that needs it.

use super::*;
use crate::logic::budget::SECOND;
use crate::logic::verdict::Verdict;
use crate::logic::{Hint, Rule};

type Strategy = fn(&mut Terms, &ClauseSet, &mut Budget) -> Result<Option<Verdict>, Stop>;

#[derive(Debug, PartialEq)]
enum Ending {
    /// With this many instances in the refutation.
    Refuted(usize),
    GaveUp,
    Stopped,
}

fn run(strategy: Strategy, terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Ending {
    match budget.within(SECOND / 8, |budget| strategy(terms, input, budget)).unwrap() {
        Some(Some(Verdict::Unsat(refutation))) => {
            Ending::Refuted(refutation.steps.iter().filter(|step| matches!(step.rule, Rule::Instance(_))).count())
        }
        Some(Some(other)) => panic!("instantiation cannot show {other:?}"),
        Some(None) => Ending::GaveUp,
        None => Ending::Stopped,
    }
}

fn by_terms(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::BY_TERMS, budget)?.verdict(terms, budget)
}

fn by_literals(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::BY_LITERALS, budget)?.verdict(terms, budget)
}

fn pinned(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::PINNED, budget)?.verdict(terms, budget)
}

fn eagerly(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::EAGER, budget)?.verdict(terms, budget)
}

fn forward(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::FORWARD, budget)?.verdict(terms, budget)
}

fn by_patterns(terms: &mut Terms, input: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    load(terms, input, Tactic::BY_PATTERNS, budget)?.verdict(terms, budget)
}

fn all_end(text: &str, expected: Ending) {
    for strategy in [by_terms, by_literals, eagerly, forward] {
        let mut terms = Terms::default();
        let input = ClauseSet::new(terms.parse_clauses(text));
        assert_eq!(run(strategy, &mut terms, &input, &mut Budget::default()), expected, "{text}");
    }
}

#[test]
fn triggers_match_modulo_the_congruence() {
    all_end("f(g(X)) = X. a = g(b). f(a) != b.", Ending::Refuted(1));
    all_end("~p(X,X) | q(X). p(a,b). a = b. ~q(b).", Ending::Refuted(1));
    all_end("f(X) != f(Y) | X = Y. f(a) = c. f(b) = c. a != b.", Ending::Refuted(1));
}

#[test]
fn several_terms_can_form_one_trigger() {
    all_end("~r(X,Y) | ~r(Y,Z) | r(X,Z). r(a,b). r(b,c). r(c,d). ~r(a,d).", Ending::Refuted(2));
}

#[test]
fn enumeration_finds_what_no_trigger_does() {
    all_end("p(X). ~p(f(Y)).", Ending::Refuted(2));
    all_end("X = a. p(b). ~p(a).", Ending::Refuted(1));
}

#[test]
fn a_matching_loop_starves_nothing() {
    all_end("~p(X) | p(f(X)). ~p(X) | p(g(X)). p(a). q(h(X)). ~q(Y).", Ending::Refuted(2));
}

#[test]
fn it_gives_up_on_a_model_of_every_instance() {
    all_end("~p(X) | q(X). p(a). a != b.", Ending::GaveUp);
}

#[test]
fn the_looping_clause_is_blamed() {
    let (mut terms, mut budget) = (Terms::default(), Budget::default());
    let input = ClauseSet::new(terms.parse_clauses("~r(X) | s(X). r(b). f(X) != f(Y) | X = Y. f(X) != a. X != f(X)."));
    assert_eq!(run(by_terms, &mut terms, &input, &mut budget), Ending::Stopped);
    assert!(budget.busiest.first().is_some_and(|(clause, _)| terms.has_equality(clause)));
}

#[test]
fn kept_patterns_are_the_only_triggers_of_their_clause() {
    for (facts, expected) in [("f(a) != a.", Ending::GaveUp), ("f(a) != a. p(g(a)).", Ending::Refuted(1))] {
        let mut terms = Terms::default();
        let mut input = ClauseSet::new(terms.parse_clauses(&format!("f(X) = X. {facts}")));
        let atom = terms.parse_clause("p(g(X))")[0].atom();
        input.hints.insert(0, Hint { pinned: None, patterns: vec![terms.args(atom).to_vec()] });
        assert_eq!(run(pinned, &mut terms, &input, &mut Budget::default()), expected);
        assert_eq!(run(by_terms, &mut terms, &input, &mut Budget::default()), Ending::Refuted(1));
    }
}

#[test]
fn forward_chaining_fires_only_the_rules_whose_premises_hold() {
    let (mut terms, mut budget) = (Terms::default(), Budget::default());
    let text = "~p(X) | q(X). ~q(X) | r(f(X)). ~s(X) | s(g(X)) | ~q(X). p(a). ~r(f(a)). ~s(a). ~s(b). ~q(b).";
    let input = ClauseSet::new(terms.parse_clauses(text));
    assert_eq!(run(forward, &mut terms, &input, &mut budget), Ending::Refuted(2));
    assert_eq!(budget.stats.instances, 2);
}

#[test]
fn patterns_alone_never_enumerate() {
    for (text, expected) in [
        ("f(g(X)) = X. a = g(b). f(a) != b.", Ending::Refuted(1)),
        ("X = a. p(b). ~p(a).", Ending::GaveUp),
        ("p(X). ~p(f(Y)).", Ending::GaveUp),
    ] {
        let mut terms = Terms::default();
        let input = ClauseSet::new(terms.parse_clauses(text));
        assert_eq!(run(by_patterns, &mut terms, &input, &mut Budget::default()), expected, "{text}");
    }
}
