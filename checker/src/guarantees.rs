//! The guarantees that a theory file states. Each is a test on single clauses: see `spec/certificate.md`.

use crate::certificate::OrderKind;
use crate::prelude::*;
use crate::report::Guarantee;
use crate::theorem::{Order, Theory, TheoryClause, excess_weight};

pub(crate) fn check(terms: &Terms, order: &Order, theory: &Theory, ground: &[Clause], stated: &[Guarantee]) -> Result {
    use Guarantee::*;
    let is_polynomial = stated.iter().any(|stated| matches!(stated, PolynomialByOrder(_) | PolynomialByLocality(_)));
    for &guarantee in stated {
        let (holds, needed) = match guarantee {
            HaltsByFiniteOrder => (order.is_finite(), "an order with finitely many atoms below each"),
            PolynomialByOrder(_) => (order.is_finite() && order.kind == OrderKind::Subterm, "`Subterm` on one level"),
            HornTime | BinaryTime => (is_polynomial, "a polynomial guarantee beside it"),
            _ => (true, ""),
        };
        require!(holds, Guarantee, "{guarantee:?} needs {needed}");
        for clause in theory.iter().map(|clause| clause.literals).chain(ground.iter().map(Vec::as_slice)) {
            terms.budget.tick()?;
            let holds = match guarantee {
                HornTime => clause.iter().filter(|literal| literal.is_positive()).count() <= 1,
                BinaryTime => clause.len() <= 2,
                _ => true,
            };
            require!(holds, Guarantee, "{guarantee:?} fails for {}", show::clause(terms, clause));
        }
        for clause in theory {
            let holds = is_bounded(terms, order, guarantee, clause)?;
            require!(holds, Guarantee, "{guarantee:?} fails for {}", clause.show(terms));
        }
    }
    Ok(())
}

/// Whether the selected literals bound the unselected ones in the way that the guarantee asks.
fn is_bounded(terms: &Terms, order: &Order, guarantee: Guarantee, clause: &TheoryClause) -> Result<bool> {
    let selected: Vec<Term> = atoms(&clause.selected()).collect();
    let unselected: Vec<Term> = atoms(&clause.unselected()).collect();
    let arguments = |atoms: &[Term]| Vec::from_iter(atoms.iter().flat_map(|&atom| terms.args(atom)).copied());
    let (given, mut made) = (arguments(&selected), arguments(&unselected));
    made.retain(|&arg| !terms.is_ground(arg));
    // All maximal literals are selected just when each unselected one is below a selected one.
    let selects_maximal = || each_has(&unselected, &selected, |below, above| order.is_above(terms, above, below));
    let is_no_larger = |small, large| Ok(excess_weight(terms, large, small, |_| 1)? >= Some(0));
    Ok(match guarantee {
        Guarantee::Complete | Guarantee::HornTime | Guarantee::BinaryTime => true,
        Guarantee::HaltsByMaximum => each_has(&unselected, &selected, |below, above| {
            let holds_variables = terms.variables([above, below])? == terms.variables([above])?;
            Ok(holds_variables && order.is_above(terms, above, below)?)
        })?,
        Guarantee::HaltsByFiniteOrder => selects_maximal()?,
        Guarantee::HaltsByBoundedArguments => each_has(&made, &given, is_no_larger)?,
        Guarantee::PolynomialByOrder(bound) => selects_maximal()? && degree(terms, &given)? <= bound,
        Guarantee::PolynomialByLocality(bound) => {
            let subterms = FxHashSet::from_iter(terms.subterms(given.iter().copied(), |_| true)?);
            made.iter().all(|arg| subterms.contains(arg)) && degree(terms, &given)? <= bound
        }
    })
}

/// Whether each of `these` is related to one of `those`.
fn each_has(these: &[Term], those: &[Term], related: impl Fn(Term, Term) -> Result<bool>) -> Result<bool> {
    these.iter().try_all(|&this| those.iter().try_any(|&that| related(this, that)))
}

/// The number of arguments that hold a variable which no earlier one does.
fn degree(terms: &Terms, arguments: &[Term]) -> Result<u32> {
    let (mut seen, mut degree) = (FxHashSet::default(), 0);
    for &argument in arguments {
        let before = seen.len();
        seen.extend(terms.variables([argument])?);
        degree += u32::from(seen.len() > before);
    }
    Ok(degree)
}
