//! From an inference to a waiting clause.
//!
//! Nearly every conclusion is redundant, or too heavy ever to be given. So a conclusion is only tried out: unless
//! something comes to refer to it, its records and its terms are forgotten again.

use super::learned::{Features, Scorer};
use super::passive::Waiting;
use super::settings::{Loop, Queue, Splitting};
use super::simplify::Effort;
use super::store::{ClauseId, Origin, State};
use super::weigh::Keys;
use super::{MOST_LITERALS, Saturation};
use crate::logic::inference::Inference;
use crate::logic::{Clause, Terms};

impl Saturation {
    /// Runs a step that says whether it kept a clause. If it kept none, what it built is forgotten.
    pub(super) fn try_out(&mut self, terms: &mut Terms, step: impl FnOnce(&mut Self, &mut Terms) -> bool) -> bool {
        let (mark, length, references) = (terms.mark(), self.store.len(), self.splitter.references());
        let is_kept = step(self, terms) || self.splitter.references() != references;
        if !is_kept {
            self.store.truncate(length);
            self.rewriter.forget_terms_from(mark.len());
            terms.roll_back(mark);
        }
        is_kept
    }

    /// Makes one inference of the calculus.
    pub(super) fn generate(&mut self, terms: &mut Terms, inference: Inference) {
        self.work += 12;
        if !self.store.is_orphan(inference) {
            self.try_out(terms, |this, terms| {
                let Some(id) = this.draw(terms, inference) else { return false };
                this.generated += 1;
                inference.premises().into_iter().for_each(|premise| this.store[premise].conclusions += 1);
                this.offer(terms, id, Some(inference))
            });
        }
    }

    /// Stores the conclusion of an inference, if it has one.
    pub(super) fn draw(&mut self, terms: &mut Terms, inference: Inference) -> Option<ClauseId> {
        let conclusion = self.rules.conclude(terms, &self.order, inference, self.store.premises(inference))?;
        self.store_unless_huge(terms, conclusion, Origin::Inferred(inference))
    }

    pub(super) fn store_unless_huge(&mut self, terms: &Terms, clause: Clause, origin: Origin) -> Option<ClauseId> {
        let size = terms.clause_size(&clause);
        self.work += 20 + 3 * size.min(self.size_limit);
        let mut outgrows = size > self.growth_limit;
        if outgrows {
            origin.for_each_premise(|premise| outgrows &= size > terms.clause_size(&self.store[premise].literals));
        }
        if outgrows || size > self.size_limit || clause.len() > MOST_LITERALS {
            self.complete = false;
            return None;
        }
        Some(self.store.add(clause, origin))
    }

    /// Lets a conclusion wait, if it is needed and there is room. Says whether any stored clause was kept.
    pub(super) fn offer(&mut self, terms: &mut Terms, id: ClauseId, inference: Option<Inference>) -> bool {
        if self.settings.simplifiers == Loop::Otter && !self.passive.is_limited() {
            return self.admit(terms, id);
        }
        let Some(id) = self.simplify(terms, id, Effort::Cheap) else {
            self.freeze_simplified();
            return false;
        };
        let (keys, features) = self.weigh(terms, id);
        let is_empty = self.store[id].literals.is_empty();
        if !is_empty && !self.passive.has_room_for(&keys) {
            self.simplified.clear();
            self.complete = false;
            return false;
        }
        let splits = self.settings.splitting == Splitting::Early && self.has_components(terms, id);
        match inference {
            Some(inference) if self.settings.simplifiers == Loop::Discount && !is_empty && !splits => {
                // The simplifications served only to weigh it. They are made again in the case that holds then.
                self.simplified.clear();
                self.enqueue(Waiting::Conclusion(inference), &keys, features);
                false
            }
            _ => self.admit(terms, id),
        }
    }

    /// Simplifies a stored clause and makes it passive. Says whether anything was kept.
    pub(super) fn admit(&mut self, terms: &mut Terms, id: ClauseId) -> bool {
        if self.store[id].state != State::Out || !self.splitter.holds(&self.store[id].assertions) {
            self.freeze_simplified();
            return false;
        }
        let is_eager = self.settings.simplifiers == Loop::Otter || self.store[id].depth == 0;
        let simplest = self.simplify(terms, id, if is_eager { Effort::Full } else { Effort::Cheap });
        self.freeze_simplified();
        let Some(id) = simplest else { return false };
        let is_due = is_eager || self.store[id].literals.is_empty() || self.settings.splitting == Splitting::Early;
        if is_due && self.set_apart(terms, id) {
            return true;
        }
        if self.settings.simplifiers == Loop::Otter {
            self.simplify_others(terms, id);
        }
        self.work += 20 + terms.clause_size(&self.store[id].literals);
        self.store[id].state = State::Passive;
        if self.is_unsupported(id) {
            self.process(terms, id);
        } else {
            let (keys, features) = self.weigh(terms, id);
            self.enqueue(Waiting::Clause(id), &keys, features);
        }
        true
    }

    fn weigh(&mut self, terms: &Terms, id: ClauseId) -> (Keys, Option<Features>) {
        let size = terms.clause_size(&self.store[id].literals);
        let Some(scorer) = &mut self.scorer else {
            self.work += 10 + size / 2;
            return (self.weigher.keys(terms, &self.store[id], None), None);
        };
        self.work += Scorer::WORK + size;
        let (features, tally) = scorer.observer.features(terms, &self.store, id);
        let mut keys = self.weigher.keys(terms, &self.store[id], Some(tally));
        keys[Queue::Learned as usize] = scorer.key(&features);
        (keys, Some(features))
    }

    fn enqueue(&mut self, waiting: Waiting, keys: &Keys, features: Option<Features>) {
        self.passive.push(waiting, keys);
        if let (Some(trace), Some(features)) = (&mut self.trace, features) {
            trace.note_waiting(waiting, features);
        }
    }

    /// Drops the waiting clauses that there is no room for.
    pub(super) fn prune(&mut self, terms: &mut Terms) {
        let pruned = self.passive.prune(&self.store);
        self.work += pruned.work;
        self.complete &= !pruned.has_lost_any;
        pruned.clauses.into_iter().for_each(|id| self.retire(terms, id));
    }
}
