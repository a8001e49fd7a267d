//! Writes and reads back the evidence of `spec/superposition.md`.

use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::claim::{FIELD, ITEM, MORE, Writer};
use super::format::{self, Literal, TermNumber};
use super::import::{Checked, Tables, each};
use super::{Certificate, TheoryFile, WriteError};
use crate::input::clausify::Naming;
use crate::logic::budget::{Budget, Stop};
use crate::logic::closed::{Closed, Lemma, Premise, Selection, Witness};
use crate::logic::verdict::{Selected, Theory};
use crate::logic::{Clause, Derivation, StepId, Term, Terms};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Saturation {
    order: format::Order,
    theory: Vec<(Vec<Literal>, WrittenSelection)>,
    lemmas: Vec<WrittenLemma>,
    witnesses: Vec<WrittenWitness>,
    consequences: Vec<WrittenLemma>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Consistent {
    formulas: Vec<TermNumber>,
    naming: format::Naming,
    steps: Vec<format::Step>,
    saturation: Saturation,
}

#[derive(Deserialize)]
enum WrittenSelection {
    Maximal,
    Negative(usize),
}

type WrittenPremise = (usize, Vec<Literal>);
type WrittenLemma = (Vec<Literal>, Vec<WrittenPremise>);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenWitness {
    main: Vec<Literal>,
    conclusion: Vec<Literal>,
    premises: Vec<WrittenPremise>,
}

impl Certificate {
    /// A theory file for quantified formulas with equality. Each clause of `closed` is a step of the derivation.
    pub(crate) fn of_consistent(
        terms: &Terms,
        formulas: &[Term],
        naming: &Naming,
        derivation: &Derivation,
        closed: &Closed,
        budget: &mut Budget,
    ) -> Result<Certificate, WriteError> {
        let mut certificate = Certificate { theory_claim: Some("Consistent"), ..Certificate::default() };
        certificate.open_query(terms, formulas);
        certificate.append(terms, budget, |writer| {
            writer.naming("naming", naming);
            writer.field("steps");
            writer.steps(derivation.steps.iter().map(|step| (&step.clause[..], &step.rule)))?;
            writer.text.put(",");
            writer.field("saturation");
            Ok(writer.closed(closed)?)
        })?;
        Ok(certificate)
    }
}

impl Writer<'_> {
    /// A `Saturation`. Every tenth clause of the theory shows its number.
    pub(super) fn closed(&mut self, closed: &Closed) -> Result<(), Stop> {
        self.tables.sink.raise_version();
        self.text.put("(");
        self.ranks(&closed.order, &closed.symbols);
        self.field("theory").put("[");
        for (source, (clause, selection)) in closed.theory.iter().enumerate() {
            self.text.line(ITEM).put("(");
            let text = self.literals(MORE, clause)?;
            match *selection {
                Selection::Maximal => text.put(", Maximal),"),
                Selection::Negative(position) => text.put(", Negative(").number(position).put(")),"),
            };
            if source % 10 == 0 {
                text.put(" // ").number(source);
            }
        }
        self.text.line(FIELD).put("],");
        self.lemmas("lemmas", &closed.lemmas)?;
        self.field("witnesses").put("[");
        for Witness { main, conclusion } in &closed.witnesses {
            self.text.line(ITEM).put("(main: ");
            self.literals(MORE, main)?.put(", conclusion: ");
            self.literals(MORE, &conclusion.clause)?.put(", premises: ");
            self.premises(&conclusion.premises)?;
        }
        self.text.put("],");
        self.lemmas("consequences", &closed.consequences)?;
        self.text.line(FIELD).put(")");
        Ok(())
    }

    fn lemmas(&mut self, field: &str, lemmas: &[Lemma]) -> Result<(), Stop> {
        self.field(field).put("[");
        for lemma in lemmas {
            self.text.line(ITEM).put("(");
            self.literals(MORE, &lemma.clause)?.put(", ");
            self.premises(&lemma.premises)?;
        }
        self.text.put("],");
        Ok(())
    }

    /// The premises end their lemma or witness.
    fn premises(&mut self, premises: &[Premise]) -> Result<(), Stop> {
        self.text.put("[");
        for (position, premise) in premises.iter().enumerate() {
            if position > 0 {
                self.text.put(",").flow(MORE);
            }
            self.text.put("(").number(premise.source).put(", ");
            self.literals(MORE, &premise.instance)?.put(")");
        }
        self.text.put("]),");
        Ok(())
    }
}

impl Tables<'_> {
    /// A clause with [`Selection::Maximal`] gets no positions, since no term is compared before the checker has seen it.
    pub(super) fn consistent(&self, written: &Consistent) -> Checked<TheoryFile> {
        let (derivation, closed) = (self.derivation(&written.steps)?, self.closed(&written.saturation)?);
        let steps: FxHashMap<&Clause, usize> = derivation.steps.iter().map(|step| &step.clause).zip(0..).collect();
        let clauses = each(&closed.theory, |(clause, selection)| {
            let step = StepId::new(*steps.get(clause).ok_or("a clause of the theory is not that of any step")?);
            let selection = if let Selection::Negative(position) = *selection { vec![position] } else { Vec::new() };
            Ok(Selected { step, selection })
        })?;
        Ok(TheoryFile {
            formulas: self.term_list(&written.formulas)?,
            naming: self.naming(&written.naming)?,
            theory: Theory { derivation, order: closed.order.clone(), clauses, ground: Vec::new() },
            guarantees: Vec::new(),
            closed: Some(Box::new(closed)),
        })
    }

    pub(super) fn closed(&self, written: &Saturation) -> Checked<Closed> {
        let sources = written.theory.len() + written.lemmas.len() + written.consequences.len();
        let lemma = |clause: &[Literal], premises: &[WrittenPremise]| {
            let premises = each(premises, |&(source, ref instance)| match source < sources {
                true => Ok(Premise { source, instance: self.literals(instance)? }),
                false => Err(format!("source {source} is out of range")),
            })?;
            Ok(Lemma { clause: self.literals(clause)?, premises })
        };
        let theory = each(&written.theory, |(clause, selection)| match *selection {
            WrittenSelection::Maximal => Ok((self.literals(clause)?, Selection::Maximal)),
            WrittenSelection::Negative(at) if at < clause.len() => {
                Ok((self.literals(clause)?, Selection::Negative(at)))
            }
            WrittenSelection::Negative(at) => Err(format!("the selected position {at} is out of range")),
        })?;
        let witnesses = each(&written.witnesses, |witness| {
            Ok(Witness {
                main: self.literals(&witness.main)?,
                conclusion: lemma(&witness.conclusion, &witness.premises)?,
            })
        })?;
        Ok(Closed {
            order: self.order(&written.order)?,
            symbols: each(&written.order.symbols, |&(symbol, ..)| self.symbol(symbol))?,
            theory,
            lemmas: each(&written.lemmas, |(clause, premises)| lemma(clause, premises))?,
            witnesses,
            consequences: each(&written.consequences, |(clause, premises)| lemma(clause, premises))?,
        })
    }
}
