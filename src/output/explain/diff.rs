//! What differs between two certificates that were read into one store of terms.
//!
//! Each becomes a set of statements that mention no index. Clauses compare up to the order of their literals and
//! the names of their variables.

use rustc_hash::FxHashSet;

use super::notation::describe_ranks;
use super::{describe_order, marked};
use crate::logic::closed::Closed;
use crate::logic::verdict::{Equality, FiniteModel, Route, Theory, Verdict};
use crate::logic::{Clause, Derivation, Lit, Rule, Term, Terms, tptp_name};
use crate::output::certify::Claim;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Content {
    Text(String),
    Formula(Term),
    /// With the positions of the selected literals.
    Clause(Clause, Vec<usize>),
    Value(Term, Term),
}

/// A query's number, a subject such as "model", and what is said of it.
type Statement = (usize, &'static str, Content);

/// The differences about one subject of one query.
pub(crate) struct Change {
    /// From 1.
    pub query: usize,
    pub subject: &'static str,
    /// Each line starts with `-` or `+`.
    pub lines: Vec<String>,
    pub omitted: usize,
}

/// Each change shows at most `most` removed and as many added statements.
pub(crate) fn compare(terms: &mut Terms, old: &Claim, new: &Claim, most: usize) -> Vec<Change> {
    let [old, new] = [old, new].map(|claim| {
        let mut reader = Reader { terms, query: 1, statements: Vec::new() };
        reader.claim(claim);
        reader.statements
    });
    let mut changes: Vec<Change> = Vec::new();
    for (sign, these, those) in [('-', &old, &new), ('+', &new, &old)] {
        let mut known: FxHashSet<&Statement> = those.iter().collect();
        for &(query, subject, ref content) in these.iter().filter(|statement| known.insert(statement)) {
            let at = changes
                .iter()
                .rposition(|change| (change.query, change.subject) == (query, subject))
                .unwrap_or_else(|| {
                    changes.push(Change { query, subject, lines: Vec::new(), omitted: 0 });
                    changes.len() - 1
                });
            let change = &mut changes[at];
            match change.lines.len().checked_sub(most) {
                Some(first) if change.lines[first].starts_with(sign) => change.omitted += 1,
                _ => change.lines.push(format!("{sign} {}", content.show(terms))),
            }
        }
    }
    changes.sort_by_key(|change| (change.query, !matches!(change.subject, "answer" | "formulas")));
    changes
}

impl Content {
    fn show(&self, terms: &Terms) -> String {
        match self {
            Content::Text(text) => text.clone(),
            Content::Formula(formula) => terms.show(*formula),
            Content::Clause(clause, selection) => marked(terms, clause, selection),
            Content::Value(term, value) => format!("{} is {}", terms.show(*term), terms.show(*value)),
        }
    }
}

struct Reader<'a> {
    terms: &'a mut Terms,
    query: usize,
    statements: Vec<Statement>,
}

