//! Sorts, symbols and terms. Formulas are terms too.
//!
//! Each is stored once, so equal things have equal numbers, and a term is made only if it is well sorted. A term may
//! be very deep, and exponentially large as a tree: nothing here recurses, or visits a shared subterm twice.

mod builtin;
mod equations;
mod index;
pub(crate) mod join;
mod literal;
mod matching;
mod substitution;
mod subsumption;
mod unification;

use std::cell::Cell;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use serde::Deserialize;

pub(crate) use self::{builtin::*, index::*, literal::*, matching::*, substitution::*, subsumption::*, unification::*};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(transparent)]
pub(crate) struct Sort(u32);

impl Sort {
    pub(crate) const BOOL: Sort = Sort(0);
    pub(crate) const INT: Sort = Sort(1);
    pub(crate) const RAT: Sort = Sort(2);
    pub(crate) const REAL: Sort = Sort(3);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The symbols of `spec/certificate.md`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub(crate) enum Symbol {
    Declared(String, Vec<Sort>, Sort),
    Fresh(String, Vec<Sort>, Sort),
    Object(String),
    Variable(u32, Sort),
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    Ite(Sort),
    Equal(Sort),
    Distinct(Sort),
    Forall,
    Exists,
    Holds,
    Builtin(Operator, Vec<Sort>, Sort),
}

impl Symbol {
    /// The name of its variant.
    pub(crate) fn kind(&self) -> String {
        format!("{self:?}").chars().take_while(char::is_ascii_alphabetic).collect()
    }

    /// The sorts that are written in it, that of its result last, to read or to replace.
    pub(crate) fn sorts(&mut self) -> Vec<&mut Sort> {
        use Symbol::{Builtin, Declared, Distinct, Equal, Fresh, Ite, Variable};
        match self {
            Declared(_, of, to) | Fresh(_, of, to) | Builtin(_, of, to) => of.iter_mut().chain([to]).collect(),
            Variable(_, sort) | Ite(sort) | Equal(sort) | Distinct(sort) => vec![sort],
            _ => Vec::new(),
        }
    }

    /// The sorts of its arguments, unless it is a variable or has a meaning in logic.
    pub(crate) fn arguments(&self) -> Option<&[Sort]> {
        match self {
            Symbol::Declared(_, sorts, _) | Symbol::Fresh(_, sorts, _) | Symbol::Builtin(_, sorts, _) => Some(sorts),
            Symbol::Object(_) => Some(&[]),
            _ => None,
        }
    }
}

/// The number of a stored symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Head(u32);

impl Head {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The number of a stored term. It is greater than those of its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const TRUE: Term = Term(0);
    pub(crate) const FALSE: Term = Term(1);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a term holds anywhere inside, itself included.
const VARIABLE: u8 = 1;
const QUANTIFIER: u8 = 2;
const FORMULA: u8 = 4;
const BOOLEAN: u8 = 8;
const OBJECT: u8 = 16;

/// Keeps the numbers of terms, literals and arguments within 32 bits. A test must be able to reach it.
const MAX_ENTRIES: usize = if cfg!(test) { 1 << 25 } else { 1 << 31 };
const BYTES_PER_TERM: usize = 40;

struct Node {
    head: Head,
    start: u32,
    arity: u32,
    holds: u8,
    /// The number of the last walk by `subterms` that met it.
    last_walk: Cell<u64>,
}

/// The store. Everything that works on terms has it at hand, so it carries the budget too.
#[derive(Default)]
pub(crate) struct Terms {
    pub(crate) budget: Budget,
    /// The name and the kind of each sort.
    kinds: Vec<(String, SortKind)>,
    sorts: FxHashMap<String, Sort>,
    symbols: Vec<(Symbol, Sort)>,
    heads: FxHashMap<Symbol, Head>,
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// All terms. With the hash beside each, the table grows without a look at their nodes.
    table: HashTable<(u64, Term)>,
    walks: Cell<u64>,
}

impl Terms {
    pub(crate) fn new(budget: Budget) -> Result<Terms> {
        let mut terms = Terms { budget, kinds: vec![(String::new(), SortKind::Bool)], ..Terms::default() };
        for name in ["#Int", "#Rat", "#Real"] {
            let sort = terms.sort_named(name);
            terms.set_kind(sort, SortKind::Number);
        }
        terms.make(Symbol::True, &[])?;
        terms.make(Symbol::False, &[])?;
        Ok(terms)
    }

    /// The sort of this name, which is uninterpreted until a reader says otherwise. No name gives `Bool`.
    pub(crate) fn sort_named(&mut self, name: &str) -> Sort {
        *self.sorts.entry(name.to_owned()).or_insert_with(|| {
            self.kinds.push((name.to_owned(), SortKind::Uninterpreted));
            Sort(self.kinds.len() as u32 - 1)
        })
    }

    /// The name of a sort, which is empty for `Bool`.
    pub(crate) fn sort_name(&self, sort: Sort) -> &str {
        &self.kinds[sort.index()].0
    }

