//! `sat` by definitions: put a definition in place of each symbol, and refute the negation of what results.
//!
//! `spec/definitions.md` has the argument.

use super::values::require_free_sort;
use crate::certificate::{Definitions, Domain, Subject};
use crate::clausify::Input;
use crate::prelude::*;
use crate::read::build::{distinct, equal, junction, not, quantified};
use crate::refutation;

#[derive(Default)]
struct Model {
    /// The image of each sort that has a domain.
    images: FxHashMap<Sort, Sort>,
    /// The parameters and the body of each symbol that has a definition.
    bodies: FxHashMap<Head, (Vec<Term>, Term)>,
}

pub(crate) fn check(terms: &mut Terms, tables: &Tables, input: &Input, claim: &Definitions) -> Result<Counts> {
    tables.require_version_2("Definitions")?;
    let objects = terms.objects(input.formulas.iter().copied())?;
    require!(objects.is_empty(), Model, "definitions give no meaning to the object {}", show::term(terms, objects[0]));
    let (mut model, mut refuted) = (Model::default(), Vec::new());
    for &(sort, domain) in &claim.domains {
        let sort = tables.sort(sort)?;
        let image = if let Domain::Numbers(numbers) = domain { tables.sort(numbers)? } else { sort };
        let is_first = model.images.insert(sort, image).is_none();
        require_free_sort(terms, sort, is_first && !matches!(domain, Domain::Finite(0)))?;
        let is_numeric = *terms.kind(image) == SortKind::Number;
        match domain {
            Domain::Finite(size) => refuted.extend(domain_axioms(terms, sort, size)?),
            Domain::Numbers(_) => require!(is_numeric, Model, "{} is no sort of numbers", show::sort(terms, image)),
        }
    }
    for &(symbol, body) in &claim.symbols {
        model.define(terms, tables.head(symbol)?, tables.term(body)?)?;
    }
    for part in terms.subterms(model.bodies.values().map(|&(_, body)| body), |_| true)? {
        let is_recursive = is_uninterpreted(terms.top(part)) && model.bodies.contains_key(&terms.head(part));
        require!(!is_recursive, Model, "a definition uses {}, which is itself defined", show::term(terms, part));
    }
    let subject = match claim.subject {
        Subject::Formulas => input.formulas.clone(),
        Subject::Clauses => input.clauses.iter().try_map(|clause| closure(terms, clause))?,
    };
    let translations = model.translate(terms, &subject)?;
    let all_hold = junction(terms, Symbol::And, &translations)?;
    refuted.push(not(terms, all_hold)?);
    refutation::check(terms, tables, &refuted, &claim.refutation)?;
    Ok(vec![("definitions", claim.symbols.len()), ("steps", claim.refutation.steps.len())])
}

/// Every value of the sort is one of its elements, and those differ.
fn domain_axioms(terms: &mut Terms, sort: Sort, size: u32) -> Result<[Term; 2]> {
    terms.budget.afford(size as usize * size_of::<Symbol>() * 4)?;
    let elements = (0..size).try_map(|i| terms.builtin(Operator::Element(i), &[], sort))?;
    let x = terms.variable(0, sort)?;
    let cases = elements.iter().try_map(|&element| equal(terms, &[x, element]))?;
    let some_case = junction(terms, Symbol::Or, &cases)?;
    Ok([quantified(terms, &Symbol::Forall, &[x], some_case)?, distinct(terms, &elements)?])
}

fn closure(terms: &mut Terms, clause: &[Literal]) -> Result<Term> {
    let literals = clause.iter().try_map(|l| if l.is_positive() { Ok(l.atom()) } else { not(terms, l.atom()) })?;
    let (variables, matrix) = (terms.variables(atoms(clause))?, junction(terms, Symbol::Or, &literals)?);
    quantified(terms, &Symbol::Forall, &variables, matrix)
}

fn is_uninterpreted(symbol: &Symbol) -> bool {
    matches!(symbol, Symbol::Declared(..) | Symbol::Fresh(..) | Symbol::Builtin(Operator::Free(_), ..))
}

impl Model {
    fn image(&self, sort: Sort) -> Sort {
        *self.images.get(&sort).unwrap_or(&sort)
    }

    fn define(&mut self, terms: &mut Terms, head: Head, body: Term) -> Result {
        use Operator::{Div, Divide, Mod, Selector};
        let (name, symbol) = (show::symbol(terms, head), terms.symbol(head));
        let is_partial = matches!(symbol, Symbol::Builtin(Divide | Div | Mod | Selector(..), ..));
        require!(is_uninterpreted(symbol) || is_partial, Model, "{name} has a fixed meaning, and cannot be defined");
        let sorts = Vec::from_iter(symbol.arguments().into_iter().flatten().map(|&sort| self.image(sort)));
        let parameters = sorts.into_iter().enumerate().try_map(|(number, sort)| terms.variable(number, sort))?;
        require!(terms.sort(body) == self.image(terms.result(head)), Model, "the body of {name} has the wrong sort");
        require!(!terms.has_quantifier(body), Model, "the body of {name} has a quantifier");
        // Any other variable could be captured where the symbol is used, and give it a value for each place.
        let is_closed = terms.variables([body])?.iter().all(|variable| parameters.contains(variable));
        require!(is_closed, Model, "the body of {name} has a variable that is no parameter");
        require!(self.bodies.insert(head, (parameters, body)).is_none(), Model, "{name} has two definitions");
        Ok(())
    }

    fn translate(&self, terms: &mut Terms, formulas: &[Term]) -> Result<Vec<Term>> {
        let mut done = Substitution::default();
        for term in terms.subterms(formulas.iter().copied(), |_| true)? {
            let args = Vec::from_iter(terms.args(term).iter().map(|arg| done[arg]));
            let image = self.translate_head(terms, terms.head(term), &args);
            let place = |error: Error| error.at(&format!("the translation of {}", show::term(terms, term)));
            done.insert(term, image.map_err(place)?);
        }
        Ok(formulas.iter().map(|formula| done[formula]).collect())
    }

    fn translate_head(&self, terms: &mut Terms, head: Head, args: &[Term]) -> Result<Term> {
        let Some((parameters, body)) = self.bodies.get(&head) else {
            return match *terms.symbol(head) {
                Symbol::Holds => Ok(args[0]),
                Symbol::Equal(_) => equal(terms, args),
                Symbol::Variable(number, sort) => terms.make(Symbol::Variable(number, self.image(sort)), args),
                Symbol::Ite(sort) => terms.make(Symbol::Ite(self.image(sort)), args),
                Symbol::Distinct(sort) => terms.make(Symbol::Distinct(self.image(sort)), args),
                _ => terms.apply(head, args),
            };
        };
        let defined = terms.substitute(*body, &mut parameters.iter().copied().zip(args.iter().copied()).collect())?;
        if is_uninterpreted(terms.symbol(head)) {
            return Ok(defined);
        }
        // The definition of a built-in symbol counts only where its theory leaves the value open.
        let (fixed, sort) = (terms.apply(head, args)?, terms.result(head));
        let cases = match terms.operator(fixed) {
            Some(&Operator::Selector(c, _)) => [terms.tester(c, args[0])?, fixed, defined],
            _ if terms.is_nonzero(args[1]) => return Ok(fixed),
            _ => [terms.integer(0, sort).and_then(|zero| equal(terms, &[args[1], zero]))?, defined, fixed],
        };
        terms.make(Symbol::Ite(sort), &cases)
    }
}
