//! From formulas to clauses, exactly as `spec/clausification.md` says, so that the checker arrives at the same ones.
//!
//! The only freedom is which subformulas get a name, and [`naming`] decides that.

mod emit;
mod formula;
mod free;
mod naming;
mod query;
mod term;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::read::{Annotation, Annotations, Assertion};
use crate::logic::budget::{Budget, Stop};
pub(crate) use crate::logic::lemmas::Naming;
use crate::logic::{ClauseSet, Lit, Op, Sort, Symbol, Term, Terms};
use emit::Draft;
use formula::Task;
pub(crate) use free::FreeVariables;
pub(crate) use query::{Clausified, Goal, Meaning, Names, Witness};
use term::Environment;
pub(crate) use term::Plain;

/// The work that any run may take, and what each term of the store adds to that. Only a blow-up that naming cannot
/// help, such as a negated `distinct` of very many terms, comes near it.
const BASE_WORK: u64 = 200_000_000;
const WORK_PER_TERM: u64 = 1000;
/// What it means that a run is out of work.
pub(crate) const TOO_LARGE: &str = "the clauses would be far larger than the formulas";

/// Where a clause comes from. The numbers are indices of assertions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Formula(u32),
    /// It defines a new symbol, which this assertion was the first to need.
    Definition(u32),
    /// It is an axiom for Boolean variables.
    Booleans,
    /// It is `o = o`, for a distinct object that no other clause holds.
    Object,
}

impl Origin {
    pub(crate) fn assertion(self) -> Option<usize> {
        match self {
            Origin::Formula(index) | Origin::Definition(index) => Some(index as usize),
            Origin::Booleans | Origin::Object => None,
        }
    }

    /// The same origin, for a run whose assertions have these indices in a longer list.
    pub(crate) fn among(self, indices: &[u32]) -> Origin {
        match self {
            Origin::Formula(index) => Origin::Formula(indices[index as usize]),
            Origin::Definition(index) => Origin::Definition(indices[index as usize]),
            Origin::Booleans | Origin::Object => self,
        }
    }
}

/// The result of one run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub clauses: ClauseSet,
    /// One for each clause.
    pub origins: Vec<Origin>,
    pub naming: Naming,
}

/// A new symbol whose clauses are still to be emitted.
#[derive(Clone, Copy)]
enum Definition {
    /// A named formula, with a sign.
    Formula(Lit),
    /// An if-then-else or a formula, in the place of an argument.
    Term(Term),
}

struct Clausifier<'a> {
    terms: &'a mut Terms,
    budget: &'a mut Budget,
    annotations: &'a Annotations,
    plain: &'a Plain,
    free: FreeVariables,
    environment: Environment,
    /// The named formulas, with their predicates once taken.
    predicates: FxHashMap<Term, Option<Symbol>>,
    /// The symbols of a given naming that are not yet taken.
    offered: VecDeque<Symbol>,
    functions: FxHashMap<Term, Symbol>,
    queued: FxHashSet<Lit>,
    queue: VecDeque<(Definition, u32)>,
    tasks: Vec<Task>,
    /// The lists of clauses that are being built, end to end. A sum needs no work.
    drafts: Vec<Draft>,
    /// Where the operands of the open products start among the drafts.
    marks: Vec<usize>,
    /// The annotations of the formula at hand, under the environment of their quantifiers.
    hints: Vec<Annotation>,
    /// How many of those are of quantifiers around the subformula at hand.
    open_hints: usize,
    /// The formulas and terms that have got a name under a quantifier with patterns.
    under_patterns: FxHashSet<Term>,
    /// The assertion at hand.
    current: u32,
    made_holds: bool,
    passed_boolean: bool,
    /// Where to record what the new symbols stand for, if anyone asks.
    record: Option<&'a mut Clausified>,
    run: Run,
}

/// One run over the formulas. It stops with [`Stop::OutOfWork`] if the clauses would be out of all proportion.
///
/// A `given` naming is followed as far as it fits. It has fitted throughout if the run's own naming equals it.
pub(crate) fn clausify(
    terms: &mut Terms,
    plain: &mut Plain,
    assertions: &[&Assertion],
    annotations: &Annotations,
    given: Option<&Naming>,
    budget: &mut Budget,
) -> Result<Run, Stop> {
    plain.update(terms);
    let arguments: usize = assertions.iter().map(|assertion| 1 + terms.args(assertion.term).len()).sum();
    let run = budget.within(BASE_WORK + WORK_PER_TERM * (terms.len() + arguments) as u64, |budget| {
        let formulas = assertions.iter().map(|assertion| assertion.term);
        let naming = match given {
            Some(naming) => naming.clone(),
            None => Naming { named: naming::choose(terms, plain, formulas, budget)?, fresh: Vec::new() },
        };
        Clausifier::new(terms, plain, annotations, budget, naming).run(assertions)
    })?;
    run.ok_or(Stop::OutOfWork)
}

