//! A problem's text, and diagnostics that point into it.

use std::path::PathBuf;

use crate::prelude::*;
use crate::show::clipped;

/// How much of a long line is shown before the caret, and from it on.
const BYTES_BEFORE: usize = 60;
const BYTES_AFTER: usize = 40;
const MAX_NAME_BYTES: usize = 80;
const MIN_SIMILARITY: f32 = 0.6;

/// A place in a file.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub file: &'a File,
    pub offset: usize,
}

pub(super) struct File {
    pub name: String,
    /// Where its includes are looked for first.
    pub folder: PathBuf,
    pub text: String,
}

impl Place<'_> {
    pub fn malformed<T>(self, message: impl AsRef<str>) -> Result<T> {
        Err(Error::Malformed(self.diagnostic(message.as_ref())))
    }

    /// Ends the check here unless it is within a limit.
    pub fn limit(self, is_within: bool, reason: impl FnOnce() -> String) -> Result {
        limit(is_within, || self.diagnostic(&reason()))
    }

    /// Says that `name` is no known `kind` of thing, and suggests the nearest that is.
    pub fn unknown<'n, T>(self, kind: &str, name: &str, known: impl Iterator<Item = &'n str>) -> Result<T> {
        let short: Vec<&str> = known.filter(|other| other.len().max(name.len()) <= MAX_NAME_BYTES).collect();
        let nearest = similar::get_close_matches(name, &short, 1, MIN_SIMILARITY).pop();
        let hint = nearest.map(|other| format!("; did you mean {}?", code(other))).unwrap_or_default();
        self.malformed(format!("unknown {kind} {}{hint}", code(name)))
    }

    /// The file, line and column with the message, then the source line, and a caret under it.
    pub fn diagnostic(self, message: &str) -> String {
        let (before, after) = self.file.text.split_at(self.offset);
        let line = before.matches('\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let column = before.chars().count() + 1;
        let cut = before.ceil_char_boundary(before.len().saturating_sub(BYTES_BEFORE));
        let before = String::from(if cut > 0 { "..." } else { "" }) + &clipped(&before[cut..], BYTES_BEFORE);
        let after = clipped(after.lines().next().unwrap_or_default(), BYTES_AFTER);
        let indent = " ".repeat(before.chars().count());
        format!("{}:{line}:{column}: {message}\n  | {before}{after}\n  | {indent}^", self.file.name)
    }
}

/// A user's name, for a message.
pub(super) fn code(name: &str) -> String {
    format!("`{}`", clipped(name, MAX_NAME_BYTES))
}
