//! Orders made from the shape of a clause set, for when no search has found a better one.

use rustc_hash::FxHashMap;

use crate::logic::{Clause, Op, Order, OrderKind, Purity, Rank, Sort, Symbol, Term, Terms};

/// Pure predicates have this level or more, and all others less.
pub(super) const PURE_LEVEL: u32 = 1 << 30;

/// Which symbols are the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precedence {
    /// Those that occur least, so that inferences eliminate them first.
    Rare,
    Frequent,
    /// Those with the most arguments, and among them the rare.
    Arity,
    /// Unary functions, as the equations of groups and rings need; then as `Arity`.
    Unary,
    /// Those that occur first. A name occurs before the parts of its formula.
    First,
    Last,
}

/// What a symbol with arguments weighs in the Knuth-Bendix order. Constants and variables weigh 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weights {
    /// Each weighs 1.
    Uniform,
    /// The same, but a unary function that is the greatest symbol weighs 0, as the inverse of a group has to.
    Inverse,
    /// One more than it has arguments.
    Arity,
    /// More, the rarer it is.
    Rare,
}

/// How atoms of different predicates compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Levels {
    /// As terms.
    Flat,
    /// By the precedence of their predicates alone.
    Ranked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recipe(pub OrderKind, pub Precedence, pub Levels);

struct Usage {
    symbol: Symbol,
    arity: i64,
    first: i64,
    count: i64,
}

impl Recipe {
    /// Equations have the lowest level, as superposition needs, and pure predicates the highest.
    pub(crate) fn order(self, terms: &Terms, clauses: &[Clause]) -> Order {
        self.weighted_order(terms, clauses, Weights::Uniform)
    }

    pub(crate) fn weighted_order(self, terms: &Terms, clauses: &[Clause], weights: Weights) -> Order {
        let Recipe(kind, precedence, levels) = self;
        let mut usages = usages(terms, clauses);
        usages.sort_by_key(|usage| match precedence {
            Precedence::Rare => (i64::from(usage.arity > 0), -usage.count, usage.first),
            Precedence::Frequent => (i64::from(usage.arity > 0), usage.count, usage.first),
            Precedence::Arity => (usage.arity, -usage.count, usage.first),
            Precedence::Unary => (if usage.arity == 1 { i64::MAX } else { usage.arity }, -usage.count, usage.first),
            Precedence::First => (0, 0, -usage.first),
            Precedence::Last => (0, 0, usage.first),
        });
        // Rewriting then replaces other terms by these values, and so finds any clash between two of them.
        usages.sort_by_key(|usage| !matches!(terms.op(usage.symbol), Op::Object(..) | Op::True | Op::False));
        let pure = pure_predicates(terms, clauses);
        let mut counts: Vec<i64> = usages.iter().filter(|usage| usage.arity > 0).map(|usage| -usage.count).collect();
        counts.sort_unstable();
        counts.dedup();
        let mut order = Order::new(kind);
        for (precedence, usage) in (1..).zip(&usages) {
            let level = match pure.get(&usage.symbol) {
                Some(&round) => u32::MAX - round,
                None if matches!(terms.op(usage.symbol), Op::Equal(_)) => 0,
                None if levels == Levels::Ranked => precedence,
                None => 1,
            };
            let weight = match weights {
                Weights::Inverse if usage.arity == 1 && precedence as usize == usages.len() => 0,
                Weights::Arity => 1 + usage.arity as u32,
                Weights::Rare if usage.arity > 0 => 1 + counts.partition_point(|&count| count < -usage.count) as u32,
                _ => Order::VARIABLE_WEIGHT,
            };
            order.set_rank(usage.symbol, Rank { precedence, weight, level });
        }
        order
    }
}

/// By sort: the least constant of the clauses.
pub(super) fn least_constants(terms: &Terms, order: &Order, clauses: &[Clause]) -> FxHashMap<Sort, Term> {
    let mut least = FxHashMap::default();
    let arguments = clauses.iter().flatten().flat_map(|literal| terms.args(literal.atom())).copied();
    for constant in terms.subterms(arguments).into_iter().filter(|&part| terms.size(part) == 1 && terms.is_ground(part))
    {
        let known = least.entry(terms.sort(constant)).or_insert(constant);
        if order.is_greater(terms, *known, constant) {
            *known = constant;
        }
    }
    least
}

fn usages(terms: &Terms, clauses: &[Clause]) -> Vec<Usage> {
    let (mut usages, mut places) = (Vec::new(), FxHashMap::default());
    for clause in clauses {
        for part in terms.subterms(clause.iter().map(|lit| lit.atom())).into_iter().filter(|&t| !terms.is_variable(t)) {
            let (symbol, first) = (terms.head(part), usages.len());
            let place = *places.entry(symbol).or_insert(first);
            if place == first {
                usages.push(Usage { symbol, arity: terms.args(part).len() as i64, first: first as i64, count: 0 });
            }
            usages[place].count += 1;
        }
    }
    usages
}

/// Numbers the predicates that have one sign only, once the clauses of those with lower numbers are left out.
/// With falling levels in this order, their clauses take part in no inference.
fn pure_predicates(terms: &Terms, clauses: &[Clause]) -> FxHashMap<Symbol, u32> {
    let purity = Purity::of(terms, clauses, |symbol| terms.op(symbol).signature().is_some());
    purity.predicates.into_iter().map(|(symbol, _)| symbol).zip(0..).collect()
}
