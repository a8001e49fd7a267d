//! Each strategy alone, on seeded random clause sets. In a race the quickest would hide the faults of the others.
//!
//! Every answer must have a certificate that the checker accepts, and agree with the other strategies and the oracle.
//! `TRIGSAT_SEEDS=FIRST..END` runs other seeds.

mod sample;

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::catch_unwind;

use super::herbrand;
use super::options::{KNOBS, Options, Scope};
use super::portfolio::{self, Shape};
use super::strategy::{self, Strategy};
use crate::input::clausify::Run;
use crate::input::read::{Problem, Source};
use crate::logic::budget::{Budget, SECOND};
use crate::logic::random::Random;
use crate::logic::verdict::Verdict;
use crate::logic::{Term, Terms};
use crate::output::certify::Certificate;
use crate::search::resume::in_turns;
use crate::solver::session::{Answer, Session};
use sample::Sample;

const SEEDS: Range<u64> = 0..200;
const ALLOWANCE: u64 = SECOND / 400;
/// Searches are paused this often, to show that they lose nothing by it.
const TURN: u64 = ALLOWANCE / 50;
/// Each sample gets this many strategies from the built-in schedules, and this many with random options.
const SCHEDULED: usize = 3;
const RANDOM: usize = 6;

/// A strategy's name, and the route of its verified answer.
type Success = (&'static str, &'static str);

/// A sample as the strategies get it, with what a certificate needs.
struct Trial {
    text: String,
    session: Session,
    formulas: Vec<Term>,
    run: Run,
}

impl Trial {
    fn new(text: String) -> Trial {
        let (mut session, budget) = (Session::default(), &mut Budget::default());
        let mut source = Source::decode("sample", text.clone().into(), budget).unwrap();
        let problem = Problem::read(&mut source, None, &mut session.terms, &mut session.annotations, budget).unwrap();
        let run = session.clausify(problem.last()).unwrap();
        Trial { text, session, formulas: problem.last().iter().map(|assertion| assertion.term).collect(), run }
    }

    /// The route, once the checker has accepted the verdict's certificate.
    fn verify(&self, terms: &Terms, verdict: &Verdict) -> Result<&'static str, String> {
        let mut certificate = Certificate::default();
        certificate.open_query(terms, &self.formulas);
        let namings = [self.session.quantified_naming(), &self.run.naming];
        certificate.answer(terms, namings, verdict, &mut Budget::default()).map_err(|error| format!("{error:?}"))?;
        let source = trigsat_check::Source::Bytes { bytes: self.text.as_bytes(), folder: ".".as_ref() };
        let report = trigsat_check::check(source, &certificate.to_bytes(), &Default::default());
        match report.map_err(|error| error.to_string())?.claim {
            trigsat_check::Claim::Answers(queries) => Ok(queries[0].route.ok_or("no answer")?.name()),
            other => Err(format!("{other:?}")),
        }
    }
}

/// Saturation with a third of its options set at random. The error for a bad value lists the good ones.
fn random_saturation(random: &mut Random) -> Strategy {
    let mut settings = vec!["oldest=1".to_string()];
    for knob in KNOBS.iter().filter(|knob| knob.scope > Scope::Nothing && !["oldest", "trace"].contains(&knob.name)) {
        let values = (knob.set)(&mut { Options::DEFAULT }, "?").unwrap_err();
        let values: Vec<&str> = match values.strip_prefix("one of ") {
            Some(words) => words.split(", ").collect(),
            None if knob.name == "tolerance" => vec!["100", "200"],
            None => vec!["0", "1", "3"],
        };
        if random.below(3) == 0 {
            settings.push(format!("{}={}", knob.name, values[random.below(values.len())]));
        }
    }
    format!("saturation:{}", settings.join(",")).parse().unwrap()
}

fn strategies(seed: u64) -> Vec<Strategy> {
    let (mut random, mut chosen) = (Random::new(!seed), Vec::from_iter(Strategy::all()));
    let scheduled: Vec<Strategy> = portfolio::all().iter().flat_map(|schedule| schedule.strategies.clone()).collect();
    chosen.extend((0..SCHEDULED).map(|_| scheduled[random.below(scheduled.len())]));
    chosen.extend((0..RANDOM).map(|_| random_saturation(&mut random)));
    chosen
}