impl<'a> Clausifier<'a> {
    fn new(
        terms: &'a mut Terms,
        plain: &'a Plain,
        annotations: &'a Annotations,
        budget: &'a mut Budget,
        Naming { named, fresh }: Naming,
    ) -> Self {
        let mut seen = FxHashSet::default();
        Clausifier {
            terms,
            budget,
            annotations,
            plain,
            free: FreeVariables::default(),
            environment: Environment::default(),
            predicates: named.iter().map(|&formula| (formula, None)).collect(),
            offered: fresh.into_iter().filter(|&symbol| seen.insert(symbol)).collect(),
            functions: FxHashMap::default(),
            queued: FxHashSet::default(),
            queue: VecDeque::new(),
            tasks: Vec::new(),
            drafts: Vec::new(),
            marks: Vec::new(),
            hints: Vec::new(),
            open_hints: 0,
            under_patterns: FxHashSet::default(),
            current: 0,
            made_holds: false,
            passed_boolean: false,
            record: None,
            run: Run { naming: Naming { named, fresh: Vec::new() }, ..Run::default() },
        }
    }

    fn run(mut self, assertions: &[&Assertion]) -> Result<Run, Stop> {
        for (index, assertion) in (0..).zip(assertions) {
            self.start(index);
            self.tasks.push(Task::Cnf(Lit::new(assertion.term, true)));
            self.evaluate()?;
            self.emit(Origin::Formula(index), Some(assertion))?;
            self.record_part(None);
        }
        while let Some((definition, index)) = self.queue.pop_front() {
            self.start(index);
            self.define(definition)?;
            self.evaluate()?;
            self.emit(Origin::Definition(index), Some(assertions[index as usize]))?;
            self.record_part(Some(definition));
        }
        self.boolean_axioms()?;
        self.keep_objects(assertions)?;
        Ok(self.run)
    }

    fn start(&mut self, assertion: u32) {
        self.current = assertion;
        self.environment.clear();
        self.hints.clear();
    }

    /// Sets up the tasks that give a definition's clauses.
    fn define(&mut self, definition: Definition) -> Result<(), Stop> {
        let subject = match definition {
            Definition::Formula(signed) => signed.atom(),
            Definition::Term(term) => term,
        };
        for &variable in self.free.of(self.terms, subject, self.budget)? {
            let value = self.environment.new_variable(self.terms, self.terms.sort(variable));
            self.environment.bind(self.terms, variable, Some(value));
        }
        if let Definition::Formula(signed) = definition {
            let name = self.name(signed)?;
            self.note_definition(subject, name.atom());
            self.multiply([Task::Unit(!name), Task::Expand(signed)]);
            return Ok(());
        }
        let [condition, then, otherwise] = match *self.terms.args(subject) {
            [condition, then, otherwise] if self.terms.sort(subject) != Sort::BOOL => [condition, then, otherwise],
            _ => [subject, Term::TRUE, Term::FALSE],
        };
        let (name, holds) = (self.lift(subject)?, Lit::new(condition, true));
        self.note_definition(subject, name);
        self.add_products(
            [Task::Cnf(!holds), Task::Equate(name, then)],
            [Task::Cnf(holds), Task::Equate(name, otherwise)],
        );
        Ok(())
    }

    fn boolean_axioms(&mut self) -> Result<(), Stop> {
        if self.made_holds {
            for (value, sign) in [(Term::TRUE, true), (Term::FALSE, false)] {
                self.drafts.push(Draft::new([Lit::new(self.terms.make(Op::Holds, &[value]), sign)]));
            }
        }
        if self.passed_boolean {
            let variable = self.terms.variable(0, Sort::BOOL);
            let cases = [Term::TRUE, Term::FALSE].map(|value| Lit::new(self.terms.equation(variable, value), true));
            self.drafts.push(Draft::new(cases));
        }
        self.emit(Origin::Booleans, None)
    }

    /// A model needs an element for each distinct object, even one whose clauses `True` has absorbed.
    fn keep_objects(&mut self, assertions: &[&Assertion]) -> Result<(), Stop> {
        if !self.plain.has_objects {
            return Ok(());
        }
        let atoms = self.run.clauses.clauses.iter().flatten().map(|literal| literal.atom());
        let kept: FxHashSet<Term> = self.terms.subterms(atoms).into_iter().collect();
        for term in self.terms.subterms(assertions.iter().map(|assertion| assertion.term)) {
            if matches!(self.terms.head_op(term), Op::Object(..)) && !kept.contains(&term) {
                self.drafts.push(Draft::new([Lit::new(self.terms.equation(term, term), true)]));
            }
        }
        self.emit(Origin::Object, None)
    }

    /// Takes a symbol that fits these arguments.
    fn take_symbol(&mut self, prefix: &str, arguments: &[Term], result: Sort) -> Symbol {
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| self.terms.sort(argument)).collect();
        let fits = |&symbol: &Symbol| matches!(self.terms.op(symbol), Op::Fresh(fresh) if *fresh.arguments == *sorts && fresh.result == result);
        let symbol = self.offered.pop_front().filter(fits).unwrap_or_else(|| self.terms.fresh(prefix, &sorts, result));
        self.run.naming.fresh.push(symbol);
        symbol
    }
}
