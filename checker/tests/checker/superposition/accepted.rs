//! Saturations that hold, each beside the nearest one that does not.

use trigsat_check::{Answer, Claim as Verified, Options, Report, Route};

use super::{Claim, claim, outcome};
use crate::builder::{self, assert_fails, edit, many, steps};

fn inferences(report: &Report) -> usize {
    let Verified::Answers(queries) = &report.claim else { panic!("no answers") };
    assert_eq!((&queries[0].answer, queries[0].route), (&Answer::Sat, Some(Route::Superposition)));
    queries[0].counts.iter().find(|(name, _)| *name == "inferences").unwrap().1
}

const INVERSE: &str = "g(h(X)) = X; h(a) = b; h(g(c)) != c";

#[test]
fn the_example_of_the_manual() {
    for order in ["KnuthBendix a b c g h", "Path a b c g h"] {
        assert_eq!(inferences(&claim(order, &format!("{INVERSE}; g(b) = a")).proves(INVERSE)), 1);
        claim(order, INVERSE).fails("saturation: superposition…gives g(b) = a,");
    }
}

#[test]
fn the_route_needs_version_2() {
    let answer = claim("Path p", "p").answer();
    assert_fails(builder::outcome("p", &answer), 2, "Superposition");
    assert_fails(builder::outcome("p(X)", &theory_file(&claim("Path p", "p(X)"), "p(X)")), 2, "Consistent");
}

#[test]
fn the_ten_rules_of_a_group_need_no_witness() {
    let axioms = "m(e,X) = X; m(i(X),X) = e; m(m(X,Y),Z) = m(X,m(Y,Z)); m(a,b) != m(b,a)";
    let derived = "m(i(X),m(X,Y)) = Y; m(X,e) = X; i(e) = e; i(i(X)) = X; m(X,i(X)) = e; m(X,m(i(X),Y)) = Y; \
                   i(m(X,Y)) = m(i(Y),i(X))";
    for order in ["Path e a b m i", "KnuthBendix e a b m:0 i:0"] {
        claim(order, &format!("{axioms}; {derived}")).proves(axioms);
        let short = edit(derived, "i(i(X)) = X;", "");
        claim(order, &format!("{axioms}; {short}")).fails_on(axioms, "saturation: superposition");
    }
}

#[test]
fn an_open_equation_rewrites_only_downwards() {
    let theory = claim("KnuthBendix a b m p", "m(X,Y) = m(Y,X); p(m(a,b))");
    theory.proves("p(m(b,a))");
    claim("KnuthBendix b a m p", &theory.theory).fails("saturation: superposition…gives p(m(b,a)),");
}

#[test]
fn the_order_and_the_selection_exclude_inferences() {
    let none = |order, theory| assert_eq!(inferences(&claim(order, theory).is_saturated()), 0, "{theory}");
    // Not from the lesser side, not into it, and not into a variable.
    none("Path b a f", "a = b; f(b) != b");
    none("Path c b a", "b = c; a != b");
    none("Path b a p", "a = b; p(X)");
    // Not with a literal that is not maximal, or beside a selected one.
    none("Path p q", "p | q; ~p");
    none("Path q p", "p | *~q; ~p");
    none("Path a p q", "a != a | *~p; q | a != a");
    // What the unifier alone excludes: a literal that is no longer maximal, and a side that is no longer the greater.
    none("Path a p q", "p(X) | q(a); ~p(a)");
    none("Path a b f", "f(X,a) = f(b,X); f(a,a) != a");
    // A variable of one sort rewrites no term of another, and no atom.
    none("Path a b p", "X_s = Y_s; a != b; p(a)");
    assert_eq!(inferences(&claim("Path p", "X_o = Y_o; ~p").proves("~p")), 0);
}

#[test]
fn a_level_puts_a_predicate_above_every_equation() {
    let theory = "p | f(a) = a; ~p";
    claim("KnuthBendix a f p", theory).is_saturated();
    claim("KnuthBendix a f p@1", theory).fails("saturation: resolution…gives f(a) = a,");
}

