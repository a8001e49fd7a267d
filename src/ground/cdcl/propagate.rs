//! Unit propagation with two watched literals.
//!
//! A watch carries a *blocker*, another literal of its clause: if that is true, the clause is not read. The blocker
//! of a binary clause is all the rest of it, so such a clause is never read here.

use super::arena::ClauseRef;
use super::trail::Trail;
use super::{Literal, Solver};

#[derive(Clone, Copy)]
pub(super) struct Watch {
    blocker: Literal,
    /// The clause, shifted past a bit that says whether it is binary.
    packed: u32,
}

impl Watch {
    #[inline]
    fn clause(self) -> ClauseRef {
        ClauseRef::new(self.packed as usize >> 1)
    }

    #[inline]
    fn is_binary(self) -> bool {
        self.packed & 1 != 0
    }
}

impl Solver {
    /// Watches the first two literals of a clause.
    pub(super) fn watch(&mut self, clause: ClauseRef) {
        let literals = self.arena.literals(clause);
        let packed = (clause.index() as u32) << 1 | u32::from(literals.len() == 2);
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], packed });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], packed });
    }

    /// Propagates until nothing follows, or gives a false clause.
    pub(super) fn propagate(&mut self) -> Option<ClauseRef> {
        while let Some(&literal) = self.trail.literals.get(self.trail.propagated) {
            self.trail.propagated += 1;
            self.propagations += 1;
            let mut watches = std::mem::take(&mut self.watches[(!literal).index()]);
            let conflict = self.visit(!literal, &mut watches);
            self.watches[(!literal).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Visits the clauses that watch a literal which has become false.
    #[inline]
    fn visit(&mut self, falsified: Literal, list: &mut Vec<Watch>) -> Option<ClauseRef> {
        let (trail, watches) = (&mut self.trail, list.as_mut_slice());
        let level = trail.level_of(falsified.var());
        let (mut read, mut kept, mut opened, mut conflict) = (0, 0, 0, None);
        while let Some(&watch) = watches.get(read) {
            read += 1;
            watches[kept] = watch;
            kept += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            let (mut implied, mut implied_level) = (watch.blocker, level);
            if !watch.is_binary() {
                opened += 1;
                let (literals, resume) = self.arena.open(watch.clause());
                implied = Literal::new(literals[0].index() ^ literals[1].index() ^ falsified.index());
                watches[kept - 1].blocker = implied;
                if trail.is_true(implied) {
                    continue;
                }
                if let Some(position) = find_watch(trail, literals, resume) {
                    let found = literals[position];
                    if trail.is_true(found) {
                        watches[kept - 1].blocker = found;
                    } else {
                        (literals[0], literals[1], literals[position]) = (implied, found, falsified);
                        self.watches[found.index()].push(Watch { blocker: implied, ..watch });
                        kept -= 1;
                    }
                    continue;
                }
                if level < trail.level() {
                    implied_level = level.max(trail.highest_level(&literals[2..]));
                }
            }
            if trail.is_false(implied) {
                conflict = Some(watch.clause());
                break;
            }
            trail.assign(implied, implied_level, watch.clause().into());
        }
        self.work += 2 + read as u64 / 4 + opened;
        list.drain(kept..read);
        conflict
    }
}

/// An unwatched literal that is not false. The search goes round from where the last one ended (Gent, 2013).
#[inline]
fn find_watch(trail: &Trail, literals: &[Literal], resume: &mut Literal) -> Option<usize> {
    let start = resume.index();
    let open = |&literal: &Literal| !trail.is_false(literal);
    let later = literals[start..].iter().position(open).map(|offset| start + offset);
    let position = later.or_else(|| literals[2..start].iter().position(open).map(|offset| 2 + offset))?;
    *resume = Literal::new(position);
    Some(position)
}
