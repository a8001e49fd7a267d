//! The built-in symbols of `spec/builtin.md`, the terms that are built from them, and the witnesses of their lemmas.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Deserializer};

use super::{ClauseSet, Lit, Number, Op, Signature, Sort, SortKind, Symbol, Term, Terms};

/// What a built-in symbol does. Constructors and fields are numbered from 0. A certificate has these names too.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub(crate) enum Operator {
    Number(Number),
    Add,
    Subtract,
    Multiply,
    Negate,
    Divide,
    Div,
    Mod,
    Less,
    LessEqual,
    Widen,
    Floor,
    ToRat,
    Select,
    Store,
    Constant,
    /// An index at which two arrays differ, if there is one.
    Diff,
    Constructor(usize),
    /// A constructor, and one of its fields.
    Selector(usize, usize),
    Tester(usize),
    /// An element of an uninterpreted sort, in a model.
    Element(u32),
    /// An uninterpreted function that no name of a user can denote.
    Free(#[serde(deserialize_with = "shared_text")] Arc<str>),
}

fn shared_text<'de, D: Deserializer<'de>>(written: D) -> Result<Arc<str>, D::Error> {
    String::deserialize(written).map(Arc::from)
}

/// Why a clause holds in the built-in theories; see `spec/builtin-evidence.md`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Witness {
    /// A coefficient for each literal.
    Farkas(Vec<Number>),
    /// The sides of the first literal are one polynomial.
    Ring,
    /// It holds an axiom of this term.
    Axiom(Term),
    /// Constructor terms, each with an argument that equals the next.
    Cycle(Vec<(Term, Term)>),
}

/// As a certificate writes it.
impl fmt::Display for Operator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Operator::Number(number) => write!(out, "Number(\"{number}\")"),
            other => write!(out, "{other:?}"),
        }
    }
}

impl Operator {
    /// Whether a model chooses its value on some arguments, and so has a table for it.
    pub(crate) fn is_partial(&self) -> bool {
        matches!(self, Operator::Divide | Operator::Div | Operator::Mod | Operator::Selector(..) | Operator::Free(_))
    }

    /// Whether linear arithmetic can see through it, at least if the right argument is a constant.
    pub(crate) fn is_arithmetic(&self) -> bool {
        use Operator::{Add, Divide, Multiply, Negate, Number, Subtract, Widen};
        matches!(self, Number(_) | Add | Subtract | Multiply | Negate | Divide | Widen)
    }
}

/// Building. Callers check the sorts.
impl Terms {
    /// The symbol with this operator and these sorts. Its name is the one that TPTP or the user gives it.
    pub(crate) fn builtin_symbol(&mut self, operator: Operator, arguments: &[Sort], result: Sort) -> Symbol {
        let name = self.operator_name(&operator, arguments, result).into();
        self.symbol(Op::Builtin(operator, Arc::new(Signature { name, arguments: arguments.into(), result })))
    }

    fn operator_name(&self, operator: &Operator, arguments: &[Sort], result: Sort) -> String {
        // A certificate that is read without its problem has datatypes whose constructors are not known.
        let of_argument = |number: usize| self.constructors(*arguments.first()?).get(number);
        let name = match *operator {
            Operator::Number(ref number) => return number.to_string(),
            Operator::Add => "$sum",
            Operator::Subtract => "$difference",
            Operator::Multiply => "$product",
            Operator::Negate => "$uminus",
            Operator::Divide => "$quotient",
            Operator::Div => "$quotient_e",
            Operator::Mod => "$remainder_e",
            Operator::Less => "$less",
            Operator::LessEqual => "$lesseq",
            Operator::Widen if *self.sort_kind(result) == SortKind::Real => "$to_real",
            Operator::Widen | Operator::ToRat => "$to_rat",
            Operator::Floor => "$to_int",
            Operator::Select => "$$select",
            Operator::Store => "$$store",
            Operator::Constant => "$$const",
            Operator::Diff => "$$diff",
            Operator::Constructor(number) => self.constructors(result).get(number).map_or("", |known| &known.name),
            Operator::Selector(number, field) => {
                of_argument(number).and_then(|known| known.fields.get(field)).map_or("", |field| &field.selector)
            }
            Operator::Tester(number) => match of_argument(number) {
                Some(constructor) => return format!("is-{}", constructor.name),
                None => "",
            },
            Operator::Element(number) => return self.element_name(result, number),
            Operator::Free(ref name) => return format!("$${}", name.trim_start_matches('$')),
        };
        if name.is_empty() { operator.to_string() } else { name.into() }
    }