    pub(crate) fn intern(&mut self, symbol: Symbol) -> Head {
        if let Some(&head) = self.heads.get(&symbol) {
            return head;
        }
        let result = match symbol {
            Symbol::Object(_) => self.sort_named("$i"),
            Symbol::Declared(.., s) | Symbol::Fresh(.., s) | Symbol::Builtin(.., s) => s,
            Symbol::Variable(_, s) | Symbol::Ite(s) => s,
            _ => Sort::BOOL,
        };
        let head = Head(self.symbols.len() as u32);
        self.symbols.push((symbol.clone(), result));
        self.heads.insert(symbol, head);
        head
    }

    pub(crate) fn symbol(&self, head: Head) -> &Symbol {
        &self.symbols[head.index()].0
    }

    pub(crate) fn result(&self, head: Head) -> Sort {
        self.symbols[head.index()].1
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn head(&self, term: Term) -> Head {
        self.nodes[term.index()].head
    }

    /// The symbol at the head of a term.
    pub(crate) fn top(&self, term: Term) -> &Symbol {
        self.symbol(self.head(term))
    }

    pub(crate) fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.arguments[node.start as usize..][..node.arity as usize]
    }

    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.result(self.head(term))
    }

    pub(crate) fn is_variable(&self, term: Term) -> bool {
        self.nodes[term.index()].arity == 0 && !self.is_ground(term)
    }

    /// The number of a variable, which for a bound one is its level.
    pub(crate) fn level(&self, term: Term) -> Option<usize> {
        if let Symbol::Variable(number, _) = self.top(term) { Some(*number as usize) } else { None }
    }

    /// Whether it holds no variable, free or bound.
    pub(crate) fn is_ground(&self, term: Term) -> bool {
        self.nodes[term.index()].holds & VARIABLE == 0
    }

    pub(crate) fn is_ground_clause(&self, clause: &[Literal]) -> bool {
        atoms(clause).all(|atom| self.is_ground(atom))
    }

    pub(crate) fn has_quantifier(&self, term: Term) -> bool {
        self.nodes[term.index()].holds & QUANTIFIER != 0
    }

    /// Whether it is built from `Declared`, `Fresh`, `Builtin`, `Object`, `Variable`, `True` and `False` alone.
    pub(crate) fn is_plain(&self, term: Term) -> bool {
        self.nodes[term.index()].holds & FORMULA == 0
    }

    /// Whether it is ground, and holds nothing of sort `Bool`. The clausifier leaves such a term as it is.
    pub(crate) fn is_value(&self, term: Term) -> bool {
        self.nodes[term.index()].holds & !OBJECT == 0
    }

    /// Whether it may be the term of a literal.
    pub(crate) fn is_atom(&self, term: Term) -> bool {
        use Symbol::{Builtin, Declared, Distinct, Equal, Fresh, Holds};
        matches!(self.top(term), Equal(_) | Distinct(_) | Holds | Declared(..) | Fresh(..) | Builtin(..))
            && self.sort(term) == Sort::BOOL
            && self.args(term).iter().all(|&arg| self.is_plain(arg))
    }

    /// Whether two terms have one head, and, since `Distinct` takes any number, equally many arguments.
    pub(crate) fn same_head(&self, s: Term, t: Term) -> bool {
        self.head(s) == self.head(t) && self.args(s).len() == self.args(t).len()
    }

    /// The term `head(args)`, if it has been made.
    pub(crate) fn find(&self, head: Head, args: &[Term]) -> Option<Term> {
        let is_it = |term: Term| self.head(term) == head && self.args(term).iter().eq(args);
        self.table.find(hash(head, args), |entry| is_it(entry.1)).map(|entry| entry.1)
    }

    pub(crate) fn make(&mut self, symbol: Symbol, args: &[Term]) -> Result<Term> {
        let head = self.intern(symbol);
        self.apply(head, args)
    }

    pub(crate) fn variable(&mut self, number: usize, sort: Sort) -> Result<Term> {
        self.make(Symbol::Variable(number as u32, sort), &[])
    }

    /// The term `head(args)`, or an error if that is ill sorted.
    pub(crate) fn apply(&mut self, head: Head, args: &[Term]) -> Result<Term> {
        if let Some(term) = self.find(head, args) {
            return self.budget.tick().map(|()| term);
        }
        if !self.accepts(self.symbol(head), args) {
            return Err(Error::Malformed("its symbol takes other arguments".into()));
        }
        if let Symbol::Builtin(operator, sorts, result) = self.symbol(head) {
            self.check_builtin(operator, sorts, *result)?;
        }
        let entries = self.nodes.len() + self.arguments.len() + args.len();
        limit(entries < MAX_ENTRIES, || format!("the check needs over {MAX_ENTRIES} terms and arguments"))?;
        self.budget.reserve(BYTES_PER_TERM + size_of_val(args))?;
        let own = match self.symbol(head) {
            Symbol::Declared(..) | Symbol::Fresh(..) | Symbol::Builtin(..) | Symbol::True | Symbol::False => 0,
            Symbol::Object(_) => OBJECT,
            Symbol::Variable(..) => VARIABLE,
            Symbol::Forall | Symbol::Exists => QUANTIFIER | FORMULA,
            _ => FORMULA,
        };
        let own = if self.result(head) == Sort::BOOL { own | BOOLEAN } else { own };
        let holds = args.iter().fold(own, |holds, arg| holds | self.nodes[arg.index()].holds);
        let term = Term(self.nodes.len() as u32);
        let (start, arity) = (self.arguments.len() as u32, args.len() as u32);
        self.nodes.push(Node { head, start, arity, holds, last_walk: Cell::new(0) });
        self.arguments.extend_from_slice(args);
        self.table.insert_unique(hash(head, args), (hash(head, args), term), |entry| entry.0);
        Ok(term)
    }

