//! Certificates that claim the wrong answer by way of a forged clausification, and would hold if it were believed.

use trigsat_check::{Error, Report};

use crate::builder::{assert_fails, run, with_digest};

/// Each word, its number of arguments, and its symbol.
const WORDS: [(&str, usize, &str); 16] = [
    ("c", 0, r#"Fresh("c", [], 1)"#),
    ("f", 1, r#"Fresh("f", [1], 1)"#),
    ("d", 0, r#"Fresh("d", [], 0)"#),
    ("a", 0, r#"Declared("a", [], 1)"#),
    ("b", 0, r#"Declared("b", [], 1)"#),
    ("twin", 0, r#"Fresh("a", [], 1)"#),
    ("q", 0, r#"Declared("q", [], 0)"#),
    ("p", 1, r#"Declared("p", [1], 0)"#),
    ("r", 2, r#"Declared("r", [1, 1], 0)"#),
    ("X", 0, "Variable(0, 1)"),
    ("Y", 0, "Variable(1, 1)"),
    ("~", 1, "Not"),
    ("&", 2, "And"),
    ("|", 2, "Or"),
    ("!", 2, "Forall"),
    ("?", 2, "Exists"),
];

fn symbol(word: &str) -> usize {
    WORDS.iter().position(|entry| entry.0 == word).unwrap()
}

/// Checks a certificate for a problem of one formula. Terms are in prefix notation, and elsewhere in `<` and `>`.
fn outcome(problem: &str, formula: &str, named: &str, fresh: &[&str], answer: &str) -> Result<Report, Error> {
    let naming = format!("(named: [{named}], fresh: {:?})", Vec::from_iter(fresh.iter().map(|word| symbol(word))));
    let none = "(named: [], fresh: [])";
    let (quantified, ground) = if formula.contains(['!', '?']) { (&*naming, none) } else { (none, &*naming) };
    let query = format!("(formulas: [<{formula}>], quantified: {quantified}, ground: {ground}, answer: {answer})");
    let mut terms = Vec::new();
    let mut number = |term: &str| {
        let mut stack = Vec::new();
        for head in term.split(' ').rev().map(symbol) {
            let args = stack.split_off(stack.len() - WORDS[head].1);
            terms.push(Vec::from_iter([head].into_iter().chain(args.into_iter().rev())));
            stack.push(terms.len());
        }
        terms.len().to_string()
    };
    let pieces = query.split(['<', '>']).enumerate();
    let query: String = pieces.map(|(i, piece)| if i % 2 == 1 { number(piece) } else { piece.into() }).collect();
    let tables = format!("sorts: [\"$i\"], symbols: [{}], terms: {terms:?}", WORDS.map(|entry| entry.2).join(", "));
    let certificate = format!("(version: 1, digest: \"DIGEST\", {tables}, claim: Answers([{query}]))");
    let problem = format!("fof(f, axiom, {problem}).");
    run(&problem, &with_digest(&problem, &certificate))
}

/// A refutation from two unit clauses whose instances are `atom` and its negation.
fn clash(positive: &str, negative: &str, atom: &str) -> String {
    let instances = format!("([<{atom}>], Instance(0)), ([-<{atom}>], Instance(1))");
    format!("Unsat([([<{positive}>], Input), ([-<{negative}>], Input), {instances}, ([], Propagation([2, 3]))])")
}

#[test]
fn an_honest_clausification_is_accepted() {
    let answer = clash("r X f X", "r a X", "r a f a");
    outcome("(![X]: ?[Y]: r(X,Y)) & ![X]: ~r(a,X)", "& ! X ? Y r X Y ! X ~ r a X", "", &["f"], &answer).unwrap();
    outcome("q & p(a)", "& q p a", "<& q p a>", &["d"], "Congruence([<d>, <q>, <p a>])").unwrap();
}

#[test]
fn a_dropped_clause_under_sat() {
    assert_fails(outcome("q & ~q", "& q ~ q", "", &[], "Congruence([<q>])"), 1, "clause ~q");
}

#[test]
fn an_added_clause_under_unsat() {
    let forged = outcome("(q | p(a)) & ~q", "& | q p a ~ q", "", &[], &clash("q", "q", "q"));
    assert_fails(forged, 1, "derivation: step 0");
}

#[test]
fn a_skolem_symbol_that_is_reused() {
    let answer = clash("p c", "p c", "p c");
    let forged = |fresh| outcome("(?[X]: p(X)) & ?[X]: ~p(X)", "& ? X p X ? X ~ p X", "", fresh, &answer);
    assert_fails(forged(&["c", "c"]), 1, "clausification: the symbol c is used twice");
    assert_fails(forged(&["c"]), 1, "clausification: ?[X0]: ~p(X0) needs a fresh symbol");
}

#[test]
fn a_skolem_symbol_that_is_not_fresh() {
    let forged = |fresh| outcome("~p(a) & ?[X]: p(X)", "& ~ p a ? X p X", "", fresh, &clash("p a", "p a", "p a"));
    assert_fails(forged(&["a"]), 1, "clausification: a is not a fresh symbol");
    assert_fails(forged(&["twin"]), 1, "derivation: step 0");
}

#[test]
fn a_skolem_symbol_that_is_short_of_an_argument() {
    let answer = clash("r X c", "r X X", "r c c");
    let forged = |fresh| outcome("![X]: (~r(X,X) & ?[Y]: r(X,Y))", "! X & ~ r X X ? Y r X Y", "", fresh, &answer);
    assert_fails(forged(&["c"]), 1, "clausification: …needs a fresh symbol from ($i) to $i");
    assert_fails(forged(&["f"]), 1, "derivation: step 0");
}

#[test]
fn a_definition_in_the_wrong_direction() {
    // This model has d, and meets d | ~q | q, which is the definition for a negative use.
    assert_fails(outcome("q & ~q", "& q ~ q", "<& q ~ q>", &["d"], "Congruence([<d>, <q>])"), 1, "clause ~d | ~q");
}

#[test]
fn a_captured_variable() {
    // With X for both variables, the first clause would be a tautology.
    let (problem, formula) = ("((![X]: p(X)) | ![X]: ~p(X)) & (p(a) & ~p(b))", "& | ! X p X ! X ~ p X & p a ~ p b");
    let order = "(kind: Path, variable_weight: 1, symbols: [])";
    let route = "Triggers(ground: [], instances: [], model: [<p a>, -<p b>])";
    let answer = format!("Saturated((equality: Absent, steps: [], order: {order}, theory: [], route: {route}))");
    assert_fails(outcome(problem, formula, "", &[], &answer), 1, "coverage: the input clause p(X0) | ~p(X1)");
    let answer = clash("r c c", "r X X", "r c c");
    let forged = outcome("![X]: (~r(X,X) & ?[Y]: r(X,Y))", "! X & ~ r X X ? X r X X", "", &["c"], &answer);
    assert_fails(forged, 1, "problem: the certificate is for other formulas");
}
