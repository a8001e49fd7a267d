//! The learned queue, after Jakubův and Urban's ENIGMA and Suda's neural clause selection.
//!
//! A small network gives each waiting clause a score, from counts that describe the clause, its derivation and the
//! problem. It never sees a symbol's name. It only orders a queue, so no answer depends on what it has learned.

mod counts;
mod features;
mod network;
mod trace;

use super::settings::Settings;
use super::store::Store;
use crate::logic::{ClauseSet, Terms};
pub(super) use features::Features;
use features::Observer;
use network::{Layer, NETWORK};
pub(super) use trace::Trace;

/// A key is the score in steps of one over this, counted from the middle of the keys' range.
const STEPS_PER_UNIT: f32 = 65536.0;

pub(super) struct Scorer {
    pub observer: Observer,
    /// What the counts of the problem give the first layer. It is the same for all its clauses.
    start: Layer,
}

impl Scorer {
    /// The work of one score, besides the walk over the clause.
    pub(super) const WORK: u64 = 25;

    /// The store holds just the input clauses, and they get their ancestry.
    pub(super) fn new(terms: &Terms, input: &ClauseSet, settings: &Settings, store: &mut Store) -> Scorer {
        let observer = Observer::new(terms, input, settings, store);
        Scorer { start: NETWORK.start(&observer.context), observer }
    }

    pub(super) fn key(&self, features: &Features) -> u32 {
        let steps = (NETWORK.score(self.start, features) * STEPS_PER_UNIT) as i32;
        steps.abs_diff(i32::MIN).min(u32::MAX - 1)
    }
}
