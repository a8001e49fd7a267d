//! Inputs on which recursion would overflow the stack, or a plain search would not end.

use crate::builder::*;
use crate::theorem::TAUTOLOGY;

fn nested(depth: usize, core: &str) -> String {
    format!("{}{core}{}", "f(".repeat(depth), ")".repeat(depth))
}

#[test]
fn deep_terms_are_compared_unified_and_matched() {
    let (open, ground) = (nested(100_000, "X"), nested(100_000, "a"));
    let theory = format!("*p({open}) | q({}); *~p(f(X)) | ~q(X)", nested(99_999, "X"));
    let model = format!("~p({ground}); q({})", nested(99_999, "a"));
    for order in ["KnuthBendix", "Path", "Subterm"] {
        accepts(TAUTOLOGY, &triggers(&format!("{order} f q p"), &theory, &model));
    }
    let differ_at_the_core = format!("*p({}) | ~p({})", nested(100_000, "g(X)"), nested(100_000, "e(X)"));
    accepts(TAUTOLOGY, &triggers("KnuthBendix f e g p", &differ_at_the_core, ""));
}

#[test]
fn deep_terms_are_closed_and_evaluated() {
    let problem = format!("a = b; {} != {}", nested(30_000, "a"), nested(30_000, "b"));
    accepts(&problem, &unsat(&format!("{problem}; : Congruence([0, 1])")));
    accepts(&format!("{} = X", nested(30_000, "X")), &finite("(1, 2)", "f 1 0"));
}

#[test]
fn triggers_join_through_an_index() {
    let model = many(30_000, ";", |i| format!("m(v(k{i}),c); s(c,c)"));
    accepts(TAUTOLOGY, &triggers("Path v m s", "*~m(v(X),Y) | *~m(v(X),Z) | s(Y,Z)", &model));
}

#[test]
fn a_true_literal_ends_a_cross_product() {
    let model = many(300, ";", |i| format!("p(k{i}); q(k{i})"));
    accepts(TAUTOLOGY, &triggers("Path p q", "*~p(X) | *~p(Y) | *~p(Z) | *~p(U) | *~p(X4) | q(X)", &model));
}

#[test]
fn a_clause_of_many_variables_is_not_walked_tuple_by_tuple() {
    // No path of 20 steps rises through 20 elements, and there are 20^21 tuples.
    let path = many(20, "|", |i| format!("~r(X{i},X{})", i + 1));
    accepts(&path, &finite("(1, 20)", &format!("r {}", many(400, " ", |i| u8::from(i / 20 < i % 20).to_string()))));
    // The literal that is always true comes last in the text.
    let clause = format!("{} | t(X14)", many(15, "|", |j| many(j, "|", |i| format!("X{i} = X{j}"))));
    accepts(&clause[1..], &finite("(1, 20)", &format!("t {}", many(20, " ", |_| "1".into()))));
}

#[test]
fn distinct_is_never_expanded() {
    let distinct = format!("$distinct({})", many(10_000, ",", |i| format!("k{i}")));
    accepts(&distinct, &congruence(&distinct));
    let problem = format!("{distinct}; k7 = k9000");
    accepts(&problem, &unsat(&format!("{problem}; : Congruence([0, 1])")));
}
