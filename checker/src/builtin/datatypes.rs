//! The axioms of datatypes, made from the problem's own declarations, and the rule against cycles.

use super::holds_one_of;
use crate::certificate::TermNumber;
use crate::prelude::*;

pub(super) fn axioms(terms: &mut Terms, term: Term) -> Result<Vec<Clause>> {
    let is_false = Literal::new(term, false);
    Ok(match (terms.top(term), terms.args(term)) {
        // On another constructor a selector may give anything.
        (&Symbol::Builtin(Operator::Selector(c, field), ..), &[value]) if terms.constructor(value) == Some(c) => {
            vec![vec![terms.equation(term, terms.args(value)[field])?]]
        }
        (&Symbol::Builtin(Operator::Tester(c), ..), &[value]) => {
            let (sort, fields) = (terms.sort(value), terms.selections(c, value)?);
            let rebuilt = terms.builtin(Operator::Constructor(c), &fields, sort)?;
            let count = terms.constructors(sort).len();
            let all = (0..count).try_map(|c| Ok(Literal::new(terms.tester(c, value)?, true)))?;
            let settled = terms.constructor(value).map(|actual| vec![Literal::new(term, actual == c)]);
            [vec![is_false, terms.equation(value, rebuilt)?], all].into_iter().chain(settled).collect()
        }
        (Symbol::Equal(_), &[left, right]) => match terms.constructor(left).zip(terms.constructor(right)) {
            Some((c, d)) if c != d => vec![vec![is_false]],
            Some(_) => {
                let fields = terms.args(left).to_vec().into_iter().zip(terms.args(right).to_vec());
                fields.try_map(|(x, y)| Ok(vec![is_false, terms.equation(x, y)?]))?
            }
            None => Vec::new(),
        },
        _ => Vec::new(),
    })
}

/// If the clause were false, each whole would have the next as a proper part, and the last the first.
pub(super) fn cycle(terms: &mut Terms, tables: &Tables, clause: &Clause, pairs: &[(TermNumber, TermNumber)]) -> Result {
    require!(!pairs.is_empty(), Derivation, "its cycle is empty");
    let mut links = Vec::new();
    for (&(whole, part), &(next, _)) in pairs.iter().zip(pairs.iter().cycle().skip(1)) {
        let (whole, part, next) = (tables.term(whole)?, tables.term(part)?, tables.term(next)?);
        let is_field = terms.constructor(whole).is_some() && terms.args(whole).contains(&part);
        require!(is_field, Derivation, "{} is no field of {}", show::term(terms, part), show::term(terms, whole));
        if part != next {
            links.push(!terms.equation(part, next)?);
        }
    }
    let is_closed = holds_one_of(terms, clause, std::slice::from_ref(&links));
    require!(is_closed, Derivation, "its cycle needs the literals {}", show::clause(terms, &links));
    Ok(())
}
