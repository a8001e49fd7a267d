//! The condition *selection*, and the literals that a selection makes eligible for inferences.

use super::Order;
use super::grammar::{Literals, Selection};
use crate::certificate::Position;
use crate::prelude::*;

/// A clause of the theory, or an instance of one.
pub(super) struct TheoryClause {
    pub(super) number: usize,
    pub(super) literals: Clause,
    selection: Selection,
}

/// A literal of a clause and, if it is an equation, the way round that it is read.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) position: Position,
    pub(super) is_flipped: bool,
}

/// The theory. A false clause must have a literal to start an inference from, and a selected one must be negative.
pub(super) fn check(terms: &Terms, tables: &Tables, claim: &[(Literals, Selection)]) -> Result<Vec<TheoryClause>> {
    claim.iter().enumerate().try_map(|(number, (literals, selection))| {
        let clause = TheoryClause { number, literals: tables.literals(literals)?, selection: *selection };
        require!(!clause.literals.is_empty(), Selection, "the theory holds the empty clause");
        if let Selection::Negative(position) = clause.selection {
            let is_negative = clause.literals.get(position).is_some_and(|literal| !literal.is_positive());
            require!(is_negative, Selection, "{} has no negative literal at {position}", clause.show(terms));
        }
        Ok(clause)
    })
}

impl TheoryClause {
    pub(super) fn renamed(&self, terms: &mut Terms, first_variable: usize) -> Result<TheoryClause> {
        Ok(TheoryClause { literals: terms.renamed(&self.literals, first_variable)?, ..*self })
    }

    pub(super) fn under(&self, terms: &mut Terms, unifier: &mut Substitution) -> Result<TheoryClause> {
        Ok(TheoryClause { literals: terms.instance(&self.literals, unifier)?, ..*self })
    }

    /// One place for each predicate literal, and two for each equation.
    pub(super) fn places(&self, terms: &Terms) -> Vec<Place> {
        let both_ways = (0..self.literals.len())
            .flat_map(|position| [false, true].map(|is_flipped| Place { position, is_flipped }));
        both_ways.filter(|&place| !place.is_flipped || self.read(terms, place).1.is_some()).collect()
    }

    /// A side of the equation and its other side, or else the atom.
    pub(super) fn read(&self, terms: &Terms, place: Place) -> (Term, Option<Term>) {
        let atom = self.literals[place.position].atom();
        terms.sides(atom).map_or((atom, None), |(s, t)| if place.is_flipped { (t, Some(s)) } else { (s, Some(t)) })
    }

    pub(super) fn is_positive(&self, place: Place) -> bool {
        self.literals[place.position].is_positive()
    }

    /// Whether the literal is selected, or may be maximal in a clause that selects none. If not, it is not in any
    /// instance either.
    pub(super) fn is_eligible(&self, terms: &Terms, order: &Order, position: Position) -> Result<bool> {
        let is_below = |other| order.is_below(terms, &[self.literals[position]], other);
        match self.selection {
            Selection::Negative(selected) => Ok(position == selected),
            Selection::Maximal => Ok(!self.literals.chunks(1).try_any(is_below)?),
        }
    }

    /// Whether the literal is eligible and, if it is an equation, may be read from its greater side.
    pub(super) fn can_lead(&self, terms: &Terms, order: &Order, place: Place) -> Result<bool> {
        let (side, other_side) = self.read(terms, place);
        let is_lesser = other_side.map_or(Ok(false), |other_side| order.term_is_at_most(terms, side, other_side))?;
        Ok(!is_lesser && self.is_eligible(terms, order, place.position)?)
    }

    /// What superposition and resolution ask of each premise. A positive literal must be strictly eligible.
    pub(super) fn can_overlap(&self, terms: &Terms, order: &Order, place: Place) -> Result<bool> {
        let same = terms.oriented(self.literals[place.position]);
        let is_alone = || self.literals.iter().filter(|&&other| terms.oriented(other) == same).count() == 1;
        Ok(self.can_lead(terms, order, place)? && (!self.is_positive(place) || is_alone()))
    }

    /// Its literals but one.
    pub(super) fn without(&self, position: Position) -> Clause {
        [&self.literals[..position], &self.literals[position + 1..]].concat()
    }

    /// The clause, for a message.
    pub(super) fn show(&self, terms: &Terms) -> String {
        format!("{} (clause {})", show::clause(terms, &self.literals), self.number)
    }
}
