//! Queries that share their formulas, clauses, steps and models, by `spec/shared-queries.md`.
//!
//! The formulas of a query are a stack of frames, and each frame is clausified once. A step belongs to the newest frame
//! that it rests on, and may be used for as long as that is open.

use crate::answer::{self, Answers};
use crate::certificate::{Answer, Evidence, Frame, LiteralNumber, Rule, Saturated, Step, Turn};
use crate::clausify::{Input, clausify, require_fresh};
use crate::derivation::{Derivation, Purpose};
use crate::prelude::*;
use crate::problem::require_same;
use crate::read::{Change, Problem};
use crate::report;

/// An open frame. The first is no frame of the file: it is always open, and has the steps that rest on none.
#[derive(Clone, Copy, Default)]
struct Open {
    /// Frames count up through the whole file, so the newer of two has the greater number.
    number: usize,
    /// Where its formulas and its clauses end.
    formulas: usize,
    clauses: usize,
}

/// What a turn leaves to the next.
#[derive(Default)]
struct Context {
    /// The formulas of the query at hand as they were read, the clauses of the open frames, and the symbols of all
    /// namings.
    input: Input,
    open: Vec<Open>,
    opened: usize,
    /// For each clause of the input, the oldest open frame that has it.
    owners: FxHashMap<Clause, usize>,
    derivation: Derivation,
    /// By step: the frame that it belongs to.
    homes: Vec<usize>,
    /// The answer that an amendment changes.
    model: Option<Box<Answer>>,
}

/// Checks the last queries of the problem, one for each turn.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, problem: &Problem, turns: Vec<Turn>) -> Result<Answers> {
    // A turn does not tell whether its refutation needs the conjecture, and `--strict` must know.
    require!(!problem.has_conjecture, Problem, "a problem with a conjecture has one query, which shares nothing");
    let namings = turns.iter().flat_map(|turn| &turn.frames).flat_map(|frame| [&frame.quantified, &frame.ground]);
    let fresh = namings.try_map(|naming| Ok(tables.naming(naming)?.fresh))?.concat();
    require_fresh(terms, &fresh)?;
    let (derivation, input) = (Derivation::new(Purpose::Refutation, &fresh), Input { fresh, ..Input::default() });
    let mut context = Context { input, open: vec![Open::default()], derivation, ..Context::default() };
    let (alone, sharing) = problem.queries.changes.split_at(problem.queries.changes.len() - turns.len());
    alone.iter().for_each(|change| change.apply(&mut context.input.formulas));
    sharing.iter().zip(turns).zip(alone.len() + 1..).try_map(|((change, turn), number)| {
        // A turn of a few bytes can ask for a pass over the whole context.
        terms.budget.read_clock()?;
        let entered = context.enter(terms, tables, problem, change, &turn);
        let answered = entered.and_then(|()| context.answer(terms, tables, turn.evidence));
        answered.map_err(|error| error.in_query(Some(number)))
    })
}

impl Context {
    /// Closes and opens frames as the turn says, and holds them to the formulas of its query.
    fn enter(&mut self, terms: &mut Terms, tables: &Tables, problem: &Problem, change: &Change, turn: &Turn) -> Result {
        change.apply(&mut self.input.formulas);
        let mut end = self.close_frames(turn.keep, change.kept)?;
        for frame in &turn.frames {
            let (theirs, rest) = (tables.terms(&frame.formulas)?, &self.input.formulas[end..]);
            require_same(terms, problem, &rest[..rest.len().min(theirs.len())], &theirs, "")?;
            end += theirs.len();
            self.open_frame(terms, tables, frame, end)?;
        }
        // The open frames hold the query's first formulas. An answer speaks of the whole query only if none is left
        // over, and `Unknown` claims nothing.
        let is_unknown = matches!(&turn.evidence, Evidence::Whole(answer) if matches!(**answer, Answer::Unknown(_)));
        if is_unknown { Ok(()) } else { require_same(terms, problem, &self.input.formulas[end..], &[], "") }
    }

    /// The open frames were compared with the query before. So those that stay must lie within the `kept` formulas.
    /// Gives the number of their formulas.
    fn close_frames(&mut self, keep: usize, kept: usize) -> Result<usize> {
        let fits = self.open.get(keep).is_some_and(|last| last.formulas <= kept);
        require!(fits, Problem, "the query does not begin with {keep} of the open frames");
        self.open.truncate(keep + 1);
        for clause in self.input.clauses.drain(self.open[keep].clauses..) {
            if self.owners.get(&clause).is_some_and(|&owner| owner > self.open[keep].number) {
                self.owners.remove(&clause);
            }
        }
        Ok(self.open[keep].formulas)
    }

    fn open_frame(&mut self, terms: &mut Terms, tables: &Tables, frame: &Frame, end: usize) -> Result {
        self.opened += 1;
        let (quantified, ground) = (tables.naming(&frame.quantified)?, tables.naming(&frame.ground)?);
        for clause in clausify(terms, &tables.terms(&frame.formulas)?, &quantified, &ground)?.clauses {
            terms.budget.reserve(2 * size_of::<Clause>() + size_of_val(&clause[..]))?;
            self.owners.entry(clause.clone()).or_insert(self.opened);
            self.input.clauses.push(clause);
        }
        self.open.push(Open { number: self.opened, formulas: end, clauses: self.input.clauses.len() });
        Ok(())
    }

    fn answer(&mut self, terms: &mut Terms, tables: &Tables, evidence: Evidence) -> Result<report::Query> {
        let mut answer = match evidence {
            Evidence::Steps(steps) => return self.refute(terms, tables, &steps),
            Evidence::Whole(answer) => answer,
            // An amendment only saves writing: the model that results is checked in full below, like any other.
            Evidence::Amended { dropped, added } => {
                let mut last = self.model.take().ok_or(rejection!(Model, "there is no earlier model to amend"))?;
                let model = model_of(&mut last).expect("only an answer with a model is kept");
                model.retain(|literal| !dropped.contains(literal));
                model.extend(added);
                last
            }
        };
        let report = terms.scratch(|terms| answer::check(terms, tables, &self.input, &answer))?;
        if model_of(&mut answer).is_some() {
            self.model = Some(answer);
        }
        Ok(report)
    }

    fn refute(&mut self, terms: &mut Terms, tables: &Tables, steps: &[Step]) -> Result<report::Query> {
        self.derivation.extend(terms, tables, steps, &|clause| self.owners.contains_key(clause))?;
        // That has made sure that each `Input` has an owner, and that each premise is an earlier step.
        for (number, (_, rule)) in (self.homes.len()..).zip(steps) {
            let mut home = if let Rule::Input = rule { self.owners[&self.derivation.clauses[number]] } else { 0 };
            for premise in rule.premises() {
                let its_home = self.homes[premise as usize];
                let is_open = self.open.binary_search_by_key(&its_home, |frame| frame.number).is_ok();
                require!(is_open, Derivation, "step {number} uses step {premise}, which rests on a closed frame");
                home = home.max(its_home);
            }
            self.homes.push(home);
        }
        Ok(answer::verified(&self.input, report::Route::Refutation, vec![("steps", steps.len())]))
    }
}

fn model_of(answer: &mut Answer) -> Option<&mut Vec<LiteralNumber>> {
    use crate::certificate::{Equality::Absent, Route::Triggers};
    match answer {
        Answer::Congruence(model) => Some(model),
        Answer::Saturated(Saturated { equality: Absent, route: Triggers { model, .. }, .. }) => Some(model),
        _ => None,
    }
}