/// Runs each of the strategies that applies to this problem.
fn compare(text: String, strategies: &[Strategy], mut expected: Option<Answer>) -> Result<Vec<Success>, String> {
    let mut trial = Trial::new(text);
    let (terms, input) = (&mut trial.session.terms, &trial.run.clauses);
    let shape = Shape::of(terms, input);
    let plain = !shape.has_equality;
    let search = |budget: &mut Budget| herbrand::quick_theory(terms, input, false, budget);
    let theory = plain.then(|| Budget::default().within(4 * ALLOWANCE, search).unwrap()).flatten().flatten();
    let problem = strategy::Problem { input, shape, theory: theory.as_ref(), superposed: None };
    let mut successes = Vec::new();
    for strategy in strategies.iter().filter(|strategy| strategy.obstacle(problem).is_none()) {
        let (terms, budget) = (&mut trial.session.terms.clone(), &mut Budget::default());
        let mut search = strategy.start(terms, problem, budget).unwrap();
        let found = budget.within(ALLOWANCE, |budget| in_turns(&mut *search, terms, input, TURN, budget));
        let fault = |reason: String| format!("{strategy}: {reason}");
        let Some(verdict) = found.map_err(|stop| fault(format!("{stop:?}")))?.flatten() else { continue };
        let answer = if matches!(verdict, Verdict::Unsat(_)) { Answer::Unsat } else { Answer::Sat };
        successes.push((strategy.name(), trial.verify(terms, &verdict).map_err(fault)?));
        if *expected.get_or_insert(answer) != answer {
            return Err(fault(format!("only it says {answer}")));
        }
    }
    Ok(successes)
}

fn judge(sample: &Sample, seed: u64) -> Result<Vec<Success>, String> {
    catch_unwind(|| compare(sample.to_string(), &strategies(seed), sample.oracle()))
        .unwrap_or_else(|_| Err("a panic".into()))
}

fn shrink(mut sample: Sample, seed: u64, mut fault: String) -> String {
    while let Some(smaller) =
        sample.smaller().into_iter().find_map(|each| judge(&each, seed).err().map(|why| (each, why)))
    {
        (sample, fault) = smaller;
    }
    format!("{fault}\n{sample}")
}

fn seeds() -> Range<u64> {
    let Ok(given) = std::env::var("TRIGSAT_SEEDS") else { return SEEDS };
    let (first, end) = given.split_once("..").expect("TRIGSAT_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn each_strategy_alone_is_certified_and_agrees_with_the_rest() {
    let (mut counts, mut by_oracle) = (BTreeMap::<Success, usize>::new(), 0);
    for seed in seeds() {
        let sample = Sample::new(seed);
        by_oracle += usize::from(sample.oracle().is_some());
        match judge(&sample, seed) {
            Ok(successes) => successes.into_iter().for_each(|success| *counts.entry(success).or_default() += 1),
            Err(fault) => panic!("seed {seed}: {}", shrink(sample, seed, fault)),
        }
    }
    println!("{} verified answers; the oracle decided {by_oracle} clause sets", counts.values().sum::<usize>());
    counts.iter().for_each(|((strategy, route), count)| println!("{count:8}  {strategy}: {route}"));
    if seeds() == SEEDS {
        // No sample has a built-in sort, so the command line's tests run `labels`. None has cases either.
        for name in Strategy::all().map(|strategy| strategy.name()).filter(|name| !["labels", "cases"].contains(name)) {
            assert!(counts.keys().any(|success| success.0 == name), "the strategy {name} solves nothing alone");
        }
        for route in ["refutation", "triggers", "classical", "finite", "triggers+identity", "superposition"] {
            assert!(counts.keys().any(|success| success.1 == route), "no sample takes the route {route}");
        }
    }
}

#[test]
fn a_conjunction_is_proved_by_cases_only_if_each_conjunct_holds() {
    let conjunct = |to: &str| format!("(![X, Y]: ((p(X) & p(Y) & r(X, Y) & r(Y, X)) => {to}(X)))");
    let problem = |goals: &[&str]| {
        let goal: Vec<String> = goals.iter().map(|&to| conjunct(to)).collect();
        let axioms = "fof(a, axiom, ![X]: (p(X) => (a(X) & b(X) & c(X) & d(X) & e(X)))).";
        format!("{axioms} fof(g, conjecture, {}).", goal.join(" & "))
    };
    let cases = [Strategy::named("cases")];
    assert_eq!(compare(problem(&["a", "b", "c", "d", "e"]), &cases, None), Ok(vec![("cases", "refutation")]));
    for wrong in [["z", "b", "c", "d", "e"], ["a", "b", "z", "d", "e"], ["a", "b", "c", "d", "z"]] {
        assert_eq!(compare(problem(&wrong), &cases, None), Ok(Vec::new()));
    }
}

#[test]
fn explanations_by_way_of_checkpoints_are_certified() {
    let link = |i: usize| {
        let j = i + 1;
        format!("cnf(a, axiom, ~c{i} | x{i} = y{i}). cnf(b, axiom, c{i} | x{i} = x{j}). cnf(c, axiom, p(f(y{i}))).")
    };
    let text = (0..100).map(link).collect::<String>() + "cnf(d, axiom, ~p(f(x0))). cnf(e, axiom, p(f(x100))).";
    assert_eq!(compare(text, &[Strategy::named("ground")], None), Ok(vec![("ground", "refutation")]));
}
