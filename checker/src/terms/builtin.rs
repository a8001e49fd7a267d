//! The built-in sorts and symbols of `spec/builtin.md`, and the sorts that each symbol may have.

use std::cmp::Ordering;

use num_rational::BigRational;
use serde::Deserialize;

use crate::prelude::*;

/// The memory that the symbol of a number takes, beside its digits.
const BYTES_PER_NUMBER: usize = 200;

/// What the values of a sort are.
#[derive(Clone, PartialEq)]
pub(crate) enum SortKind {
    Uninterpreted,
    Bool,
    Number,
    /// The sorts of the indices and of the elements.
    Array(Sort, Sort),
    Datatype(Vec<Constructor>),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Constructor {
    pub(crate) name: String,
    pub(crate) fields: Vec<Sort>,
}

/// The rows of the table in `spec/builtin.md`. `check_builtin` has the sorts of each.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub(crate) enum Operator {
    // Symbols that build values, and so evaluate to themselves.
    Number(String),
    Element(u32),
    Constructor(usize),
    // Symbols whose value is fixed on all arguments: those of numbers, of arrays, and of datatypes.
    Less,
    LessEqual,
    Negate,
    Add,
    Subtract,
    Multiply,
    Floor,
    Widen,
    Constant,
    Select,
    Store,
    Tester(usize),
    // Symbols whose value is open on a zero divisor, an irrational number, or the value of another constructor.
    Div,
    Mod,
    Divide,
    ToRat,
    Selector(usize, usize),
    // Symbols that a structure chooses, though `Diff` must show where two arrays differ.
    Diff,
    Free(String),
}

/// The number that `text` stands for, if that is its one spelling. So equal numbers are equal terms.
pub(crate) fn canonical_number(text: &str) -> Option<BigRational> {
    // To parse a long integer as a fraction would spend much time on reducing it.
    let number = if text.contains('/') { text.parse().ok()? } else { BigRational::from_integer(text.parse().ok()?) };
    (number.to_string() == text).then_some(number)
}

/// The crate's own comparison recurses as deep as the numbers are long.
pub(crate) fn compare(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}

