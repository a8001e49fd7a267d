//! Variable activities that decay exponentially, in a binary heap (VSIDS, as in MiniSat).
//!
//! Only the basic operations of floating point are used, and those give the same bits on every machine.

use super::Var;
use super::trail::Trail;

const DECAY: f64 = 0.975;
const RESCALE_ABOVE: f64 = 1e150;
const ABSENT: u32 = u32::MAX;

pub(super) struct Heap {
    activities: Vec<f64>,
    increment: f64,
    vars: Vec<Var>,
    positions: Vec<u32>,
}

impl Default for Heap {
    fn default() -> Heap {
        Heap { activities: Vec::new(), increment: 1.0, vars: Vec::new(), positions: Vec::new() }
    }
}

impl Heap {
    /// Makes sure that the first `count` variables are all in the heap.
    pub(super) fn fill(&mut self, count: usize) {
        self.grow(count);
        (0..count).rev().for_each(|index| self.insert(Var::new(index)));
    }

    pub(super) fn grow(&mut self, count: usize) {
        self.activities.resize(count, 0.0);
        self.positions.resize(count, ABSENT);
    }

    #[inline]
    pub(super) fn insert(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            self.vars.push(var);
            self.sift_up(var, self.vars.len() - 1);
        }
    }

    /// Rewards the variables of one conflict.
    pub(super) fn bump(&mut self, vars: &[Var]) {
        for &var in vars {
            self.activities[var.index()] += self.increment;
            if self.positions[var.index()] != ABSENT {
                self.sift_up(var, self.positions[var.index()] as usize);
            }
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }

    /// The most active unassigned variable.
    pub(super) fn next(&mut self, trail: &Trail, work: &mut u64) -> Option<Var> {
        loop {
            let top = *self.vars.first()?;
            if !trail.is_assigned(top) {
                return Some(top);
            }
            self.positions[top.index()] = ABSENT;
            self.vars.swap_remove(0);
            if let Some(&moved) = self.vars.first() {
                self.sift_down(moved);
            }
            *work += 5;
        }
    }

    #[inline]
    fn is_above(&self, first: Var, second: Var) -> bool {
        self.activities[first.index()] > self.activities[second.index()]
    }

    #[inline]
    fn place(&mut self, var: Var, position: usize) {
        self.vars[position] = var;
        self.positions[var.index()] = position as u32;
    }

    fn sift_up(&mut self, var: Var, mut position: usize) {
        while position > 0 && self.is_above(var, self.vars[(position - 1) / 2]) {
            self.place(self.vars[(position - 1) / 2], position);
            position = (position - 1) / 2;
        }
        self.place(var, position);
    }

    fn sift_down(&mut self, var: Var) {
        let mut position = 0;
        while let Some(&left) = self.vars.get(2 * position + 1) {
            let right_wins = self.vars.get(2 * position + 2).is_some_and(|&right| self.is_above(right, left));
            let child = 2 * position + 1 + usize::from(right_wins);
            if !self.is_above(self.vars[child], var) {
                break;
            }
            self.place(self.vars[child], position);
            position = child;
        }
        self.place(var, position);
    }
}
