//! A derivation as a person would write it: instances are folded into the inferences that use them.

use rustc_hash::FxHashMap;

use super::formula_name;
use crate::input::clausify::{Clausified, Origin};
use crate::input::read::Assertion;
use crate::logic::{Clause, Derivation, Lit, Operator, Rule, StepId, Terms, Witness};

/// The formulas of a query, and which of them each input clause comes from.
pub(crate) struct Sources<'a> {
    pub assertions: &'a [Assertion],
    pub(super) clausified: Clausified,
    /// The first position of each input clause.
    positions: FxHashMap<Clause, usize>,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(assertions: &'a [Assertion], mut clausified: Clausified) -> Sources<'a> {
        let clauses = std::mem::take(&mut clausified.clauses.clauses).into_iter();
        Sources {
            assertions,
            clausified,
            positions: clauses.enumerate().rev().map(|(at, clause)| (clause, at)).collect(),
        }
    }

    /// The index of the part of the clausification that has made a clause.
    pub(super) fn part(&self, clause: &[Lit]) -> Option<usize> {
        let (position, parts) = (*self.positions.get(clause)?, &self.clausified.parts);
        let index = parts.partition_point(|part| part.clauses.end <= position);
        parts.get(index).filter(|part| part.clauses.contains(&position)).map(|_| index)
    }

    /// `None` for a clause that an equality route made.
    pub(super) fn origin(&self, clause: &[Lit]) -> Option<Origin> {
        self.positions.get(clause).map(|&position| self.clausified.origins[position])
    }

    pub(super) fn name(&self, index: usize) -> String {
        formula_name(self.assertions, index)
    }

    pub(super) fn describe(&self, clause: &[Lit]) -> String {
        match self.origin(clause) {
            Some(Origin::Formula(index)) => format!("from {}", self.name(index as usize)),
            Some(Origin::Definition(index)) => format!("names a part of {}", self.name(index as usize)),
            Some(Origin::Booleans) => "an axiom of Bool".into(),
            Some(Origin::Object) => "reflexivity of a distinct object".into(),
            None => "from the reading of equality".into(),
        }
    }
}

pub(super) struct Line {
    pub step: StepId,
    /// The rule's name in TSTP style.
    pub rule: &'static str,
    /// Indices of earlier lines.
    pub premises: Vec<usize>,
}

/// The lines of a derivation, and for each step the line that stands for it.
///
/// A ground instance of a quantified clause keeps its line, since finding it is the point of instantiation.
pub(super) fn fold(terms: &Terms, derivation: &Derivation) -> (Vec<Line>, Vec<usize>) {
    let (mut lines, mut line_of): (Vec<Line>, Vec<usize>) = (Vec::new(), Vec::new());
    for (index, step) in derivation.steps.iter().enumerate() {
        let mut premises: Vec<usize> = step.rule.premises().iter().map(|premise| line_of[premise.index()]).collect();
        let rule = match &step.rule {
            Rule::Instance(_) if !terms.is_ground_clause(&step.clause) => {
                line_of.push(premises[0]);
                continue;
            }
            Rule::Propagation(hints) if matches!(hints[..], [only] if derivation.clause(only) == step.clause) => {
                line_of.push(premises[0]);
                continue;
            }
            Rule::Input => "input",
            Rule::Instance(_) => "instantiation",
            Rule::Propagation(hints) if hints.is_empty() => "tautology",
            Rule::Propagation(hints) if hints.len() == 1 => "factoring",
            Rule::Propagation(_) => "resolution",
            Rule::Congruence(_) => "equality",
            Rule::Component => "definition",
            Rule::Split(_) => "splitting",
            Rule::Case => "case",
            Rule::Builtin(witness) => theory_of(terms, witness),
        };
        premises.sort_unstable();
        premises.dedup();
        line_of.push(lines.len());
        lines.push(Line { step: StepId::new(index), rule, premises });
    }
    (lines, line_of)
}

/// The name of the theory, or of the part of it, by which a lemma holds.
fn theory_of(terms: &Terms, witness: &Witness) -> &'static str {
    let subject = match *witness {
        Witness::Farkas(_) => return "linear_arithmetic",
        Witness::Ring => return "polynomial_identity",
        Witness::Cycle(_) => return "acyclicity",
        Witness::Axiom(term) => match terms.as_equation(term) {
            Some((left, _)) if terms.is_numeric(terms.sort(left)) => return "trichotomy",
            Some((left, _)) => left,
            None => term,
        },
    };
    match terms.operator(subject) {
        Some(Operator::Select) => "read_over_write",
        Some(Operator::Diff) => "extensionality",
        Some(Operator::Constructor(_) | Operator::Selector(..) | Operator::Tester(_)) => "datatype",
        _ => "arithmetic",
    }
}

/// The formulas that a derivation uses, rising.
pub(super) fn used(derivation: &Derivation, sources: &Sources) -> Vec<usize> {
    let inputs = derivation.steps.iter().filter(|step| step.rule == Rule::Input);
    let mut used: Vec<usize> = inputs.filter_map(|step| sources.origin(&step.clause)?.assertion()).collect();
    used.sort_unstable();
    used.dedup();
    used
}
