//! The sections that explain a saturation by superposition.

use super::notation::describe_ranks;
use super::story::{MOST_PREMISES, clause_label};
use super::{Row, Section, Teller, marked};
use crate::logic::closed::{Closed, Lemma};

impl Teller<'_> {
    pub(super) fn closed(&self, closed: &Closed) -> Vec<Section> {
        let mut sections = vec![self.rules(closed), self.clauses(closed), self.redundancy(closed), self.input(closed)];
        sections.retain(|section| !section.rows.is_empty() || section.omitted.0 > 0);
        sections
    }

    fn rules(&self, closed: &Closed) -> Section {
        let summary = "The model's elements are ground terms, and two terms with one normal form are one element. \
                       A rule with <-> applies wherever it makes a term smaller.";
        Section::new("Rewrite rules", summary, &Vec::from_iter(closed.equations(self.terms)), self.most, |rule| {
            let arrow = if rule.is_oriented { "->" } else { "<->" };
            Row {
                label: String::new(),
                text: format!("{} {arrow} {}", self.terms.show(rule.left), self.terms.show(rule.right)),
                reason: clause_label(rule.source),
                premises: vec![clause_label(rule.source)],
            }
        })
    }

    fn clauses(&self, closed: &Closed) -> Section {
        let order = describe_ranks(self.terms, &closed.order, closed.symbols.iter().copied());
        let summary = format!("A * marks a literal that takes part in inferences. The order is {order}.");
        Section::new("Clauses", summary, &Vec::from_iter(0..closed.theory.len()), self.most, |&source| {
            let (clause, selection) = &closed.theory[source];
            let reason = match self.sources.origin(clause) {
                Some(_) => self.sources.describe(clause),
                None => "derived, or chosen for the model".into(),
            };
            let text = marked(self.terms, clause, &selection.positions(self.terms, &closed.order, clause));
            Row { label: clause_label(source), text, reason, premises: Vec::new() }
        })
    }

    fn redundancy(&self, closed: &Closed) -> Section {
        let summary = "These conclusions follow from smaller instances of the clauses. Every other inference gives a \
                       tautology or a subsumed clause, at once or after rewriting.";
        let lemmas = closed.lemmas.iter().zip((closed.theory.len()..).map(clause_label));
        let witnessed = closed.witnesses.iter().map(|witness| (&witness.conclusion, String::new()));
        let all = Vec::from_iter(lemmas.chain(witnessed));
        Section::new("Inferences", summary, &all, self.most, |(lemma, label)| self.lemma(lemma, label.clone()))
    }

    fn input(&self, closed: &Closed) -> Section {
        let summary =
            "These follow from the clauses. Every other input clause is subsumed, at once or after rewriting.";
        let all = Vec::from_iter(closed.consequences.iter().zip(closed.theory.len() + closed.lemmas.len()..));
        Section::new("Input", summary, &all, self.most, |&(lemma, source)| self.lemma(lemma, clause_label(source)))
    }

    fn lemma(&self, lemma: &Lemma, label: String) -> Row {
        let mut sources: Vec<usize> = lemma.premises.iter().map(|premise| premise.source).collect();
        sources.sort_unstable();
        sources.dedup();
        let premises: Vec<String> = sources.into_iter().map(clause_label).collect();
        let reason = match premises.len() {
            0 => "true by the meaning of equality".into(),
            1..=MOST_PREMISES => format!("by {}", premises.join(", ")),
            count => format!("by {} and {} more", premises[..MOST_PREMISES].join(", "), count - MOST_PREMISES),
        };
        Row { label, text: self.terms.show_clause(&lemma.clause), reason, premises }
    }
}
