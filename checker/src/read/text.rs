//! A problem's text, and diagnostics that point into it.

use crate::error::{Error, Result};
use crate::show::clipped;

/// How much of a long line is shown before the caret, and from it on.
const BYTES_BEFORE: usize = 60;
const BYTES_AFTER: usize = 40;
const MAX_NAME_BYTES: usize = 80;

/// A place in a file.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub file: &'a File<'a>,
    pub offset: usize,
}

pub(super) struct File<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Place<'_> {
    pub fn malformed<T>(self, message: impl AsRef<str>) -> Result<T> {
        Err(Error::Malformed(self.diagnostic(message.as_ref())))
    }

    pub fn unsupported<T>(self, what: &str, name: &str) -> Result<T> {
        Err(Error::Unsupported(self.diagnostic(&format!("{what} is not supported: {}", code(name)))))
    }

    pub fn over_limit<T>(self, message: impl AsRef<str>) -> Result<T> {
        Err(Error::OverLimit(self.diagnostic(message.as_ref())))
    }

    /// Says that `name` is no known `kind` of thing, and suggests the nearest that is.
    pub fn unknown<'n, T>(self, kind: &str, name: &str, known: impl Iterator<Item = &'n str>) -> Result<T> {
        let allowed = name.len().div_ceil(3);
        let similar = known.filter(|other| name.len() <= MAX_NAME_BYTES && other.len().abs_diff(name.len()) <= allowed);
        let nearest = similar.map(|other| (edit_distance(name, other), other)).min().filter(|pair| pair.0 <= allowed);
        let hint = nearest.map(|(_, other)| format!("; did you mean {}?", code(other))).unwrap_or_default();
        self.malformed(format!("unknown {kind} {}{hint}", code(name)))
    }

    /// The file, line and column with the message, then the source line, and a caret under it.
    fn diagnostic(self, message: &str) -> String {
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

/// The Levenshtein distance.
fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for x in a.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, y) in b.bytes().enumerate() {
            let distance = (diagonal + usize::from(x != y)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], distance);
        }
    }
    row[b.len()]
}
