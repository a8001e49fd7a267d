//! Writes the parts of a claim: derivations, saturations and models, at about one step to a line.

use super::numbering::Numbering;
use super::tables::Tables;
use super::text::Text;
use super::witness::{self, Validity};
use crate::input::clausify::Naming;
use crate::logic::budget::{Budget, Stop};
use crate::logic::verdict::{Equality, FiniteModel, GroundModel, Route, Saturated, Theory, Verdict};
use crate::logic::{Lit, Order, OrderKind, Rule, Sort, StepId, Symbol, Term, Terms, is_tautology};

/// The depths of nesting of a claim's fields, of the items of their lists, and of an item's further lines.
pub(super) const FIELD: usize = 2;
pub(super) const ITEM: usize = 3;
pub(super) const MORE: usize = 4;

/// Why evidence could not be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WriteError {
    Stopped(Stop),
    /// This clause, as text, has a selection that is not valid.
    InvalidSelection(String),
}

impl From<Stop> for WriteError {
    fn from(stop: Stop) -> WriteError {
        WriteError::Stopped(stop)
    }
}

pub(super) struct Writer<'a> {
    pub terms: &'a Terms,
    pub tables: &'a mut Numbering<Tables>,
    pub text: Text,
    pub budget: &'a mut Budget,
}

