//! Random formulas under random namings keep their meaning.
//!
//! Each sort has two elements, so a term's value is one bit. Under any tables for the problem's symbols, the formula
//! must be true exactly when some tables for the fresh symbols make all its clauses true.

use rustc_hash::FxHashMap;

use super::{Naming, fresh, one_run, problem};
use crate::Error;
use crate::terms::{Clause, Head, Symbol, Term, Terms, atoms};

const MAX_FRESH_BITS: usize = 8;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// Grows `F` into a formula and `T` into a term. The constants `a`, `b`, `p` and `q` double as bound names.
    fn grow(&mut self, shape: &str, depth: usize) -> String {
        #[rustfmt::skip]
        const FORMULAS: [&str; 19] = [
            "p", "q", "(r a)", "(r b)", "(= a b)", "(r T)", "(s F)", "(not F)", "(and F F)", "(or F F F)", "(= F F)",
            "(ite F F F)", "(distinct T T T)", "(forall ((a U)) F)", "(exists ((b U)) F)", "(exists ((a U)) F)",
            "(forall ((p Bool)) F)", "(let ((q F) (b T)) F)", "(forall ((a U)) (exists ((b U)) F))",
        ];
        const TERMS: [&str; 4] = ["a", "b", "(f T)", "(ite F T T)"];
        let grown = |c: char| {
            let shape = match c {
                'F' if depth == 0 => FORMULAS[self.below(5)],
                'F' => FORMULAS[4 + self.below(FORMULAS.len() - 4)],
                'T' => TERMS[self.below(if depth == 0 { 2 } else { 4 })],
                _ => return c.to_string(),
            };
            self.grow(shape, depth.saturating_sub(1))
        };
        shape.chars().map(grown).collect()
    }
}

struct World<'a> {
    terms: &'a Terms,
    tables: FxHashMap<Head, usize>,
}

impl World<'_> {
    fn value(&self, term: Term, variables: &[(Term, bool)]) -> bool {
        let args = self.terms.args(term);
        let values = || args.iter().map(|&arg| self.value(arg, variables));
        let at = |i: usize| self.value(args[i], variables);
        let body = |value| self.value(args[1], &[&[(args[0], value)], variables].concat());
        match self.terms.top(term) {
            Symbol::Variable(..) => variables.iter().find(|pair| pair.0 == term).unwrap().1,
            Symbol::True | Symbol::And | Symbol::Holds => values().all(|value| value),
            Symbol::False | Symbol::Or => values().any(|value| value),
            Symbol::Not => !at(0),
            Symbol::Iff | Symbol::Equal(_) => at(0) == at(1),
            Symbol::Ite(_) => at(if at(0) { 1 } else { 2 }),
            Symbol::Distinct(_) => false,
            Symbol::Forall => body(false) && body(true),
            Symbol::Exists => body(false) || body(true),
            _ => {
                self.tables[&self.terms.head(term)] >> values().fold(0, |row, bit| 2 * row + usize::from(bit)) & 1 == 1
            }
        }
    }

    fn satisfies(&self, clause: &Clause) -> bool {
        let variables = self.terms.variables(atoms(clause)).unwrap();
        (0..1 << variables.len()).all(|bits| {
            let values: Vec<_> = variables.iter().enumerate().map(|(i, &x)| (x, bits >> i & 1 == 1)).collect();
            clause.iter().any(|literal| self.value(literal.atom(), &values) == literal.is_positive())
        })
    }
}

fn rows(terms: &Terms, head: Head) -> usize {
    if let Symbol::Fresh(_, sorts, _) = terms.symbol(head) { 1 << sorts.len() } else { unreachable!() }
}

/// Supplies each fresh symbol that a rejection asks for, unless they become too many to try all tables.
fn complete(terms: &mut Terms, formulas: &[Term], naming: &mut Naming) -> Option<Vec<Clause>> {
    while naming.fresh.iter().map(|&head| rows(terms, head)).sum::<usize>() <= MAX_FRESH_BITS {
        let reason = match one_run(terms, formulas, naming) {
            Err(Error::Rejected { reason, .. }) => reason,
            result => return result.ok(),
        };
        let sorts =
            reason.rsplit(" from (").next()?.split([' ', ',', ')']).filter(|word| matches!(*word, "U" | "Bool"));
        naming.fresh.push(fresh(terms, &format!("k{} {}", naming.fresh.len(), sorts.collect::<Vec<_>>().join(" "))));
    }
    None
}

#[test]
fn clauses_are_satisfiable_exactly_when_the_formula_is() {
    let (mut random, mut verdicts) = (Random(1), [0, 0]);
    for _ in 0..1000 {
        let text = random.grow("(assert F)", 2 + verdicts[0] % 2);
        let (mut terms, formulas) = problem(&text);
        let all = terms.subterms(formulas.clone(), |_| true).unwrap();
        let mut naming =
            Naming { named: all.iter().copied().filter(|_| random.below(6) == 0).collect(), fresh: Vec::new() };
        let Some(clauses) = complete(&mut terms, &formulas, &mut naming) else { continue };
        let mut world =
            World { terms: &terms, tables: all.iter().map(|&t| (terms.head(t), random.below(4))).collect() };
        let expected = world.value(formulas[0], &[]);
        let found = (0..1 << MAX_FRESH_BITS).any(|mut bits| {
            for &head in &naming.fresh {
                world.tables.insert(head, bits);
                bits >>= rows(&terms, head);
            }
            clauses.iter().all(|clause| world.satisfies(clause))
        });
        assert_eq!(found, expected, "{text}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}
