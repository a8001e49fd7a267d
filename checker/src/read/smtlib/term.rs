//! SMT-LIB terms: applications, `let`, quantifiers and annotations.

use super::Reader;
use super::functions::{CORE, Identifier, Meaning, PRIVATE_LEVELS};
use super::lexer::{refuse_indexed, symbol, undeclared};
use crate::error::Result;
use crate::read::build::{self, check_sort};
use crate::read::tokens::{Kind, Token};
use crate::terms::{Sort, Symbol, Term};

/// A term that waits for a subterm.
enum Frame<'a> {
    /// For its next argument.
    Application(Identifier<'a>, Vec<Term>),
    /// For the value of a name, after the earlier bindings of the same `let`.
    Binding(Token<'a>, Vec<(Token<'a>, Term)>),
    /// For the body of a `let` with so many names.
    Let(usize),
    /// For its body, which starts at the token.
    Quantifier(Symbol, Vec<Term>, Token<'a>),
    Annotation,
}

enum Step<'a> {
    Done(Term),
    Wait(Frame<'a>),
}

impl<'a> Reader<'a, '_> {
    pub(super) fn term_of_sort(&mut self, sort: Sort) -> Result<Term> {
        let (first, mut frames) = (self.tokens.next, Vec::new());
        let mut step = self.start()?;
        loop {
            self.terms.budget.afford(size_of_val(&frames[..]))?;
            step = match step {
                Step::Wait(frame) => {
                    frames.push(frame);
                    self.start()?
                }
                Step::Done(term) => match frames.pop() {
                    Some(frame) => self.resume(frame, term)?,
                    None => return check_sort(self.terms, first, sort, term),
                },
            };
        }
    }

    /// Reads a term up to its first subterm.
    fn start(&mut self) -> Result<Step<'a>> {
        let is_list = self.tokens.eat("(")?;
        if !is_list || self.tokens.next.text == "as" {
            let constant = self.identifier(is_list)?;
            return self.apply(constant, &[]).map(Step::Done);
        }
        if !matches!(self.tokens.next.text, "let" | "forall" | "exists" | "!") {
            refuse_indexed(&mut self.tokens)?;
            let is_qualified = self.tokens.eat("(")?;
            return self.identifier(is_qualified).and_then(|head| self.arguments(head, Vec::new()));
        }
        Ok(Step::Wait(match self.tokens.advance()?.text {
            "let" => self.tokens.expect("(").and_then(|()| self.binding(Vec::new()))?,
            "forall" => Frame::Quantifier(Symbol::Forall, self.list(Self::bind_variable)?, self.tokens.next),
            "exists" => Frame::Quantifier(Symbol::Exists, self.list(Self::bind_variable)?, self.tokens.next),
            _ => Frame::Annotation,
        }))
    }

    /// Reads on after a subterm, up to the next one or to the end.
    fn resume(&mut self, frame: Frame<'a>, subterm: Term) -> Result<Step<'a>> {
        let term = match frame {
            Frame::Application(head, mut args) => {
                args.push(subterm);
                return self.arguments(head, args);
            }
            Frame::Binding(name, mut bindings) => {
                bindings.push((name, subterm));
                self.tokens.expect(")")?;
                return self.binding(bindings).map(Step::Wait);
            }
            Frame::Let(count) => {
                self.bound.truncate(self.bound.len() - count);
                subterm
            }
            Frame::Quantifier(quantifier, variables, first) => {
                self.bound.truncate(self.bound.len() - variables.len());
                self.level -= variables.len();
                check_sort(self.terms, first, Sort::BOOL, subterm)?;
                build::quantified(self.terms, &quantifier, &variables, subterm)?
            }
            Frame::Annotation => self.attributes(subterm).map(|()| subterm)?,
        };
        self.tokens.expect(")").map(|()| Step::Done(term))
    }

    fn arguments(&mut self, head: Identifier<'a>, args: Vec<Term>) -> Result<Step<'a>> {
        if self.tokens.eat(")")? {
            self.apply(head, &args).map(Step::Done)
        } else {
            Ok(Step::Wait(Frame::Application(head, args)))
        }
    }

    /// A `let` is parallel: its names come into scope only when all its values are read.
    fn binding(&mut self, bindings: Vec<(Token<'a>, Term)>) -> Result<Frame<'a>> {
        if self.tokens.eat(")")? {
            bindings.iter().for_each(|&(name, term)| self.bound.push(name.text, term));
            return Ok(Frame::Let(bindings.len()));
        }
        self.tokens.expect("(")?;
        Ok(Frame::Binding(symbol(&mut self.tokens, "a name to bind")?, bindings))
    }

    /// `(name sort)`. The variable takes the next level.
    pub(super) fn bind_variable(&mut self) -> Result<Term> {
        self.tokens.expect("(")?;
        let (name, sort) = (symbol(&mut self.tokens, "a variable")?, self.sort()?);
        let variable = self.terms.variable(self.level, sort)?;
        self.bound.push(name.text, variable);
        self.level += 1;
        self.tokens.expect(")").map(|()| variable)
    }

    /// `name`, or if its `(` has been read, `(as name sort)`.
    fn identifier(&mut self, is_qualified: bool) -> Result<Identifier<'a>> {
        if !is_qualified {
            return Ok(Identifier { name: self.name()?, sort: None });
        }
        refuse_indexed(&mut self.tokens)?;
        self.tokens.expect("as")?;
        let identifier = Identifier { name: self.name()?, sort: Some(self.sort()?) };
        self.tokens.expect(")").map(|()| identifier)
    }

    /// A name that has a meaning here.
    fn name(&mut self) -> Result<Token<'a>> {
        if let Token { kind: Kind::Number | Kind::String, text, place } = self.tokens.next {
            return place.unsupported("a number or a string as a term", text);
        }
        let name = symbol(&mut self.tokens, "a term")?;
        if CORE.contains(&name.text)
            || !self.functions.get(name.text).is_empty()
            || !self.bound.get(name.text).is_empty()
        {
            return Ok(name);
        }
        undeclared("symbol", name, self.functions.names().chain(self.bound.names()).chain(CORE))
    }

    /// Only `:named` has a meaning. The values of the others are skipped.
    fn attributes(&mut self, term: Term) -> Result {
        while self.tokens.next.text != ")" {
            match self.tokens.take(&[Kind::Keyword], "an attribute or `)`")?.text {
                ":named" => self.define_name(term)?,
                _ => self.tokens.skip(usize::from(self.tokens.next.kind != Kind::Keyword), &self.terms.budget)?,
            }
        }
        Ok(())
    }

    fn define_name(&mut self, term: Term) -> Result {
        let name = symbol(&mut self.tokens, "a name")?;
        if self.level >= PRIVATE_LEVELS || !self.free.of(self.terms, term)?.is_empty() {
            return name.place.malformed("a named term must be closed, and outside definitions with parameters");
        }
        self.problem.names.push((term, name.text.into()));
        self.add_function(name, (Vec::new(), self.terms.sort(term)), Meaning::Defined(term))
    }
}
