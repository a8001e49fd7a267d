//! Every clause that saturation has kept, with just enough of its origin to rebuild the derivation later.

use std::ops::{Index, IndexMut};

use smallvec::SmallVec;

pub(super) use crate::logic::inference::ClauseId;
use crate::logic::inference::Inference;
use crate::logic::{Clause, Lit, Term, index};

index!(
    /// A component that splitting has named.
    Component
);

/// The components that a clause assumes, rising.
pub(super) type Assertions = SmallVec<[Component; 4]>;

/// One use of a unit equation: `redex = result` is an instance of `rule`, either way round.
#[derive(Clone, Copy)]
pub(super) struct Rewrite {
    pub rule: ClauseId,
    pub redex: Term,
    pub result: Term,
}

pub(super) enum Origin {
    Input,
    Inferred(Inference),
    /// A resolution step that is no inference of the calculus.
    Resolved(Inference),
    /// The parent, literal by literal, after some rewrites.
    Rewritten(ClauseId, Vec<Rewrite>),
    /// The parent without literals that are repeated, or false by the meaning of `=`.
    Cleaned(ClauseId),
    /// The parent without a literal that this instance of a clause, perhaps of the parent itself, makes needless.
    Shortened(ClauseId, ClauseId, Clause),
    Component(Component),
}

impl Origin {
    /// A clause that was simplified comes last.
    #[inline]
    pub(super) fn for_each_premise(&self, mut visit: impl FnMut(ClauseId)) {
        match self {
            Origin::Input | Origin::Component(_) => {}
            Origin::Inferred(inference) | Origin::Resolved(inference) => {
                inference.premises().into_iter().for_each(visit);
            }
            Origin::Rewritten(parent, rewrites) => {
                rewrites.iter().map(|used| used.rule).chain([*parent]).for_each(visit)
            }
            Origin::Cleaned(parent) => visit(*parent),
            Origin::Shortened(parent, by, _) => [*by, *parent].into_iter().for_each(visit),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Not in the search: new, redundant, or set aside until its case is tried again.
    Out,
    Passive,
    Active,
}

/// What the learned queue knows of a clause's derivation.
#[derive(Clone, Copy, Default)]
pub(super) struct Ancestry {
    /// The generating inferences in the derivation as a tree. It saturates.
    pub inferences: u16,
    /// From 0 to `u8::MAX`: how much of it comes from the goal, when each premise counts half.
    pub goal_share: u8,
    /// How far from the goal the furthest input clause is.
    pub remoteness: u8,
    /// The size of the given clauses that it rests on, when each counts half as much as the one after it.
    pub bulk: u16,
}

impl Ancestry {
    fn of_conclusion(left: Ancestry, right: Ancestry) -> Ancestry {
        Ancestry {
            inferences: left.inferences.saturating_add(right.inferences).saturating_add(1),
            goal_share: left.goal_share.midpoint(right.goal_share),
            remoteness: left.remoteness.max(right.remoteness),
            bulk: left.bulk.max(right.bulk),
        }
    }
}

pub(super) struct Record {
    /// Not always normal: simplification leaves gaps in the variables' numbers.
    pub literals: Clause,
    pub assertions: Assertions,
    pub origin: Origin,
    /// The most generating inferences on a path from the input.
    pub depth: u32,
    pub from_goal: bool,
    pub ancestry: Ancestry,
    /// For the learned queue: how many inferences it had when it became active.
    pub fertility: u32,
    /// How many conclusions it has been a premise of.
    pub conclusions: u32,
    pub state: State,
    /// Whether it is in the simplification indexes.
    pub simplifies: bool,
}

/// A clause has a greater index than its premises.
#[derive(Default)]
pub(super) struct Store {
    records: Vec<Record>,
}

impl Store {
    /// Adds a clause, which inherits its premises' assertions.
    pub(super) fn add(&mut self, literals: Clause, origin: Origin) -> ClauseId {
        let (mut assertions, mut from_goal) = (Assertions::new(), false);
        origin.for_each_premise(|premise| {
            let premise = &self[premise];
            premise.assertions.iter().for_each(|&assertion| assertions.push(assertion));
            from_goal |= premise.from_goal;
        });
        if assertions.len() > 1 {
            assertions.sort_unstable();
            assertions.dedup();
        }
        let (depth, ancestry) = match origin {
            Origin::Input | Origin::Component(_) => (0, Ancestry::default()),
            Origin::Inferred(inference) | Origin::Resolved(inference) => {
                let [left, right] = inference.pair().map(|premise| &self[premise]);
                let depth = left.depth.max(right.depth) + u32::from(matches!(origin, Origin::Inferred(_)));
                (depth, Ancestry::of_conclusion(left.ancestry, right.ancestry))
            }
            Origin::Rewritten(parent, _) | Origin::Cleaned(parent) | Origin::Shortened(parent, ..) => {
                (self[parent].depth, self[parent].ancestry)
            }
        };
        let state = State::Out;
        self.records.push(Record {
            literals,
            assertions,
            origin,
            depth,
            from_goal,
            ancestry,
            fertility: 0,
            conclusions: 0,
            state,
            simplifies: false,
        });
        ClauseId::new(self.records.len() - 1)
    }

    /// Makes a clause as old as the one that it stands in for, and as near to the goal.
    pub(super) fn inherit(&mut self, id: ClauseId, parent: ClauseId) {
        let Record { depth, from_goal, ancestry, .. } = self[parent];
        let record = &mut self[id];
        (record.depth, record.ancestry) = (depth, ancestry);
        record.from_goal |= from_goal;
    }

    /// The premises of an inference, as the rules take them.
    pub(super) fn premises(&self, inference: Inference) -> [&[Lit]; 2] {
        inference.pair().map(|id| &self[id].literals[..])
    }

    /// An inference is needless once a premise has been simplified away.
    pub(super) fn is_orphan(&self, inference: Inference) -> bool {
        inference.pair().iter().any(|&premise| self[premise].state != State::Active)
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    /// Forgets the newest clauses, to which nothing refers.
    pub(super) fn truncate(&mut self, length: usize) {
        self.records.truncate(length);
    }
}

impl Index<ClauseId> for Store {
    type Output = Record;

    #[inline]
    fn index(&self, id: ClauseId) -> &Record {
        &self.records[id.index()]
    }
}

impl IndexMut<ClauseId> for Store {
    #[inline]
    fn index_mut(&mut self, id: ClauseId) -> &mut Record {
        &mut self.records[id.index()]
    }
}
