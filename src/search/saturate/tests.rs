//! Saturation on small sets with known endings. The checker replays its derivations in the end-to-end tests.

use super::*;
use crate::logic::OrderKind;
use crate::logic::budget::SECOND;

const SELECTORS: [Selector; 5] =
    [Selector::Maximal, Selector::Negative, Selector::Guarded, Selector::Lookahead, Selector::Ground];

/// The ending, and the active clauses as text.
fn saturate(text: &str, settings: Settings) -> (Option<Ending>, Vec<String>) {
    let mut terms = Terms::default();
    let input = ClauseSet::new(terms.parse_clauses(text));
    let order = Recipe(OrderKind::KnuthBendix, Precedence::Unary, Levels::Flat).order(&terms, &input.clauses);
    let mut saturation = Saturation::new(&terms, &input, order, settings);
    let ending = Budget::default().within(SECOND / 10, |budget| saturation.run(&mut terms, budget)).unwrap();
    let theory = saturation.theory(&mut terms);
    (ending, theory.clauses.iter().map(|selected| terms.show_clause(theory.derivation.clause(selected.step))).collect())
}

fn variants(calculus: Calculus) -> impl Iterator<Item = Settings> {
    let choices = [
        (Loop::Otter, Splitting::Off),
        (Loop::Otter, Splitting::On),
        (Loop::Discount, Splitting::Off),
        (Loop::Discount, Splitting::On),
        (Loop::Discount, Splitting::Early),
    ];
    SELECTORS.into_iter().flat_map(move |selector| {
        choices.map(|(simplifiers, splitting)| Settings { simplifiers, splitting, ..Settings::new(calculus, selector) })
    })
}

#[test]
fn every_complete_strategy_refutes_the_traps() {
    let traps = [
        "p(X) | p(Y). ~p(X) | ~p(Y)",
        "p(X,a). ~p(b,X)",
        "~p(X) | p(f(X)). p(a). ~p(f(f(a)))",
        "~p(X) | ~q(X). p(X) | ~q(X). ~p(X) | q(X). p(X) | q(X) | ~r(X). r(a)",
        "p(X) | q(Y). ~p(a) | r. ~q(b) | r. ~r | ~p(b). ~r | ~q(a)",
    ];
    for (text, settings) in traps.iter().flat_map(|text| variants(Calculus::Classical).map(move |each| (text, each))) {
        assert!(matches!(saturate(text, settings).0, Some(Ending::Refuted(_))), "{text} with {settings:?}");
    }
}

#[test]
fn a_clause_that_one_case_subsumes_returns_in_the_next() {
    for settings in variants(Calculus::Classical) {
        let (ending, clauses) = saturate("p(X) | q(Y,Y). p(X) | r(X). ~p(X) | s(X). ~s(X) | ~p(f(X))", settings);
        assert!(matches!(ending, Some(Ending::Saturated)), "{settings:?}");
        assert!(clauses.iter().any(|clause| clause.contains("r(")), "{clauses:?} with {settings:?}");
    }
}

#[test]
fn superposition_proves_a_group_theorem_and_knows_whether_it_is_complete() {
    let group = "m(m(X,Y),Z) = m(X,m(Y,Z)). m(e,X) = X. m(i(X),X) = e";
    for settings in variants(Calculus::Superposition) {
        let theorem = format!("{group}. i(m(a,b)) != m(i(b),i(a))");
        assert!(matches!(saturate(&theorem, settings).0, Some(Ending::Refuted(_))), "{settings:?}");
        assert!(matches!(saturate("f(f(X)) = X. a != b", settings).0, Some(Ending::Exhausted)), "{settings:?}");
        assert!(matches!(saturate(&theorem, settings.complete()).0, Some(Ending::Refuted(_))), "{settings:?}");
        let (ending, rules) = saturate("g(h(X)) = X. h(a) = b. h(g(c)) != c", settings.complete());
        assert!(matches!(ending, Some(Ending::Saturated)) && rules.len() == 4, "{rules:?} with {settings:?}");
    }
}

#[test]
fn a_complete_strategy_keeps_an_equation_that_only_a_larger_one_rewrites() {
    let settings = Settings::new(Calculus::Superposition, Selector::Maximal);
    let has_premise = |settings| {
        let clauses = saturate("f(X,Y) = g(X). f(a,a) = a", settings).1;
        clauses.iter().any(|clause| clause == "f(a,a) = a")
    };
    assert!(has_premise(settings.complete()) && !has_premise(settings));
}

#[test]
fn the_learned_queue_alone_finds_proofs_and_loses_no_clause() {
    let group = "m(m(X,Y),Z) = m(X,m(Y,Z)). m(e,X) = X. m(i(X),X) = e. i(m(a,b)) != m(i(b),i(a))";
    for mut settings in variants(Calculus::Superposition) {
        settings.picks = Queue::ALL.map(|queue| (queue == Queue::Learned).into());
        assert!(matches!(saturate(group, settings).0, Some(Ending::Refuted(_))), "{settings:?}");
        let (ending, rules) = saturate("g(h(X)) = X. h(a) = b. h(g(c)) != c", settings.complete());
        assert!(matches!(ending, Some(Ending::Saturated)) && rules.len() == 4, "{rules:?} with {settings:?}");
    }
}

#[test]
fn a_run_that_limits_growth_ends_and_proves_nothing() {
    let settings = Settings { growth: 5, ..Settings::new(Calculus::Classical, Selector::Negative) };
    let (ending, clauses) = saturate("p(a). ~p(X) | p(f(X))", settings);
    assert!(matches!(ending, Some(Ending::Exhausted)));
    assert_eq!(clauses.last().unwrap(), "p(f(f(f(a))))");
}

#[test]
fn a_variable_that_only_one_side_has_is_rewritten_to_the_least_constant() {
    let settings = Settings { joinability: true, ..Settings::new(Calculus::Superposition, Selector::Negative) };
    // The negative literals are selected, so superposition does not reach the term.
    let text = "d(X,X) = d(Y,Y). ~q(a) | p(d(f(a),f(a))). q(b) | ~p(b)";
    let has_premise = |settings| saturate(text, settings).1.iter().any(|it| it.contains("f("));
    assert!(!has_premise(settings) && has_premise(Settings { joinability: false, ..settings }));
}

#[test]
fn rewriting_reaches_below_the_depth_of_recursion() {
    let tower = |base: &str| format!("p({}{base}{})", "f(".repeat(100), ")".repeat(100));
    let settings = Settings::new(Calculus::Superposition, Selector::Maximal);
    let clauses = saturate(&format!("g(X) = X. {}", tower("g(g(a))")), settings).1;
    assert_eq!(clauses, ["g(X) = X".into(), tower("a")]);
}

#[test]
fn ground_resolvents_stay_out_of_a_theory_of_triggers() {
    let (ending, clauses) = saturate("p(X,a) | r. ~p(b,Y)", Settings::new(Calculus::Triggers, Selector::Maximal));
    assert!(matches!(ending, Some(Ending::Saturated)));
    assert_eq!(clauses.len(), 2);
}
