//! What a `sat` verdict says about the user's symbols, and how that is written.

mod syntax;

pub(crate) use syntax::{Printer, smt_name, smt_string};
