//! The free variables of formulas, found on demand and once for each shared subterm.

use std::rc::Rc;

use crate::prelude::*;

#[derive(Default)]
pub(crate) struct FreeVariables(FxHashMap<Term, Rc<[Term]>>);

impl FreeVariables {
    /// `free(root)`, by rising level.
    pub(crate) fn of(&mut self, terms: &Terms, root: Term) -> Result<Rc<[Term]>> {
        for term in terms.subterms([root], |term| !terms.is_ground(term) && !self.0.contains_key(&term))? {
            let mut free = Vec::from_iter(terms.is_variable(term).then_some(term));
            for part in terms.args(term).iter().filter_map(|arg| self.0.get(arg)) {
                terms.budget.afford(size_of_val(&free[..]))?;
                free.extend_from_slice(part);
            }
            if let Symbol::Forall | Symbol::Exists = terms.top(term) {
                free.retain(|&variable| variable != terms.args(term)[0]);
            }
            free.sort_by_key(|&variable| (terms.level(variable), variable));
            free.dedup();
            terms.budget.reserve(size_of_val(&free[..]))?;
            self.0.insert(term, free.into());
        }
        Ok(self.0.get(&root).cloned().unwrap_or_default())
    }
}
