//! Each rule of `spec/clausification.md`, and the namings that must be rejected.

mod meaning;

use super::formula::Task;
use super::{Naming, Run, clausify};
use crate::budget::Budget;
use crate::error::Result;
use crate::free::FreeVariables;
use crate::read::tests::{DEEP, parsed};
use crate::terms::{Clause, Head, Sort, Symbol, Term, Terms};
use crate::{Condition, Error, show};

const SMT: &str = "(declare-sort U) (declare-const a U) (declare-const b U) (declare-const p Bool)
    (declare-const q Bool) (declare-fun r (U) Bool) (declare-fun s (Bool) Bool) (declare-fun f (U) U)";

/// Reads SMT-LIB assertions if the text starts with one, and otherwise one TPTP formula.
fn problem(text: &str) -> (Terms, Vec<Term>) {
    let text =
        if text.starts_with("(assert") { format!("{SMT} {text} (check-sat)") } else { format!("fof(f,axiom,{text}).") };
    let (terms, mut problem) = parsed(&text);
    (terms, std::mem::take(&mut problem.queries.last))
}

/// The symbol `name sort ... sort`, with the result last.
fn fresh(terms: &mut Terms, words: &str) -> Head {
    let (name, sorts) = words.split_once(' ').unwrap();
    let mut sorts: Vec<Sort> =
        sorts.split(' ').map(|s| if s == "Bool" { Sort::BOOL } else { terms.sort_named(s) }).collect();
    let result = sorts.pop().unwrap();
    terms.intern(Symbol::Fresh(name.into(), sorts, result))
}

/// Clausifies formulas that all belong to one run. Subformulas are named by their printed form.
fn run(text: &str, named: &[&str], symbols: &[&str]) -> Result<String> {
    let (mut terms, formulas) = problem(text);
    let all = terms.subterms(formulas.clone(), |_| true)?;
    let named = named.iter().map(|name| *all.iter().find(|&&t| show::term(&terms, t) == *name).expect(name)).collect();
    let naming = Naming { named, fresh: symbols.iter().map(|words| fresh(&mut terms, words)).collect() };
    let clauses = one_run(&mut terms, &formulas, &naming)?;
    Ok(clauses.iter().map(|clause| show::clause(&terms, clause)).collect::<Vec<_>>().join("; "))
}

fn one_run(terms: &mut Terms, formulas: &[Term], naming: &Naming) -> Result<Vec<Clause>> {
    let none = &Naming::default();
    let (quantified, ground) = if terms.has_quantifier(formulas[0]) { (naming, none) } else { (none, naming) };
    Ok(clausify(terms, formulas, quantified, ground)?.clauses)
}

#[track_caller]
fn assert_clauses(text: &str, named: &[&str], symbols: &[&str], expected: &str) {
    assert_eq!(run(text, named, symbols).as_deref(), Ok(expected), "{text}");
}

#[test]
fn connectives_expand_by_the_table() {
    for (formula, expected) in [
        ("$true & ~$false", ""),
        ("$false & ~$true", "$false; $false"),
        ("p | $true", ""),
        ("p | $false | q | p", "p | q"),
        ("p & (q & r) & ~(s | t)", "p; q; r; ~s; ~t"),
        ("~(p & q & r)", "~p | ~q | ~r"),
        ("(p & q) | (r & (s | t))", "p | r; p | s | t; q | r; q | s | t"),
        ("p <=> q", "~p | q; p | ~q"),
        ("p <~> q", "p | q; ~p | ~q"),
        ("(assert (ite p q (r a)))", "~p | q; p | r(a)"),
        ("(assert (not (ite p q (r a))))", "~p | ~q; p | ~r(a)"),
        ("$distinct(a,b,c)", "a != b; a != c; b != c"),
        ("~$distinct(a,b,c)", "a = b | a = c | b = c"),
        ("![X,Y]: (p(Y,X) & q(Y))", "p(X0,X1); q(X0)"),
        ("~?[X]: p(X)", "~p(X0)"),
        (
            "![X,Y]: (p(f(X,Y)) <=> (p(X) & p(Y)))",
            "~p(f(X0,X1)) | p(X0); ~p(f(X0,X1)) | p(X1); p(f(X0,X1)) | ~p(X0) | ~p(X1)",
        ),
    ] {
        assert_clauses(formula, &[], &[], expected);
    }
}

