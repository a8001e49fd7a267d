//! Wherever a small certificate can cause much work or take much memory, the budget hears of it.
//!
//! Each case makes one loop or one table far larger than the files. Counting ticks needs no clock.

#[allow(dead_code)]
#[path = "../checker/builder.rs"]
mod builder;

use std::cell::Cell;

use super::Budget;
use crate::Options;
use builder::*;

const TAUTOLOGY: &str = "t | ~t";

thread_local!(static TICKS: Cell<u32> = const { Cell::new(0) });

impl Drop for Budget {
    fn drop(&mut self) {
        TICKS.set(self.ticks.get());
    }
}

fn repeated(count: usize, separator: &str, item: &str) -> String {
    many(count, separator, |_| item.into())
}

fn nested(depth: usize, core: &str) -> String {
    format!("{}{core}{}", "f(".repeat(depth), ")".repeat(depth))
}

/// The claim with `count` copies of its one theory entry.
fn with_copies(claim: &str, count: usize) -> String {
    let entry = &claim[claim.find("(step: ").unwrap()..claim.find("dominates: [])").unwrap() + "dominates: [])".len()];
    edit(claim, entry, &repeated(count, ",", entry))
}

#[track_caller]
fn assert_ticks(least: u32, problem: &str, claim: &str) {
    let ending = outcome(problem, claim).err();
    assert!(TICKS.get() >= least, "{} ticks, ending in {ending:.300?}", TICKS.get());
}

/// Were the memory not counted there, the check would come to another end.
#[track_caller]
fn assert_needs_a_mib(problem: &str, claim: &str) {
    let (problem, certificate) = files(problem, claim);
    let options = Options { memory_mib: 1, ..Options::default() };
    assert_fails(run_with(&problem, &certificate, &options), 2, "more than 1 MiB of memory");
}

#[test]
fn derivations_tick() {
    let hints = repeated(5000, ",", "0");
    assert_ticks(5000, "p", &unsat(&format!("p; q: Propagation([{hints}])")));
    let (open, ground) = (nested(100, "X"), nested(100, "a"));
    let instances = repeated(100, ";", &format!("p({ground}): Instance(0)"));
    assert_ticks(10_000, &format!("p({open})"), &unsat(&format!("p({open}); {instances}")));
    let lemmas = repeated(100, ";", &format!("q({}) | a = a: Congruence([])", many(100, ",", |i| format!("a{i}"))));
    assert_ticks(10_000, "p", &unsat(&lemmas));
}

#[test]
fn selection_and_saturation_tick() {
    // Pairs for the order. The wrong triggers end the check after them.
    let clause = format!("{} | {}", repeated(100, "|", "*p(X)"), repeated(100, "|", "~t"));
    assert_ticks(10_000, TAUTOLOGY, &edit(&triggers("Path t p@1", &clause, ""), "triggers: [0, ", "triggers: ["));
    // Turns to plan, and then pairs to unify.
    let order = format!("Path {}", many(100, " ", |i| format!("p{i}")));
    assert_ticks(5000 + 9900, TAUTOLOGY, &classical(&order, &many(100, "|", |i| format!("*p{i}"))));
    // Subterms to walk. The missing symbol ends the check after them.
    assert_ticks(10_000, TAUTOLOGY, &with_copies(&classical("Path", &format!("*~p({})", nested(100, "X"))), 100));
}

#[test]
fn coverage_and_the_model_tick() {
    // Each input clause meets a hundred candidates before the one that subsumes it.
    let theory = format!("{}; *~q(X)", many(100, ";", |i| format!("*~p(X{i}) | *~p(X{i}) | *~p(X{i})")));
    assert_ticks(20_000, &repeated(200, ";", "~p(a) | ~q(a)"), &classical("Path p q", &theory));
    let ground = format!("ground: [{}], instances", repeated(5000, ",", "0"));
    assert_ticks(5000, "p", &edit(&triggers("Path", "p", "p"), "ground: [], instances", &ground));
    let claim = triggers("Path f p", &format!("*p({})", nested(100, "X")), &format!("p({})", nested(100, "a")));
    let instances = format!("instances: [{}]", repeated(100, ",", "[0, <a>]"));
    assert_ticks(10_000, TAUTOLOGY, &edit(&claim, "instances: []", &instances));
}

