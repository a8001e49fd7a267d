//! `$let(types, definitions, body)`. A use of a local symbol stands for its definition.
//!
//! The parameters of a definition take the levels that follow those around the `$let`.

use super::formula::{Frame, Parser};
use super::lexer::{bare, unquoted};
use crate::prelude::*;
use crate::read::build::check_arguments;
use crate::read::{Body, Kind, Token};

pub(super) struct Local {
    arguments: Vec<Sort>,
    body: Body,
}

/// A `$let` whose definitions are being read. None of them sees another.
pub(super) struct Let<'a> {
    /// The types of the symbols that are still to be defined.
    types: FxHashMap<&'a str, (Vec<Sort>, Sort)>,
    is_list: bool,
    /// The numbers of the local symbols and of the variables outside it.
    outer: usize,
    level: usize,
    defined: Vec<(&'a str, Local)>,
}

impl<'a> Parser<'a, '_> {
    /// `$let(types, name(X) :=`
    pub(super) fn open_let(&mut self) -> Result<Frame<'a>> {
        let (mut types, outer) = (FxHashMap::default(), self.locals.len());
        self.tokens.advance().and_then(|_| self.tokens.expect("("))?;
        let is_list = self.tokens.eat("[")?;
        while types.is_empty() || is_list && self.tokens.eat(",")? {
            let (name, typing) = self.signature.typing(self.tokens)?;
            let is_new = typing.is_some_and(|typing| types.insert(bare(name), typing).is_none());
            name.require(name.kind == Kind::Name && is_new, "`$let` cannot give {} this type")?;
            if self.locals.get(bare(name)).is_empty() && !self.signature.typed.contains_key(&*unquoted(name)) {
                self.locals.push(bare(name), None);
            }
        }
        self.tokens.expect_if(is_list, "]")?;
        self.tokens.expect(",")?;
        let (is_list, level) = (self.tokens.eat("[")?, self.scope.len());
        self.left_side(Box::new(Let { types, is_list, outer, level, defined: Vec::new() }))
    }

    /// `name(X, Y) :=`
    fn left_side(&mut self, mut open: Box<Let<'a>>) -> Result<Frame<'a>> {
        let name = self.tokens.take(&[Kind::Name], "a name to define")?;
        let Some((arguments, result)) = open.types.remove(bare(name)) else {
            return name.refuse("{} is defined twice, or has no type here");
        };
        for (i, &sort) in arguments.iter().enumerate() {
            self.tokens.expect(if i == 0 { "(" } else { "," })?;
            let parameter = self.tokens.take(&[Kind::Variable], "a variable")?;
            let is_outer = |&other: &Term| self.terms.level(other) < Some(open.level);
            let is_new = self.scope.get(parameter.text).last().is_none_or(is_outer);
            parameter.require(is_new, "the parameters of a definition must differ")?;
            self.bind(parameter, sort)?;
        }
        self.tokens.expect_if(!arguments.is_empty(), ")")?;
        self.tokens.expect(":=").map(|()| Frame::Definition(open, bare(name), result))
    }

    /// Takes the right side of a definition, and reads on to the next one, or else to the body.
    pub(super) fn define(&mut self, mut open: Box<Let<'a>>, name: &'a str, term: Term) -> Result<Frame<'a>> {
        let arguments = self.scope.split_off(open.level).into_iter().map(|x| self.terms.sort(x)).collect();
        open.defined.push((name, Local { arguments, body: (term, open.level) }));
        if !open.types.is_empty() {
            let has_more = open.is_list && self.tokens.eat(",")?;
            return if has_more { self.left_side(open) } else { self.tokens.expected("a definition for each type") };
        }
        self.tokens.expect_if(open.is_list, "]")?;
        open.defined.into_iter().for_each(|(name, local)| self.locals.push(name, Some(local)));
        self.tokens.expect(",").map(|()| Frame::Let(open.outer))
    }

    /// What a local name on its arguments stands for.
    pub(super) fn expand(&mut self, name: Token, args: &[Term]) -> Result<Term> {
        let [.., Some(local)] = self.locals.get(bare(name)) else { return name.refuse("{} is not defined yet") };
        check_arguments(self.terms, name, &local.arguments, args)?;
        let ((term, first), around) = (local.body, self.scope.len());
        let is_unchanged = args.is_empty() && first == around;
        if is_unchanged { Ok(term) } else { self.expansions.expand(self.terms, name, local.body, args, around) }
    }
}
