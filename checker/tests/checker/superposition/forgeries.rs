//! Saturations of unsatisfiable problems. Each meets every condition but the one that rejects it.

use super::{Claim, claim};
use crate::builder::{assert_fails, edit, many};

/// Rewriting gives `f(b) != f(b)`, and that gives the empty clause.
fn congruence() -> Claim {
    claim("KnuthBendix b a f", "a = b; f(a) != f(b)")
}

#[test]
fn order_with_a_level_on_a_term() {
    // The level puts a above b, and the precedence f(b) above f(a), so the side that could be rewritten is the lesser.
    claim("KnuthBendix a@1 b f", "a = b; f(a) != f(b)").fails("order: a occurs inside an atom, and has a level");
}

#[test]
fn order_with_a_constant_lighter_than_a_variable() {
    let theory = "q(X) | ~p(a); p(a) | *~q(a); p(a) | q(a); ~p(a) | ~q(a)";
    claim("KnuthBendix a:0 q p", theory).fails("order: a is lighter than a variable");
}

#[test]
fn selection_of_the_empty_clause() {
    claim("Path a", "$false").fails_on("a != a", "selection: the theory holds the empty clause");
}

#[test]
fn selection_of_a_positive_literal() {
    let theory = "*p | q; p | *~q; ~p | *q; *~p | ~q";
    claim("Path p q", theory).fails("selection: p | q (clause 0) has no negative literal at 0");
}

#[test]
fn selection_of_no_literal() {
    let answer = edit(&claim("Path p", "p; *~p").answer(), "Negative(0)", "Negative(1)");
    assert_fails(super::outcome("p; ~p", &answer), 1, "selection: ~p (clause 1) has no negative literal at 1");
}

#[test]
fn lemma_from_a_larger_premise() {
    let forged = congruence().lemmas("f(b) != f(b) by 0: a = b + 1: f(a) != f(b)");
    forged.fails("bound: the premise f(a) != f(b) is not at most its lemma f(b) != f(b)");
}

#[test]
fn lemma_from_a_premise_that_is_smaller_in_some_instances_only() {
    let forged = claim("Path a p q", "p(X) | *~q(Y); q(X); ~p(a)").lemmas("p(X) by 1: q(Y) + 0: p(X) | ~q(Y)");
    forged.fails("bound: the premise q(X1) is not at most its lemma p(X0)");
}

#[test]
fn lemmas_in_a_circle() {
    let forged = congruence().lemmas("f(b) != f(b) by 3: f(b) != f(b); f(b) != f(b) by 2: f(b) != f(b)");
    forged.fails("bound: f(b) != f(b) rests on clause 3, which it may not use");
    congruence().lemmas("f(b) != f(b) by 2: f(b) != f(b)").fails("bound: …rests on clause 2");
}

#[test]
fn lemma_from_a_premise_that_is_no_instance() {
    let forged = congruence().lemmas("f(b) != f(b) by 1: f(b) != f(b)");
    forged.fails("bound: f(b) != f(b) has the premise f(b) != f(b), no instance of clause 1");
}

#[test]
fn lemma_that_does_not_follow() {
    congruence().lemmas("f(b) != f(b) by 0: a = b").fails("bound: f(b) != f(b) does not follow from its premises");
}

#[test]
fn lemma_from_a_premise_with_two_open_literals() {
    let forged = claim("Path p q r", "r; p | q; ~p").lemmas("~r by 1: p | q + 2: ~p");
    forged.fails_on("r; ~r", "bound: ~r does not follow");
}

