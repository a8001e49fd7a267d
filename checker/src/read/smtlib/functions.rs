//! What the name of a function means: a declaration, a definition, or a symbol of a theory.
//!
//! A body is read once, where it is defined, so its names keep their meaning. If there are parameters, they and its
//! binders take levels from `PRIVATE_LEVELS` on, where no other variable is.

use super::datatypes::Member;
use super::theories;
use super::{Reader, symbol};
use crate::prelude::*;
use crate::read::Token;
use crate::read::build::{self, arguments, check_sort, widened};

pub(super) const PRIVATE_LEVELS: usize = 1 << 31;

#[derive(Clone)]
pub(super) enum Function {
    /// Its name and sorts, and perhaps a body. With a body, no term holds this symbol.
    Symbol(Head, Option<Term>),
    Member(Member),
}

/// A name, its index if it stands in `(_ name index)`, and the sort that `as` gives it.
#[derive(Clone, Copy)]
pub(super) struct Identifier<'a> {
    pub name: Token<'a>,
    pub index: Option<Token<'a>>,
    pub sort: Option<Sort>,
}

impl<'a> Reader<'a, '_> {
    /// `declare-fun` or `declare-const`.
    pub(super) fn declare_function(&mut self, command: &str) -> Result {
        let name = symbol(&mut self.tokens, "the name to declare")?;
        let arguments = if command == "declare-fun" { self.list(Self::sort)? } else { Vec::new() };
        self.sort().and_then(|result| self.declare(name, arguments, result, None)).map(drop)
    }

    /// `define-fun` or `define-const`.
    pub(super) fn define_function(&mut self, command: &str) -> Result {
        let name = symbol(&mut self.tokens, "the name to define")?;
        self.level = PRIVATE_LEVELS;
        let parameters = if command == "define-fun" { self.list(Self::bind_variable)? } else { Vec::new() };
        self.level = if parameters.is_empty() { 0 } else { self.level };
        let result = self.sort()?;
        let body = self.term_of_sort(result)?;
        self.level = 0;
        let arguments = self.bound.split_off(0).into_iter().map(|parameter| self.terms.sort(parameter)).collect();
        self.declare(name, arguments, result, Some(body)).map(drop)
    }

    /// `define-fun-rec` or `define-funs-rec`: declarations, and an axiom for each.
    pub(super) fn define_recursively(&mut self, command: Token) -> Result {
        if self.stack.global_declarations && self.stack.depth > 0 {
            return command.unsupported("between `push` and `pop`, a global recursive definition");
        }
        self.stack.has_recursion |= self.stack.depth == 0;
        if command.text == "define-fun-rec" {
            return self.signature().and_then(|signature| self.assert_definition(signature));
        }
        let signatures = self.list(|reader| reader.enclosed(Self::signature))?;
        self.enclosed(|reader| signatures.into_iter().try_for_each(|signature| reader.assert_definition(signature)))
    }

    /// Reads `name (parameter ...) sort`, and declares the function.
    fn signature(&mut self) -> Result<(Head, Vec<(Token<'a>, Sort)>)> {
        let (name, parameters) = (symbol(&mut self.tokens, "the name to define")?, self.list(Self::sorted_name)?);
        let result = self.sort()?;
        Ok((self.declare(name, parameters.iter().map(|&(_, sort)| sort).collect(), result, None)?, parameters))
    }

    fn assert_definition(&mut self, (head, parameters): (Head, Vec<(Token<'a>, Sort)>)) -> Result {
        let variables = parameters.into_iter().try_map(|parameter| self.bind(parameter))?;
        let sides = [self.terms.apply(head, &variables)?, self.term_of_sort(self.terms.result(head))?];
        self.level = 0;
        self.bound.split_off(0);
        let equation = build::equal(self.terms, &sides)?;
        let axiom = build::quantified(self.terms, &Symbol::Forall, &variables, equation)?;
        self.stack.assertions.push(axiom);
        Ok(())
    }

    pub(super) fn declare(&mut self, name: Token<'a>, of: Vec<Sort>, to: Sort, body: Option<Term>) -> Result<Head> {
        let (head, era) = (self.terms.intern(Symbol::Declared(name.text.into(), of, to)), self.stack.era);
        let is_same = |known: &_| matches!(*known, (Function::Symbol(other, _), made) if (other, made) == (head, era));
        let is_new = !self.stack.functions.get(name.text).iter().any(is_same);
        name.require(is_new, "{} is declared already, with these sorts")?;
        self.stack.functions.push(name.text, (Function::Symbol(head, body), era));
        Ok(head)
    }

    pub(super) fn apply(&mut self, identifier: Identifier, args: &[Term]) -> Result<Term> {
        let name = identifier.name;
        let term = match self.bound.get(name.text).last() {
            _ if identifier.index.is_some() => theories::apply(self.terms, identifier, args)?,
            Some(&term) if args.is_empty() => term,
            _ => match self.resolve(identifier, args)? {
                Some((head, body)) => self.call(name, head, body, args)?,
                None => theories::apply(self.terms, identifier, args)?,
            },
        };
        identifier.sort.map_or(Ok(term), |sort| check_sort(self.terms, name, sort, term))
    }

    /// The symbol and body of the one function of the script's that fits, or none if the name is left to a theory.
    fn resolve(&mut self, identifier: Identifier, args: &[Term]) -> Result<Option<(Head, Option<Term>)>> {
        let Identifier { name, sort, .. } = identifier;
        let mut candidates = Vec::new();
        for (function, era) in self.stack.functions.get(name.text).to_vec() {
            candidates.extend(match function {
                Function::Symbol(head, body) => Some((head, body, era)),
                Function::Member(member) => self.instance(&member, identifier, args)?.map(|head| (head, None, era)),
            });
        }
        let terms = &*self.terms;
        for may_widen in [false, true] {
            let takes = |(&to, &arg): (&Sort, &Term)| {
                terms.sort(arg) == to || (may_widen && (terms.sort(arg), to) == (Sort::INT, Sort::REAL))
            };
            let takes_args = |sorts: &[Sort]| sorts.len() == args.len() && sorts.iter().zip(args).all(takes);
            let fits = |head| takes_args(arguments(terms, head)) && sort.is_none_or(|sort| sort == terms.result(head));
            let mut fitting = candidates.iter().rev().filter(|&&(head, ..)| fits(head));
            if let Some(&(head, body, era)) = fitting.next() {
                let is_clear = fitting.next().is_none_or(|&(.., older_era)| older_era != era);
                name.require(is_clear, "{} is ambiguous here; choose its sort with `as`")?;
                return Ok(Some((head, body)));
            }
        }
        let is_undeclared = self.stack.functions.get(name.text).is_empty() && self.bound.get(name.text).is_empty();
        if is_undeclared || theories::NAMES.contains(&name.text) {
            return Ok(None);
        }
        let has_instance = !candidates.is_empty() || self.stack.functions.get(name.text).is_empty();
        name.require(has_instance, "no instance of {} fits these arguments; a constructor may need `as`")?;
        let expected = candidates.last().map_or(Vec::new(), |&(head, ..)| arguments(terms, head).to_vec());
        widened(self.terms, name, &expected, args)?;
        name.refuse("no {} has the sort that `as` asks for")
    }

    fn call(&mut self, name: Token, head: Head, body: Option<Term>, args: &[Term]) -> Result<Term> {
        let expected = arguments(self.terms, head).to_vec();
        let args = &widened(self.terms, name, &expected, args)?;
        match body {
            None => self.terms.apply(head, args),
            Some(body) if args.is_empty() => Ok(body),
            Some(body) => self.expansions.expand(self.terms, name, (body, PRIVATE_LEVELS), args, self.level),
        }
    }
}
