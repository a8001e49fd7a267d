//! The time and memory that a check may take. Running out of either is an error, never success.
//!
//! Memory is counted, not measured: whatever can grow faster than the files that were read reserves its bytes here.

use std::cell::Cell;
use std::time::{Duration, Instant};

use num_rational::BigRational;

use crate::prelude::*;

/// Reading the clock costs as much as dozens of steps, so it is read once in this many.
const TICKS_PER_READING: u32 = 1024;
/// One operation on numbers cannot be interrupted, and a chain of squares doubles their length at each step.
const MAX_NUMBER_BITS: u64 = if cfg!(test) { 1 << 14 } else { 1 << 20 };
/// From this length on, one operation costs more than reading the clock.
const SLOW_NUMBER_BITS: u64 = 256;

#[derive(Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    ticks: Cell<u32>,
    memory_mib: usize,
    pub(crate) reserved: Cell<usize>,
}

impl Budget {
    pub(crate) fn new(timeout: Option<Duration>, memory_mib: usize) -> Budget {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Budget { deadline, ticks: Cell::new(0), memory_mib, reserved: Cell::new(0) }
    }

    /// Counts one small step. The work between two calls is at most linear in the input.
    pub(crate) fn tick(&self) -> Result {
        let ticks = self.ticks.replace(self.ticks.get().wrapping_add(1));
        if ticks.is_multiple_of(TICKS_PER_READING) { self.read_clock() } else { Ok(()) }
    }

    pub(crate) fn read_clock(&self) -> Result {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) { Err(Error::OutOfTime) } else { Ok(()) }
    }

    /// Counts the step that computed a number, and passes the number on unless it is too long.
    pub(crate) fn number(&self, number: BigRational) -> Result<BigRational> {
        match number.numer().bits().max(number.denom().bits()) {
            ..SLOW_NUMBER_BITS => self.tick()?,
            SLOW_NUMBER_BITS..=MAX_NUMBER_BITS => self.read_clock()?,
            _ => return Err(Error::OverLimit(format!("the check computes a number of over {MAX_NUMBER_BITS} bits"))),
        }
        Ok(number)
    }

    /// Counts `bytes` as taken, until the enclosing `Terms::scratch` ends. It also ticks.
    pub(crate) fn reserve(&self, bytes: usize) -> Result {
        self.afford(bytes)?;
        self.reserved.set(self.reserved.get().saturating_add(bytes));
        Ok(())
    }

    /// Makes sure that `bytes` more would fit, for something that is soon dropped. It also ticks.
    pub(crate) fn afford(&self, bytes: usize) -> Result {
        let needed_mib = self.reserved.get().saturating_add(bytes) >> 20;
        limit(needed_mib < self.memory_mib, || format!("the check needs more than {} MiB of memory", self.memory_mib))?;
        self.tick()
    }
}

#[cfg(test)]
#[path = "../tests/unit/budget.rs"]
mod tests;
