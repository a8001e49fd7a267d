//! TPTP problems: statements, their roles, and includes.

mod arithmetic;
mod formula;
mod lexer;
mod local;
mod types;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::{File, Kind, Problem, Queries, Token, Tokens, build, load};
use crate::Source;
use crate::prelude::*;
use formula::Syntax;
pub(super) use lexer::token;
use lexer::{bare, unquoted};
use types::Signature;

/// The roles that assert their formula.
const ASSERTIONS: &str = "axiom hypothesis definition assumption lemma theorem corollary negated_conjecture plain \
    unknown interpretation fi_domain fi_functors fi_predicates";
const CONJECTURES: [&str; 2] = ["conjecture", "question"];
/// How deep includes may be nested, and how many there may be in all.
const MAX_DEPTH: usize = 100;
const MAX_INCLUDES: usize = 10_000;

pub(super) fn read(mut tokens: Tokens, source: Source, terms: &mut Terms) -> Result<Problem> {
    let (signature, File { folder, text, .. }) = (Signature::new(terms), tokens.next.place.file);
    let mut reader = Reader { terms, signature, source, folder, open: Vec::new(), includes: 0, formulas: Vec::new() };
    reader.file(&mut tokens)?;
    // Only now can no statement add a constructor.
    if let Some(fault) = reader.terms.check_new_sorts(&Vec::from_iter(reader.signature.sorts.values().copied()))? {
        return tokens.next.place.malformed(fault);
    }
    let with_role = |role| reader.formulas.iter().filter(move |f| f.role == role).map(|f| f.term).collect::<Vec<_>>();
    let (mut query, conjectures) = (with_role(Role::Assertion), with_role(Role::Conjecture));
    query.extend(reader.signature.object_axioms(reader.terms)?);
    if !conjectures.is_empty() {
        let goal = build::junction(reader.terms, Symbol::And, &conjectures)?;
        query.push(build::not(reader.terms, goal)?);
    }
    let names = reader.formulas.into_iter().filter(|f| f.role != Role::Type).map(|f| (f.term, f.name)).collect();
    let stated = BTreeMap::from_iter(text.trim_ascii().lines().find_map(status_comment).map(|word| (0, word.into())));
    let (queries, has_conjecture) = (Queries::of(&query), !conjectures.is_empty());
    Ok(Problem { queries, has_conjecture, stated, names, ..Problem::default() })
}

/// The word in a line such as `% Status : Theorem`.
fn status_comment(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('%')?.trim_start().strip_prefix("Status")?;
    rest.trim_start().strip_prefix(':')?.split_whitespace().next()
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
    fn file(&mut self, tokens: &mut Tokens) -> Result {
        while tokens.next.kind != Kind::End {
            match tokens.next.text {
                "cnf" => self.annotated(tokens, Syntax::Cnf)?,
                "fof" => self.annotated(tokens, Syntax::Fof)?,
                "tff" => self.annotated(tokens, Syntax::Tff)?,
                "tcf" => self.annotated(tokens, Syntax::Tcf)?,
                "include" => self.include(tokens)?,
                "thf" | "tpi" => return tokens.next.unsupported("this language"),
                _ => return tokens.expected("`cnf`, `fof`, `tff` or `include`"),
            }
            tokens.expect(")")?;
            tokens.expect(".")?;
        }
        Ok(())
    }

    /// `fof(name, role, formula, annotations`
    fn annotated(&mut self, tokens: &mut Tokens, syntax: Syntax) -> Result {
        tokens.advance().and_then(|_| tokens.expect("("))?;
        let name = formula_name(tokens)?;
        tokens.expect(",")?;
        let (role, subrole) = role(tokens, syntax, &self.terms.budget)?;
        tokens.expect(",")?;
        let term = match role {
            Role::Type => self.signature.declaration(subrole, tokens, self.terms).map(|()| Term::TRUE)?,
            _ => formula::read(tokens, syntax, &mut self.signature, self.terms)?,
        };
        self.formulas.push(Formula { name, role, term });
        if tokens.eat(",")? { tokens.skip(usize::MAX, &self.terms.budget) } else { Ok(()) }
    }

    /// `include('file', [names]`
    fn include(&mut self, tokens: &mut Tokens) -> Result {
        tokens.advance().and_then(|_| tokens.expect("("))?;
        let name = tokens.take(&[Kind::Name], "a file name in single quotes")?;
        let (path, identity) = self.find(name)?;
        name.require(!self.open.contains(&identity), "{} includes itself")?;
        self.includes += 1;
        let fits = self.open.len() < MAX_DEPTH && self.includes <= MAX_INCLUDES;
        name.place.limit(fits, || format!("includes are over {MAX_DEPTH} deep or {MAX_INCLUDES} in all"))?;
        let (file, first) = (load(&path, &self.terms.budget)?, self.formulas.len());
        self.open.push(identity);
        self.file(&mut Tokens::new(token, &file)?)?;
        self.open.pop();
        if tokens.eat(",")? && !tokens.eat("*")? {
            self.select(tokens, first)?;
        }
        if tokens.eat(",")? { tokens.next.unsupported("a name space") } else { Ok(()) }
    }

    /// The path of an included file, and its canonical form. A bundle adds condition 5 of `spec/bundle.md`.
    fn find(&self, name: Token) -> Result<(PathBuf, PathBuf)> {
        let route = PathBuf::from(&*unquoted(name));
        let candidates = |library: Option<PathBuf>| {
            let folders = [name.place.file.folder.clone(), self.folder.into()].into_iter().chain(library);
            folders.map(|folder| folder.join(&route))
        };
        let identified = |path: PathBuf| path.canonicalize().ok().map(|identity| (path, identity));
        let (found, places) = if let Source::Bundled { root, files, .. } = self.source {
            // Another tool would read the first file that is there, or follow the first link. To pass over either
            // would let a bundle show one include and verify another.
            let has_link = |path: &Path| path.ancestors().take_while(|&step| step != root).any(Path::is_symlink);
            let first = candidates(Some(root.join("library"))).find(|path| path.is_file() || has_link(path));
            let found = first.filter(|path| route.is_relative() && stays_inside(root, path)).and_then(identified);
            let is_listed = |path: &Path| files.iter().any(|&file| path.strip_prefix(root) == Ok(Path::new(file)));
            let places = "among this problem's files in the bundle, or a link or another file comes before it";
            (found.filter(|(_, identity)| is_listed(identity)), places)
        } else {
            let library = std::env::var_os("TPTP").filter(|library| !library.is_empty()).map(PathBuf::from);
            let library = library.or_else(|| library_of_bundle(self.folder));
            let found = candidates(library).find(|path| path.is_file()).and_then(identified);
            (found, "beside this file, beside the problem, or under $TPTP")
        };
        found.map_or_else(|| name.refuse(&format!("cannot find {{}} {places}")), Ok)
    }

    /// Reads `[names]`, and keeps just those of the formulas from `first` on.
    fn select(&mut self, tokens: &mut Tokens, first: usize) -> Result {
        let (included, mut selected) = (self.formulas.split_off(first), FxHashSet::default());
        let known = FxHashSet::from_iter(included.iter().map(|f| f.name.as_str()));
        tokens.expect("[")?;
        while selected.is_empty() || tokens.eat(",")? {
            let (place, name) = (tokens.next.place, formula_name(tokens)?);
            if !known.contains(name.as_str()) {
                return place.unknown("formula", &name, included.iter().map(|f| f.name.as_str()));
            }
            selected.insert(name);
        }
        self.formulas.extend(included.into_iter().filter(|f| selected.contains(&f.name)));
        tokens.expect("]")
    }
}

