//! What `triggers` found wrong with a user's triggers, in the user's names and language.

use std::collections::BTreeSet;
use std::fmt;

use serde::Serialize;

use super::Problem;
use super::confirm::Confirmed;
use crate::input::read::{Annotations, Format, clip};
use crate::logic::{Lit, Op, Sort, Term, Terms};
use crate::output::explain::{formula_name, marked};
use crate::output::model::Printer;
use crate::search::triggers::audit::{Flaw, Loop, Subject};

#[derive(Serialize)]
pub(super) struct Finding {
    kind: &'static str,
    /// The names of the formulas concerned.
    formulas: Vec<String>,
    message: String,
    /// The clauses concerned, and what else shows the point.
    details: Vec<String>,
    /// The script that `--evidence` wrote for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<String>,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "- {}", self.message)?;
        self.details.iter().try_for_each(|line| writeln!(out, "    {line}"))?;
        self.evidence.iter().try_for_each(|file| writeln!(out, "  The evidence is in {file}."))
    }
}

impl Finding {
    pub(super) fn of_flaw(terms: &Terms, problem: &Problem, flaw: &Flaw) -> Finding {
        let (kind, clauses, message) = (kind(flaw), flaw.clauses(), sentence(terms, problem, flaw));
        let input = &problem.run.clauses;
        let show = |&at: &usize| marked(terms, &input.clauses[at], input.pinned(at).unwrap_or_default());
        let mut details: Vec<String> =
            clauses.iter().map(|at| format!("{}: {}", problem.name(*at), show(at))).collect();
        details.dedup();
        details.extend(evidence(terms, problem, flaw));
        Finding { kind, formulas: problem.names(&clauses), message, details, evidence: None }
    }

    /// Whether one more clause would mend it.
    pub(super) fn is_missing_clause(&self) -> bool {
        self.kind.starts_with("missing")
    }

    /// Whether no order and no further clause could mend it.
    pub(super) fn is_outside_the_theorem(&self) -> bool {
        matches!(self.kind, "equality" | "theory" | "unpatterned-quantifier" | "term-pattern")
    }

    pub(super) fn with(self, confirmed: Confirmed) -> Finding {
        Finding { evidence: confirmed.file, ..self }
    }

    pub(super) fn of_loop(terms: &Terms, annotations: &Annotations, problem: &Problem, found: &Loop) -> Finding {
        let (mut names, mut details) = (Vec::new(), Vec::new());
        for subject in &found.subjects {
            let (name, text) = match *subject {
                Subject::Clause(ref clause) => {
                    (problem.name_of(clause).unwrap_or("a new clause".into()), terms.show_clause(clause))
                }
                Subject::Quantifier { axiom, formula, innermost } => {
                    let own = annotations.written(innermost).and_then(|written| written.name.as_deref()).map(clip);
                    (
                        own.unwrap_or_else(|| formula_name(&problem.assertions, problem.axioms[axiom])),
                        terms.show(formula),
                    )
                }
                Subject::Witness => continue,
            };
            details.push(format!("{name}: {text}"));
            names.push(name);
        }
        names.dedup();
        let feed = if names.len() == 1 { "feeds itself" } else { "feed each other" };
        let message = format!("{} {feed} with ever larger terms.", conjunction(&names));
        details.push(format!("growing: {}, ...", shown(terms, &found.growth)));
        Finding { kind: "loop", formulas: names, message, details, evidence: None }
    }

    /// The assertions with these indices have no model.
    pub(super) fn of_core(terms: &Terms, problem: &Problem, core: &[usize]) -> Finding {
        let (formulas, details) = named_formulas(terms, problem, core);
        let message = format!("There is no model of {}.", conjunction(&formulas));
        Finding { kind: "contradiction", formulas, message, details, evidence: None }
    }

    /// The first of the assertions with these indices follows from the rest.
    pub(super) fn of_redundant(terms: &Terms, problem: &Problem, indices: &[usize]) -> Finding {
        let (formulas, details) = named_formulas(terms, problem, indices);
        let message = match &formulas[1..] {
            [] => format!("{} is true in any case.", formulas[0]),
            premises => format!("{} follows from {}.", formulas[0], conjunction(premises)),
        };
        Finding { kind: "redundant", formulas, message, details, evidence: None }
    }

    /// The statements contradict the clauses with these indices.
    pub(super) fn of_facts(problem: &Problem, premises: &[usize], statements: Vec<String>) -> Finding {
        let formulas = problem.names(premises);
        let start = if statements.is_empty() { "No facts are needed to" } else { "These" };
        let message = format!("{start} contradict {}.", formulas.join(" and "));
        Finding { kind: "overlooked", formulas, message, details: statements, evidence: None }
    }
}

/// The names of some assertions, and a line that shows each.
/// The different names as in a sentence: "a, b and c". Several axioms may share a `:qid`.
fn conjunction(names: &[String]) -> String {
    let mut seen = BTreeSet::new();
    let different: Vec<&str> = names.iter().map(String::as_str).filter(|&name| seen.insert(name)).collect();
    match different.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => different.concat(),
    }
}

