//! Naming the ground terms of the goal, after Smallbone's Twee.
//!
//! Each gets a new constant d and the equation `t = d`. Rewriting then makes the clauses that speak of the goal's terms
//! light, and superposition with the new equations works from those terms outwards.
//!
//! The certificate needs no rule for this. Putting t back for d in a refutation keeps each step valid, and turns the
//! definition into `t = t`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{ClauseSet, Derivation, Lit, Rule, Sort, Term, Terms};

/// Only the innermost terms of a larger goal are named.
const MOST_NAMES: usize = 200;

#[derive(Default)]
pub(super) struct Names {
    /// By constant: the term of the goal that it names.
    meanings: FxHashMap<Term, Term>,
    definitions: FxHashSet<Lit>,
}

impl Names {
    /// Adds the definitions to the goal. Clauses without equality are left as they are.
    pub(super) fn introduce(terms: &mut Terms, set: &mut ClauseSet) -> Names {
        let mut names = Names::default();
        if !set.has_equality(terms) {
            return names;
        }
        let atoms = set.goals.iter().flat_map(|&goal| &set.clauses[goal]).map(|literal| literal.atom());
        let mut named = terms.subterms(atoms);
        named.retain(|&term| terms.is_ground(term) && terms.sort(term) != Sort::BOOL && !terms.args(term).is_empty());
        let mut constants = FxHashMap::default();
        for term in named.into_iter().take(MOST_NAMES) {
            let arguments: Vec<Term> =
                terms.args(term).iter().map(|part| *constants.get(part).unwrap_or(part)).collect();
            let (flat, constant) =
                (terms.apply(terms.head(term), &arguments), terms.fresh_constant("goal", terms.sort(term)));
            let definition = Lit::new(terms.equation(flat, constant), true);
            constants.insert(term, constant);
            names.meanings.insert(constant, term);
            names.definitions.insert(definition);
            set.push(vec![definition], None, true);
        }
        names
    }

    /// Takes the constants out of a derivation.
    pub(super) fn eliminate(self, terms: &mut Terms, derivation: &mut Derivation) {
        if self.meanings.is_empty() {
            return;
        }
        let mut images = self.meanings;
        for step in &mut derivation.steps {
            if step.rule == Rule::Input && matches!(step.clause[..], [unit] if self.definitions.contains(&unit)) {
                step.rule = Rule::Congruence(Vec::new());
            }
            for literal in &mut step.clause {
                *literal = literal.with_atom(terms.replace(literal.atom(), &mut images));
            }
        }
    }
}
