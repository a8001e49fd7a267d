//! The condition *order*, and the order on terms, literals and clauses.
//!
//! Each test says that its relation holds of all instances. So `false` may mean that the comparison is open, and a
//! caller may act only on `true`.

use std::cmp::Ordering::{self, Equal, Less};

use crate::certificate::{self, OrderKind};
use crate::prelude::*;
use crate::theorem::Order as TermOrder;

/// A simplification order that is total on ground terms.
pub(super) struct Order(TermOrder);

impl Order {
    pub(super) fn admissible(terms: &Terms, tables: &Tables, claim: &certificate::Order) -> Result<Order> {
        require!(claim.kind != OrderKind::Subterm, Order, "`Subterm` is not total on ground terms");
        Ok(Order(TermOrder::new(terms, tables, claim)?))
    }

    /// The symbols of the atoms are listed, and only predicates have a level. A level on a function would put `f(a)`
    /// above `g(f(a))`, and a term must be above its subterms.
    pub(super) fn require_ranked(&self, terms: &Terms, atoms: Vec<Term>) -> Result {
        let predicates = || atoms.iter().copied().filter(|&atom| terms.sides(atom).is_none());
        let inner = terms.subterms(atoms.iter().flat_map(|&atom| terms.args(atom)).copied(), |_| true)?;
        self.0.require_listed(terms, predicates().chain(inner.iter().copied()))?;
        let heads = FxHashSet::from_iter(predicates().map(|atom| terms.head(atom)));
        for term in inner {
            let name = || show::symbol(terms, terms.head(term));
            require!(self.0.level(terms, term) == 0, Order, "{} occurs inside an atom, and has a level", name());
            require!(!heads.contains(&terms.head(term)), Order, "{} is both a predicate and a function", name());
        }
        Ok(())
    }

    pub(super) fn term_is_below(&self, terms: &Terms, s: Term, t: Term) -> Result<bool> {
        self.0.is_above(terms, t, s)
    }

    pub(super) fn term_is_at_most(&self, terms: &Terms, s: Term, t: Term) -> Result<bool> {
        Ok(s == t || self.term_is_below(terms, s, t)?)
    }

    /// A literal compares as its unit clause does.
    pub(super) fn is_below(&self, terms: &Terms, left: &[Literal], right: &[Literal]) -> Result<bool> {
        Ok(self.compare(terms, left, right)? == Some(Less))
    }

    pub(super) fn is_at_most(&self, terms: &Terms, left: &[Literal], right: &[Literal]) -> Result<bool> {
        Ok(self.compare(terms, left, right)?.is_some())
    }

    fn compare(&self, terms: &Terms, left: &[Literal], right: &[Literal]) -> Result<Option<Ordering>> {
        terms.budget.tick()?;
        let multisets = |clause: &[Literal]| clause.iter().map(|&literal| multiset(terms, literal)).collect();
        compare_multisets(multisets(left), multisets(right), &|a: &Vec<Term>, b| {
            Ok(compare_multisets(a.clone(), b.clone(), &|&s, &t| self.term_is_below(terms, s, t))? == Some(Less))
        })
    }
}

/// The terms that a literal counts as. They are sorted, so that `s = t` and `t = s` give one list.
fn multiset(terms: &Terms, literal: Literal) -> Vec<Term> {
    let once = terms.sides(literal.atom()).map_or_else(|| vec![literal.atom()], |(s, t)| vec![s, t]);
    let mut all = if literal.is_positive() { once } else { once.repeat(2) };
    all.sort_unstable();
    all
}

/// Says whether one element is below another.
type IsBelow<'a, T> = &'a dyn Fn(&T, &T) -> Result<bool>;

/// `Equal` or `Less` if `left` is that in the multiset extension of `is_below`, and otherwise `None`.
fn compare_multisets<T: Ord>(mut left: Vec<T>, mut right: Vec<T>, is_below: IsBelow<T>) -> Result<Option<Ordering>> {
    right.sort_unstable();
    left.retain(|shared| right.binary_search(shared).map(|at| right.remove(at)).is_err());
    left.dedup();
    right.dedup();
    let is_at_most = left.iter().try_all(|small| right.iter().try_any(|large| is_below(small, large)))?;
    Ok(is_at_most.then_some(if right.is_empty() { Equal } else { Less }))
}
