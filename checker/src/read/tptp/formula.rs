//! TPTP formulas and terms.
//!
//! `=` and `!=` bind tightest, then `~` and the quantifiers. Binary connectives have no precedence: only `&` and `|` may
//! repeat without parentheses, and none may mix. In `tff`, an argument may be any formula.

use super::arithmetic::{self, arity};
use super::lexer::bare;
use super::local::{Let, Local};
use super::types::Signature;
use crate::prelude::*;
use crate::read::build::{self, check_arguments, check_sort};
use crate::read::{BYTES_PER_NAME, Expansions, Kind, Scope, Token, Tokens};

const CONNECTIVES: [&str; 8] = ["|", "&", "=>", "<=", "<=>", "<~>", "~|", "~&"];
const SIGNS: [&str; 2] = ["=", "!="];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    Cnf,
    Fof,
    Tff,
    /// As `cnf`, with the words of `tff`. A `tcf` formula that starts with a quantifier is read as `tff`.
    Tcf,
}

/// Reads a formula. A clause is closed, and any other must be.
pub(super) fn read(tokens: &mut Tokens, syntax: Syntax, signature: &mut Signature, terms: &mut Terms) -> Result<Term> {
    let syntax = if syntax == Syntax::Tcf && tokens.next.text == "!" { Syntax::Tff } else { syntax };
    let (frames, scope, locals, expansions) = Default::default();
    let mut parser = Parser { tokens, syntax, signature, terms, frames, scope, locals, expansions };
    let mut value = parser.descend()?;
    while !parser.frames.is_empty() || parser.operator_follows(&value) {
        value = if parser.operator_follows(&value) { parser.infix(value)? } else { parser.resume(value)? };
    }
    let formula = parser.formula(value)?;
    build::quantified(parser.terms, &Symbol::Forall, &parser.scope.split_off(0), formula)
}

