//! The condition *order*, and the three orders on atoms. With admissible parameters each is strict, well founded and
//! stable under substitution. Terms may be deep and exponentially large as trees, so no comparison recurses.

use super::Theory;
use crate::certificate::{Order as Ranking, OrderKind};
use crate::prelude::*;

struct Rank {
    precedence: usize,
    weight: u32,
    level: u32,
}

/// An admissible order, which compares atoms of the theory that it was made for.
pub(crate) struct Order {
    pub(crate) kind: OrderKind,
    variable_weight: u32,
    ranks: FxHashMap<Head, Rank>,
    has_weightless_unary: bool,
}

/// The comparisons that the path order has settled. One that it still needs comes back as `Err`.
type Settled = FxHashMap<(Term, Term), bool>;
type Attempt = std::result::Result<bool, (Term, Term)>;

impl Order {
    pub(crate) fn admissible(terms: &Terms, tables: &Tables, claim: &Ranking, theory: &Theory) -> Result<Order> {
        let order = Order::new(terms, tables, claim)?;
        let used = terms.subterms(theory.iter().flat_map(|clause| atoms(clause.literals)), |_| true)?;
        order.require_listed(terms, used).map(|()| order)
    }

    /// Checks the parameters. It may compare only terms whose subterms have passed `require_listed`.
    pub(crate) fn new(terms: &Terms, tables: &Tables, claim: &Ranking) -> Result<Order> {
        let &Ranking { kind, variable_weight, ref symbols } = claim;
        let (weighs, least) = (kind == OrderKind::KnuthBendix, variable_weight);
        require!(!weighs || variable_weight > 0, Order, "the weight of variables is 0");
        let mut order = Order { kind, variable_weight, ranks: FxHashMap::default(), has_weightless_unary: false };
        for (precedence, &(number, weight, level)) in symbols.iter().enumerate() {
            let head = tables.head(number)?;
            let name = || show::symbol(terms, head);
            let is_new = order.ranks.insert(head, Rank { precedence, weight, level }).is_none();
            require!(is_new, Order, "{} is listed twice", name());
            match arity(terms.symbol(head)) {
                Some(0) if weighs => require!(weight >= least, Order, "{} is lighter than a variable", name()),
                Some(1) if weighs && weight == 0 => {
                    require!(precedence + 1 == symbols.len(), Order, "{} is unary, weighs 0 and is not last", name());
                    order.has_weightless_unary = true;
                }
                _ => {}
            }
        }
        Ok(order)
    }

    /// The head of each term is a variable, or has a rank.
    pub(crate) fn require_listed(&self, terms: &Terms, used: impl IntoIterator<Item = Term>) -> Result {
        for term in used.into_iter().filter(|&term| !terms.is_variable(term)) {
            let name = || show::symbol(terms, terms.head(term));
            require!(arity(terms.top(term)).is_some(), Order, "{} has no fixed arity, so it has no rank", name());
            require!(self.ranks.contains_key(&terms.head(term)), Order, "{} is not listed", name());
        }
        Ok(())
    }

    /// The level of the term's head. A variable stands for terms, whose level is 0.
    pub(crate) fn level(&self, terms: &Terms, term: Term) -> u32 {
        if terms.is_variable(term) { 0 } else { self.rank(terms, term).level }
    }

    /// Whether each ground atom has finitely many below it.
    pub(crate) fn is_finite(&self) -> bool {
        let levels = || self.ranks.values().map(|rank| rank.level);
        let grows_with_size = matches!(self.kind, OrderKind::KnuthBendix | OrderKind::Subterm);
        grows_with_size && levels().min() == levels().max() && !self.has_weightless_unary
    }

    /// Whether the atom or term `s` is above `t`.
    pub(crate) fn is_above(&self, terms: &Terms, s: Term, t: Term) -> Result<bool> {
        terms.budget.tick()?;
        match (self.level(terms, s).cmp(&self.level(terms, t)), self.kind) {
            (std::cmp::Ordering::Equal, OrderKind::KnuthBendix) => self.knuth_bendix(terms, s, t),
            (std::cmp::Ordering::Equal, OrderKind::Path) => self.path(terms, s, t),
            (std::cmp::Ordering::Equal, OrderKind::Subterm) => self.subterm(terms, s, t),
            (by_level, _) => Ok(by_level.is_gt()),
        }
    }

    fn rank(&self, terms: &Terms, term: Term) -> &Rank {
        &self.ranks[&terms.head(term)]
    }

    fn has_higher_head(&self, terms: &Terms, s: Term, t: Term) -> bool {
        self.rank(terms, s).precedence > self.rank(terms, t).precedence
    }

