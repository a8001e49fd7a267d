//! The use of a defined function, which stands for its body: SMT-LIB's `define-fun`, and TPTP's `$let`.
//!
//! The parameters of a body have the levels from some `first` on, and its binders the levels after those. A use
//! replaces all of these at once: the parameters by the arguments, and the binders by the levels that follow those
//! around the use. The free variables of the arguments are below these, so none is captured.

use super::Token;
use crate::prelude::*;

/// The most arguments that all uses may copy. A test must be able to reach it.
const MAX_COPIES: usize = if cfg!(test) { 200_000 } else { 20_000_000 };
/// The memory that it takes to remember one copied term.
const BYTES_PER_COPY: usize = 32;

/// The term of a definition, and the level of its first parameter.
pub(super) type Body = (Term, usize);

#[derive(Default)]
pub(super) struct Expansions {
    /// What uses have made of the parts of bodies, by the arguments, the `first` level and the level around the use.
    images: FxHashMap<(Vec<Term>, usize, usize), Substitution>,
    copied: usize,
}

impl Expansions {
    /// The body at a use under `around` variables. Like uses share their work, so a chain of definitions costs only its
    /// length.
    pub fn expand(&mut self, terms: &mut Terms, name: Token, body: Body, args: &[Term], around: usize) -> Result<Term> {
        let (body, first) = body;
        let images = self.images.entry((args.to_vec(), first, around)).or_default();
        for term in terms.subterms([body], |term| !terms.is_ground(term) && !images.contains_key(&term))? {
            terms.budget.reserve(BYTES_PER_COPY)?;
            self.copied += terms.args(term).len();
            let Some(i) = terms.level(term).and_then(|level| level.checked_sub(first)) else { continue };
            let binder = || terms.variable(around + i - args.len(), terms.sort(term));
            images.insert(term, args.get(i).copied().map_or_else(binder, Ok)?);
        }
        name.place.limit(self.copied <= MAX_COPIES, || format!("definitions expand to over {MAX_COPIES} arguments"))?;
        terms.substitute(body, images)
    }
}
