//! The free variables of formulas, found on demand and once for each shared subterm.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::terms::{Symbol, Term, Terms};

/// The lists may hold this many variables, and so many more for each list. Nested binders make them quadratic.
const FREE_ENTRIES: usize = 20_000_000;
const ENTRIES_PER_LIST: usize = 100;

/// The number of a variable, which for a bound one is its level.
pub(crate) fn level(terms: &Terms, term: Term) -> Option<usize> {
    if let Symbol::Variable(number, _) = terms.top(term) { Some(*number as usize) } else { None }
}

#[derive(Default)]
pub(crate) struct FreeVariables {
    lists: FxHashMap<Term, Rc<[Term]>>,
    entries: usize,
}

impl FreeVariables {
    /// `free(root)`, by rising level.
    pub(crate) fn of(&mut self, terms: &Terms, root: Term) -> Result<Rc<[Term]>> {
        for term in terms.subterms([root], |term| !terms.is_ground(term) && !self.lists.contains_key(&term))? {
            let mut free = Vec::from_iter(terms.is_variable(term).then_some(term));
            for part in terms.args(term).iter().filter_map(|arg| self.lists.get(arg)) {
                terms.budget.afford(size_of_val(&free[..]))?;
                free.extend_from_slice(part);
            }
            if let Symbol::Forall | Symbol::Exists = terms.top(term) {
                free.retain(|&variable| variable != terms.args(term)[0]);
            }
            free.sort_by_key(|&variable| (level(terms, variable), variable));
            free.dedup();
            self.entries += free.len();
            if self.entries > FREE_ENTRIES + ENTRIES_PER_LIST * self.lists.len() {
                return Err(Error::OverLimit("the subformulas have too many free variables in all".into()));
            }
            terms.budget.reserve(size_of_val(&free[..]))?;
            self.lists.insert(term, free.into());
        }
        Ok(self.lists.get(&root).cloned().unwrap_or_default())
    }
}
