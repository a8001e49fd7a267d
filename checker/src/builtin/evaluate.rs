//! The value of a ground term in a standard structure.
//!
//! Each value is named by one term, so equal values are equal terms: a truth value, a number, an element, an object, a
//! constructor on values, or the first term that was found to give an array.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use num_rational::BigRational;
use num_traits::{Euclid, Zero};

use super::polynomial::compute;
use crate::prelude::*;

/// The size of a sort that is infinite, or has more values than any array can have exceptions.
const HUGE: u64 = u64::MAX;
const BYTES_PER_ENTRY: usize = 32;

/// No exception has the default as its value.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Array {
    default: Term,
    exceptions: BTreeMap<Term, Term>,
}

impl Array {
    fn at(&self, index: Term) -> Term {
        *self.exceptions.get(&index).unwrap_or(&self.default)
    }

    /// Whether two arrays with different defaults are equal. That takes an exception at each of the `size` indices.
    fn covers_and_equals(&self, other: &Array, size: u64) -> bool {
        let indices = || self.exceptions.keys().chain(other.exceptions.keys());
        (self.exceptions.len() + other.exceptions.len()) as u64 >= size
            && indices().all(|&index| self.at(index) == other.at(index))
            && FxHashSet::from_iter(indices()).len() as u64 == size
    }
}

#[derive(Default)]
pub(super) struct Structure {
    /// The given sizes of uninterpreted sorts, and those of other sorts as they are worked out.
    pub(super) sizes: FxHashMap<Sort, u64>,
    /// The value of a symbol on values, where its table has a row.
    pub(super) rows: FxHashMap<Term, Term>,
    pub(super) defaults: FxHashMap<Head, Term>,
    values: Substitution,
    arrays: FxHashMap<Term, Rc<Array>>,
    array_names: FxHashMap<(Sort, Rc<Array>), Term>,
    /// The arrays of each sort whose indices are not too many to cover.
    coverable: FxHashMap<Sort, Vec<Term>>,
}

impl Structure {
    pub(super) fn value(&mut self, terms: &mut Terms, root: Term) -> Result<Term> {
        for term in terms.subterms([root], |term| !self.values.contains_key(&term))? {
            let on_values = terms.on_images(term, &self.values)?;
            let fixed = self.fixed_value(terms, on_values)?;
            let value = fixed.or_else(|| self.rows.get(&on_values).or(self.defaults.get(&terms.head(term))).copied());
            let value = value.ok_or_else(|| rejection!(Model, "{} has no value", show::term(terms, on_values)))?;
            self.values.insert(term, value);
        }
        Ok(self.values[&root])
    }

    /// The value of a symbol on values, unless the theories leave it open.
    fn fixed_value(&mut self, terms: &mut Terms, term: Term) -> Result<Option<Term>> {
        let (sort, args) = (terms.sort(term), terms.args(term).to_vec());
        let operator = match terms.top(term) {
            Symbol::Builtin(operator, ..) => operator.clone(),
            Symbol::Declared(..) | Symbol::Fresh(..) => return Ok(None),
            Symbol::True | Symbol::False => return Ok(Some(term)),
            Symbol::Holds => return Ok(Some(args[0])),
            Symbol::Equal(_) => return Ok(Some(truth(args[0] == args[1]))),
            Symbol::Distinct(_) => return Ok(Some(truth(FxHashSet::from_iter(&args).len() == args.len()))),
            // Beside the elements of a finite sort, an object would be one value too many.
            Symbol::Object(_) if self.size(terms, sort) == HUGE => return Ok(Some(term)),
            _ => return Err(rejection!(Model, "{} is no value of this model", show::term(terms, term))),
        };
        Ok(match operator {
            Operator::Number(_) | Operator::Constructor(_) => Some(term),
            Operator::Element(number) => {
                let exists = u64::from(number) < self.size(terms, sort);
                require!(exists, Model, "the sort {} has no element {number}", show::sort(terms, sort));
                Some(term)
            }
            Operator::Selector(c, i) => (terms.constructor(args[0]) == Some(c)).then(|| terms.args(args[0])[i]),
            Operator::Tester(c) => Some(truth(terms.constructor(args[0]) == Some(c))),
            Operator::Select => Some(self.arrays[&args[0]].at(args[1])),
            Operator::Constant => Some(self.name(terms, term, Array { default: args[0], exceptions: [].into() })?),
            Operator::Store => {
                let mut array = Array::clone(&self.arrays[&args[0]]);
                array.exceptions.insert(args[1], args[2]);
                array.exceptions.retain(|_, value| *value != array.default);
                Some(self.name(terms, term, array)?)
            }
            Operator::Diff | Operator::Free(_) => None,
            _ => arithmetic(terms, &operator, &args, sort)?,
        })
    }