    /// What TPTP's syntax calls an element of a model.
    pub(crate) fn element_name(&self, sort: Sort, element: u32) -> String {
        format!("$$e{}_{element}", sort.index())
    }

    /// Applies an operator whose result sort does not follow from its arguments: `Widen`, `Constant`, `Constructor`,
    /// `Element` or `Free`. Any other is allowed too.
    pub(crate) fn builtin_as(&mut self, operator: Operator, arguments: &[Term], result: Sort) -> Term {
        let sorts: Vec<Sort> = arguments.iter().map(|&argument| self.sort(argument)).collect();
        let symbol = self.builtin_symbol(operator, &sorts, result);
        self.apply(symbol, arguments)
    }

    /// Applies any other operator, and computes nothing.
    pub(crate) fn builtin(&mut self, operator: Operator, arguments: &[Term]) -> Term {
        let first = self.sort(arguments[0]);
        let result = match operator {
            Operator::Less | Operator::LessEqual | Operator::Tester(_) => Sort::BOOL,
            Operator::Floor => self.int_sort(),
            Operator::ToRat => self.rat_sort(),
            Operator::Select => self.array_sorts(first).expect("only an array is read").1,
            Operator::Diff => self.array_sorts(first).expect("only arrays differ at an index").0,
            Operator::Selector(constructor, field) => self.constructors(first)[constructor].fields[field].sort,
            _ => first,
        };
        let term = self.builtin_as(operator, arguments, result);
        debug_assert!(self.fits_its_operator(self.head_op(term)), "{:?} has the wrong sorts", self.head_op(term));
        term
    }

    pub(crate) fn number(&mut self, number: Number, sort: Sort) -> Term {
        debug_assert!(self.is_numeric(sort) && (number.is_integer() || !self.is_int(sort)));
        self.builtin_as(Operator::Number(number), &[], sort)
    }

    /// *negate* of `spec/builtin.md`.
    pub(crate) fn negate(&mut self, term: Term) -> Term {
        match self.as_number(term) {
            Some(number) => self.number(-number, self.sort(term)),
            None => self.builtin(Operator::Negate, &[term]),
        }
    }

    /// *divide* of `spec/builtin.md`.
    pub(crate) fn divide(&mut self, dividend: Term, divisor: Term) -> Term {
        match (self.as_number(dividend), self.as_number(divisor)) {
            (Some(a), Some(b)) if !b.is_zero() => self.number(a / b, self.sort(dividend)),
            _ => self.builtin(Operator::Divide, &[dividend, divisor]),
        }
    }

    /// *widen* of `spec/builtin.md`.
    pub(crate) fn widen(&mut self, term: Term, sort: Sort) -> Term {
        match self.as_number(term) {
            _ if self.sort(term) == sort => term,
            Some(number) => self.number(number.clone(), sort),
            None => self.builtin_as(Operator::Widen, &[term], sort),
        }
    }

    /// *floor* of `spec/builtin.md`.
    pub(crate) fn floor(&mut self, term: Term) -> Term {
        if self.is_int(self.sort(term)) { term } else { self.builtin(Operator::Floor, &[term]) }
    }

    /// *abs* of `spec/builtin.md`.
    pub(crate) fn absolute(&mut self, term: Term) -> Term {
        let zero = self.number(Number::ZERO, self.sort(term));
        let parts = [self.builtin(Operator::Less, &[term, zero]), self.negate(term), term];
        self.make(Op::Ite(self.sort(term)), &parts)
    }