#[test]
fn no_variable_is_captured() {
    assert_clauses("(![X]: p(f(X))) | ![X]: q(f(X))", &[], &[], "p(f(X0)) | q(f(X1))");
    assert_clauses("(![X]: p(f(X))) & ?[X]: p(f(X))", &[], &["c $i"], "p(f(X0)); p(f(c))");
    let rebound = "(assert (let ((all (forall ((y U)) (r (f y))))) (exists ((x U)) (or (r x) all (r (f x))))))";
    assert_clauses(rebound, &[], &["c U"], "r(c) | r(f(X0)) | r(f(c))");
}

#[test]
fn only_a_large_closed_positive_distinct_is_an_atom() {
    let constants = |count: usize| (0..count).map(|i| format!("c{i}")).collect::<Vec<_>>().join(",");
    let atom = format!("$distinct({})", constants(17));
    assert_clauses(&atom, &[], &[], &atom);
    assert!(run(&format!("~{atom}"), &[], &[]).unwrap().starts_with("c0 = c1 | c0 = c2"));
    for formula in [format!("$distinct({})", constants(16)), format!("![X]: $distinct({},X)", constants(17))] {
        assert!(run(&formula, &[], &[]).unwrap().starts_with("c0 != c1; c0 != c2"));
    }
}

#[test]
fn skolem_terms_take_the_variables_that_their_parts_hold() {
    for (formula, symbols, expected) in [
        ("?[X]: p", &[][..], "p"),
        ("~![X]: p(X)", &["c $i"], "~p(c)"),
        ("![X,Y]: ?[Z]: p(Y,X,Z)", &["f $i $i $i"], "p(X0,X1,f(X1,X0))"),
        ("![X,Y]: ?[Z]: (p(X) | ~(q(Z) & r(X) & s(Y,Z)))", &["f $i $i"], "p(X0) | ~q(f(X1)) | ~r(X0) | ~s(X1,f(X1))"),
        ("![X]: ?[Z]: (p(X) <=> q(Z))", &["f $i $i"], "~p(X0) | q(f(X0)); p(X0) | ~q(f(X0))"),
        ("![X,W]: ?[Y]: (p(X,Y) & ?[Z]: q(Y,Z))", &["f $i $i", "g $i $i"], "p(X0,f(X0)); q(f(X0),g(X0))"),
        ("p <=> ?[X]: q(X)", &["c $i"], "~p | q(c); p | ~q(X0)"),
        ("$true | ?[X]: q(X)", &["c $i"], ""),
    ] {
        assert_clauses(formula, &[], symbols, expected);
    }
}

#[test]
fn a_name_is_defined_in_the_direction_of_each_use() {
    assert_clauses("p | (q & r)", &["(q & r)"], &["d Bool"], "p | d; ~d | q; ~d | r");
    assert_clauses("p | ~(q & r)", &["(q & r)"], &["d Bool"], "p | ~d; d | ~q | ~r");
    assert_clauses("p <~> (q & r)", &["(q & r)"], &["d Bool"], "p | d; ~p | ~d; ~d | q; ~d | r; d | ~q | ~r");
    assert_clauses(
        "(p | q) & r & (p | q)",
        &["(p | q)", "q", "r"],
        &["d Bool", "e Bool", "g Bool"],
        "d; e; d; ~d | p | g; ~e | r; ~g | q",
    );
    assert_clauses(
        "?[X]: ![Y,Z]: (p(Z) | ?[W]: q(W,Y,X))",
        &["?[X3]: q(X3,X1,X0)"],
        &["c $i", "d $i $i Bool", "f $i $i $i"],
        "p(X0) | d(c,X1); ~d(X0,X1) | q(f(X0,X1),X1,X0)",
    );
}

