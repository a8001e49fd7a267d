//! Examples for `tests/train.py`: the clauses that waited in a run, and which of them its refutation used.

use std::io::Write;

use rustc_hash::FxHashSet;

use super::counts::Context;
use super::features::Features;
use crate::logic::inference::ClauseId;
use crate::search::saturate::passive::Waiting;
use crate::search::saturate::store::{Origin, Store};

/// A report has at most this many clauses of each kind, at even intervals.
const MOST_EXAMPLES: usize = 400;

pub(crate) struct Trace {
    context: Context,
    waited: Vec<(Waiting, Features)>,
    given: FxHashSet<Waiting>,
}

impl Trace {
    pub(in crate::search::saturate) fn new(context: Context) -> Trace {
        Trace { context, waited: Vec::new(), given: FxHashSet::default() }
    }

    pub(in crate::search::saturate) fn note_waiting(&mut self, waiting: Waiting, features: Features) {
        self.waited.push((waiting, features));
    }

    pub(in crate::search::saturate) fn note_given(&mut self, waiting: Waiting) {
        self.given.insert(waiting);
    }

    /// Prints one line of JSON to standard error. For the clauses that the proof `used`, the others that were `given`, and
    /// those that were `left`, it has their number and the features of a sample.
    pub(in crate::search::saturate) fn report(&self, store: &Store, proof: impl Iterator<Item = ClauseId>) {
        let mut used = FxHashSet::default();
        for id in proof {
            used.insert(Waiting::Clause(id));
            if let Origin::Inferred(inference) = store[id].origin {
                used.insert(Waiting::Conclusion(inference));
            }
        }
        let kind_of = |waiting| match waiting {
            _ if used.contains(waiting) => "used",
            _ if self.given.contains(waiting) => "given",
            _ => "left",
        };
        let kinds: Vec<&str> = self.waited.iter().map(|(waiting, _)| kind_of(waiting)).collect();
        let mut line = format!("{{\"context\": {:?}", self.context);
        for kind in ["used", "given", "left"] {
            let all: Vec<_> = self.waited.iter().zip(&kinds).filter(|(_, own)| **own == kind).collect();
            let interval = all.len().div_ceil(MOST_EXAMPLES).max(1);
            let sample: Vec<_> = all.iter().step_by(interval).map(|((_, features), _)| features.0).collect();
            line += &format!(", \"{kind}\": {{\"count\": {}, \"sample\": {sample:?}}}", all.len());
        }
        // A trace that nobody reads is no reason to lose the answer.
        _ = writeln!(std::io::stderr(), "{line}}}");
    }
}
