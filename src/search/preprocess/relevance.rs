//! Axiom selection, after Hoder and Voronkov's SInE.
//!
//! An axiom is taken to define its rarest symbols. Starting from the goal, each symbol met brings in the axioms
//! that define it.

use rustc_hash::FxHashMap;

use crate::logic::{ClauseSet, Op, Symbol, Terms};

/// The tolerance for distances that only steer the search.
const STEERING_TOLERANCE: u32 = 150;

/// What counts as one axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grain {
    Clause,
    /// All the clauses of a formula. A symbol then stays rare however many clauses its definition has.
    Formula,
}

/// The clauses within so many steps of the goal.
pub(super) fn relevant(terms: &Terms, input: &ClauseSet, grain: Grain, tolerance: u32, depth: u32) -> ClauseSet {
    let axioms = Axioms::new(terms, input, grain);
    let distances = axioms.distances(terms, input, tolerance, depth);
    input.filter(|index, _| {
        let axiom = axioms.of_clause[index];
        distances[axiom].is_some() || axioms.symbols[axiom].is_empty()
    })
}

/// Steps from the goal. What is too far away to be counted has the furthest distance that is.
pub(crate) struct Distances {
    /// That of the nearest axiom that holds it.
    pub of_symbol: Vec<u32>,
    pub of_clause: Vec<u32>,
}

impl Distances {
    pub(crate) fn new(terms: &Terms, input: &ClauseSet, grain: Grain, furthest: u32) -> Distances {
        let mut of_symbol = vec![furthest; terms.symbol_count()];
        let mut of_clause = vec![furthest; input.clauses.len()];
        if furthest > 1 {
            let axioms = Axioms::new(terms, input, grain);
            let distances = axioms.distances(terms, input, STEERING_TOLERANCE, furthest);
            for (symbols, distance) in axioms.symbols.iter().zip(&distances) {
                for symbol in symbols {
                    of_symbol[symbol.index()] = of_symbol[symbol.index()].min(distance.unwrap_or(furthest));
                }
            }
            of_clause = axioms.of_clause.iter().map(|&axiom| distances[axiom].unwrap_or(furthest)).collect();
        }
        input.goals.iter().for_each(|&goal| of_clause[goal] = 0);
        let goal = input.goals.iter().flat_map(|&goal| &input.clauses[goal]).map(|literal| literal.atom());
        terms.subterms(goal).into_iter().for_each(|part| of_symbol[terms.head(part).index()] = 0);
        Distances { of_symbol, of_clause }
    }
}

struct Axioms {
    /// By clause: the number of its axiom.
    of_clause: Vec<usize>,
    /// By axiom: its symbols, each once.
    symbols: Vec<Vec<Symbol>>,
}

impl Axioms {
    fn new(terms: &Terms, input: &ClauseSet, grain: Grain) -> Axioms {
        let (mut of_clause, mut symbols, mut of_formula) =
            (Vec::new(), Vec::<Vec<Symbol>>::new(), FxHashMap::default());
        for (index, clause) in input.clauses.iter().enumerate() {
            let axiom = match input.formula(index) {
                Some(formula) if grain == Grain::Formula => *of_formula.entry(formula).or_insert(symbols.len()),
                _ => symbols.len(),
            };
            symbols.resize(symbols.len().max(axiom + 1), Vec::new());
            of_clause.push(axiom);
            let heads = terms.subterms(clause.iter().map(|literal| literal.atom())).into_iter().map(|t| terms.head(t));
            symbols[axiom].extend(heads.filter(|&head| !matches!(terms.op(head), Op::Variable(..) | Op::Equal(_))));
        }
        for own in &mut symbols {
            own.sort_unstable();
            own.dedup();
        }
        Axioms { of_clause, symbols }
    }

    /// By axiom: the steps from the goal, if there are at most `depth`.
    fn distances(&self, terms: &Terms, input: &ClauseSet, tolerance: u32, depth: u32) -> Vec<Option<u32>> {
        let mut counts = vec![0u64; terms.symbol_count()];
        self.symbols.iter().flatten().for_each(|symbol| counts[symbol.index()] += 1);
        let mut defining = vec![Vec::new(); terms.symbol_count()];
        for (axiom, own) in self.symbols.iter().enumerate() {
            // Skolem symbols and names are rare by construction, so they do not set the bar.
            let declared = own.iter().filter(|&&symbol| matches!(terms.op(symbol), Op::Declared(_)));
            let bar = declared.map(|symbol| counts[symbol.index()] * u64::from(tolerance) / 100).min();
            for symbol in own.iter().filter(|symbol| bar.is_none_or(|bar| counts[symbol.index()] <= bar)) {
                defining[symbol.index()].push(axiom);
            }
        }
        let mut distances = vec![None; self.symbols.len()];
        let mut frontier: Vec<usize> = input.goals.iter().map(|&goal| self.of_clause[goal]).collect();
        for distance in 0..=depth {
            frontier.retain(|&axiom| {
                let is_new = distances[axiom].is_none();
                distances[axiom].get_or_insert(distance);
                is_new
            });
            if frontier.is_empty() {
                break;
            }
            let met = frontier.iter().flat_map(|&axiom| &self.symbols[axiom]);
            frontier = met.flat_map(|symbol| std::mem::take(&mut defining[symbol.index()])).collect();
        }
        distances
    }
}
