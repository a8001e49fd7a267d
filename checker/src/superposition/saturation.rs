//! The condition *saturation*: every inference from the theory has an evident conclusion, or a witness.
//!
//! The certificate is not asked which inferences exist. One is passed over only if the order excludes it, before or
//! after unification, and then the order excludes every instance of it.

use super::sites::{self, Site};
use super::{Evident, Inference, Order, Place, TheoryClause, Witnessed};
use crate::prelude::*;

pub(super) struct Calculus<'a> {
    pub(super) order: &'a Order,
    pub(super) theory: &'a [TheoryClause],
    pub(super) evident: Evident<'a>,
    pub(super) witnessed: &'a Witnessed,
    pub(super) count: usize,
}

impl Calculus<'_> {
    /// Enumerates the inferences, and counts them.
    pub(super) fn check(&mut self, terms: &mut Terms) -> Result {
        // Side premises take variables above those of all main premises, so a clause also meets a copy of itself.
        let width = terms.variables(self.theory.iter().flat_map(|clause| atoms(&clause.literals)))?.len();
        let mut renamed = |first| self.theory.iter().try_map(|clause| clause.renamed(terms, first));
        let (mains, sides) = (renamed(0)?, renamed(width)?);
        let targets = &sites::targets(terms, self.order, &mains)?;
        let sources = &sites::sources(terms, self.order, &sides)?;
        for_unifiable(terms, targets, sources, &mut |terms, into, from, mgu| self.overlap(terms, into, from, mgu))?;
        for clause in &mains {
            let places = clause.places(terms);
            for &place in &places {
                if !clause.is_positive(place) {
                    terms.scratch(|terms| self.resolve_equality(terms, clause, place))?;
                } else if clause.can_lead(terms, self.order, place)? {
                    for &partner in &places {
                        terms.scratch(|terms| self.factor(terms, clause, place, partner))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// ```text
    /// L[u] ∨ Γ    l = r ∨ Δ                        ¬P ∨ Γ    Q ∨ Δ
    /// ──────────────────────────  σ = mgu(u, l)    ───────────────  σ = mgu(P, Q)
    /// (L[u] ∨ Γ)σ[lσ ↦ rσ] ∨ Δσ                        (Γ ∨ Δ)σ
    /// ```
    fn overlap(&mut self, terms: &mut Terms, into: &Site, from: &Site, unifier: &mut Substitution) -> Result {
        let (main, side) = (into.clause.under(terms, unifier)?, from.clause.under(terms, unifier)?);
        // A Boolean variable has the sort of an atom, but stands only for terms.
        if into.is_atom != from.is_atom
            || self.order.is_at_most(terms, &main.literals, &side.literals)?
            || !main.can_overlap(terms, self.order, into.place)?
            || !side.can_overlap(terms, self.order, from.place)?
        {
            return Ok(());
        }
        let (rule, mut conclusion) = match side.read(terms, from.place) {
            (left, Some(right)) => ("superposition", replace(terms, &main.literals, left, right)?),
            (_, None) => ("resolution", main.without(into.place.position)),
        };
        conclusion.extend(side.without(from.place.position));
        self.require(terms, rule, &[&main, &side], &conclusion)
    }

    /// ```text
    /// s ≠ t ∨ Γ
    /// ─────────  σ = mgu(s, t)
    ///    Γσ
    /// ```
    fn resolve_equality(&mut self, terms: &mut Terms, clause: &TheoryClause, place: Place) -> Result {
        let ((s, Some(t)), false) = (clause.read(terms, place), place.is_flipped) else { return Ok(()) };
        let Some(unifier) = &mut unify(terms, &[(s, t)])? else { return Ok(()) };
        let main = clause.under(terms, unifier)?;
        if !main.is_eligible(terms, self.order, place.position)? {
            return Ok(());
        }
        self.require(terms, "equality resolution", &[&main], &main.without(place.position))
    }

    /// ```text
    ///  s = t ∨ s' = t' ∨ Γ                       P ∨ Q ∨ Γ
    /// ──────────────────────  σ = mgu(s, s')     ─────────  σ = mgu(P, Q)
    /// (t ≠ t' ∨ s' = t' ∨ Γ)σ                    (Q ∨ Γ)σ
    /// ```
    fn factor(&mut self, terms: &mut Terms, clause: &TheoryClause, place: Place, partner: Place) -> Result {
        // Equations of one sort have one head.
        let [head, partner_head] = [place, partner].map(|place| terms.head(clause.literals[place.position].atom()));
        if head != partner_head || place.position == partner.position || !clause.is_positive(partner) {
            return Ok(());
        }
        let pair = (clause.read(terms, place).0, clause.read(terms, partner).0);
        let Some(unifier) = &mut unify(terms, &[pair])? else { return Ok(()) };
        let main = clause.under(terms, unifier)?;
        if !main.can_lead(terms, self.order, place)? {
            return Ok(());
        }
        let mut conclusion = main.without(place.position);
        let (Some(t), Some(partner_t)) = (main.read(terms, place).1, main.read(terms, partner).1) else {
            return self.require(terms, "factoring", &[&main], &conclusion);
        };
        conclusion.insert(place.position, !terms.equation(t, partner_t)?);
        self.require(terms, "equality factoring", &[&main], &conclusion)
    }

    /// Requires that an inference is redundant. The premises are under the unifier, and the first is the main one.
    fn require(&mut self, terms: &mut Terms, rule: &str, premises: &[&TheoryClause], conclusion: &[Literal]) -> Result {
        self.count += 1;
        let inference = Inference { main: &premises[0].literals, conclusion };
        let has_witness = !self.witnessed.is_empty() && self.witnessed.contains(&inference.key(terms)?);
        if has_witness || self.evident.holds(terms, conclusion, Some(inference))? {
            return Ok(());
        }
        let both = terms.renamed(&[conclusion, inference.main].concat(), 0)?;
        let (conclusion, main) = both.split_at(conclusion.len());
        let (conclusion, main) = (show::clause(terms, conclusion), show::clause(terms, main));
        let premises = Vec::from_iter(premises.iter().map(|premise| self.theory[premise.number].show(terms)));
        let inference = format!("{rule} on {}, with the main premise as {main},", premises.join(" and "));
        Err(rejection!(Saturation, "{inference} gives {conclusion}, which is not redundant"))
    }
}

/// The clause with `right` for every occurrence of `left`.
fn replace(terms: &mut Terms, clause: &[Literal], left: Term, right: Term) -> Result<Clause> {
    let mut images = Substitution::from_iter([(left, right)]);
    for term in terms.subterms(atoms(clause), |term| term != left)? {
        images.insert(term, terms.on_images(term, &images)?);
    }
    Ok(clause.iter().map(|literal| literal.with_atom(images[&literal.atom()])).collect())
}
