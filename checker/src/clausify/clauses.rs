//! Lists of clauses with `+` and `×`, and the limit on the work that a naming may cause.
//!
//! Both operations move the shorter operand into the longer, so a formula nested to either side takes linear time.

use std::collections::VecDeque;
use std::mem::take;

use crate::prelude::*;

pub(super) type Clauses = VecDeque<VecDeque<Literal>>;

/// A run may take this many steps, and so many more for each formula and each argument of a distinct subterm.
const FREE_STEPS: usize = 20_000_000;
const STEPS_PER_ARGUMENT: usize = 100;
/// Copying a literal is one step, and making a clause is several. No step takes more memory than this.
pub(super) const STEPS_PER_CLAUSE: usize = 4;
const BYTES_PER_STEP: usize = 12;

/// Counts the steps of a run. A naming that leaves out too much makes the clauses exponentially many.
#[derive(Default)]
pub(super) struct Work {
    limit: usize,
    pub steps: usize,
    /// The steps since clauses were last emitted, whose results may still be in memory.
    pub recent: usize,
}

impl Work {
    pub fn new(arguments: usize) -> Work {
        Work { limit: arguments.saturating_mul(STEPS_PER_ARGUMENT).saturating_add(FREE_STEPS), steps: 0, recent: 0 }
    }

    pub fn spend(&mut self, terms: &Terms, steps: usize) -> Result {
        self.steps = self.steps.saturating_add(steps);
        let reason = || format!("clausification takes over {} steps: too few subformulas are named", self.limit);
        limit(self.steps <= self.limit, reason)?;
        self.recent += steps;
        terms.budget.afford(self.recent.saturating_mul(BYTES_PER_STEP))
    }

    /// `left × right`. Each clause is copied for all its uses but the last.
    pub fn product(&mut self, terms: &Terms, left: Clauses, mut right: Clauses) -> Result<Clauses> {
        let (rows, columns) = (left.len(), right.len());
        self.spend(terms, rows.saturating_mul(columns).saturating_mul(STEPS_PER_CLAUSE))?;
        let mut product = Clauses::with_capacity(rows * columns);
        for (row, mut a) in (1..).zip(left) {
            for (column, b) in (1..).zip(&mut right) {
                self.spend(terms, usize::from(column < columns) * a.len() + usize::from(row < rows) * b.len())?;
                let a = if column < columns { a.clone() } else { take(&mut a) };
                product.push_back(joined(a, if row < rows { b.clone() } else { take(b) }));
            }
        }
        Ok(product)
    }
}

pub(super) fn unit(literal: Literal) -> Clauses {
    [[literal].into()].into()
}

/// `left` followed by `right`. On lists of clauses this is `+`, and on clauses it is `∨`.
pub(super) fn joined<T>(mut left: VecDeque<T>, mut right: VecDeque<T>) -> VecDeque<T> {
    if left.len() >= right.len() {
        left.append(&mut right);
        return left;
    }
    left.into_iter().rev().for_each(|item| right.push_front(item));
    right
}
