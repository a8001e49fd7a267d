//! Moves a verdict from a copy of the terms into the original, which gains only the terms that the verdict holds.
//!
//! The patterns below name every field, so that the compiler points here when evidence gains one.

use rustc_hash::FxHashMap;

use super::closed::{Closed, Lemma, Premise, Witness};
use super::definitions::{Definitions, Structure};
use super::lemmas::{Naming, Refutation};
use super::verdict::{Equality, FiniteModel, GroundModel, Route, Saturated, Theory, Verdict};
use super::{Derivation, Domains, Interpretation, Lit, Rule, Sort, Symbol, Table, Term, Terms};

/// Something that holds terms.
trait HoldsTerms {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term));
}

impl Verdict {
    /// `copy` is a clone of `original` that has grown since, while `original` has not.
    pub(crate) fn transfer(&mut self, copy: &Terms, original: &mut Terms) {
        for sort in (original.sort_count()..copy.sort_count()).map(Sort::new) {
            debug_assert!(copy.constructors(sort).is_empty(), "a search makes no datatypes");
            original.sort_named(copy.sort_name(sort));
        }
        if !matches!(self, Verdict::Unsat(_)) {
            // Orders and tables name symbols, which keep their indices if they are all added in their order.
            for symbol in (original.symbol_count()..copy.symbol_count()).map(Symbol::new) {
                original.symbol(copy.op(symbol).clone());
            }
        }
        let (shared, mut pending) = (original.len(), Vec::new());
        let mut is_needed = vec![false; copy.len() - shared];
        self.visit(&mut |term| pending.push(*term));
        while let Some(term) = pending.pop() {
            if term.index() >= shared && !std::mem::replace(&mut is_needed[term.index() - shared], true) {
                pending.extend_from_slice(copy.args(term));
            }
        }
        // Arguments come before their terms, and lists that are sorted by index stay sorted.
        let mut images: FxHashMap<Term, Term> = FxHashMap::default();
        for term in (shared..copy.len()).filter(|index| is_needed[index - shared]).map(Term::new) {
            let arguments: Vec<Term> = copy.args(term).iter().map(|part| *images.get(part).unwrap_or(part)).collect();
            images.insert(term, original.make(copy.head_op(term).clone(), &arguments));
        }
        self.visit(&mut |term| *term = *images.get(term).unwrap_or(term));
    }
}

impl Derivation {
    /// Visits each atom, and each term of a witness.
    pub(crate) fn visit_terms(&mut self, mut visitor: impl FnMut(&mut Term)) {
        self.visit(&mut visitor);
    }
}

impl HoldsTerms for Term {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        visitor(self);
    }
}

impl HoldsTerms for Lit {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let mut atom = self.atom();
        visitor(&mut atom);
        *self = self.with_atom(atom);
    }
}

impl<T: HoldsTerms> HoldsTerms for Vec<T> {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        self.iter_mut().for_each(|item| item.visit(visitor));
    }
}

impl HoldsTerms for (Term, Term) {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        visitor(&mut self.0);
        visitor(&mut self.1);
    }
}

impl HoldsTerms for Verdict {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        match self {
            Verdict::Unsat(refutation) => refutation.visit(visitor),
            Verdict::Saturated(saturated) => saturated.visit(visitor),
            Verdict::Congruence(literals) => literals.visit(visitor),
            Verdict::Finite(FiniteModel { sizes: _, tables: _ }) => {}
            Verdict::Definitions(definitions) => definitions.visit(visitor),
            Verdict::Values(model) => model.visit(visitor),
            Verdict::Lemmas(_) => unreachable!("only an audit makes lemmas, and no search does"),
            Verdict::Superposition(closed) => closed.visit(visitor),
        }
    }
}

impl HoldsTerms for Derivation {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        for step in &mut self.steps {
            step.clause.visit(visitor);
            match &mut step.rule {
                Rule::Input | Rule::Instance(_) | Rule::Propagation(_) | Rule::Congruence(_) => {}
                Rule::Component | Rule::Split(_) | Rule::Case => {}
                Rule::Builtin(witness) => match &mut **witness {
                    super::Witness::Farkas(_) | super::Witness::Ring => {}
                    super::Witness::Axiom(term) => term.visit(visitor),
                    super::Witness::Cycle(links) => links.visit(visitor),
                },
            }
        }
    }
}

impl HoldsTerms for Interpretation {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let Interpretation { domains, tables } = self;
        // The values that it has sampled are found again.
        *domains = Domains::new(domains.sizes().clone());
        for Table { rows, default } in tables.values_mut() {
            default.visit(visitor);
            for (mut arguments, mut value) in std::mem::take(rows) {
                arguments.visit(visitor);
                value.visit(visitor);
                rows.insert(arguments, value);
            }
        }
    }
}

impl HoldsTerms for Definitions {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let Definitions { subject: _, structure: Structure { domains: _, bodies }, refutation } = self;
        let Refutation { quantified, ground, derivation } = refutation;
        bodies.values_mut().for_each(|body| body.visit(visitor));
        for Naming { named, fresh: _ } in [quantified, ground] {
            named.visit(visitor);
        }
        derivation.visit(visitor);
    }
}

impl HoldsTerms for Saturated {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let Saturated { equality, theory: Theory { derivation, order: _, clauses: _, ground: _ }, route } = self;
        derivation.visit(visitor);
        match equality {
            Equality::Absent | Equality::Axioms => {}
            Equality::Identity(table) => table.visit(visitor),
        }
        match route {
            Route::Triggers { facts, model: GroundModel { literals, instances } } => {
                facts.visit(visitor);
                literals.visit(visitor);
                instances.iter_mut().for_each(|(_, values)| values.visit(visitor));
            }
            Route::Classical => {}
        }
    }
}

impl HoldsTerms for Closed {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let Closed { order: _, symbols: _, theory, lemmas, witnesses, consequences } = self;
        theory.iter_mut().for_each(|(clause, _)| clause.visit(visitor));
        lemmas.visit(visitor);
        for Witness { main, conclusion } in witnesses {
            main.visit(visitor);
            conclusion.visit(visitor);
        }
        consequences.visit(visitor);
    }
}

impl HoldsTerms for Lemma {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Term)) {
        let Lemma { clause, premises } = self;
        clause.visit(visitor);
        premises.iter_mut().for_each(|Premise { source: _, instance }| instance.visit(visitor));
    }
}