    fn knuth_bendix(&self, terms: &Terms, mut s: Term, mut t: Term) -> Result<bool> {
        let weight = |term| if terms.is_variable(term) { self.variable_weight } else { self.rank(terms, term).weight };
        let mut is_balanced = false;
        while s != t && !terms.is_variable(s) {
            if !is_balanced {
                match excess_weight(terms, s, t, weight)? {
                    Some(0) => {}
                    excess => return Ok(excess > Some(0)),
                }
            }
            if terms.is_variable(t) || !terms.same_head(s, t) {
                return Ok(terms.is_variable(t) || self.has_higher_head(terms, s, t));
            }
            let first = first_difference(terms, s, t);
            // If no other arguments differ, these two balance as their terms do.
            is_balanced = terms.args(s)[first + 1..] == terms.args(t)[first + 1..];
            (s, t) = (terms.args(s)[first], terms.args(t)[first]);
        }
        Ok(false)
    }

    fn path(&self, terms: &Terms, s: Term, t: Term) -> Result<bool> {
        let (mut settled, mut goals) = (Settled::default(), vec![(s, t)]);
        while let Some(&goal) = goals.last() {
            terms.budget.afford(32 * settled.len())?;
            match self.attempt_path(terms, &settled, goal) {
                Ok(is_above) => settled.extend(goals.pop().map(|goal| (goal, is_above))),
                Err(subgoal) => goals.push(subgoal),
            }
        }
        Ok(settled[&(s, t)])
    }

    /// One level of the lexicographic path order, without the cases that transitivity makes redundant.
    fn attempt_path(&self, terms: &Terms, settled: &Settled, (s, t): (Term, Term)) -> Attempt {
        let above = |s, t| settled.get(&(s, t)).copied().ok_or((s, t));
        let is_above_all = |args: &[Term]| args.iter().try_fold(true, |all, &arg| Ok(all && above(s, arg)?));
        let one_reaches = |args: &[Term]| args.iter().try_fold(false, |any, &u| Ok(any || u == t || above(u, t)?));
        let (left, right) = (terms.args(s), terms.args(t));
        if s == t || terms.is_variable(s) {
            Ok(false)
        } else if terms.same_head(s, t) {
            let i = first_difference(terms, s, t);
            if above(left[i], right[i])? { is_above_all(&right[i + 1..]) } else { one_reaches(&left[i + 1..]) }
        } else if !terms.is_variable(t) && self.has_higher_head(terms, s, t) {
            is_above_all(right)
        } else {
            one_reaches(left)
        }
    }

    fn subterm(&self, terms: &Terms, s: Term, t: Term) -> Result<bool> {
        let (left, right) = (terms.args(s), terms.args(t));
        let is_inside = |i: usize| Ok(terms.subterms([left[i]], |term| term >= right[i])?.contains(&right[i]));
        let are_inside = right.len() <= left.len() && (0..right.len()).try_all(is_inside)?;
        Ok(are_inside && (left != right || self.has_higher_head(terms, s, t)))
    }
}

/// The number of arguments of a symbol that atoms are built from, if that is fixed.
fn arity(symbol: &Symbol) -> Option<usize> {
    match symbol {
        Symbol::True | Symbol::False => Some(0),
        Symbol::Holds => Some(1),
        Symbol::Equal(_) => Some(2),
        other => other.arguments().map(<[Sort]>::len),
    }
}

/// The first argument in which two different terms with one head differ.
fn first_difference(terms: &Terms, s: Term, t: Term) -> usize {
    terms.args(s).iter().zip(terms.args(t)).take_while(|(a, b)| a == b).count()
}

/// By how much `s` is heavier than `t`, or `None` if some variable occurs more often in `t`.
pub(crate) fn excess_weight(terms: &Terms, s: Term, t: Term, weight: impl Fn(Term) -> u32) -> Result<Option<i128>> {
    let overflow = || Error::OverLimit("the order compares terms in which a symbol occurs over 2^63 times".into());
    // How much more often each subterm occurs in s. A term comes before its arguments, so its count is final.
    let mut counts = FxHashMap::from_iter([(s, 1i64)]);
    *counts.entry(t).or_default() -= 1;
    // Under 2^31 terms, each with a count under 2^63 and a weight under 2^32, cannot overflow this.
    let mut excess = 0i128;
    for term in terms.subterms([s, t], |_| true)?.into_iter().rev() {
        let count = counts[&term];
        if count < 0 && terms.is_variable(term) {
            return Ok(None);
        }
        excess += i128::from(count) * i128::from(weight(term));
        for &arg in terms.args(term) {
            let total = counts.entry(arg).or_default();
            *total = total.checked_add(count).ok_or_else(overflow)?;
        }
    }
    Ok(Some(excess))
}
