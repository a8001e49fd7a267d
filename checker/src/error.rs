//! The ways in which a check can end without verifying anything, and their exit codes.

use std::fmt;

/// What a certificate can fail to meet. The names are those of `spec/certificate.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Condition {
    /// The certificate's formulas and digest are those of the problem.
    Problem,
    /// The namings supply just the symbols that the clausifier needs.
    Clausification,
    /// Every step follows by its rule.
    Derivation,
    /// The order is admissible.
    Order,
    /// Every selection is valid.
    Selection,
    /// Every trigger set equals its selection.
    Triggers,
    /// Every resolvent and factor of the theory is covered.
    Saturation,
    /// Every input clause is covered.
    Coverage,
    /// The model is well formed, and satisfies the clauses that it must.
    Model,
    /// The model satisfies every instance that it triggers.
    Instantiation,
    /// The input is one that the chosen treatment of equality applies to.
    Equality,
    /// Every guarantee that a theory file states holds.
    Guarantee,
    /// The route is one that the built-in sorts and symbols of the input allow.
    Builtin,
    /// Every lemma of a saturation by superposition follows from premises that are no larger.
    Bound,
    /// Every witness of a saturation by superposition shows its inference to be redundant.
    Witness,
    /// Every lemma is given, follows from earlier ones, or says what a new symbol means, and the last is false.
    Lemmas,
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Why nothing was verified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is well formed, and wrong.
    #[non_exhaustive]
    Rejected {
        /// The condition that fails.
        condition: Condition,
        /// The query in which it fails, counted from 1, if the problem has several.
        query: Option<usize>,
        /// How it fails, with the clauses in TPTP syntax.
        reason: String,
    },
    /// The problem or the certificate cannot be read.
    Malformed(String),
    /// The problem or the certificate needs something that this checker does not have.
    Unsupported(String),
    /// The check needs more memory than it may take, or passes another stated limit.
    OverLimit(String),
    /// The timeout passed.
    OutOfTime,
}

impl Error {
    /// The exit code of `trigsat-check` for this error. It is never 0.
    pub fn exit_code(&self) -> u8 {
        match self {
            Error::Rejected { .. } => 1,
            Error::Malformed(_) | Error::Unsupported(_) | Error::OverLimit(_) => 2,
            Error::OutOfTime => 3,
        }
    }

    /// Says where a malformed or rejected thing stands.
    pub(crate) fn at(mut self, place: &str) -> Error {
        if let Error::Malformed(reason) | Error::Rejected { reason, .. } = &mut self {
            *reason = format!("{place}: {reason}");
        }
        self
    }

    pub(crate) fn in_query(mut self, number: Option<usize>) -> Error {
        if let Error::Rejected { query, .. } = &mut self {
            *query = number;
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Rejected { condition, query: None, reason } => write!(f, "{condition}: {reason}"),
            Error::Rejected { condition, query: Some(n), reason } => write!(f, "query {n}: {condition}: {reason}"),
            Error::Malformed(reason) | Error::Unsupported(reason) | Error::OverLimit(reason) => f.write_str(reason),
            Error::OutOfTime => f.write_str("out of time"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

/// Ends the check, for this reason, unless it is within a limit.
pub(crate) fn limit(is_within: bool, reason: impl FnOnce() -> String) -> Result {
    if is_within { Ok(()) } else { Err(Error::OverLimit(reason())) }
}

/// `map`, `any` and `all` for steps that can fail, as nearly all do when the budget runs out. An error ends each.
pub(crate) trait TryIterator: Iterator + Sized {
    fn try_map<T>(self, step: impl FnMut(Self::Item) -> Result<T>) -> Result<Vec<T>> {
        self.map(step).collect()
    }

    fn try_any(self, test: impl FnMut(Self::Item) -> Result<bool>) -> Result<bool> {
        self.map(test).find(|outcome| !matches!(outcome, Ok(false))).unwrap_or(Ok(false))
    }

    fn try_all(self, test: impl FnMut(Self::Item) -> Result<bool>) -> Result<bool> {
        self.map(test).find(|outcome| !matches!(outcome, Ok(true))).unwrap_or(Ok(true))
    }
}

impl<I: Iterator> TryIterator for I {}

/// `rejection!(Order, "...")` is the error for a failed condition, with a formatted reason.
macro_rules! rejection {
    ($condition:ident, $($reason:tt)+) => {
        $crate::Error::Rejected { condition: $crate::Condition::$condition, query: None, reason: format!($($reason)+) }
    };
}

/// `require!(test, Order, "...")` returns that rejection unless the test is true.
macro_rules! require {
    ($test:expr, $($rejection:tt)+) => {
        if !$test {
            return Err($crate::error::rejection!($($rejection)+));
        }
    };
}

pub(crate) use {rejection, require};
