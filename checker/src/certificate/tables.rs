//! Enters a certificate's sorts, symbols and terms into the store that holds the problem, and translates its numbers.
//!
//! So they are compared by value, and are well sorted. An entry sees only earlier ones, which rules out cycles.

use super::{File, LiteralNumber, Naming, SymbolNumber, TermNumber};
use crate::clausify;
use crate::prelude::*;

pub(crate) struct Tables {
    version: u64,
    sorts: Vec<Sort>,
    heads: Vec<Head>,
    /// Each term, and whether it is an atom.
    terms: Vec<(Term, bool)>,
}

fn malformed(reason: String) -> Error {
    Error::Malformed(format!("the certificate {reason}"))
}

fn entry<T: Copy>(table: &[T], first: usize, number: usize, what: &str) -> Result<T> {
    let entry = number.checked_sub(first).and_then(|index| table.get(index));
    entry.copied().ok_or_else(|| malformed(format!("uses {what} {number}, which it has not defined at that point")))
}

impl Tables {
    /// Takes the three tables out of the file.
    pub(crate) fn new(terms: &mut Terms, file: &mut File) -> Result<Tables> {
        let sorts = std::iter::once(Sort::BOOL).chain(file.sorts.iter().map(|name| terms.sort_named(name))).collect();
        let mut tables = Tables { version: file.version, sorts, heads: Vec::new(), terms: Vec::new() };
        for mut symbol in std::mem::take(&mut file.symbols) {
            terms.budget.tick()?;
            if matches!(symbol, Symbol::Builtin(..)) {
                tables.require_version_2("Builtin")?;
            }
            symbol.sorts().into_iter().try_for_each(|sort| tables.sort(*sort).map(|own| *sort = own))?;
            tables.heads.push(terms.intern(symbol));
        }
        for (row, number) in std::mem::take(&mut file.terms).into_iter().zip(1u64..) {
            let (&symbol, rest) = row.split_first().ok_or_else(|| malformed(format!("has an empty term {number}")))?;
            let args = rest.iter().try_map(|&arg| tables.term(TermNumber(arg)))?;
            let term = terms.apply(tables.head(SymbolNumber(symbol))?, &args);
            let term = term.map_err(|error| error.at(&format!("the certificate has an ill-sorted term {number}")))?;
            tables.terms.push((term, terms.is_atom(term)));
        }
        Ok(tables)
    }

    /// A file of version 1 holds only what every released checker reads, so that all of them agree on it.
    pub(crate) fn require_version_2(&self, construct: &str) -> Result {
        if self.version >= 2 { Ok(()) } else { Err(malformed(format!("has version 1, which has no `{construct}`"))) }
    }

    pub(crate) fn sort(&self, number: Sort) -> Result<Sort> {
        entry(&self.sorts, 0, number.index(), "sort")
    }

    pub(crate) fn head(&self, number: SymbolNumber) -> Result<Head> {
        entry(&self.heads, 0, number.0 as usize, "symbol")
    }

    pub(crate) fn term(&self, number: TermNumber) -> Result<Term> {
        Ok(entry(&self.terms, 1, number.0 as usize, "term")?.0)
    }

    pub(crate) fn terms(&self, numbers: &[TermNumber]) -> Result<Vec<Term>> {
        numbers.iter().map(|&number| self.term(number)).collect()
    }

    pub(crate) fn all_terms(&self) -> impl Iterator<Item = Term> {
        self.terms.iter().map(|&(term, _)| term)
    }

    pub(crate) fn literals(&self, numbers: &[LiteralNumber]) -> Result<Clause> {
        numbers.iter().try_map(|&LiteralNumber(n)| match entry(&self.terms, 1, n.unsigned_abs() as usize, "term")? {
            (atom, true) => Ok(Literal::new(atom, n > 0)),
            _ => Err(malformed(format!("has the literal {n}, whose term is not an atom"))),
        })
    }

    pub(crate) fn naming(&self, naming: &Naming) -> Result<clausify::Naming> {
        let fresh = naming.fresh.iter().map(|&number| self.head(number)).collect::<Result<_>>()?;
        Ok(clausify::Naming { named: self.terms(&naming.named)?, fresh })
    }
}
