//! Forward simplification: replacing a clause by a simpler one, or finding it redundant.
//!
//! Without equality every replacement is a subset of the clause, and so subsumes it. That is what lets the checker
//! find each inference covered without knowing how it was simplified.

use super::Saturation;
use super::store::{ClauseId, Origin};
use super::subsumption::Reducer;
use crate::logic::inference::{Inference, Place};
use crate::logic::{Clause, Lit, Op, Term, Terms, is_tautology, merge_duplicates};

/// How much to try on a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// Only unit clauses simplify.
    Cheap,
    Full,
}

/// Condensation is cubic in a clause's length, so longer clauses go without.
const CONDENSE_LIMIT: usize = 24;

enum Simplified {
    Into(Clause, Origin),
    /// By itself, or because of another clause.
    Redundant(Option<ClauseId>),
}

impl Saturation {
    /// The simplest form of a clause, unless it is redundant. A caller that relies on that then calls
    /// [`Saturation::freeze_simplified`].
    pub(super) fn simplify(&mut self, terms: &mut Terms, mut id: ClauseId, effort: Effort) -> Option<ClauseId> {
        while !self.pins.contains_key(&id) {
            match self.simplify_once(terms, id, effort) {
                None => break,
                Some(Simplified::Redundant(by)) => {
                    self.simplified.extend(by.map(|by| (id, by)));
                    return None;
                }
                Some(Simplified::Into(literals, origin)) => {
                    let simpler = self.store.add(literals, origin);
                    self.store.inherit(simpler, id);
                    self.simplified.push((id, simpler));
                    id = simpler;
                }
            }
        }
        Some(id)
    }

    /// Makes the simplified clauses come back when a case that their simplification assumed is given up.
    pub(super) fn freeze_simplified(&mut self) {
        for (id, reason) in self.simplified.drain(..) {
            self.splitter.freeze(&self.store, id, reason);
        }
    }

    /// The dearer test of [`super::joinable`], which only given clauses take.
    pub(super) fn is_joinable(&mut self, terms: &mut Terms, id: ClauseId) -> bool {
        let &[unit] = &self.store[id].literals[..] else { return false };
        if !self.settings.joinability || self.store[id].depth == 0 {
            return false;
        }
        let steps = self.joinability.joins_in_every_order(terms, &self.order, &mut self.rewriter, unit);
        steps.iter().flatten().for_each(|step| self.splitter.freeze(&self.store, id, step.rule));
        steps.is_some()
    }

    fn simplify_once(&mut self, terms: &mut Terms, id: ClauseId, effort: Effort) -> Option<Simplified> {
        self.work += 10 + terms.clause_size(&self.store[id].literals);
        if is_tautology(&self.store[id].literals) {
            return Some(Simplified::Redundant(None));
        }
        if let Some(simplified) = self.clean(terms, id).or_else(|| self.use_equations(terms, id)) {
            return Some(simplified);
        }
        let clause = &self.store[id].literals;
        if self.store[id].depth > 0 && clause.iter().any(|&literal| self.joinability.is_permutation(terms, literal)) {
            return Some(Simplified::Redundant(None));
        }
        let mut reducer = self.subsumption.by_unit(terms, &self.store, clause);
        if reducer.is_none() && effort == Effort::Full {
            reducer = self.subsumption.by_longer(terms, &self.store, clause);
        }
        match reducer {
            Some(Reducer { by, cut: None }) => Some(Simplified::Redundant(Some(by))),
            Some(Reducer { by, cut: Some(position) }) => {
                let instance = self.subsumption.subsumer.substitution().apply_clause(terms, &self.store[by].literals);
                Some(Simplified::Into(without(clause, position), Origin::Shortened(id, by, instance)))
            }
            None => self
                .subsumed_in_context(terms, id)
                .or_else(|| (effort == Effort::Full).then(|| self.condense(terms, id))?),
        }
    }

    /// Deletes repeated literals, and decides equations between equal terms or between distinct objects.
    fn clean(&self, terms: &Terms, id: ClauseId) -> Option<Simplified> {
        let clause = &self.store[id].literals;
        let value = |literal: &Lit| {
            let (s, t) = terms.as_equation(literal.atom()).filter(|_| self.settings.has_equality())?;
            let is_value = |term| matches!(terms.head_op(term), Op::Object(..) | Op::True | Op::False);
            (s == t || is_value(s) && is_value(t)).then_some((s == t) == literal.is_positive())
        };
        if clause.iter().any(|literal| value(literal) == Some(true)) {
            return Some(Simplified::Redundant(None));
        }
        if clause.iter().all(|literal| value(literal).is_none()) && clause.len() <= 1 {
            return None;
        }
        let mut cleaned: Clause = clause.iter().filter(|literal| value(literal).is_none()).copied().collect();
        merge_duplicates(&mut cleaned);
        (cleaned.len() < clause.len()).then_some(Simplified::Into(cleaned, Origin::Cleaned(id)))
    }