/// A look-up may walk much of an index and find nothing, so each one ticks.
#[test]
fn look_ups_tick() {
    let more_ticks = |problem: &str, claims: [&str; 2]| {
        let [without, with] = claims.map(|claim| (outcome(problem, claim), TICKS.get()).1);
        with - without
    };
    // For each fact, and for each literal of a clause that the model does not cover.
    let (atoms, none) = (many(100, "|", |i| format!("p{i}")), triggers("Path", "", ""));
    assert!(more_ticks(&atoms, [&triggers("Path", "", "p0"), &triggers("Path", "", &atoms)]) >= 99);
    assert!(more_ticks(&atoms, [&triggers("Path", "", "p0"), &none]) >= 99);
    // For each selected positive literal, although there is no negative one to find.
    let claims = [1, 101].map(|count| with_copies(&classical("Path p", "*p"), count));
    assert!(more_ticks("p | ~p", [&claims[0], &claims[1]]) >= 100);
}

#[test]
fn a_long_sort_ticks() {
    let script = format!("(declare-sort P 2) (declare-const c {}Bool{})", "(P Bool ".repeat(99), ")".repeat(99));
    let (_, certificate) = files("p", "Unknown(\"\")");
    run(&script, &certificate).unwrap_err();
    assert!(TICKS.get() >= 199);
}

#[test]
fn guarantees_and_equality_tick() {
    let steps = "*p(X); p(a): Instance(0)";
    assert_ticks(
        10_000,
        "p(X)",
        &theory_file("Path p", steps, &repeated(100, ",", "1"), &repeated(100, ",", "Complete")),
    );
    // Each round finds one more sort that needs axioms.
    let chain = many(200, ";", |i| format!("p{i}(f_s{}(a_s{}))", 200 - i, 199 - i));
    assert_ticks(80_000, &format!("{chain}; a_s0 = a_s0"), &edit(&classical("Path", ""), "Absent", "Axioms"));
    assert_ticks(10_000, "X = Y | X != Y", &finite("(1, 100)", ""));
}

#[test]
fn clauses_and_their_copies_take_memory() {
    assert_needs_a_mib(TAUTOLOGY, &unsat(&format!("{}: Case", repeated(100_000, "|", "t"))));
    assert_needs_a_mib(TAUTOLOGY, &with_copies(&classical("Path", &format!("*~t | {}", repeated(999, "|", "t"))), 200));
    assert_needs_a_mib(TAUTOLOGY, &classical("Path t", &format!("*~t | {}", repeated(15_000, "|", "t"))));
    let steps = format!("*p(X); p(a): Instance(0); {}: Propagation([1])", repeated(1000, "|", "p(a)"));
    assert_needs_a_mib("p(X)", &theory_file("Path p", &steps, &format!("{}, 0", repeated(300, ",", "2")), ""));
}

#[test]
fn the_equality_axioms_take_memory() {
    let claim = edit(&classical("Path", ""), "Absent", "Axioms");
    assert_needs_a_mib(&format!("a = f({})", repeated(520, ",", "a")), &claim);
    assert_needs_a_mib(&many(110, "|", |i| format!("a = \"o{i}\"")), &claim);
}

#[test]
fn searches_take_memory() {
    let facts = many(400, ";", |i| format!("p(a{i})"));
    assert_needs_a_mib(TAUTOLOGY, &triggers("Path p", &many(400, ";", |i| format!("*~p(X{i})")), &facts));
    assert_needs_a_mib(TAUTOLOGY, &triggers("Path p", &repeated(200, "|", "*~p(X)"), &facts));
    assert_needs_a_mib(&format!("p({})", many(750, ",", |i| format!("X{i}"))), &finite("(1, 1)", "p 1"));
    // Each b is compared with each a, and only `top` is above it.
    let list = |head, item, end| format!("{}{end}{}", many(135, "", |i| format!("{head}({item}{i},")), ")".repeat(135));
    let order =
        format!("Path {} g f p {} top", many(135, " ", |i| format!("a{i}")), many(135, " ", |i| format!("b{i}")));
    assert_needs_a_mib(
        TAUTOLOGY,
        &classical(&order, &format!("*p({}) | ~p({})", list("f", "a", "top"), list("g", "b", "a0"))),
    );
}

