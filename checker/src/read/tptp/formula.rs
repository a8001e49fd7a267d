//! TPTP formulas and terms.
//!
//! `~` and the quantifiers bind tightest. Binary connectives have no precedence: only `&` and `|` may repeat without
//! parentheses, and none may mix.

use super::lexer::unquoted;
use super::types::Signature;
use crate::error::Result;
use crate::read::build::{self, check_arguments, check_sort};
use crate::read::scope::Scope;
use crate::read::text::code;
use crate::read::tokens::{Kind, Token, Tokens};
use crate::terms::{Sort, Symbol, Term, Terms};

const CONNECTIVES: [&str; 8] = ["|", "&", "=>", "<=", "<=>", "<~>", "~|", "~&"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Cnf,
    Fof,
    Tff,
}

/// Reads a formula. A `cnf` formula is closed, and any other must be.
pub(super) fn read(tokens: &mut Tokens, syntax: Syntax, signature: &mut Signature, terms: &mut Terms) -> Result<Term> {
    let mut parser = Parser { tokens, syntax, signature, terms, scope: Scope::new(), implicit: Vec::new() };
    let formula = parser.formula()?;
    build::quantified(parser.terms, &Symbol::Forall, &parser.implicit, formula)
}

/// A formula that waits for a subformula.
enum Frame<'a> {
    Not,
    Quantifier(Symbol, Vec<Term>),
    /// The whole formula or one in parentheses: its connective, once that is seen, and its operands so far.
    Group(Option<&'a str>, Vec<Term>),
}

struct Parser<'a, 'r> {
    tokens: &'r mut Tokens<'a>,
    syntax: Syntax,
    signature: &'r mut Signature,
    terms: &'r mut Terms,
    scope: Scope<'a, Term>,
    /// The variables of a `cnf` formula, in order of first occurrence.
    implicit: Vec<Term>,
}

