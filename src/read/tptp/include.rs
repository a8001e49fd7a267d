//! `include`: where a file is looked for, and which of its formulas count.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Reader;
use super::formula::Parser;
use super::lexer::{Kind, Token};
use crate::read::source::MAX_BYTES;
use crate::read::{Diagnostic, ReadError, Source, clip};

const MAX_DEPTH: usize = 100;
/// Files that each include the next twice would otherwise multiply without end.
const MAX_COUNT: usize = 10_000;

/// The includes that are being read, and those that were.
#[derive(Default)]
pub(super) struct Includes {
    /// The problem's own file, if it has one.
    pub problem: Option<PathBuf>,
    open: Vec<Include>,
    count: usize,
    bytes: usize,
}

struct Include {
    canonical: PathBuf,
    /// The listed names, each with its place until a formula of that name is read.
    selection: Option<BTreeMap<String, Option<usize>>>,
}

impl Includes {
    /// Whether every open include lets a formula of this name through.
    pub(super) fn select(&mut self, name: &str) -> bool {
        let mut selections = self.open.iter_mut().rev().filter_map(|include| include.selection.as_mut());
        selections.all(|selection| selection.get_mut(name).map(Option::take).is_some())
    }
}

impl Parser<'_, '_, '_> {
    /// Reads what follows `include(`, and then the file.
    pub(super) fn include(&mut self) -> Result<(), ReadError> {
        let file = self.lexer.take(Kind::Name, "a file name in single quotes")?;
        let selection = if self.lexer.more(")")? { Some(self.selection()?) } else { None };
        self.lexer.expect(".")?;
        let (path, canonical) = self.locate(file)?;
        let source = Source::open(&path, self.reader.budget)?;
        let includes = &mut self.reader.includes;
        (includes.count, includes.bytes) = (includes.count + 1, includes.bytes + source.text().len());
        if includes.count > MAX_COUNT || includes.bytes > MAX_BYTES {
            let message = format!("the includes are over the limit of {MAX_COUNT} files or 1 GiB");
            return Err(self.lexer.error(file, message).into());
        }
        includes.open.push(Include { canonical, selection });
        Reader::file(self.reader, &source)?;
        let selection = self.reader.includes.open.pop().and_then(|include| include.selection).unwrap_or_default();
        let Some((offset, name)) = selection.into_iter().filter_map(|(name, place)| Some((place?, name))).min() else {
            return Ok(());
        };
        Err(self.lexer.source.error(offset, format!("{} has no formula `{}`", clip(file.text), clip(&name))).into())
    }

    /// Reads `[name, ...])`.
    fn selection(&mut self) -> Result<BTreeMap<String, Option<usize>>, Diagnostic> {
        self.lexer.expect("[")?;
        let mut names = BTreeMap::new();
        loop {
            let token = self.formula_name()?;
            names.insert(token.name().into_owned(), Some(token.offset));
            if !self.lexer.more("]")? {
                return self.lexer.expect(")").map(|()| names);
            }
        }
    }

    /// The path of an included file, as found and in canonical form.
    fn locate(&self, file: Token<'_>) -> Result<(PathBuf, PathBuf), Diagnostic> {
        let (includes, shown) = (&self.reader.includes, clip(file.text));
        let folder = |path: &Option<PathBuf>| path.as_deref().and_then(Path::parent).map(Path::to_path_buf);
        let mut folders = vec![folder(&self.lexer.source.path), folder(&includes.problem)];
        folders.dedup();
        let beside = folders.into_iter().map(|folder| Path::new(".").join(folder.unwrap_or_default()));
        let library = std::env::var_os("TPTP").filter(|root| !root.is_empty()).map(PathBuf::from);
        let found = beside.chain(library.clone()).map(|folder| folder.join(&*file.name())).find(|path| path.is_file());
        let Some((canonical, path)) = found.and_then(|path| Some((path.canonicalize().ok()?, path))) else {
            let help = match library {
                Some(root) => format!("it is neither beside the problem nor under $TPTP, which is {}", root.display()),
                None => "it is not beside the problem; set TPTP to the folder that holds `Axioms`".into(),
            };
            return Err(self.lexer.error(file, format!("cannot find the include {shown}")).with_help(help));
        };
        let problem = includes.problem.as_ref().and_then(|problem| problem.canonicalize().ok());
        if includes.open.iter().map(|include| &include.canonical).chain(&problem).any(|open| *open == canonical) {
            return Err(self.lexer.error(file, format!("the includes form a cycle: {shown} is already being read")));
        }
        if includes.open.len() == MAX_DEPTH {
            return Err(self.lexer.error(file, format!("includes are nested over the limit of {MAX_DEPTH}")));
        }
        Ok((path.components().collect(), canonical))
    }
}
