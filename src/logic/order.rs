//! The orders on atoms and terms of `spec/certificate.md`.
//!
//! Callers keep an order admissible. Answering "incomparable" is always safe: it only makes more literals maximal.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use smallvec::SmallVec;

use super::literal_order::maximal_by;
use super::{LATER_VARIABLES, Lit, Symbol, Term, Terms};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrderKind {
    KnuthBendix,
    /// The lexicographic path order.
    Path,
    /// Arguments compared position by position, as subterms. For atoms only.
    Subterm,
}

/// The parameters of one symbol. Equal precedences are ordered by symbol index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rank {
    pub precedence: u32,
    pub weight: u32,
    pub level: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Order {
    pub kind: OrderKind,
    ranks: Vec<Rank>,
    /// Whether any weight differs from a variable's, so that a term's size is not its weight.
    weighted: bool,
}

/// The path order recurses, so it leaves terms over this size incomparable.
const PATH_SIZE_LIMIT: u32 = 400;

impl Order {
    pub(crate) const VARIABLE_WEIGHT: u32 = 1;
    const DEFAULT_RANK: Rank = Rank { precedence: 0, weight: Order::VARIABLE_WEIGHT, level: 0 };

    pub(crate) fn new(kind: OrderKind) -> Order {
        Order { kind, ranks: Vec::new(), weighted: false }
    }

    #[inline]
    pub(crate) fn rank(&self, symbol: Symbol) -> Rank {
        self.ranks.get(symbol.index()).copied().unwrap_or(Order::DEFAULT_RANK)
    }

    pub(crate) fn set_rank(&mut self, symbol: Symbol, rank: Rank) {
        self.ranks.resize(self.ranks.len().max(symbol.index() + 1), Order::DEFAULT_RANK);
        self.ranks[symbol.index()] = rank;
        self.weighted |= rank.weight != Order::VARIABLE_WEIGHT;
    }

    #[inline]
    pub(crate) fn compare_symbols(&self, f: Symbol, g: Symbol) -> Ordering {
        (self.rank(f).precedence, f).cmp(&(self.rank(g).precedence, g))
    }

    pub(crate) fn compare_atoms(&self, terms: &Terms, a: Term, b: Term) -> Option<Ordering> {
        match self.rank(terms.head(a)).level.cmp(&self.rank(terms.head(b)).level) {
            Equal => self.compare_terms(terms, a, b),
            decided => Some(decided),
        }
    }

    /// Whether the atom of `a` is above that of `b`.
    pub(crate) fn above(&self, terms: &Terms, a: Lit, b: Lit) -> bool {
        self.compare_atoms(terms, a.atom(), b.atom()) == Some(Greater)
    }

    /// The positions of the literals that no atom of the clause is above.
    pub(crate) fn maximal(&self, terms: &Terms, clause: &[Lit]) -> Vec<usize> {
        maximal_by(clause, |a, b| self.compare_atoms(terms, a.atom(), b.atom()))
    }

    /// Whether `s > t`. It is quicker than asking how they compare.
    #[inline]
    pub(crate) fn is_greater(&self, terms: &Terms, s: Term, t: Term) -> bool {
        match self.kind {
            _ if s == t || terms.is_variable(s) || lacks_variable_of(terms, s, t) => false,
            OrderKind::KnuthBendix if !self.weighted && terms.size(s) < terms.size(t) => false,
            OrderKind::KnuthBendix if !self.weighted && terms.size(s) > terms.size(t) && terms.is_ground(t) => true,
            OrderKind::KnuthBendix => self.knuth_bendix(terms, s, t) == Some(Greater),
            OrderKind::Path => terms.size(s).max(terms.size(t)) <= PATH_SIZE_LIMIT && self.path_greater(terms, s, t),
            OrderKind::Subterm => self.subterm_greater(terms, s, t),
        }
    }

    pub(crate) fn compare_terms(&self, terms: &Terms, s: Term, t: Term) -> Option<Ordering> {
        let by = |greater: &dyn Fn(Term, Term) -> bool| {
            if greater(s, t) { Some(Greater) } else { greater(t, s).then_some(Less) }
        };
        match self.kind {
            _ if s == t => Some(Equal),
            _ if lacks_variable_of(terms, s, t) && lacks_variable_of(terms, t, s) => None,
            OrderKind::KnuthBendix => self.knuth_bendix(terms, s, t),
            OrderKind::Path if terms.size(s).max(terms.size(t)) > PATH_SIZE_LIMIT => None,
            OrderKind::Path => by(&|s, t| self.path_greater(terms, s, t)),
            OrderKind::Subterm => by(&|s, t| self.subterm_greater(terms, s, t)),
        }
    }

