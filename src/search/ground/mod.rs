//! The ground engine: one CDCL search, with the theories that take part in it. See `spec/ground.md`.

mod clauses;
mod congruence;
mod context;
mod engine;
pub(crate) mod groups;
mod hooks;
mod locality;
pub(crate) mod quantifiers;
#[cfg(test)]
pub(crate) mod testing;
mod theories;
mod theory;

pub(crate) use congruence::{Graph, Merge, Node};
pub(crate) use context::Context;
pub(crate) use engine::{Engine, GroundAnswer};
pub(crate) use locality::Hubs;
pub(crate) use theories::Candidate;
pub(crate) use theory::{Heard, Theory};

use crate::logic::{Lit, Terms};

/// Whether only an engine with an E-graph can take the clause.
pub(crate) fn needs_graph(terms: &Terms, clause: &[Lit]) -> bool {
    terms.has_equality(clause) || terms.has_builtins(clause)
}
