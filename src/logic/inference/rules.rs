//! The generating inference rules.
//!
//! An [`Inference`] only names its premises and positions. Drawing the conclusion is deterministic, so the proof
//! stage draws it again to get the unifier, and nothing more has to be stored.

use std::cmp::Ordering::Greater;

use smallvec::SmallVec;

use crate::logic::{Clause, Lit, Order, Side, Term, Terms, Unifier, index, merge_duplicates};
use Side::{Left, Right};

index!(
    /// The caller's number for a clause.
    ClauseId
);

/// A literal of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub clause: ClauseId,
    pub position: u32,
}

impl Place {
    pub(crate) fn new(clause: ClauseId, position: usize) -> Place {
        Place { clause, position: position as u32 }
    }
}

/// A term in a literal. For an equation, `second` says that it is in the right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Occurrence {
    pub place: Place,
    pub term: Term,
    pub second: bool,
    /// Whether that side is above the other in every instance, so that they need no comparing.
    pub is_greater: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    Resolution(Place, Place),
    /// The literal that stays, and the position of the one that merges into it.
    Factoring(Place, u32),
    /// From a side of an equation, into a subterm.
    Superposition(Occurrence, Occurrence),
    EqualityResolution(Place),
    /// Two sides of two equations of one clause.
    EqualityFactoring(Occurrence, Occurrence),
}

impl Inference {
    /// The premises that are read on the left and the right side of the unifier. A single premise stands twice.
    pub(crate) fn pair(&self) -> [ClauseId; 2] {
        match *self {
            Inference::Resolution(a, b) => [a.clause, b.clause],
            Inference::Superposition(from, into) => [from.place.clause, into.place.clause],
            Inference::Factoring(place, _)
            | Inference::EqualityResolution(place)
            | Inference::EqualityFactoring(Occurrence { place, .. }, _) => [place.clause; 2],
        }
    }

    /// The one or two premises.
    pub(crate) fn premises(&self) -> SmallVec<[ClauseId; 2]> {
        let is_binary = matches!(self, Inference::Resolution(..) | Inference::Superposition(..));
        SmallVec::from_buf_and_len(self.pair(), if is_binary { 2 } else { 1 })
    }

    pub(crate) fn uses_equality(&self) -> bool {
        !matches!(self, Inference::Resolution(..) | Inference::Factoring(..))
    }
}

/// Draws conclusions.
#[derive(Default)]
pub(crate) struct Rules {
    /// Left holding the unifier of the last conclusion.
    pub unifier: Unifier,
    /// Whether a positive literal has to be maximal under the unifier too. Superposition may ask for that, but the
    /// routes without equality cover every inference on selected literals.
    pub checks_maximality: bool,
}

impl Rules {
    /// The conclusion, if the rule applies. `premises` are the clauses of [`Inference::pair`].
    pub(crate) fn conclude(
        &mut self,
        terms: &mut Terms,
        order: &Order,
        inference: Inference,
        premises: [&[Lit]; 2],
    ) -> Option<Clause> {
        let Rules { ref mut unifier, checks_maximality } = *self;
        let mut drawing = Drawing { terms, order, premises, unifier, checks_maximality };
        match inference {
            Inference::Resolution(a, b) => drawing.resolution(a, b),
            Inference::Factoring(kept, position) => drawing.factoring(kept, Place { position, ..kept }),
            Inference::Superposition(from, into) => drawing.superposition(from, into),
            Inference::EqualityResolution(place) => drawing.equality_resolution(place),
            Inference::EqualityFactoring(first, second) => drawing.equality_factoring(first, second),
        }
    }

    /// Just after a conclusion: the instance of each premise that it follows from.
    pub(crate) fn instances(&mut self, terms: &mut Terms, inference: Inference, premises: [&[Lit]; 2]) -> Vec<Clause> {
        let sided = premises.into_iter().zip([Left, Right]).take(inference.premises().len());
        sided
            .map(|(clause, side)| clause.iter().map(|&lit| self.unifier.apply_literal(terms, lit, side)).collect())
            .collect()
    }
}

/// One inference in the making.
struct Drawing<'a> {
    terms: &'a mut Terms,
    order: &'a Order,
    /// By side.
    premises: [&'a [Lit]; 2],
    unifier: &'a mut Unifier,
    checks_maximality: bool,
}