/// The folder that stands in for `$TPTP`, if this one lies among the problems of a bundle.
fn library_of_bundle(folder: &Path) -> Option<PathBuf> {
    let is_in_bundle = |folder: &&Path| folder.ends_with("problems") && folder.with_file_name("manifest.ron").is_file();
    Some(folder.join(".").canonicalize().ok()?.ancestors().find(is_in_bundle)?.with_file_name("library"))
}

/// Whether no step on the way from `root` to `path` is a link, or leaves `root`.
fn stays_inside(root: &Path, path: &Path) -> bool {
    let mut steps = path.ancestors().take_while(|&step| step != root);
    steps.all(|step| !step.is_symlink() && step.canonicalize().is_ok_and(|step| step.starts_with(root)))
}

/// A name with quotes only where it needs them: `'a'` is `a`, but `'1'` is not `1`.
fn formula_name(tokens: &mut Tokens) -> Result<String> {
    let name = tokens.take(&[Kind::Name, Kind::Number], "the name of a formula")?;
    Ok(if name.kind == Kind::Name { show::name(&unquoted(name)) } else { name.text.into() })
}

/// `role`, or `role-subrole`. A subrole can change what a statement means, so one that is not known is refused.
fn role<'a>(tokens: &mut Tokens<'a>, syntax: Syntax, budget: &Budget) -> Result<(Role, &'a str)> {
    let token = tokens.take(&[Kind::Name], "a role")?;
    let subrole = if tokens.eat("-")? { Some(tokens.take(&[Kind::Name], "a subrole")?) } else { None };
    let has_arguments = tokens.next.text == "(";
    match (token.text, subrole.map(bare)) {
        (_, None) | ("type", Some("datatype" | "datatype_constructor")) => {}
        ("interpretation", Some("domains" | "mappings")) => tokens.skip(has_arguments.into(), budget)?,
        (role, Some("local" | "global")) if role != "type" => {}
        _ => return subrole.unwrap_or(token).unsupported("this subrole"),
    }
    let role = match token.text {
        "type" if matches!(syntax, Syntax::Tff | Syntax::Tcf) => Role::Type,
        "type" => return token.refuse("only `tff` and `tcf` declare types"),
        role if CONJECTURES.contains(&role) => Role::Conjecture,
        role if ASSERTIONS.split(' ').any(|known| known == role) => Role::Assertion,
        role => return token.place.unknown("role", role, CONJECTURES.into_iter().chain(ASSERTIONS.split(' '))),
    };
    Ok((role, subrole.map_or("", bare)))
}