impl Reader<'_> {
    fn state(&mut self, subject: &'static str, content: Content) {
        self.statements.push((self.query, subject, content));
    }

    fn say(&mut self, subject: &'static str, text: impl Into<String>) {
        self.state(subject, Content::Text(text.into()));
    }

    fn claim(&mut self, claim: &Claim) {
        match claim {
            Claim::Theory(file) => {
                self.say("answer", "a saturated theory");
                self.formulas(&file.formulas, &file.naming.named);
                file.guarantees.iter().for_each(|guarantee| self.say("guarantees", format!("{guarantee:?}")));
                match &file.closed {
                    Some(closed) => self.closed(closed),
                    None => self.theory(&file.theory),
                }
            }
            Claim::Answers(queries) => {
                for query in queries {
                    self.formulas(&query.formulas, &[&query.quantified.named[..], &query.ground.named].concat());
                    match &query.verdict {
                        Ok(verdict) => self.verdict(verdict),
                        Err(reason) => self.say("answer", format!("unknown: {}", reason.escape_debug())),
                    }
                    self.query += 1;
                }
            }
        }
    }

    fn formulas(&mut self, formulas: &[Term], named: &[Term]) {
        formulas.iter().for_each(|&formula| self.state("formulas", Content::Formula(formula)));
        named.iter().for_each(|&formula| self.state("named subformulas", Content::Formula(formula)));
    }

    fn verdict(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Unsat(refutation) => {
                self.say("answer", "unsat");
                let inputs = refutation.steps.iter().filter(|step| step.rule == Rule::Input);
                inputs.for_each(|step| self.clause("input clauses used", &step.clause, &[]));
                self.derived(refutation);
            }
            Verdict::Congruence(model) => {
                self.say("answer", "sat, by a ground model");
                self.model(model);
            }
            Verdict::Finite(model) => self.finite(model),
            Verdict::Definitions(found) => {
                use crate::output::model::{tptp_definitions, tptp_domains};
                self.say("answer", "sat, by definitions");
                let rows = [tptp_domains(self.terms, &found.structure), tptp_definitions(self.terms, &found.structure)];
                rows.concat().into_iter().for_each(|row| self.say("model", row));
            }
            Verdict::Values(model) => {
                self.say("answer", "sat, by values");
                crate::output::model::tptp_values(self.terms, model).into_iter().for_each(|row| self.say("model", row));
            }
            Verdict::Superposition(closed) => {
                self.say("answer", "sat, by superposition");
                self.closed(closed);
            }
            Verdict::Lemmas(lemmas) => {
                self.say("answer", "unsat, by lemmas");
                lemmas.iter().for_each(|lemma| self.state("lemmas", Content::Formula(lemma.formula)));
            }
            Verdict::Saturated(saturated) => {
                match &saturated.equality {
                    Equality::Absent => {}
                    Equality::Axioms => self.say("equality", "by its axioms"),
                    Equality::Identity(table) => {
                        self.say("equality", "as identity of terms");
                        table.iter().for_each(|&(term, value)| self.state("equality", Content::Value(term, value)));
                    }
                }
                self.theory(&saturated.theory);
                let Route::Triggers { model, .. } = &saturated.route else {
                    return self.say("answer", "sat, by saturation");
                };
                self.say("answer", "sat, by triggers");
                self.model(&model.literals);
            }
        }
    }

    fn theory(&mut self, theory: &Theory) {
        self.say("order", describe_order(self.terms, theory));
        theory
            .clauses
            .iter()
            .for_each(|each| self.clause("theory", theory.derivation.clause(each.step), &each.selection));
        self.derived(&theory.derivation);
    }

    fn closed(&mut self, closed: &Closed) {
        self.say("order", describe_ranks(self.terms, &closed.order, closed.symbols.iter().copied()));
        for (clause, selection) in &closed.theory {
            self.clause("theory", clause, &selection.positions(self.terms, &closed.order, clause));
        }
    }

    fn derived(&mut self, derivation: &Derivation) {
        for line in super::steps::fold(self.terms, derivation).0 {
            if derivation.steps[line.step.index()].rule != Rule::Input {
                self.clause("derived clauses", derivation.clause(line.step), &[]);
            }
        }
    }

    fn model(&mut self, literals: &[Lit]) {
        literals.iter().for_each(|&literal| self.clause("model", &[literal], &[]));
    }

    fn finite(&mut self, model: &FiniteModel) {
        self.say("answer", "sat, by a finite model");
        for &(sort, size) in &model.sizes {
            self.say("domains", format!("{} has size {size}", self.terms.show_sort(sort)));
        }
        for (symbol, values) in &model.tables {
            let name = tptp_name(self.terms.op(*symbol).name().unwrap_or_default()).into_owned();
            for (part, values) in values.chunks(32).enumerate() {
                self.say("tables", format!("{name}, from row {}: {values:?}", 32 * part));
            }
        }
    }

    /// Sorts the literals by their shape without variables' names, and then numbers the variables.
    fn clause(&mut self, subject: &'static str, clause: &[Lit], selection: &[usize]) {
        let mut shape = |literal: Lit| {
            self.terms.rewrite(literal.atom(), |terms, part| match terms.is_variable(part) {
                true => Some(terms.variable(0, terms.sort(part))),
                false => terms.is_ground(part).then_some(part),
            })
        };
        let mut sorted: Vec<_> = clause
            .iter()
            .enumerate()
            .map(|(at, &lit)| (lit.is_positive(), shape(lit), selection.contains(&at), lit))
            .collect();
        sorted.sort_by_key(|&(positive, shape, selected, _)| (positive, shape, selected));
        sorted.dedup_by_key(|entry| entry.3);
        let normal = self.terms.normalize(&sorted.iter().map(|entry| entry.3).collect::<Vec<_>>());
        self.state(subject, Content::Clause(normal, (0..sorted.len()).filter(|&at| sorted[at].2).collect()));
    }
}
