//! Reads back the symbols and the evidence of the built-in theories.

use std::collections::BTreeMap;

use super::format;
use super::import::{Checked, Tables, each};
use crate::logic::{Domains, Interpretation, Op, Operator, Sort, SortKind, Table, Term, Witness};

impl Tables<'_> {
    pub(super) fn builtin_op(&mut self, operator: Operator, arguments: &[Sort], result: Sort) -> Checked<Op> {
        // Without the problem, nothing is known of a datatype. Its symbols can then be shown, though not evaluated.
        let datatype = match operator {
            Operator::Constructor(_) => Some(result),
            Operator::Selector(..) | Operator::Tester(_) if arguments.len() == 1 => Some(arguments[0]),
            _ => None,
        };
        let is_unknown = datatype.is_some_and(|sort| *self.store.sort_kind(sort) == SortKind::Uninterpreted);
        let symbol = self.store.builtin_symbol(operator, arguments, result);
        let op = self.store.op(symbol);
        if is_unknown || self.store.fits_its_operator(op) {
            Ok(op.clone())
        } else {
            Err("a built-in symbol has the wrong sorts".into())
        }
    }

    pub(super) fn builtin_lemma(&self, lemma: &format::Lemma) -> Checked<Witness> {
        Ok(match lemma {
            format::Lemma::Farkas(coefficients) => Witness::Farkas(coefficients.clone()),
            format::Lemma::Ring => Witness::Ring,
            &format::Lemma::Axiom(term) => Witness::Axiom(self.term(term)?),
            format::Lemma::Cycle(links) => {
                Witness::Cycle(each(links, |&(whole, part)| Ok((self.term(whole)?, self.term(part)?)))?)
            }
        })
    }

    /// The terms stay as they are written, so the result can be shown. Only values in normal form can be evaluated.
    pub(super) fn values(&self, model: &format::Values) -> Checked<Interpretation> {
        let sizes = each(&model.sizes, |&(sort, size)| match size {
            0 => Err(format!("sort {sort} is empty")),
            _ => Ok((self.sort(sort)?, size)),
        })?;
        let tables = each(&model.tables, |(number, written, default)| {
            let (symbol, default) = (self.symbol(*number)?, self.term(*default)?);
            let (op, mut rows) = (self.store.op(symbol), BTreeMap::new());
            let misfit = || format!("the table of symbol {number} does not fit");
            let sort = |&term: &Term| self.store.sort(term);
            for row in written {
                let mut arguments = self.term_list(row)?;
                let value = arguments.pop().filter(|value| sort(value) == op.result()).ok_or_else(misfit)?;
                if !arguments.iter().map(sort).eq(op.arguments().iter().copied()) {
                    return Err(misfit());
                }
                rows.entry(arguments).or_insert(value);
            }
            let fits = op.signature().is_some() && sort(&default) == op.result();
            fits.then_some((symbol, Table { rows, default })).ok_or_else(misfit)
        })?;
        Ok(Interpretation { domains: Domains::new(sizes.into_iter().collect()), tables: tables.into_iter().collect() })
    }
}
