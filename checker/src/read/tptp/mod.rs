//! TPTP problems: statements, their roles, and includes.

mod formula;
mod lexer;
mod types;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::text::{File, Place, code};
use super::tokens::{Kind, Token, Tokens};
use super::{Problem, build, file_name, load};
use crate::Source;
use crate::error::Result;
use crate::terms::{Symbol, Term, Terms};
use formula::Syntax;
pub(super) use lexer::token;
use lexer::unquoted;
use types::Signature;

const CONJECTURES: [&str; 2] = ["conjecture", "question"];
#[rustfmt::skip]
const ASSERTIONS: [&str; 14] = [
    "axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "negated_conjecture", "plain",
    "unknown", "interpretation", "fi_domain", "fi_functors", "fi_predicates",
];
const MAX_INCLUDE_DEPTH: usize = 100;
const MAX_INCLUDES: usize = 10_000;

pub(super) fn read(mut tokens: Tokens, source: Source, folder: &Path, terms: &mut Terms) -> Result<Problem> {
    let signature = Signature::new(terms);
    let mut reader = Reader { terms, signature, source, folder, open: Vec::new(), includes: 0, formulas: Vec::new() };
    reader.file(&mut tokens, folder)?;
    let with_role = |role| reader.formulas.iter().filter(move |f| f.role == role).map(|f| f.term).collect::<Vec<_>>();
    let (mut query, conjectures) = (with_role(Role::Assertion), with_role(Role::Conjecture));
    if !conjectures.is_empty() {
        let goal = build::junction(reader.terms, Symbol::And, &conjectures)?;
        query.push(build::not(reader.terms, goal)?);
    }
    let names = reader.formulas.into_iter().filter(|f| f.role != Role::Type).map(|f| (f.term, f.name)).collect();
    Ok(Problem { queries: vec![query], has_conjecture: !conjectures.is_empty(), names, ..Problem::default() })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Assertion,
    Conjecture,
    /// A declaration, which is listed only so that an include may name it.
    Type,
}

struct Formula {
    name: String,
    role: Role,
    term: Term,
}

struct Reader<'a> {
    terms: &'a mut Terms,
    signature: Signature,
    source: Source<'a>,
    /// The folder of the problem.
    folder: &'a Path,
    /// The included files that are being read, and the count of all so far.
    open: Vec<PathBuf>,
    includes: usize,
    formulas: Vec<Formula>,
}

