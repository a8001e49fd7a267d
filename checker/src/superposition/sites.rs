//! The places at which superposition and resolution can join two premises.

use super::{Order, Place, TheoryClause};
use crate::prelude::*;

/// Where a term or atom to unify stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) clause: &'a TheoryClause,
    pub(super) place: Place,
    pub(super) is_atom: bool,
}

type Sites<'a> = Vec<(Term, Site<'a>)>;

/// The sites of side premises: the sides of positive equations, and the positive predicate atoms.
pub(super) fn sources<'a>(terms: &Terms, order: &Order, theory: &'a [TheoryClause]) -> Result<Sites<'a>> {
    Ok(whole_sites(terms, order, theory)?.into_iter().filter(|(_, site)| site.clause.is_positive(site.place)).collect())
}

/// The sites of main premises: the subterms that are no variables, and the negative predicate atoms.
pub(super) fn targets<'a>(terms: &Terms, order: &Order, theory: &'a [TheoryClause]) -> Result<Sites<'a>> {
    let mut found = Vec::new();
    for (whole, site) in whole_sites(terms, order, theory)? {
        for term in terms.subterms([whole], |term| !terms.is_variable(term))? {
            terms.budget.reserve(size_of::<(Term, Site)>())?;
            let is_atom = site.is_atom && term == whole;
            if !(is_atom && site.clause.is_positive(site.place)) {
                found.push((term, Site { is_atom, ..site }));
            }
        }
    }
    Ok(found)
}

/// The predicate atoms, and the sides of equations, that the order does not exclude before unification.
fn whole_sites<'a>(terms: &Terms, order: &Order, theory: &'a [TheoryClause]) -> Result<Sites<'a>> {
    let mut found = Vec::new();
    for (clause, place) in theory.iter().flat_map(|c| c.places(terms).into_iter().map(move |place| (c, place))) {
        if clause.can_overlap(terms, order, place)? {
            let (term, other_side) = clause.read(terms, place);
            found.push((term, Site { clause, place, is_atom: other_side.is_none() }));
        }
    }
    Ok(found)
}