impl Terms {
    pub(crate) fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()].1
    }

    /// Gives a sort its meaning. Only readers do this, and they call `check_new_sorts` before they finish.
    pub(crate) fn set_kind(&mut self, sort: Sort, kind: SortKind) {
        self.kinds[sort.index()].1 = kind;
    }

    /// The constructors of a datatype. Another sort has none.
    pub(crate) fn constructors(&self, sort: Sort) -> &[Constructor] {
        if let SortKind::Datatype(constructors) = self.kind(sort) { constructors } else { &[] }
    }

    /// The sorts of the indices, elements or fields.
    pub(crate) fn parts(&self, sort: Sort) -> Vec<Sort> {
        match self.kind(sort) {
            SortKind::Array(index, element) => vec![*index, *element],
            _ => self.constructors(sort).iter().flat_map(|constructor| constructor.fields.clone()).collect(),
        }
    }

    /// The given sorts, their parts, the parts of those, and so on.
    pub(crate) fn reachable_sorts(&self, mut pending: Vec<Sort>) -> Result<FxHashSet<Sort>> {
        let mut found = FxHashSet::default();
        while let Some(sort) = pending.pop() {
            self.budget.tick()?;
            if found.insert(sort) {
                pending.extend(self.parts(sort));
            }
        }
        Ok(found)
    }

    /// Says what is wrong with the sorts that have just got their meaning, if anything is. Without these two
    /// conditions there may be no standard structure, and then the lemmas would refute anything.
    pub(crate) fn check_new_sorts(&self, new: &[Sort]) -> Result<Option<String>> {
        for &sort in new.iter().filter(|&&sort| matches!(self.kind(sort), SortKind::Array(..))) {
            if self.reachable_sorts(self.parts(sort))?.contains(&sort) {
                return Ok(Some("a datatype may not hold itself inside an array".into()));
            }
        }
        // Each round finds the sorts that have a value built from those of earlier rounds.
        let (mut empty, mut before) = (FxHashSet::from_iter(new.iter().copied()), 0);
        while before != empty.len() {
            before = empty.len();
            for &sort in new.iter().rev() {
                self.budget.tick()?;
                let have_values = |sorts: &[Sort]| !sorts.iter().any(|part| empty.contains(part));
                let has_value = match self.kind(sort) {
                    SortKind::Datatype(constructors) => constructors.iter().any(|c| have_values(&c.fields)),
                    _ => have_values(&self.parts(sort)),
                };
                if has_value {
                    empty.remove(&sort);
                }
            }
        }
        Ok(empty.iter().min().map(|&sort| format!("the datatype {} has no value", show::sort(self, sort))))
    }

    /// The operator at the head of a term, if that is built in.
    pub(crate) fn operator(&self, term: Term) -> Option<&Operator> {
        if let Symbol::Builtin(operator, ..) = self.top(term) { Some(operator) } else { None }
    }

    /// The constructor at the head of a term.
    pub(crate) fn constructor(&self, term: Term) -> Option<usize> {
        if let Some(&Operator::Constructor(number)) = self.operator(term) { Some(number) } else { None }
    }

    pub(crate) fn builtin(&mut self, operator: Operator, args: &[Term], result: Sort) -> Result<Term> {
        let sorts = args.iter().map(|&arg| self.sort(arg)).collect();
        self.make(Symbol::Builtin(operator, sorts, result), args)
    }

    /// A comparison, or an operation whose result has the sort of its first argument.
    pub(crate) fn arithmetic(&mut self, operator: Operator, args: &[Term]) -> Result<Term> {
        let compares = matches!(operator, Operator::Less | Operator::LessEqual);
        self.builtin(operator, args, if compares { Sort::BOOL } else { self.sort(args[0]) })
    }

    pub(crate) fn number(&mut self, number: &BigRational, sort: Sort) -> Result<Term> {
        let (text, before) = (number.to_string(), self.len());
        let bytes = BYTES_PER_NUMBER + 2 * text.len();
        let term = self.builtin(Operator::Number(text), &[], sort)?;
        self.budget.reserve(if self.len() > before { bytes } else { 0 }).map(|()| term)
    }

    pub(crate) fn integer(&mut self, number: i32, sort: Sort) -> Result<Term> {
        self.builtin(Operator::Number(number.to_string()), &[], sort)
    }

    /// Whether a term is a number other than 0, and so a divisor that leaves nothing open.
    pub(crate) fn is_nonzero(&self, term: Term) -> bool {
        matches!(self.operator(term), Some(Operator::Number(text)) if text != "0")
    }

    /// The value of a term that is a number.
    pub(crate) fn as_number(&self, term: Term) -> Option<BigRational> {
        let Some(Operator::Number(text)) = self.operator(term) else { return None };
        // No term is made from a text that is not in lowest terms.
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Some(BigRational::new_raw(numerator.parse().ok()?, denominator.parse().ok()?))
    }

    /// Whether this constructor built `value`.
    pub(crate) fn tester(&mut self, constructor: usize, value: Term) -> Result<Term> {
        self.builtin(Operator::Tester(constructor), &[value], Sort::BOOL)
    }

    /// The selectors of a constructor, each applied to `value`.
    pub(crate) fn selections(&mut self, constructor: usize, value: Term) -> Result<Vec<Term>> {
        let fields = self.constructors(self.sort(value))[constructor].fields.clone().into_iter().enumerate();
        fields.map(|(field, sort)| self.builtin(Operator::Selector(constructor, field), &[value], sort)).collect()
    }

    /// Checks a symbol against the table of `spec/builtin.md`. Every rule that reads an operator relies on this.
    pub(super) fn check_builtin(&self, operator: &Operator, args: &[Sort], result: Sort) -> Result {
        use Operator as Op;
        let is_number = |sort: Sort| *self.kind(sort) == SortKind::Number;
        let is_field = |sort: Sort| sort == Sort::RAT || sort == Sort::REAL;
        let is_array = |sort: Sort, index: Sort, element: Sort| *self.kind(sort) == SortKind::Array(index, element);
        let fields = |sort: Sort, c: usize| self.constructors(sort).get(c).map(|constructor| &constructor.fields[..]);
        let fits = match (operator, args) {
            (Op::Number(text), []) if result == Sort::INT => canonical_number(text).is_some_and(|n| n.is_integer()),
            (Op::Number(text), []) => is_field(result) && canonical_number(text).is_some(),
            (Op::Add | Op::Subtract | Op::Multiply, _) => is_number(result) && args == [result; 2],
            (Op::Negate, _) => is_number(result) && args == [result],
            (Op::Divide, _) => is_field(result) && args == [result; 2],
            (Op::Div | Op::Mod, _) => result == Sort::INT && args == [result; 2],
            (Op::Less | Op::LessEqual, &[a, b]) => is_number(a) && a == b && result == Sort::BOOL,
            (Op::Widen, [Sort::INT]) => is_field(result),
            (Op::Widen, [Sort::RAT]) => result == Sort::REAL,
            (Op::Floor, &[from]) => is_field(from) && result == Sort::INT,
            (Op::ToRat, _) => args == [Sort::REAL] && result == Sort::RAT,
            (Op::Select, &[array, index]) => is_array(array, index, result),
            (Op::Store, &[array, index, element]) => is_array(array, index, element) && result == array,
            (Op::Constant, &[value]) => matches!(*self.kind(result), SortKind::Array(_, element) if element == value),
            (Op::Diff, &[a, b]) => a == b && matches!(*self.kind(a), SortKind::Array(index, _) if index == result),
            (&Op::Constructor(c), _) => fields(result, c) == Some(args),
            (&Op::Selector(c, i), &[datatype]) => fields(datatype, c).and_then(|all| all.get(i)) == Some(&result),
            (&Op::Tester(c), &[datatype]) => fields(datatype, c).is_some() && result == Sort::BOOL,
            (Op::Element(_), []) => *self.kind(result) == SortKind::Uninterpreted,
            (Op::Free(_), _) => true,
            _ => false,
        };
        if fits { Ok(()) } else { Err(Error::Malformed("no built-in symbol has this form and these sorts".into())) }
    }
}