    /// The one term for an array. It is `term` unless an equal array has been seen.
    fn name(&mut self, terms: &Terms, term: Term, array: Array) -> Result<Term> {
        let (sort, array) = (terms.sort(term), Rc::new(array));
        if let Some(&name) = self.array_names.get(&(sort, array.clone())) {
            return Ok(name);
        }
        let indices = self.size(terms, terms.parts(sort)[0]);
        if indices < HUGE {
            let earlier = self.coverable.entry(sort).or_default();
            terms.budget.read_clock()?;
            if let Some(&name) = earlier.iter().find(|&name| array.covers_and_equals(&self.arrays[name], indices)) {
                return Ok(name);
            }
            earlier.push(term);
        }
        terms.budget.reserve((array.exceptions.len() + 4) * BYTES_PER_ENTRY)?;
        self.array_names.insert((sort, array.clone()), term);
        self.arrays.insert(term, array);
        Ok(term)
    }

    /// The number of values of a sort, or `HUGE`.
    fn size(&mut self, terms: &Terms, root: Sort) -> u64 {
        let mut stack = vec![(root, false)];
        while let Some((sort, has_parts)) = stack.pop() {
            if has_parts {
                self.sizes.insert(sort, self.size_from_parts(terms, sort));
            } else if let Entry::Vacant(entry) = self.sizes.entry(sort) {
                // A datatype that meets itself on the way down finds this size, and is indeed infinite.
                entry.insert(HUGE);
                stack.push((sort, true));
                stack.extend(terms.parts(sort).into_iter().map(|part| (part, false)));
            }
        }
        self.sizes[&root]
    }

    fn size_from_parts(&self, terms: &Terms, sort: Sort) -> u64 {
        let size = |sort: &Sort| self.sizes[sort];
        let product = |constructor: &Constructor| constructor.fields.iter().map(size).fold(1, u64::saturating_mul);
        match terms.kind(sort) {
            SortKind::Bool => 2,
            SortKind::Uninterpreted | SortKind::Number => HUGE,
            SortKind::Array(index, element) => size(element).saturating_pow(size(index).try_into().unwrap_or(u32::MAX)),
            SortKind::Datatype(constructors) => constructors.iter().map(product).fold(0, u64::saturating_add),
        }
    }
}

pub(super) fn truth(holds: bool) -> Term {
    if holds { Term::TRUE } else { Term::FALSE }
}

/// The value of an operator on numbers. There is none for a zero divisor.
fn arithmetic(terms: &mut Terms, operator: &Operator, args: &[Term], sort: Sort) -> Result<Option<Term>> {
    let numbers: Vec<BigRational> = args.iter().filter_map(|&arg| terms.as_number(arg)).collect();
    let number = match (operator, &numbers[..]) {
        (Operator::Less, [a, b]) => return Ok(Some(truth(compare(a, b).is_lt()))),
        (Operator::LessEqual, [a, b]) => return Ok(Some(truth(compare(a, b).is_le()))),
        (Operator::Div, [a, d]) if !d.is_zero() => Some(a.numer().div_euclid(d.numer()).into()),
        (Operator::Mod, [a, d]) if !d.is_zero() => Some(a.numer().rem_euclid(d.numer()).into()),
        (Operator::Floor, [a]) => Some(a.floor()),
        (Operator::ToRat, [a]) => Some(a.clone()),
        _ => compute(operator, &numbers),
    };
    number.map(|number| terms.budget.number(number).and_then(|number| terms.number(&number, sort))).transpose()
}
