//! That a clause follows from stated instances of other clauses, by propagation and congruence. Variables count as
//! constants.
//!
//! This uses the laws of equality alone. That two objects differ is a clause, which must keep a bound like any other.

use super::grammar::Premise;
use crate::equality::closure::{ALL, Closure};
use crate::error::Condition;
use crate::prelude::*;

/// The clauses that a premise may be an instance of. One joins them only once it is checked, which leaves no room for a
/// circle.
pub(super) struct Sources<'a> {
    pub(super) tables: &'a Tables,
    pub(super) clauses: Vec<Clause>,
    pub(super) matcher: Matcher,
    /// The condition that is being checked, under which a fault is reported.
    pub(super) condition: Condition,
}

impl Sources<'_> {
    /// Requires that each premise is an instance of its source, and that `clause` follows. Returns the instances.
    pub(super) fn justify(&mut self, terms: &mut Terms, clause: &Clause, premises: &[Premise]) -> Result<Vec<Clause>> {
        let reject = |terms: &Terms, fault: &str| {
            let reason = format!("{} {fault}", show::clause(terms, clause));
            Err(Error::Rejected { condition: self.condition, query: None, reason })
        };
        let instances = premises.iter().try_map(|(_, literals)| self.tables.literals(literals))?;
        for (&(number, _), instance) in premises.iter().zip(&instances) {
            let Some(source) = self.clauses.get(number) else {
                return reject(terms, &format!("rests on clause {number}, which it may not use"));
            };
            if !self.matcher.is_instance(terms, source, instance)? {
                let instance = show::clause(terms, instance);
                return reject(terms, &format!("has the premise {instance}, no instance of clause {number}"));
            }
        }
        let holds = terms.scratch(|terms| follows(terms, clause, &instances))?;
        if holds { Ok(instances) } else { reject(terms, "does not follow from its premises") }
    }
}

/// Assumes that the clause is false, lets the premises force literals, and looks for a contradiction.
fn follows(terms: &mut Terms, clause: &[Literal], premises: &[Clause]) -> Result<bool> {
    let mut assumed = Assumed::default();
    assumed.closure.take_in(terms, atoms(clause).chain(all_atoms(premises)).collect(), ALL)?;
    clause.iter().try_for_each(|&literal| assumed.add(terms, !literal))?;
    for premise in premises {
        let open = premise.iter().try_map(|&literal| Ok((!assumed.is_false(terms, literal)?).then_some(literal)))?;
        match Vec::from_iter(open.into_iter().flatten())[..] {
            [] => return Ok(true),
            [unit, ref rest @ ..] if rest.iter().all(|&other| other == unit) => assumed.add(terms, unit)?,
            _ => {}
        }
    }
    // An assumed equation is false only if an assumed disequation is, so it is enough to look at the others.
    assumed.others.clone().into_iter().try_any(|literal| assumed.is_false(terms, literal))
}

/// The assumed literals: the positive equations in a congruence closure, and the others in a list.
#[derive(Default)]
struct Assumed {
    closure: Closure,
    others: Vec<Literal>,
}

impl Assumed {
    fn add(&mut self, terms: &mut Terms, literal: Literal) -> Result {
        match terms.sides(literal.atom()) {
            Some((s, t)) if literal.is_positive() => self.closure.equate(terms, s, t)?,
            _ => self.others.push(literal),
        }
        Ok(())
    }

    fn is_false(&mut self, terms: &Terms, literal: Literal) -> Result<bool> {
        terms.budget.tick()?;
        let (equation, mut equal) = (terms.sides(literal.atom()), |s, t| self.closure.are_equal(s, t));
        if let Some((s, t)) = equation.filter(|_| !literal.is_positive()) {
            return Ok(equal(s, t));
        }
        let mut opposite = self.others.iter().filter(|other| other.is_positive() != literal.is_positive());
        Ok(opposite.any(|other| match (equation, terms.sides(other.atom())) {
            (Some((s, t)), Some((u, v))) => equal(s, u) && equal(t, v) || equal(s, v) && equal(t, u),
            _ => equal(literal.atom(), other.atom()),
        }))
    }
}
