//! The condition *saturation*: every resolvent and factor of the theory is covered. Conclusions are multisets.

use super::TheoryClause;
use super::coverage::Cover;
use crate::error::{Result, rejection};
use crate::show;
use crate::terms::index::{Index, Wanted, fingerprint};
use crate::terms::unification::unify;
use crate::terms::{Literal, Term, Terms};

/// Enumerates the inferences, and returns their number.
pub(super) fn check(terms: &mut Terms, cover: &mut Cover, theory: &[TheoryClause]) -> Result<usize> {
    let mut inferences = Inferences { cover, count: 0 };
    inferences.resolve(terms, theory)?;
    theory.iter().try_for_each(|clause| inferences.factor(terms, clause))?;
    Ok(inferences.count)
}

struct Inferences<'a, 'b> {
    cover: &'a mut Cover<'b>,
    count: usize,
}

impl Inferences<'_, '_> {
    /// ```text
    /// A ∨ Γ    ¬B ∨ Δ
    /// ───────────────  A and ¬B selected, σ = mgu(A, B)
    ///    (Γ ∨ Δ)σ
    /// ```
    /// Right premises take variables above those of all left ones, so a clause also meets a renamed copy of itself.
    fn resolve(&mut self, terms: &mut Terms, theory: &[TheoryClause]) -> Result {
        let offset = theory.iter().map(|clause| clause.variables.len()).max().unwrap_or(0);
        let renamed = theory.iter().map(|clause| terms.renamed(clause.literals, offset)).collect::<Result<Vec<_>>>()?;
        let mut negatives = Index::new();
        for (second, right) in theory.iter().zip(&renamed) {
            for &j in second.claimed.selection.iter().filter(|&&j| !right[j].is_positive()) {
                negatives.insert(terms, right[j], (second, right, j))?;
            }
        }
        for first in theory {
            let left = terms.renamed(first.literals, 0)?;
            for &i in first.claimed.selection.iter().filter(|&&i| left[i].is_positive()) {
                for &(second, right, j) in negatives.candidates(Wanted::Unifiable, &fingerprint(terms, !left[i])) {
                    let rest = [&left[..i], &left[i + 1..], &right[..j], &right[j + 1..]];
                    if let Some(resolvent) = self.uncovered(terms, (left[i].atom(), right[j].atom()), &rest)? {
                        let premises = format!("{} and {}", first.show(terms), second.show(terms));
                        return Err(rejection!(Saturation, "the resolvent {resolvent} of {premises} is not covered"));
                    }
                }
            }
        }
        Ok(())
    }

    /// ```text
    /// A ∨ B ∨ Γ
    /// ─────────  A and B positive, A selected, σ = mgu(A, B)
    /// (A ∨ Γ)σ
    /// ```
    fn factor(&mut self, terms: &mut Terms, clause: &TheoryClause) -> Result {
        let literals = clause.literals;
        for &i in clause.claimed.selection.iter().filter(|&&i| literals[i].is_positive()) {
            for j in (0..literals.len()).filter(|&j| j != i && literals[j].is_positive()) {
                let pair = (literals[i].atom(), literals[j].atom());
                if let Some(factor) = self.uncovered(terms, pair, &[&literals[..j], &literals[j + 1..]])? {
                    return Err(rejection!(Saturation, "the factor {factor} of {} is not covered", clause.show(terms)));
                }
            }
        }
        Ok(())
    }

    /// If the atoms unify, and nothing covers the pieces `rest` under their unifier, that conclusion in TPTP syntax.
    fn uncovered(&mut self, terms: &mut Terms, atoms: (Term, Term), rest: &[&[Literal]]) -> Result<Option<String>> {
        terms.scratch(|terms| {
            let Some(mut unifier) = unify(terms, &[atoms])? else { return Ok(None) };
            self.count += 1;
            let conclusion = terms.instance(&rest.concat(), &mut unifier)?;
            if self.cover.covers(terms, &conclusion)? {
                return Ok(None);
            }
            let conclusion = terms.renamed(&conclusion, 0)?;
            Ok(Some(show::clause(terms, &conclusion)))
        })
    }
}
