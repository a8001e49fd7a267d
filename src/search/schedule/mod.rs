//! Chooses strategies from the shape of a clause set, and runs them. See `spec/schedule.md`.

mod cases;
mod equality;
mod guard;
mod herbrand;
mod labels;
mod model;
mod options;
mod portfolio;
mod race;
mod saturating;
mod strata;
mod strategy;
#[cfg(test)]
mod tests;
mod turns;

use std::sync::Arc;

use crate::logic::budget::{Budget, Cutoff, SECOND, Stats, Stop};
use crate::logic::verdict::{Equality, Route, Theory, Verdict};
use crate::logic::{Clause, ClauseSet, Derivation, LARGEST_CLAUSE, Terms};
use crate::search::closure;
pub(crate) use herbrand::saturate_theory;
use portfolio::Shape;
use race::Finish;
pub(crate) use strata::is_stratified;
use strategy::Problem;
pub(crate) use strategy::Strategy;
pub(crate) use turns::Schedule;

/// What the saturation of axioms with equality gets before any strategy starts. Few that need more end at all.
const QUICK_SUPERPOSITION: u64 = SECOND / 50;
/// What the search for a model gets once patterns have found nothing. A verifier takes `unknown` as well as `sat`.
const MODEL_AFTER_PATTERNS: u64 = SECOND / 4;

/// Called a few times a second with a running strategy's name and counters.
pub(crate) type Progress = Arc<dyn Fn(&'static str, &Stats) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub cutoff: Cutoff,
    /// How many strategies run at once. The result does not depend on it.
    pub threads: usize,
    /// Use just the pinned triggers on the pinned clauses, and never fall back.
    pub keep_triggers: bool,
    /// Refute only by instances at which patterns match, unless the user has given a schedule.
    pub only_patterns: bool,
    /// The user's schedule, which stands in for every built-in one.
    pub schedule: Option<Arc<Schedule>>,
    pub progress: Option<Progress>,
    /// The most counted work for one query.
    pub work: Option<u64>,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Timeout,
    MemoryOut,
    GaveUp(String),
}

pub(crate) struct Outcome {
    pub verdict: Result<Verdict, Unknown>,
    /// The strategy that answered, or else the first.
    pub strategy: &'static str,
    /// The same with its options, and its work, if it is one that `--strategy` can run.
    pub configuration: Option<(Strategy, u64)>,
    pub stats: Stats,
    /// With no answer: the clauses that produced the most instances or resolvents, with their counts.
    pub busiest: Vec<(Clause, u64)>,
}

/// What earlier queries have found out about the non-ground clauses. The caller keeps it while those stay the same.
#[derive(Default)]
pub(crate) struct Known {
    /// A saturation of at least those clauses.
    pub theory: Option<Theory>,
    /// Whether the search for one has been tried.
    pub searched: bool,
    /// The same two under superposition.
    pub superposed: Option<Theory>,
    pub tried_superposition: bool,
}

