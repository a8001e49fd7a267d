//! `sat` with the equality axioms. In a model of them `Equal` is a congruence, and the quotient has true equality.

use std::collections::{BTreeMap, BTreeSet};

use crate::prelude::*;

/// The axioms for the symbols of the input.
pub(crate) fn of(terms: &mut Terms, input: &[Clause]) -> Result<Vec<Clause>> {
    let mut predicates = one_per_symbol(terms, all_atoms(input));
    let arguments = all_atoms(input).flat_map(|atom| terms.args(atom)).copied();
    let functions = one_per_symbol(terms, terms.subterms(arguments, |_| true)?);
    for &atom in &predicates {
        require!(!terms.is_distinct(atom), Equality, "no equality axiom covers {}", show::term(terms, atom));
    }
    let equations: Vec<Term> = predicates.extract_if(.., |&mut atom| terms.is_equation(atom)).collect();
    let sorts = equated_sorts(terms, &equations, &functions)?;

    let mut axioms = Vec::new();
    for &sort in &sorts {
        // Reflexivity, symmetry and transitivity.
        let (x, y, z) = (terms.variable(0, sort)?, terms.variable(1, sort)?, terms.variable(2, sort)?);
        let mut equal = |s, t| terms.equation(s, t);
        axioms.extend([vec![equal(x, x)?], vec![!equal(x, y)?, equal(y, x)?]]);
        axioms.push(vec![!equal(x, y)?, !equal(y, z)?, equal(x, z)?]);
    }
    for &function in &functions {
        for (unequal, left, right) in replacements(terms, &sorts, function)? {
            axioms.push(vec![unequal, terms.equation(left, right)?]);
        }
    }
    for &predicate in &predicates {
        for (unequal, left, right) in replacements(terms, &sorts, predicate)? {
            axioms.push(vec![unequal, Literal::new(left, false), Literal::new(right, true)]);
        }
    }
    let mut objects = terms.objects(functions)?;
    objects.retain(|&term| sorts.contains(&terms.sort(term)));
    for order in [objects.clone(), objects.into_iter().rev().collect()] {
        axioms.extend(terms.disequations(&order)?.into_iter().map(|literal| vec![literal]));
    }
    axioms.into_iter().try_map(|axiom| terms.emit(axiom))
}

fn one_per_symbol(terms: &Terms, among: impl IntoIterator<Item = Term>) -> Vec<Term> {
    BTreeMap::from_iter(among.into_iter().map(|term| (terms.head(term), term))).into_values().collect()
}

/// The sorts that need axioms: those of the equations, and the results of functions with an argument of such a sort.
fn equated_sorts(terms: &Terms, equations: &[Term], functions: &[Term]) -> Result<BTreeSet<Sort>> {
    let mut sorts: BTreeSet<Sort> = equations.iter().map(|&atom| terms.sort(terms.args(atom)[0])).collect();
    let mut before = 0;
    while before != sorts.len() {
        before = sorts.len();
        for &function in functions {
            terms.budget.tick()?;
            if terms.args(function).iter().any(|&arg| sorts.contains(&terms.sort(arg))) {
                sorts.insert(terms.sort(function));
            }
        }
    }
    Ok(sorts)
}

/// `X ≠ Y`, `f(…X…)` and `f(…Y…)`, for each argument of the head f of `sample` that has one of the sorts.
fn replacements(terms: &mut Terms, sorts: &BTreeSet<Sort>, sample: Term) -> Result<Vec<(Literal, Term, Term)>> {
    let (head, args, mut found) = (terms.head(sample), terms.args(sample).to_vec(), Vec::new());
    let left = args.into_iter().enumerate().try_map(|(number, arg)| terms.variable(number, terms.sort(arg)))?;
    for (position, &x) in left.iter().enumerate() {
        if sorts.contains(&terms.sort(x)) {
            let mut right = left.clone();
            right[position] = terms.variable(left.len(), terms.sort(x))?;
            found.push((!terms.equation(x, right[position])?, terms.apply(head, &left)?, terms.apply(head, &right)?));
        }
    }
    Ok(found)
}
