//! The condition *selection*: each clause selects enough that resolution on the selected literals is complete.

use super::{Order, Theory, TheoryClause};
use crate::certificate::Position;
use crate::prelude::*;

/// With triggers, the selected literals hold every variable, and each selected positive literal is above each
/// unselected one. The published definition asks less, and its theorem is false: see `spec/calculus.md`.
pub(super) fn check(terms: &Terms, order: &Order, theory: &Theory) -> Result {
    for clause in theory {
        check_covers(terms, clause)?;
        let unselected: Vec<Position> = clause.unselected_positions().collect();
        let positive = clause.claimed.selection.iter().filter(|&&position| clause.literals[position].is_positive());
        let pairs = positive.flat_map(|&above| unselected.iter().map(move |&below| (above, below)));
        let is_complete = pairs.eq(clause.claimed.dominates.iter().copied());
        let wanted = "every pair of a selected positive and an unselected literal";
        require!(is_complete, Selection, "in {}, `dominates` is not {wanted}", clause.show(terms));
        check_dominates(terms, order, clause)?;
    }
    Ok(())
}

/// On the classical route, a clause selects a negative literal, or each unselected atom is below a selected one.
pub(super) fn check_classical(terms: &Terms, order: &Order, theory: &Theory) -> Result {
    for clause in theory {
        require!(!clause.literals.is_empty(), Selection, "the theory holds the empty clause");
        let (covers, dominates) = (&clause.claimed.covers, &clause.claimed.dominates);
        require!(covers.is_empty(), Selection, "{} has `covers` on the classical route", clause.show(terms));
        let is_positive = clause.selected().iter().all(|literal| literal.is_positive());
        let needed = clause.unselected_positions().filter(|_| is_positive);
        let fits = needed.eq(dominates.iter().map(|p| p.1)) && dominates.iter().all(|p| clause.is_selected(p.0));
        let wanted = if is_positive { "put a selected literal over each unselected one" } else { "be empty" };
        require!(fits, Selection, "in {}, `dominates` must {wanted}", clause.show(terms));
        check_dominates(terms, order, clause)?;
    }
    Ok(())
}

fn check_covers(terms: &Terms, clause: &TheoryClause) -> Result {
    require!(!clause.variables.is_empty(), Selection, "the theory clause {} has no variable", clause.show(terms));
    let is_complete = clause.claimed.covers.len() == clause.variables.len();
    require!(is_complete, Selection, "in {}, `covers` does not have one entry for each variable", clause.show(terms));
    let mut held = FxHashSet::default();
    for &position in &clause.claimed.selection {
        held.extend(terms.variables([clause.literals[position].atom()])?.into_iter().map(|x| (position, x)));
        terms.budget.afford(held.len() * size_of::<(Position, Term)>())?;
    }
    for (&position, &variable) in clause.claimed.covers.iter().zip(&clause.variables) {
        let fault = || format!("no selected literal at {position} holds {}", show::term(terms, variable));
        require!(held.contains(&(position, variable)), Selection, "in {}, {}", clause.show(terms), fault());
    }
    Ok(())
}

fn check_dominates(terms: &Terms, order: &Order, clause: &TheoryClause) -> Result {
    for &(above, below) in &clause.claimed.dominates {
        let (above, below) = (clause.literals[above].atom(), clause.literals[below].atom());
        let fault = || format!("{} is not above the unselected {}", show::term(terms, above), show::term(terms, below));
        let holds = order.is_above(terms, above, below)?;
        require!(holds, Selection, "in {}, the selected {}", clause.show(terms), fault());
    }
    Ok(())
}