    /// *is-int* of `spec/builtin.md`.
    pub(crate) fn integrality(&mut self, term: Term) -> Term {
        if self.is_int(self.sort(term)) {
            return Term::TRUE;
        }
        let floor = self.floor(term);
        let whole = self.widen(floor, self.sort(term));
        self.equation(whole, term)
    }
}

/// Looking.
impl Terms {
    /// The operator of a term whose head is built in.
    #[inline]
    pub(crate) fn operator(&self, term: Term) -> Option<&Operator> {
        if let Op::Builtin(operator, _) = self.head_op(term) { Some(operator) } else { None }
    }

    #[inline]
    pub(crate) fn as_number(&self, term: Term) -> Option<&Number> {
        if let Some(Operator::Number(number)) = self.operator(term) { Some(number) } else { None }
    }

    /// Whether some term of these literals has a built-in sort or symbol.
    pub(crate) fn has_builtins<'a>(&self, literals: impl IntoIterator<Item = &'a Lit>) -> bool {
        let is_builtin = |&part: &Term| self.operator(part).is_some() || self.is_builtin_sort(self.sort(part));
        self.has_builtin_sorts() && self.subterms(literals.into_iter().map(|each| each.atom())).iter().any(is_builtin)
    }

    /// Whether a symbol has sorts that the table of `spec/builtin.md` allows. One that is not built in always has.
    pub(crate) fn fits_its_operator(&self, op: &Op) -> bool {
        let Op::Builtin(operator, signature) = op else { return true };
        let result = signature.result;
        let width =
            |sort: Sort| [SortKind::Int, SortKind::Rat, SortKind::Real].iter().position(|k| k == self.sort_kind(sort));
        let is_closed = self.is_numeric(result) && signature.arguments.iter().all(|&sort| sort == result);
        let fields = |sort: Sort, number: usize| self.constructors(sort).get(number).map(|each| &each.fields);
        match (operator, &signature.arguments[..]) {
            (Operator::Number(number), []) => is_closed && (number.is_integer() || !self.is_int(result)),
            (Operator::Add | Operator::Subtract | Operator::Multiply, [_, _]) | (Operator::Negate, [_]) => is_closed,
            (Operator::Divide, [_, _]) => is_closed && !self.is_int(result),
            (Operator::Div | Operator::Mod, [_, _]) => is_closed && self.is_int(result),
            (Operator::Less | Operator::LessEqual, &[a, b]) => a == b && self.is_numeric(a) && result == Sort::BOOL,
            (Operator::Widen, &[from]) => self.is_numeric(from) && width(from) < width(result),
            (Operator::Floor, &[from]) => self.is_int(result) && width(from) > width(result),
            (Operator::ToRat, &[from]) => {
                [self.sort_kind(from), self.sort_kind(result)] == [&SortKind::Real, &SortKind::Rat]
            }
            (Operator::Select, &[array, index]) => self.array_sorts(array) == Some((index, result)),
            (Operator::Store, &[array, index, value]) => {
                array == result && self.array_sorts(array) == Some((index, value))
            }
            (Operator::Constant, &[value]) => self.array_sorts(result).is_some_and(|(_, element)| element == value),
            (Operator::Diff, &[a, b]) => a == b && self.array_sorts(a).is_some_and(|(index, _)| index == result),
            (&Operator::Constructor(number), given) => {
                fields(result, number).is_some_and(|fields| fields.iter().map(|field| &field.sort).eq(given))
            }
            (&Operator::Selector(number, field), &[whole]) => {
                fields(whole, number).and_then(|fields| fields.get(field)).is_some_and(|field| field.sort == result)
            }
            (&Operator::Tester(number), &[whole]) => fields(whole, number).is_some() && result == Sort::BOOL,
            (Operator::Element(_), []) => *self.sort_kind(result) == SortKind::Uninterpreted,
            (Operator::Free(_), _) => true,
            _ => false,
        }
    }
}

impl ClauseSet {
    /// Whether some clause has a built-in sort or symbol. A saturation or a finite model then proves nothing.
    pub(crate) fn has_builtins(&self, terms: &Terms) -> bool {
        terms.has_builtins(self.clauses.iter().flatten())
    }
}
