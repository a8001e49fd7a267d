//! What the name of a function means: a declaration, a definition, or a symbol of the Core theory.
//!
//! A body is read once, where it is defined, so its names keep their meaning. If there are parameters, they and its
//! binders take levels from `PRIVATE_LEVELS` on, where no other variable is. A call replaces all of those at once: the
//! parameters by the arguments, and the binders by the levels that follow those around the call.

use super::Reader;
use super::lexer::symbol;
use crate::error::Result;
use crate::free::level;
use crate::read::build::{self, check_arguments, check_sort};
use crate::read::text::code;
use crate::read::tokens::Token;
use crate::terms::{Head, Sort, Substitution, Symbol, Term, Terms};

pub(super) const CORE: [&str; 10] = ["true", "false", "not", "and", "or", "xor", "=>", "=", "distinct", "ite"];
pub(super) const PRIVATE_LEVELS: usize = 1 << 31;
/// The most terms and arguments that all calls of a script may copy.
const MAX_EXPANSION: usize = 20_000_000;

pub(super) struct Function {
    /// The sorts of the arguments and of the result.
    rank: (Vec<Sort>, Sort),
    meaning: Meaning,
    era: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Declared(Head),
    Defined(Term),
}

/// A name, and the sort that `as` gives it.
#[derive(Clone, Copy)]
pub(super) struct Identifier<'a> {
    pub name: Token<'a>,
    pub sort: Option<Sort>,
}

impl<'a> Reader<'a, '_> {
    /// `declare-fun` or `declare-const`.
    pub(super) fn declare_function(&mut self, command: &str) -> Result {
        let name = symbol(&mut self.tokens, "the name to declare")?;
        let arguments = if command == "declare-fun" { self.list(Self::sort)? } else { Vec::new() };
        let result = self.sort()?;
        let head = self.terms.intern(Symbol::Declared(name.text.into(), arguments.clone(), result));
        self.add_function(name, (arguments, result), Meaning::Declared(head))
    }

    /// `define-fun` or `define-const`.
    pub(super) fn define_function(&mut self, command: &str) -> Result {
        let name = symbol(&mut self.tokens, "the name to define")?;
        self.level = PRIVATE_LEVELS;
        let parameters = if command == "define-fun" { self.list(Self::bind_variable)? } else { Vec::new() };
        if parameters.is_empty() {
            self.level = 0;
        }
        let result = self.sort()?;
        let body = self.term_of_sort(result)?;
        self.bound.truncate(0);
        self.level = 0;
        let arguments = parameters.iter().map(|&parameter| self.terms.sort(parameter)).collect();
        self.add_function(name, (arguments, result), Meaning::Defined(body))
    }

    pub(super) fn add_function(&mut self, name: Token<'a>, rank: (Vec<Sort>, Sort), meaning: Meaning) -> Result {
        if self.functions.get(name.text).iter().any(|f| f.rank == rank && f.era == self.era) {
            return name.place.malformed(format!("{} is declared already, with these sorts", code(name.text)));
        }
        self.functions.push(name.text, Function { rank, meaning, era: self.era });
        Ok(())
    }

    pub(super) fn apply(&mut self, head: Identifier, args: &[Term]) -> Result<Term> {
        let bound = self.bound.get(head.name.text).last().filter(|_| args.is_empty()).copied();
        let term = match bound.map_or_else(|| self.resolve(head, args), |term| Ok(Some(Meaning::Defined(term))))? {
            Some(Meaning::Declared(symbol)) => self.terms.apply(symbol, args)?,
            Some(Meaning::Defined(body)) if args.is_empty() => body,
            Some(Meaning::Defined(body)) => self.call(head.name, body, args)?,
            None => core(self.terms, head.name, args)?,
        };
        head.sort.map_or(Ok(term), |sort| check_sort(self.terms, head.name, sort, term))
    }

    /// The one function of the script's that fits, or none if the name is left to the Core theory.
    fn resolve(&self, Identifier { name, sort }: Identifier, args: &[Term]) -> Result<Option<Meaning>> {
        let takes_args = |f: &&Function| f.rank.0.iter().copied().eq(args.iter().map(|&arg| self.terms.sort(arg)));
        let gives_sort = |f: &&Function| sort.is_none_or(|sort| sort == f.rank.1);
        let mut fitting = self.functions.get(name.text).iter().rev().filter(takes_args).filter(gives_sort);
        match (fitting.next(), fitting.next()) {
            (Some(newest), Some(older)) if newest.era == older.era => {
                name.place.malformed(format!("{} is ambiguous here; choose its sort with `as`", code(name.text)))
            }
            (Some(newest), _) => Ok(Some(newest.meaning)),
            _ if CORE.contains(&name.text) => Ok(None),
            _ => {
                let newest = self.functions.get(name.text).last();
                check_arguments(self.terms, name, newest.map_or(&[], |f| &f.rank.0), args)?;
                name.place.malformed(format!("no {} has the sort that `as` asks for", code(name.text)))
            }
        }
    }

    fn call(&mut self, name: Token, body: Term, args: &[Term]) -> Result<Term> {
        let mut substitution = Substitution::default();
        for term in self.terms.subterms([body], |term| !self.terms.is_ground(term))? {
            self.expanded += 1 + self.terms.args(term).len();
            let Some(i) = level(self.terms, term).and_then(|level| level.checked_sub(PRIVATE_LEVELS)) else { continue };
            let image = match args.get(i) {
                Some(&arg) => arg,
                None => self.terms.variable(self.level + i - args.len(), self.terms.sort(term))?,
            };
            substitution.insert(term, image);
        }
        if self.expanded > MAX_EXPANSION {
            return name.place.over_limit(format!("definitions expand to over {MAX_EXPANSION} terms and arguments"));
        }
        self.terms.substitute(body, &mut substitution)
    }
}

fn core(terms: &mut Terms, name: Token, args: &[Term]) -> Result<Term> {
    let sort_of = |i: usize| args.get(i).map_or(Sort::BOOL, |&arg| terms.sort(arg));
    let expected = match name.text {
        "true" | "false" => Vec::new(),
        "not" => vec![Sort::BOOL],
        "ite" => vec![Sort::BOOL, sort_of(1), sort_of(1)],
        "=" => vec![sort_of(0); args.len().max(2)],
        "distinct" => vec![sort_of(0); args.len().max(1)],
        "=>" => vec![Sort::BOOL; args.len().max(2)],
        "xor" => vec![Sort::BOOL; args.len().max(1)],
        _ => vec![Sort::BOOL; args.len()],
    };
    check_arguments(terms, name, &expected, args)?;
    match name.text {
        "true" | "and" => build::junction(terms, Symbol::And, args),
        "false" | "or" => build::junction(terms, Symbol::Or, args),
        "not" => build::not(terms, args[0]),
        "ite" => terms.make(Symbol::Ite(expected[1]), args),
        "distinct" => build::distinct(terms, args),
        "xor" => args[1..].iter().try_fold(args[0], |left, &right| build::distinct(terms, &[left, right])),
        "=" => {
            let equations = args.windows(2).map(|sides| build::equal(terms, sides)).collect::<Result<Vec<_>>>()?;
            build::junction(terms, Symbol::And, &equations)
        }
        _ => {
            let mut operands = args.to_vec();
            for premise in &mut operands[..args.len() - 1] {
                *premise = build::not(terms, *premise)?;
            }
            terms.make(Symbol::Or, &operands)
        }
    }
}
