//! Rewriting by unit equations, forward and backward.
//!
//! ```text
//! l = r     C[lσ]
//! ───────────────   lσ > rσ
//!      C[rσ]
//! ```
//!
//! The premise `C[lσ]` is then redundant, provided that `lσ = rσ` is no larger than it. Only a step at the top of a side
//! of a positive equation can fail that test. A complete strategy leaves such a step to superposition.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::store::{Rewrite, Store};
use crate::logic::inference::{ClauseId, greater_sides};
use crate::logic::tree::{Change, Tree};
use crate::logic::{Clause, Lit, Matcher, Order, Sort, Term, Terms};

/// A normal form can be exponentially far away, so one call stops after this many steps.
const MOST_STEPS: usize = 1000;
/// No step makes a term with more symbols than this.
const LARGEST_RESULT: u32 = 1 << 20;
/// Normalising recurses down to this depth, and goes on with a stack of its own.
const SHALLOW: u32 = 48;
/// The date of a term that an indexed clause holds. It stays in normal form, because a rule that rewrites it takes all
/// those clauses out of the index first.
const WHILE_HELD: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
struct RewriteRule {
    clause: ClauseId,
    left: Term,
    right: Term,
    direction: Direction,
}

/// Which instances of a rule decrease.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Always,
    /// The sides first differ in two variables, as those of commutativity do. These are their ranks by first occurrence on
    /// the left. The search in the tree knows their values, and rules out most instances by comparing those.
    ByVariables(u32, u32),
    Sometimes,
}

/// The indexed clauses that hold a term.
#[derive(Default)]
struct Holders {
    count: usize,
    /// It also has clauses that have left the index, until those are as many as the others.
    clauses: SmallVec<[ClauseId; 2]>,
}

#[derive(Default)]
pub(super) struct Rewriter {
    /// Whether steps that do not make their premise redundant are left out.
    pub keeps_complete: bool,
    /// By sort: a least constant. A side with a variable that the other lacks rewrites to its instance with these.
    pub least_constants: FxHashMap<Sort, Term>,
    rules: Tree<RewriteRule>,
    /// The subterms of all indexed clauses, each once.
    subterms: Tree<Term>,
    holders: FxHashMap<Term, Holders>,
    /// How many rules have been added. It dates the next two lists.
    date: u32,
    /// By term: when it was last seen to be in normal form.
    normal_at: Vec<u32>,
    /// By symbol: when the last rule with this head was added.
    newest_rule: Vec<u32>,
    has_unoriented_rule: bool,
    matcher: Matcher,
    work: u64,
}

fn rules(
    terms: &mut Terms,
    order: &Order,
    least_constants: &FxHashMap<Sort, Term>,
    id: ClauseId,
    clause: &[Lit],
) -> SmallVec<[RewriteRule; 2]> {
    let mut rules = SmallVec::new();
    let &[unit] = clause else { return rules };
    let Some((s, t)) = terms.as_equation(unit.atom()).filter(|_| unit.is_positive()) else { return rules };
    let is_oriented = order.compare_terms(terms, s, t).is_some();
    for (left, second) in greater_sides(terms, order, unit.atom()) {
        let other = if second { s } else { t };
        if is_oriented {
            rules.push(RewriteRule { clause: id, left, right: other, direction: Direction::Always });
        } else if let Some(right) = bound_by(terms, least_constants, left, other).filter(|&right| right != left) {
            let direction = match order.compare_terms(terms, left, right) {
                None => direction(terms, left, right),
                Some(Ordering::Greater) => Direction::Always,
                Some(_) => continue,
            };
            rules.push(RewriteRule { clause: id, left, right, direction });
        }
    }
    rules
}

/// An instance of `right` that has only variables of `left`, and the same ones of those.
fn bound_by(terms: &mut Terms, least_constants: &FxHashMap<Sort, Term>, left: Term, right: Term) -> Option<Term> {
    let mut is_bound = !terms.is_variable(left);
    let instance = terms.replace_variables(right, |terms, variable| {
        if terms.contains(left, variable) {
            return variable;
        }
        let constant = least_constants.get(&terms.sort(variable));
        is_bound &= constant.is_some();
        constant.copied().unwrap_or(variable)
    });
    is_bound.then_some(instance)
}

/// For a rule that the order does not orient.
fn direction(terms: &Terms, whole: Term, mut right: Term) -> Direction {
    let mut left = whole;
    let variables = |term| {
        let mut found = Vec::new();
        terms.for_each_variable(term, |variable| found.push(variable));
        found.sort_unstable();
        found
    };
    while terms.head(left) == terms.head(right)
        && terms.size(left) == terms.size(right)
        && variables(left) == variables(right)
        && let Some((&s, &t)) = terms.args(left).iter().zip(terms.args(right)).find(|(s, t)| s != t)
    {
        (left, right) = (s, t);
    }
    let ranked = terms.variables(&[Lit::new(whole, true)]);
    let rank = |part: Term| ranked.iter().position(|&variable| variable == part);
    match (rank(left), rank(right)) {
        (Some(x), Some(y)) => Direction::ByVariables(x as u32, y as u32),
        _ => Direction::Sometimes,
    }
}