/// Decides a clause set. New terms are added to `terms`, and old ones keep their indices.
pub(crate) fn solve(terms: &mut Terms, input: &ClauseSet, known: &mut Known, settings: &Settings) -> Outcome {
    let (mut budget, shape) = (settings.budget(), Shape::of(terms, input));
    if input.clauses.iter().any(Vec::is_empty) {
        let input = &ClauseSet::new(vec![Clause::new()]);
        return alone("ground", terms, Problem::new(terms, input), budget);
    }
    if shape.is_ground && settings.schedule.is_none() {
        return alone("ground", terms, Problem { input, shape, theory: None, superposed: None }, budget);
    }
    if settings.only_patterns && settings.schedule.is_none() {
        return by_patterns(terms, input, known, settings);
    }
    if has_huge_clause(terms, input) {
        // The other strategies walk terms as trees.
        return alone("eager-e-matching", terms, Problem::new(terms, input), budget);
    }
    let kept = settings.keep_triggers && (!shape.has_equality || !input.hints.is_empty());
    let plain_axioms = input.clauses.iter().all(|clause| terms.is_ground_clause(clause) || !terms.has_equality(clause));
    let is_wanted = settings.schedule.as_ref().is_none_or(|chosen| chosen.strategies.iter().any(Strategy::uses_theory));
    if known.theory.is_none()
        && known.superposed.is_none()
        && !known.searched
        && plain_axioms
        && is_wanted
        && !shape.has_builtins
    {
        match herbrand::quick_theory(terms, input, kept, &mut budget) {
            Ok(theory) => (known.theory, known.searched) = (theory, true),
            Err(stop) => return Outcome::of("trigger search", Err(stop.into()), budget),
        }
    }
    let is_open = known.theory.is_none() && known.superposed.is_none() && !known.tried_superposition;
    if is_open && shape.has_large_ground_part_with_equality() && settings.schedule.is_none() && !kept {
        let axioms = input.quantified(terms);
        match budget.within(QUICK_SUPERPOSITION, |budget| closure::saturate_axioms(terms, &axioms, budget)) {
            Ok(found) => (known.superposed, known.tried_superposition) = (found.flatten(), true),
            Err(stop) => return Outcome::of("superposition", Err(stop.into()), budget),
        }
    }
    let problem = Problem { input, shape, theory: known.theory.as_ref(), superposed: known.superposed.as_ref() };
    let outcome = match &settings.schedule {
        Some(schedule) => together(schedule, terms, problem, settings, budget),
        None if kept && problem.theory.is_some() && !shape.has_equality => {
            alone("instantiation", terms, problem, budget)
        }
        None if kept => alone("pinned", terms, problem, budget),
        None => together(&portfolio::choose(problem), terms, problem, settings, budget),
    };
    if let (None, Ok(Verdict::Saturated(found))) = (&known.theory, &outcome.verdict)
        && matches!((&found.equality, &found.route), (Equality::Absent, Route::Triggers { .. }))
    {
        known.theory = Some(found.theory.clone());
    }
    outcome
}

/// Refutes only where patterns match. If they find nothing, the schedule may still show a model, but its refutations are ignored.
fn by_patterns(terms: &mut Terms, input: &ClauseSet, known: &mut Known, settings: &Settings) -> Outcome {
    let outcome = alone("patterns", terms, Problem::new(terms, input), settings.budget());
    if !matches!(outcome.verdict, Err(Unknown::GaveUp(_))) {
        return outcome;
    }
    let work = Some(settings.work.unwrap_or(u64::MAX).min(MODEL_AFTER_PATTERNS));
    let other = solve(terms, input, known, &Settings { only_patterns: false, work, ..settings.clone() });
    if matches!(other.verdict, Ok(Verdict::Unsat(_) | Verdict::Lemmas(_)) | Err(_)) { outcome } else { other }
}

/// Looks only for a refutation, for about this much work, and on the caller's thread. It suits small problems.
pub(crate) fn refute(
    terms: &mut Terms,
    input: &ClauseSet,
    work: u64,
    cutoff: Cutoff,
) -> Result<Option<Derivation>, Stop> {
    if has_huge_clause(terms, input) {
        return Ok(None);
    }
    let problem = Problem::new(terms, input);
    let settings = Settings { cutoff, threads: 1, ..Settings::default() };
    match run(&portfolio::LEMMA.cut_to(work), terms, problem, &settings).map(|finish| finish.result) {
        Some(Ok(Verdict::Unsat(refutation))) => Ok(Some(refutation)),
        Some(Ok(_) | Err(Stop::OutOfWork)) | None => Ok(None),
        Some(Err(stop)) => Err(stop),
    }
}

fn has_huge_clause(terms: &Terms, input: &ClauseSet) -> bool {
    input.clauses.iter().any(|clause| !terms.is_ground_clause(clause) && terms.clause_size(clause) > LARGEST_CLAUSE)
}

impl Settings {
    /// For the work of one query outside a race.
    pub(crate) fn budget(&self) -> Budget {
        Budget::limited(self.cutoff, self.work.unwrap_or(u64::MAX))
    }
}

impl Outcome {
    /// What a search with this title has come to, on this budget.
    pub(crate) fn of(strategy: &'static str, verdict: Result<Verdict, Unknown>, budget: Budget) -> Outcome {
        let busiest = if verdict.is_ok() { Vec::new() } else { budget.busiest };
        Outcome { verdict, strategy, configuration: None, stats: budget.stats, busiest }
    }