impl Writer<'_> {
    /// Starts a field on a line of its own.
    pub(super) fn field(&mut self, name: &str) -> &mut Text {
        self.text.line(FIELD).put(name).put(": ")
    }

    pub(super) fn term_list(&mut self, list: impl IntoIterator<Item = Term>) -> &mut Text {
        self.text.list(ITEM, list.into_iter().map(|term| self.tables.term(self.terms, term)))
    }

    pub(super) fn literals(&mut self, depth: usize, literals: &[Lit]) -> Result<&mut Text, Stop> {
        self.budget.spend(10 * (1 + literals.len() as u64))?;
        let signed = |literal: &Lit| {
            let number = i64::from(self.tables.term(self.terms, literal.atom()));
            if literal.is_positive() { number } else { -number }
        };
        Ok(self.text.list(depth, literals.iter().map(signed)))
    }

    pub(super) fn naming(&mut self, field: &str, naming: &Naming) {
        self.field(field).put("(named: ");
        self.term_list(naming.named.iter().copied()).put(", fresh: ");
        self.text.list(ITEM, naming.fresh.iter().map(|&symbol| self.tables.symbol(self.terms, symbol))).put("),");
    }

    pub(super) fn verdict(&mut self, verdict: &Verdict) -> Result<(), WriteError> {
        match verdict {
            Verdict::Unsat(derivation) => {
                self.text.put("Unsat(");
                self.steps(derivation.steps.iter().map(|step| (&step.clause[..], &step.rule)))?;
            }
            Verdict::Saturated(saturated) => self.saturated(saturated)?,
            Verdict::Congruence(model) => {
                self.text.put("Congruence(");
                self.literals(ITEM, model)?;
            }
            Verdict::Finite(model) => self.finite(model)?,
            Verdict::Definitions(definitions) => self.definitions(definitions)?,
            Verdict::Values(model) => self.values(model)?,
            Verdict::Superposition(closed) => {
                self.text.put("Superposition(");
                self.closed(closed)?;
            }
            Verdict::Lemmas(lemmas) => self.lemma_list(lemmas)?,
        }
        self.text.put("),");
        Ok(())
    }

    pub(super) fn steps<'s>(&mut self, steps: impl Iterator<Item = (&'s [Lit], &'s Rule)>) -> Result<(), Stop> {
        self.steps_from(0, steps)
    }

    /// Every tenth step shows its index.
    pub(super) fn steps_from<'s>(
        &mut self,
        first: usize,
        steps: impl Iterator<Item = (&'s [Lit], &'s Rule)>,
    ) -> Result<(), Stop> {
        self.text.put("[");
        for (index, (clause, rule)) in (first..).zip(steps) {
            self.budget.spend(rule.premises().len() as u64)?;
            self.text.line(ITEM).put("(");
            let text = self.literals(MORE, clause)?.put(", ");
            let hints = rule.premises().iter().map(|step| step.index());
            match *rule {
                Rule::Input => text.put("Input"),
                Rule::Instance(parent) => text.put("Instance(").number(parent.index()).put(")"),
                Rule::Propagation(_) => text.put("Propagation(").list(MORE, hints).put(")"),
                Rule::Congruence(_) => text.put("Congruence(").list(MORE, hints).put(")"),
                Rule::Component => text.put("Component"),
                Rule::Split([whole, part]) => {
                    text.put("Split(").number(whole.index()).put(", ").number(part.index()).put(")")
                }
                Rule::Case => text.put("Case"),
                Rule::Builtin(ref witness) => self.builtin_lemma(witness),
            }
            .put("),");
            if index % 10 == 0 {
                self.text.put(" // ").number(index);
            }
        }
        self.text.line(FIELD).put("]");
        Ok(())
    }

    fn saturated(&mut self, Saturated { equality, theory, route }: &Saturated) -> Result<(), WriteError> {
        self.text.put("Saturated((");
        self.equality(equality);
        match route {
            Route::Classical => {
                self.theory(theory, &[], Validity::Classical)?;
                self.field("route").put("Classical,");
            }
            Route::Triggers { facts, model } => {
                // A tautology needs no literal in the model, so it cannot be listed as a ground clause.
                let facts: Vec<&[Lit]> =
                    facts.iter().map(|fact| &fact[..]).filter(|fact| !is_tautology(fact)).collect();
                self.theory(theory, &facts, Validity::Triggers)?;
                let derived = theory.ground.iter().filter(|&&step| !is_tautology(theory.derivation.clause(step)));
                let given = (0..facts.len()).map(|fact| StepId::new(theory.derivation.steps.len() + fact));
                self.field("route").put("Triggers(");
                self.field("ground").list(ITEM, derived.copied().chain(given).map(StepId::index)).put(",");
                self.model(model)?;
                self.text.put("),");
            }
        }
        self.text.line(FIELD).put(")");
        Ok(())
    }

    fn equality(&mut self, equality: &Equality) {
        self.field("equality").put(match equality {
            Equality::Absent => "Absent,",
            Equality::Axioms => "Axioms,",
            Equality::Identity(_) => "Identity([",
        });
        let Equality::Identity(table) = equality else { return };
        self.term_pairs(table).put("]),");
    }

    fn term_pairs(&mut self, pairs: &[(Term, Term)]) -> &mut Text {
        for &(left, right) in pairs {
            let [left, right] = [left, right].map(|term| self.tables.term(self.terms, term));
            self.text.flow(ITEM);
            self.text.put("(").number(left).put(", ").number(right).put("),");
        }
        &mut self.text
    }

    /// The fields `steps`, `order` and `theory`. The facts follow the derivation as input steps.
    pub(super) fn theory(&mut self, theory: &Theory, facts: &[&[Lit]], validity: Validity) -> Result<(), WriteError> {
        self.field("steps");
        let derived = theory.derivation.steps.iter().map(|step| (&step.clause[..], &step.rule));
        self.steps(derived.chain(facts.iter().map(|&fact| (fact, &Rule::Input))))?;
        self.text.put(",");
        self.order(theory);
        self.field("theory").put("[");
        for selected in &theory.clauses {
            let (clause, selection) = (theory.derivation.clause(selected.step), &selected.selection[..]);
            self.budget.spend(10 * (clause.len() * selection.len()) as u64)?;
            let witness = witness::find(self.terms, &theory.order, clause, selection, validity);
            let witness = witness.ok_or_else(|| WriteError::InvalidSelection(self.terms.show_clause(clause)))?;
            let triggers = if validity == Validity::Triggers { selection } else { &[] };
            let text = self.text.line(ITEM).put("(step: ").number(selected.step.index());
            text.put(", selection: ").list(MORE, selection.iter().copied());
            text.put(", triggers: ").list(MORE, triggers.iter().copied());
            text.put(", covers: ").list(MORE, witness.covers).put(", dominates: [");
            for (position, (high, low)) in witness.dominates.into_iter().enumerate() {
                text.put(if position > 0 { ", (" } else { "(" }).number(high).put(", ").number(low).put(")");
            }
            text.put("]),");
        }
        self.text.line(FIELD).put("],");
        Ok(())
    }

    fn order(&mut self, Theory { derivation, order, clauses, .. }: &Theory) {
        let atoms = clauses.iter().flat_map(|selected| derivation.clause(selected.step)).map(|literal| literal.atom());
        let applications = self.terms.subterms(atoms).into_iter().filter(|&term| !self.terms.is_variable(term));
        let mut symbols: Vec<_> = applications.map(|term| self.terms.head(term)).collect();
        symbols.sort_unstable_by(|&f, &g| order.compare_symbols(f, g));
        symbols.dedup();
        self.ranks(order, &symbols);
    }

    /// The field `order`, with these symbols, which rise in precedence.
    pub(super) fn ranks(&mut self, order: &Order, symbols: &[Symbol]) {
        let text = self.field("order").put("(kind: ").put(match order.kind {
            OrderKind::KnuthBendix => "KnuthBendix",
            OrderKind::Path => "Path",
            OrderKind::Subterm => "Subterm",
        });
        text.put(", variable_weight: ").number(Order::VARIABLE_WEIGHT).put(", symbols: [");
        for &symbol in symbols {
            let (number, rank) = (self.tables.symbol(self.terms, symbol), order.rank(symbol));
            self.text.flow(ITEM);
            self.text.put("(").number(number).put(", ").number(rank.weight).put(", ").number(rank.level).put("),");
        }
        self.text.put(" ]),");
    }

    fn model(&mut self, model: &GroundModel) -> Result<(), Stop> {
        self.field("instances").put("[");
        for (clause, values) in &model.instances {
            self.budget.spend(10 * values.len() as u64)?;
            self.text.flow(ITEM);
            let values = values.iter().map(|&value| self.tables.term(self.terms, value));
            self.text.row([*clause as u32].into_iter().chain(values)).put(",");
        }
        self.text.put(" ],");
        self.field("model");
        self.literals(ITEM, &model.literals).map(drop)
    }

    pub(super) fn sizes(&mut self, sizes: impl Iterator<Item = (Sort, u32)>) {
        self.field("sizes").put("[");
        for (sort, size) in sizes {
            self.text.flow(ITEM);
            self.text.put("(").number(self.tables.sink.sort(self.terms, sort)).put(", ").number(size).put("),");
        }
        self.text.put(" ],");
    }

    fn finite(&mut self, model: &FiniteModel) -> Result<(), Stop> {
        self.text.put("Finite((");
        self.sizes(model.sizes.iter().copied());
        self.field("tables").put("[");
        for (symbol, values) in &model.tables {
            self.budget.spend(1 + values.len() as u64)?;
            let symbol = self.tables.symbol(self.terms, *symbol);
            self.text.line(ITEM).put("(").number(symbol).put(", ").list(MORE, values.iter().copied()).put("),");
        }
        self.text.line(FIELD).put("],").line(FIELD).put(")");
        Ok(())
    }
}
