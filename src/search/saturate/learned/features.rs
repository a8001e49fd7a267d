//! The counts that the network sees. None depends on the name of a symbol.
//!
//! Their order is that of the weights, so a change here needs `tests/train.py` to be run again.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::counts::{Birth, Context, LiteralCounts, capped, context};
use crate::logic::inference::ClauseId;
use crate::logic::{ClauseSet, Lit, Op, Symbol, Term, Terms};
use crate::search::preprocess::{Distances, Grain};
use crate::search::saturate::settings::Settings;
use crate::search::saturate::store::{Ancestry, Record, Store};
use crate::search::saturate::weigh::Tally;

/// What is further from the goal counts as being this far.
const FURTHEST: u32 = 5;
/// The size of the table of pairs of symbols. Two pairs may share a place, which only blurs a count.
const PAIR_PLACES: usize = 1 << 14;

/// Of one clause.
#[derive(Clone, Copy)]
pub(crate) struct Features(pub [u16; 48]);

impl Default for Features {
    fn default() -> Features {
        Features([0; _])
    }
}

/// The nearest of these in which a term, or a symbol with the symbol of an argument, occurs.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Seen {
    Goal,
    Input,
    Given,
    #[default]
    Nowhere,
}

/// What one occurrence of a symbol adds to a clause's counts.
#[derive(Clone, Copy, Default)]
struct SymbolCounts {
    in_goal: u32,
    distance: u32,
    /// The binary logarithm of how many times more clauses there are than hold it.
    rarity: u32,
    /// Whether the solver has made it, as it does Skolem symbols and names.
    fresh: u32,
    /// One bit, which other symbols may have too. The goal's symbols have the low half.
    bit: u64,
}

#[derive(Clone, Copy, Default)]
struct TermNote {
    /// Only terms that are kept for good are marked, so no mark outlives its term.
    seen: Seen,
    /// The last walk that met it.
    met: u32,
}

pub(crate) struct Observer {
    pub context: Context,
    symbols: Vec<SymbolCounts>,
    terms: Vec<TermNote>,
    pairs: Vec<Seen>,
    walk: u32,
    /// Scratch space: the terms that a walk has yet to enter, with their depths.
    pending: Vec<(Term, u32)>,
}

/// What a walk over a clause finds. Its parts are the occurrences of terms with arguments, atoms included.
#[derive(Default)]
struct Census {
    symbols: SymbolCounts,
    /// The occurrences of fresh symbols that are not the goal's, and of the goal's symbols in negative literals.
    strangers: u32,
    wanted: u32,
    variables: u32,
    deepest: u32,
    furthest: u32,
    /// By [`Seen`].
    parts: [u32; 4],
    pairs: [u32; 4],
    distinct_parts: u32,
    ground_parts: u32,
}

#[inline]
fn pair_place(parent: Symbol, position: usize, argument: Symbol) -> usize {
    FxBuildHasher.hash_one(((parent.index() as u64) << 32) + ((position as u64) << 26) + argument.index() as u64)
        as usize
        % PAIR_PLACES
}

impl Observer {
    pub(super) fn new(terms: &Terms, input: &ClauseSet, settings: &Settings, store: &mut Store) -> Observer {
        let distances = Distances::new(terms, input, Grain::Formula, FURTHEST);
        let mut observer = Observer {
            context: Context::default(),
            symbols: Vec::new(),
            terms: Vec::new(),
            pairs: vec![Seen::Nowhere; PAIR_PLACES],
            walk: 0,
            pending: Vec::new(),
        };
        let mut holders = vec![0usize; terms.symbol_count()];
        for (index, clause) in input.clauses.iter().enumerate() {
            let (seen, goal_share) = if input.is_goal(index) { (Seen::Goal, u8::MAX) } else { (Seen::Input, 0) };
            observer.mark(terms, clause, seen);
            let parts = terms.subterms(clause.iter().map(|literal| literal.atom()));
            parts.into_iter().for_each(|part| holders[terms.head(part).index()] += 1);
            let remoteness = distances.of_clause[index] as u8;
            store[ClauseId::new(index)].ancestry = Ancestry { goal_share, remoteness, ..Ancestry::default() };
        }
        let (mut goal_symbols, mut other_symbols) = (0u32, 0u32);
        for (index, &distance) in distances.of_symbol.iter().enumerate() {
            observer.symbols.push(match terms.op(Symbol::new(index)) {
                Op::Variable(..) | Op::Equal(_) => SymbolCounts::default(),
                _ if holders[index] == 0 => SymbolCounts::default(),
                op => {
                    let (count, half) = if distance == 0 { (&mut goal_symbols, 0) } else { (&mut other_symbols, 32) };
                    *count += 1;
                    let rarity = (1 + input.clauses.len() / holders[index]).ilog2();
                    let fresh = matches!(op, Op::Fresh(_)).into();
                    SymbolCounts {
                        in_goal: (distance == 0).into(),
                        distance,
                        rarity,
                        fresh,
                        bit: 1 << (half + *count % 32),
                    }
                }
            });
        }
        observer.context = context(terms, input, settings, goal_symbols + other_symbols, goal_symbols);
        observer
    }

