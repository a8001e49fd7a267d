//! The axioms of arrays: read over write, constant arrays, and extensionality.

use crate::prelude::*;

pub(super) fn axioms(terms: &mut Terms, term: Term) -> Result<Vec<Clause>> {
    Ok(match (terms.operator(term), terms.args(term)) {
        (Some(Operator::Select), &[array, read]) => match (terms.operator(array), terms.args(array)) {
            (Some(Operator::Constant), &[value]) => vec![vec![terms.equation(term, value)?]],
            (Some(Operator::Store), &[before, written, value]) => {
                let (same_index, is_new) = (terms.equation(written, read)?, terms.equation(term, value)?);
                let old = terms.builtin(Operator::Select, &[before, read], terms.sort(term))?;
                let hit = if written == read { vec![is_new] } else { vec![!same_index, is_new] };
                vec![hit, vec![same_index, terms.equation(term, old)?]]
            }
            _ => Vec::new(),
        },
        // No problem can name `Diff`, so its value is ours to choose: an index at which the arrays differ.
        (Some(Operator::Diff), &[a, b]) => {
            let element = terms.parts(terms.sort(a))[1];
            let in_a = terms.builtin(Operator::Select, &[a, term], element)?;
            let in_b = terms.builtin(Operator::Select, &[b, term], element)?;
            vec![vec![terms.equation(a, b)?, !terms.equation(in_a, in_b)?]]
        }
        _ => Vec::new(),
    })
}
