//! The sections that explain each kind of evidence.

use rustc_hash::FxHashSet;

use super::closure::{self, Conclusion, Cover};
use super::steps::{self, Line, Sources};
use super::{Row, Section, describe_order, marked};
use crate::input::read::Format;
use crate::logic::lemmas::{Lemma, Reason};
use crate::logic::verdict::{Equality, GroundModel, Route, Saturated, Selected, Theory, Verdict};
use crate::logic::{Derivation, Lit, Rule, Terms};
use crate::output::certify::TheoryFile;
use crate::output::model;

/// A learned clause can rest on thousands of others.
pub(super) const MOST_PREMISES: usize = 8;

pub(crate) struct Teller<'a> {
    pub terms: &'a mut Terms,
    pub sources: &'a Sources<'a>,
    pub format: Format,
    /// The most rows of a section.
    pub most: usize,
}

fn step_label(line: usize) -> String {
    format!("S{}", line + 1)
}

pub(super) fn clause_label(index: usize) -> String {
    format!("C{}", index + 1)
}

fn formula_label(index: usize) -> String {
    format!("F{}", index + 1)
}

fn listing(labels: &[String]) -> String {
    match labels.len() {
        ..=MOST_PREMISES => labels.join(", "),
        count => format!("{} and {} more", labels[..MOST_PREMISES].join(", "), count - MOST_PREMISES),
    }
}

fn plain(text: String) -> Row {
    Row { text, ..Row::default() }
}

