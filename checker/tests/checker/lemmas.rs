//! Refutations by lemmas: honest ones, and a forgery for each condition of `spec/lemmas.md`.
//!
//! Formulas are written in prefix form, as in `Forall(X0,Or(p(X0),q))`. Names like `d1` are `Fresh`, and those that
//! start with `p`, `q` or `d` are predicates. `c1` and `f1` are `Fresh` functions.

use trigsat_check::{Claim, Error, Report, Route};

use crate::builder::{assert_fails, edit, run, with_digest};

#[derive(Default)]
struct Tables {
    symbols: Vec<String>,
    terms: Vec<Vec<usize>>,
}

fn number<T: PartialEq>(table: &mut Vec<T>, entry: T) -> usize {
    table.iter().position(|known| *known == entry).unwrap_or_else(|| {
        table.push(entry);
        table.len() - 1
    })
}

impl Tables {
    /// Reads the term at the start of the text, and gives its number.
    fn term(&mut self, text: &mut &str) -> usize {
        let (name, rest) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
        let mut arguments = Vec::new();
        *text = rest;
        if text.starts_with('(') {
            while !text.starts_with(')') {
                *text = &text[1..];
                arguments.push(self.term(text));
            }
            *text = &text[1..];
        }
        let kind = if name.ends_with(|c: char| c.is_ascii_digit()) { "Fresh" } else { "Declared" };
        let symbol = match name.as_bytes()[0] {
            b'X' => format!("Variable({}, 1)", &name[1..]),
            b'A'..=b'Z' => name.replace("Equal", "Equal(1)"),
            first => {
                format!("{kind}({name:?}, {:?}, {})", vec![1; arguments.len()], u8::from(!b"pqd".contains(&first)))
            }
        };
        let entry = [vec![number(&mut self.symbols, symbol)], arguments].concat();
        number(&mut self.terms, entry) + 1
    }

    /// Puts the number of the term for each `<term>`, and that of its symbol for each `<#term>`.
    fn fill(&mut self, text: &str) -> String {
        let mut pieces = text.split('<');
        let mut filled = pieces.next().unwrap().to_owned();
        for (inside, after) in pieces.map(|piece| piece.split_once('>').unwrap()) {
            let term = self.term(&mut inside.trim_start_matches('#'));
            filled += &format!("{}{after}", if inside.starts_with('#') { self.terms[term - 1][0] } else { term });
        }
        filled
    }
}

/// A problem, as TPTP and as its formulas.
type Problem = (&'static str, &'static str);

const WITNESSED: Problem =
    ("fof(a, axiom, ?[Y]: p(Y)). fof(b, axiom, ![X]: ~p(X)).", "<Exists(X0,p(X0))>, <Forall(X0,Not(p(X0)))>");
const CONTRADICTORY: Problem = ("fof(a, axiom, $false).", "<False>");
const NO_NAMING: &str = "(named: [], fresh: [])";

fn certificate((text, formulas): Problem, lemmas: &str) -> String {
    let mut tables = Tables::default();
    let query = format!("formulas: [{formulas}], quantified: NONE, ground: NONE, answer: Lemmas([{lemmas}])");
    let query = tables.fill(&query.replace("NONE", NO_NAMING));
    let (symbols, terms) = (tables.symbols.join(", "), tables.terms);
    let tables = format!("sorts: [\"$i\"], symbols: [{symbols}], terms: {terms:?}");
    with_digest(text, &format!("(version: 2, digest: \"DIGEST\", {tables}, claim: Answers([({query})]))"))
}

fn outcome(problem: Problem, lemmas: &str) -> Result<Report, Error> {
    run(problem.0, &certificate(problem, lemmas))
}

