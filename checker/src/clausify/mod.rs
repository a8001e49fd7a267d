//! From formulas to clauses, by the procedure of `spec/clausification.md`.
//!
//! The certificate only says which subformulas get a name, and what new symbols are called. A name is always defined
//! in the direction in which it is used, and a new symbol is used once, with the arguments that are found here. So
//! whatever the certificate says, the clauses are satisfiable exactly when the formulas are.
//!
//! This file has the two runs and the queue of definitions, `formula` has `cnf(φ, s)`, and `term` has `term(t)`.

mod clauses;
mod formula;
mod term;

use std::collections::VecDeque;
use std::ops::Range;

use crate::free::FreeVariables;
use crate::prelude::*;
use clauses::{Clauses, Work};
use formula::Task;

/// What a certificate says about one run.
#[derive(Default)]
pub(crate) struct Naming {
    pub(crate) named: Vec<Term>,
    pub(crate) fresh: Vec<Head>,
}

/// The formulas of a query, and their clauses.
#[derive(Clone, Default)]
pub(crate) struct Input {
    pub(crate) formulas: Vec<Term>,
    pub(crate) clauses: Vec<Clause>,
    /// The symbols of the namings.
    pub(crate) fresh: Vec<Head>,
    /// The place of the clauses of the last formula, which is where a conjecture stands.
    pub(crate) last: Range<usize>,
}

pub(crate) fn clausify(terms: &mut Terms, formulas: &[Term], quantified: &Naming, ground: &Naming) -> Result<Input> {
    let fresh = [&quantified.fresh[..], &ground.fresh].concat();
    require_fresh(terms, &fresh)?;
    let (axioms, facts): (Vec<Term>, Vec<Term>) = formulas.iter().partition(|&&formula| terms.has_quantifier(formula));
    let (mut clauses, mut last) = Run::new(terms, &axioms, quantified)?.clauses(terms, &axioms)?;
    let (ground_clauses, last_fact) = Run::new(terms, &facts, ground)?.clauses(terms, &facts)?;
    if formulas.last() == facts.last() {
        last = clauses.len() + last_fact.start..clauses.len() + last_fact.end;
    }
    clauses.extend(ground_clauses);
    Ok(Input { formulas: formulas.to_vec(), clauses, fresh, last })
}

/// Namings may list only `Fresh` symbols, and each once.
pub(crate) fn require_fresh(terms: &Terms, symbols: &[Head]) -> Result {
    let mut seen = FxHashSet::default();
    for &head in symbols {
        let name = || show::symbol(terms, head);
        require!(matches!(terms.symbol(head), Symbol::Fresh(..)), Clausification, "{} is not a fresh symbol", name());
        require!(seen.insert(head), Clausification, "the symbol {} is used twice", name());
    }
    Ok(())
}

/// What a new symbol stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition {
    /// A named formula, with the sign that it is used with.
    Formula(Term, bool),
    /// An `Ite` or a formula, in the position of an argument.
    Argument(Term),
}

#[derive(Default)]
struct Run<'a> {
    work: Work,
    free: FreeVariables,
    named: FxHashSet<Term>,
    fresh: std::slice::Iter<'a, Head>,
    /// The symbol of each definition that was ever queued.
    symbols: FxHashMap<Definition, Head>,
    queue: VecDeque<Definition>,
    environment: FxHashMap<Term, Term>,
    /// The count of changes to the environment.
    changes: usize,
    /// `term(t)` for each t, and the count of changes at which it was found.
    images: FxHashMap<Term, (Term, usize)>,
    /// The count of new variables in the current formula or definition.
    variables: usize,
    /// The machine of `formula`: the tasks still to do, the next one last, and the lists computed so far.
    tasks: Vec<Task>,
    lists: Vec<Clauses>,
    made_holds: bool,
    passed_boolean: bool,
    clauses: Vec<Clause>,
}

