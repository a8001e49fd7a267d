//! Puts finished clauses in normal form, and carries the user's patterns and pins over to them.
//!
//! A solver instantiates a nested quantifier only in an instance of the one around it. So a pattern of a clause joins one
//! pattern of each quantifier that the clause lies under.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Clausifier, Origin};
use crate::input::read::{Annotation, Assertion};
use crate::logic::budget::{Budget, Stop};
use crate::logic::{Clause, Hint, Lit, Op, Term, Terms, merge_duplicates};

/// A pattern with more symbols than this is of no use for matching, and is left out.
const LARGEST_PATTERN: u32 = 10_000;
/// Nesting multiplies patterns, and a clause keeps only the first so many.
const MOST_PATTERNS: usize = 64;

/// A clause that may still grow.
#[derive(Default)]
pub(super) struct Draft {
    pub literals: SmallVec<[Lit; 4]>,
    /// The annotations of the quantifiers that it lies under, as indices.
    pub hints: Vec<usize>,
}

impl Draft {
    pub(super) fn new(literals: impl IntoIterator<Item = Lit>) -> Draft {
        Draft { literals: literals.into_iter().collect(), hints: Vec::new() }
    }

    pub(super) fn join<'a>(parts: impl Iterator<Item = &'a Draft>) -> Draft {
        let mut whole = Draft::default();
        for part in parts {
            whole.literals.extend_from_slice(&part.literals);
            whole.hints.extend_from_slice(&part.hints);
        }
        whole
    }
}

/// From the variables of a draft to those of its clause.
type Renaming = FxHashMap<Term, Term>;

impl Clausifier<'_> {
    /// Moves the drafts to the run's clauses.
    pub(super) fn emit(&mut self, origin: Origin, source: Option<&Assertion>) -> Result<(), Stop> {
        for draft in self.drafts.drain(..) {
            let (mut renaming, mut clause) = (Renaming::default(), draft.literals.into_vec());
            merge_duplicates(&mut clause);
            for literal in &mut clause {
                *literal = literal.with_atom(rename(self.terms, literal.atom(), &mut renaming, self.budget)?);
            }
            let set = &mut self.run.clauses;
            let annotations = draft.hints.iter().map(|&index| &self.hints[index]);
            // A pattern holds back even a clause without variables, which pins on its own literals cannot.
            if annotations.clone().any(|each| matches!(each, Annotation::Patterns(_)) || !renaming.is_empty()) {
                let hint = hint(self.terms, &clause, annotations, &renaming, self.budget)?;
                // Even an empty hint is kept: it says that the clause has a pattern which does not fit it.
                set.hints.insert(set.clauses.len(), hint);
            }
            set.push(clause, source.map(|assertion| assertion.term), source.is_some_and(|assertion| assertion.goal));
            self.run.origins.push(origin);
        }
        Ok(())
    }

    /// Arranges for the annotation of the quantifier that was just entered to reach the clauses of its body.
    pub(super) fn note_annotation(&mut self, quantifier: Term) {
        let hint = match self.annotations.get(quantifier) {
            None => return,
            Some(Annotation::Patterns(patterns)) if patterns.is_empty() => return,
            Some(Annotation::Pins(pins)) => {
                Annotation::Pins(pins.iter().filter_map(|pin| Some(pin.with_atom(self.pattern(pin.atom())?))).collect())
            }
            Some(Annotation::Patterns(patterns)) => {
                let patterns =
                    patterns.iter().filter_map(|terms| terms.iter().map(|&term| self.pattern(term)).collect());
                Annotation::Patterns(patterns.collect())
            }
        };
        self.open_hint(hint);
    }

    /// Makes the term that names a part of a patterned quantifier the pattern of its definition. That term comes up just
    /// when an instance of the quantifier does.
    pub(super) fn note_definition(&mut self, subject: Term, name: Term) {
        if self.under_patterns.contains(&subject) && !self.terms.is_ground(name) {
            self.open_hint(Annotation::Patterns(vec![vec![name]]));
        }
    }

    /// Notes that a formula or term gets a name where the clausifier is now.
    pub(super) fn note_name(&mut self, subject: Term) {
        if self.open_hints > 0 {
            self.under_patterns.insert(subject);
        }
    }

    /// The hint goes to the clauses of the tasks that are pushed next.
    fn open_hint(&mut self, hint: Annotation) {
        self.open_hints += 1;
        self.tasks.push(super::Task::Attach { hint: self.hints.len(), start: self.drafts.len() });
        self.hints.push(hint);
    }

    /// A term or atom under the environment, unless it holds formulas, or variables that mean nothing here.
    fn pattern(&mut self, mut term: Term) -> Option<Term> {
        while *self.terms.head_op(term) == Op::Not {
            term = self.terms.args(term)[0];
        }
        let fit = matches!(self.terms.head_op(term), Op::Declared(_) | Op::Builtin(..) | Op::Equal(_))
            && self.plain.has_plain_arguments(self.terms, term)
            && self.terms.size(term) <= LARGEST_PATTERN;
        let value = |terms: &Terms, variable| {
            self.environment.get(terms, variable).filter(|&value| terms.sort(value) == terms.sort(variable))
        };
        if fit { replace_variables(self.terms, term, value) } else { None }
    }
}

