//! Pure predicates. One that has a single sign can take that sign everywhere, which satisfies its clauses.
//!
//! Dropping those clauses saves their instances, and often lets sort inference keep more domains apart.

use crate::logic::{Clause, Lit, Sort, Symbol, Term, Terms};

pub(super) struct Purified<'a> {
    pub clauses: Vec<&'a Clause>,
    /// By symbol: whether it is a pure predicate that is true everywhere.
    pub is_true: Vec<bool>,
}

/// `subterms` are those of the clauses.
pub(super) fn purify<'a>(terms: &Terms, clauses: &'a [Clause], subterms: &[Term]) -> Purified<'a> {
    let head = |literal: &Lit| terms.head(literal.atom()).index();
    let is_free = free_predicates(terms, subterms);
    let mut occurrences = vec![Vec::new(); terms.symbol_count()];
    let mut signs = vec![[0usize; 2]; terms.symbol_count()];
    for (index, literal) in clauses.iter().enumerate().flat_map(|(at, clause)| clause.iter().map(move |l| (at, l))) {
        occurrences[head(literal)].push(index);
        signs[head(literal)][usize::from(literal.is_positive())] += 1;
    }
    let (mut is_kept, mut is_true) = (vec![true; clauses.len()], vec![false; terms.symbol_count()]);
    let mut candidates: Vec<usize> = (0..terms.symbol_count()).collect();
    while let Some(symbol) = candidates.pop() {
        let [negative, positive] = signs[symbol];
        if !is_free[symbol] || (negative == 0) == (positive == 0) {
            continue;
        }
        is_true[symbol] = negative == 0;
        for &index in occurrences[symbol].iter().filter(|&&index| std::mem::take(&mut is_kept[index])) {
            for literal in &clauses[index] {
                signs[head(literal)][usize::from(literal.is_positive())] -= 1;
                candidates.push(head(literal));
            }
        }
    }
    let clauses = clauses.iter().zip(is_kept).filter_map(|(clause, is_kept)| is_kept.then_some(clause)).collect();
    Purified { clauses, is_true }
}

/// By symbol: whether it is uninterpreted, and never stands inside an atom with a Boolean result.
fn free_predicates(terms: &Terms, subterms: &[Term]) -> Vec<bool> {
    let symbols = (0..terms.symbol_count()).map(Symbol::new);
    let mut is_free: Vec<bool> = symbols.map(|symbol| terms.op(symbol).signature().is_some()).collect();
    for &argument in subterms.iter().flat_map(|&term| terms.args(term)) {
        is_free[terms.head(argument).index()] &= terms.sort(argument) != Sort::BOOL;
    }
    is_free
}
