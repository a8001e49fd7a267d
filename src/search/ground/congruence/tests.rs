//! The ground search against brute force, and on the shapes that must not blow up.

use rustc_hash::FxHashMap;

use crate::logic::budget::{Budget, SECOND};
use crate::logic::verdict::Verdict;
use crate::logic::{Clause, ClauseSet, Lit, Op, Rule, Term, Terms};
use crate::search::ground::testing::{Random, decide};

/// Every subterm of one is among them.
const POOL: [&str; 7] = ["a", "b", "c", "f(a)", "f(b)", "g(a,c)", "g(b,f(a))"];

/// A partition of the pool that is closed under congruence, with the classes on which `p` holds as a bit mask.
struct Structure {
    classes: FxHashMap<Term, usize>,
    p: usize,
}

impl Structure {
    fn satisfies(&self, terms: &Terms, literal: Lit) -> bool {
        let values: Vec<usize> = terms.args(literal.atom()).iter().map(|term| self.classes[term]).collect();
        let holds = match terms.head_op(literal.atom()) {
            Op::Equal(_) => values[0] == values[1],
            Op::Distinct(_) => (1..values.len()).all(|at| !values[..at].contains(&values[at])),
            _ => self.p >> values[0] & 1 == 1,
        };
        holds == literal.is_positive()
    }
}

fn structures(terms: &Terms, pool: &[Term]) -> Vec<Structure> {
    let mut partitions = vec![vec![0]];
    for _ in 1..pool.len() {
        let grow = |known: &Vec<usize>| {
            (0..=known.iter().max().unwrap() + 1).map(|class| [&known[..], &[class]].concat()).collect::<Vec<_>>()
        };
        partitions = partitions.iter().flat_map(grow).collect();
    }
    let mut found = Vec::new();
    for partition in partitions {
        let classes: FxHashMap<Term, usize> = pool.iter().copied().zip(partition.iter().copied()).collect();
        let key = |term: Term| (terms.head(term), terms.args(term).iter().map(|arg| classes[arg]).collect::<Vec<_>>());
        if pool.iter().all(|&s| pool.iter().all(|&t| key(s) != key(t) || classes[&s] == classes[&t])) {
            let masks = 0..2 << partition.iter().max().unwrap();
            found.extend(masks.map(|p| Structure { classes: classes.clone(), p }));
        }
    }
    found
}

fn random_clause(terms: &mut Terms, pool: &[Term], random: &mut Random) -> Clause {
    let sort = terms.sort(pool[0]);
    let p = terms.declare("p", &[sort], crate::logic::Sort::BOOL);
    let length = 1 + random.below(3);
    let mut literal = |_| {
        let [s, t, u] = [0; 3].map(|_| pool[random.below(pool.len())]);
        match random.below(10) {
            0 => Lit::new(terms.make(Op::Distinct(sort), &[s, t, u]), true),
            1..=3 => Lit::new(terms.apply(p, &[s]), random.below(2) == 0),
            _ => Lit::new(terms.equation(s, t), random.below(3) > 0),
        }
    };
    (0..length).map(&mut literal).collect()
}