#[test]
fn a_whole_side_is_rewritten_only_within_the_bound() {
    // The resolvent `a = d` would be rewritten by `a = b`, which is above the main premise unless q is high.
    let theory = "*~q | a = d; q; a = b; b = d";
    claim("Path q d b a", theory).fails("saturation: resolution…gives a = d,");
    claim("Path d b a q", theory).is_saturated();
    // A side may be rewritten inside, and in a negative literal as a whole.
    claim("Path q d b a f", "*~q | f(a) = d; q; a = b; f(b) = d").is_saturated();
    claim("Path q d b a", "*~q | a != d; q; a = b; b != d").is_saturated();
    // An input clause has no bound.
    claim("Path d b a", "a = b; b = d").proves("a = d");
}

#[test]
fn a_lemma_serves_each_conclusion_that_it_subsumes() {
    // The resolvent `b != a | q(b) | s` follows from `q(a)` by its own first literal, which no rule can show.
    let theory = claim("Path a b q r s", "q(a); r; b != a | q(b) | s | *~r");
    theory.fails("saturation: resolution…gives b != a | q(b) | s,");
    theory.clone().lemmas("q(b) | a != b by 0: q(a)").is_saturated();
    theory.lemmas("q(b) | a != b by 0: q(a); s | q(b) | a != b by 3: q(b) | a != b").is_saturated();
}

#[test]
fn premises_propagate_modulo_congruence() {
    let theory = claim("Path c b a f p q", "a = b; p(b); *~p(X) | f(X) = c; f(b) = c; q(c)");
    let lemma = "q(f(a)) by 0: a = b + 1: p(b) + 2: ~p(a) | f(a) = c + 4: q(c)";
    theory.clone().lemmas(lemma).is_saturated();
    theory.lemmas(&edit(lemma, "0: a = b + ", "")).fails("bound: q(f(a)) does not follow");
}

#[test]
fn an_equation_is_false_only_if_both_its_sides_are_those_of_a_disequation() {
    claim("Path a b c e", "a = b | c = e").lemmas("b = a | e = c by 0: a = b | c = e").is_saturated();
    for lemma in ["a = c", "c = a", "b = c", "c = b"] {
        claim("Path a b c", "a = b").lemmas(&format!("{lemma} by 0: a = b")).fails("bound: …does not follow");
    }
}

#[test]
fn a_witness_may_use_premises_above_its_conclusion() {
    // The resolvent `a != b | q(f(a,X))` follows from `q(f(b,X))`, which is above it, and below the main premise.
    let theory = claim("Path a b f q r@1", "q(f(b,X)); r(X); *~r(X) | a != b | q(f(a,X))");
    theory.fails("saturation: resolution…gives a != b | q(f(a,X0)),");
    let justified = "a != b | q(f(a,Z)) by 0: q(f(b,Z))";
    theory.clone().lemmas(justified).fails("bound: the premise q(f(b,X2)) is not at most");
    theory.witnesses(&format!("~r(Z) | a != b | q(f(a,Z)) => {justified}")).is_saturated();
}

#[test]
fn a_consequence_needs_no_bound() {
    let theory = claim("Path a f p", "p(f(a))");
    theory.fails_on("X != f(a) | p(X)", "coverage");
    theory.consequences("X != f(a) | p(X) by 0: p(f(a))").proves("X != f(a) | p(X)");
}

#[test]
fn the_order_ranks_every_symbol_in_one_role() {
    claim("Subterm p", "p").fails("order: `Subterm` is not total");
    claim("Path p", "p(a)").fails("order: a is not listed");
    claim("Path a", "p(a)").fails("order: p is not listed");
    claim("Path p", "p(X)").fails_on("p(a)", "order: a is not listed");
    claim("Path p", "p(X)").lemmas("p(X) by 0: p(a)").fails("order: a is not listed");
    claim("Path p", "p(X)").consequences("p(a) by 0: p(X)").fails("order: a is not listed");
    claim("Path p", "p(X)").witnesses("p(a) => p(X)").fails("order: a is not listed");
    claim("Path p", "p(X)").witnesses("p(X) => p(X) by 0: p(a)").fails("order: a is not listed");
    claim("Path p k_o", "k_o; p(k_o)").fails_on("k_o", "order: k_o is both a predicate and a function");
    claim("Path p", "p; $distinct(X,Y,Z)").fails_on("p", "order: $distinct has no fixed arity");
}

