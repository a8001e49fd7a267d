//! From the user's file to its queries, by `spec/formulas.md`.
//!
//! What is not understood is refused, never skipped or guessed at. Input may be nested to any depth, so the parsers
//! keep what is unfinished on stacks of their own.

pub(crate) mod build;
mod expansion;
mod numbers;
mod queries;
mod scope;
mod smtlib;
mod text;
mod tokens;
mod tptp;

use std::collections::BTreeMap;
use std::path::Path;

use crate::prelude::*;
use crate::{Language, Source, source};
use expansion::{Body, Expansions};
pub(crate) use queries::{Change, Queries};
use scope::{BYTES_PER_NAME, Scope};
use text::{File, Place, code};
use tokens::{Kind, Token, Tokens};

#[derive(Default)]
pub(crate) struct Problem {
    pub(crate) queries: Queries,
    /// The formulas that a theory file speaks of.
    pub(crate) axioms: Vec<Term>,
    pub(crate) has_conjecture: bool,
    /// The status that the file gives each query, by its index.
    pub(crate) stated: BTreeMap<usize, String>,
    /// What the user calls formulas, for messages.
    pub(crate) names: Vec<(Term, String)>,
}

pub(crate) fn read(source: Source, language: Option<Language>, terms: &mut Terms) -> Result<Problem> {
    let budget = &terms.budget;
    let file = match source {
        Source::File(path) => load(path, budget)?,
        Source::Bundled { root, problem, .. } => load(&root.join(problem), budget)?,
        Source::Bytes { bytes, folder } => {
            File { name: "<input>".into(), folder: folder.into(), text: source::decode(bytes, budget)?.into() }
        }
    };
    let text = file.text.trim_ascii();
    let is_tptp = language.map_or(!text.starts_with(['(', ';']), |language| language == Language::Tptp);
    let tokens = Tokens::new(if is_tptp { tptp::token } else { smtlib::token }, &file)?;
    if tokens.next.kind == Kind::End {
        let but = if text.is_empty() { "" } else { " but for comments" };
        return Err(Error::Malformed(format!("{}: the file is empty{but}", file.name)));
    }
    let mut problem = if is_tptp { tptp::read(tokens, source, terms)? } else { smtlib::read(tokens, terms)? };
    let last = if problem.queries.changes.is_empty() { &problem.axioms } else { &problem.queries.last };
    problem.axioms = last.iter().copied().filter(|&formula| terms.has_quantifier(formula)).collect();
    Ok(problem)
}

/// Reads a file. Its text stays reserved, which also bounds what includes can add up to.
fn load(path: &Path, budget: &Budget) -> Result<File> {
    let name = path.to_string_lossy().replace(char::is_control, " ");
    let bytes = std::fs::File::open(path).map_err(source::unreadable).and_then(|file| source::read_all(file, budget));
    let text = bytes.and_then(|bytes| Ok(source::decode(&bytes, budget)?.into_owned())).map_err(|e| e.at(&name))?;
    budget.reserve(text.len())?;
    Ok(File { name, folder: path.parent().unwrap_or(path).into(), text })
}

#[cfg(test)]
#[path = "../../tests/unit/read/mod.rs"]
pub(crate) mod tests;
