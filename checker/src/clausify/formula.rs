//! `cnf(φ, s)` and `expand(φ, s)`.
//!
//! Formulas are too deep for recursion, so each row of the table in `spec/clausification.md` is written in postfix, as
//! tasks for a machine with a stack of clause lists.

use super::clauses::{Clauses, STEPS_PER_CLAUSE, joined, unit};
use super::{Definition, Run};
use crate::prelude::*;
use Task::{Cnf, Equation, Expand, Product, Restore, Sum, Unit};

/// A positive, closed `Distinct` of more terms than this stays one atom.
const MAX_EXPANDED_DISTINCT: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Pushes `cnf(φ, s)`.
    Cnf(Term, bool),
    /// Pushes `expand(φ, s)`.
    Expand(Term, bool),
    /// Pushes a unit clause.
    Unit(Literal),
    /// Pushes `[k = term(t)]`.
    Equation(Term, Term),
    /// Replaces the top two lists by `A + B`.
    Sum,
    /// Replaces the top two lists by `A × B`.
    Product,
    /// Leaves the scope of a variable.
    Restore(Term, Option<Term>),
}

impl Run<'_> {
    fn run_next(&mut self, tasks: &[Task]) {
        self.tasks.extend(tasks.iter().rev());
    }

    /// Schedules `cnf(a, s) ∘ cnf(b, s) ∘ ...`.
    fn fold(&mut self, operands: &[Term], sign: bool, operator: Task) {
        operands[1..].iter().rev().for_each(|&operand| self.run_next(&[Cnf(operand, sign), operator]));
        self.run_next(&[Cnf(operands[0], sign)]);
    }

    fn pop(&mut self) -> Clauses {
        self.lists.pop().expect("every operand pushes one list")
    }

    pub(super) fn evaluate(&mut self, terms: &mut Terms, tasks: &[Task]) -> Result<Clauses> {
        self.run_next(tasks);
        while let Some(task) = self.tasks.pop() {
            self.work.spend(terms, 1)?;
            match task {
                Cnf(formula, sign) if self.named.contains(&formula) => {
                    let name = self.name(terms, Definition::Formula(formula, sign))?;
                    self.lists.push(unit(Literal::new(name, sign)));
                }
                Cnf(formula, sign) | Expand(formula, sign) => self.expand(terms, formula, sign)?,
                Unit(literal) => self.lists.push(unit(literal)),
                Equation(name, value) => {
                    let value = self.term(terms, value)?;
                    self.lists.push(unit(terms.equation(name, value)?));
                }
                Sum | Product => {
                    let (b, a) = (self.pop(), self.pop());
                    self.lists.push(if let Sum = task { joined(a, b) } else { self.work.product(terms, a, b)? });
                }
                Restore(variable, value) => _ = self.bind(variable, value),
            }
        }
        Ok(self.pop())
    }

    fn expand(&mut self, terms: &mut Terms, formula: Term, s: bool) -> Result {
        match (terms.top(formula), s, terms.args(formula)) {
            (Symbol::True, true, _) | (Symbol::False, false, _) => self.lists.push([].into()),
            (Symbol::True | Symbol::False, ..) => self.lists.push([[].into()].into()),
            (Symbol::Not, _, &[a]) => self.run_next(&[Cnf(a, !s)]),
            (Symbol::And, true, operands) | (Symbol::Or, false, operands) => self.fold(operands, s, Sum),
            (Symbol::And | Symbol::Or, _, operands) => self.fold(operands, s, Product),
            (Symbol::Iff, _, &[a, b]) => {
                self.run_next(&[Cnf(a, !s), Cnf(b, true), Product, Cnf(a, s), Cnf(b, false), Product, Sum]);
            }
            (Symbol::Ite(_), _, &[c, a, b]) => {
                self.run_next(&[Cnf(c, false), Cnf(a, s), Product, Cnf(c, true), Cnf(b, s), Product, Sum]);
            }
            (quantifier @ (Symbol::Forall | Symbol::Exists), _, &[x, body]) => {
                let is_universal = (*quantifier == Symbol::Forall) == s;
                let term = if is_universal { Some(self.new_variable(terms, x)?) } else { self.skolem(terms, formula)? };
                let outer = self.bind(x, term);
                self.run_next(&[Cnf(body, s), Restore(x, outer)]);
            }
            (Symbol::Distinct(_), ..) => self.distinct(terms, formula, s).map(|list| self.lists.push(list))?,
            (Symbol::Variable(..), ..) => {
                self.made_holds = true;
                self.lists.push(unit(Literal::new(terms.make(Symbol::Holds, &[self.environment[&formula]])?, s)));
            }
            _ => self.atom(terms, formula).map(|atom| self.lists.push(unit(Literal::new(atom, s))))?,
        }
        Ok(())
    }

    fn distinct(&mut self, terms: &mut Terms, formula: Term, sign: bool) -> Result<Clauses> {
        let atom = self.atom(terms, formula)?;
        let args = terms.args(atom).to_vec();
        if sign && args.len() > MAX_EXPANDED_DISTINCT && self.free.of(terms, formula)?.is_empty() {
            return Ok(unit(Literal::new(atom, true)));
        }
        self.work.spend(terms, (args.len().saturating_pow(2) / 2).saturating_mul(STEPS_PER_CLAUSE))?;
        let unequal = terms.unequal_pairs(&args)?.into_iter();
        Ok(if sign { unequal.flat_map(unit).collect() } else { [unequal.map(|literal| !literal).collect()].into() })
    }

    /// The Skolem term for a quantifier's x, if that is free in its body: a new symbol on the variables that the best x
    /// depends on.
    fn skolem(&mut self, terms: &mut Terms, formula: Term) -> Result<Option<Term>> {
        let (x, body) = (terms.args(formula)[0], terms.args(formula)[1]);
        if !self.is_free(terms, x, body)? {
            return Ok(None);
        }
        let mut values = Vec::new();
        for part in self.parts(terms, x, body)? {
            values.extend(self.free.of(terms, part)?.iter().filter(|&&y| y != x).map(|y| self.environment[y]));
        }
        let mut args = terms.variables(values)?;
        args.sort_by_key(|&variable| terms.level(variable));
        let head = self.take_symbol(terms, &args, terms.sort(x), formula)?;
        terms.apply(head, &args).map(Some)
    }

    /// The subformulas that hold `x`. The body is monotone or antitone in their conjunction or disjunction.
    fn parts(&mut self, terms: &Terms, x: Term, mut part: Term) -> Result<Vec<Term>> {
        while let Symbol::Not | Symbol::And | Symbol::Or = terms.top(part) {
            let mut parts = Vec::new();
            for &operand in terms.args(part) {
                parts.extend(self.is_free(terms, x, operand)?.then_some(operand));
            }
            let [only] = parts[..] else { return Ok(parts) };
            part = only;
        }
        Ok(vec![part])
    }

    fn is_free(&mut self, terms: &Terms, x: Term, formula: Term) -> Result<bool> {
        let free = self.free.of(terms, formula)?;
        self.work.spend(terms, 1 + free.len())?;
        Ok(free.contains(&x))
    }
}
