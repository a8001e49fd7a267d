//! Hash-consed terms. Formulas and atoms are terms too, and equal terms have one index.
//!
//! A term's arguments always have smaller indices than the term. Nothing here recurses as deep as a term may be.
//!
//! Most terms are the first one built on their newest argument. Such a term is found through that argument, which is
//! usually in the cache, and only the others go to the hash table.

mod rollback;

use std::hash::Hasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};
use smallvec::SmallVec;

use super::sorts::Sorts;
use super::{Op, Signature, Sort, Symbol, index};

index!(
    /// A term of one [`Terms`] store, or of a clone of it.
    Term
);

#[derive(Clone, Copy)]
struct Node {
    symbol: Symbol,
    /// The arguments, if they fit. Otherwise the first slot holds a number: where they start in the store's list, or for
    /// a variable its own.
    slots: [Term; SLOTS],
    /// The arity, shifted past the flags.
    shape: u32,
    size: u32,
    /// The first term whose newest argument is this one.
    heir: Term,
    variables: VariableSet,
}

/// Nearly all terms have at most this many arguments, and keep them in their node.
const SLOTS: usize = 3;

/// A set of variables, with a bit for each of the first numbers. All later variables share the last bit.
pub(crate) type VariableSet = u32;
pub(crate) const LATER_VARIABLES: VariableSet = 1 << (VariableSet::BITS - 1);

#[inline]
pub(crate) fn variable_bit(number: usize) -> VariableSet {
    1 << number.min(VariableSet::BITS as usize - 1)
}

/// `True` has no arguments, so it is the heir of nothing.
const NO_HEIR: Term = Term::TRUE;

/// A larger term is walked as a graph where that is possible, since `let` can make it exponential as a tree. For a
/// smaller one, remembering what has been visited costs more than it saves.
pub(super) const LARGEST_TREE: u32 = 1000;

/// A term of at most this size is walked by recursion, which is quicker than a stack of our own.
const SHALLOW: u32 = 64;
/// Up to this many subterms, scanning a list of them is cheaper than hashing.
const FEW_SUBTERMS: u64 = 40;

const VARIABLE: u32 = 1;
const EQUATION: u32 = 2;
const FLAG_BITS: u32 = 2;

/// The store of sorts, symbols and terms. Callers keep terms well sorted.
#[derive(Clone)]
pub(crate) struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// Each entry keeps its hash, so that growing the table does not visit the nodes.
    table: HashTable<(Term, u32)>,
    /// By symbol: the term that applies it to nothing.
    constants: Vec<Option<Term>>,
    ops: Vec<Op>,
    symbols: FxHashMap<Op, Symbol>,
    names: FxHashSet<Arc<str>>,
    fresh_count: usize,
    pub(super) sorts: Sorts,
    /// Variables by sort and number.
    variables: Vec<Vec<Option<Term>>>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms {
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: HashTable::new(),
            constants: Vec::new(),
            ops: Vec::new(),
            symbols: FxHashMap::default(),
            names: FxHashSet::default(),
            fresh_count: 0,
            sorts: Sorts::default(),
            variables: Vec::new(),
        };
        terms.make(Op::True, &[]);
        terms.make(Op::False, &[]);
        terms
    }
}

impl Term {
    pub(crate) const TRUE: Term = Term::new(0);
    pub(crate) const FALSE: Term = Term::new(1);
}

/// Building.
impl Terms {
    /// A store with no terms yet, in which each sort has the index that it has here.
    pub(crate) fn with_same_sorts(&self) -> Terms {
        Terms { sorts: self.sorts.clone(), ..Terms::default() }
    }

    pub(crate) fn symbol(&mut self, op: Op) -> Symbol {
        if let Some(&symbol) = self.symbols.get(&op) {
            return symbol;
        }
        let symbol = Symbol::new(self.ops.len());
        self.names.extend(op.name().map(Arc::from));
        self.ops.push(op.clone());
        self.constants.push(None);
        self.symbols.insert(op, symbol);
        symbol
    }

    pub(crate) fn declare(&mut self, name: &str, arguments: &[Sort], result: Sort) -> Symbol {
        self.symbol(Op::Declared(Arc::new(Signature { name: name.into(), arguments: arguments.into(), result })))
    }

    /// A new symbol. Its name is unused so far, so that printed clauses read unambiguously.
    pub(crate) fn fresh(&mut self, prefix: &str, arguments: &[Sort], result: Sort) -> Symbol {
        let name = loop {
            self.fresh_count += 1;
            let name = format!("{prefix}{}", self.fresh_count);
            if !self.names.contains(name.as_str()) {
                break name;
            }
        };
        self.symbol(Op::Fresh(Arc::new(Signature { name: name.into(), arguments: arguments.into(), result })))
    }

