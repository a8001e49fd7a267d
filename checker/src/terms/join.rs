//! The order in which a search takes the literals of a clause. It affects only how long the search takes.

use crate::prelude::*;

/// A literal's turn in a search, and its variables: those that earlier turns bind, and the others.
pub(crate) struct Turn {
    pub(crate) literal: Literal,
    pub(crate) bound: Vec<Term>,
    pub(crate) free: Vec<Term>,
}

/// Each literal is chosen from this many, so that planning for a very long clause stays linear.
const CHOICE: usize = 1024;

/// Gives every literal a turn, taking next the one whose turn would cost the least.
pub(crate) fn plan<C: PartialOrd>(terms: &Terms, literals: &[Literal], cost: impl Fn(&Turn) -> C) -> Result<Vec<Turn>> {
    let (mut waiting, mut turns, mut bound) = (Vec::new(), Vec::new(), FxHashSet::default());
    for &literal in literals.iter().rev() {
        let free = terms.variables([literal.atom()])?;
        terms.budget.reserve(size_of::<Turn>() + 2 * size_of_val(&free[..]))?;
        waiting.push(Turn { literal, bound: Vec::new(), free });
    }
    while let Some(mut best) = waiting.len().checked_sub(1) {
        for next in (0..waiting.len()).rev().take(CHOICE) {
            terms.budget.tick()?;
            let turn = &mut waiting[next];
            turn.bound.extend(turn.free.extract_if(.., |variable| bound.contains(variable)));
            if cost(&waiting[next]) < cost(&waiting[best]) {
                best = next;
            }
        }
        bound.extend(waiting[best].free.iter().copied());
        turns.push(waiting.remove(best));
    }
    Ok(turns)
}