impl Drawing<'_> {
    /// ```text
    /// A ∨ Γ     ¬B ∨ Δ
    /// ────────────────   σ = mgu(A, B)
    ///     (Γ ∨ Δ)σ
    /// ```
    fn resolution(&mut self, a: Place, b: Place) -> Option<Clause> {
        self.unify((self.literal(a, Left).atom(), Left), (self.literal(b, Right).atom(), Right))?;
        self.stays_maximal(a, Left)?;
        self.stays_maximal(b, Right)?;
        Some(self.rest(&[(a, Left), (b, Right)]))
    }

    /// ```text
    /// A ∨ B ∨ Γ
    /// ─────────   σ = mgu(A, B)
    /// (A ∨ Γ)σ
    /// ```
    fn factoring(&mut self, kept: Place, merged: Place) -> Option<Clause> {
        self.unify((self.literal(kept, Left).atom(), Left), (self.literal(merged, Left).atom(), Left))?;
        Some(self.rest(&[(merged, Left)]))
    }

    /// ```text
    /// l = r ∨ Δ     C[u]
    /// ──────────────────   σ = mgu(l, u), and not lσ ≤ rσ
    ///    Cσ[rσ] ∨ Δσ
    /// ```
    /// Every occurrence of lσ in Cσ is replaced at once, and the literals of C keep their positions. If u is in an
    /// equation, it is not in the smaller side.
    fn superposition(&mut self, from: Occurrence, into: Occurrence) -> Option<Clause> {
        self.unify((from.term, Left), (into.term, Right))?;
        let (left, right) = self.sides(from, Left)?;
        if !from.is_greater && (left == right || self.order.is_greater(self.terms, right, left)) {
            return None;
        }
        if !into.is_greater
            && let Some((side, other)) = self.sides(into, Right)
            && self.order.is_greater(self.terms, other, side)
        {
            return None;
        }
        self.stays_maximal(from.place, Left)?;
        self.stays_maximal(into.place, Right)?;
        let mut conclusion = Clause::with_capacity(self.premises[0].len() + self.premises[1].len() - 1);
        for &literal in self.premises[Right as usize] {
            let atom = self.unifier.apply(self.terms, literal.atom(), Right);
            let replaced = self.terms.rewrite(atom, |terms, part| match part {
                _ if part == left => Some(right),
                _ => (!terms.may_hold(part, left)).then_some(part),
            });
            conclusion.push(literal.with_atom(replaced));
        }
        self.append_rest(&mut conclusion, from.place, Left);
        Some(conclusion)
    }

    /// ```text
    /// s ≠ t ∨ Γ
    /// ─────────   σ = mgu(s, t)
    ///    Γσ
    /// ```
    fn equality_resolution(&mut self, place: Place) -> Option<Clause> {
        let (s, t) = self.terms.as_equation(self.literal(place, Left).atom())?;
        self.unify((s, Left), (t, Left))?;
        Some(self.rest(&[(place, Left)]))
    }

    /// ```text
    ///  s = t ∨ u = v ∨ Γ
    /// ────────────────────   σ = mgu(s, u), and not sσ ≤ tσ
    /// (t ≠ v ∨ u = v ∨ Γ)σ
    /// ```
    fn equality_factoring(&mut self, first: Occurrence, second: Occurrence) -> Option<Clause> {
        self.unify((first.term, Left), (second.term, Left))?;
        let ((s, t), (_, v)) = (self.sides(first, Left)?, self.sides(second, Left)?);
        if s == t || self.order.is_greater(self.terms, t, s) {
            return None;
        }
        self.stays_maximal(first.place, Left)?;
        let mut conclusion = self.rest(&[(first.place, Left)]);
        conclusion.push(Lit::new(self.terms.equation(t, v), false));
        Some(conclusion)
    }

    fn literal(&self, place: Place, side: Side) -> Lit {
        self.premises[side as usize][place.position as usize]
    }

    /// A variable that is a whole side of an equation meets terms of any sort, so sorts are compared here.
    fn unify(&mut self, a: (Term, Side), b: (Term, Side)) -> Option<()> {
        (self.terms.sort(a.0) == self.terms.sort(b.0) && self.unifier.unify(self.terms, a, b)).then_some(())
    }

    /// The sides of an equation under the unifier, that of the occurrence first.
    fn sides(&mut self, occurrence: Occurrence, side: Side) -> Option<(Term, Term)> {
        let (s, t) = self.terms.as_equation(self.literal(occurrence.place, side).atom())?;
        let (s, t) = (self.unifier.apply(self.terms, s, side), self.unifier.apply(self.terms, t, side));
        Some(if occurrence.second { (t, s) } else { (s, t) })
    }

    /// The premises under the unifier, joined, each without the literal at its place.
    fn rest(&mut self, places: &[(Place, Side)]) -> Clause {
        let length = places.iter().map(|&(_, side)| self.premises[side as usize].len()).sum::<usize>();
        let mut joined = Clause::with_capacity(length + 1 - places.len());
        places.iter().for_each(|&(dropped, side)| self.append_rest(&mut joined, dropped, side));
        merge_duplicates(&mut joined);
        joined
    }

    fn append_rest(&mut self, conclusion: &mut Clause, dropped: Place, side: Side) {
        for (position, &literal) in (0..).zip(self.premises[side as usize]) {
            if position != dropped.position {
                conclusion.push(self.unifier.apply_literal(self.terms, literal, side));
            }
        }
    }

    /// Fails if the literal is positive, and the unifier has put another literal of its clause above it.
    fn stays_maximal(&mut self, place: Place, side: Side) -> Option<()> {
        let (clause, literal) = (self.premises[side as usize], self.literal(place, side));
        if !self.checks_maximality || !literal.is_positive() || clause.len() == 1 {
            return Some(());
        }
        let instance = self.unifier.apply_literal(self.terms, literal, side);
        let is_dominated = clause.iter().filter(|&&other| other != literal).any(|&other| {
            let other = self.unifier.apply_literal(self.terms, other, side);
            self.order.compare_literals(self.terms, other, instance) == Some(Greater)
        });
        (!is_dominated).then_some(())
    }
}
