//! Choosing the triggers of a clause.
//!
//! *Literal triggers* ask for all literals but one to be false, so their instances conflict or propagate. *Term
//! triggers* ask only that some subterms, which hold every variable, exist in the model.

use rustc_hash::FxHashSet;

use super::flat::{FlatClause, Part, Slot};
use crate::logic::{Hint, Lit, Matcher, Op, Operator, Term, Terms};

/// A longer clause has few literal triggers, and a larger one has none.
const MOST_LITERALS: usize = 6;
const MOST_PARTS: usize = 100;
const MOST_SINGLE_TRIGGERS: usize = 6;
const MOST_MULTI_TRIGGERS: usize = 3;

/// What a match must find in the model. A variable that it leaves open ranges over its whole sort.
#[derive(Clone, Default)]
pub(super) struct Trigger {
    pub terms: Vec<Slot>,
    /// Literals that must be false.
    pub denied: Vec<(Slot, bool)>,
}

/// Which of two nested terms with the same variables is the trigger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Nesting {
    /// It matches more often.
    Inner,
    /// It brings in fewer new terms.
    Outer,
}

/// A set of variables. Those from the 64th on share a bit, which can only make a trigger less apt.
type Variables = u64;

pub(super) struct Chooser<'a> {
    clause: &'a FlatClause,
    terms: &'a Terms,
    /// By slot.
    variables: Vec<Variables>,
    /// By slot: whether it applies a Skolem function or the name of a term. Only instances bring those in.
    is_skolem: Vec<bool>,
    all: Variables,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(clause: &'a FlatClause, terms: &'a Terms) -> Chooser<'a> {
        let (mut variables, mut is_skolem) = (Vec::<Variables>::new(), Vec::<bool>::new());
        let atoms: FxHashSet<Slot> = clause.literals.iter().map(|&(atom, _)| atom).collect();
        for (slot, part) in clause.parts.iter().enumerate() {
            let own = if slot < clause.variables { 1 << slot.min(63) } else { 0 };
            variables.push(part.args().iter().fold(own, |set, argument| set | variables[argument.index()]));
            let is_fresh = matches!(part, Part::Apply(symbol, _) if matches!(terms.op(*symbol), Op::Fresh(_)));
            let inherits = part.args().iter().any(|argument| is_skolem[argument.index()]);
            is_skolem.push(inherits || is_fresh && !atoms.contains(&Slot::new(slot)));
        }
        let all = variables.iter().fold(0, |all, set| all | set);
        Chooser { clause, terms, variables, is_skolem, all }
    }

    fn variables_of(&self, slots: impl IntoIterator<Item = Slot>) -> Variables {
        slots.into_iter().fold(0, |set, slot| set | self.variables[slot.index()])
    }

    /// The subterms that can be matched, inner ones first. Sums and comparisons are left out: there are too many, and
    /// they are equal in ways that the E-graph does not see.
    fn applications(&self) -> impl DoubleEndedIterator<Item = Slot> {
        let is_arithmetic = |it: &Operator| it.is_arithmetic() || matches!(it, Operator::Less | Operator::LessEqual);
        (0..self.clause.own).map(Slot::new).filter(move |&slot| {
            matches!(self.clause.part(slot), Part::Apply(..))
                && !self.terms.operator(self.clause.terms[slot.index()]).is_some_and(is_arithmetic)
        })
    }

    /// The user's patterns, completed if they miss a variable, or else the pinned literals.
    pub(super) fn given_triggers(&self, literals: &[Lit], hint: &Hint) -> Vec<Trigger> {
        let slot = |term: &Term| self.clause.slots.get(term).copied();
        let deny = |&position: &usize| Some((slot(&literals[position].atom())?, literals[position].is_positive()));
        let pattern = |terms: &Vec<Term>| Trigger {
            terms: self.complete(terms.iter().filter_map(slot).collect()),
            denied: Vec::new(),
        };
        match &hint.pinned {
            Some(pinned) if hint.patterns.is_empty() => {
                vec![Trigger { terms: Vec::new(), denied: pinned.iter().filter_map(deny).collect() }]
            }
            _ => hint.patterns.iter().map(pattern).collect(),
        }
    }

    /// All literals are false.
    pub(super) fn conflict_trigger(&self) -> Option<Trigger> {
        (self.clause.own <= MOST_PARTS).then(|| Trigger { terms: Vec::new(), denied: self.clause.literals.clone() })
    }

    /// All negative literals are false, as in positive hyperresolution. An atom that the assignment lacks counts as false,
    /// so these find just the instances that its least completion does not satisfy.
    ///
    /// The other variables range over their sorts, unless a function of the input takes them all. Its term must then
    /// exist, since nothing else can ask about that function's value there.
    pub(super) fn forward_triggers(&self) -> Vec<Trigger> {
        let mut denied = self.clause.literals.clone();
        denied.retain(|&(_, is_positive)| !is_positive);
        let open = self.all & !self.variables_of(denied.iter().map(|&(atom, _)| atom));
        let is_atom = |slot: Slot| self.clause.literals.iter().any(|&(atom, _)| atom == slot);
        let binds_the_rest = |&slot: &Slot| {
            open != 0 && open & !self.variables_of([slot]) == 0 && !self.is_skolem[slot.index()] && !is_atom(slot)
        };
        let binders: Vec<Slot> = self.applications().filter(binds_the_rest).take(MOST_SINGLE_TRIGGERS).collect();
        if binders.is_empty() {
            return vec![Trigger { terms: Vec::new(), denied }];
        }
        binders.into_iter().map(|slot| Trigger { terms: vec![slot], denied: denied.clone() }).collect()
    }

    /// None derives an `s ≠ t`: there are too many true ones, and few are of use.
    pub(super) fn propagation_triggers(&self) -> Vec<Trigger> {
        let literals = &self.clause.literals;
        if self.clause.own > MOST_PARTS || literals.len() < 2 {
            return Vec::new();
        }
        let is_long = literals.len() > MOST_LITERALS;
        let is_wanted = |&position: &usize| {
            let (atom, positive) = literals[position];
            positive || !is_long && matches!(self.clause.part(atom), Part::Apply(..))
        };
        let spared =
            (0..literals.len()).filter(is_wanted).take(if is_long { MOST_LITERALS / 2 } else { MOST_LITERALS });
        spared.filter_map(|position| self.sparing(position)).collect()
    }

    /// All literals but one are false. If they miss a variable, the terms of that one must exist.
    fn sparing(&self, position: usize) -> Option<Trigger> {
        let mut denied = self.clause.literals.clone();
        let (spared, _) = denied.remove(position);
        let known = self.variables_of(denied.iter().map(|&(atom, _)| atom));
        let mut terms = self.clause.part(spared).args().to_vec();
        terms.retain(|&slot| self.variables_of([slot]) & !known != 0 && slot.index() >= self.clause.variables);
        (known | self.variables_of(terms.iter().copied()) == self.all).then_some(Trigger { terms, denied })
    }

    pub(super) fn term_triggers(&self, nesting: Nesting) -> Vec<Trigger> {
        let (skolem, plain): (Vec<Slot>, Vec<Slot>) =
            self.applications().partition(|slot| self.is_skolem[slot.index()]);
        let mut choices: Vec<Vec<Slot>> = self.singles(&plain, nesting).into_iter().map(|slot| vec![slot]).collect();
        if choices.is_empty() {
            choices = self.covers(&plain);
        }
        choices.extend(self.singles(&skolem, Nesting::Inner).into_iter().map(|slot| vec![slot]));
        if choices.is_empty() {
            choices = self.covers(&[plain, skolem].concat());
        }
        // A variable that no term holds ranges over its sort. There are too many numbers for that to be preferred.
        let is_number = |part: &Part| matches!(*part, Part::Variable(sort) if self.terms.is_numeric(sort));
        if choices.is_empty() && !self.clause.parts.iter().any(is_number) {
            choices.push(self.complete(Vec::new()));
        }
        choices.into_iter().map(|terms| Trigger { terms, denied: Vec::new() }).collect()
    }

    /// Whether a term trigger leaves a variable to range over its sort.
    pub(super) fn enumerates(&self, trigger: &Trigger) -> bool {
        self.variables_of(trigger.terms.iter().copied()) != self.all
    }

    /// Terms that each hold every variable. One that would feed itself is taken only if there is no other.
    fn singles(&self, candidates: &[Slot], nesting: Nesting) -> Vec<Slot> {
        let mut full: Vec<Slot> = candidates.to_vec();
        full.retain(|&slot| self.variables_of([slot]) == self.all);
        full.truncate(MOST_PARTS);
        let calm: Vec<Slot> = full.iter().copied().filter(|&slot| !self.loops(slot, &full)).collect();
        let pool = if calm.is_empty() { full } else { calm };
        let is_above = |outer: Slot, inner: Slot| self.clause.part(outer).args().contains(&inner);
        let is_beaten = |slot: Slot| match nesting {
            Nesting::Inner => pool.iter().any(|&other| is_above(slot, other)),
            Nesting::Outer => pool.iter().any(|&other| is_above(other, slot)),
        };
        pool.iter().copied().filter(|&slot| !is_beaten(slot)).take(MOST_SINGLE_TRIGGERS).collect()
    }

    /// Whether the term matches a larger one of its clause, as `f(X)` does `f(g(X))`.
    fn loops(&self, slot: Slot, others: &[Slot]) -> bool {
        let pattern = self.clause.terms[slot.index()];
        others.iter().map(|other| self.clause.terms[other.index()]).any(|other| {
            let size = self.terms.size(other);
            self.terms.size(pattern) < size
                && size <= MOST_PARTS as u32
                && Matcher::default().extend(self.terms, pattern, other)
        })
    }

    /// A few sets of terms that hold every variable, each starting from a term that the earlier ones do not use.
    fn covers(&self, candidates: &[Slot]) -> Vec<Vec<Slot>> {
        let mut unused = candidates.to_vec();
        let mut covers = Vec::new();
        while covers.len() < MOST_MULTI_TRIGGERS
            && let Some(first) = self.best_addition(&unused, 0)
        {
            let cover = self.extend(vec![first], candidates);
            if self.variables_of(cover.iter().copied()) != self.all {
                break;
            }
            unused.retain(|slot| !cover.contains(slot));
            covers.push(cover);
        }
        covers
    }

    /// Adds terms of the clause for the variables that these miss, as far as there are any.
    fn complete(&self, chosen: Vec<Slot>) -> Vec<Slot> {
        self.extend(chosen, &self.applications().collect::<Vec<_>>())
    }

    fn extend(&self, mut chosen: Vec<Slot>, candidates: &[Slot]) -> Vec<Slot> {
        while let Some(next) = self.best_addition(candidates, self.variables_of(chosen.iter().copied())) {
            chosen.push(next);
        }
        chosen
    }

    /// The first term with the most new variables, and then with the most known ones, which keep the join small.
    fn best_addition(&self, candidates: &[Slot], known: Variables) -> Option<Slot> {
        let merit = |slot: Slot| [!known, known].map(|set| (self.variables_of([slot]) & set).count_ones());
        candidates.iter().rev().copied().filter(|&slot| merit(slot)[0] > 0).max_by_key(|&slot| merit(slot))
    }
}
