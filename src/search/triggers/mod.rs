//! Finds an order and triggers under which a theory saturates, and says what they guarantee.
//!
//! `spec/trigger-search.md` describes the search, and `spec/triggers.md` the audit of triggers that a user has pinned.

pub(crate) mod audit;
mod choice;
mod choose;
mod guarantee;
mod orient;
mod pool;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use guarantee::{Guarantee, guarantees, halts, prefer_halting};
pub(crate) use search::{Pins, implied_order, search};
