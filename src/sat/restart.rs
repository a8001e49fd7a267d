//! When to restart, and when to switch between the focused and the stable mode.
//!
//! The focused mode restarts when recent glues are worse than usual, and the stable one by Luby's sequence. Neither
//! does before the work since the last restart outweighs the trail, so a large easy problem stays linear.

use super::Solver;
use super::decide::Mode;

/// The conflicts of the first focused phase. Later phases get multiples of its work.
const FIRST_PHASE: u64 = 1000;
/// Each learned unit makes that phase this much longer. While units keep coming, the order of decisions is a good one.
const CONFLICTS_PER_UNIT: u64 = 4;
/// A stable phase is this many times as long as a focused one. What outlasts the first phase is mostly combinatorial, as
/// pigeonholes and quasigroups are, and there the stable mode needs fewer conflicts.
const STABLE_SHARE: u64 = 8;
const LUBY_UNIT: u64 = 512;
const GLUE_MARGIN: f64 = 1.1;

#[derive(Default)]
pub(super) struct Restarts {
    recent_glue: f64,
    usual_glue: f64,
    observed: u64,
    units: u64,
    /// The solver's counters at the last restart.
    conflicts: u64,
    propagations: u64,
    stable_restarts: u64,
    switches: u64,
    first_phase_work: u64,
    switch_at_work: u64,
}

impl Restarts {
    /// Updates the moving averages. While few values are known they are plain means.
    pub(super) fn observe(&mut self, glue: usize) {
        self.observed += 1;
        self.units += u64::from(glue == 0);
        self.recent_glue += (glue as f64 - self.recent_glue) / self.observed.min(32) as f64;
        self.usual_glue += (glue as f64 - self.usual_glue) / self.observed.min(16_384) as f64;
    }
}

impl Solver {
    pub(super) fn restart_is_due(&self) -> bool {
        let restarts = &self.restarts;
        let conflicts = self.conflicts - restarts.conflicts;
        let undone = self.trail.literals.len() - self.trail.end_of(self.assumptions.len() as u32);
        let wanted = match self.decider.mode {
            Mode::Focused => restarts.recent_glue > GLUE_MARGIN * restarts.usual_glue,
            Mode::Stable => conflicts >= LUBY_UNIT * luby(restarts.stable_restarts + 1),
        };
        conflicts >= 2
            && (wanted || self.switch_is_due())
            && self.propagations - restarts.propagations >= 4 * undone as u64
    }

    pub(super) fn restart(&mut self) {
        self.backtrack(self.assumptions.len() as u32);
        self.restarts.conflicts = self.conflicts;
        self.restarts.propagations = self.propagations;
        self.restarts.stable_restarts += u64::from(self.decider.mode == Mode::Stable);
        if self.switch_is_due() {
            self.switch_mode();
        }
    }

    fn switch_is_due(&self) -> bool {
        self.conflicts >= FIRST_PHASE + CONFLICTS_PER_UNIT * self.restarts.units
            && self.work >= self.restarts.switch_at_work
    }

    fn switch_mode(&mut self) {
        let restarts = &mut self.restarts;
        if restarts.switches == 0 {
            restarts.first_phase_work = self.work;
        }
        restarts.switches += 1;
        restarts.stable_restarts = 0;
        let mut phase = restarts.first_phase_work * (restarts.switches / 2 + 1);
        self.decider.switch_mode(self.var_count());
        if self.decider.mode == Mode::Stable {
            self.phases.reset();
            phase *= STABLE_SHARE;
        }
        self.restarts.switch_at_work = self.work + phase;
    }
}

/// 1, 1, 2, 1, 1, 2, 4, ..., counted from 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn luby_doubles_reluctantly() {
        assert_eq!((1..=15).map(super::luby).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
    }
}
