//! Certificates about built-in theories, right and forged.
//!
//! A claim is RON with SMT-LIB inside: `«t»` is the number of a term, `«f t»` that of its symbol, `«s t»` that of its
//! sort, and `{a ; (not b)}` a list of literals. What no script can write has a declared stand-in: `X0` and `X1_` are
//! variables, `@0` is an element, `diff` is `Diff`, `k0` is fresh, and `free_next` is `Free("next")`.

mod definitions;
mod guard;
mod lemmas;
mod values;

use std::path::Path;

use crate::digest::digest;
use crate::read::tests::parsed;
use crate::terms::{Sort, Symbol, Term, Terms};
use crate::{Error, Options, Report, Source, check};

const PRELUDE: &str = "
    (declare-sort U) (declare-const u U) (declare-const v U) (declare-const @0 U) (declare-const @1 U)
    (declare-const x Int) (declare-const y Int) (declare-const X0 Int) (declare-const X1 Int) (declare-const k0 Int)
    (declare-const r Real) (declare-const s Real) (declare-const p Bool) (declare-fun f (Int) Int)
    (declare-datatype List ((nil) (cons (head Int) (tail List)))) (declare-const l List) (declare-const m List)
    (declare-datatype Shape ((dot (size Int)) (ring (width Int)))) (declare-datatype Side ((heads) (tails)))
    (declare-const a (Array Int Int)) (declare-const b (Array Int Int))
    (declare-fun diff ((Array Int Int) (Array Int Int)) Int)";

/// A symbol as a certificate writes it, with each stand-in replaced.
fn written(symbol: &Symbol) -> String {
    let text = match symbol {
        Symbol::Declared(name, args, sort) => match name.split_at(1) {
            ("X", number) => format!("Variable({}, {sort:?})", number.trim_end_matches('_')),
            ("@", number) => format!("Builtin(Element({number}), [], {sort:?})"),
            ("k", _) => format!("Fresh({name:?}, {args:?}, {sort:?})"),
            ("d", "iff") => format!("Builtin(Diff, {args:?}, {sort:?})"),
            _ if name.starts_with("free_") => format!("Builtin(Free({:?}), {args:?}, {sort:?})", &name[5..]),
            _ => format!("{symbol:?}"),
        },
        _ => format!("{symbol:?}"),
    };
    let mut pieces = text.split("Sort(");
    pieces.next().unwrap().to_owned() + &pieces.map(|piece| piece.replacen(')', "", 1)).collect::<String>()
}

/// The three tables, with the checker's own numbers for sorts, and one symbol for each term.
fn tables(terms: &Terms, all: &[Term]) -> String {
    let sorts: Vec<Sort> = all.iter().map(|&term| terms.sort(term)).collect();
    let name = |index| sorts.iter().find(|sort| sort.index() == index).map_or("unused", |&sort| terms.sort_name(sort));
    let names: Vec<&str> = (1..=sorts.iter().max().unwrap().index()).map(name).collect();
    let symbols: Vec<String> = all.iter().map(|&term| written(terms.top(term))).collect();
    let position = |term: &Term| all.iter().position(|other| other == term).unwrap();
    let row = |term| [vec![position(term)], terms.args(*term).iter().map(|arg| position(arg) + 1).collect()].concat();
    format!("sorts: {names:?}, symbols: [{}], terms: {:?}", symbols.join(", "), Vec::from_iter(all.iter().map(row)))
}

