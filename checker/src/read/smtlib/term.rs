//! SMT-LIB terms: applications, `let`, `match`, quantifiers and annotations.

use std::ops::ControlFlow::{self, Break, Continue};

use super::datatypes::Match;
use super::functions::PRIVATE_LEVELS;
use super::lexer::undeclared;
use super::theories;
use super::{Identifier, Reader, symbol};
use crate::prelude::*;
use crate::read::build::{self, check_sort, mixed};
use crate::read::{BYTES_PER_NAME, Kind, Token};

/// A term that waits for a subterm.
enum Frame<'a> {
    /// For its next argument.
    Application(Identifier<'a>, Vec<Term>),
    /// For the value of a name, after the earlier bindings of the same `let`.
    Binding(Token<'a>, Vec<(Token<'a>, Term)>),
    /// For the body of a `let`, with the number of names that are bound outside it.
    Let(usize),
    /// For its body, which starts at the token.
    Quantifier(Symbol, Vec<Term>, Token<'a>),
    Annotation,
    /// For the subject of a `match`.
    Subject(Token<'a>),
    /// For the body of a case, with the number of names that are bound outside it.
    Case(Box<Match<'a>>, usize),
}

impl<'a> Reader<'a, '_> {
    pub(super) fn term_of_sort(&mut self, sort: Sort) -> Result<Term> {
        let (first, mut frames) = (self.tokens.next, Vec::new());
        let mut term = self.descend(&mut frames)?;
        while let Some(frame) = frames.pop() {
            term = match self.resume(frame, term)? {
                Break(whole) => self.tokens.expect(")").map(|()| whole)?,
                Continue(waiting) => {
                    frames.push(waiting);
                    self.descend(&mut frames)?
                }
            };
        }
        mixed(self.terms, term, sort).and_then(|term| check_sort(self.terms, first, sort, term))
    }

    /// Opens a frame for each list, up to the next term that has no subterm, and reads that.
    fn descend(&mut self, frames: &mut Vec<Frame<'a>>) -> Result<Term> {
        loop {
            self.terms.budget.afford(size_of_val(&frames[..]))?;
            if self.tokens.next.kind == Kind::Number {
                return self.tokens.advance().and_then(|number| theories::number(self.terms, number));
            }
            let is_list = self.tokens.eat("(")?;
            if !is_list || self.tokens.next.text == "as" {
                return self.identifier(is_list).and_then(|constant| self.apply(constant, &[]));
            }
            frames.push(if self.tokens.eat("let")? {
                self.tokens.expect("(").and_then(|()| self.binding(Vec::new()))?
            } else if self.tokens.eat("forall")? {
                Frame::Quantifier(Symbol::Forall, self.list(Self::bind_variable)?, self.tokens.next)
            } else if self.tokens.eat("exists")? {
                Frame::Quantifier(Symbol::Exists, self.list(Self::bind_variable)?, self.tokens.next)
            } else if self.tokens.eat("!")? {
                Frame::Annotation
            } else if self.tokens.next.text == "match" && self.stack.functions.get("match").is_empty() {
                Frame::Subject(self.tokens.advance()?)
            } else {
                let head = self.tokens.eat("(").and_then(|is_list| self.identifier(is_list))?;
                if matches!(head.name.text, "and" | "or") && head.sort.is_none() && self.tokens.eat(")")? {
                    return theories::standard(self.terms, head.name, &[]);
                }
                Frame::Application(head, Vec::new())
            });
        }
    }

    /// Reads on after a subterm, until its frame ends or waits for another.
    fn resume(&mut self, frame: Frame<'a>, subterm: Term) -> Result<ControlFlow<Term, Frame<'a>>> {
        Ok(match frame {
            Frame::Application(head, mut args) => {
                args.push(subterm);
                let is_last = self.tokens.next.text == ")";
                if is_last { Break(self.apply(head, &args)?) } else { Continue(Frame::Application(head, args)) }
            }
            Frame::Binding(name, mut bindings) => {
                bindings.push((name, subterm));
                Continue(self.tokens.expect(")").and_then(|()| self.binding(bindings))?)
            }
            Frame::Let(outer) => {
                self.bound.split_off(outer);
                Break(subterm)
            }
            Frame::Quantifier(quantifier, variables, first) => {
                self.bound.split_off(self.bound.len() - variables.len());
                self.level -= variables.len();
                check_sort(self.terms, first, Sort::BOOL, subterm)?;
                Break(build::quantified(self.terms, &quantifier, &variables, subterm)?)
            }
            Frame::Annotation => self.attributes(subterm).map(|()| Break(subterm))?,
            Frame::Subject(start) => {
                self.tokens.expect("(")?;
                Continue(self.case(Box::new(Match { start, subject: subterm, tests: vec![], bodies: vec![] }))?)
            }
            Frame::Case(mut cases, outer) => {
                self.bound.split_off(outer);
                cases.bodies.push(subterm);
                self.tokens.expect(")")?;
                if self.tokens.eat(")")? { Break(cases.term(self.terms)?) } else { Continue(self.case(cases)?) }
            }
        })
    }

    /// Reads the pattern of the next case.
    fn case(&mut self, mut cases: Box<Match<'a>>) -> Result<Frame<'a>> {
        let outer = self.bound.len();
        self.terms.budget.afford(outer * BYTES_PER_NAME)?;
        cases.tests.push(self.pattern(cases.subject)?);
        Ok(Frame::Case(cases, outer))
    }

    /// A `let` is parallel: its names come into scope only when all its values are read.
    fn binding(&mut self, bindings: Vec<(Token<'a>, Term)>) -> Result<Frame<'a>> {
        self.terms.budget.afford((self.bound.len() + bindings.len()) * BYTES_PER_NAME)?;
        if self.tokens.eat(")")? {
            let outer = self.bound.len();
            bindings.iter().for_each(|&(name, term)| self.bound.push(name.text, term));
            return Ok(Frame::Let(outer));
        }
        self.tokens.expect("(")?;
        Ok(Frame::Binding(symbol(&mut self.tokens, "a name to bind")?, bindings))
    }

    /// `(name sort)`
    pub(super) fn sorted_name(&mut self) -> Result<(Token<'a>, Sort)> {
        self.enclosed(|reader| Ok((symbol(&mut reader.tokens, "a variable")?, reader.sort()?)))
    }

    pub(super) fn bind_variable(&mut self) -> Result<Term> {
        self.sorted_name().and_then(|variable| self.bind(variable))
    }

    /// The variable takes the next level.
    pub(super) fn bind(&mut self, (name, sort): (Token<'a>, Sort)) -> Result<Term> {
        let variable = self.terms.variable(self.level, sort)?;
        self.bound.push(name.text, variable);
        self.level += 1;
        Ok(variable)
    }

    /// `name`, or if its `(` has been read, `(as name sort)` or `(_ name index)`.
    fn identifier(&mut self, is_qualified: bool) -> Result<Identifier<'a>> {
        if !is_qualified {
            return Ok(Identifier { name: self.name()?, index: None, sort: None });
        }
        if self.tokens.eat("_")? {
            let name = self.tokens.advance()?;
            let index = Some(match name.text {
                "is" => symbol(&mut self.tokens, "a constructor")?,
                "divisible" => self.tokens.advance()?,
                _ => return name.unsupported("an indexed identifier"),
            });
            return self.tokens.expect(")").map(|()| Identifier { name, index, sort: None });
        }
        self.tokens.expect("as")?;
        let identifier = Identifier { name: self.name()?, index: None, sort: Some(self.sort()?) };
        self.tokens.expect(")").map(|()| identifier)
    }

    /// A name that has a meaning here.
    fn name(&mut self) -> Result<Token<'a>> {
        if self.tokens.next.kind == Kind::String {
            return self.tokens.next.unsupported("the theory of strings");
        }
        let name = symbol(&mut self.tokens, "a term")?;
        let (functions, bound) = (&self.stack.functions, &self.bound);
        let is_declared = !functions.get(name.text).is_empty() || !bound.get(name.text).is_empty();
        if !is_declared && !theories::is_known(name.text) {
            return undeclared("symbol", name, functions.names().chain(bound.names()).chain(theories::NAMES));
        }
        Ok(name)
    }

    /// Only `:named` has a meaning. The values of the others are skipped.
    fn attributes(&mut self, term: Term) -> Result {
        while self.tokens.next.text != ")" {
            match self.tokens.take(&[Kind::Keyword], "an attribute or `)`")?.text {
                ":named" => self.define_name(term)?,
                _ => self.skip(usize::from(self.tokens.next.kind != Kind::Keyword))?,
            }
        }
        Ok(())
    }

    fn define_name(&mut self, term: Term) -> Result {
        let name = symbol(&mut self.tokens, "a name")?;
        let is_closed = self.level < PRIVATE_LEVELS && self.free.of(self.terms, term)?.is_empty();
        name.require(is_closed, "a named term must be closed, and outside definitions with parameters")?;
        self.problem.names.push((term, name.text.into()));
        self.declare(name, Vec::new(), self.terms.sort(term), Some(term)).map(drop)
    }
}
