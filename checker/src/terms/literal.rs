//! Literals, clauses, and sets of literals.

use std::ops::Not;

use super::Term;

/// An atom and a sign. `!literal` is its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(u32);

impl Literal {
    pub(crate) fn new(atom: Term, positive: bool) -> Literal {
        Literal(atom.0 << 1 | u32::from(positive))
    }

    pub(crate) fn atom(self) -> Term {
        Term(self.0 >> 1)
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn with_atom(self, atom: Term) -> Literal {
        Literal::new(atom, self.is_positive())
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal(self.0 ^ 1)
    }
}

pub(crate) type Clause = Vec<Literal>;

pub(crate) fn atoms(clause: &[Literal]) -> impl Iterator<Item = Term> {
    clause.iter().map(|literal| literal.atom())
}

pub(crate) fn all_atoms(clauses: &[Clause]) -> impl Iterator<Item = Term> {
    clauses.iter().flat_map(|clause| atoms(clause))
}

/// A set of literals that also lists them, oldest first.
#[derive(Default)]
pub(crate) struct LiteralSet {
    member: Vec<bool>,
    list: Vec<Literal>,
}

impl LiteralSet {
    pub(crate) fn contains(&self, literal: Literal) -> bool {
        self.member.get(literal.0 as usize) == Some(&true)
    }

    /// Whether it holds a literal of the clause.
    pub(crate) fn satisfies(&self, clause: &[Literal]) -> bool {
        clause.iter().any(|&literal| self.contains(literal))
    }

    pub(crate) fn list(&self) -> &[Literal] {
        &self.list
    }

    pub(crate) fn insert(&mut self, literal: Literal) {
        if !self.contains(literal) {
            self.member.resize(self.member.len().max(literal.0 as usize + 1), false);
            self.member[literal.0 as usize] = true;
            self.list.push(literal);
        }
    }

    /// Makes it hold just `literals`, and says whether they are consistent. If not, it stops at the first clash.
    pub(crate) fn assume(&mut self, literals: impl IntoIterator<Item = Literal>) -> bool {
        for literal in self.list.drain(..) {
            self.member[literal.0 as usize] = false;
        }
        literals.into_iter().all(|literal| {
            self.insert(literal);
            !self.contains(!literal)
        })
    }
}
