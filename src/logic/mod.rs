//! The vocabulary that every stage shares: terms, clauses, substitutions, orders and derivations.

pub(crate) mod budget;
mod builtin;
mod clause;
pub(crate) mod closed;
pub(crate) mod definitions;
mod derivation;
mod domains;
pub(crate) mod inference;
mod interpretation;
pub(crate) mod lemmas;
mod literal_order;
mod matcher;
#[cfg(test)]
mod naive;
mod number;
mod order;
mod print;
mod pure;
#[cfg(test)]
pub(crate) mod random;
mod sorts;
mod subsume;
mod symbol;
mod term;
#[cfg(test)]
pub(crate) mod testing;
mod transfer;
pub(crate) mod tree;
mod unifier;
pub(crate) mod verdict;

pub(crate) use builtin::{Operator, Witness};
pub(crate) use clause::{Clause, ClauseSet, Hint, LARGEST_CLAUSE, Lit, is_tautology, merge_duplicates};
pub(crate) use derivation::{Derivation, Rule, StepId};
pub(crate) use domains::{ArrayValue, Domains, most_common};
pub(crate) use interpretation::{Interpretation, Table};
pub(crate) use matcher::Matcher;
pub(crate) use number::Number;
pub(crate) use order::{Order, OrderKind, Rank};
pub(crate) use print::{tptp_ascii, tptp_name};
pub(crate) use pure::Purity;
pub(crate) use sorts::{Constructor, Field, LONGEST_SORT, SortKind, sort_parts};
pub(crate) use subsume::Subsumer;
pub(crate) use symbol::{Op, Signature, Sort, Symbol};
pub(crate) use term::{LATER_VARIABLES, Term, Terms, VariableSet};
pub(crate) use unifier::{Side, Unifier};

/// Defines a newtype for one kind of index.
macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(u32);

        impl $name {
            #[inline]
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index;
