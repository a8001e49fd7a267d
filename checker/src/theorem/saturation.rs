//! The condition *saturation*: every resolvent and factor of the theory is covered. Conclusions are multisets.

use super::{Cover, Theory, TheoryClause};
use crate::prelude::*;

/// Enumerates the inferences, and returns their number.
pub(super) fn check(terms: &mut Terms, cover: &mut Cover, theory: &Theory) -> Result<usize> {
    let resolvents = resolve(terms, cover, theory)?;
    theory.iter().try_fold(resolvents, |count, clause| Ok(count + factor(terms, cover, clause)?))
}

/// ```text
/// A ∨ Γ    ¬B ∨ Δ
/// ───────────────  A and ¬B selected, σ = mgu(A, B)
///    (Γ ∨ Δ)σ
/// ```
/// Right premises take variables above those of all left ones, so a clause also meets a renamed copy of itself.
fn resolve(terms: &mut Terms, cover: &mut Cover, theory: &Theory) -> Result<usize> {
    let offset = theory.iter().map(|clause| clause.variables.len()).max().unwrap_or(0);
    let mut renamed = |first| theory.iter().try_map(|clause| terms.renamed(clause.literals, first));
    let (lefts, rights) = (renamed(0)?, renamed(offset)?);
    // Each selected atom of one sign, with the number of its clause and its position there.
    let selected = |clauses: &[Clause], sign: bool| {
        let places = (0..theory.len()).flat_map(|c| theory[c].claimed.selection.iter().map(move |&i| (c, i)));
        let signed = places.filter(|&(c, i)| clauses[c][i].is_positive() == sign);
        Vec::from_iter(signed.map(|(c, i)| (clauses[c][i].atom(), (c, i))))
    };
    let mut count = 0;
    for_unifiable(
        terms,
        &selected(&lefts, true),
        &selected(&rights, false),
        &mut |terms, &(c, i), &(d, j), unifier| {
            count += 1;
            let rest = [&lefts[c][..i], &lefts[c][i + 1..], &rights[d][..j], &rights[d][j + 1..]].concat();
            let resolvent = terms.instance(&rest, unifier)?;
            require_covered(terms, cover, &[&theory[c], &theory[d]], &resolvent)
        },
    )?;
    Ok(count)
}

/// ```text
/// A ∨ B ∨ Γ
/// ─────────  A and B positive, A selected, σ = mgu(A, B)
/// (A ∨ Γ)σ
/// ```
fn factor(terms: &mut Terms, cover: &mut Cover, clause: &TheoryClause) -> Result<usize> {
    let (literals, mut count) = (clause.literals, 0);
    for &i in clause.claimed.selection.iter().filter(|&&i| literals[i].is_positive()) {
        for j in (0..literals.len()).filter(|&j| j != i && literals[j].is_positive()) {
            count += terms.scratch(|terms| {
                let Some(mut mgu) = unify(terms, &[(literals[i].atom(), literals[j].atom())])? else { return Ok(0) };
                let factor = terms.instance(&[&literals[..j], &literals[j + 1..]].concat(), &mut mgu)?;
                require_covered(terms, cover, &[clause], &factor).map(|()| 1)
            })?;
        }
    }
    Ok(count)
}

fn require_covered(terms: &mut Terms, cover: &mut Cover, premises: &[&TheoryClause], conclusion: &[Literal]) -> Result {
    if cover.covers(terms, conclusion)? {
        return Ok(());
    }
    let conclusion = terms.renamed(conclusion, 0)?;
    let kind = if premises.len() == 1 { "factor" } else { "resolvent" };
    let premises = Vec::from_iter(premises.iter().map(|premise| premise.show(terms))).join(" and ");
    Err(rejection!(Saturation, "the {kind} {} of {premises} is not covered", show::clause(terms, &conclusion)))
}