/// Numbers the variables by first occurrence.
fn rename(terms: &mut Terms, atom: Term, renaming: &mut Renaming, budget: &mut Budget) -> Result<Term, Stop> {
    // A large term is walked as a graph, which is no larger than the store.
    let visits = if terms.is_ground(atom) { 1 } else { terms.len().min(terms.size(atom) as usize) };
    budget.spend(2 * visits as u64)?;
    Ok(terms.replace_variables(atom, |terms, variable| {
        let next = renaming.len();
        *renaming.entry(variable).or_insert_with(|| terms.variable(next, terms.sort(variable)))
    }))
}

/// Gives `None` if a variable has no value.
fn replace_variables(terms: &mut Terms, term: Term, value: impl Fn(&Terms, Term) -> Option<Term>) -> Option<Term> {
    let mut total = true;
    let replaced = terms.rewrite(term, |terms, part| {
        if !terms.is_variable(part) {
            return terms.is_ground(part).then_some(part);
        }
        let value = value(terms, part);
        total &= value.is_some();
        value.or(Some(part))
    });
    total.then_some(replaced)
}

/// Pins select their own literals, and a pattern those with its atoms. The first selection that holds every variable
/// counts, or else the first of all, so that a pattern which cannot work is reported and not passed over.
fn hint<'a>(
    terms: &mut Terms,
    clause: &Clause,
    annotations: impl Iterator<Item = &'a Annotation>,
    renaming: &Renaming,
    budget: &mut Budget,
) -> Result<Hint, Stop> {
    let mut rename = |term| replace_variables(terms, term, |_, variable| renaming.get(&variable).copied());
    let select = |wanted: &dyn Fn(Lit) -> bool| (0..clause.len()).filter(|&at| wanted(clause[at])).collect::<Vec<_>>();
    let (mut joined, mut selections) = (None, Vec::new());
    for annotation in annotations {
        match annotation {
            Annotation::Pins(pins) => {
                budget.spend((pins.len() * clause.len()) as u64)?;
                let pins: Vec<Lit> = pins.iter().filter_map(|pin| Some(pin.with_atom(rename(pin.atom())?))).collect();
                selections.push(select(&|literal| pins.contains(&literal)));
            }
            // The hints of a draft run from the inside out, and the outer parts go first.
            Annotation::Patterns(outer) => {
                let inner: Vec<Vec<Term>> = joined.unwrap_or_else(|| vec![Vec::new()]);
                let pairs = outer.iter().flat_map(|first| inner.iter().map(move |rest| [&first[..], rest].concat()));
                let all: Vec<Vec<Term>> = pairs.take(MOST_PATTERNS.max(outer.len())).collect();
                budget.spend(all.iter().map(|pattern| pattern.len() as u64).sum())?;
                joined = Some(all);
            }
        }
    }
    let mut patterns = Vec::new();
    for pattern in joined.unwrap_or_default() {
        budget.spend((pattern.len() * clause.len()) as u64)?;
        let parts: Vec<Term> = pattern.iter().filter_map(|&term| rename(term)).collect();
        let selection = select(&|literal| parts.contains(&literal.atom()));
        if !selection.is_empty() {
            selections.push(selection);
        }
        // A part with a variable that the clause lacks cannot be put in the clause's terms.
        if parts.len() == pattern.len() {
            patterns.push(parts);
        }
    }
    let covers = |selection: &&Vec<usize>| {
        terms.variables(&selection.iter().map(|&at| clause[at]).collect::<Clause>()).len() == renaming.len()
    };
    Ok(Hint { pinned: selections.iter().find(covers).or(selections.first()).cloned(), patterns })
}
