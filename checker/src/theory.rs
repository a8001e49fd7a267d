//! Theory files: a saturation that is derived from the axioms, and so is equivalent to their clauses.

use crate::builtin::guard;
use crate::certificate::{Consistent, Naming, Theory as Complete};
use crate::clausify::{Input, clausify};
use crate::derivation::{Derivation, Purpose};
use crate::prelude::*;
use crate::report::{Route, Theory};
use crate::theorem::{Cover, Order};
use crate::{equality, guarantees, superposition, theorem};

/// The conditions of the theorem that do not speak of a model, checked once for all ground clauses.
pub(crate) fn complete(terms: &mut Terms, tables: &Tables, axioms: &[Term], claim: &Complete) -> Result<Theory> {
    let Input { clauses: input, fresh, .. } = &input_of(terms, tables, axioms, &claim.naming)?;
    equality::require_absent(terms, input)?;
    let steps = Derivation::new(Purpose::Theory, fresh).of(terms, tables, input, &claim.steps)?;
    let theory = theorem::theory(terms, &steps, &claim.theory)?;
    let order = Order::admissible(terms, tables, &claim.order, &theory)?;
    theorem::check_triggers(terms, &order, &theory)?;
    let ground = claim.ground.iter().try_map(|&step| {
        let clause = steps.get(step)?;
        terms.budget.reserve(size_of_val(clause))?;
        let is_ground = terms.is_ground_clause(clause);
        require!(is_ground, Model, "{} stands in `ground`, and has a variable", show::clause(terms, clause));
        terms.emit(clause.to_vec())
    })?;
    let mut counts = vec![("axioms", axioms.len()), ("input clauses", input.len()), ("steps", claim.steps.len())];
    // The ground clauses stand in for a model.
    let no_model = LiteralSet::default();
    counts.extend(theorem::check_closed(terms, input, &theory, Cover::new(terms, &no_model, &theory, &ground)?)?);
    counts.push(("ground clauses", ground.len()));
    guarantees::check(terms, &order, &theory, &ground, &claim.guarantees)?;
    Ok(Theory { route: Route::Triggers, guarantees: claim.guarantees.clone(), counts })
}

/// Axioms with equality have a model, by superposition.
pub(crate) fn consistent(terms: &mut Terms, tables: &Tables, axioms: &[Term], claim: &Consistent) -> Result<Theory> {
    tables.require_version_2("Consistent")?;
    let Input { clauses: input, fresh, .. } = &input_of(terms, tables, axioms, &claim.naming)?;
    let steps = Derivation::new(Purpose::Theory, fresh).of(terms, tables, input, &claim.steps)?;
    let derived = FxHashSet::from_iter(&steps.clauses);
    for clause in claim.saturation.theory.iter().try_map(|(literals, _)| tables.literals(literals))? {
        require!(derived.contains(&clause), Derivation, "no step derives {}", show::clause(terms, &clause));
    }
    let mut counts = vec![("axioms", axioms.len()), ("input clauses", input.len()), ("steps", claim.steps.len())];
    counts.extend(superposition::check(terms, tables, input, &claim.saturation)?);
    Ok(Theory { route: Route::Superposition, guarantees: Vec::new(), counts })
}

fn input_of(terms: &mut Terms, tables: &Tables, axioms: &[Term], naming: &Naming) -> Result<Input> {
    let input = clausify(terms, axioms, &tables.naming(naming)?, &Default::default())?;
    guard::require_absent(terms, &input.clauses).map(|()| input)
}
