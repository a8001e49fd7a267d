//! What `triggers` found wrong with a user's triggers, in the user's names and language.

use std::fmt;

use serde::Serialize;

use super::Problem;
use crate::explain::marked;
use crate::logic::{Lit, Op, Sort, Term, Terms};
use crate::model::Printer;
use crate::read::Format;
use crate::triggers::{Firing, Flaw, Loop};

#[derive(Serialize)]
pub(super) struct Finding {
    kind: &'static str,
    /// The names of the formulas concerned.
    formulas: Vec<String>,
    message: String,
    /// The clauses concerned, and what else shows the point.
    details: Vec<String>,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "- {}", self.message)?;
        self.details.iter().try_for_each(|line| writeln!(out, "    {line}"))
    }
}

impl Finding {
    pub(super) fn of_flaw(terms: &Terms, problem: &Problem, flaw: &Flaw) -> Finding {
        let (kind, clauses, message, mut more) = explain(terms, problem, flaw);
        let input = &problem.run.clauses;
        let show = |&at: &usize| marked(terms, &input.clauses[at], input.pinned(at).unwrap_or_default());
        let mut details: Vec<String> =
            clauses.iter().map(|at| format!("{}: {}", problem.name(*at), show(at))).collect();
        details.dedup();
        details.append(&mut more);
        Finding { kind, formulas: distinct(clauses.iter().map(|&clause| problem.name(clause))), message, details }
    }

    /// Whether one more clause would mend it.
    pub(super) fn is_missing_clause(&self) -> bool {
        self.kind.starts_with("missing")
    }

    pub(super) fn of_loop(terms: &Terms, problem: &Problem, axioms: &[Firing], found: &Loop) -> Finding {
        let clauses = found.clauses.iter().map(|&index| &axioms[index].clause);
        let named: Vec<_> =
            clauses.map(|clause| (problem.name_of(clause).unwrap_or("a new clause".into()), clause)).collect();
        let formulas = distinct(named.iter().map(|(name, _)| name.clone()));
        let feed = if formulas.len() == 1 { "feeds itself" } else { "feed each other" };
        let message = format!("{} {feed} with ever larger terms.", formulas.join(" and "));
        let mut details: Vec<String> =
            named.iter().map(|(name, clause)| format!("{name}: {}", terms.show_clause(clause))).collect();
        details.push(format!("growing: {}, ...", shown(terms, &found.growth)));
        Finding { kind: "loop", formulas, message, details }
    }
}

/// A flaw's kind, its clauses, a sentence, and further lines.
fn explain(terms: &Terms, problem: &Problem, flaw: &Flaw) -> (&'static str, Vec<usize>, String, Vec<String>) {
    let name = |clause: &usize| problem.name(*clause);
    match flaw {
        Flaw::Equality { clause } => (
            "equality",
            vec![*clause],
            format!("{} uses equality, which is outside the theorem.", name(clause)),
            vec![],
        ),
        Flaw::TermPattern { clause } => {
            let message = format!(
                "No pattern of {} is a set of whole atoms of this clause, so it is outside the theorem.",
                name(clause)
            );
            let patterns = problem.run.clauses.hints[clause].patterns.iter();
            (
                "term-pattern",
                vec![*clause],
                message,
                patterns.map(|parts| format!("pattern: {}", shown(terms, parts))).collect(),
            )
        }
        Flaw::Uncovered { clause, variables } => {
            let message = format!("The triggers of {} do not hold {}.", name(clause), shown(terms, variables));
            ("uncovered-variable", vec![*clause], message, vec![])
        }
        Flaw::NoOrder { demands, impossible } => {
            let outcome = if *impossible { "No order can do that." } else { "No order was found that does that." };
            let message = format!("A positive trigger has to be above the literals that are no triggers. {outcome}");
            let needs = |(clause, above, below): &(usize, Term, Term)| {
                format!("{} needs {} > {}", name(clause), terms.show(*above), terms.show(*below))
            };
            ("no-order", demands.iter().map(|demand| demand.0).collect(), message, demands.iter().map(needs).collect())
        }
        Flaw::Missing { premises, conclusion } => {
            let (kind, message) = match &premises[..] {
                [left, right] => {
                    ("missing-resolvent", format!("A resolvent of {} and {} is missing.", name(left), name(right)))
                }
                _ => ("missing-factor", format!("A factor of {} is missing.", name(&premises[0]))),
            };
            (kind, premises.clone(), message, vec![format!("missing: {}", terms.show_clause(conclusion))])
        }
    }
}

fn shown(terms: &Terms, list: &[Term]) -> String {
    list.iter().map(|&term| terms.show(term)).collect::<Vec<_>>().join(", ")
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.dedup();
    names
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
    let sort = |part: Term| terms.sort_name(terms.sort(part));
    let is_typed = |&part: &Term| terms.sort(part) != Sort::BOOL && sort(part) != "$i";
    let language = if parts.iter().any(is_typed) { "tff" } else { "cnf" };
    let declare = |new| format!("tff({0}_type, type, {0}: {1}).", terms.show(new), sort(new));
    let assert = |(&fact, number): (&Lit, usize)| {
        format!("{language}(fact{number}, hypothesis, {}).", terms.show_clause_within(&[fact], usize::MAX))
    };
    constants.filter(is_typed).map(declare).chain(facts.iter().zip(1..).map(assert)).collect()
}
