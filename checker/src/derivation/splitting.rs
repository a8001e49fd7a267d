//! The rules `Component` and `Split`, which cut a clause into parts that share no variable.
//!
//! ```text
//!                              C' ∨ R     ¬d ∨ C
//!     ──────  d is new         ─────────────────  C'σ = C, and C' and R share no variable
//!     ¬d ∨ C                         d ∨ R
//! ```
//!
//! Nothing before a component speaks of its d, so any model so far can be made to read d as `∀C`.

use super::Derivation;
use crate::certificate::StepNumber;
use crate::prelude::*;

impl Derivation {
    pub(super) fn component(&mut self, terms: &Terms, clause: &[Literal]) -> Result {
        let is_name = |atom| matches!(terms.top(atom), Symbol::Fresh(_, args, Sort::BOOL) if args.is_empty());
        let well_formed = clause.first().is_some_and(|first| !first.is_positive() && is_name(first.atom()));
        require!(well_formed, Derivation, "a component must begin with a negated `Fresh` predicate without arguments");
        let earlier = all_atoms(&self.clauses[self.components.last().copied().unwrap_or(0)..]);
        self.met.extend(terms.subterms(earlier.chain(atoms(&clause[1..])), |term| !self.met.contains(&term))?);
        let name = clause[0].atom();
        let is_new = !self.met.contains(&name) && !self.taken.contains(&terms.head(name));
        require!(is_new, Derivation, "{} is already in use, and cannot name a component", show::term(terms, name));
        self.components.insert(self.clauses.len());
        Ok(())
    }

    pub(super) fn split(&mut self, terms: &Terms, clause: &[Literal], whole: StepNumber, name: StepNumber) -> Result {
        require!(self.components.contains(&(name as usize)), Derivation, "step {name} is not a component");
        let (premise, component) = (&self.clauses[whole as usize], &self.clauses[name as usize]);
        let is_named = clause.first() == Some(&!component[0]);
        require!(is_named, Derivation, "it does not begin with the name of {}", show::clause(terms, component));
        let rest: FxHashSet<Literal> = clause[1..].iter().copied().collect();
        let part: Clause = premise.iter().copied().filter(|literal| !rest.contains(literal)).collect();
        let inside: FxHashSet<Term> = terms.variables(atoms(&part))?.into_iter().collect();
        let is_apart = !terms.variables(atoms(&clause[1..]))?.iter().any(|variable| inside.contains(variable));
        require!(is_apart, Derivation, "it shares a variable with the part split off, {}", show::clause(terms, &part));
        let is_defined = self.matcher.is_instance(terms, &part, &component[1..])?;
        require!(is_defined, Derivation, "it does not name the part split off, {}", show::clause(terms, &part));
        Ok(())
    }
}