/// A formula or term that waits for a part.
pub(super) enum Frame<'a> {
    Not,
    /// With the number of variables that are bound outside it.
    Quantifier(Symbol, usize),
    /// A binary connective, and its operands so far.
    Chain(&'a str, Vec<Term>),
    Parenthesis,
    /// `=` or `!=`, and its left side.
    Equation(Token<'a>, Term),
    /// A head, and its arguments so far.
    Application(Token<'a>, Vec<Term>),
    /// A `$let` that waits for the right side of a definition, with the name and the sort that this gives.
    Definition(Box<Let<'a>>, &'a str, Sort),
    /// One that waits for its body, with the number of local symbols outside it.
    Let(usize),
}

/// A formula or term that has been read, with a token for messages.
type Value<'a> = (Token<'a>, Form);

enum Form {
    /// It ends in a connective or an equation, so `=` cannot follow.
    Compound(Term),
    Unitary(Term),
    /// The token is a name, and these are its arguments. If it has no declaration, its place decides whether it is a
    /// predicate.
    Applied(Vec<Term>),
}

pub(super) struct Parser<'a, 'r> {
    pub tokens: &'r mut Tokens<'a>,
    syntax: Syntax,
    pub signature: &'r mut Signature,
    pub terms: &'r mut Terms,
    frames: Vec<Frame<'a>>,
    /// The variables by level. Those of a clause enter where they first occur.
    pub scope: Scope<'a, Term>,
    /// The symbols of the open `$let`s. One has no meaning yet while the definitions of its `$let` are read.
    pub locals: Scope<'a, Option<Local>>,
    pub expansions: Expansions,
}

impl<'a> Parser<'a, '_> {
    /// Opens a frame for each prefix, up to the next leaf, and reads that.
    fn descend(&mut self) -> Result<Value<'a>> {
        let is_tff = self.syntax == Syntax::Tff;
        loop {
            self.terms.budget.afford(size_of_val(&self.frames[..]))?;
            let frame = match self.tokens.next.text {
                "(" if self.takes_formula() || is_tff => self.tokens.advance().map(|_| Frame::Parenthesis)?,
                "~" if self.takes_formula() => self.tokens.advance().map(|_| Frame::Not)?,
                "!" if self.takes_formula() => self.quantifier(Symbol::Forall)?,
                "?" if self.takes_formula() => self.quantifier(Symbol::Exists)?,
                "$let" if is_tff => self.open_let()?,
                _ => {
                    let head = self.head()?;
                    if !matches!(head.kind, Kind::Name | Kind::Keyword) || !self.tokens.eat("(")? {
                        return self.apply(head, Vec::new());
                    }
                    Frame::Application(head, Vec::new())
                }
            };
            self.frames.push(frame);
        }
    }

    fn wait(&mut self, frame: Frame<'a>) -> Result<Value<'a>> {
        self.frames.push(frame);
        self.descend()
    }

    /// Whether the innermost frame takes a formula that has no parentheses around it.
    fn takes_formula(&self) -> bool {
        match self.frames.last() {
            Some(Frame::Equation(..)) => false,
            Some(Frame::Application(..)) => self.syntax == Syntax::Tff,
            _ => true,
        }
    }

    /// Whether an infix operator comes next that takes the value before the innermost frame can.
    fn operator_follows(&self, value: &Value) -> bool {
        let next = self.tokens.next.text;
        let is_prefixed = matches!(self.frames.last(), Some(Frame::Not | Frame::Quantifier(..)));
        let starts_equation = SIGNS.contains(&next) && !matches!(value.1, Form::Compound(_));
        self.takes_formula() && (starts_equation || CONNECTIVES.contains(&next) && !is_prefixed)
    }

    /// Consumes the operator after a value, and descends into the next operand.
    fn infix(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        if SIGNS.contains(&self.tokens.next.text) {
            let (left, sign) = (self.term(value, self.signature.individuals)?, self.tokens.advance()?);
            return self.wait(Frame::Equation(sign, left));
        }
        let (operand, next @ Token { text, .. }) = (self.formula(value)?, self.operator()?);
        match self.frames.last_mut() {
            Some(Frame::Chain(same, operands)) if *same == text && matches!(text, "&" | "|") => operands.push(operand),
            Some(Frame::Chain(other, _)) => return next.refuse(&format!("{{}} after `{other}` needs parentheses")),
            _ => self.frames.push(Frame::Chain(text, vec![operand])),
        }
        self.descend()
    }

    /// Gives a value to the innermost frame. If that needs another, descends into it.
    fn resume(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        let first = value.0;
        let formula = match self.frames.pop().expect("a frame is open") {
            Frame::Not => self.formula(value).and_then(|formula| build::not(self.terms, formula))?,
            Frame::Quantifier(quantifier, outer) => {
                let body = self.formula(value)?;
                build::quantified(self.terms, &quantifier, &self.scope.split_off(outer), body)?
            }
            Frame::Chain(connective, mut operands) => {
                operands.push(self.formula(value)?);
                self.connect(connective, operands)?
            }
            Frame::Equation(sign, left) => {
                let sides = [left, self.term(value, self.signature.individuals)?];
                check_arguments(self.terms, sign, &[self.terms.sort(left); 2], &sides)?;
                if sign.text == "=" { build::equal(self.terms, &sides)? } else { build::distinct(self.terms, &sides)? }
            }
            Frame::Application(head, mut args) => {
                let is_condition = head.text == "$ite" && args.is_empty();
                args.push(self.term(value, if is_condition { Sort::BOOL } else { self.signature.individuals })?);
                if self.tokens.eat(",")? {
                    return self.wait(Frame::Application(head, args));
                }
                return if self.tokens.eat(")")? { self.apply(head, args) } else { self.tokens.expected("`,` or `)`") };
            }
            Frame::Definition(open, name, sort) => {
                let body = self.term(value, sort).and_then(|term| check_sort(self.terms, first, sort, term))?;
                return self.define(open, name, body).and_then(|frame| self.wait(frame));
            }
            Frame::Let(outer) => {
                self.locals.split_off(outer);
                return self.enclosed(value);
            }
            Frame::Parenthesis => return self.enclosed(value),
        };
        Ok((first, Form::Compound(formula)))
    }

    /// Consumes the `)` after a value. In `tff`, that lets any formula be a side of an equation.
    fn enclosed(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        self.tokens.expect(")")?;
        Ok(match value {
            value if self.syntax != Syntax::Tff => (value.0, Form::Compound(self.formula(value)?)),
            (first, Form::Compound(formula)) => (first, Form::Unitary(formula)),
            value => value,
        })
    }

    /// The term of a value. An undeclared symbol at its top gives the sort `default`.
    fn term(&mut self, value: Value, default: Sort) -> Result<Term> {
        match value {
            (_, Form::Compound(term) | Form::Unitary(term)) => Ok(term),
            (name, Form::Applied(args)) => self.signature.apply(name, &args, default, self.terms),
        }
    }

    fn formula(&mut self, value: Value) -> Result<Term> {
        let first = value.0;
        self.term(value, Sort::BOOL).and_then(|term| check_sort(self.terms, first, Sort::BOOL, term))
    }

    fn is_clause(&self) -> bool {
        matches!(self.syntax, Syntax::Cnf | Syntax::Tcf)
    }

    /// Consumes an operator that a clause may have only if it is `|`.
    fn operator(&mut self) -> Result<Token<'a>> {
        let operator = self.tokens.advance()?;
        operator.require(!self.is_clause() || operator.text == "|", "a clause cannot hold {}; use `fof` or `tff`")?;
        Ok(operator)
    }

    fn connect(&mut self, connective: &str, operands: Vec<Term>) -> Result<Term> {
        let formula = match connective {
            "=>" => build::implication(self.terms, operands, 0..1)?,
            "<=" => build::implication(self.terms, operands, 1..2)?,
            "&" | "~&" => self.terms.make(Symbol::And, &operands)?,
            "<=>" | "<~>" => self.terms.make(Symbol::Iff, &operands)?,
            _ => self.terms.make(Symbol::Or, &operands)?,
        };
        if connective.contains('~') { build::not(self.terms, formula) } else { Ok(formula) }
    }

    /// `! [X, Y: type]:`
    fn quantifier(&mut self, quantifier: Symbol) -> Result<Frame<'a>> {
        self.operator()?;
        self.tokens.expect("[")?;
        let outer = self.scope.len();
        while self.scope.len() == outer || self.tokens.eat(",")? {
            let name = self.tokens.take(&[Kind::Variable], "a variable")?;
            let is_typed = self.syntax == Syntax::Tff && self.tokens.eat(":")?;
            let sort = if is_typed { self.signature.sort(self.tokens)? } else { self.signature.individuals };
            self.bind(name, sort)?;
        }
        self.tokens.expect("]")?;
        self.tokens.expect(":").map(|()| Frame::Quantifier(quantifier, outer))
    }

    pub fn bind(&mut self, name: Token<'a>, sort: Sort) -> Result<Term> {
        self.terms.budget.afford(self.scope.len() * BYTES_PER_NAME)?;
        let variable = self.terms.variable(self.scope.len(), sort)?;
        self.scope.push(name.text, variable);
        Ok(variable)
    }

    fn head(&mut self) -> Result<Token<'a>> {
        let (next, is_typed) = (self.tokens.next, matches!(self.syntax, Syntax::Tff | Syntax::Tcf));
        match (next.kind, next.text) {
            (_, "$true" | "$false" | "$distinct") => self.tokens.advance(),
            (Kind::Number, _) | (_, "$ite") if is_typed => self.tokens.advance(),
            (Kind::Keyword, word) if is_typed && arity(word).is_some() => self.tokens.advance(),
            (Kind::Number, _) => next.unsupported("a number outside `tff`"),
            (Kind::Keyword, _) => next.unsupported("this word"),
            (_, "[") => next.unsupported("a tuple or a modal box"),
            (Kind::Punctuation | Kind::End, _) => self.tokens.expected("a term or an atom"),
            _ => self.tokens.advance(),
        }
    }

    fn apply(&mut self, head: Token<'a>, args: Vec<Term>) -> Result<Value<'a>> {
        let [first, then] = [0, 1].map(|i| args.get(i).map_or(Sort::BOOL, |&arg| self.terms.sort(arg)));
        let fit = |sorts: &[Sort]| check_arguments(self.terms, head, sorts, &args);
        let term = match (head.kind, head.text) {
            (Kind::Variable, _) => self.variable(head)?,
            (Kind::String, _) => self.signature.object(head, None, self.terms)?,
            (Kind::Number, _) => arithmetic::number(self.terms, head)?,
            (_, "$true") => fit(&[]).map(|()| Term::TRUE)?,
            (_, "$false") => fit(&[]).map(|()| Term::FALSE)?,
            (_, "$distinct") if args.is_empty() => return head.refuse("`$distinct` needs arguments"),
            (_, "$distinct") => fit(&vec![first; args.len()]).and_then(|()| build::distinct(self.terms, &args))?,
            (_, "$ite") => fit(&[Sort::BOOL, then, then]).and_then(|()| self.terms.make(Symbol::Ite(then), &args))?,
            (Kind::Keyword, _) => arithmetic::operation(self.terms, head, &args)?,
            _ if self.locals.get(bare(head)).is_empty() => return Ok((head, Form::Applied(args))),
            _ => self.expand(head, &args)?,
        };
        Ok((head, Form::Unitary(term)))
    }

    fn variable(&mut self, name: Token<'a>) -> Result<Term> {
        match self.scope.get(name.text).last() {
            Some(&variable) => Ok(variable),
            None if self.is_clause() => self.bind(name, self.signature.individuals),
            None => name.refuse("no quantifier binds the variable {}"),
        }
    }
}
