//! The answer to one query: clausify its formulas, and hand the clauses to the route that the certificate names.

use std::borrow::Cow;

use crate::builtin::{definitions, guard, values};
use crate::certificate::{self, Answer, Equality, Query, Saturated};
use crate::clausify::{Input, clausify};
use crate::derivation::{Derivation, Purpose};
use crate::equality::{finite, ground};
use crate::prelude::*;
use crate::read::Problem;
use crate::report::{self, Route};
use crate::{conjecture, lemmas, superposition, theorem};

pub(crate) type Answers = Vec<report::Query>;

/// Checks the first queries of the problem, each by itself.
pub(crate) fn check_each(terms: &mut Terms, tables: &Tables, problem: &Problem, queries: &[Query]) -> Result<Answers> {
    let (changes, mut formulas) = (&problem.queries.changes, Vec::new());
    changes.iter().zip(queries).zip(1..).try_map(|((change, query), number)| {
        change.apply(&mut formulas);
        let verified = terms.scratch(|terms| {
            let input = &input_of(terms, tables, &formulas, query)?;
            let verified = check(terms, tables, input, &query.answer)?;
            let is_vacuous = problem.has_conjecture && conjecture::is_unused(terms, tables, input, &query.answer)?;
            Ok(report::Query { contradictory_axioms: is_vacuous, ..verified })
        });
        verified.map_err(|error: Error| error.in_query((changes.len() > 1).then_some(number)))
    })
}

fn input_of(terms: &mut Terms, tables: &Tables, formulas: &[Term], query: &Query) -> Result<Input> {
    let namings = [tables.naming(&query.quantified)?, tables.naming(&query.ground)?];
    // These two speak only of the formulas.
    let kind = match query.answer {
        Answer::Unknown(_) => "without an answer",
        Answer::Lemmas(_) => "with lemmas",
        _ => return clausify(terms, formulas, &namings[0], &namings[1]),
    };
    let is_bare = namings.iter().all(|naming| naming.named.is_empty() && naming.fresh.is_empty());
    require!(is_bare, Clausification, "a query {kind} has a naming");
    Ok(Input { formulas: formulas.to_vec(), ..Input::default() })
}

pub(crate) fn check(terms: &mut Terms, tables: &Tables, input: &Input, answer: &Answer) -> Result<report::Query> {
    // An answer passes through the guard unless it claims nothing, or is known to respect the built-in theories.
    let guarded = &match answer {
        Answer::Unknown(_) | Answer::Unsat(_) | Answer::Lemmas(_) | Answer::Values(_) | Answer::Definitions(_) => {
            Cow::Borrowed(input)
        }
        _ => guard::standardize(terms, input)?,
    };
    let clauses = &guarded.clauses;
    let (route, counts) = match answer {
        Answer::Unknown(reason) => {
            let (answer, counts) = (report::Answer::Unknown(reason.clone()), vec![("formulas", input.formulas.len())]);
            return Ok(report::Query { answer, route: None, counts, contradictory_axioms: false });
        }
        Answer::Unsat(steps) => {
            Derivation::new(Purpose::Refutation, &input.fresh).of(terms, tables, clauses, steps)?;
            (Route::Refutation, vec![("steps", steps.len())])
        }
        Answer::Lemmas(list) => (Route::Lemmas, lemmas::check(terms, tables, &input.formulas, list)?),
        Answer::Saturated(claim) => (route_of(claim), theorem::check(terms, tables, guarded, claim)?),
        Answer::Congruence(model) => (Route::Congruence, ground::check(terms, clauses, &tables.literals(model)?)?),
        Answer::Superposition(claim) => (Route::Superposition, superposition::check(terms, tables, clauses, claim)?),
        Answer::Definitions(model) => (Route::Definitions, definitions::check(terms, tables, input, model)?),
        Answer::Values(model) => (Route::Values, values::check(terms, tables, clauses, model)?),
        Answer::Finite(model) => (Route::Finite, finite::check(terms, tables, clauses, model)?),
    };
    Ok(verified(input, route, counts))
}

/// The report on a query whose answer has been verified by this route.
pub(crate) fn verified(input: &Input, route: Route, more: Counts) -> report::Query {
    let mut counts = vec![("formulas", input.formulas.len())];
    if route != Route::Lemmas {
        counts.push(("input clauses", input.clauses.len()));
    }
    let is_refuted = matches!(route, Route::Refutation | Route::Lemmas);
    let answer = if is_refuted { report::Answer::Unsat } else { report::Answer::Sat };
    report::Query { answer, route: Some(route), counts: [counts, more].concat(), contradictory_axioms: false }
}

fn route_of(claim: &Saturated) -> Route {
    use certificate::Route::{Classical, Triggers};
    match (&claim.route, &claim.equality) {
        (Triggers { .. }, Equality::Absent) => Route::Triggers,
        (Triggers { .. }, Equality::Axioms) => Route::TriggersWithAxioms,
        (Triggers { .. }, Equality::Identity(_)) => Route::TriggersWithIdentity,
        (Classical, Equality::Absent) => Route::Classical,
        (Classical, Equality::Axioms) => Route::ClassicalWithAxioms,
        (Classical, Equality::Identity(_)) => Route::ClassicalWithIdentity,
    }
}
