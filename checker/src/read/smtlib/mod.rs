//! SMT-LIB scripts: the commands, and the stack of assertions.

mod datatypes;
mod functions;
mod lexer;
mod sorts;
mod term;
mod theories;

use super::{BYTES_PER_NAME, Expansions, Kind, Problem, Scope, Token, Tokens};
use crate::free::FreeVariables;
use crate::prelude::*;
use datatypes::Datatypes;
use functions::{Function, Identifier};
pub(super) use lexer::token;
use lexer::{numeral_or, symbol};
use sorts::Template;

/// The ends of the names of the logics that have reals and no integers.
const REAL_LOGICS: [&str; 3] = ["LRA", "NRA", "RDL"];

pub(super) fn read(tokens: Tokens, terms: &mut Terms) -> Result<Problem> {
    let (problem, stack, bound, level, free, expansions, datatypes) = Default::default();
    let mut reader = Reader { tokens, terms, problem, stack, bound, level, free, expansions, datatypes };
    while reader.tokens.next.kind != Kind::End {
        reader.tokens.expect("(")?;
        let command = reader.tokens.take(&[Kind::Name], "a command")?;
        if (command.text, reader.tokens.next.text) == ("exit", ")") {
            break;
        }
        reader.command(command)?;
    }
    Ok(Problem { axioms: reader.stack.assertions, ..reader.problem })
}

struct Reader<'a, 't> {
    tokens: Tokens<'a>,
    terms: &'t mut Terms,
    problem: Problem,
    stack: Stack<'a>,
    /// The names that quantifiers, `let` and parameters bind, and the level of the next variable.
    bound: Scope<'a, Term>,
    level: usize,
    free: FreeVariables,
    expansions: Expansions,
    datatypes: Datatypes<'a>,
}

/// The assertions and declarations in force.
#[derive(Default)]
struct Stack<'a> {
    assertions: Vec<Term>,
    /// How many of them have been there since the last query.
    asked: usize,
    sorts: Scope<'a, Template>,
    /// Each with the era in which it was declared.
    functions: Scope<'a, (Function, usize)>,
    /// The number of levels that are pushed.
    depth: u64,
    /// For each `push`, the depth and the numbers of assertions, sorts and functions before it.
    marks: Vec<(u64, [usize; 3])>,
    global_declarations: bool,
    /// Whether the logic has reals and no integers, so that the standard takes a numeral for a real.
    has_only_reals: bool,
    /// Whether a recursive definition stands outside every `push`.
    has_recursion: bool,
    /// The count of `reset-assertions` so far. What was declared in an earlier era may be declared again.
    era: usize,
}

impl Stack<'_> {
    fn push(&mut self, levels: u32) {
        self.marks.push((self.depth, [self.assertions.len(), self.sorts.len(), self.functions.len()]));
        self.depth += u64::from(levels);
    }

    /// Goes back to the `push` that last went beyond `depth`.
    fn pop_to(&mut self, depth: u64) {
        self.marks.truncate(self.marks.partition_point(|mark| mark.0 <= depth));
        if let Some(&(_, [assertions, sorts, functions])) = self.marks.last().filter(|_| depth < self.depth) {
            self.assertions.truncate(assertions);
            self.asked = self.asked.min(assertions);
            if !self.global_declarations {
                self.sorts.split_off(sorts);
                self.functions.split_off(functions);
            }
        }
        self.depth = depth;
    }

    fn reset_assertions(&mut self) {
        self.pop_to(0);
        (self.assertions, self.asked) = Default::default();
        self.era += 1;
    }
}

impl Reader<'_, '_> {
    /// Reads the rest of a command, and carries it out.
    fn command(&mut self, command: Token) -> Result {
        self.terms.budget.afford(size_of_val(&self.stack.marks[..]) + self.stack.functions.len() * BYTES_PER_NAME)?;
        match command.text {
            "declare-sort" => self.declare_sort()?,
            "define-sort" => self.define_sort()?,
            "declare-fun" | "declare-const" => self.declare_function(command.text)?,
            "define-fun" | "define-const" => self.define_function(command.text)?,
            "declare-datatype" | "declare-datatypes" => self.declare_datatypes(command)?,
            "define-fun-rec" | "define-funs-rec" => self.define_recursively(command)?,
            "assert" => self.term_of_sort(Sort::BOOL).map(|formula| self.stack.assertions.push(formula))?,
            "check-sat" => self.query(&[])?,
            "check-sat-using" => self.skip(usize::MAX).and_then(|()| self.query(&[]))?,
            "check-sat-assuming" => self.list(|r| r.term_of_sort(Sort::BOOL)).and_then(|all| self.query(&all))?,
            "push" => self.stack.push(numeral_or(&mut self.tokens, 1)?),
            "pop" => match self.stack.depth.checked_sub(numeral_or(&mut self.tokens, 1)?.into()) {
                Some(depth) => self.stack.pop_to(depth),
                None => return command.refuse("this pops more than was pushed"),
            },
            "reset" => self.stack = Stack::default(),
            "reset-assertions" if self.stack.has_recursion => {
                return command.unsupported("after a recursive definition, this command");
            }
            "reset-assertions" => self.stack.reset_assertions(),
            "set-option" if self.tokens.eat(":global-declarations")? => self.set_global_declarations(command)?,
            "set-info" if self.tokens.eat(":status")? => {
                self.problem.stated.insert(self.problem.queries.changes.len(), self.tokens.next.text.into());
                self.skip(1)?;
            }
            "set-option" | "set-info" => self.tokens.take(&[Kind::Keyword], "a keyword").and_then(|_| self.skip(1))?,
            "set-logic" => {
                self.stack.has_only_reals = REAL_LOGICS.iter().any(|end| self.tokens.next.text.ends_with(end));
                self.skip(1)?
            }
            "echo" => self.skip(1)?,
            name if name.starts_with("get-") || ["eval", "labels"].contains(&name) => self.skip(usize::MAX)?,
            "exit" => return self.tokens.expected("`)`"),
            _ => return command.unsupported("this command"),
        }
        self.tokens.expect(")")
    }

    fn skip(&mut self, items: usize) -> Result {
        self.tokens.skip(items, &self.terms.budget)
    }

    /// `(item)`
    fn enclosed<T>(&mut self, item: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let item = self.tokens.expect("(").and_then(|()| item(self))?;
        self.tokens.expect(")").map(|()| item)
    }

    /// `(item ...)`
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.tokens.expect("(")?;
        while !self.tokens.eat(")")? {
            self.terms.budget.afford((self.bound.len() + items.len()) * BYTES_PER_NAME)?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn query(&mut self, assumptions: &[Term]) -> Result {
        let known = std::mem::replace(&mut self.stack.asked, self.stack.assertions.len());
        let rest = [&self.stack.assertions[known..], assumptions].concat();
        self.terms.budget.reserve(size_of_val(&rest[..]))?;
        self.problem.queries.push(known, &rest);
        Ok(())
    }

    /// A change inside a `push` would leave it unclear which declarations the `pop` removes.
    fn set_global_declarations(&mut self, command: Token) -> Result {
        let Ok(value) = self.tokens.next.text.parse() else { return self.tokens.expected("`true` or `false`") };
        let is_clear = value == self.stack.global_declarations || self.stack.depth == 0;
        command.require(is_clear, "`:global-declarations` cannot change between `push` and `pop`")?;
        self.stack.global_declarations = value;
        self.tokens.advance().map(drop)
    }
}
