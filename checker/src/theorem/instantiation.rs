//! The condition *instantiation*: the model holds a literal of every instance that it triggers.
//!
//! ```text
//! C
//! ──  the complement of Lθ is in M, for every trigger L of C
//! Cθ
//! ```
//!
//! The θ are found by a join: each trigger in turn is matched against the facts that agree with the variables bound so
//! far. Every trigger sees all facts, so one fact may serve several. A branch ends as soon as a literal is true.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::model::{satisfies, unsatisfied};
use super::{Theory, TheoryClause};
use crate::prelude::*;
use crate::terms::join::Turn;

/// For each trigger, the complements of facts that may be instances of it.
type Candidates = FxHashMap<Literal, Vec<Literal>>;

/// One trigger's part in a join.
struct Stage {
    turn: Turn,
    /// Its instances, sorted by a hash of what they give the variables that earlier stages bind.
    rows: Vec<(u64, Literal)>,
    /// The unselected literals whose last variable this stage binds.
    completes: Clause,
}

/// Returns the number of matches at which a branch of a join ended.
pub(super) fn check(terms: &mut Terms, model: &LiteralSet, theory: &Theory) -> Result<usize> {
    let candidates = candidates(terms, model, theory)?;
    let (mut matcher, mut count) = (Matcher::default(), 0);
    for clause in theory.iter().filter(|clause| clause.selected().iter().all(|l| !candidates[l].is_empty())) {
        count += terms.scratch(|terms| {
            let stages = stages(terms, &mut matcher, &candidates, clause)?;
            let ends = search(terms, model, &mut matcher, &stages)?;
            require!(ends.is_some(), Instantiation, "{}", unsatisfied(terms, &matcher, clause)?);
            Ok(ends.unwrap_or(0))
        })?;
    }
    Ok(count)
}

fn candidates(terms: &Terms, model: &LiteralSet, theory: &Theory) -> Result<Candidates> {
    let mut candidates: Candidates = theory.iter().flat_map(TheoryClause::selected).map(|l| (l, Vec::new())).collect();
    let (triggers, mut index) = (Vec::from_iter(candidates.keys().copied()), Index::default());
    triggers.iter().enumerate().try_for_each(|(number, &trigger)| index.insert(terms, trigger, number))?;
    for &fact in model.list() {
        for number in index.generalisations(terms, !fact)? {
            terms.budget.reserve(2 * size_of::<Literal>())?;
            candidates.entry(triggers[number]).or_default().push(!fact);
        }
    }
    Ok(candidates)
}

fn stages(terms: &Terms, matcher: &mut Matcher, candidates: &Candidates, clause: &TheoryClause) -> Result<Vec<Stage>> {
    // Tests first, then triggers that are tied to earlier ones, and of those the rarest.
    let cost = |turn: &Turn| (!turn.free.is_empty(), turn.bound.is_empty(), candidates[&turn.literal].len());
    let (mut stages, mut stage_of) = (Vec::new(), FxHashMap::default());
    for turn in join::plan(terms, &clause.selected(), cost)? {
        let mut rows = Vec::new();
        for &instance in &candidates[&turn.literal] {
            if matcher.is_instance(terms, &[turn.literal], &[instance])? {
                rows.push((key(terms, matcher, &turn.bound), instance));
            }
        }
        terms.budget.reserve(size_of_val(&rows[..]))?;
        rows.sort_unstable();
        stage_of.extend(turn.free.iter().map(|&variable| (variable, stages.len())));
        stages.push(Stage { turn, rows, completes: Vec::new() });
    }
    // A valid selection is not empty, and holds every variable.
    for literal in clause.unselected() {
        let last = terms.variables([literal.atom()])?.iter().map(|variable| stage_of[variable]).max();
        stages[last.unwrap_or(0)].completes.push(literal);
    }
    Ok(stages)
}

fn key(terms: &Terms, matcher: &Matcher, variables: &[Term]) -> u64 {
    let mut hasher = FxHasher::default();
    variables.iter().for_each(|&variable| matcher.bound(terms, variable).hash(&mut hasher));
    hasher.finish()
}

/// Counts the branches that end in a true literal. If one does not, gives `None` and leaves its θ in the matcher.
fn search(terms: &Terms, model: &LiteralSet, matcher: &mut Matcher, stages: &[Stage]) -> Result<Option<usize>> {
    let mut count = 0;
    matcher.undo(0);
    let mut open = vec![(stages[0].rows.iter(), key(terms, matcher, &[]), 0)];
    while let Some((rows, wanted, mark)) = open.last_mut() {
        matcher.undo(*mark);
        let Some(&(_, instance)) = rows.next().filter(|row| row.0 == *wanted) else {
            open.pop();
            continue;
        };
        let stage = &stages[open.len() - 1];
        if !matcher.matches(terms, stage.turn.literal, instance)? {
            continue;
        }
        if satisfies(terms, model, matcher, &stage.completes)? {
            count += 1;
            continue;
        }
        let Some(next) = stages.get(open.len()) else { return Ok(None) };
        let wanted = key(terms, matcher, &next.turn.bound);
        open.push((next.rows[next.rows.partition_point(|row| row.0 < wanted)..].iter(), wanted, matcher.mark()));
    }
    Ok(Some(count))
}