impl<'a> Parser<'a, '_> {
    fn formula(&mut self) -> Result<Term> {
        let mut frames = vec![Frame::Group(None, Vec::new())];
        let mut formula = self.descend(&mut frames)?;
        while let Some(frame) = frames.pop() {
            formula = match frame {
                Frame::Not => build::not(self.terms, formula)?,
                Frame::Quantifier(quantifier, variables) => {
                    self.scope.truncate(self.scope.len() - variables.len());
                    build::quantified(self.terms, &quantifier, &variables, formula)?
                }
                Frame::Group(connective, mut operands) => {
                    operands.push(formula);
                    if CONNECTIVES.contains(&self.tokens.next.text) {
                        frames.push(Frame::Group(Some(self.connective(connective)?), operands));
                        self.descend(&mut frames)?
                    } else {
                        if !frames.is_empty() {
                            self.tokens.expect(")")?;
                        }
                        connective.map_or(Ok(formula), |connective| self.connect(connective, operands))?
                    }
                }
            };
        }
        Ok(formula)
    }

    /// Opens a frame for each prefix, up to the next atom, and reads that.
    fn descend(&mut self, frames: &mut Vec<Frame<'a>>) -> Result<Term> {
        loop {
            self.terms.budget.afford(size_of_val(&frames[..]))?;
            frames.push(match self.tokens.next.text {
                "~" => self.tokens.advance().map(|_| Frame::Not)?,
                "(" => self.tokens.advance().map(|_| Frame::Group(None, Vec::new()))?,
                "!" => Frame::Quantifier(Symbol::Forall, self.variables()?),
                "?" => Frame::Quantifier(Symbol::Exists, self.variables()?),
                _ => return self.atom(),
            });
        }
    }

    /// Consumes an operator that a clause may have only if it is `|`.
    fn operator(&mut self) -> Result<Token<'a>> {
        let operator = self.tokens.advance()?;
        if self.syntax == Syntax::Cnf && operator.text != "|" {
            return operator.place.malformed(format!("a `cnf` formula cannot hold `{}`; use `fof`", operator.text));
        }
        Ok(operator)
    }

    fn connective(&mut self, previous: Option<&str>) -> Result<&'a str> {
        let Token { text, place, .. } = self.operator()?;
        match previous {
            Some(previous) if previous != text || !matches!(text, "&" | "|") => {
                place.malformed(format!("`{text}` after `{previous}` needs parentheses"))
            }
            _ => Ok(text),
        }
    }

    fn connect(&mut self, connective: &str, mut operands: Vec<Term>) -> Result<Term> {
        match connective {
            "=>" => operands[0] = build::not(self.terms, operands[0])?,
            "<=" => operands[1] = build::not(self.terms, operands[1])?,
            _ => {}
        }
        let symbol = match connective {
            "&" | "~&" => Symbol::And,
            "<=>" | "<~>" => Symbol::Iff,
            _ => Symbol::Or,
        };
        let formula = self.terms.make(symbol, &operands)?;
        if connective.contains('~') { build::not(self.terms, formula) } else { Ok(formula) }
    }

    /// `! [X, Y: type]:`
    fn variables(&mut self) -> Result<Vec<Term>> {
        self.operator()?;
        self.tokens.expect("[")?;
        let mut variables = Vec::new();
        while variables.is_empty() || self.tokens.eat(",")? {
            let name = self.tokens.take(&[Kind::Variable], "a variable")?;
            let is_typed = self.syntax == Syntax::Tff && self.tokens.eat(":")?;
            let sort = if is_typed { self.signature.sort(self.tokens)? } else { self.signature.individuals };
            variables.push(self.bind(name, sort)?);
        }
        self.tokens.expect("]")?;
        self.tokens.expect(":")?;
        Ok(variables)
    }

    fn bind(&mut self, name: Token<'a>, sort: Sort) -> Result<Term> {
        let variable = self.terms.variable(self.scope.len(), sort)?;
        self.scope.push(name.text, variable);
        Ok(variable)
    }

    fn atom(&mut self) -> Result<Term> {
        let first = self.tokens.next;
        let (head, args) = self.application()?;
        if !matches!(self.tokens.next.text, "=" | "!=") {
            let atom = self.apply(head, &args, Sort::BOOL)?;
            return check_sort(self.terms, first, Sort::BOOL, atom);
        }
        let left = self.apply(head, &args, self.signature.individuals)?;
        let sign = self.tokens.advance()?;
        let (head, args) = self.application()?;
        let sides = [left, self.apply(head, &args, self.signature.individuals)?];
        check_arguments(self.terms, sign, &[self.terms.sort(left); 2], &sides)?;
        if sign.text == "=" { build::equal(self.terms, &sides) } else { build::distinct(self.terms, &sides) }
    }

    /// A head and its arguments. Only what follows tells whether they make a term or an atom.
    fn application(&mut self) -> Result<(Token<'a>, Vec<Term>)> {
        let mut open: Vec<(Token, Vec<Term>)> = Vec::new();
        loop {
            let mut done = (self.head()?, Vec::new());
            if matches!(done.0.kind, Kind::Name | Kind::Keyword) && self.tokens.eat("(")? {
                self.terms.budget.afford(size_of_val(&open[..]))?;
                open.push(done);
                continue;
            }
            loop {
                let Some((head, mut args)) = open.pop() else { return Ok(done) };
                args.push(self.apply(done.0, &done.1, self.signature.individuals)?);
                done = (head, args);
                if self.tokens.eat(",")? {
                    break open.push(done);
                } else if !self.tokens.eat(")")? {
                    return self.tokens.expected("`,` or `)`");
                }
            }
        }
    }

    fn head(&mut self) -> Result<Token<'a>> {
        let Token { kind, text, place } = self.tokens.next;
        match kind {
            Kind::Number => place.unsupported("arithmetic", text),
            Kind::Keyword if !matches!(text, "$true" | "$false" | "$distinct") => place.unsupported("this word", text),
            Kind::Punctuation | Kind::End => self.tokens.expected("a term or an atom"),
            _ => self.tokens.advance(),
        }
    }

    fn apply(&mut self, head: Token<'a>, args: &[Term], default: Sort) -> Result<Term> {
        match (head.kind, head.text, args) {
            (Kind::Variable, ..) => self.variable(head),
            (Kind::String, ..) => self.terms.make(Symbol::Object(unquoted(head).into_owned()), &[]),
            (_, "$true", _) => check_arguments(self.terms, head, &[], args).map(|()| Term::TRUE),
            (_, "$false", _) => check_arguments(self.terms, head, &[], args).map(|()| Term::FALSE),
            (_, "$distinct", []) => head.place.malformed("`$distinct` needs arguments"),
            (_, "$distinct", &[first, ..]) => {
                check_arguments(self.terms, head, &vec![self.terms.sort(first); args.len()], args)?;
                build::distinct(self.terms, args)
            }
            _ => self.signature.apply(head, args, default, self.terms),
        }
    }

    fn variable(&mut self, name: Token<'a>) -> Result<Term> {
        if let Some(&variable) = self.scope.get(name.text).last() {
            return Ok(variable);
        }
        if self.syntax != Syntax::Cnf {
            return name.place.malformed(format!("no quantifier binds the variable {}", code(name.text)));
        }
        let variable = self.bind(name, self.signature.individuals)?;
        self.implicit.push(variable);
        Ok(variable)
    }
}