/// The example of `spec/lemmas.md`.
const SKOLEMIZATION: &str = "
    (<Exists(X0,p(X0))>, Given),
    (<Forall(X0,Not(p(X0)))>, Given),
    (<Or(Not(Exists(X0,p(X0))),p(c1))>, Choice(<c1>)),
    (<p(c1)>, Follows([0, 2], (quantified: (named: [], fresh: [<#c2>]), ground: NONE, steps: [
        ([<p(c2)>], Input), ([-<p(X0)>, <p(c1)>], Input), ([-<p(c2)>, <p(c1)>], Instance(1)),
        ([-<p(c1)>], Input), ([], Propagation([0, 2, 3]))]))),
    (<False>, Follows([1, 3], (quantified: NONE, ground: NONE, steps: [
        ([-<p(X0)>], Input), ([-<p(c1)>], Instance(0)), ([<p(c1)>], Input), ([], Propagation([1, 2]))])))";

#[test]
fn a_skolemization_is_a_choice_and_a_consequence() {
    let Claim::Answers(queries) = outcome(WITNESSED, SKOLEMIZATION).unwrap().claim else { panic!("not answers") };
    assert_eq!((queries[0].route, queries[0].answer.to_string()), (Some(Route::Lemmas), "unsat".into()));
}

#[test]
fn a_consequence_must_follow_from_earlier_lemmas() {
    for (from, to, message) in [
        ("Follows([0, 2]", "Follows([0, 3]", "lemma 3, p(c1): lemma 3 is not an earlier one"),
        ("Follows([1, 3]", "Follows([1]", "lemma 4…it is not an input clause"),
        (", ([], Propagation([1, 2]))", "", "the last step is not the empty clause"),
        ("([-<p(X0)>], Input)", "([-<p(X0)>], Case)", "only `Saturated` may choose a case"),
        ("(<Forall(X0,Not(p(X0)))>, Given)", "(<Forall(X0,p(X0))>, Given)", "not a formula of the problem"),
    ] {
        assert_fails(outcome(WITNESSED, &edit(SKOLEMIZATION, from, to)), 1, message);
    }
    for lemmas in ["", "(<Exists(X0,p(X0))>, Given)"] {
        assert_fails(outcome(WITNESSED, lemmas), 1, "the last lemma is not $false");
    }
}

#[test]
fn a_nested_refutation_gives_no_new_meaning_to_a_symbol_of_its_formulas() {
    let skolem = "(<Exists(X0,p(X0))>, Given), (<p(c1)>, Follows([0], (quantified: (named: [], fresh: [<#c1>]),
        ground: NONE, steps: [([<p(c1)>], Input), ([-<p(c1)>], Input), ([], Propagation([0, 1]))])))";
    assert_fails(outcome(WITNESSED, skolem), 1, "the formulas already hold c1");
    let component = "(<Not(d1)>, Follows([], (quantified: NONE, ground: NONE, steps: [
        ([-<d1>], Component), ([<d1>], Input), ([], Propagation([0, 1]))])))";
    assert_fails(outcome(WITNESSED, component), 1, "d1 is already in use");
}

/// These lemmas come before a contradiction that the problem has anyway, so that all turns on them.
fn introduce(lemmas: &str) -> Result<Report, Error> {
    outcome(CONTRADICTORY, &format!("{lemmas}, (<False>, Given)"))
}

#[test]
fn new_symbols_that_keep_a_model() {
    for lemmas in [
        "(<Iff(d1,Forall(X0,p(X0)))>, Definition), (<Iff(d2,Not(d1))>, Definition)",
        "(<Forall(X0,Forall(X1,Equal(f1(X1,X0),g(X0))))>, Definition)",
        "(<Forall(X0,Or(Not(Exists(X1,Forall(X2,p(X0,X1,X2)))),Forall(X2,p(X0,f1(X0),X2))))>, Choice(<f1(X0)>))",
    ] {
        introduce(lemmas).unwrap_or_else(|error| panic!("{lemmas}: {error}"));
    }
}

