//! Tries to make the checker accept a false claim, or panic, by changing the frozen certificates.
//!
//! A changed certificate for the same problem mostly claims something true, so it may well pass. The sharper test uses
//! a *twin*: the problem with one line changed, which has the opposite answer. The old evidence gets the twin's digest
//! and formulas, and from then on each change is kept if the checker gets at least as far with it.
//! The *lies* are false claims that are one check away from passing. They are changed in the same way.
//!
//! `TRIGSAT_FORGE=N` runs N rounds in place of one.

#[path = "../../../checker/tests/checker/builder.rs"]
#[expect(dead_code, reason = "the rest serves the checker's own tests")]
mod builder;
mod lies;
mod mutate;
mod tree;

use std::collections::BTreeMap;
use std::panic::catch_unwind;

use trigsat_check::{Answer, Claim, Condition, Error, Options, Source};

use crate::frozen::{FIXTURES, FIXTURES_2, fixture};
use crate::random::Random;
use crate::support::project;
use mutate::{Mutator, each_sign_flipped};
use tree::Tree;

/// In one round: the mutants of each certificate, and the changes that are tried with each twin.
const MUTANTS: usize = 300;
const CLIMB: usize = 100;

/// How often each outcome came.
type Counts = BTreeMap<String, usize>;

/// A problem with its true answers.
struct Target {
    text: String,
    answers: Vec<Answer>,
}

fn check(problem: &str, certificate: &str) -> Result<Claim, Error> {
    let check = || {
        let mut options = Options::default();
        options.memory_mib = 256;
        let source = Source::Bytes { bytes: problem.as_bytes(), folder: ".".as_ref() };
        trigsat_check::check(source, certificate.as_bytes(), &options).map(|report| report.claim)
    };
    catch_unwind(check).unwrap_or_else(|_| panic!("the checker panics on\n{problem}\n{certificate}"))
}

impl Target {
    /// The answers are those of a verified certificate. The axioms of the frozen theory file have a model.
    fn new(text: String, certificate: &str) -> Target {
        let answers = match check(&text, certificate).unwrap() {
            Claim::Answers(queries) => queries.into_iter().map(|query| query.answer).collect(),
            _ => vec![Answer::Sat],
        };
        Target { text, answers }
    }

    /// The answers are the solver's, verified. Gives its certificate too.
    fn solved(text: String) -> (Target, Tree) {
        let solution = trigsat::Problem::parse(&text).unwrap().solve(&Default::default());
        let certificate = solution.certificate().unwrap();
        (Target::new(text, certificate), Tree::parse(certificate))
    }

    /// A theory file with no ground clause says that the axioms have a model: no trigger fires on no facts.
    fn refutes(&self, claim: &Claim) -> bool {
        match claim {
            Claim::Answers(queries) => {
                let mut pairs = queries.iter().map(|query| &query.answer).zip(&self.answers);
                queries.len() != self.answers.len()
                    || pairs.any(|(said, truth)| said != truth && !matches!(said, Answer::Unknown(_)))
            }
            Claim::Theory(theory) => {
                let has_facts = theory.counts.iter().any(|&(what, count)| what == "ground clauses" && count > 0);
                self.answers == [Answer::Unsat] && !has_facts
            }
            _ => true,
        }
    }

    /// Counts the outcome, and gives the condition that failed, if one did.
    fn offer(&self, certificate: &Tree, counts: &mut Counts) -> Option<Condition> {
        let (outcome, condition) = match check(&self.text, &certificate.to_string()) {
            Ok(claim) if self.refutes(&claim) => panic!("a false claim passes\n{}\n{certificate}", self.text),
            Ok(_) => ("accepted, and true".into(), None),
            Err(Error::Rejected { condition, .. }) => (format!("rejected: {condition}"), Some(condition)),
            Err(_) => ("refused as malformed or over a limit".into(), None),
        };
        *counts.entry(outcome).or_default() += 1;
        condition
    }
}

fn shift(number: &mut Tree, by: usize) {
    number.word = (number.number().unwrap() + by as i64).to_string();
}

/// The evidence of one certificate, for the problem of another. Entries count by value, so the tables are just joined.
fn graft(mut forged: Tree, mut twin: Tree) -> Tree {
    let [sorts, symbols, terms] = ["sorts", "symbols", "terms"].map(|table| forged.get(table).children.len());
    for symbol in &mut twin.get("symbols").children {
        for part in symbol.children.iter_mut().skip(usize::from(["Variable", "Builtin"].contains(&&*symbol.word))) {
            part.visit(&mut |sort| sort.number().filter(|&n| n > 0).into_iter().for_each(|_| shift(sort, sorts)));
        }
    }
    for entry in &mut twin.get("terms").children {
        entry.children.iter_mut().enumerate().for_each(|(at, part)| shift(part, if at == 0 { symbols } else { terms }));
    }
    for table in ["sorts", "symbols", "terms"] {
        forged.get(table).children.append(&mut twin.get(table).children);
    }
    forged.get("digest").set(twin.get("digest").clone());
    let mut formulas = twin.all().into_iter().filter(|part| part.field == "formulas");
    forged.visit(&mut |part| {
        if part.field == "formulas" {
            part.set(formulas.next().unwrap().clone());
            part.children.iter_mut().for_each(|formula| shift(formula, terms));
        }
    });
    forged
}

/// A model may rest on any cases, and need not list its instances. So a forger can go straight to the theorem.
fn say_less(part: &mut Tree) {
    if part.word == "Saturated" {
        part.children[0].get("steps").children.iter_mut().for_each(|step| step.children[1] = Tree::parse("Case"));
    } else if part.word == "Triggers" {
        ["ground", "instances"].into_iter().for_each(|list| part.get(list).children.clear());
    }
}

