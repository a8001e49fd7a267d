//! Eliminating predicates by resolution, after Khasidashvili and Korovin.
//!
//! If no clause holds a predicate twice, the clauses that hold it can be replaced by all their resolvents on it. That is
//! done wherever it leaves no more literals than there were. It removes pure predicates, which have no resolvents,
//! definitions that nothing uses, and names that are used once.
//!
//! With equality, two atoms may be equal although they do not unify. So there one of each pair must have different
//! variables for its arguments, and then unifying loses nothing.

use rustc_hash::FxHashMap;

use super::{Draft, Member};
use crate::logic::budget::{Budget, Stop};
use crate::logic::inference::resolve;
use crate::logic::{Symbol, Term, Terms, is_tautology};

/// A predicate with more pairs of clauses to resolve is left alone.
const MOST_PAIRS: usize = 64;
/// So is one that has a resolvent with more symbols.
const LARGEST_RESOLVENT: u64 = 200;
/// Eliminating one predicate may free another, so all are tried several times.
const ROUNDS: usize = 4;

/// A literal of a member.
#[derive(Clone, Copy)]
struct Use {
    member: usize,
    position: usize,
    is_positive: bool,
}

struct Elimination<'a> {
    draft: &'a mut Draft,
    /// By predicate. Those of dropped members are cleared out when it is tried.
    uses: FxHashMap<Symbol, Vec<Use>>,
    has_equality: bool,
}

pub(super) fn eliminate(terms: &mut Terms, draft: &mut Draft, budget: &mut Budget) -> Result<(), Stop> {
    let has_equality = draft.members.iter().flatten().any(|it| terms.has_equality(draft.derivation.clause(it.step)));
    let mut elimination = Elimination { draft, uses: FxHashMap::default(), has_equality };
    (0..elimination.draft.members.len()).for_each(|member| elimination.note_uses(terms, member));
    let mut predicates: Vec<Symbol> = elimination.uses.keys().copied().collect();
    predicates.retain(|&symbol| terms.op(symbol).signature().is_some());
    predicates.sort_unstable();
    for _ in 0..ROUNDS {
        let mut left = Vec::new();
        for &predicate in &predicates {
            if !elimination.try_predicate(terms, predicate, budget)? {
                left.push(predicate);
            }
        }
        if std::mem::replace(&mut predicates, left).len() == predicates.len() {
            break;
        }
    }
    Ok(())
}

impl Elimination<'_> {
    fn note_uses(&mut self, terms: &Terms, member: usize) {
        for (position, literal) in self.draft.clause(member).into_iter().flatten().enumerate() {
            let used = Use { member, position, is_positive: literal.is_positive() };
            self.uses.entry(terms.head(literal.atom())).or_default().push(used);
        }
    }

    /// Says whether the predicate is gone.
    fn try_predicate(&mut self, terms: &mut Terms, predicate: Symbol, budget: &mut Budget) -> Result<bool, Stop> {
        let uses = self.uses.entry(predicate).or_default();
        budget.spend(10 + uses.len() as u64)?;
        uses.retain(|used| self.draft.members[used.member].is_some());
        let (positive, negative): (Vec<Use>, Vec<Use>) = uses.iter().partition(|used| used.is_positive);
        let pairs = positive.len() * negative.len();
        let is_recursive = uses.windows(2).any(|pair| pair[0].member == pair[1].member);
        if pairs > 0 && (is_recursive || pairs > MOST_PAIRS) {
            return Ok(false);
        }
        let member = |used: &Use| self.draft.members[used.member].expect("dropped members have been cleared out");
        let clause = |used: &Use| self.draft.derivation.clause(member(used).step);
        let mut room: usize = uses.iter().map(|used| clause(used).len()).sum();
        let mut resolvents = Vec::new();
        for (a, b) in positive.iter().flat_map(|a| negative.iter().map(move |b| (a, b))) {
            let size = terms.clause_size(clause(a)) + terms.clause_size(clause(b));
            let is_general = |used: &Use| has_distinct_variables(terms, clause(used)[used.position].atom());
            if size > 2 * LARGEST_RESOLVENT || self.has_equality && !is_general(a) && !is_general(b) {
                return Ok(false);
            }
            budget.spend(30 + 6 * size)?;
            let resolvent = resolve(terms, (clause(a), a.position), (clause(b), b.position));
            let Some(resolvent) = resolvent.filter(|made| !is_tautology(&made.conclusion)) else { continue };
            if resolvent.conclusion.len() > room || terms.clause_size(&resolvent.conclusion) > LARGEST_RESOLVENT {
                return Ok(false);
            }
            room -= resolvent.conclusion.len();
            resolvents.push((member(a), member(b), resolvent));
        }
        uses.iter().for_each(|used| self.draft.members[used.member] = None);
        for (a, b, resolvent) in resolvents {
            let step = self.draft.derivation.infer(&[a.step, b.step], resolvent);
            self.draft.members.push(Some(Member { step, is_goal: a.is_goal || b.is_goal, ..a }));
            self.note_uses(terms, self.draft.members.len() - 1);
        }
        Ok(true)
    }
}

fn has_distinct_variables(terms: &Terms, atom: Term) -> bool {
    let arguments = terms.args(atom);
    (0..arguments.len()).all(|at| terms.is_variable(arguments[at]) && !arguments[..at].contains(&arguments[at]))
}