#[test]
fn answers_models_and_lemmas_agree_with_brute_force() {
    let mut terms = Terms::default();
    let pool = POOL.map(|text| terms.parse_clause(&format!("p({text})"))[0].atom()).map(|atom| terms.args(atom)[0]);
    let structures = structures(&terms, &pool);
    let mut refuted = 0;
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let input = ClauseSet::new((0..16).map(|_| random_clause(&mut terms, &pool, &mut random)).collect());
        let verdict = decide(&mut terms, &input, &mut Budget::default()).unwrap();
        let holds = |structure: &Structure, clause: &Clause| clause.iter().any(|&lit| structure.satisfies(&terms, lit));
        let models_input = |structure: &Structure| input.clauses.iter().all(|clause| holds(structure, clause));
        match verdict {
            Some(Verdict::Congruence(model)) => {
                let fits = |structure: &&Structure| model.iter().all(|&lit| structure.satisfies(&terms, lit));
                assert!(structures.iter().find(fits).is_some_and(models_input), "seed {seed}: a wrong model");
            }
            Some(Verdict::Unsat(refutation)) => {
                refuted += 1;
                assert!(!structures.iter().any(models_input), "seed {seed}: a wrong refutation");
                for step in refutation.steps.iter().filter(|step| matches!(step.rule, Rule::Congruence(_))) {
                    assert!(structures.iter().all(|it| holds(it, &step.clause)), "seed {seed}: a wrong lemma");
                }
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!((40..160).contains(&refuted), "{refuted} of 200 were refuted, which tests one answer too little");
}

fn is_refuted_cheaply(terms: &mut Terms, clauses: Vec<Clause>) -> bool {
    let input = ClauseSet::new(clauses);
    let verdict = Budget::default().within(SECOND / 5, |budget| decide(terms, &input, budget));
    matches!(verdict.unwrap().expect("too much work"), Some(Verdict::Unsat(_)))
}

#[test]
fn a_chain_of_diamonds_takes_linear_work() {
    let diamond = |i: usize| {
        let j = i + 1;
        format!("s{i} | x{i} = y{i}. s{i} | y{i} = x{j}. ~s{i} | x{i} = z{i}. ~s{i} | z{i} = x{j}.")
    };
    let mut terms = Terms::default();
    let clauses = terms.parse_clauses(&((0..5000).map(diamond).collect::<String>() + "x0 != x5000."));
    assert!(is_refuted_cheaply(&mut terms, clauses));
}

/// The middles are in other equations too, so the search has to find the lemmas.
#[test]
fn a_chain_of_hidden_diamonds_is_not_exponential() {
    let diamond = |i: usize| {
        let j = i + 1;
        format!("s{i} | x{i} = y{i}. s{i} | y{i} = x{j}. ~s{i} | x{i} = z{i}. ~s{i} | z{i} = x{j}. t{i} | y{i} = z{i}.")
    };
    let mut terms = Terms::default();
    let clauses = terms.parse_clauses(&((0..100).map(diamond).collect::<String>() + "x0 != x100."));
    assert!(is_refuted_cheaply(&mut terms, clauses));
}

#[test]
fn many_distinct_constants_take_linear_work() {
    let mut terms = Terms::default();
    let sort = terms.sort_named("$i");
    let names = (0..10_000).map(|number| terms.declare(&format!("c{number}"), &[], sort)).collect::<Vec<_>>();
    let constants: Vec<Term> = names.into_iter().map(|name| terms.apply(name, &[])).collect();
    let mut clauses = terms.parse_clauses("x = c1 | x = c2. f(c1) = c3. f(c2) = c4.");
    clauses.push(vec![Lit::new(terms.make(Op::Distinct(sort), &constants), true)]);
    assert!(!is_refuted_cheaply(&mut terms, clauses.clone()));
    clauses.push(terms.parse_clause("f(x) = c9999"));
    assert!(is_refuted_cheaply(&mut terms, clauses));
}

#[test]
fn a_long_chain_of_equations_takes_linear_work() {
    let chain: String = (0..10_000).map(|i| format!("x{i} = x{}. p(x{i}) | x0 != x{i}.", i + 1)).collect();
    for (last, is_refuted) in [("~p(x10000).", true), ("p(x10000).", false)] {
        let mut terms = Terms::default();
        let clauses = terms.parse_clauses(&format!("{chain}{last}"));
        assert_eq!(is_refuted_cheaply(&mut terms, clauses), is_refuted);
    }
}

#[test]
fn a_chain_of_conditionals_takes_linear_work() {
    // Each value is ruled out by a false equation, or by a predicate.
    for (excluded, ends) in [("x0 != Y", "x0 != x10000."), ("p(Y)", "~p(x0). p(x10000).")] {
        let link = |i: usize| {
            let excluded = excluded.replace('Y', &format!("y{i}"));
            format!("~c{i} | x{i} = y{i}. c{i} | x{i} = x{}. {excluded}.", i + 1)
        };
        let mut terms = Terms::default();
        let clauses = terms.parse_clauses(&((0..10_000).map(link).collect::<String>() + ends));
        assert!(is_refuted_cheaply(&mut terms, clauses.clone()), "{excluded}");
        let Ok(Some(Verdict::Unsat(refutation))) = decide(&mut terms, &ClauseSet::new(clauses), &mut Budget::default())
        else {
            panic!("it was refuted before")
        };
        assert!(refutation.steps.iter().map(|step| step.clause.len()).sum::<usize>() < 50 * 10_000, "{excluded}");
    }
}

#[test]
fn a_wide_disjunction_is_refuted_without_a_decision() {
    for are_distinct in [false, true] {
        let mut terms = Terms::default();
        let mut clauses = terms.parse_clauses(&(0..10_000).map(|i| format!("p(y{i}).")).collect::<String>());
        let values: Vec<Term> = clauses.iter().map(|unit| terms.args(unit[0].atom())[0]).collect();
        clauses.push(terms.parse_clause("~p(x)"));
        let x = terms.args(clauses[values.len()][0].atom())[0];
        clauses.push(values.iter().map(|&value| Lit::new(terms.equation(x, value), true)).collect());
        if are_distinct {
            clauses.push(vec![Lit::new(terms.make(Op::Distinct(terms.sort(x)), &values), true)]);
        }
        let mut budget = Budget::default();
        assert!(matches!(decide(&mut terms, &ClauseSet::new(clauses), &mut budget), Ok(Some(Verdict::Unsat(_)))));
        assert_eq!(budget.stats.decisions, 0);
        assert!(budget.spent() < SECOND / 20);
    }
}

#[test]
fn distinct_objects_differ() {
    let mut terms = Terms::default();
    let sort = terms.sort_named("$i");
    let [a, b] = ["a", "b"].map(|name| terms.make(Op::Object(name.into(), sort), &[]));
    let clause = vec![Lit::new(terms.equation(a, b), true)];
    assert!(is_refuted_cheaply(&mut terms, vec![clause]));
}

#[test]
fn deep_terms_need_no_recursion() {
    let mut terms = Terms::default();
    let mut clauses = terms.parse_clauses("a = b.");
    let (a, b) = terms.as_equation(clauses[0][0].atom()).unwrap();
    let f = terms.declare("f", &[terms.sort(a)], terms.sort(a));
    let [left, right] = [a, b].map(|base| (0..100_000).fold(base, |term, _| terms.apply(f, &[term])));
    clauses.push(vec![Lit::new(terms.equation(left, right), false)]);
    assert!(is_refuted_cheaply(&mut terms, clauses));
}