fn named_formulas(terms: &Terms, problem: &Problem, indices: &[usize]) -> (Vec<String>, Vec<String>) {
    let named = |&index: &usize| {
        let name = formula_name(&problem.assertions, index);
        let line = format!("{name}: {}", terms.show(problem.assertions[index].term));
        (name, line)
    };
    indices.iter().map(named).unzip()
}

fn kind(flaw: &Flaw) -> &'static str {
    match flaw {
        Flaw::Equality { .. } => "equality",
        Flaw::Theory { .. } => "theory",
        Flaw::Unpatterned { .. } => "unpatterned-quantifier",
        Flaw::TermPattern { .. } => "term-pattern",
        Flaw::Uncovered { .. } => "uncovered-variable",
        Flaw::NoOrder { .. } => "no-order",
        Flaw::Missing { premises, .. } if premises.len() == 2 => "missing-resolvent",
        Flaw::Missing { .. } => "missing-factor",
    }
}

fn sentence(terms: &Terms, problem: &Problem, flaw: &Flaw) -> String {
    let name = |clause: &usize| problem.name(*clause);
    match flaw {
        Flaw::Equality { clause } => format!("{} uses equality, which is outside the theorem.", name(clause)),
        Flaw::Theory { clause } => format!("{} uses a built-in theory, which is outside the theorem.", name(clause)),
        Flaw::Unpatterned { clause } => {
            format!("A quantifier of {} has no pattern, so the patterns inside it may never get a turn.", name(clause))
        }
        Flaw::TermPattern { clause } => {
            let name = name(clause);
            format!("No pattern of {name} is a set of whole atoms of this clause, so it is outside the theorem.")
        }
        Flaw::Uncovered { clause, variables } => {
            format!("The triggers of {} do not hold {}.", name(clause), shown(terms, variables))
        }
        Flaw::NoOrder { impossible, .. } => {
            let outcome = if *impossible { "No order can do that." } else { "No order was found that does that." };
            format!("A positive trigger has to be above the literals that are no triggers. {outcome}")
        }
        Flaw::Missing { premises, .. } => match &premises[..] {
            [left, right] => format!("A resolvent of {} and {} is missing.", name(left), name(right)),
            _ => format!("A factor of {} is missing.", name(&premises[0])),
        },
    }
}

/// The lines that show a flaw, after those of its clauses.
fn evidence(terms: &Terms, problem: &Problem, flaw: &Flaw) -> Vec<String> {
    let needs = |&(clause, above, below): &(usize, Term, Term)| {
        format!("{} needs {} > {}", problem.name(clause), terms.show(above), terms.show(below))
    };
    match flaw {
        Flaw::Equality { .. } | Flaw::Theory { .. } | Flaw::Unpatterned { .. } | Flaw::Uncovered { .. } => Vec::new(),
        Flaw::TermPattern { clause } => {
            let patterns = problem.run.clauses.hints[clause].patterns.iter();
            patterns.map(|parts| format!("pattern: {}", shown(terms, parts))).collect()
        }
        Flaw::NoOrder { demands, .. } => demands.iter().map(needs).collect(),
        Flaw::Missing { conclusion, .. } => vec![format!("missing: {}", terms.show_clause(conclusion))],
    }
}

fn shown(terms: &Terms, list: &[Term]) -> String {
    list.iter().map(|&term| terms.show(term)).collect::<Vec<_>>().join(", ")
}

/// Statements that assert ground literals, after declaring their new constants. They can follow the axioms.
pub(super) fn statements(terms: &Terms, format: Format, facts: &[Lit]) -> Vec<String> {
    let parts = terms.subterms(facts.iter().map(|fact| fact.atom()));
    let constants = parts.iter().copied().filter(|&part| matches!(terms.head_op(part), Op::Fresh(_)));
    if format == Format::Smt2 {
        let printer = Printer::new(terms);
        let declare = |new| format!("(declare-const {} {})", printer.term(new), printer.sort(terms.sort(new)));
        return constants
            .map(declare)
            .chain(facts.iter().map(|&fact| format!("(assert {})", printer.literal(fact))))
            .collect();
    }
    let sort = |part: Term| terms.show_sort(terms.sort(part));
    let is_typed = |&part: &Term| terms.sort(part) != Sort::BOOL && sort(part) != "$i";
    let language = if parts.iter().any(is_typed) { "tff" } else { "cnf" };
    let declare = |new| format!("tff({0}_type, type, {0}: {1}).", terms.show(new), sort(new));
    let assert = |(&fact, number): (&Lit, usize)| {
        format!("{language}(fact{number}, hypothesis, {}).", terms.show_clause_within(&[fact], usize::MAX))
    };
    constants.filter(is_typed).map(declare).chain(facts.iter().zip(1..).map(assert)).collect()
}