impl Teller<'_> {
    /// The query's sections. The first says what the answer is.
    pub(crate) fn query(&mut self, title: &str, verdict: &Result<Verdict, String>) -> Vec<Section> {
        let (summary, rest) = match verdict {
            Err(reason) => (format!("No answer: {reason}."), Vec::new()),
            Ok(Verdict::Unsat(refutation)) => {
                let rest = vec![self.formulas(refutation), self.derivation("Refutation", refutation, false)];
                ("Unsatisfiable: these formulas lead to the empty clause.".into(), rest)
            }
            Ok(Verdict::Lemmas(lemmas)) => {
                ("Unsatisfiable: these lemmas lead from the formulas to $false.".into(), vec![self.lemmas(lemmas)])
            }
            Ok(Verdict::Saturated(saturated)) => self.saturated(saturated),
            Ok(Verdict::Superposition(closed)) => {
                let summary = "Satisfiable: the input follows from clauses that are saturated under superposition.";
                (summary.into(), self.closed(closed))
            }
            Ok(verdict @ Verdict::Definitions(found)) => {
                let mut proof = self.derivation("Refutation of the negation", &found.refutation.derivation, true);
                proof.summary += " Its new symbols stand for a supposed counterexample, and for parts of the formulas.";
                let summary = "Satisfiable: with these definitions in place, the negation of the formulas is refuted.";
                (summary.into(), vec![self.tables(verdict), proof])
            }
            Ok(verdict @ Verdict::Values(_)) => {
                ("Satisfiable: every formula is true under these values.".into(), vec![self.tables(verdict)])
            }
            Ok(verdict @ (Verdict::Finite(_) | Verdict::Congruence(_))) => {
                ("Satisfiable: every formula is true in this finite model.".into(), vec![self.tables(verdict)])
            }
        };
        [Section::remark(title, summary)].into_iter().chain(rest).collect()
    }

    pub(crate) fn theory_file(
        &mut self,
        title: &str,
        TheoryFile { theory, guarantees, closed, .. }: &TheoryFile,
    ) -> Vec<Section> {
        if let Some(closed) = closed {
            let summary =
                "A theory: the axioms are equivalent to these clauses, which are saturated under superposition.";
            return [Section::remark(title, summary)].into_iter().chain(self.closed(closed)).collect();
        }
        let summary = "They hold for every set of equality-free ground clauses.";
        let promises = Section::new("Guarantees", summary, guarantees, usize::MAX, |each| plain(each.to_string()));
        let ground =
            Section::new("Ground clauses", "Every model has to satisfy these.", &theory.ground, self.most, |&step| {
                plain(self.terms.show_clause(theory.derivation.clause(step)))
            });
        let mut sections = vec![
            Section::remark(title, "A theory: the axioms are saturated, so their triggers are complete."),
            promises,
        ];
        sections.extend(self.theory(theory, Some(&[])));
        sections.extend((!theory.ground.is_empty()).then_some(ground));
        sections
    }

    fn saturated(&mut self, Saturated { equality, theory, route }: &Saturated) -> (String, Vec<Section>) {
        let mut sections = Vec::from_iter(self.equality(equality));
        let Route::Triggers { model, .. } = route else {
            sections.extend(self.theory(theory, None));
            return ("Satisfiable: the clauses are saturated, and none is empty.".into(), sections);
        };
        if !theory.clauses.is_empty() {
            sections.extend(self.theory(theory, Some(&model.literals)));
        }
        sections.extend(self.ground_model(theory, model));
        let summary = "Satisfiable: the quantified clauses are saturated, and a ground model satisfies every instance \
                       that their triggers fire.";
        (summary.into(), sections)
    }

    fn equality(&self, equality: &Equality) -> Option<Section> {
        match equality {
            Equality::Absent => None,
            Equality::Axioms => Some(Section::remark("Equality", "The axioms of equality join the input.")),
            Equality::Identity(table) => {
                let summary = "Two terms are equal only if they are the same, once those listed have their values.";
                let row =
                    |&(term, value): &_| plain(format!("{} is {}", self.terms.show(term), self.terms.show(value)));
                Some(Section::new("Equality", summary, table, self.most, row))
            }
        }
    }

    fn formulas(&self, derivation: &Derivation) -> Section {
        let (used, all) = (steps::used(derivation, self.sources), self.sources.assertions);
        Section::new("Formulas used", format!("{} of {}.", used.len(), all.len()), &used, self.most, |&index| Row {
            label: formula_label(index),
            text: self.terms.show(all[index].term),
            reason: self.sources.name(index) + if all[index].goal { ", the negated goal" } else { "" },
            premises: Vec::new(),
        })
    }

    /// The input clauses of a `negation` are not the query's, but those of its negated formulas.
    fn derivation(&self, heading: &str, derivation: &Derivation, is_negation: bool) -> Section {
        let lines: Vec<(usize, Line)> = steps::fold(self.terms, derivation).0.into_iter().enumerate().collect();
        Section::new(heading, format!("Steps: {}.", lines.len()), &lines, self.most, |(number, line)| {
            let clause = derivation.clause(line.step);
            let mut premises: Vec<String> = line.premises.iter().map(|&premise| step_label(premise)).collect();
            let is_input = derivation.steps[line.step.index()].rule == Rule::Input;
            let reason = match premises.len() {
                _ if is_input && is_negation => "from the negated formulas".into(),
                _ if is_input => {
                    premises
                        .extend(self.sources.origin(clause).and_then(|origin| origin.assertion()).map(formula_label));
                    self.sources.describe(clause)
                }
                0 => line.rule.into(),
                _ => format!("{} on {}", line.rule, listing(&premises)),
            };
            Row { label: step_label(*number), text: self.terms.show_clause(clause), reason, premises }
        })
    }

    fn lemmas(&self, lemmas: &[Lemma]) -> Section {
        let label = |index: usize| format!("L{}", index + 1);
        let summary = format!("Lemmas: {}. The certificate proves each from those that it cites.", lemmas.len());
        Section::new("Lemmas", summary, &Vec::from_iter(0..lemmas.len()), self.most, |&index| {
            let (Lemma { formula, reason }, mut premises) = (&lemmas[index], Vec::new());
            let reason = match reason {
                Reason::Given => {
                    let given = self.sources.assertions.iter().position(|assertion| assertion.term == *formula);
                    given.map_or("given".into(), |index| format!("given as {}", self.sources.name(index)))
                }
                Reason::Definition => "defines a new symbol".into(),
                Reason::Choice(witness) => format!("chooses the witness {}", self.terms.show(*witness)),
                Reason::Follows(cited, _) if cited.is_empty() => "is valid".into(),
                Reason::Follows(cited, _) => {
                    premises = cited.iter().copied().map(label).collect();
                    format!("follows from {}", listing(&premises))
                }
            };
            Row { label: label(index), text: self.terms.show(*formula), reason, premises }
        })
    }

    /// `model` is `None` on the classical route.
    fn theory(&mut self, theory: &Theory, model: Option<&[Lit]>) -> Vec<Section> {
        let mut derivation = theory.derivation.clone();
        let roots = derivation.trim(&theory.clauses.iter().map(|each| each.step).collect::<Vec<_>>());
        let is_derived = derivation.steps.iter().any(|step| step.rule != Rule::Input);
        let line_of = steps::fold(self.terms, &derivation).1;
        let (heading, marks) =
            if model.is_some() { ("Triggers", "a trigger") } else { ("Clauses", "a selected literal") };
        let summary = format!("A * marks {marks}. The order is {}.", describe_order(self.terms, theory));
        let clauses = Section::new(heading, summary, &Vec::from_iter(0..roots.len()), self.most, |&index| {
            let (Selected { selection, .. }, clause) = (&theory.clauses[index], derivation.clause(roots[index]));
            let is_input = derivation.steps[roots[index].index()].rule == Rule::Input;
            let step = step_label(line_of[roots[index].index()]);
            let source = if is_input { self.sources.describe(clause) } else { format!("derived in {step}") };
            let reason = format!("{source}; {}", validity(clause, selection, model.is_some()));
            let premises = Vec::from_iter(is_derived.then_some(step));
            Row { label: clause_label(index), text: marked(self.terms, clause, selection), reason, premises }
        });
        let mut sections = vec![clauses, self.inferences(theory, model.unwrap_or_default())];
        sections.extend(is_derived.then(|| self.derivation("Derivation", &derivation, false)));
        sections
    }

    fn inferences(&mut self, theory: &Theory, model: &[Lit]) -> Section {
        let (conclusions, all) = closure::conclusions(self.terms, theory, self.most);
        let summary = match conclusions.len() {
            0 => "The selected literals allow no inference.".into(),
            _ if all => "Each inference on selected literals is covered.".into(),
            count => format!("Each inference on selected literals is covered. These are the first {count}."),
        };
        let model: FxHashSet<Lit> = model.iter().copied().collect();
        Section::new("Inferences", summary, &conclusions, self.most, |Conclusion { premises, clause }| {
            let premises: Vec<String> = premises.iter().map(|&index| clause_label(index)).collect();
            let cover = match closure::cover(self.terms, theory, &model, clause) {
                Cover::Tautology => "a tautology".into(),
                Cover::Fact(fact) => format!("true by the fact {}", self.terms.show_clause(&[fact])),
                Cover::Subsumed(index) => format!("subsumed by {}", clause_label(index)),
                Cover::Ground => "subsumed".into(),
            };
            let rule = if premises.len() == 1 { "factor" } else { "resolvent" };
            let reason = format!("{rule} of {}: {cover}", premises.join(" and "));
            Row { label: String::new(), text: self.terms.show_clause(clause), reason, premises }
        })
    }

    fn ground_model(&mut self, theory: &Theory, model: &GroundModel) -> Vec<Section> {
        let summary = format!("Ground facts: {}. They extend to a model of everything.", model.literals.len());
        let facts =
            Section::new("Model", summary, &model.literals, self.most, |&fact| plain(self.terms.show_clause(&[fact])));
        let known: FxHashSet<Lit> = model.literals.iter().copied().collect();
        let summary = format!("Instances that the facts fire: {}.", model.instances.len());
        let instances = Section::new("Instances", summary, &model.instances, self.most, |(index, values)| {
            let clause = self.terms.normalize(theory.derivation.clause(theory.clauses[*index].step));
            let instance = self.terms.instantiate(&clause, values);
            let fact = Vec::from_iter(instance.iter().copied().find(|literal| known.contains(literal)));
            let reason = format!("of {}: true by {}", clause_label(*index), self.terms.show_clause(&fact));
            Row {
                label: String::new(),
                text: self.terms.show_clause(&instance),
                reason,
                premises: vec![clause_label(*index)],
            }
        });
        if theory.clauses.is_empty() { vec![facts] } else { vec![facts, instances] }
    }

    fn tables(&self, verdict: &Verdict) -> Section {
        let text = model::print(self.terms, verdict, self.sources.assertions, self.format, "");
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("% SZS")).collect();
        Section::new("Model", "The domains, and the value of each symbol.", &lines, self.most, |&line| {
            plain(line.char_indices().nth(400).map_or(line.into(), |(cut, _)| format!("{}...", &line[..cut])))
        })
    }
}

/// Why a selection that the checker has accepted is valid.
fn validity(clause: &[Lit], selection: &[usize], as_triggers: bool) -> &'static str {
    let positives = selection.iter().filter(|&&position| clause[position].is_positive()).count();
    match (as_triggers, positives) {
        _ if selection.len() == clause.len() => "valid, as every literal is selected",
        (true, 0) => "valid, as the triggers are negative and hold every variable",
        (true, _) => "valid, as the triggers hold every variable, and each positive one is above the other literals",
        (false, _) if positives < selection.len() => "valid, as a negative literal is selected",
        (false, _) => "valid, as each other literal is below a selected one",
    }
}
