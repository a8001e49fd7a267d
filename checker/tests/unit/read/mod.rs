//! Tests of the readers. A problem is compared by its queries, printed in TPTP syntax.

mod arithmetic;
mod files;
mod printing;
mod smtlib;
mod theories;
mod tptp;

use std::path::Path;

use super::{Problem, read};
use crate::budget::Budget;
use crate::error::Result;
use crate::terms::Terms;
use crate::{Source, show};

pub(crate) const DEEP: usize = 100_000;

pub(crate) fn store() -> Terms {
    Terms::new(Budget::new(None, 4096)).unwrap()
}

fn bytes(bytes: &[u8]) -> Source<'_> {
    Source::Bytes { bytes, folder: Path::new("") }
}

pub(crate) fn parsed(text: &str) -> (Terms, Problem) {
    let mut terms = store();
    let problem = read(bytes(text.as_bytes()), None, &mut terms).unwrap_or_else(|error| panic!("{error}"));
    (terms, problem)
}

fn within_mib(memory_mib: usize, text: &str) -> Result<Problem> {
    read(bytes(text.as_bytes()), None, &mut Terms::new(Budget::new(None, memory_mib))?)
}

/// The formulas joined by `, `, and the queries by `; `.
fn printed(source: Source) -> Result<String> {
    let mut terms = store();
    let queries = read(source, None, &mut terms)?.queries;
    let mut query = Vec::new();
    let formulas = |change: &super::Change| {
        change.apply(&mut query);
        query.iter().map(|&f| show::term(&terms, f)).collect::<Vec<_>>().join(", ")
    };
    Ok(queries.changes.iter().map(formulas).collect::<Vec<_>>().join("; "))
}

#[track_caller]
fn assert_reads(text: &str, expected: &str) {
    assert_eq!(printed(bytes(text.as_bytes())).as_deref(), Ok(expected), "{text}");
}

#[track_caller]
fn assert_refused(source: Source, message: &str) {
    let error = printed(source).expect_err(message);
    assert!(error.to_string().contains(message), "expected {message}, got {error}");
    assert_eq!(error.exit_code(), 2);
}

#[track_caller]
fn assert_refuses(text: &str, message: &str) {
    assert_refused(bytes(text.as_bytes()), message);
}