    pub(crate) fn fresh_constant(&mut self, prefix: &str, sort: Sort) -> Term {
        let symbol = self.fresh(prefix, &[], sort);
        self.apply(symbol, &[])
    }

    #[inline]
    pub(crate) fn variable(&mut self, number: usize, sort: Sort) -> Term {
        if let Some(&Some(known)) = self.variables.get(sort.index()).and_then(|row| row.get(number)) {
            return known;
        }
        let variable = self.make(Op::Variable(number as u32, sort), &[]);
        self.variables.resize(self.sort_count(), Vec::new());
        let row = &mut self.variables[sort.index()];
        row.resize(row.len().max(number + 1), None);
        row[number] = Some(variable);
        variable
    }

    pub(crate) fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        let symbol = self.symbol(op);
        self.apply(symbol, arguments)
    }

    /// The atom `left = right`, as written.
    pub(crate) fn equation(&mut self, left: Term, right: Term) -> Term {
        self.make(Op::Equal(self.sort(left)), &[left, right])
    }

    pub(crate) fn apply(&mut self, symbol: Symbol, arguments: &[Term]) -> Term {
        self.find(symbol, arguments).unwrap_or_else(|| self.create(symbol, arguments))
    }

    #[inline(always)]
    fn create(&mut self, symbol: Symbol, arguments: &[Term]) -> Term {
        let shape = (arguments.len() as u32) << FLAG_BITS;
        let mut node = Node { symbol, slots: [Term::TRUE; SLOTS], shape, size: 1, heir: NO_HEIR, variables: 0 };
        for argument in arguments {
            let below = &self.nodes[argument.index()];
            node.variables |= below.variables;
            node.size = node.size.saturating_add(below.size);
        }
        if arguments.len() <= SLOTS {
            node.slots = std::array::from_fn(|slot| arguments.get(slot).copied().unwrap_or(Term::TRUE));
        } else {
            node.slots[0] = Term::new(self.arguments.len());
            self.arguments.extend_from_slice(arguments);
        }
        match self.ops[symbol.index()] {
            Op::Variable(number, _) => {
                (node.slots[0], node.variables) = (Term(number), variable_bit(number as usize));
                node.shape |= VARIABLE;
            }
            Op::Equal(_) => node.shape |= EQUATION,
            _ => {}
        }
        let term = Term::new(self.nodes.len());
        self.nodes.push(node);
        match arguments.iter().max().map(|newest| &mut self.nodes[newest.index()].heir) {
            None => self.constants[symbol.index()] = Some(term),
            Some(heir) if *heir == NO_HEIR => *heir = term,
            Some(_) => {
                let hash = hash(symbol, arguments);
                self.table.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
            }
        }
        term
    }

    /// The term, if it has been built before.
    #[inline(always)]
    pub(crate) fn find(&self, symbol: Symbol, arguments: &[Term]) -> Option<Term> {
        let Some(newest) = arguments.iter().max() else { return self.constants[symbol.index()] };
        let is_it = |term: Term| self.head(term) == symbol && self.args(term).iter().eq(arguments);
        let heir = Some(self.nodes[newest.index()].heir).filter(|&heir| heir != NO_HEIR)?;
        if is_it(heir) {
            return Some(heir);
        }
        let hash = hash(symbol, arguments);
        self.table.find(spread(hash), |&(term, its_hash)| its_hash == hash && is_it(term)).map(|entry| entry.0)
    }

    /// The term's symbol, applied to the images of its arguments. They are asked for from left to right.
    #[inline(always)]
    pub(crate) fn map_arguments(&mut self, term: Term, mut image: impl FnMut(&mut Terms, Term) -> Term) -> Term {
        let Node { symbol, slots, .. } = self.nodes[term.index()];
        // With a fixed number of arguments, hashing and comparing them need no loop.
        match self.arity(term) {
            0 => term,
            1 => {
                let images = [image(self, slots[0])];
                if images[0] == slots[0] { term } else { self.apply_to(symbol, images) }
            }
            2 => {
                let images = [image(self, slots[0]), image(self, slots[1])];
                if images == [slots[0], slots[1]] { term } else { self.apply_to(symbol, images) }
            }
            _ => {
                let mut images = SmallVec::<[Term; 8]>::from_slice(self.args(term));
                images.iter_mut().for_each(|argument| *argument = image(self, *argument));
                if self.args(term).iter().eq(&images) { term } else { self.apply(symbol, &images) }
            }
        }
    }

    /// [`Terms::apply`], compiled for one arity.
    #[inline(never)]
    fn apply_to<const ARITY: usize>(&mut self, symbol: Symbol, arguments: [Term; ARITY]) -> Term {
        match self.find(symbol, &arguments) {
            Some(term) => term,
            None => self.create(symbol, &arguments),
        }
    }

    fn rewrite_shallow(&mut self, term: Term, replace: &mut impl FnMut(&mut Terms, Term) -> Option<Term>) -> Term {
        self.map_arguments(term, |terms, part| match replace(terms, part) {
            Some(replacement) => replacement,
            None => terms.rewrite_shallow(part, replace),
        })
    }

    /// Rebuilds `term`, top down. Where `replace` gives a term, that stands for the whole subterm.
    /// Shared subterms are visited once per occurrence.
    pub(crate) fn rewrite(&mut self, term: Term, mut replace: impl FnMut(&mut Terms, Term) -> Option<Term>) -> Term {
        if self.size(term) <= SHALLOW {
            return replace(self, term).unwrap_or_else(|| self.rewrite_shallow(term, &mut replace));
        }
        let mut open: SmallVec<[(Term, usize); 16]> = SmallVec::new();
        let mut done: SmallVec<[Term; 32]> = SmallVec::new();
        let mut next = term;
        loop {
            match replace(self, next) {
                Some(replacement) => done.push(replacement),
                None => open.push((next, done.len())),
            }
            loop {
                let Some(&(parent, start)) = open.last() else { return done[0] };
                if let Some(&argument) = self.args(parent).get(done.len() - start) {
                    next = argument;
                    break;
                }
                let unchanged = self.args(parent).iter().eq(&done[start..]);
                let built = if unchanged { parent } else { self.apply(self.head(parent), &done[start..]) };
                open.pop();
                done.truncate(start);
                done.push(built);
            }
        }
    }

    /// Copies a term from a clone of this store, which has the same sorts.
    pub(crate) fn import(&mut self, clone: &Terms, term: Term) -> Term {
        let mut copies = FxHashMap::default();
        for part in clone.subterms([term]) {
            let arguments: Vec<Term> = clone.args(part).iter().map(|argument| copies[argument]).collect();
            copies.insert(part, self.make(clone.head_op(part).clone(), &arguments));
        }
        copies[&term]
    }

    /// Replaces each variable by `values[its number]`.
    pub(crate) fn substitute(&mut self, term: Term, values: &[Term]) -> Term {
        self.replace_variables(term, |terms, variable| values[terms.as_variable(variable).expect("it is a variable")])
    }

    /// Replaces each variable by its image. The images are asked for in order of first occurrence, perhaps again later.
    #[inline]
    pub(crate) fn replace_variables(&mut self, term: Term, mut image: impl FnMut(&mut Terms, Term) -> Term) -> Term {
        if self.size(term) <= LARGEST_TREE || self.is_ground(term) {
            return self.rewrite(term, |terms, part| match terms.is_variable(part) {
                true => Some(image(terms, part)),
                false => terms.is_ground(part).then_some(part),
            });
        }
        let mut images = FxHashMap::default();
        for part in self.open_subterms(term) {
            let arguments: Vec<Term> = self.args(part).iter().map(|part| *images.get(part).unwrap_or(part)).collect();
            let new = if self.is_variable(part) { image(self, part) } else { self.apply(self.head(part), &arguments) };
            images.insert(part, new);
        }
        images[&term]
    }
}