#[test]
fn formulas_leave_argument_positions() {
    for (assertion, symbols, expected) in [
        ("(or (s true) (s false))", &[][..], "s($true) | s($false)"),
        ("(or (r (ite p a b)) (r (f (ite p a b))))", &["k U"], "r(k) | r(f(k)); ~p | k = a; p | k = b"),
        ("(s p)", &["k Bool"], "s(k); ~p | (k = $true); p | (k = $false)"),
        (
            "(s (ite p q q))",
            &["k Bool"],
            "s(k); ~p | ~q | (k = $true); p | ~q | (k = $true); ~p | q | (k = $false); p | q | (k = $false)",
        ),
        ("(forall ((x U)) (r (ite (r x) x a)))", &["k U U"], "r(k(X0)); ~r(X0) | k(X0) = X0; r(X0) | k(X0) = a"),
        ("(forall ((x Bool)) (not x))", &[], "~$holds(X0); $holds($true); ~$holds($false)"),
        ("(exists ((x Bool)) (s x))", &["c Bool"], "s(c); (X0 = $true) | (X0 = $false)"),
        (
            "(forall ((x Bool)) (or x (s x) (r a)))",
            &[],
            "$holds(X0) | s(X0) | r(a); $holds($true); ~$holds($false); (X0 = $true) | (X0 = $false)",
        ),
    ] {
        assert_clauses(&format!("(assert {assertion})"), &[], symbols, expected);
    }
}

#[test]
fn forged_symbols_are_rejected() {
    for (formula, symbols, message) in [
        ("![X]: ?[Y]: p(X,Y)", &["c $i"][..], "?[X1]: p(X0,X1) needs a fresh symbol from ($i) to $i"),
        ("![X]: ?[Y]: p(X,Y)", &["f U $i"], "needs a fresh symbol from ($i) to $i"),
        ("?[X]: p(X)", &["c U"], "needs a fresh symbol from () to $i"),
        ("?[X]: p(X)", &[], "needs a fresh symbol from () to $i"),
        ("?[X,Y]: X != Y", &["c $i", "c $i"], "is used twice"),
        ("?[X]: p(X)", &["c $i", "d $i"], "has 1 more fresh symbols"),
    ] {
        let Err(Error::Rejected { condition: Condition::Clausification, reason, .. }) = run(formula, &[], symbols)
        else {
            panic!("{formula} is accepted with {symbols:?}")
        };
        assert!(reason.contains(message), "{reason}");
    }
}

#[test]
fn the_runs_share_no_symbol_with_each_other_or_the_problem() {
    let (mut terms, formulas) = problem("(assert (r (ite p a b))) (assert (exists ((x U)) (r x)))");
    let declared = terms.head(terms.args(terms.args(formulas[0])[0])[1]);
    let [c, k] = ["c U", "k U"].map(|words| fresh(&mut terms, words));
    let mut with = |first, second| {
        let [first, second] = [first, second].map(|head| Naming { named: Vec::new(), fresh: vec![head] });
        let clauses = clausify(&mut terms, &formulas, &first, &second).map(|input| input.clauses);
        clauses.map_or_else(|error| error.to_string(), |clauses| show::clause(&terms, &clauses[..2].concat()))
    };
    assert_eq!(with(c, k), "r(c) | r(k)");
    assert!(with(c, c).contains("is used twice"));
    assert!(with(declared, k).contains("is not a fresh symbol"));
    assert!(with(c, declared).contains("is not a fresh symbol"));
}

#[test]
fn a_naming_that_explodes_meets_the_limit() {
    let product = (0..60).map(|i| format!("(p{i} & q{i})")).collect::<Vec<_>>().join(" | ");
    let distinct = format!("~$distinct(a{})", ",a".repeat(DEEP));
    for text in [product, distinct] {
        assert!(
            matches!(run(&text, &[], &[]), Err(Error::OverLimit(reason)) if reason.contains("too few subformulas"))
        );
    }
}

#[test]
fn the_limit_grows_with_the_formulas() {
    let (terms, formulas) = problem("p(a,a) & q & p(a,a)");
    let none = Naming::default();
    let refusal = Run::new(&terms, &formulas, &none).unwrap().work.spend(&terms, usize::MAX).unwrap_err();
    assert!(refusal.to_string().contains("over 20000600 steps"), "{refusal}");
}