#[test]
fn the_truth_values_differ() {
    let order = "Path $true $false p";
    claim(order, "p(X_o); X_o = Y_o").fails_on("p(X_o)", "coverage: the input clause ($true != $false)");
}

/// A chain of rules over least constants, each of which overlaps the axiom, and input that only rewrites to it.
#[test]
fn ground_rules_take_linear_work() {
    const LENGTH: usize = 2000;
    let order = format!("KnuthBendix {} up down", many(LENGTH + 1, " ", |i| format!("d{i}")));
    let rules = many(LENGTH, ";", |i| format!("up(d{i}) = d{next}; down(d{next}) = d{i}", next = i + 1));
    let theory = claim(&edit(&order, " up", " zero up"), &format!("down(up(X)) = X; zero = d0; {rules}; d0 != d2"));
    assert_eq!(inferences(&theory.proves("down(up(X)) = X; up(down(up(up(zero)))) != zero")), LENGTH);
}

#[test]
fn depth_needs_no_stack_and_shared_terms_cost_their_size_in_the_table() {
    claim("Path b a g p", "a = b; p(g^60(a)); p(g^60(b))").proves("a = b");
    let deep = |leaf| format!("p({}{leaf}{})", "f(".repeat(20_000), ")".repeat(20_000));
    claim("KnuthBendix b a f p", &format!("a = b; {}", deep("b"))).proves(&deep("a"));
}

#[test]
fn rewriting_that_would_explode_ends_at_the_memory_limit() {
    let ackermann = "k(z,X) = s(X); k(s(X),z) = k(X,s(z)); k(s(X),s(Y)) = k(X,k(s(X),Y))";
    let (problem, certificate) =
        builder::files("p(k(s(s(s(s(s(z))))),s(z)))", &claim("Path z s k p", ackermann).answer());
    let mut options = Options::default();
    options.memory_mib = 2;
    let outcome = builder::run_with(&problem, &edit(&certificate, "version: 1", "version: 2"), &options);
    assert_fails(outcome, 2, "more than 2 MiB");
}

fn theory_file(claim: &Claim, derivation: &str) -> String {
    let (steps, saturation) = (steps(derivation, "Input"), claim.saturation());
    format!("Consistent((formulas: AXIOMS, naming: (named: [], fresh: []), steps: {steps}, saturation: {saturation}))")
}

#[test]
fn a_theory_file_holds_only_consequences_of_its_axioms() {
    let axioms = "f(f(X)) = g(X)";
    let derivation = "f(f(X)) = g(X); f(f(f(X))) = g(f(X)): Instance(0); f(g(X)) = g(f(X)): Congruence([0, 1])";
    let theory = claim("Path g f", "f(f(X)) = g(X); f(g(X)) = g(f(X))");
    let Verified::Theory(verified) = outcome(axioms, &theory_file(&theory, derivation)).unwrap().claim else {
        panic!("no theory file")
    };
    assert!(verified.meaning().starts_with("these axioms have a model") && verified.guarantees.is_empty());
    let fails = |theory: &Claim, derivation, message| {
        assert_fails(outcome(axioms, &theory_file(theory, derivation)), 1, message);
    };
    fails(&theory, axioms, "derivation: no step derives f(g(X0)) = g(f(X0))");
    fails(&theory, "f(f(X)) = g(X); f(g(X)) = g(f(X)): Case", "derivation: step 1");
    fails(&claim("Path g f", axioms), axioms, "saturation: superposition");
}