    /// Goes down to the first place where the terms differ, then up again, adding what lies to the right of the
    /// path to one balance. So each symbol is weighed once.
    fn knuth_bendix(&self, terms: &Terms, mut s: Term, mut t: Term) -> Option<Ordering> {
        let mut path: SmallVec<[(Term, Term, usize); 8]> = SmallVec::new();
        while terms.head(s) == terms.head(t) {
            let position = terms.args(s).iter().zip(terms.args(t)).position(|(x, y)| x != y)?;
            path.push((s, t, position));
            (s, t) = (terms.args(s)[position], terms.args(t)[position]);
        }
        let mut balance = Balance::default();
        self.weigh(terms, s, 1, &mut balance);
        self.weigh(terms, t, -1, &mut balance);
        let mut result = balance.decide(match (terms.is_variable(s), terms.is_variable(t)) {
            (false, false) => Some(self.compare_symbols(terms.head(s), terms.head(t))),
            (false, true) => Some(Greater),
            (true, false) => Some(Less),
            (true, true) => None,
        });
        for &(s, t, position) in path.iter().rev() {
            for (&x, &y) in terms.args(s).iter().zip(terms.args(t)).skip(position + 1).filter(|(x, y)| x != y) {
                self.weigh(terms, x, 1, &mut balance);
                self.weigh(terms, y, -1, &mut balance);
            }
            result = balance.decide(result);
        }
        result
    }

    fn weigh(&self, terms: &Terms, term: Term, sign: i64, balance: &mut Balance) {
        let mut pending: SmallVec<[Term; 16]> = SmallVec::new();
        let mut parts = std::slice::from_ref(&term);
        if !self.weighted {
            // The size is the weight, so only the variables are left to count.
            balance.weight += sign * i64::from(terms.size(term));
        }
        loop {
            for &part in parts {
                if self.weighted {
                    balance.weight += sign * i64::from(self.rank(terms.head(part)).weight);
                }
                match terms.as_variable(part) {
                    Some(number) => balance.count(number, sign),
                    None if self.weighted || !terms.is_ground(part) => pending.push(part),
                    None => {}
                }
            }
            let Some(parent) = pending.pop() else { return };
            parts = terms.args(parent);
        }
    }

    fn path_greater(&self, terms: &Terms, s: Term, t: Term) -> bool {
        if terms.is_variable(s) || s == t || lacks_variable_of(terms, s, t) {
            return false;
        }
        if terms.is_variable(t) {
            return terms.variable_set(t) != LATER_VARIABLES || terms.contains(s, t);
        }
        let (left, right) = (terms.args(s), terms.args(t));
        let above_all = |from: usize| right[from..].iter().all(|&arg| self.path_greater(terms, s, arg));
        let some_argument = |from: usize| left[from..].iter().any(|&arg| arg == t || self.path_greater(terms, arg, t));
        match self.compare_symbols(terms.head(s), terms.head(t)) {
            Greater => above_all(0),
            Less => some_argument(0),
            Equal => left.iter().zip(right).position(|(x, y)| x != y).is_some_and(|at| {
                if self.path_greater(terms, left[at], right[at]) { above_all(at + 1) } else { some_argument(at + 1) }
            }),
        }
    }

    fn subterm_greater(&self, terms: &Terms, s: Term, t: Term) -> bool {
        let (left, right) = (terms.args(s), terms.args(t));
        right.len() <= left.len()
            && left.iter().zip(right).all(|(&whole, &part)| terms.contains(whole, part))
            && (left != right || self.compare_symbols(terms.head(s), terms.head(t)) == Greater)
    }
}

/// Whether `t` plainly has a variable that `s` has not. In each of the orders, `s` is then not above `t`.
#[inline]
fn lacks_variable_of(terms: &Terms, s: Term, t: Term) -> bool {
    terms.variable_set(t) & !terms.variable_set(s) != 0
}

/// The left term's weight and variable counts, less the right term's.
#[derive(Default)]
struct Balance {
    weight: i64,
    counts: SmallVec<[i64; 16]>,
    surplus: usize,
    deficit: usize,
}

impl Balance {
    fn count(&mut self, number: usize, sign: i64) {
        if number >= self.counts.len() {
            self.counts.resize(number + 1, 0);
        }
        let before = self.counts[number];
        self.counts[number] += sign;
        match (before, sign) {
            (0, 1) => self.surplus += 1,
            (1, -1) => self.surplus -= 1,
            (0, -1) => self.deficit += 1,
            (-1, 1) => self.deficit -= 1,
            _ => {}
        }
    }

    fn decide(&self, at_equal_weight: Option<Ordering>) -> Option<Ordering> {
        let result = if self.weight == 0 { at_equal_weight? } else { self.weight.cmp(&0) };
        (if result == Greater { self.deficit == 0 } else { self.surplus == 0 }).then_some(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_orders_differ_where_they_should() {
        let table = [
            ("p(f(X)) | p(X)", [Some(Greater); 3]),
            ("p(f(X)) | p(Y)", [None; 3]),
            ("q(X,Y) | q(Y,X)", [None; 3]),
            ("q(f(X),Y) | q(X,g(Y,Y))", [Some(Less), Some(Greater), None]),
            ("q(f(X),Y) | q(X,f(Y))", [Some(Greater), Some(Greater), None]),
            ("q(f(X),X) | q(X,f(f(f(a))))", [None, Some(Greater), None]),
        ];
        for (text, expected) in table {
            let mut terms = Terms::default();
            let pair = terms.parse_clause(text);
            let results = [OrderKind::KnuthBendix, OrderKind::Path, OrderKind::Subterm].map(|kind| {
                let mut order = Order::new(kind);
                order.set_rank(terms.head(pair[0].atom()), Rank { precedence: 1, weight: 1, level: 0 });
                order.compare_atoms(&terms, pair[0].atom(), pair[1].atom())
            });
            assert_eq!(results, expected, "{text}");
        }
    }
}
