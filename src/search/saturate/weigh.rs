//! The key of a clause in each queue of the passive set. The least key is given first.

use smallvec::SmallVec;

use super::settings::{Queue, Settings};
use super::store::Record;
use crate::logic::{ClauseSet, Lit, Term, Terms};
use crate::search::preprocess::{Distances, Grain};

/// By [`Queue`]. Each is below `u32::MAX`.
pub(super) type Keys = [u32; Queue::ALL.len()];

/// What one occurrence weighs: of any symbol, and as seen from the goal.
const SYMBOL: u32 = 3;
const GOAL_SYMBOL: u32 = 2;
const OTHER_SYMBOL: u32 = 5;
/// Symbols that are further from the goal count as being this far.
const FURTHEST: u32 = 5;
/// What a term weighs each time that it is repeated, where sharing counts.
const REPETITION: u32 = 2;

/// What the weights of a clause are made from, besides its size. Each counts occurrences.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub variables: u32,
    pub goal_symbols: u32,
    /// The sum of the symbols' distances from the goal.
    pub distance: u32,
}

pub(super) struct Weigher {
    variable: u32,
    /// By symbol: the steps from the goal. The goal's own symbols have 0. It is empty if the learned queue does the counting.
    distances: Vec<u32>,
    counts_sharing: bool,
    /// By term: the last walk that met it.
    met: Vec<u32>,
    walk: u32,
}

impl Weigher {
    pub(super) fn new(terms: &Terms, input: &ClauseSet, settings: &Settings) -> Weigher {
        let uses = |queue: Queue| settings.picks[queue as usize] > 0;
        let depth = if uses(Queue::Relevant) { FURTHEST } else { 1 };
        let distances = if settings.is_scored() {
            Vec::new()
        } else {
            Distances::new(terms, input, Grain::Clause, depth).of_symbol
        };
        let counts_sharing = uses(Queue::Shared);
        Weigher { variable: settings.variable_weight, distances, counts_sharing, met: Vec::new(), walk: 0 }
    }

    fn tally(&self, terms: &Terms, clause: &[Lit]) -> Tally {
        let (mut tally, mut pending) = (Tally::default(), SmallVec::<[Term; 32]>::new());
        clause.iter().for_each(|literal| pending.push(literal.atom()));
        while let Some(part) = pending.pop() {
            let distance = self.distances.get(terms.head(part).index()).copied().unwrap_or(FURTHEST);
            tally.goal_symbols += u32::from(distance == 0);
            tally.distance += distance;
            for &argument in terms.args(part) {
                if terms.is_variable(argument) {
                    tally.variables += 1;
                } else {
                    pending.push(argument);
                }
            }
        }
        tally
    }

    /// The caller gives the tally if it has one.
    pub(super) fn keys(&mut self, terms: &Terms, record: &Record, tally: Option<Tally>) -> Keys {
        let Tally { variables, goal_symbols, distance } = tally.unwrap_or_else(|| self.tally(terms, &record.literals));
        let symbols = terms.clause_size(&record.literals) as u32 - variables;
        let weight = SYMBOL * symbols + self.variable * variables;
        let of_variables = (self.variable + 1) * variables;
        let from_goal = of_variables + GOAL_SYMBOL * goal_symbols + OTHER_SYMBOL * (symbols - goal_symbols);
        let relevance = of_variables + GOAL_SYMBOL * symbols + 2 * distance;
        let positives = record.literals.iter().filter(|literal| literal.is_positive()).count();
        let cases = (record.assertions.len() + 2 * positives.saturating_sub(1)) as u32;
        Queue::ALL.map(|queue| {
            let key = match queue {
                Queue::Oldest => record.depth.min(u16::MAX.into()) << 16 | weight.min(u16::MAX.into()),
                Queue::Lightest => weight,
                Queue::NearestGoal if record.from_goal => from_goal,
                Queue::NearestGoal => 2 * from_goal,
                Queue::Relevant => relevance,
                Queue::Definite => weight.saturating_mul(2 + cases),
                Queue::Shared if self.counts_sharing => self.shared_weight(terms, record),
                // The caller asks the network for that of the learned queue.
                Queue::Shared | Queue::Learned => 0,
            };
            key.min(u32::MAX - 1)
        })
    }

    fn shared_weight(&mut self, terms: &Terms, record: &Record) -> u32 {
        self.walk = self.walk.wrapping_add(1);
        self.met.resize(self.met.len().max(terms.len()), 0);
        let mut pending: SmallVec<[Term; 32]> = record.literals.iter().map(|literal| literal.atom()).collect();
        let mut weight = 0;
        while let Some(part) = pending.pop() {
            if terms.is_variable(part) {
                weight += self.variable;
            } else if std::mem::replace(&mut self.met[part.index()], self.walk) == self.walk {
                weight += REPETITION + terms.size(part) / 2;
            } else {
                weight += SYMBOL;
                pending.extend_from_slice(terms.args(part));
            }
        }
        weight
    }
}