impl RewriteRule {
    fn apply(self, terms: &mut Terms, order: &Order, matcher: &mut Matcher, redex: Term) -> Option<Rewrite> {
        matcher.clear();
        if !matcher.extend(terms, self.left, redex) {
            return None;
        }
        let result = matcher.apply(terms, self.right);
        let decreases = self.direction == Direction::Always || order.is_greater(terms, redex, result);
        let fits = terms.size(result) <= LARGEST_RESULT.max(terms.size(redex));
        (decreases && fits).then_some(Rewrite { rule: self.clause, redex, result })
    }
}

/// Whether a term is a whole side of a positive equation of the clause.
fn is_positive_side(terms: &Terms, clause: &[Lit], term: Term) -> bool {
    let mut equations = clause.iter().filter(|lit| lit.is_positive()).filter_map(|lit| terms.as_equation(lit.atom()));
    equations.any(|(s, t)| s == term || t == term)
}

impl Rewriter {
    pub(super) fn update(&mut self, terms: &mut Terms, order: &Order, store: &Store, id: ClauseId, change: Change) {
        let clause = &store[id].literals;
        let own_rules = rules(terms, order, &self.least_constants, id, clause);
        for &rule in &own_rules {
            self.rules.update(terms, rule.left, rule, change);
            if change == Change::Insert {
                self.date += 1;
                self.has_unoriented_rule |= rule.direction != Direction::Always;
                self.newest_rule.resize(self.newest_rule.len().max(terms.symbol_count()), 0);
                self.newest_rule[terms.head(rule.left).index()] = self.date;
            }
        }
        let arguments = clause.iter().flat_map(|literal| terms.args(literal.atom())).copied();
        for part in terms.subterms(arguments).into_iter().filter(|&part| !terms.is_variable(part)) {
            let holders = self.holders.entry(part).or_default();
            let was_held = holders.count > 0;
            self.work += 6;
            if change == Change::Insert {
                holders.count += 1;
                holders.clauses.push(id);
            } else {
                holders.count -= 1;
            }
            if was_held != (holders.count > 0) {
                self.subterms.update(terms, part, part, change);
                // A complete strategy may hold a term that is not in normal form, and a rule holds its own left side.
                if !was_held && !self.keeps_complete && own_rules.iter().all(|rule| rule.left != part) {
                    set_date(&mut self.normal_at, part, WHILE_HELD);
                }
            }
            if holders.count == 0 {
                self.holders.remove(&part);
                if let Some(date) = self.normal_at.get_mut(part.index()) {
                    *date = self.date.min(*date);
                }
            } else if holders.clauses.len() > 2 * holders.count {
                holders.clauses.retain(|holder| store[*holder].simplifies);
                holders.clauses.sort_unstable();
                holders.clauses.dedup();
            }
        }
    }

    /// Whether any rule so far has had instances that do not decrease.
    pub(super) fn has_unoriented_rule(&self) -> bool {
        self.has_unoriented_rule
    }

    /// The terms from this index on are gone, and others will get their indices.
    pub(super) fn forget_terms_from(&mut self, index: usize) {
        self.normal_at.truncate(index);
    }

    /// The clause in normal form, literal by literal, with the rewrites made, if there are any.
    pub(super) fn rewrite(
        &mut self,
        terms: &mut Terms,
        order: &Order,
        clause: &[Lit],
    ) -> Option<(Clause, Vec<Rewrite>)> {
        if self.rules.is_empty() {
            return None;
        }
        let (mut rewritten, mut steps) = (Clause::new(), Vec::new());
        for (position, &literal) in clause.iter().enumerate() {
            let mut normalizing = Normalizing { rewriter: self, order, clause, steps: &mut steps };
            let atom = terms.map_arguments(literal.atom(), |terms, argument| normalizing.term(terms, argument, 0));
            if atom != literal.atom() {
                if rewritten.is_empty() {
                    rewritten = clause.to_vec();
                }
                rewritten[position] = literal.with_atom(atom);
            }
        }
        (!rewritten.is_empty()).then_some((rewritten, steps))
    }

    #[inline]
    fn is_known_normal(&self, terms: &Terms, term: Term) -> bool {
        terms.is_variable(term) || self.normal_since(term) >= self.date
    }

    #[inline]
    fn normal_since(&self, term: Term) -> u32 {
        self.normal_at.get(term.index()).copied().unwrap_or(0)
    }