/// Looking.
impl Terms {
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.ops.len()
    }

    #[inline]
    pub(crate) fn op(&self, symbol: Symbol) -> &Op {
        &self.ops[symbol.index()]
    }

    #[inline]
    pub(crate) fn head(&self, term: Term) -> Symbol {
        self.nodes[term.index()].symbol
    }

    #[inline]
    pub(crate) fn head_op(&self, term: Term) -> &Op {
        self.op(self.head(term))
    }

    #[inline]
    pub(crate) fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        match self.arity(term) {
            arity @ ..=SLOTS => &node.slots[..arity],
            arity => &self.arguments[node.slots[0].index()..][..arity],
        }
    }

    #[inline]
    pub(crate) fn arity(&self, term: Term) -> usize {
        (self.nodes[term.index()].shape >> FLAG_BITS) as usize
    }

    #[inline]
    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.head_op(term).result()
    }

    /// Whether no variable occurs, free or bound.
    #[inline]
    pub(crate) fn is_ground(&self, term: Term) -> bool {
        self.variable_set(term) == 0
    }

    #[inline]
    pub(crate) fn variable_set(&self, term: Term) -> VariableSet {
        self.nodes[term.index()].variables
    }

    /// A quick test that `term` has to pass if `part` is a proper subterm of it. Arguments are older than their term.
    #[inline]
    pub(crate) fn may_hold(&self, term: Term, part: Term) -> bool {
        term > part && self.size(term) >= self.size(part) && self.variable_set(part) & !self.variable_set(term) == 0
    }

    /// The number of a variable.
    #[inline]
    pub(crate) fn as_variable(&self, term: Term) -> Option<usize> {
        let node = &self.nodes[term.index()];
        (node.shape & VARIABLE != 0).then_some(node.slots[0].index())
    }

    #[inline]
    pub(crate) fn is_variable(&self, term: Term) -> bool {
        self.as_variable(term).is_some()
    }

    /// The sides of an equation.
    #[inline]
    pub(crate) fn as_equation(&self, term: Term) -> Option<(Term, Term)> {
        let node = &self.nodes[term.index()];
        (node.shape & EQUATION != 0).then_some((node.slots[0], node.slots[1]))
    }

    /// The number of symbols in the term as a tree, saturating at `u32::MAX`.
    #[inline]
    pub(crate) fn size(&self, term: Term) -> u32 {
        self.nodes[term.index()].size
    }

    /// Visits each occurrence of a variable, from left to right.
    pub(crate) fn for_each_variable(&self, term: Term, mut visit: impl FnMut(Term)) {
        let mut stack: SmallVec<[Term; 32]> = SmallVec::new();
        stack.push(term);
        while let Some(part) = stack.pop() {
            if self.is_variable(part) {
                visit(part);
            } else if !self.is_ground(part) {
                self.args(part).iter().rev().for_each(|&argument| stack.push(argument));
            }
        }
    }

    /// Whether `part` occurs in `term`, or is `term`.
    pub(crate) fn contains(&self, term: Term, part: Term) -> bool {
        let mut stack: SmallVec<[Term; 32]> = SmallVec::new();
        stack.push(term);
        while let Some(next) = stack.pop() {
            if next == part {
                return true;
            }
            if self.may_hold(next, part) {
                self.args(next).iter().for_each(|&argument| stack.push(argument));
            }
        }
        false
    }

    /// The distinct subterms of the roots, each after its arguments, from left to right.
    pub(crate) fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        self.subterms_where(roots, |_| true)
    }

    /// The same for the subterms that hold a variable.
    pub(super) fn open_subterms(&self, root: Term) -> Vec<Term> {
        self.subterms_where([root], |part| !self.is_ground(part))
    }

    /// A subterm that is not wanted is left out with all its parts.
    fn subterms_where(&self, roots: impl IntoIterator<Item = Term>, is_wanted: impl Fn(Term) -> bool) -> Vec<Term> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        let (mut open, mut size) = (SmallVec::<[(Term, usize); 16]>::new(), 0);
        for root in roots {
            size += u64::from(self.size(root));
            let is_hashed = size > FEW_SUBTERMS;
            if is_hashed && seen.is_empty() {
                seen.extend(found.iter().copied());
            }
            // A term is no part of itself, so one that is met again has been found by then.
            let mut is_new = |found: &[Term], part| if is_hashed { seen.insert(part) } else { !found.contains(&part) };
            if is_wanted(root) && is_new(&found, root) {
                open.push((root, 0));
            }
            while let Some((term, position)) = open.pop() {
                let Some(&argument) = self.args(term).get(position) else {
                    found.push(term);
                    continue;
                };
                open.push((term, position + 1));
                if is_wanted(argument) && is_new(&found, argument) {
                    open.push((argument, 0));
                }
            }
        }
        found
    }
}