/// The problem, and a certificate with this claim, in which `FORMULAS` stands for the formulas.
fn files(script: &str, claim: &str) -> (String, String) {
    let claim = claim.replace("{}", "[]").replace('{', "[«l ").replace(" ; ", "», «l ").replace('}', "»]");
    let problem = format!("{PRELUDE} {script} (check-sat)");
    let pieces: Vec<&str> = claim.split(['«', '»']).collect();
    let kind_and_text =
        |piece| ["f ", "s ", "l ", ""].into_iter().find_map(|k| Some((k, str::strip_prefix(piece, k)?)));
    let quotes: Vec<(&str, &str)> =
        pieces.iter().skip(1).step_by(2).filter_map(|piece| kind_and_text(*piece)).collect();
    let name = |(i, (_, text)): (usize, &(&str, &str))| format!("(assert (let ((t (! {text} :named t{i}))) true))");
    let (terms, read) = parsed(&(problem.clone() + &quotes.iter().enumerate().map(name).collect::<String>()));
    let formulas = &read.queries.last;
    let quoted: Vec<Term> = read.names.iter().map(|&(term, _)| term).collect();
    let all = terms.subterms([&[Term::TRUE], &formulas[..], &quoted].concat(), |_| true).unwrap();
    let number = |term: Term| all.iter().position(|&other| other == term).unwrap() as isize + 1;
    let mut text = pieces[0].to_owned();
    for ((&(kind, _), &term), after) in quotes.iter().zip(&quoted).zip(pieces.iter().skip(2).step_by(2)) {
        let value = match kind {
            "f " => number(term) - 1,
            "s " => terms.sort(term).index() as isize,
            "l " if *terms.top(term) == Symbol::Not => -number(terms.args(term)[0]),
            _ => number(term),
        };
        text += &format!("{value}{after}");
    }
    let text = text.replace("FORMULAS", &format!("{:?}", Vec::from_iter(formulas.iter().map(|&term| number(term)))));
    let digest = digest(&terms, &read.queries, 1).unwrap();
    (problem, format!("(version: 2, digest: {digest:?}, {}, claim: {text})", tables(&terms, &all)))
}

fn check_files((problem, certificate): (String, String)) -> Result<Report, Error> {
    let source = Source::Bytes { bytes: problem.as_bytes(), folder: Path::new("") };
    check(source, certificate.as_bytes(), &Options::default())
}

const NO_NAMINGS: &str = "quantified: (named: [], fresh: []), ground: (named: [], fresh: [])";

fn answer_files(script: &str, answer: &str) -> (String, String) {
    files(script, &format!("Answers([(formulas: FORMULAS, {NO_NAMINGS}, answer: {answer})])"))
}

/// The fault, or nothing, of an answer to a query whose `naming` has the one fresh symbol `k1`.
fn fresh_verdict(script: &str, naming: &str, answer: &str) -> String {
    let namings = NO_NAMINGS
        .replace(&format!("{naming}: (named: [], fresh: ["), &format!("{naming}: (named: [], fresh: [«f k1»"));
    let claim = format!("Answers([(formulas: FORMULAS, {namings}, answer: {answer})])");
    check_files(files(script, &claim)).err().map(|error| error.to_string()).unwrap_or_default()
}

/// An empty `fault` says that the certificate is right.
#[track_caller]
fn assert_verdict(script: &str, answer: &str, fault: &str) {
    match check_files(answer_files(script, answer)) {
        Ok(_) => assert!(fault.is_empty(), "accepted {answer} for {script}, and expected: {fault}"),
        Err(error) => assert!(!fault.is_empty() && error.to_string().contains(fault), "{script} {answer}: {error}"),
    }
}

