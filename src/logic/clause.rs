//! Literals, clauses, and the clause set of a query.

use std::collections::BTreeMap;
use std::ops::Not;

use rustc_hash::{FxHashMap, FxHashSet};

use super::term::LARGEST_TREE;
use super::{Op, Term, Terms};

/// An atom with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Lit(u32);

impl Lit {
    #[inline]
    pub(crate) fn new(atom: Term, positive: bool) -> Lit {
        Lit((atom.index() as u32) << 1 | u32::from(!positive))
    }

    #[inline]
    pub(crate) fn atom(self) -> Term {
        Term::new(self.0 as usize >> 1)
    }

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The same sign on another atom.
    #[inline]
    pub(crate) fn with_atom(self, atom: Term) -> Lit {
        Lit::new(atom, self.is_positive())
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// A multiset of literals. A *normal* clause repeats no literal, and numbers its variables by first occurrence.
pub(crate) type Clause = Vec<Lit>;

/// The most symbols of a clause that is walked as a tree. `let` and unification can make that exponential.
pub(crate) const LARGEST_CLAUSE: u64 = 4_000_000;

/// What the user said about the triggers of one clause.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Hint {
    /// The positions of the pinned literals, rising.
    pub pinned: Option<Vec<usize>>,
    /// The multi-patterns of the clause's formula, in the clause's variables. They may be terms of any shape.
    pub patterns: Vec<Vec<Term>>,
}

/// The normal clauses of one query.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClauseSet {
    pub clauses: Vec<Clause>,
    /// By index in `clauses`.
    pub hints: BTreeMap<usize, Hint>,
    /// The indices of the clauses that come from the goal, rising. They only steer the search.
    pub goals: Vec<usize>,
    /// By index in `clauses`, and perhaps only for the first ones: the formula that the clause comes from. It only steers
    /// the search.
    pub formulas: Vec<Option<Term>>,
}

impl ClauseSet {
    pub(crate) fn new(clauses: Vec<Clause>) -> ClauseSet {
        ClauseSet { clauses, ..ClauseSet::default() }
    }

    pub(crate) fn pinned(&self, index: usize) -> Option<&[usize]> {
        self.hints.get(&index)?.pinned.as_deref()
    }

    pub(crate) fn is_goal(&self, index: usize) -> bool {
        self.goals.binary_search(&index).is_ok()
    }

    pub(crate) fn formula(&self, index: usize) -> Option<Term> {
        self.formulas.get(index).copied().flatten()
    }

    /// Adds a clause, with the formula that it comes from.
    pub(crate) fn push(&mut self, clause: Clause, formula: Option<Term>, is_goal: bool) {
        if is_goal {
            self.goals.push(self.clauses.len());
        }
        self.formulas.resize(self.clauses.len(), None);
        self.formulas.push(formula);
        self.clauses.push(clause);
    }

    pub(crate) fn has_equality(&self, terms: &Terms) -> bool {
        self.clauses.iter().any(|clause| terms.has_equality(clause))
    }

    /// Puts the clauses of another set after these.
    pub(crate) fn append(&mut self, later: ClauseSet) {
        let start = self.clauses.len();
        self.hints.extend(later.hints.into_iter().map(|(index, hint)| (start + index, hint)));
        self.goals.extend(later.goals.iter().map(|index| start + index));
        self.formulas.resize(start, None);
        self.formulas.extend(later.formulas);
        self.clauses.extend(later.clauses);
    }

    /// Keeps only the first clauses.
    pub(crate) fn truncate(&mut self, count: usize) {
        self.clauses.truncate(count);
        self.formulas.truncate(count);
        self.hints.split_off(&count);
        self.goals.truncate(self.goals.partition_point(|&index| index < count));
    }

    /// The clauses that have a variable.
    pub(crate) fn quantified(&self, terms: &Terms) -> ClauseSet {
        self.filter(|_, clause| !terms.is_ground_clause(clause))
    }

    /// The clauses that `keep` accepts, with their hints.
    pub(crate) fn filter(&self, mut keep: impl FnMut(usize, &[Lit]) -> bool) -> ClauseSet {
        let mut kept = ClauseSet::default();
        for (index, clause) in self.clauses.iter().enumerate().filter(|(index, clause)| keep(*index, clause)) {
            kept.hints.extend(self.hints.get(&index).map(|hint| (kept.clauses.len(), hint.clone())));
            kept.push(clause.clone(), self.formula(index), self.is_goal(index));
        }
        kept
    }
}

/// Up to this length, scanning a clause is cheaper than hashing it.
const SHORT: usize = 32;

impl Terms {
    pub(crate) fn is_ground_clause(&self, clause: &[Lit]) -> bool {
        clause.iter().all(|literal| self.is_ground(literal.atom()))
    }

    pub(crate) fn has_equality(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|literal| matches!(self.head_op(literal.atom()), Op::Equal(_) | Op::Distinct(_)))
    }

    /// The number of symbols in the clause as a tree.
    pub(crate) fn clause_size(&self, clause: &[Lit]) -> u64 {
        clause.iter().map(|literal| u64::from(self.size(literal.atom()))).sum()
    }

    /// The variables of some literals, in order of first occurrence.
    pub(crate) fn variables(&self, literals: &[Lit]) -> Vec<Term> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        let mut note = |part: Term| {
            if self.is_variable(part) && seen.insert(part) {
                found.push(part);
            }
        };
        for atom in literals.iter().map(|literal| literal.atom()) {
            if self.size(atom) <= LARGEST_TREE {
                self.for_each_variable(atom, &mut note);
            } else {
                self.open_subterms(atom).into_iter().for_each(&mut note);
            }
        }
        found
    }

    /// Replaces each variable by `values[its number]`, literal by literal.
    pub(crate) fn instantiate(&mut self, clause: &[Lit], values: &[Term]) -> Clause {
        clause.iter().map(|literal| literal.with_atom(self.substitute(literal.atom(), values))).collect()
    }

    /// The normal form of a clause.
    pub(crate) fn normalize(&mut self, clause: &[Lit]) -> Clause {
        let mut renaming: FxHashMap<Term, Term> = FxHashMap::default();
        let mut rename = |terms: &mut Terms, variable: Term| {
            let next = renaming.len();
            *renaming.entry(variable).or_insert_with(|| terms.variable(next, terms.sort(variable)))
        };
        let renamed = |literal: &Lit| literal.with_atom(self.replace_variables(literal.atom(), &mut rename));
        let mut normal = clause.iter().map(renamed).collect();
        merge_duplicates(&mut normal);
        normal
    }
}

/// Deletes each literal that repeats an earlier one.
pub(crate) fn merge_duplicates(clause: &mut Clause) {
    if clause.len() > SHORT {
        let mut seen = FxHashSet::default();
        return clause.retain(|&literal| seen.insert(literal));
    }
    let mut kept = 0;
    for position in 0..clause.len() {
        if !clause[..kept].contains(&clause[position]) {
            clause[kept] = clause[position];
            kept += 1;
        }
    }
    clause.truncate(kept);
}

/// Whether the clause holds an atom with both signs.
pub(crate) fn is_tautology(clause: &[Lit]) -> bool {
    if clause.len() > SHORT {
        let literals: FxHashSet<Lit> = clause.iter().copied().collect();
        return clause.iter().any(|&literal| literals.contains(&!literal));
    }
    clause.iter().enumerate().any(|(position, &literal)| clause[..position].contains(&!literal))
}