    /// Rewrites, or else eliminates a variable by its disequation `X ≠ t`.
    fn use_equations(&mut self, terms: &mut Terms, id: ClauseId) -> Option<Simplified> {
        if !self.settings.has_equality() {
            return None;
        }
        let clause = &self.store[id].literals;
        if let Some((rewritten, rewrites)) = self.rewriter.rewrite(terms, &self.order, clause) {
            return Some(Simplified::Into(rewritten, Origin::Rewritten(id, rewrites)));
        }
        // The result may be the larger clause, so it does not make this one redundant. Until the first inference that
        // does no harm, since the input only has to follow from what is kept.
        if self.settings.is_complete() && self.has_begun {
            return None;
        }
        let solved = |x: Term, t: Term| terms.is_variable(x) && !terms.contains(t, x);
        let position = clause.iter().position(|literal| {
            !literal.is_positive()
                && terms.as_equation(literal.atom()).is_some_and(|(s, t)| solved(s, t) || solved(t, s))
        })?;
        let inference = Inference::EqualityResolution(Place { clause: id, position: position as u32 });
        let conclusion = self.rules.conclude(terms, &self.order, inference, [clause, clause])?;
        let fits = terms.clause_size(&conclusion) <= self.size_limit;
        fits.then_some(Simplified::Into(conclusion, Origin::Inferred(inference)))
    }

    /// `u[sσ] = u[tσ]` follows from a unit `s = t`, even one such as commutativity that rewriting cannot always use.
    fn subsumed_in_context(&mut self, terms: &mut Terms, id: ClauseId) -> Option<Simplified> {
        let equations = self.store[id].literals.iter().filter(|lit| self.settings.has_equality() && lit.is_positive());
        for literal in equations {
            let mut sides = terms.as_equation(literal.atom());
            while let Some((s, t)) = sides.and_then(|(s, t)| only_difference(terms, s, t)) {
                // Looking up the symbol `=` costs more than the rest, and the literal mostly has the right one.
                let has_sort = *terms.head_op(literal.atom()) == Op::Equal(terms.sort(s));
                let atom =
                    if has_sort { terms.apply(terms.head(literal.atom()), &[s, t]) } else { terms.equation(s, t) };
                let inner = [Lit::new(atom, true)];
                if let Some(Reducer { by, cut: None }) = self.subsumption.by_unit(terms, &self.store, &inner) {
                    return Some(Simplified::Redundant(Some(by)));
                }
                sides = Some((s, t));
            }
        }
        None
    }

    /// ```text
    /// L ∨ Γ
    /// ─────   (L ∨ Γ)σ ⊆ Γ, where σ matches L to a literal of Γ
    ///   Γ
    /// ```
    fn condense(&mut self, terms: &mut Terms, id: ClauseId) -> Option<Simplified> {
        let clause = Some(&self.store[id].literals).filter(|clause| clause.len() <= CONDENSE_LIMIT)?;
        for (position, &literal) in clause.iter().enumerate() {
            for &other in
                clause.iter().filter(|&&other| other != literal && other.is_positive() == literal.is_positive())
            {
                self.matcher.clear();
                self.work += 1;
                if !self.matcher.extend(terms, literal.atom(), other.atom()) {
                    continue;
                }
                self.work += 2 * terms.clause_size(clause);
                let stays = |lit: &Lit| {
                    let image = lit.with_atom(self.matcher.apply(terms, lit.atom()));
                    image != literal && clause.contains(&image)
                };
                if clause.iter().all(stays) {
                    let origin = Origin::Shortened(id, id, self.matcher.apply_clause(terms, clause));
                    return Some(Simplified::Into(without(clause, position), origin));
                }
            }
        }
        None
    }
}

fn without(clause: &[Lit], position: usize) -> Clause {
    [&clause[..position], &clause[position + 1..]].concat()
}

/// The one pair of arguments in which two terms differ.
fn only_difference(terms: &Terms, s: Term, t: Term) -> Option<(Term, Term)> {
    let mut differing = terms.args(s).iter().zip(terms.args(t)).filter(|(x, y)| x != y);
    let (&x, &y) = differing.next()?;
    (terms.head(s) == terms.head(t) && differing.next().is_none()).then_some((x, y))
}
