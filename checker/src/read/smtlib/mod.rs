//! SMT-LIB scripts: the commands, and the stack of assertions.

mod functions;
mod lexer;
mod sorts;
mod term;

use super::Problem;
use super::scope::Scope;
use super::tokens::{Kind, Token, Tokens};
use crate::error::Result;
use crate::free::FreeVariables;
use crate::terms::{Sort, Term, Terms};
use functions::Function;
use lexer::numeral_or;
pub(super) use lexer::token;
use sorts::Constructor;

pub(super) fn read(tokens: Tokens, terms: &mut Terms) -> Result<Problem> {
    let mut reader = Reader {
        tokens,
        terms,
        problem: Problem::default(),
        assertions: Vec::new(),
        sorts: Scope::new(),
        functions: Scope::new(),
        pushes: Vec::new(),
        global_declarations: false,
        era: 0,
        bound: Scope::new(),
        level: 0,
        free: FreeVariables::default(),
        expanded: 0,
    };
    while reader.tokens.next.kind != Kind::End {
        reader.tokens.expect("(")?;
        let command = reader.tokens.take(&[Kind::Name], "a command")?;
        if (command.text, reader.tokens.next.text) == ("exit", ")") {
            break;
        }
        reader.command(command)?;
        reader.tokens.expect(")")?;
    }
    Ok(Problem { axioms: reader.assertions, ..reader.problem })
}

/// One `push`: how many of its levels are still open, and how much there was before it.
struct Push {
    levels: u64,
    assertions: usize,
    sorts: usize,
    functions: usize,
}

struct Reader<'a, 't> {
    tokens: Tokens<'a>,
    terms: &'t mut Terms,
    problem: Problem,
    assertions: Vec<Term>,
    sorts: Scope<'a, Constructor>,
    functions: Scope<'a, Function>,
    pushes: Vec<Push>,
    global_declarations: bool,
    /// The count of `reset-assertions` so far. What was declared in an earlier era may be declared again.
    era: usize,
    /// The names that quantifiers, `let` and parameters bind, and the level of the next variable.
    bound: Scope<'a, Term>,
    level: usize,
    free: FreeVariables,
    /// The terms and arguments that calls of definitions have copied.
    expanded: usize,
}

impl Reader<'_, '_> {
    /// Reads the arguments of a command, and carries it out.
    fn command(&mut self, command: Token) -> Result {
        self.terms.budget.tick()?;
        match command.text {
            "declare-sort" => self.declare_sort(),
            "define-sort" => self.define_sort(),
            "declare-fun" | "declare-const" => self.declare_function(command.text),
            "define-fun" | "define-const" => self.define_function(command.text),
            "assert" => self.term_of_sort(Sort::BOOL).map(|formula| self.assertions.push(formula)),
            "check-sat" => self.query(&[]),
            "check-sat-assuming" => {
                self.list(|reader| reader.term_of_sort(Sort::BOOL)).and_then(|all| self.query(&all))
            }
            "push" => self.push(),
            "pop" => self.pop(command),
            "reset" | "reset-assertions" => self.reset(command.text),
            "set-option" if self.tokens.eat(":global-declarations")? => self.set_global_declarations(command),
            "set-option" | "set-logic" | "set-info" | "echo" => self.tokens.skip(usize::MAX, &self.terms.budget),
            name if name.starts_with("get-") => self.tokens.skip(usize::MAX, &self.terms.budget),
            "exit" => self.tokens.expected("`)`"),
            name => command.place.unsupported("this command", name),
        }
    }

    /// `(item ...)`
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        self.tokens.expect("(")?;
        while !self.tokens.eat(")")? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn query(&mut self, assumptions: &[Term]) -> Result {
        self.terms.budget.reserve(size_of_val(&self.assertions[..]))?;
        self.problem.queries.push([&self.assertions, assumptions].concat());
        Ok(())
    }

    fn push(&mut self) -> Result {
        let levels = numeral_or(&mut self.tokens, 1)?;
        if levels > 0 {
            let (assertions, sorts, functions) = (self.assertions.len(), self.sorts.len(), self.functions.len());
            self.pushes.push(Push { levels, assertions, sorts, functions });
        }
        Ok(())
    }

    fn pop(&mut self, command: Token) -> Result {
        let mut levels = numeral_or(&mut self.tokens, 1)?;
        while levels > 0 {
            let Some(push) = self.pushes.pop() else {
                return command.place.malformed("this pops more than was pushed");
            };
            self.restore(&push);
            if push.levels > levels {
                self.pushes.push(Push { levels: push.levels - levels, ..push });
            }
            levels = levels.saturating_sub(push.levels);
        }
        Ok(())
    }

    fn restore(&mut self, push: &Push) {
        self.assertions.truncate(push.assertions);
        if !self.global_declarations {
            self.sorts.truncate(push.sorts);
            self.functions.truncate(push.functions);
        }
    }

    fn reset(&mut self, command: &str) -> Result {
        if let Some(outermost) = std::mem::take(&mut self.pushes).first() {
            self.restore(outermost);
        }
        self.assertions.clear();
        self.era += 1;
        if command == "reset" {
            (self.sorts, self.functions, self.global_declarations) = (Scope::new(), Scope::new(), false);
        }
        Ok(())
    }

    /// A change inside a `push` would leave it unclear which declarations the `pop` removes.
    fn set_global_declarations(&mut self, command: Token) -> Result {
        let Ok(value) = self.tokens.next.text.parse() else { return self.tokens.expected("`true` or `false`") };
        if value != self.global_declarations && !self.pushes.is_empty() {
            return command.place.malformed("`:global-declarations` cannot change between `push` and `pop`");
        }
        self.global_declarations = value;
        self.tokens.advance().map(drop)
    }
}