#[test]
fn lemma_that_knows_objects_to_differ() {
    let forged = claim(r#"Path "a" "b""#, r#""b" = "a""#).lemmas(r#""b" != "a""#);
    forged.fails(r#"bound: "b" != "a" does not follow"#);
}

#[test]
fn witness_that_is_not_smaller() {
    let forged = congruence().witnesses("f(a) != f(b) => f(b) != f(b) by 0: a = b + 1: f(a) != f(b)");
    forged.fails("witness: the premise f(a) != f(b) is neither below f(a) != f(b) nor at most f(b) != f(b)");
}

#[test]
fn witness_that_does_not_follow() {
    congruence().witnesses("f(a) != f(b) => f(b) != f(b) by 0: a = b").fails("witness: f(b) != f(b) does not follow");
}

#[test]
fn witness_that_rests_on_a_consequence() {
    let forged = congruence().consequences("f(b) != f(b) by 0: a = b + 1: f(a) != f(b)");
    let witnessed = forged.clone().witnesses("f(a) != f(b) => f(b) != f(b) by 2: f(b) != f(b)");
    witnessed.fails("witness: f(b) != f(b) rests on clause 2, which it may not use");
    forged.fails("saturation: …gives f(b) != f(b), which is not redundant");
}

#[test]
fn witness_for_another_inference() {
    let premises = "by 0: a = b + 1: f(a) != f(b)";
    congruence().witnesses(&format!("f(f(a)) != b => f(b) != f(b) {premises}")).fails("saturation: superposition");
    congruence().witnesses("f(a) != f(b) => b = b").fails("saturation: superposition");
    // The same literals in one row, divided otherwise.
    congruence().witnesses("f(a) != f(b) | f(b) != f(b) => $false by 0: a = b + 1: f(a) != f(b)").fails("saturation");
}

#[test]
fn saturation_without_a_superposition() {
    congruence().fails(
        "saturation: superposition on f(a) != f(b) (clause 1) and a = b (clause 0), \
         with the main premise as f(a) != f(b), gives f(b) != f(b), which is not redundant",
    );
}

#[test]
fn saturation_without_superposition_into_a_predicate() {
    claim("Path b a p", "a = b; p(a); ~p(b)").fails("saturation: superposition…gives p(b),");
    claim("Path b a p", "a = b; ~p(a); p(b)").fails("saturation: superposition…gives ~p(b),");
}

#[test]
fn saturation_without_superposition_at_the_top() {
    claim("Path c b a", "a = b; a = c; b != c").fails("saturation: superposition on a = b…gives c = b,");
}

#[test]
fn saturation_without_a_ground_rule_into_a_term_with_variables() {
    claim("Path c b a f g", "f(a) = b; g(f(X)) = c; g(b) != c").fails("saturation: superposition…gives g(b) = c,");
}

#[test]
fn saturation_without_a_clause_into_its_own_copy() {
    let forged = claim("Path a g f", "f(f(X)) = g(X); f(g(a)) != g(f(a))");
    forged.fails("saturation: superposition on…(clause 0) and…(clause 0)…gives f(g(X0)) = g(f(X0)),");
}

#[test]
fn saturation_without_renaming_apart() {
    claim("Path c a b f", "f(X,a) = c; f(b,X) != c").fails("saturation: superposition…gives c != c,");
}

#[test]
fn saturation_without_superposition_from_a_variable() {
    claim("Path a b", "X = Y; b != a").fails("saturation: superposition on b != a…gives X0 != a,");
}

#[test]
fn saturation_without_both_directions_of_an_open_equation() {
    for equation in ["f(X,X,Y) = g(X,Y,Y)", "g(X,Y,Y) = f(X,X,Y)"] {
        let theory = format!("{equation}; g(a,b,b) != f(a,a,b)");
        claim("KnuthBendix a b f g", &theory).fails("saturation: superposition on g(a,b,b) != f(a,a,b)");
    }
}

#[test]
fn saturation_without_a_resolvent() {
    claim("Path p", "p(X); ~p(X)").fails("saturation: resolution on ~p(X0) (clause 1) and p(X0)…gives $false,");
}

#[test]
fn saturation_without_a_factor() {
    // On sets, the first clause would subsume its factor.
    claim("Path p", "p(X) | p(Y); *~p(X) | ~p(Y); p(X) | *~p(Y)").fails("saturation: factoring…gives p(X0),");
}

#[test]
fn saturation_without_equality_resolution() {
    claim("Path a f", "f(X) != f(a)").fails("saturation: equality resolution…gives $false,");
}

#[test]
fn saturation_without_equality_factoring() {
    // No literal of the first clause is strictly eligible. It would subsume its factor if one equation of that could
    // be read both ways at once.
    for twice in ["a = b | b = a", "b = a | a = b"] {
        claim("Path b a", &format!("{twice}; a != b")).fails("saturation: equality factoring…gives b != b | ");
    }
}

#[test]
fn saturation_by_rewriting_a_whole_side_with_a_larger_equation() {
    // The resolvent `a = d` would rest on `a = b`, whose overlap with `a = c` rests on the clause that gives `a = d`.
    let forged = claim("Path q c d b a", "q; *~q | a = d; a = b; b = d; a = c; d != c")
        .witnesses("a = b => c = b by 0: q + 1: ~q | a = d + 3: b = d + 4: a = c");
    forged.fails("saturation: resolution…gives a = d,");
}

#[test]
fn coverage_without_an_input_clause() {
    claim("Path b a f", "a = b")
        .fails_on("a = b; f(a) != f(b)", "coverage: the input clause f(a) != f(b) is not evident");
}

#[test]
fn coverage_by_consequences_in_a_circle_or_without_premises() {
    let theory = claim("Path p", "p");
    theory.clone().consequences("~p by 2: ~p; ~p by 1: ~p").fails_on("p; ~p", "coverage: ~p rests on clause 2");
    theory.consequences("~p by 0: p").fails_on("p; ~p", "coverage: ~p does not follow");
}

#[test]
fn coverage_by_an_equation_of_another_sort() {
    let forged = claim("Path a b", "X_s = Y_s; b != a");
    forged.fails_on("b = a; b != a", "coverage: the input clause b = a");
}

#[test]
fn coverage_without_the_objects_differing() {
    let forged = claim(r#"Path "one" "two" b f"#, r#"f(X) = "one"; "two" = "one""#);
    forged.fails_on(r#"f(X) = "one"; f(b) = "two""#, r#"coverage: the input clause "one" != "two""#);
}

#[test]
fn coverage_without_one_pair_of_a_distinct() {
    let pairs = many(17, ";", |j| many(j, ";", |i| format!("c{i} != c{j}")));
    let (order, distinct) = (many(17, " ", |i| format!("c{i}")), many(17, ",", |i| format!("c{i}")));
    let (order, problem) = (format!("Path {order}"), format!("$distinct({distinct})"));
    claim(&order, &pairs).proves(&problem);
    let forged = claim(&order, &edit(&pairs, "c15 != c16", "c16 = c15"));
    forged.fails_on(&format!("{problem}; c16 = c15"), "coverage: the input clause c15 != c16");
}