/// A saturation by superposition in a file of version 2. Its order lists the symbols of `order`.
fn superposition(problem: &str, order: &str, theory: &str, lemmas: &str) -> (String, String) {
    let parts = format!("theory: [{theory}], lemmas: [{lemmas}], witnesses: [], consequences: []");
    let (problem, certificate) = files(problem, &format!("Superposition(({parts}, order: {}))", builder::order(order)));
    (problem, certificate.replacen("version: 1", "version: 2", 1))
}

#[test]
fn superposition_ticks() {
    // Each literal is compared with each, once for the main premises and once for the side premises.
    let equal = format!("({{{}}}, Maximal)", repeated(100, "|", "~t"));
    let (problem, certificate) = superposition(TAUTOLOGY, "Path t", &equal, "");
    run(&problem, &certificate).unwrap();
    assert!(TICKS.get() >= 20_000);
    // Each literal of each premise is matched, and then tested.
    let clause = format!("{{{} | q}}", repeated(100, "|", "p"));
    let lemma = format!("({{t}}, [{}])", repeated(100, ",", &format!("(0, {clause})")));
    let (problem, certificate) = superposition(TAUTOLOGY, "Path t p q", &format!("({clause}, Maximal)"), &lemma);
    assert_fails(run(&problem, &certificate), 1, "does not follow");
    assert!(TICKS.get() >= 20_000);
}

#[test]
fn superposition_takes_memory() {
    let distinct =
        format!("$distinct({}) | {}", many(60, ",", |i| format!("a{i}")), many(200, "|", |i| format!("p{i}")));
    let deep = repeated(400, ",", &format!("({{~p({})}}, Maximal)", nested(100, "a")));
    for (problem, certificate) in
        [superposition(&distinct, "Path", "", ""), superposition(TAUTOLOGY, "Path t a f p", &deep, "")]
    {
        let options = Options { memory_mib: 1, ..Options::default() };
        assert_fails(run_with(&problem, &certificate, &options), 2, "more than 1 MiB of memory");
    }
}

#[test]
fn the_variables_of_a_selection_take_memory() {
    // The wrong triggers would end the check after the selection.
    let literal = format!("*~p({})", many(300, ",", |i| format!("X{i}")));
    let claim = triggers("Path p", &repeated(300, "|", &literal), "");
    assert_needs_a_mib(TAUTOLOGY, &edit(&claim, "triggers: [0, ", "triggers: ["));
}

#[test]
fn work_on_built_in_sorts_ticks() {
    let deep = |head: &str, core: &str| format!("{}{core}{}", format!("({head} ").repeat(90), ")".repeat(90));
    // Each array is searched for itself.
    let arrays = format!("(declare-const a {})", deep("Array Int", "Int"));
    // Each use of the constructor looks for its parameter.
    let declarations = format!("(declare-sort P 1) (declare-datatype D (par (T) ((c (f {})))))", deep("P", "T"));
    let uses = format!("{declarations} (declare-const k {}) {}", deep("P", "Int"), "(assert (is-c (c k)))".repeat(200));
    // Each round finds one more datatype that has a value.
    let datatype = |i: usize| {
        let field = if i == 0 { "$i".into() } else { format!("d{:03}", i - 1) };
        format!("tff(t, type-datatype, d{i:03}: $tType). tff(c, type-datatype_constructor, c{i}: {field} > d{i:03}).")
    };
    let (_, certificate) = files("p", "Unknown(\"\")");
    for (problem, least) in [(arrays, 4000), (uses, 18_000), (many(200, " ", datatype), 40_000)] {
        assert_fails(run(&problem, &certificate), 1, "problem: ");
        assert!(TICKS.get() >= least, "{problem:.100}");
    }
}

#[test]
fn an_expanded_distinct_keeps_only_its_clauses() {
    // Each clause holds the 120 equations of one list. Were each pair charged as a clause, they would take 2.4 MiB.
    let denial = format!("~$distinct({})", many(16, ",", |i| format!("a{i}")));
    let (problem, certificate) = files(&repeated(400, ";", &denial), &unsat(""));
    let options = Options { memory_mib: 1, ..Options::default() };
    assert_fails(run_with(&problem, &certificate, &options), 1, "the last step is not the empty clause");
}
