//! A solver for quantified first-order formulas whose every answer comes with a certificate.

mod budget;
mod certify;
mod clausify;
#[doc(hidden)]
pub mod cli;
mod finite;
mod ground;
mod logic;
mod model;
mod read;
mod saturate;
mod schedule;
mod script;
mod session;
mod triggers;
mod verdict;
