//! `sat` by reading `=` as identity of terms, once a table has given values to some ground terms.
//!
//! The clauses that come out have no equality, and a Herbrand model of them is a model of the input.

use crate::certificate::TermNumber;
use crate::prelude::*;

type Table = [(TermNumber, TermNumber)];

pub(crate) fn apply(terms: &mut Terms, tables: &Tables, table: &Table, input: &[Clause]) -> Result<Vec<Clause>> {
    let table = values(terms, tables, table, input)?;
    // Evaluates the arguments of every atom, once and bottom-up. That changes only ground clauses.
    let mut values = Substitution::default();
    for term in terms.subterms(all_atoms(input).flat_map(|atom| terms.args(atom)).copied(), |_| true)? {
        let built = terms.on_images(term, &values)?;
        values.insert(term, *table.get(&built).unwrap_or(&built));
    }
    let mut clauses = Vec::new();
    for clause in input {
        let evaluated = clause.iter().try_map(|l| Ok(l.with_atom(terms.on_images(l.atom(), &values)?)))?;
        clauses.extend(eliminate(terms, evaluated)?);
    }
    Ok(clauses)
}

/// A non-ground clause must see only symbols that build their terms, or unification would not decide its equations.
fn values(terms: &Terms, tables: &Tables, entries: &Table, input: &[Clause]) -> Result<Substitution> {
    let non_ground = input.iter().filter(|clause| !terms.is_ground_clause(clause));
    let subterms = terms.subterms(non_ground.flat_map(|clause| atoms(clause)), |_| true)?;
    let constructors: FxHashSet<_> = subterms.into_iter().map(|term| terms.head(term)).collect();
    let mut table = Substitution::default();
    for &(left, value) in entries {
        let (left, value) = (tables.term(left)?, tables.term(value)?);
        let entry = || format!("the table's entry for {}", show::term(terms, left));
        let are_terms = [left, value].iter().all(|&term| terms.is_ground(term) && terms.is_plain(term));
        let fits = are_terms && terms.sort(left) == terms.sort(value);
        require!(fits, Equality, "{} is not two ground terms of one sort", entry());
        let is_function = matches!(terms.top(left), Symbol::Declared(..) | Symbol::Fresh(..) | Symbol::Builtin(..));
        require!(is_function, Equality, "{} is for a symbol with a fixed meaning", entry());
        let is_free = !constructors.contains(&terms.head(left));
        require!(is_free, Equality, "{} is for a symbol of a non-ground clause", entry());
        require!(table.insert(left, value).is_none(), Equality, "{} is not the only one", entry());
    }
    Ok(table)
}

/// The clause without its equality literals, or `None` if identity makes it true.
fn eliminate(terms: &mut Terms, mut clause: Clause) -> Result<Option<Clause>> {
    let unequal = clause.extract_if(.., |literal| !literal.is_positive() && terms.is_equation(literal.atom()));
    let pairs: Vec<_> = unequal.filter_map(|literal| terms.sides(literal.atom())).collect();
    let Some(mut unifier) = unify(terms, &pairs)? else { return Ok(None) };
    let mut clause = terms.instance(&clause, &mut unifier)?;
    // By now every equation is positive. The clausifier makes only ground and positive `Distinct` literals.
    let is_true = |atom: Term| match terms.top(atom) {
        Symbol::Equal(_) => terms.args(atom)[0] == terms.args(atom)[1],
        Symbol::Distinct(_) => FxHashSet::from_iter(terms.args(atom)).len() == terms.args(atom).len(),
        _ => false,
    };
    if atoms(&clause).any(is_true) {
        return Ok(None);
    }
    clause.retain(|literal| !terms.is_equation(literal.atom()) && !terms.is_distinct(literal.atom()));
    terms.emit(clause).map(Some)
}