    /// The clause has just become active, and has so many inferences.
    pub(in crate::search::saturate) fn note_given(&mut self, terms: &Terms, given: &mut Record, inferences: usize) {
        self.mark(terms, &given.literals, Seen::Given);
        given.fertility = inferences as u32;
        given.ancestry.bulk = given.ancestry.bulk.midpoint(capped(terms.clause_size(&given.literals)));
    }

    fn mark(&mut self, terms: &Terms, clause: &[Lit], seen: Seen) {
        self.terms.resize(self.terms.len().max(terms.len()), TermNote::default());
        self.pending.extend(clause.iter().map(|literal| (literal.atom(), 0)));
        while let Some((part, _)) = self.pending.pop() {
            // A term that has this mark or a nearer one has passed it on to its parts already.
            if self.terms[part.index()].seen > seen {
                self.terms[part.index()].seen = seen;
                for (position, &argument) in terms.args(part).iter().enumerate() {
                    if !terms.is_variable(argument) {
                        let pair = &mut self.pairs[pair_place(terms.head(part), position, terms.head(argument))];
                        *pair = seen.min(*pair);
                        self.pending.push((argument, 0));
                    }
                }
            }
        }
    }

    fn census(&mut self, terms: &Terms, clause: &[Lit]) -> Census {
        self.walk = self.walk.wrapping_add(1);
        if self.terms.len() < terms.len() {
            self.terms.resize(terms.len(), TermNote::default());
        }
        let mut census = Census::default();
        for literal in clause {
            let before = census.symbols.in_goal;
            self.count_atom(terms, literal.atom(), &mut census);
            if !literal.is_positive() {
                census.wanted += census.symbols.in_goal - before;
            }
        }
        census
    }

    #[inline]
    fn count_atom(&mut self, terms: &Terms, atom: Term, census: &mut Census) {
        self.pending.push((atom, 0));
        while let Some((part, depth)) = self.pending.pop() {
            let (head, arguments) = (terms.head(part), terms.args(part));
            let own = self.symbols.get(head.index()).copied().unwrap_or_default();
            census.symbols.in_goal += own.in_goal;
            census.symbols.distance += own.distance;
            census.symbols.rarity += own.rarity;
            census.symbols.fresh += own.fresh;
            census.symbols.bit |= own.bit;
            census.strangers += own.fresh & !own.in_goal;
            census.furthest = census.furthest.max(own.distance);
            census.deepest = census.deepest.max(depth);
            let (note, is_part) = (&mut self.terms[part.index()], u32::from(!arguments.is_empty()));
            census.parts[note.seen as usize] += is_part;
            census.distinct_parts += is_part & u32::from(std::mem::replace(&mut note.met, self.walk) != self.walk);
            census.ground_parts += is_part & u32::from(terms.is_ground(part));
            for (position, &argument) in arguments.iter().enumerate() {
                if terms.is_variable(argument) {
                    census.variables += 1;
                } else {
                    census.pairs[self.pairs[pair_place(head, position, terms.head(argument))] as usize] += 1;
                    self.pending.push((argument, depth + 1));
                }
            }
        }
    }

    pub(in crate::search::saturate) fn features(
        &mut self,
        terms: &Terms,
        store: &Store,
        id: ClauseId,
    ) -> (Features, Tally) {
        let record = &store[id];
        let census = self.census(terms, &record.literals);
        let (literals, birth) = (LiteralCounts::of(terms, &record.literals), Birth::of(terms, store, id));
        let counts = [
            terms.clause_size(&record.literals).min(u32::MAX.into()) as u32,
            census.variables,
            literals.variables.count_ones(),
            census.deepest,
            census.distinct_parts,
            census.ground_parts,
            census.symbols.in_goal,
            census.symbols.distance,
            census.symbols.rarity,
            census.symbols.fresh,
            (census.symbols.bit as u32).count_ones(),
            (census.symbols.bit >> 32).count_ones(),
            census.strangers,
            census.wanted,
            census.furthest,
            census.parts[Seen::Goal as usize],
            census.parts[Seen::Input as usize],
            census.parts[Seen::Given as usize],
            census.parts[Seen::Nowhere as usize],
            census.pairs[Seen::Goal as usize],
            census.pairs[Seen::Input as usize],
            census.pairs[Seen::Given as usize] + census.pairs[Seen::Nowhere as usize],
            literals.signs[0],
            literals.signs[1],
            literals.equations[0],
            literals.equations[1],
            literals.ground,
            literals.largest,
            literals.positive_size,
            literals.smaller_sides,
            literals.variable_sides,
            literals.unbalanced,
            record.assertions.len() as u32,
            record.depth,
            record.from_goal.into(),
            record.ancestry.inferences.into(),
            record.ancestry.goal_share.into(),
            record.ancestry.remoteness.into(),
            record.ancestry.bulk.into(),
            birth.rewrites,
            birth.fertility,
            birth.goal_share.into(),
            birth.size,
            birth.premise_sizes[0],
            birth.premise_sizes[1],
            birth.unit_premises,
            birth.input_premises,
            birth.is_superposition.into(),
        ];
        // The sign of equality is no symbol to the network. To the other queues it is as near as the goal's.
        let goal_symbols = census.symbols.in_goal + literals.equations[0] + literals.equations[1];
        let tally = Tally { variables: census.variables, goal_symbols, distance: census.symbols.distance };
        (Features(counts.map(capped)), tally)
    }
}
