//! What each change leaves. The schedule's tests have the checker replay the way back.

use super::*;

/// The last clause is the goal.
fn left_of(text: &str, preprocessing: Preprocessing) -> Vec<String> {
    let mut terms = Terms::default();
    let mut input = ClauseSet::new(terms.parse_clauses(text));
    input.goals.push(input.clauses.len() - 1);
    let (set, _) = preprocessing.run(&mut terms, &input, &mut Budget::default()).unwrap();
    set.clauses.iter().map(|clause| terms.show_clause(clause)).collect()
}

#[test]
fn selection_reaches_only_so_far_from_the_goal() {
    let text = "~p(X) | q(X). ~q(X) | r(X). r(b). r(c). s(d). p(a)";
    assert_eq!(left_of(text, Preprocessing { depth: 1, ..Preprocessing::NONE }), ["~p(X) | q(X)", "p(a)"]);
    assert_eq!(left_of(text, Preprocessing { depth: 9, ..Preprocessing::NONE }).len(), 3);
}

#[test]
fn a_symbol_is_rare_if_few_formulas_hold_it_however_many_clauses_they_have() {
    let mut terms = Terms::default();
    let mut input = ClauseSet::default();
    // The first three clauses define d, the next two are facts, and the last is the goal.
    let clauses = terms.parse_clauses("~d(X) | p(X). ~d(X) | p(f(X)). ~d(X) | r(X). r(b). r(c). d(a)");
    let definition = Some(clauses[0][0].atom());
    for (index, clause) in clauses.into_iter().enumerate() {
        input.push(clause, definition.filter(|_| index < 3), index == 5);
    }
    let kept = [Grain::Clause, Grain::Formula].map(|grain| relevance::relevant(&terms, &input, grain, 200, 1));
    assert_eq!(kept.map(|set| set.clauses.len()), [3, 4]);
}

#[test]
fn definitions_are_unfolded_unless_they_are_circular() {
    let unfolding = Preprocessing { unfolds_definitions: true, ..Preprocessing::NONE };
    assert_eq!(left_of("d(X) = m(X,X). e(X) = d(d(X)). p(e(a))", unfolding), ["p(m(m(a,a),m(a,a)))"]);
    assert_eq!(left_of("f(X) = h(g(X)). g(X) = h(f(X)). p(f(a))", unfolding), ["g(X) = h(h(g(X)))", "p(h(g(a)))"]);
    assert_eq!(left_of("f(X,X) = a. g(X) = h(X,Y,Y). p(g(f(a,b)))", unfolding).len(), 3);
}

#[test]
fn a_predicate_goes_if_its_resolvents_say_all_that_it_did() {
    let eliminating = Preprocessing { eliminates_predicates: true, ..Preprocessing::NONE };
    assert_eq!(left_of("~d(X) | f(X) = X. u(X) | f(X) = a. d(b)", eliminating), ["f(b) = b"]);
    assert_eq!(left_of("a = b. ~d(a). d(b)", eliminating).len(), 3);
    assert_eq!(left_of("~p(X) | p(f(X)). p(a). ~p(f(f(a)))", eliminating).len(), 3);
}

#[test]
fn the_goals_terms_are_named_from_the_inside() {
    let naming = Preprocessing { names_goal_terms: true, ..Preprocessing::NONE };
    assert_eq!(left_of("f(g(a)) != a", naming), ["f(g(a)) != a", "g(a) = goal1", "f(goal1) = goal2"]);
}
