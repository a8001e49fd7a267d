//! From the user's file to its queries, by `spec/formulas.md`.
//!
//! What is not understood is refused, never skipped or guessed at. Input may be nested to any depth, so the parsers
//! keep what is unfinished on stacks of their own.

mod build;
mod scope;
mod smtlib;
mod text;
mod tokens;
mod tptp;

use std::path::{Path, PathBuf};

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::terms::{Term, Terms};
use crate::{Language, Source, source};
use text::{File, Place};
use tokens::{Kind, Tokens};

#[derive(Default)]
pub(crate) struct Problem {
    /// The closed formulas of each query.
    pub(crate) queries: Vec<Vec<Term>>,
    /// The formulas that a theory file speaks of.
    pub(crate) axioms: Vec<Term>,
    pub(crate) has_conjecture: bool,
    /// What the user calls formulas, for messages.
    pub(crate) names: Vec<(Term, String)>,
}

pub(crate) fn read(source: Source, language: Option<Language>, terms: &mut Terms) -> Result<Problem> {
    let open = |path: &Path| Ok((file_name(path), load(path, &terms.budget)?, path.parent().unwrap_or(path).into()));
    let (name, text, folder): (_, _, PathBuf) = match source {
        Source::File(path) => open(path)?,
        Source::Bundled { root, problem, .. } => open(&root.join(problem))?,
        Source::Bytes { bytes, folder } => {
            ("<input>".into(), source::decode(bytes, &terms.budget)?.into(), folder.into())
        }
    };
    let start = Place { file: &File { name: &name, text: &text }, offset: 0 };
    let detected = if text.trim_ascii_start().starts_with(['(', ';']) { Language::SmtLib } else { Language::Tptp };
    let is_tptp = language.unwrap_or(detected) == Language::Tptp;
    let tokens = Tokens::new(if is_tptp { tptp::token } else { smtlib::token }, start)?;
    if tokens.next.kind == Kind::End {
        let but = if text.trim_ascii().is_empty() { "" } else { " but for comments" };
        return Err(Error::Malformed(format!("{name}: the file is empty{but}")));
    }
    let mut problem = if is_tptp { tptp::read(tokens, source, &folder, terms)? } else { smtlib::read(tokens, terms)? };
    if let Some(last) = problem.queries.last() {
        problem.axioms.clone_from(last);
    }
    problem.axioms.retain(|&formula| terms.has_quantifier(formula));
    Ok(problem)
}

/// The text of a file. Its bytes stay reserved, which also bounds what includes can add up to.
fn load(path: &Path, budget: &Budget) -> Result<String> {
    let file = std::fs::File::open(path).map_err(|error| Error::Malformed(format!("cannot read the file: {error}")));
    let text = file.and_then(|file| Ok(source::decode(&source::read_all(file, budget)?, budget)?.into_owned()));
    match text {
        Ok(text) => budget.reserve(text.len()).map(|()| text),
        Err(Error::Malformed(reason)) => Err(Error::Malformed(format!("{}: {reason}", file_name(path)))),
        Err(error) => Err(error),
    }
}

fn file_name(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, " ")
}

#[cfg(test)]
#[path = "../../tests/unit/read/mod.rs"]
pub(crate) mod tests;