#[test]
fn a_symbol_must_have_the_sorts_of_its_operator() {
    // The sorts 1, 2 and 3 are the numbers, 4 is U, 5 is List, and 8 is the arrays.
    let script = "(assert false)";
    let (problem, certificate) = answer_files(script, "Unsat([({}, Input)]) /* «r» «u» «l» «a» */");
    let certificate = certificate.replacen("\"unused\"", "\"#Int\"", 1).replacen("\"unused\"", "\"#Rat\"", 1);
    let with = |operator: &str, args: &[usize], result: usize| {
        let (symbols, count) = (certificate.replace("], terms: [", ", MORE], terms: ["), 6);
        let constants: String = args.iter().map(|sort| format!("Fresh(\"c\", [], {sort}), ")).collect();
        let rows: String = (0..args.len()).map(|i| format!("[{}], ", count + i)).collect();
        let row = Vec::from_iter([count + args.len()].into_iter().chain(count + 1..=count + args.len()));
        let text = symbols.replace("MORE", &format!("{constants}Builtin({operator}, {args:?}, {result})"));
        check_files((problem.clone(), text.replace("], claim:", &format!(", {rows}{row:?}], claim:"))))
    };
    let right: [(&str, &[usize], usize); 17] = [
        ("Number(\"-3\")", &[], 1),
        ("Number(\"-3/4\")", &[], 2),
        ("Add", &[1, 1], 1),
        ("Negate", &[2], 2),
        ("Divide", &[3, 3], 3),
        ("Mod", &[1, 1], 1),
        ("Less", &[2, 2], 0),
        ("Widen", &[2], 3),
        ("Floor", &[3], 1),
        ("ToRat", &[3], 2),
        ("Select", &[8, 1], 1),
        ("Store", &[8, 1, 1], 8),
        ("Constant", &[1], 8),
        ("Diff", &[8, 8], 1),
        ("Constructor(1)", &[1, 5], 5),
        ("Selector(1, 1)", &[5], 5),
        ("Tester(1)", &[5], 0),
    ];
    let is_refused =
        |result: Result<Report, Error>| result.is_err_and(|e| e.to_string().contains("no built-in symbol"));
    for (operator, args, result) in right {
        assert!(with(operator, args, result).is_ok(), "{operator}: {:?}", with(operator, args, result));
        assert!(is_refused(with(operator, args, 4)), "{operator} gives U");
        assert!(is_refused(with(operator, &[args, &[1]].concat(), result)), "{operator} takes one more");
        for position in 0..args.len() {
            let changed = [&args[..position], &[4], &args[position + 1..]].concat();
            assert!(is_refused(with(operator, &changed, result)), "{operator} takes U at {position}");
        }
    }
    let wrong: [(&str, &[usize], usize); 12] = [
        ("Number(\"1/2\")", &[], 1),
        ("Add", &[4, 4], 4),
        ("Negate", &[4], 4),
        ("Less", &[4, 4], 0),
        ("Divide", &[1, 1], 1),
        ("Div", &[3, 3], 3),
        ("Widen", &[3], 2),
        ("Widen", &[1], 1),
        ("Floor", &[1], 1),
        ("Tester(2)", &[5], 0),
        ("Selector(1, 2)", &[5], 5),
        ("Element(0)", &[], 1),
    ];
    for (operator, args, result) in wrong {
        assert!(is_refused(with(operator, args, result)), "{operator} {args:?} {result}");
    }
    for text in ["2/4", "+1", "01", "-0", "1/1", "1/0", "1/-2", "1_0", "1.5", ""] {
        assert!(is_refused(with(&format!("Number({text:?})"), &[], 3)), "{text}");
    }
}

#[test]
fn version_1_has_none_of_this() {
    for (script, answer) in [
        ("(assert (< x x))", "Unknown(\"\")"),
        ("(assert false)", "Unsat([({}, Builtin(Ring))])"),
        ("", "Values((sizes: [], tables: []))"),
        ("", &definitions::claim("Formulas", "", "", "({}, Input)")),
    ] {
        let (problem, certificate) = answer_files(script, answer);
        let error = check_files((problem, certificate.replace("version: 2", "version: 1"))).unwrap_err();
        assert!(error.to_string().contains("has version 1, which has no"), "{error}");
    }
}

#[test]
fn polynomials_and_arrays_count_against_the_memory() {
    let many = |count: usize, between: &str, item: &dyn Fn(usize) -> String| {
        Vec::from_iter((0..count).map(item)).join(between)
    };
    let lemma = |clause: &str, by: &str| answer_files("", &format!("Unsat([({{{clause}}}, Builtin({by}))])"));
    let product = format!("(= 0 (* {}))", many(13, " ", &|i| format!("(+ (f {i}) 1)")));
    let squares = format!("(let ((t 2)) {}t{})", "(let ((t (* t t))) ".repeat(13), ")".repeat(13));
    let constants = format!("(<= (* (+ {squares} {}) x) 0)", "1 ".repeat(1000));
    let sum = format!("(+ {})", many(50, " ", &|i| format!("(f {i})")));
    let bounds = many(120, " ; ", &|i| format!("(<= {sum} {i})"));
    let stores = format!("(assert (= a {}a {}))", "(store ".repeat(300), many(300, " ", &|i| format!("{i} 1)")));
    let zeros = "Values((sizes: [], tables: [(«f a», [], «((as const (Array Int Int)) 0)»)]))";
    for (problem, certificate) in [
        lemma(&product, "Ring"),
        lemma(&constants, "Farkas([\"1\"])"),
        lemma(&bounds, &format!("Farkas({:?})", ["1"; 120])),
        answer_files(&stores, zeros),
    ] {
        let source = Source::Bytes { bytes: problem.as_bytes(), folder: Path::new("") };
        let error =
            check(source, certificate.as_bytes(), &Options { memory_mib: 1, ..Options::default() }).unwrap_err();
        assert!(error.to_string().contains("more than 1 MiB"), "{error}");
    }
}