impl Reader<'_> {
    fn file(&mut self, tokens: &mut Tokens, folder: &Path) -> Result {
        while tokens.next.kind != Kind::End {
            match tokens.next.text {
                "cnf" => self.annotated(tokens, Syntax::Cnf)?,
                "fof" => self.annotated(tokens, Syntax::Fof)?,
                "tff" => self.annotated(tokens, Syntax::Tff)?,
                "include" => self.include(tokens, folder)?,
                name @ ("thf" | "tcf" | "tpi") => return tokens.next.place.unsupported("this language", name),
                _ => return tokens.expected("`cnf`, `fof`, `tff` or `include`"),
            }
            tokens.expect(")")?;
            tokens.expect(".")?;
        }
        Ok(())
    }

    /// `fof(name, role, formula, annotations`
    fn annotated(&mut self, tokens: &mut Tokens, syntax: Syntax) -> Result {
        tokens.advance()?;
        tokens.expect("(")?;
        let name = unquoted(formula_name(tokens)?).into_owned();
        tokens.expect(",")?;
        let role = role(tokens.take(&[Kind::Name], "a role")?, syntax)?;
        tokens.expect(",")?;
        let term = match role {
            Role::Type => self.signature.declaration(tokens, self.terms).map(|()| Term::TRUE)?,
            _ => formula::read(tokens, syntax, &mut self.signature, self.terms)?,
        };
        self.formulas.push(Formula { name, role, term });
        if tokens.eat(",")? { tokens.skip(usize::MAX, &self.terms.budget) } else { Ok(()) }
    }

    /// `include('file', [names]`
    fn include(&mut self, tokens: &mut Tokens, folder: &Path) -> Result {
        tokens.advance()?;
        tokens.expect("(")?;
        let name = tokens.take(&[Kind::Name], "a file name in single quotes")?;
        let (path, identity) = self.find(name, folder)?;
        if self.open.contains(&identity) {
            return name.place.malformed(format!("{} includes itself", code(name.text)));
        }
        self.includes += 1;
        if self.open.len() == MAX_INCLUDE_DEPTH || self.includes > MAX_INCLUDES {
            return name
                .place
                .over_limit(format!("includes are over {MAX_INCLUDE_DEPTH} deep or {MAX_INCLUDES} in all"));
        }
        let (text, first) = (load(&path, &self.terms.budget)?, self.formulas.len());
        self.open.push(identity);
        let start = Place { file: &File { name: &file_name(&path), text: &text }, offset: 0 };
        self.file(&mut Tokens::new(token, start)?, path.parent().unwrap_or(folder))?;
        self.open.pop();
        if tokens.eat(",")? && !tokens.eat("*")? { self.select(tokens, first) } else { Ok(()) }
    }

    /// The path of an included file, and its canonical form.
    fn find(&self, name: Token, folder: &Path) -> Result<(PathBuf, PathBuf)> {
        if let Source::Bundled { root, files, .. } = self.source {
            return self.find_in_bundle(name, folder, root, files);
        }
        let folders = [Some(folder.into()), Some(self.folder.into()), std::env::var_os("TPTP").map(PathBuf::from)];
        let found = folders.iter().flatten().map(|folder| folder.join(&*unquoted(name))).find(|path| path.is_file());
        let Some((identity, path)) = found.and_then(|path| Some((path.canonicalize().ok()?, path))) else {
            let places = "beside this file, beside the problem, or under $TPTP";
            return name.place.malformed(format!("cannot find {} {places}", code(name.text)));
        };
        Ok((path, identity))
    }

    /// The same by condition 5 of `spec/bundle.md`.
    fn find_in_bundle(&self, name: Token, folder: &Path, root: &Path, files: &[&str]) -> Result<(PathBuf, PathBuf)> {
        let route = PathBuf::from(&*unquoted(name));
        let is_inside =
            |step: &Path| !step.is_symlink() && step.canonicalize().is_ok_and(|step| step.starts_with(root));
        let stays = |path: &PathBuf| path.ancestors().take_while(|&step| step != root).all(is_inside);
        let mut paths = [folder, self.folder, &root.join("library")].map(|folder| folder.join(&route)).into_iter();
        let found = paths.find(|path| route.is_relative() && stays(path) && path.is_file());
        match found.and_then(|path| path.canonicalize().ok()) {
            Some(path) if files.iter().any(|&file| path.strip_prefix(root) == Ok(Path::new(file))) => {
                Ok((path.clone(), path))
            }
            _ => name
                .place
                .malformed(format!("cannot find {} among this problem's files in the bundle", code(name.text))),
        }
    }

    /// Reads `[names]`, and keeps just those of the formulas from `first` on.
    fn select(&mut self, tokens: &mut Tokens, first: usize) -> Result {
        let included = self.formulas.split_off(first);
        let mut is_selected: FxHashMap<String, bool> = included.iter().map(|f| (f.name.clone(), false)).collect();
        tokens.expect("[")?;
        loop {
            let name = formula_name(tokens)?;
            match is_selected.get_mut(&*unquoted(name)) {
                Some(selected) => *selected = true,
                None => return name.place.unknown("formula", name.text, included.iter().map(|f| &*f.name)),
            }
            if !tokens.eat(",")? {
                break;
            }
        }
        self.formulas.extend(included.into_iter().filter(|f| is_selected[&f.name]));
        tokens.expect("]")
    }
}

fn formula_name<'a>(tokens: &mut Tokens<'a>) -> Result<Token<'a>> {
    tokens.take(&[Kind::Name, Kind::Number], "the name of a formula")
}

fn role(token: Token, syntax: Syntax) -> Result<Role> {
    match token.text {
        "type" if syntax == Syntax::Tff => Ok(Role::Type),
        "type" => token.place.malformed("only `tff` declares types"),
        role if CONJECTURES.contains(&role) => Ok(Role::Conjecture),
        role if ASSERTIONS.contains(&role) => Ok(Role::Assertion),
        role => token.place.unknown("role", role, CONJECTURES.into_iter().chain(ASSERTIONS)),
    }
}