    fn accepts(&self, symbol: &Symbol, args: &[Term]) -> bool {
        let are = |sorts: &[Sort]| args.iter().map(|&arg| self.sort(arg)).eq(sorts.iter().copied());
        let all = |sort: Sort| args.iter().all(|&arg| self.sort(arg) == sort);
        let is_formula = |arg: Term| self.sort(arg) == Sort::BOOL;
        match *symbol {
            Symbol::Variable(..) | Symbol::True | Symbol::False => args.is_empty(),
            Symbol::Not | Symbol::Holds => are(&[Sort::BOOL]),
            Symbol::And | Symbol::Or => args.len() >= 2 && all(Sort::BOOL),
            Symbol::Iff => are(&[Sort::BOOL; 2]),
            Symbol::Ite(sort) => are(&[Sort::BOOL, sort, sort]),
            Symbol::Equal(sort) => are(&[sort; 2]),
            Symbol::Distinct(sort) => args.len() >= 3 && all(sort),
            Symbol::Forall | Symbol::Exists => args.len() == 2 && self.is_variable(args[0]) && is_formula(args[1]),
            _ => symbol.arguments().is_some_and(are),
        }
    }

    /// Runs `work`, then forgets its symbols, its terms and the memory that it reserved. None of them may be kept.
    pub(crate) fn scratch<T>(&mut self, work: impl FnOnce(&mut Terms) -> T) -> T {
        let (symbols, nodes, arguments) = (self.symbols.len(), self.nodes.len(), self.arguments.len());
        let (reserved, result) = (self.budget.reserved.get(), work(self));
        self.symbols.drain(symbols..).for_each(|(symbol, _)| _ = self.heads.remove(&symbol));
        for term in (nodes as u32..self.nodes.len() as u32).map(Term) {
            let hash = hash(self.head(term), self.args(term));
            _ = self.table.find_entry(hash, |entry| entry.1 == term).map(|entry| entry.remove());
        }
        self.nodes.truncate(nodes);
        self.arguments.truncate(arguments);
        self.budget.reserved.set(reserved);
        result
    }
}

fn hash(head: Head, args: &[Term]) -> u64 {
    // The first hash is linear in the numbers, and would put runs of similar terms into runs of slots.
    let linear = FxBuildHasher.hash_one((head, args));
    (linear ^ linear >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_store_refuses_to_outgrow_its_numbers() -> Result {
        let mut terms = Terms::new(Budget::new(None, 1))?;
        terms.arguments = vec![Term::TRUE; MAX_ENTRIES - 4];
        let not = terms.make(Symbol::Not, &[Term::TRUE])?;
        assert!(matches!(terms.make(Symbol::Not, &[not]), Err(Error::OverLimit(_))));
        Ok(())
    }

    #[test]
    fn scratch_work_leaves_no_symbol_behind() -> Result {
        let mut terms = Terms::new(Budget::new(None, 1))?;
        terms.scratch(|terms| terms.variable(7, Sort::BOOL))?;
        assert_eq!((terms.symbols.len(), terms.heads.len()), (2, 2));
        Ok(())
    }

    /// A term that the table lost would be made twice, and then differ from itself.
    #[test]
    fn scratch_work_leaves_every_older_term_in_the_table() -> Result {
        let mut terms = Terms::new(Budget::new(None, 1))?;
        let and = terms.intern(Symbol::And);
        let mut kept = vec![Term::TRUE];
        for round in 0..300 {
            let last = kept[round];
            let chain = |terms: &mut Terms| {
                (0..5 * round).try_fold(last, |term, _| {
                    terms.apply(and, &[term, Term::TRUE])?;
                    terms.apply(and, &[term, Term::FALSE])
                })
            };
            terms.scratch(chain)?;
            assert_eq!(terms.find(and, &[last, Term::FALSE]), None);
            terms.apply(and, &[last, last, last])?;
            kept.push(terms.apply(and, &[last, last])?);
            assert!(kept.windows(2).all(|pair| terms.find(and, &[pair[0], pair[0]]) == Some(pair[1])));
        }
        assert_eq!(terms.len(), 602);
        Ok(())
    }
}
