//! Looks for values of a clause's variables that make it false in a finite model.
//!
//! Variables get their values one by one, and a term is evaluated when its last variable has one. A branch ends at a
//! true literal. It also ends if the terms that later stages read have values that were searched before.

use super::Model;
use crate::prelude::*;
use crate::terms::join::Turn;

/// The record of what was searched is dropped when it holds this many words.
const MAX_RECORD: usize = 1 << 24;

struct Stage {
    variable: Term,
    size: u32,
    /// The terms whose last variable this is, arguments first, and the literals among them.
    terms: Vec<Term>,
    literals: Clause,
    /// The terms of this stage and earlier ones that later stages read, unless those are all variables so far.
    frontier: Option<Vec<Term>>,
}

pub(super) fn check(terms: &Terms, model: &mut Model, clause: &[Literal]) -> Result {
    if clause.iter().any(|&literal| terms.is_ground(literal.atom()) && model.is_true(literal)) {
        return Ok(());
    }
    let stages = stages(terms, model, clause)?;
    require!(!stages.is_empty(), Coverage, "the input clause {} is false", show::clause(terms, clause));
    let (is_false, variables) = (falsify(terms, model, &stages)?, terms.variables(atoms(clause))?);
    let value = |x: &Term| format!("{} = {}", show::term(terms, *x), model.values[x.index()]);
    let values = || Vec::from_iter(variables.iter().take(32).map(value)).join(", ");
    require!(!is_false, Coverage, "the input clause {} is false for {}", show::clause(terms, clause), values());
    Ok(())
}

/// An estimate of how many branches one branch becomes in a literal's turn.
fn branching(terms: &Terms, model: &Model, turn: &Turn) -> f64 {
    let size = |term: &Term| f64::from(model.sizes[terms.sort(*term).index()]);
    let atom = turn.literal.atom();
    let density = match terms.top(atom) {
        Symbol::Equal(_) => 1.0 / size(&terms.args(atom)[0]),
        _ => *model.densities.get(&terms.head(atom)).unwrap_or(&0.5),
    };
    turn.free.iter().map(size).product::<f64>() * if turn.literal.is_positive() { 1.0 - density } else { density }
}

fn stages(terms: &Terms, model: &Model, clause: &[Literal]) -> Result<Vec<Stage>> {
    let (mut stages, mut stage_of) = (Vec::new(), FxHashMap::default());
    for variable in join::plan(terms, clause, |turn| branching(terms, model, turn))?.into_iter().flat_map(|t| t.free) {
        let size = model.size(terms, terms.sort(variable))?;
        stage_of.insert(variable, stages.len());
        stages.push(Stage { variable, size, terms: Vec::new(), literals: Vec::new(), frontier: None });
    }
    let mut last_read: FxHashMap<Term, usize> = FxHashMap::default();
    for term in terms.subterms(atoms(clause), |term| !terms.is_ground(term))? {
        let Some(stage) = terms.args(term).iter().filter_map(|arg| stage_of.get(arg).copied()).max() else { continue };
        stage_of.insert(term, stage);
        stages[stage].terms.push(term);
        for &arg in terms.args(term) {
            last_read.entry(arg).and_modify(|last| *last = stage.max(*last)).or_insert(stage);
        }
    }
    for &literal in clause.iter().filter(|literal| !terms.is_ground(literal.atom())) {
        stages[stage_of[&literal.atom()]].literals.push(literal);
    }
    let (mut frontier, mut forgets) = (Vec::new(), false);
    for (number, stage) in stages.iter_mut().enumerate() {
        frontier.extend(stage.terms.iter().chain([&stage.variable]));
        let unread = frontier.extract_if(.., |term| last_read.get(term).is_none_or(|&last| last <= number));
        forgets |= unread.filter(|&term| terms.is_variable(term)).count() > 0;
        terms.budget.reserve(size_of_val(&frontier[..]))?;
        stage.frontier = forgets.then(|| frontier.clone());
    }
    Ok(stages)
}

/// Whether some values make every literal of the stages false. If so, they are left in the model.
fn falsify(terms: &Terms, model: &mut Model, stages: &[Stage]) -> Result<bool> {
    let (mut searched, mut words) = (FxHashSet::default(), 0);
    let mut untried = Vec::from_iter(std::iter::once(0..stages[0].size));
    while let Some(values) = untried.last_mut() {
        terms.budget.tick()?;
        let Some(value) = values.next() else {
            untried.pop();
            continue;
        };
        let stage = &stages[untried.len() - 1];
        model.values[stage.variable.index()] = value;
        stage.terms.iter().for_each(|&term| model.evaluate(terms, term));
        if stage.literals.iter().any(|&literal| model.is_true(literal)) {
            continue;
        }
        let Some(next) = stages.get(untried.len()) else { return Ok(true) };
        if let Some(frontier) = &stage.frontier {
            if words > MAX_RECORD {
                (searched, words) = Default::default();
            }
            let values = Vec::from_iter(frontier.iter().map(|term| model.values[term.index()]));
            if !searched.insert((untried.len(), values)) {
                continue;
            }
            words += frontier.len() + 16;
        }
        untried.push(0..next.size);
    }
    Ok(false)
}
