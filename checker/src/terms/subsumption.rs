//! Subsumption on multisets: D subsumes C if `Dσ ⊆ C`, with a literal of C of its own for each literal of D.
//!
//! On sets, `p(X) ∨ p(Y)` would subsume its own factor. The index and the masks only pass over candidates.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Feature, fingerprint};
use crate::prelude::*;

/// A set of clauses, each filed under its most specific literal.
#[derive(Default)]
pub(crate) struct Subsumers {
    /// A short cut, since most input clauses stand in the theory as they are. It is the only place for the empty one.
    listed: FxHashSet<Clause>,
    /// The clauses by their numbers in the index, each in the order in which its literals are best matched.
    planned: Vec<(Mask, Clause)>,
    index: Index,
    matcher: Matcher,
    assumed: LiteralSet,
}

/// One bit for each settled feature of each literal. A clause has all the bits of any that subsumes it.
type Mask = u128;

/// A position in a clause, and one way to read the literal there.
type Reading = (usize, Literal);

fn settled(terms: &Terms, literal: Literal) -> impl Iterator<Item = (usize, Feature)> {
    fingerprint(terms, literal).into_iter().enumerate().filter(|&(_, feature)| feature != Feature::Open)
}

fn mask(terms: &Terms, literals: impl Iterator<Item = Literal>) -> Mask {
    let kind = |literal: Literal| (literal.is_positive(), terms.head(literal.atom()));
    let features = literals.flat_map(|literal| settled(terms, literal).map(move |place| (kind(literal), place)));
    features.fold(0, |mask, feature| mask | 1 << (FxBuildHasher.hash_one(feature) % u64::from(Mask::BITS)))
}

impl Subsumers {
    pub(crate) fn of<'a>(terms: &Terms, mut clauses: impl Iterator<Item = &'a [Literal]>) -> Result<Subsumers> {
        let mut subsumers = Subsumers::default();
        clauses.try_for_each(|clause| subsumers.insert(terms, clause)).map(|()| subsumers)
    }

    pub(crate) fn insert(&mut self, terms: &Terms, clause: &[Literal]) -> Result {
        self.listed.insert(clause.to_vec());
        let mut literals = clause.to_vec();
        literals.sort_by_cached_key(|&literal| Reverse((settled(terms, literal).count(), literal)));
        let Some(&key) = literals.first() else { return Ok(()) };
        let turns = join::plan(terms, &literals, |turn| (!turn.free.is_empty(), Reverse(turn.bound.len())))?;
        self.planned.push((mask(terms, literals.into_iter()), turns.iter().map(|turn| turn.literal).collect()));
        self.index.insert(terms, key, self.planned.len() - 1)
    }

    /// Whether the clause holds an atom with both signs, or is subsumed. `mirrors` are further ways to read its
    /// literals, as an equation has one. A position is used once, however it is read.
    pub(crate) fn cover(&mut self, terms: &Terms, clause: &[Literal], mirrors: &[Reading]) -> Result<bool> {
        let readings = Vec::from_iter(clause.iter().copied().enumerate().chain(mirrors.iter().copied()));
        let literals = || readings.iter().map(|&(_, literal)| literal);
        if !self.assumed.assume(literals()) || self.listed.contains(clause) || self.listed.contains(&[][..]) {
            return Ok(true);
        }
        let absent = !mask(terms, literals());
        literals().try_any(|literal| {
            self.index.generalisations(terms, literal)?.into_iter().try_any(|number| {
                terms.budget.tick()?;
                let (mask, candidate) = &self.planned[number];
                let fits = mask & absent == 0 && candidate.len() <= clause.len();
                Ok(fits && subsumes(terms, &mut self.matcher, candidate, &readings)?)
            })
        })
    }
}

/// Gives each literal of `general` in turn an unused literal of `clause`, and backtracks when one finds none.
fn subsumes(terms: &Terms, matcher: &mut Matcher, general: &[Literal], clause: &[Reading]) -> Result<bool> {
    let (mut chosen, mut used, mut next) = (Vec::<(usize, usize)>::new(), vec![false; clause.len()], 0);
    matcher.undo(0);
    while let Some(&literal) = general.get(chosen.len()) {
        let mark = matcher.mark();
        if next == clause.len() {
            let Some((reading, mark)) = chosen.pop() else { return Ok(false) };
            matcher.undo(mark);
            used[clause[reading].0] = false;
            next = reading + 1;
        } else if !used[clause[next].0] && matcher.matches(terms, literal, clause[next].1)? {
            chosen.push((next, mark));
            used[clause[next].0] = true;
            next = 0;
        } else {
            matcher.undo(mark);
            next += 1;
        }
    }
    Ok(true)
}
