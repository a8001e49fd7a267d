//! The vocabulary of the whole checker. Every module imports it, so its other imports show just what is special to it.

pub(crate) use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use crate::budget::Budget;
pub(crate) use crate::certificate::Tables;
pub(crate) use crate::error::{Error, Result, TryIterator, limit, rejection, require};
pub(crate) use crate::report::Counts;
pub(crate) use crate::show;
pub(crate) use crate::terms::*;
