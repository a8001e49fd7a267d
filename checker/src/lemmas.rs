//! The condition *lemmas*: closed formulas that end in false, each of which keeps a model of the problem a model.
//!
//! A lemma is given, or follows from earlier ones, or says what a new symbol means. Nothing earlier speaks of that
//! symbol, so any model so far can be made to agree. `spec/lemmas.md` has the argument.

use crate::certificate::{Justified, Reason};
use crate::free::FreeVariables;
use crate::prelude::*;
use crate::refutation::{self, fresh_symbols};

/// The lemmas that have been checked.
struct Proved<'a> {
    tables: &'a Tables,
    problem: FxHashSet<Term>,
    lemmas: Vec<Term>,
    /// The fresh symbols that they hold.
    symbols: FxHashSet<Head>,
    free: FreeVariables,
}

/// Verifies that the formulas have no model.
pub(crate) fn check(terms: &mut Terms, tables: &Tables, formulas: &[Term], lemmas: &[Justified]) -> Result<Counts> {
    tables.require_version_2("Lemmas")?;
    let (problem, free) = (formulas.iter().copied().collect(), FreeVariables::default());
    let mut proved = Proved { tables, problem, lemmas: Vec::new(), symbols: FxHashSet::default(), free };
    for (number, (formula, reason)) in lemmas.iter().enumerate() {
        let formula = tables.term(*formula)?;
        let verdict = proved.lemma(terms, formula, reason);
        verdict.map_err(|error| error.at(&format!("lemma {number}, {}", show::term(terms, formula))))?;
        proved.symbols.extend(fresh_symbols(terms, &[formula])?);
        proved.lemmas.push(formula);
    }
    require!(proved.lemmas.last() == Some(&Term::FALSE), Lemmas, "the last lemma is not $false");
    Ok(vec![("lemmas", lemmas.len())])
}

impl Proved<'_> {
    fn lemma(&mut self, terms: &mut Terms, formula: Term, reason: &Reason) -> Result {
        require!(terms.sort(formula) == Sort::BOOL, Lemmas, "it is not a formula");
        require!(self.free.of(terms, formula)?.is_empty(), Lemmas, "it has a free variable");
        match reason {
            Reason::Given => require!(self.problem.contains(&formula), Lemmas, "it is not a formula of the problem"),
            Reason::Follows(premises, nested) => {
                let missing = |number| rejection!(Lemmas, "lemma {number} is not an earlier one");
                let earlier = |&number: &u32| self.lemmas.get(number as usize).copied().ok_or_else(|| missing(number));
                let mut refuted = premises.iter().try_map(earlier)?;
                refuted.push(terms.make(Symbol::Not, &[formula])?);
                refutation::check(terms, self.tables, &refuted, nested)?;
            }
            Reason::Definition => {
                let matrix = matrix(terms, formula);
                let (Symbol::Iff | Symbol::Equal(_), &[new, meaning]) = (terms.top(matrix), terms.args(matrix)) else {
                    return Err(rejection!(Lemmas, "a definition must be an equivalence or an equation"));
                };
                self.introduce(terms, new, meaning)?;
            }
            Reason::Choice(witness) => self.choice(terms, matrix(terms, formula), self.tables.term(*witness)?)?,
        }
        Ok(())
    }

    /// `¬(∃y. φ) ∨ φ[witness/y]`.
    fn choice(&mut self, terms: &mut Terms, matrix: Term, witness: Term) -> Result {
        let [denial, instance] = operands(terms, matrix, Symbol::Or)?;
        let [existential] = operands(terms, denial, Symbol::Not)?;
        let [y, body] = operands(terms, existential, Symbol::Exists)?;
        self.introduce(terms, witness, existential)?;
        require!(terms.sort(witness) == terms.sort(y), Lemmas, "the witness has another sort than its variable");
        // `substitute` knows nothing of binders, so there may be none that matters.
        let quantifiers = terms.subterms([body], |term| terms.has_quantifier(term))?.into_iter();
        let binders = quantifiers.filter(|&term| matches!(terms.top(term), Symbol::Forall | Symbol::Exists));
        let bound: FxHashSet<Term> = binders.map(|binder| terms.args(binder)[0]).collect();
        let captures = bound.contains(&y) || terms.args(witness).iter().any(|z| *z == y || bound.contains(z));
        require!(!captures, Lemmas, "a quantifier captures its variable or an argument of the witness");
        let expected = terms.substitute(body, &mut Substitution::from_iter([(y, witness)]))?;
        require!(instance == expected, Lemmas, "its second part is not {}", show::term(terms, expected));
        Ok(())
    }

    /// Checks that a model may give `new` any value that depends on the value of `meaning` alone.
    fn introduce(&mut self, terms: &Terms, new: Term, meaning: Term) -> Result {
        let (head, name) = (terms.head(new), || show::symbol(terms, terms.head(new)));
        require!(matches!(terms.top(new), Symbol::Fresh(..)), Lemmas, "{} is not a fresh symbol", name());
        require!(!self.symbols.contains(&head), Lemmas, "{} is in an earlier lemma", name());
        require!(!fresh_symbols(terms, &[meaning])?.contains(&head), Lemmas, "{} depends on itself", name());
        let arguments: FxHashSet<Term> = terms.args(new).iter().copied().collect();
        require!(arguments.iter().all(|&z| terms.is_variable(z)), Lemmas, "an argument of {} is no variable", name());
        let is_determined = self.free.of(terms, meaning)?.iter().all(|variable| arguments.contains(variable));
        require!(is_determined, Lemmas, "{} lacks an argument", name());
        Ok(())
    }
}

/// The formula without the universal quantifiers at its front.
fn matrix(terms: &Terms, mut formula: Term) -> Term {
    while let Symbol::Forall = terms.top(formula) {
        formula = terms.args(formula)[1];
    }
    formula
}

/// The operands of a part of a choice axiom, which must have this connective.
fn operands<const N: usize>(terms: &Terms, part: Term, connective: Symbol) -> Result<[Term; N]> {
    let operands = terms.args(part).try_into().ok().filter(|_| *terms.top(part) == connective);
    operands.ok_or_else(|| rejection!(Lemmas, "it does not have the form of a choice axiom"))
}