impl<'a> Run<'a> {
    fn new(terms: &Terms, formulas: &[Term], naming: &'a Naming) -> Result<Run<'a>> {
        let subterms = terms.subterms(formulas.iter().copied(), |_| true)?;
        let arguments: usize = subterms.into_iter().map(|term| terms.args(term).len()).sum();
        let (work, named) = (Work::new(formulas.len() + arguments), naming.named.iter().copied().collect());
        Ok(Run { work, named, fresh: naming.fresh.iter(), ..Run::default() })
    }

    /// The clauses of the run, and the place among them of those of the last formula.
    fn clauses(mut self, terms: &mut Terms, formulas: &[Term]) -> Result<(Vec<Clause>, Range<usize>)> {
        let mut last = 0..0;
        for &formula in formulas {
            self.emit(terms, &[Task::Cnf(formula, true)])?;
            last = last.end..self.clauses.len();
        }
        while let Some(definition) = self.queue.pop_front() {
            self.define(terms, definition)?;
        }
        self.boolean_axioms(terms)?;
        self.keep_objects(terms, formulas)?;
        let left = self.fresh.len();
        require!(left == 0, Clausification, "the naming has {left} more fresh symbols than the formulas need");
        Ok((self.clauses, last))
    }

    /// Emits the clauses that the tasks compute, and returns to the empty environment.
    fn emit(&mut self, terms: &mut Terms, tasks: &[Task]) -> Result {
        for clause in self.evaluate(terms, tasks)? {
            terms.budget.reserve(size_of::<Clause>() + clause.len() * size_of::<Literal>())?;
            let visited = terms.subterms(clause.iter().map(|l| l.atom()), |term| !terms.is_ground(term))?;
            self.work.spend(terms, visited.len())?;
            self.clauses.push(terms.emit(clause.into())?);
        }
        (self.environment, self.variables, self.work.recent) = Default::default();
        Ok(())
    }

    fn define(&mut self, terms: &mut Terms, definition: Definition) -> Result {
        use Task::{Cnf, Equation, Expand, Product, Sum, Unit};
        let (Definition::Formula(defined, _) | Definition::Argument(defined)) = definition;
        for &variable in self.free.of(terms, defined)?.iter() {
            let new = self.new_variable(terms, variable)?;
            self.bind(variable, Some(new));
        }
        let name = self.name(terms, definition)?;
        let (c, a, b) = match (definition, terms.args(defined)) {
            (Definition::Formula(_, sign), _) => {
                return self.emit(terms, &[Unit(Literal::new(name, !sign)), Expand(defined, sign), Product]);
            }
            (_, &[c, a, b]) if terms.sort(defined) != Sort::BOOL => (c, a, b),
            _ => (defined, Term::TRUE, Term::FALSE),
        };
        self.emit(terms, &[Cnf(c, false), Equation(name, a), Product, Cnf(c, true), Equation(name, b), Product, Sum])
    }

    /// `d(x̄)` or `k(x̄)`. The first use of a definition queues it. Both signs of a formula share their symbol.
    fn name(&mut self, terms: &mut Terms, definition: Definition) -> Result<Term> {
        let (defined, twin) = match definition {
            Definition::Formula(formula, sign) => (formula, Definition::Formula(formula, !sign)),
            Definition::Argument(term) => (term, definition),
        };
        let args: Vec<Term> = self.free.of(terms, defined)?.iter().map(|x| self.environment[x]).collect();
        self.work.spend(terms, args.len())?;
        let head = match self.symbols.get(&definition).or(self.symbols.get(&twin)) {
            Some(&head) => head,
            None => self.take_symbol(terms, &args, terms.sort(defined), defined)?,
        };
        if self.symbols.insert(definition, head).is_none() {
            self.queue.push_back(definition);
        }
        terms.apply(head, &args)
    }

    /// The next fresh symbol, which must take `args` and give `result`.
    fn take_symbol(&mut self, terms: &Terms, args: &[Term], result: Sort, needed_for: Term) -> Result<Head> {
        let sorts = Vec::from_iter(args.iter().map(|&arg| terms.sort(arg)));
        let fits = |&head: &Head| terms.symbol(head).arguments() == Some(&sorts) && terms.result(head) == result;
        self.fresh.next().copied().filter(fits).ok_or_else(|| {
            let sorts: Vec<String> = sorts.iter().take(100).map(|&sort| show::sort(terms, sort)).collect();
            let (sorts, result, term) = (sorts.join(", "), show::sort(terms, result), show::term(terms, needed_for));
            rejection!(Clausification, "{term} needs a fresh symbol from ({sorts}) to {result}, and none comes next")
        })
    }

    fn boolean_axioms(&mut self, terms: &mut Terms) -> Result {
        if self.made_holds {
            self.clauses.push(vec![Literal::new(terms.make(Symbol::Holds, &[Term::TRUE])?, true)]);
            self.clauses.push(vec![Literal::new(terms.make(Symbol::Holds, &[Term::FALSE])?, false)]);
        }
        if self.passed_boolean {
            let b = terms.variable(0, Sort::BOOL)?;
            self.clauses.push(vec![terms.equation(b, Term::TRUE)?, terms.equation(b, Term::FALSE)?]);
        }
        Ok(())
    }

    /// An object needs an element of its own even if `True` absorbs its clause, so `o = o` keeps it in the input.
    fn keep_objects(&mut self, terms: &mut Terms, formulas: &[Term]) -> Result {
        let kept = FxHashSet::from_iter(terms.objects(all_atoms(&self.clauses))?);
        for object in terms.objects(formulas.iter().copied())?.into_iter().filter(|object| !kept.contains(object)) {
            self.clauses.push(vec![terms.equation(object, object)?]);
        }
        Ok(())
    }

    /// A new variable of the sort of `bound`. Older ones have lower numbers.
    fn new_variable(&mut self, terms: &mut Terms, bound: Term) -> Result<Term> {
        self.variables += 1;
        terms.variable(self.variables - 1, terms.sort(bound))
    }

    /// Sets or clears the environment's term for a variable, and returns the one that it had.
    fn bind(&mut self, variable: Term, value: Option<Term>) -> Option<Term> {
        self.changes += 1;
        match value {
            Some(value) => self.environment.insert(variable, value),
            None => self.environment.remove(&variable),
        }
    }
}

#[cfg(test)]
#[path = "../../tests/unit/clausify/mod.rs"]
mod tests;
