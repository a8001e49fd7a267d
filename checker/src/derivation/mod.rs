//! The condition *derivation*: every step follows from the input and from earlier steps, by the rule that it names.

mod propagation;
mod splitting;

use std::collections::BTreeSet;

use crate::builtin::{self, Arithmetic};
use crate::certificate::{Rule, Step, StepNumber};
use crate::equality::closure;
use crate::prelude::*;

/// What a derivation is for, which decides the rules that it may use.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Purpose {
    /// Its clauses are satisfiable if the input is.
    #[default]
    Refutation,
    /// Its clauses may be stronger than the input.
    Model,
    /// Its clauses are consequences of the input.
    Theory,
}

/// The steps that have been checked.
#[derive(Default)]
pub(crate) struct Derivation {
    purpose: Purpose,
    /// The symbols that have a meaning already, so that no component may take one as its name.
    taken: FxHashSet<Head>,
    /// The clause of each step, and the same with its equations oriented.
    pub(crate) clauses: Vec<Clause>,
    oriented: Vec<Clause>,
    assumed: LiteralSet,
    matcher: Matcher,
    /// The steps that are components, and the subterms of all steps before the last of those.
    components: BTreeSet<usize>,
    met: FxHashSet<Term>,
    arithmetic: Arithmetic,
}

/// Says whether a clause is in the input.
type IsInput<'a> = &'a dyn Fn(&[Literal]) -> bool;

impl Derivation {
    pub(crate) fn new(purpose: Purpose, taken: &[Head]) -> Derivation {
        Derivation { purpose, taken: taken.iter().copied().collect(), ..Derivation::default() }
    }

    /// Checks all the steps of a derivation from this input.
    pub(crate) fn of(mut self, terms: &mut Terms, tables: &Tables, input: &[Clause], steps: &[Step]) -> Result<Self> {
        let input: FxHashSet<&[Literal]> = input.iter().map(Vec::as_slice).collect();
        self.extend(terms, tables, steps, &|clause| input.contains(clause)).map(|()| self)
    }

    /// Checks further steps. Those of a refutation must end in the empty clause.
    pub(crate) fn extend(&mut self, terms: &mut Terms, tables: &Tables, steps: &[Step], is_input: IsInput) -> Result {
        for (literals, rule) in steps {
            terms.budget.reserve(2 * (size_of::<Clause>() + size_of_val(&literals[..])))?;
            let (number, clause) = (self.clauses.len(), tables.literals(literals)?);
            self.oriented.push(clause.iter().map(|&literal| terms.oriented(literal)).collect());
            let verdict = self.step(terms, tables, &clause, rule, is_input);
            verdict.map_err(|error| error.at(&format!("step {number}, {}", show::clause(terms, &clause))))?;
            self.clauses.push(clause);
        }
        let is_finished = self.purpose != Purpose::Refutation || steps.last().is_some_and(|last| last.0.is_empty());
        require!(is_finished, Derivation, "the last step is not the empty clause");
        Ok(())
    }

    pub(crate) fn get(&self, step: StepNumber) -> Result<&[Literal]> {
        let clause = self.clauses.get(step as usize).map(Vec::as_slice);
        clause.ok_or_else(|| rejection!(Derivation, "step {step} is used, and has not been derived at that point"))
    }

    fn step(&mut self, terms: &mut Terms, tables: &Tables, clause: &Clause, rule: &Rule, is_input: IsInput) -> Result {
        rule.premises().iter().try_for_each(|&premise| self.get(premise).map(drop))?;
        let splits = matches!(rule, Rule::Component | Rule::Split(..));
        let (is_theory, is_builtin) = (self.purpose == Purpose::Theory, matches!(rule, Rule::Builtin(_)));
        require!(!(is_theory && splits), Derivation, "a theory file may not split clauses");
        require!(!(is_theory && is_builtin), Derivation, "a theory file may not use a built-in theory");
        match *rule {
            Rule::Input => require!(is_input(clause), Derivation, "it is not an input clause"),
            Rule::Instance(step) => {
                let premise = &self.clauses[step as usize];
                let holds = self.matcher.is_instance(terms, premise, clause)?;
                require!(holds, Derivation, "it is not an instance of {}", show::clause(terms, premise));
            }
            Rule::Propagation(ref hints) => {
                require!(self.propagates(terms, hints)?, Derivation, "its hints run out before one is false");
            }
            Rule::Congruence(ref hints) => {
                let holds = self.propagates(terms, hints)? || closure::refutes(terms, self.assumed.list())?;
                require!(holds, Derivation, "it does not follow from its hints by congruence closure");
            }

            Rule::Component => self.component(terms, clause)?,
            Rule::Split(premise, component) => self.split(terms, clause, premise, component)?,
            Rule::Builtin(ref lemma) => builtin::check(terms, tables, &mut self.arithmetic, clause, lemma)?,
            Rule::Case => require!(self.purpose == Purpose::Model, Derivation, "only `Saturated` may choose a case"),
        }
        Ok(())
    }
}