/// Each twin with its forged certificate. A row has a problem, a line's number from 1, and what replaces that line.
fn twins() -> Vec<(Target, Tree)> {
    let twin = |row: &str| {
        let [name, number, line] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let (problem, certificate) = fixture(name);
        let mut lines: Vec<&str> = problem.lines().collect();
        lines[number.parse::<usize>().unwrap() - 1] = line;
        let (target, honest) = Target::solved(lines.join("\n"));
        assert!(target.refutes(&check(&problem, &certificate).unwrap()), "the answer stays: {row}");
        let mut forged = graft(Tree::parse(&certificate), honest);
        forged.visit(&mut say_less);
        (target, forged)
    };
    std::fs::read_to_string(project("tests/fixtures/twins.tsv")).unwrap().lines().map(twin).collect()
}

/// The problem and the certificate of a lie. The builder knows only clauses, so other formulas are grafted on.
fn tell(problem: &str, claim: &str) -> (Target, Tree) {
    let is_tptp = problem.ends_with('.');
    let (text, forged) = builder::files(if is_tptp { "" } else { problem }, claim);
    let (target, honest) = Target::solved(if is_tptp { problem.into() } else { text });
    (target, if is_tptp { graft(Tree::parse(&forged), honest) } else { Tree::parse(&forged) })
}

/// A forgery, and the condition at which it fails.
struct Climb {
    target: Target,
    best: Tree,
    failed: Condition,
}

impl Climb {
    fn new(target: Target, forged: Tree, counts: &mut Counts) -> Climb {
        let failed = target.offer(&forged, counts);
        let failed = failed.unwrap_or_else(|| panic!("this is no well-formed false claim\n{}\n{forged}", target.text));
        Climb { target, best: forged, failed }
    }

    /// The conditions are listed roughly as the checker meets them, except that equality comes before most.
    fn step(&mut self, mutant: Tree, counts: &mut Counts) {
        let depth = |condition| if condition == Condition::Equality { Condition::Derivation } else { condition } as u8;
        if let Some(failed) = self.target.offer(&mutant, counts).filter(|&failed| depth(failed) >= depth(self.failed)) {
            (self.best, self.failed) = (mutant, failed);
        }
    }
}

/// One for each round.
fn mutators() -> impl Iterator<Item = Mutator> {
    let donors: Vec<Tree> = FIXTURES.iter().chain(&FIXTURES_2).map(|(name, _)| Tree::parse(&fixture(name).1)).collect();
    let rounds = std::env::var("TRIGSAT_FORGE").map_or(1, |rounds| rounds.parse().unwrap());
    (0..rounds).map(move |seed| Mutator { random: Random::new(seed), donors: donors.clone() })
}

/// Prints the outcomes, and makes sure that these conditions were put to the test.
fn report(counts: &Counts, reached: &[&str]) {
    println!("{} certificates, and no false claim accepted: {counts:#?}", counts.values().sum::<usize>());
    for condition in reached {
        assert!(counts.contains_key(&format!("rejected: {condition}")), "no mutant fails at {condition}");
    }
}

#[test]
fn no_mutant_proves_a_false_claim() {
    let mut counts = Counts::new();
    for mut mutator in mutators() {
        for (problem, certificate) in FIXTURES.iter().chain(&FIXTURES_2).map(|(name, _)| fixture(name)) {
            let (target, original) = (Target::new(problem, &certificate), Tree::parse(&certificate));
            for number in 0..MUTANTS {
                let mut mutant = original.clone();
                (0..=number % 3).for_each(|_| mutator.mutate(&mut mutant));
                target.offer(&mutant, &mut counts);
            }
        }
    }
    let of_version_1 = ["problem", "clausification", "derivation", "order", "selection", "triggers", "equality"];
    report(&counts, &[&of_version_1[..], &["builtin", "bound", "witness", "lemmas"]].concat());
}

/// Each round starts again from the same forgeries.
fn climb_all(mut climbs: Vec<Climb>, counts: &mut Counts) {
    for mut mutator in mutators() {
        for climb in &mut climbs {
            let start = (climb.best.clone(), climb.failed);
            for _ in 0..CLIMB {
                let mut mutant = climb.best.clone();
                mutator.mutate(&mut mutant);
                climb.step(mutant, counts);
            }
            (climb.best, climb.failed) = start;
        }
    }
}

#[test]
fn no_evidence_passes_for_a_twin_with_the_opposite_answer() {
    let (mut climbs, mut counts) = (Vec::new(), Counts::new());
    for (target, forged) in twins() {
        let mut climb = Climb::new(target, forged.clone(), &mut counts);
        assert_ne!(climb.failed, Condition::Problem, "the graft does not fit\n{}\n{forged}", climb.target.text);
        each_sign_flipped(forged).for_each(|mutant| climb.step(mutant, &mut counts));
        climbs.push(climb);
    }
    climb_all(climbs, &mut counts);
    report(&counts, &["derivation", "saturation", "coverage", "model", "instantiation"]);
}

#[test]
fn no_lie_passes() {
    let (lies, mut climbs, mut counts) = (lies::all(), Vec::new(), Counts::new());
    for (problem, claim, _) in &lies {
        let (target, forged) = tell(problem, claim);
        let truth = if claim.contains("Unsat") || claim == "Answers([])" { Answer::Sat } else { Answer::Unsat };
        assert_eq!(target.answers, [truth], "this is no lie\n{problem}\n{claim}");
        climbs.push(Climb::new(target, forged, &mut counts));
    }
    // A lie that something else stops no longer tests its check.
    for ((problem, claim, condition), climb) in lies.iter().zip(&climbs) {
        assert_eq!(climb.failed, *condition, "{problem}\n{claim}");
    }
    climb_all(climbs, &mut counts);
    report(&counts, &[]);
}