#[inline]
fn hash(symbol: Symbol, arguments: &[Term]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write_u32(symbol.index() as u32);
    arguments.iter().for_each(|argument| hasher.write_u32(argument.0));
    hasher.finish() as u32
}

/// The table reads both the lowest and the highest bits of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deep_terms_are_shared_and_substituted_without_recursion() {
        let mut terms = Terms::default();
        let sort = terms.sort_named("U");
        let (f, a) = (terms.declare("f", &[sort], sort), terms.declare("a", &[], sort));
        let (x, a) = (terms.variable(0, sort), terms.apply(a, &[]));
        let mut tower = |base| (0..200_000).fold(base, |term, _| terms.apply(f, &[term]));
        let (open, closed) = (tower(x), tower(a));
        assert_eq!(terms.substitute(open, &[a]), closed);
        assert!(terms.contains(open, x) && !terms.contains(open, a));
        assert_eq!(terms.subterms([closed]).len(), 200_001);
    }

    #[test]
    fn subterms_are_listed_once_whether_few_or_many() {
        for depth in [1, FEW_SUBTERMS as usize - 8, FEW_SUBTERMS as usize] {
            let mut terms = Terms::default();
            let clause =
                terms.parse_clause(&format!("p(g(a,a,a,X)) | p({}a{})", "f(".repeat(depth), ")".repeat(depth)));
            assert_eq!(terms.subterms(clause.iter().map(|literal| literal.atom())).len(), 5 + depth);
        }
    }

    #[test]
    fn fresh_names_avoid_the_users() {
        let mut terms = Terms::default();
        terms.declare("sk1", &[], Sort::BOOL);
        let fresh = terms.fresh("sk", &[], Sort::BOOL);
        assert_eq!(terms.op(fresh).name(), Some("sk2"));
    }
}