#[test]
fn new_symbols_that_could_lose_a_model() {
    let twice = "(<Or(Not(Exists(X0,p(X0))),p(c1))>, Choice(<c1>)),
                 (<Or(Not(Exists(X0,Not(p(X0)))),Not(p(c1)))>, Choice(<c1>))";
    let captured = "(<Forall(X0,Or(Not(Exists(X1,And(Equal(X1,X0),Forall(X0,q(X0,X1))))),\
                    And(Equal(f1(X0),X0),Forall(X0,q(X0,f1(X0))))))>, Choice(<f1(X0)>))";
    for (lemmas, message) in [
        (twice, "lemma 1…c1 is in an earlier lemma"),
        ("(<Iff(p,False)>, Definition)", "p is not a fresh symbol"),
        ("(<Iff(d1,Not(d1))>, Definition)", "d1 depends on itself"),
        ("(<Or(Not(Exists(X0,Not(Equal(X0,c1)))),Not(Equal(c1,c1)))>, Choice(<c1>))", "c1 depends on itself"),
        ("(<Forall(X0,Equal(f1(g(X0)),X0))>, Definition)", "an argument of f1 is no variable"),
        ("(<Forall(X0,Equal(c1,X0))>, Definition)", "c1 lacks an argument"),
        ("(<Forall(X0,Or(Not(Exists(X1,p(X0,X1))),p(X0,c1)))>, Choice(<c1>))", "c1 lacks an argument"),
        ("(<And(d1,q)>, Definition)", "must be an equivalence or an equation"),
        ("(<Exists(X0,Iff(d1,q))>, Definition)", "must be an equivalence or an equation"),
        ("(<Iff(d1(X0),p(X0))>, Definition)", "it has a free variable"),
        ("(<a>, Given)", "it is not a formula"),
        ("(<And(Not(Exists(X0,p(X0))),p(c1))>, Choice(<c1>))", "form of a choice axiom"),
        ("(<Or(Not(Forall(X0,p(X0))),p(c1))>, Choice(<c1>))", "form of a choice axiom"),
        ("(<Or(Not(Exists(X0,p(X0))),q(c1))>, Choice(<c1>))", "its second part is not p(c1)"),
        ("(<Or(Not(Exists(X0,q)),q)>, Choice(<d1>))", "another sort"),
        (captured, "a quantifier captures"),
        ("(<Or(Not(Exists(X0,Exists(X0,p(X0)))),q)>, Choice(<c1>))", "a quantifier captures"),
        ("(<Forall(X0,Or(Not(Exists(X0,p(X0))),p(f1(X0))))>, Choice(<f1(X0)>))", "a quantifier captures"),
    ] {
        assert_fails(introduce(lemmas), 1, message);
    }
}

#[test]
fn lemmas_need_version_2_and_no_naming_of_the_query() {
    let honest = certificate(WITNESSED, SKOLEMIZATION);
    assert_fails(run(WITNESSED.0, &edit(&honest, "version: 2", "version: 1")), 2, "has no `Lemmas`");
    assert_fails(run(WITNESSED.0, &edit(&honest, "named: []", "named: [1]")), 1, "has a naming");
}

#[test]
fn lemmas_that_never_give_the_conjecture_show_contradictory_axioms() {
    let ignores = |problem, lemmas| match outcome(problem, lemmas).unwrap().claim {
        Claim::Answers(queries) => queries[0].contradictory_axioms,
        _ => panic!("not answers"),
    };
    let problem = ("fof(a, axiom, $false). fof(c, conjecture, q).", "<False>, <Not(q)>");
    assert!(ignores(problem, "(<False>, Given)"));
    assert!(!ignores(problem, "(<Not(q)>, Given), (<False>, Given)"));
}

#[test]
fn a_lemma_is_a_formula() {
    assert_fails(outcome(CONTRADICTORY, "(<c1>, Definition), (<False>, Given)"), 1, "lemma 0, c1: it is not a formula");
}
