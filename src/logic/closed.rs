//! A clause set that is closed under superposition up to redundancy, with the evidence that `spec/superposition.md`
//! asks for.

use super::{Clause, Lit, Order, Symbol, Term, Terms};

/// Which literals of a clause take part in inferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selection {
    Maximal,
    /// The position of a negative literal.
    Negative(usize),
}

impl Selection {
    /// From the positions that a saturation used: one negative literal, or else all the maximal ones.
    pub(crate) fn of(clause: &[Lit], positions: &[usize]) -> Selection {
        match *positions {
            [only] if !clause[only].is_positive() => Selection::Negative(only),
            _ => Selection::Maximal,
        }
    }

    /// The positions that are eligible in some instance, rising.
    pub(crate) fn positions(self, terms: &Terms, order: &Order, clause: &[Lit]) -> Vec<usize> {
        match self {
            Selection::Maximal => order.maximal_literals(terms, clause),
            Selection::Negative(position) => vec![position],
        }
    }
}

/// An instance of a clause, literal by literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Premise {
    /// The theory, the lemmas and the consequences are numbered in one sequence.
    pub source: usize,
    pub instance: Clause,
}

/// A clause that follows from its premises by propagation and congruence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lemma {
    pub clause: Clause,
    pub premises: Vec<Premise>,
}

/// The conclusion of one inference, which follows from premises below the inference's main premise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub main: Clause,
    pub conclusion: Lemma,
}

#[derive(Clone, Debug)]
pub(crate) struct Closed {
    pub order: Order,
    /// The symbols that the order ranks, in rising precedence.
    pub symbols: Vec<Symbol>,
    pub theory: Vec<(Clause, Selection)>,
    /// No premise is above its lemma, so a lemma can make a conclusion redundant.
    pub lemmas: Vec<Lemma>,
    pub witnesses: Vec<Witness>,
    /// Lemmas with premises of any size, which serve only to show that the input holds.
    pub consequences: Vec<Lemma>,
}

impl Closed {
    /// The theory's unit equations, each from its greater side if the order says which that is.
    pub(crate) fn equations<'a>(&'a self, terms: &'a Terms) -> impl Iterator<Item = RewriteRule> + 'a {
        self.theory.iter().enumerate().filter_map(|(source, (clause, _))| {
            let (s, t) = unit_equation(terms, clause)?;
            let (left, right) = if self.order.is_greater(terms, t, s) { (t, s) } else { (s, t) };
            Some(RewriteRule { source, left, right, is_oriented: self.order.is_greater(terms, left, right) })
        })
    }
}

/// A unit equation of a theory. One that is not oriented rewrites in whichever direction makes a term smaller.
pub(crate) struct RewriteRule {
    pub source: usize,
    pub left: Term,
    pub right: Term,
    pub is_oriented: bool,
}

/// The sides of a clause that is one positive equation.
pub(crate) fn unit_equation(terms: &Terms, clause: &[Lit]) -> Option<(Term, Term)> {
    match *clause {
        [unit] if unit.is_positive() => terms.as_equation(unit.atom()),
        _ => None,
    }
}