#[test]
fn steps_count_tasks_clauses_and_copied_literals() {
    let steps = |text| {
        let ((mut terms, formulas), none) = (problem(text), Naming::default());
        let mut run = Run::new(&terms, &formulas, &none).unwrap();
        run.evaluate(&mut terms, &[Task::Cnf(formulas[0], true)]).unwrap();
        run.work.recent
    };
    assert_eq!(steps("p | q"), 4 + 4);
    // The last product makes six clauses, and copies the left operand twice and the right one once.
    assert_eq!(steps("((p | q) & r) | (s & (t | u) & v)"), 18 + (1 + 1 + 6) * 4 + (2 * 3 + 4));
    assert_eq!(steps("$distinct(a,a,a,a,a,a)"), 1 + 6 + 18 * 4);
}

#[test]
fn steps_count_free_variables_and_open_subterms() {
    let steps = |text, named: &str, symbols: &[&str]| {
        let (mut terms, formulas) = problem(text);
        let mut all = terms.subterms(formulas.clone(), |_| true).unwrap();
        all.retain(|&term| show::term(&terms, term) == named);
        let naming = Naming { named: all, fresh: symbols.iter().map(|words| fresh(&mut terms, words)).collect() };
        let mut run = Run::new(&terms, &formulas, &naming).unwrap();
        run.emit(&mut terms, &[Task::Cnf(formulas[0], true)]).unwrap();
        run.work.steps
    };
    // Five tasks, a name on two variables, and the three open subterms of the clause.
    assert_eq!(steps("![X,Y]: p(X,Y)", "p(X0,X1)", &["d $i $i Bool"]), 5 + 2 + 3);
    // Three tasks, a look through one free variable, and one argument.
    assert_eq!(steps("?[X]: p(X)", "", &["c $i"]), 3 + 2 + 1);
}

#[test]
fn lists_of_free_variables_count_against_the_memory() {
    let list = |count, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>();
    let variables = list(600, &|i| format!("X{i}")).join(",");
    // One list that is merged many times, and many lists.
    let merged = list(600, &|_| "w".into()).join(" ");
    let bound = list(600, &|i| format!("(X{i} U)")).join(" ");
    let atoms = list(600, &|i| format!("(r X{i})")).join(" ");
    let wide = format!("(assert (forall ({bound}) (let ((w (or {atoms}))) (and {merged}))))");
    for text in [wide, format!("![{variables}]: {}p({variables})", "~".repeat(600))] {
        let (mut terms, formulas) = problem(&text);
        let body = (0..600).fold(formulas[0], |formula, _| terms.args(formula)[1]);
        terms.budget = Budget::new(None, 1);
        assert!(FreeVariables::default().of(&terms, body).unwrap_err().to_string().contains("1 MiB"));
    }
}

#[test]
fn clauses_count_against_the_memory() {
    let product = |count| (0..count).map(|i| format!("(p{i} & q{i})")).collect::<Vec<_>>().join(" | ");
    let (mut terms, formulas) = problem(&product(10));
    terms.budget = Budget::new(None, 1);
    assert_eq!(one_run(&mut terms, &formulas, &Naming::default()).unwrap().len(), 1024);
    assert_eq!(terms.budget.reserved.get(), 1024 * (size_of::<Clause>() + 10 * 4));
    // These clauses are never emitted, but they are made.
    let (mut terms, formulas) = problem(&format!("{} | $true", product(14)));
    terms.budget = Budget::new(None, 1);
    assert!(one_run(&mut terms, &formulas, &Naming::default()).unwrap_err().to_string().contains("1 MiB"));
}

#[test]
fn deep_and_shared_formulas_take_linear_work() {
    let nested = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(DEEP), close.repeat(DEEP));
    for (text, expected) in [
        (nested("(p | ", "(q & r)", ")"), "p | q; p | r".into()),
        (nested("(", "(q & r)", " | p)"), "q | p; r | p".into()),
        (nested("~~![X]:", "p(X)", ""), "p(X0)".into()),
        (format!("![X]: {} = X", nested("f(", "X", ")")), "f(".repeat(300) + "..."),
        (
            format!("(assert (forall ((x U)) {}))", nested("(let ((x (f x))) ", "(= x x)", ")")),
            "f(".repeat(300) + "...",
        ),
    ] {
        assert_clauses(&text, &[], &[], &expected);
    }
    let doubling = format!(
        "(assert true) (declare-fun g (U U) U) (assert (forall ((x U)) {}))",
        nested("(let ((x (g x x))) ", "(r x)", ")")
    );
    assert!(run(&doubling, &[], &[]).unwrap().starts_with("r(g(g("));
}
