//! The hypotheses of the theorem of `spec/calculus.md`, one to a module. Together they make the input satisfiable.
//!
//! No module believes the certificate about which inferences or instances exist: each finds them all by itself.

mod coverage;
mod instantiation;
mod model;
mod order;
mod saturation;
mod selection;
mod triggers;

use crate::certificate::{Equality, Position, Route, Saturated, Selected};
use crate::clausify::Input;
use crate::derivation::{Derivation, Purpose};
use crate::equality::{self, axioms, identity};
use crate::prelude::*;
pub(crate) use coverage::Cover;
pub(crate) use order::{Order, excess_weight};

/// A clause of the theory, and what the certificate says about it.
pub(crate) struct TheoryClause<'a> {
    pub(crate) literals: &'a [Literal],
    /// Its variables, in order of first occurrence.
    variables: Vec<Term>,
    claimed: &'a Selected,
}

pub(crate) type Theory<'a> = [TheoryClause<'a>];

impl TheoryClause<'_> {
    fn is_selected(&self, position: Position) -> bool {
        self.claimed.selection.binary_search(&position).is_ok()
    }

    fn unselected_positions(&self) -> impl Iterator<Item = Position> {
        (0..self.literals.len()).filter(|&position| !self.is_selected(position))
    }

    pub(crate) fn selected(&self) -> Clause {
        self.claimed.selection.iter().map(|&position| self.literals[position]).collect()
    }

    pub(crate) fn unselected(&self) -> Clause {
        self.unselected_positions().map(|position| self.literals[position]).collect()
    }

    /// The clause, for a message.
    pub(crate) fn show(&self, terms: &Terms) -> String {
        format!("{} (step {})", show::clause(terms, self.literals), self.claimed.step)
    }
}

/// The clauses that are `listed`. Each selection is a rising list of the clause's positions.
pub(crate) fn theory<'a>(terms: &Terms, steps: &'a Derivation, listed: &'a [Selected]) -> Result<Box<Theory<'a>>> {
    let clauses = listed.iter().try_map(|claimed| {
        let literals = steps.get(claimed.step)?;
        let clause = TheoryClause { literals, variables: terms.variables(atoms(literals))?, claimed };
        // Saturation makes two more copies of the clause.
        terms.budget.reserve(size_of_val(&clause.variables[..]) + 2 * size_of_val(literals))?;
        let rises = claimed.selection.iter().chain([&literals.len()]).is_sorted_by(|a, b| a < b);
        require!(rises, Selection, "the selection of {} is not a rising list of its positions", clause.show(terms));
        Ok(clause)
    });
    clauses.map(Box::from)
}

/// Checks a claim of `sat` by saturation. The theorem knows no equality, so that is first taken out as the claim says.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, input: &Input, claim: &Saturated) -> Result<Counts> {
    let derivation = Derivation::new(Purpose::Model, &input.fresh);
    let input = match &claim.equality {
        Equality::Absent => equality::require_absent(terms, &input.clauses).map(|()| &input.clauses)?,
        Equality::Axioms => &[&input.clauses[..], &axioms::of(terms, &input.clauses)?].concat(),
        Equality::Identity(table) => &identity::apply(terms, tables, table, &input.clauses)?,
    };
    let steps = &derivation.of(terms, tables, input, &claim.steps)?;
    let theory = theory(terms, steps, &claim.theory)?;
    let order = Order::admissible(terms, tables, &claim.order, &theory)?;
    let mut counts = vec![("steps", claim.steps.len())];
    if let Route::Triggers { ground, instances, model } = &claim.route {
        check_triggers(terms, &order, &theory)?;
        let model = &model::consistent(terms, &tables.literals(model)?)?;
        counts.extend(check_closed(terms, input, &theory, Cover::new(terms, model, &theory, &[])?)?);
        model::check_ground(terms, model, steps, ground)?;
        model::check_instances(terms, tables, model, &theory, instances)?;
        let triggered = instantiation::check(terms, model, &theory)?;
        counts.extend([("model literals", model.list().len()), ("trigger matches", triggered)]);
    } else {
        selection::check_classical(terms, &order, &theory)?;
        triggers::check(terms, &theory, true)?;
        counts.extend(check_closed(terms, input, &theory, Cover::new(terms, &LiteralSet::default(), &theory, &[])?)?);
    }
    Ok(counts)
}

/// The conditions *selection* and *triggers*.
pub(crate) fn check_triggers(terms: &Terms, order: &Order, theory: &Theory) -> Result {
    selection::check(terms, order, theory)?;
    triggers::check(terms, theory, false)
}

/// The conditions *saturation* and *coverage*.
pub(crate) fn check_closed(terms: &mut Terms, input: &[Clause], theory: &Theory, mut cover: Cover) -> Result<Counts> {
    let inferences = saturation::check(terms, &mut cover, theory)?;
    coverage::check(terms, &mut cover, input)?;
    Ok(vec![("theory clauses", theory.len()), ("inferences", inferences)])
}
