//! The condition *model*: M is ground and consistent, and satisfies the ground clause set that the certificate records.
//!
//! M may be partial. A clause needs a literal *in* M: not being false is not enough.

use super::{Theory, TheoryClause};
use crate::certificate::{Row, StepNumber, TermNumber};
use crate::derivation::Derivation;
use crate::prelude::*;

pub(super) fn consistent(terms: &Terms, literals: &[Literal]) -> Result<LiteralSet> {
    let mut model = LiteralSet::default();
    for &literal in literals {
        let atom = || show::term(terms, literal.atom());
        require!(terms.is_ground(literal.atom()), Model, "the model's atom {} is not ground", atom());
        require!(!model.contains(!literal), Model, "the model holds {} with both signs", atom());
        model.insert(literal);
    }
    Ok(model)
}

pub(super) fn check_ground(terms: &Terms, model: &LiteralSet, steps: &Derivation, ground: &[StepNumber]) -> Result {
    for &step in ground {
        terms.budget.tick()?;
        let clause = steps.get(step)?;
        let holds = terms.is_ground_clause(clause) && model.satisfies(clause);
        require!(holds, Model, "{} is not a ground clause with a literal in the model", show::clause(terms, clause));
    }
    Ok(())
}

pub fn check_instances(terms: &mut Terms, tables: &Tables, model: &LiteralSet, theory: &Theory, all: &[Row]) -> Result {
    let mut matcher = Matcher::default();
    for (number, entry) in all.iter().enumerate() {
        let clause = entry.first().and_then(|&clause| theory.get(clause as usize));
        let clause = clause.filter(|clause| clause.variables.len() + 1 == entry.len()).ok_or_else(|| {
            rejection!(Model, "instance {number} does not name a theory clause and a term for each of its variables")
        })?;
        matcher.undo(0);
        for (&variable, &value) in clause.variables.iter().zip(&entry[1..]) {
            let value = tables.term(TermNumber(value))?;
            let fits = terms.is_ground(value) && terms.is_plain(value) && terms.sort(value) == terms.sort(variable);
            let shown = || show::term(terms, value);
            require!(fits, Model, "in instance {number}, {} is no ground term of the right sort", shown());
            matcher.bind(variable, value);
        }
        let holds = satisfies(terms, model, &mut matcher, clause.literals)?;
        require!(holds, Model, "{}", unsatisfied(terms, &matcher, clause)?);
    }
    Ok(())
}

/// Whether the model holds a literal of this part of a clause, under the matcher's bindings.
pub(super) fn satisfies(terms: &Terms, model: &LiteralSet, matcher: &mut Matcher, part: &[Literal]) -> Result<bool> {
    part.iter().try_any(|&literal| Ok(matcher.image(terms, literal)?.is_some_and(|image| model.contains(image))))
}

/// The message for an instance that the model does not satisfy.
pub(super) fn unsatisfied(terms: &mut Terms, matcher: &Matcher, clause: &TheoryClause) -> Result<String> {
    let instance = terms.instance(clause.literals, &mut matcher.substitution(terms, &clause.variables))?;
    let instance = show::clause(terms, &instance);
    Ok(format!("the instance {instance} of {} has no literal in the model", clause.show(terms)))
}