    /// No strategy has run, or none is to blame.
    pub(crate) fn unknown(reason: Unknown) -> Outcome {
        Outcome::of("none", Err(reason), Budget::default())
    }
}

impl Unknown {
    pub(crate) fn reason(&self) -> &str {
        match self {
            Unknown::Timeout => "the time limit was reached",
            Unknown::MemoryOut => "the memory limit was reached",
            Unknown::GaveUp(reason) => reason,
        }
    }
}

impl From<Stop> for Unknown {
    fn from(stop: Stop) -> Unknown {
        match stop {
            Stop::Timeout => Unknown::Timeout,
            Stop::MemoryOut => Unknown::MemoryOut,
            Stop::OutOfWork => Unknown::GaveUp("the limit on work was reached".into()),
            Stop::Overtaken => Unknown::GaveUp("the search was stopped".into()),
        }
    }
}

fn outcome_of(strategy: Strategy, shape: Shape, verdict: Result<Verdict, Unknown>, budget: Budget) -> Outcome {
    let configuration = Some((strategy, budget.spent()));
    Outcome { configuration, ..Outcome::of(strategy.title(shape), verdict, budget) }
}

/// Runs one strategy on the caller's terms, with no pause.
fn alone(name: &str, terms: &mut Terms, problem: Problem, mut budget: Budget) -> Outcome {
    let strategy = Strategy::named(name);
    let search = strategy.start(terms, problem, &mut budget);
    let excuse = match name {
        "pinned" => "the pinned triggers find no refutation, and are not shown complete; `trigsat triggers` says why",
        "patterns" => "the patterns find no refutation, and the script has turned `:smt.mbqi` off",
        "eager-e-matching" => "no instance refutes the clauses, and one is too large as a tree for any other search",
        _ => "the search ran out of things to try",
    };
    let verdict = match search.and_then(|mut search| search.resume(terms, problem.input, &mut budget)) {
        Ok(found) => found.ok_or_else(|| Unknown::GaveUp(excuse.into())),
        Err(stop) => Err(stop.into()),
    };
    outcome_of(strategy, problem.shape, verdict, budget)
}

/// Races the strategies of a schedule that apply to the problem.
fn run(schedule: &Schedule, terms: &mut Terms, problem: Problem, settings: &Settings) -> Option<Finish> {
    let title = |strategy: &Strategy| strategy.obstacle(problem).is_none().then(|| strategy.title(problem.shape));
    let titles: Vec<_> = schedule.strategies.iter().map(title).collect();
    let start =
        |index: usize, terms: &mut Terms, budget: &mut Budget| schedule.strategies[index].start(terms, problem, budget);
    race::race(terms, problem.input, schedule, &titles, &start, settings)
}

/// `before` has counted the search for triggers.
fn together(schedule: &Schedule, terms: &mut Terms, problem: Problem, settings: &Settings, before: Budget) -> Outcome {
    let cut = settings.work.map(|work| schedule.cut_to(work));
    let schedule = cut.as_ref().unwrap_or(schedule);
    let Some(Finish { strategy, result, mut budget }) = run(schedule, terms, problem, settings) else {
        let lack = |strategy: &Strategy| {
            Some(format!("the strategy `{}` needs {}", strategy.name(), strategy.obstacle(problem)?))
        };
        let lacks: Option<Vec<String>> = schedule.strategies.iter().map(lack).collect();
        let reason = lacks.map_or("every strategy ran out of things to try".into(), |lacks| lacks.join(", and "));
        return Outcome::of("none", Err(Unknown::GaveUp(reason)), before);
    };
    budget.stats.generated += before.stats.generated;
    budget.stats.given += before.stats.given;
    let verdict = result.map_err(|stop| match stop {
        Stop::OutOfWork if cut.is_none() => Unknown::GaveUp("the schedule has no turn left".into()),
        stop => stop.into(),
    });
    outcome_of(schedule.strategies[strategy], problem.shape, verdict, budget)
}
