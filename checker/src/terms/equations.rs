//! Making and reading the atoms `Equal` and `Distinct`.

use crate::prelude::*;

impl Terms {
    /// The literal `s = t`.
    pub(crate) fn equation(&mut self, s: Term, t: Term) -> Result<Literal> {
        Ok(Literal::new(self.make(Symbol::Equal(self.sort(s)), &[s, t])?, true))
    }

    /// The same as `unequal_pairs`, for a caller that keeps a clause for each literal.
    pub(crate) fn disequations(&mut self, different: &[Term]) -> Result<Vec<Literal>> {
        self.budget.reserve(different.len().saturating_pow(2).saturating_mul(size_of::<Clause>()))?;
        self.unequal_pairs(different)
    }

    /// The literals `s ≠ t`, for each s and each later t of `different`.
    pub(crate) fn unequal_pairs(&mut self, different: &[Term]) -> Result<Vec<Literal>> {
        let pairs = different.iter().enumerate().flat_map(|(i, &s)| different[i + 1..].iter().map(move |&t| (s, t)));
        pairs.try_map(|(s, t)| Ok(!self.equation(s, t)?))
    }

    /// The two sides of an atom that is an equation.
    pub(crate) fn sides(&self, atom: Term) -> Option<(Term, Term)> {
        self.is_equation(atom).then(|| (self.args(atom)[0], self.args(atom)[1]))
    }

    pub(crate) fn is_equation(&self, atom: Term) -> bool {
        matches!(self.top(atom), Symbol::Equal(_))
    }

    pub(crate) fn is_distinct(&self, atom: Term) -> bool {
        matches!(self.top(atom), Symbol::Distinct(_))
    }

    /// One literal for both `s = t` and `t = s`: the older of the two. Making more terms does not change it.
    pub(crate) fn oriented(&self, literal: Literal) -> Literal {
        let atom = literal.atom();
        let mirror = self.sides(atom).and_then(|(s, t)| self.find(self.head(atom), &[t, s]));
        literal.with_atom(mirror.map_or(atom, |mirror| mirror.min(atom)))
    }
}