    /// Rewrites at the top of a term whose arguments are in normal form, or notes that it is in normal form too.
    fn step(&mut self, terms: &mut Terms, order: &Order, clause: &[Lit], redex: Term) -> Option<Rewrite> {
        let newest = self.newest_rule.get(terms.head(redex).index()).copied().unwrap_or(0);
        if newest > self.normal_since(redex) {
            let mut is_withheld = false;
            let (matcher, work) = (&mut self.matcher, &mut self.work);
            let mut candidates: SmallVec<[RewriteRule; 8]> = SmallVec::new();
            self.rules.matches(terms, redex, |rule, values| {
                if let Direction::ByVariables(x, y) = rule.direction
                    && let (Some(&x), Some(&y)) = (values.get(x as usize), values.get(y as usize))
                {
                    *work += 4;
                    if x != y && !order.is_greater(terms, x, y) {
                        return None;
                    }
                }
                candidates.push(rule);
                // A rule that the tree holds in full is sure to match, so the search can end.
                let is_sure = rule.direction == Direction::Always && Tree::<()>::holds_in_full(terms, rule.left);
                (is_sure && !self.keeps_complete).then_some(())
            });
            for rule in candidates.into_iter().rev() {
                *work += 2 * u64::from(terms.size(rule.right)) + u64::from(terms.size(rule.left));
                let Some(step) = rule.apply(terms, order, matcher, redex) else { continue };
                if !self.keeps_complete || makes_redundant(terms, order, clause, step) {
                    return Some(step);
                }
                is_withheld = true;
            }
            if is_withheld {
                return None;
            }
        }
        if terms.args(redex).iter().all(|&part| self.is_known_normal(terms, part)) {
            set_date(&mut self.normal_at, redex, self.date);
        }
        None
    }

    /// The indexed clauses that this one, which is not yet indexed, rewrites. One may be listed twice.
    pub(super) fn reducible(&mut self, terms: &mut Terms, order: &Order, store: &Store, id: ClauseId) -> Vec<ClauseId> {
        let mut found = Vec::new();
        for rule in rules(terms, order, &self.least_constants, id, &store[id].literals) {
            let mut candidates = Vec::new();
            self.subterms.instances(terms, rule.left, |candidate| candidates.push(candidate));
            self.work += candidates.len() as u64 * u64::from(terms.size(rule.left));
            for redex in candidates {
                let Some(step) = rule.apply(terms, order, &mut self.matcher, redex) else { continue };
                let holders = self.holders[&redex].clauses.iter().filter(|&&other| store[other].simplifies);
                let allows = |&&other: &&ClauseId| {
                    !self.keeps_complete || makes_redundant(terms, order, &store[other].literals, step)
                };
                found.extend(holders.filter(allows));
            }
        }
        found
    }

    pub(super) fn take_work(&mut self) -> u64 {
        self.rules.take_work() + self.subterms.take_work() + std::mem::take(&mut self.work)
    }
}

/// The rewriting of one clause, innermost terms first.
struct Normalizing<'a> {
    rewriter: &'a mut Rewriter,
    order: &'a Order,
    clause: &'a [Lit],
    steps: &'a mut Vec<Rewrite>,
}

impl Normalizing<'_> {
    #[inline]
    fn is_done(&self, terms: &Terms, term: Term) -> bool {
        self.rewriter.is_known_normal(terms, term) || self.steps.len() >= MOST_STEPS
    }

    #[inline]
    fn term(&mut self, terms: &mut Terms, term: Term, depth: u32) -> Term {
        if self.is_done(terms, term) { term } else { self.shallow(terms, term, depth) }
    }

    fn shallow(&mut self, terms: &mut Terms, mut term: Term, depth: u32) -> Term {
        if depth == SHALLOW {
            return self.deep(terms, term);
        }
        loop {
            self.rewriter.work += 3;
            term = terms.map_arguments(term, |terms, argument| self.term(terms, argument, depth + 1));
            match self.top(terms, term) {
                Some(result) if !self.is_done(terms, result) => term = result,
                result => return result.unwrap_or(term),
            }
        }
    }

    #[cold]
    fn deep(&mut self, terms: &mut Terms, mut next: Term) -> Term {
        // The terms whose arguments are being rewritten, each with where those start in `done`.
        let (mut open, mut done) = (Vec::new(), Vec::new());
        loop {
            self.rewriter.work += 2;
            if self.is_done(terms, next) {
                done.push(next);
            } else {
                open.push((next, done.len()));
            }
            next = loop {
                let Some(&(parent, start)) = open.last() else { return done[0] };
                if let Some(&argument) = terms.args(parent).get(done.len() - start) {
                    break argument;
                }
                let built = terms.apply(terms.head(parent), &done[start..]);
                open.pop();
                done.truncate(start);
                match self.top(terms, built) {
                    Some(result) => break result,
                    None => done.push(built),
                }
            };
        }
    }

    /// The result of one step at the top of a term whose arguments are in normal form.
    #[inline]
    fn top(&mut self, terms: &mut Terms, redex: Term) -> Option<Term> {
        if self.is_done(terms, redex) {
            return None;
        }
        let step = self.rewriter.step(terms, self.order, self.clause, redex)?;
        self.steps.push(step);
        Some(step.result)
    }
}

fn set_date(dates: &mut Vec<u32>, term: Term, date: u32) {
    if dates.len() <= term.index() {
        dates.resize(term.index() + 1, 0);
    }
    dates[term.index()] = date;
}

/// Any other redex is in a negative literal or a predicate's, or below a side, and so its step is below the clause.
fn makes_redundant(terms: &Terms, order: &Order, clause: &[Lit], step: Rewrite) -> bool {
    !is_positive_side(terms, clause, step.redex) || order.bounds_rewrite(terms, clause, step.redex, step.result)
}
