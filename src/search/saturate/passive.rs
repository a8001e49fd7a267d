//! The waiting clauses. Queues take turns to supply the given clause, and the one by age makes the loop fair.
//!
//! Most waiting clauses are never given. So the set has a capacity, and once that is exceeded each queue keeps its best
//! entries, and takes no new one that is worse. This is Riazanov and Voronkov's limited resource strategy, with the
//! count of given clauses in place of the clock.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::settings::{Loop, Queue, Settings};
use super::store::{ClauseId, State, Store};
use super::weigh::Keys;
use crate::logic::inference::Inference;

/// The capacity that bounds the memory of a long run. A clause that simplifies others costs its index entries too.
const MOST_CONCLUSIONS: usize = 400_000;
const MOST_SIMPLIFIERS: usize = 100_000;
/// The capacity at the start of a run that has a horizon.
const LEAST_CAPACITY: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Waiting {
    Clause(ClauseId),
    /// Only the inference is kept, and its conclusion is drawn again when its turn comes.
    Conclusion(Inference),
    Taken,
}

impl Waiting {
    fn is_alive(self, store: &Store) -> bool {
        match self {
            Waiting::Clause(id) => store[id].state == State::Passive,
            Waiting::Conclusion(inference) => !store.is_orphan(inference),
            Waiting::Taken => false,
        }
    }
}

struct Heap {
    queue: Queue,
    picks: u32,
    /// Keys with indices of entries. An entry that has left stays here, and is skipped when it comes up.
    items: BinaryHeap<Reverse<(u32, u32)>>,
    /// Keys from this one up are turned away.
    limit: u32,
}

pub(super) struct Passive {
    entries: Vec<Waiting>,
    heaps: Vec<Heap>,
    /// How many clauses have been given, now and when the set was last pruned.
    given: usize,
    pruned_at: usize,
    horizon: usize,
    most: usize,
}

/// What pruning did.
#[derive(Default)]
pub(super) struct Pruned {
    pub has_lost_any: bool,
    /// The stored clauses among those that were lost.
    pub clauses: Vec<ClauseId>,
    pub work: u64,
}

impl Passive {
    pub(super) fn new(settings: &Settings) -> Passive {
        let heap = |queue: Queue| Heap {
            queue,
            picks: settings.picks[queue as usize],
            items: BinaryHeap::new(),
            limit: u32::MAX,
        };
        let heaps: Vec<Heap> = Queue::ALL.into_iter().map(heap).filter(|heap| heap.picks > 0).collect();
        debug_assert!(!heaps.is_empty(), "some queue supplies clauses");
        let most = if settings.simplifiers == Loop::Otter { MOST_SIMPLIFIERS } else { MOST_CONCLUSIONS };
        Passive { entries: Vec::new(), heaps, given: 0, pruned_at: 0, horizon: settings.horizon as usize, most }
    }

    /// Whether it may turn a clause away.
    pub(super) fn is_limited(&self) -> bool {
        self.heaps.iter().all(|heap| heap.limit < u32::MAX)
    }

    pub(super) fn has_room_for(&self, keys: &Keys) -> bool {
        self.heaps.iter().any(|heap| keys[heap.queue as usize] < heap.limit)
    }

    /// An entry that no queue has room for joins them all.
    pub(super) fn push(&mut self, waiting: Waiting, keys: &Keys) {
        let is_forced = !self.has_room_for(keys);
        for heap in self.heaps.iter_mut().filter(|heap| is_forced || keys[heap.queue as usize] < heap.limit) {
            heap.items.push(Reverse((keys[heap.queue as usize], self.entries.len() as u32)));
        }
        self.entries.push(waiting);
    }

    /// The best entry of the queue whose turn it is, or else of a later one.
    pub(super) fn pop(&mut self, store: &Store) -> Option<Waiting> {
        let mut turn = self.given % self.total_picks();
        let due = self.heaps.iter().position(|heap| match turn.checked_sub(heap.picks as usize) {
            Some(rest) => {
                turn = rest;
                false
            }
            None => true,
        })?;
        for at in (due..self.heaps.len()).chain(0..due) {
            while let Some(Reverse((_, index))) = self.heaps[at].items.pop() {
                let waiting = std::mem::replace(&mut self.entries[index as usize], Waiting::Taken);
                if waiting.is_alive(store) {
                    return Some(waiting);
                }
            }
            self.heaps[at].limit = u32::MAX;
        }
        None
    }

    /// Passes the turn on. An entry that turns out to be redundant does not use up its queue's turn.
    pub(super) fn count_given(&mut self) {
        self.given += 1;
    }

    fn total_picks(&self) -> usize {
        self.heaps.iter().map(|heap| heap.picks as usize).sum()
    }

    fn capacity(&self) -> usize {
        if self.horizon == 0 { self.most } else { self.most.min(LEAST_CAPACITY + self.horizon * self.given) }
    }

    /// Whether the set is far over its capacity, or its limits are out of date.
    pub(super) fn needs_pruning(&self) -> bool {
        self.entries.len() > 2 * self.capacity() || self.is_limited() && 2 * self.given > 3 * self.pruned_at
    }

    /// Leaves each queue its share of the capacity.
    pub(super) fn prune(&mut self, store: &Store) -> Pruned {
        let (capacity, total_picks) = (self.capacity(), self.total_picks());
        let is_alive: Vec<bool> = self.entries.iter().map(|waiting| waiting.is_alive(store)).collect();
        let fits = is_alive.iter().filter(|&&is_alive| is_alive).count() <= capacity;
        let mut pruned = Pruned { work: (self.entries.len() * (2 + 2 * self.heaps.len())) as u64, ..Pruned::default() };
        let (mut is_kept, mut lists) = (vec![false; self.entries.len()], Vec::new());
        for heap in &mut self.heaps {
            let mut items: Vec<(u32, u32)> = heap.items.drain().map(|item| item.0).collect();
            items.retain(|&(_, index)| is_alive[index as usize]);
            let quota = (capacity * heap.picks as usize).div_ceil(total_picks);
            heap.limit = u32::MAX;
            if !fits && items.len() > quota {
                let (_, &mut (first_lost, _), _) = items.select_nth_unstable(quota);
                heap.limit = first_lost;
                items.truncate(quota);
            }
            items.iter().for_each(|&(_, index)| is_kept[index as usize] = true);
            lists.push(items);
        }
        let mut new_indices = Vec::with_capacity(is_kept.len());
        for (index, waiting) in std::mem::take(&mut self.entries).into_iter().enumerate() {
            new_indices.push(self.entries.len() as u32);
            if is_kept[index] {
                self.entries.push(waiting);
            } else if is_alive[index] {
                pruned.has_lost_any = true;
                if let Waiting::Clause(id) = waiting {
                    pruned.clauses.push(id);
                }
            }
        }
        for (heap, items) in self.heaps.iter_mut().zip(lists) {
            heap.items = items.into_iter().map(|(key, index)| Reverse((key, new_indices[index as usize]))).collect();
        }
        self.pruned_at = self.given;
        pruned
    }
}
