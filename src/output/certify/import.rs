//! Reads a certificate back into the solver's own terms and verdicts.
//!
//! Every number is checked to be in range and every term to be well sorted, so the result is safe to walk. Whether
//! it is *true* is for the checker to say.

use std::sync::Arc;

use super::format;
use crate::input::clausify::Naming;
use crate::input::read::{Diagnostic, Source};
use crate::logic::closed::Closed;
use crate::logic::verdict::{Equality, FiniteModel, GroundModel, Route, Saturated, Selected, Theory, Verdict};
use crate::logic::{
    Clause, Derivation, Lit, Op, Order, OrderKind, Rank, Rule, Signature, Sort, StepId, Symbol, Term, Terms,
};
use crate::search::triggers::Guarantee;

/// Substitutions are tables by variable number, so a forged number must not be huge.
const MAX_VARIABLE: u32 = 1 << 24;

pub(crate) enum Claim {
    Answers(Vec<Query>),
    Theory(TheoryFile),
}

pub(crate) struct Query {
    pub formulas: Vec<Term>,
    /// If it shares its context: for each frame but the last, where its formulas end, and its two namings.
    pub earlier_frames: Vec<(usize, [Naming; 2])>,
    /// The namings of the other formulas.
    pub quantified: Naming,
    pub ground: Naming,
    /// The evidence, or the reason why there is none. The facts of a route by triggers stay in its derivation too.
    pub verdict: Result<Verdict, String>,
}

pub(crate) struct TheoryFile {
    pub formulas: Vec<Term>,
    pub naming: Naming,
    pub theory: Theory,
    pub guarantees: Vec<Guarantee>,
    /// If the axioms have equality, the evidence that `theory` is saturated under superposition.
    pub closed: Option<Box<Closed>>,
}

/// What is wrong with a certificate's numbers.
pub(super) type Checked<T> = Result<T, String>;

/// Terms are shared by value, so the formulas of a problem that was read into `terms` keep their indices.
pub(crate) fn import(source: &Source, terms: &mut Terms) -> Result<Claim, Diagnostic> {
    if source.text().trim().is_empty() {
        return Err(source.empty());
    }
    let file: format::File = ron::from_str(source.text()).map_err(|error| {
        let (text, start) = (source.text(), error.span.start);
        let line: usize = text.split_inclusive('\n').take(start.line.saturating_sub(1)).map(str::len).sum();
        let column: usize = text[line..].chars().take(start.col.saturating_sub(1)).map(char::len_utf8).sum();
        source.error(line + column, format!("this is not a certificate: {}", error.code))
    })?;
    let claim = Tables::new(terms, &file).and_then(|tables| tables.claim(&file.claim));
    claim.map_err(|flaw| Diagnostic::new(&source.name, format!("the certificate is malformed: {flaw}")))
}

/// What the certificate's numbers stand for.
pub(super) struct Tables<'a> {
    pub store: &'a mut Terms,
    sorts: Vec<Sort>,
    symbols: Vec<Symbol>,
    terms: Vec<Term>,
}

pub(super) fn each<A, B>(items: &[A], convert: impl FnMut(&A) -> Checked<B>) -> Checked<Vec<B>> {
    items.iter().map(convert).collect()
}

fn earlier(step: usize, derivation: &Derivation) -> Checked<StepId> {
    (step < derivation.steps.len()).then(|| StepId::new(step)).ok_or_else(|| format!("step {step} is out of range"))
}

impl<'a> Tables<'a> {
    fn new(store: &'a mut Terms, file: &format::File) -> Checked<Tables<'a>> {
        let sorts = [Sort::BOOL].into_iter().chain(file.sorts.iter().map(|name| store.sort_named(name))).collect();
        let mut tables = Tables { store, sorts, symbols: Vec::new(), terms: Vec::new() };
        for symbol in &file.symbols {
            let op = tables.op(symbol)?;
            tables.symbols.push(tables.store.symbol(op));
        }
        for entry in &file.terms {
            let ill_sorted = || format!("term {} is not well sorted", tables.terms.len() + 1);
            let (&head, arguments) = entry.split_first().ok_or_else(ill_sorted)?;
            let (head, arguments) = (tables.symbol(head as usize)?, tables.term_list(arguments)?);
            if !is_well_sorted(tables.store, head, &arguments) {
                return Err(ill_sorted());
            }
            tables.terms.push(tables.store.apply(head, &arguments));
        }
        Ok(tables)
    }

    fn op(&mut self, symbol: &format::Symbol) -> Checked<Op> {
        use format::Symbol as Entry;
        let signature = |name: &str, arguments: &[usize], result: usize| -> Checked<_> {
            let arguments = each(arguments, |&sort| self.sort(sort))?.into();
            Ok(Arc::new(Signature { name: name.into(), arguments, result: self.sort(result)? }))
        };
        Ok(match *symbol {
            Entry::Declared(ref name, ref arguments, result) => Op::Declared(signature(name, arguments, result)?),
            Entry::Fresh(ref name, ref arguments, result) => Op::Fresh(signature(name, arguments, result)?),
            Entry::Object(ref name) => Op::Object(name.as_str().into(), self.store.sort_named("$i")),
            Entry::Variable(number @ MAX_VARIABLE.., _) => return Err(format!("variable {number} is out of range")),
            Entry::Variable(number, sort) => Op::Variable(number, self.sort(sort)?),
            Entry::True => Op::True,
            Entry::False => Op::False,
            Entry::Not => Op::Not,
            Entry::And => Op::And,
            Entry::Or => Op::Or,
            Entry::Iff => Op::Iff,
            Entry::Ite(sort) => Op::Ite(self.sort(sort)?),
            Entry::Equal(sort) => Op::Equal(self.sort(sort)?),
            Entry::Distinct(sort) => Op::Distinct(self.sort(sort)?),
            Entry::Forall => Op::Forall,
            Entry::Exists => Op::Exists,
            Entry::Holds => Op::Holds,
            Entry::Builtin(ref operator, ref arguments, result) => {
                self.builtin_op(operator.clone(), &each(arguments, |&sort| self.sort(sort))?, self.sort(result)?)?
            }
        })
    }

    pub(super) fn sort(&self, number: usize) -> Checked<Sort> {
        self.sorts.get(number).copied().ok_or_else(|| format!("sort {number} is out of range"))
    }

    pub(super) fn symbol(&self, number: usize) -> Checked<Symbol> {
        self.symbols.get(number).copied().ok_or_else(|| format!("symbol {number} is out of range"))
    }

    pub(super) fn term(&self, number: u32) -> Checked<Term> {
        let term = (number as usize).checked_sub(1).and_then(|index| self.terms.get(index));
        term.copied().ok_or_else(|| format!("term {number} is out of range"))
    }

    pub(super) fn term_list(&self, numbers: &[u32]) -> Checked<Vec<Term>> {
        each(numbers, |&number| self.term(number))
    }

    pub(super) fn literals(&self, literals: &[i32]) -> Checked<Clause> {
        each(literals, |&literal| match self.term(literal.unsigned_abs())? {
            atom if self.store.sort(atom) == Sort::BOOL => Ok(Lit::new(atom, literal > 0)),
            _ => Err(format!("the literal {literal} is not a formula")),
        })
    }

    fn claim(&self, claim: &format::Claim) -> Checked<Claim> {
        Ok(match claim {
            format::Claim::Answers(queries) => Claim::Answers(each(queries, |query| self.query(query))?),
            format::Claim::Script { alone, sharing } => {
                let mut queries = each(alone, |query| self.query(query))?;
                queries.extend(self.turns(sharing)?);
                Claim::Answers(queries)
            }
            format::Claim::Theory(file) => Claim::Theory(TheoryFile {
                formulas: self.term_list(&file.formulas)?,
                naming: self.naming(&file.naming)?,
                theory: self.theory(&file.steps, &file.order, &file.theory, &file.ground)?,
                guarantees: file.guarantees.clone(),
                closed: None,
            }),
            format::Claim::Consistent(file) => Claim::Theory(self.consistent(file)?),
        })
    }

    fn query(&self, query: &format::Query) -> Checked<Query> {
        let (formulas, verdict) = (self.term_list(&query.formulas)?, self.answer(&query.answer)?);
        let (quantified, ground) = (self.naming(&query.quantified)?, self.naming(&query.ground)?);
        Ok(Query { formulas, earlier_frames: Vec::new(), quantified, ground, verdict })
    }

    pub(super) fn answer(&self, answer: &format::Answer) -> Checked<Result<Verdict, String>> {
        let verdict = match answer {
            format::Answer::Unknown(reason) => Err(reason.clone()),
            format::Answer::Unsat(steps) => Ok(Verdict::Unsat(self.derivation(steps)?)),
            format::Answer::Saturated(saturated) => Ok(Verdict::Saturated(self.saturated(saturated)?.into())),
            format::Answer::Congruence(model) => Ok(Verdict::Congruence(self.literals(model)?)),
            format::Answer::Superposition(closed) => Ok(Verdict::Superposition(self.closed(closed)?.into())),
            format::Answer::Definitions(written) => Ok(Verdict::Definitions(self.definitions(written)?.into())),
            format::Answer::Values(model) => Ok(Verdict::Values(self.values(model)?.into())),
            format::Answer::Finite(model) => Ok(Verdict::Finite(self.finite(model)?)),
            format::Answer::Lemmas(lemmas) => Ok(Verdict::Lemmas(self.lemma_list(lemmas)?)),
        };
        Ok(verdict)
    }

    pub(super) fn naming(&self, naming: &format::Naming) -> Checked<Naming> {
        Ok(Naming { named: self.term_list(&naming.named)?, fresh: each(&naming.fresh, |&fresh| self.symbol(fresh))? })
    }

    pub(super) fn derivation(&self, steps: &[format::Step]) -> Checked<Derivation> {
        self.extended(Derivation::default(), steps)
    }

    pub(super) fn extended(&self, mut derivation: Derivation, steps: &[format::Step]) -> Checked<Derivation> {
        for (clause, rule) in steps {
            let step = |&step: &usize| earlier(step, &derivation);
            let rule = match rule {
                format::Rule::Input => Rule::Input,
                format::Rule::Instance(parent) => Rule::Instance(step(parent)?),
                format::Rule::Propagation(hints) => Rule::Propagation(each(hints, step)?),
                format::Rule::Congruence(hints) => Rule::Congruence(each(hints, step)?),
                format::Rule::Component => Rule::Component,
                format::Rule::Split(whole, part) => Rule::Split([step(whole)?, step(part)?]),
                format::Rule::Case => Rule::Case,
                format::Rule::Builtin(lemma) => self.builtin_lemma(lemma)?.into(),
            };
            derivation.push(self.literals(clause)?, rule);
        }
        Ok(derivation)
    }

    fn saturated(&self, saturated: &format::Saturated) -> Checked<Saturated> {
        let format::Saturated { equality, steps, order, theory, route } = saturated;
        let equality = match equality {
            format::Equality::Absent => Equality::Absent,
            format::Equality::Axioms => Equality::Axioms,
            format::Equality::Identity(table) => {
                Equality::Identity(each(table, |&(left, right)| Ok((self.term(left)?, self.term(right)?)))?)
            }
        };
        let format::Route::Triggers { ground, instances, model } = route else {
            return Ok(Saturated {
                equality,
                theory: self.theory(steps, order, theory, &[])?,
                route: Route::Classical,
            });
        };
        let mut theory = self.theory(steps, order, theory, ground)?;
        let steps = &theory.derivation.steps;
        let given = theory.ground.extract_if(.., |step| steps[step.index()].rule == Rule::Input);
        let facts = given.map(|step| steps[step.index()].clause.clone()).collect();
        let instances = each(instances, |instance| self.instance(&theory, instance))?;
        let model = GroundModel { literals: self.literals(model)?, instances };
        Ok(Saturated { equality, theory, route: Route::Triggers { facts, model } })
    }

    fn instance(&self, theory: &Theory, entry: &[u32]) -> Checked<(usize, Vec<Term>)> {
        let misfit = || format!("the instance {entry:?} does not fit a clause of the theory");
        let (&index, values) = entry.split_first().ok_or_else(misfit)?;
        let (selected, values) = (theory.clauses.get(index as usize).ok_or_else(misfit)?, self.term_list(values)?);
        let variables = self.store.variables(theory.derivation.clause(selected.step));
        let sorts = |terms: &[Term]| terms.iter().map(|&term| self.store.sort(term)).collect::<Vec<_>>();
        (sorts(&variables) == sorts(&values)).then_some((index as usize, values)).ok_or_else(misfit)
    }

    fn theory(
        &self,
        steps: &[format::Step],
        order: &format::Order,
        clauses: &[format::Selected],
        ground: &[usize],
    ) -> Checked<Theory> {
        let derivation = self.derivation(steps)?;
        let clauses = each(clauses, |format::Selected { step: number, selection, .. }| {
            let step = earlier(*number, &derivation)?;
            let clause = derivation.clause(step);
            let numbers = self.store.variables(clause).into_iter().map(|variable| self.store.as_variable(variable));
            if !numbers.enumerate().all(|(position, number)| number == Some(position)) {
                return Err(format!("the variables of step {number} are not numbered in order"));
            }
            let fits = selection.is_sorted_by(|a, b| a < b) && selection.iter().all(|&at| at < clause.len());
            fits.then(|| Selected { step, selection: selection.clone() })
                .ok_or_else(|| format!("the selection of step {number} does not fit its clause"))
        })?;
        let ground = each(ground, |&step| earlier(step, &derivation))?;
        Ok(Theory { derivation, order: self.order(order)?, clauses, ground })
    }

    pub(super) fn order(&self, written: &format::Order) -> Checked<Order> {
        if written.variable_weight != Order::VARIABLE_WEIGHT {
            return Err(format!(
                "this program reads only orders in which a variable weighs {}",
                Order::VARIABLE_WEIGHT
            ));
        }
        let mut order = Order::new(match written.kind {
            format::OrderKind::KnuthBendix => OrderKind::KnuthBendix,
            format::OrderKind::Path => OrderKind::Path,
            format::OrderKind::Subterm => OrderKind::Subterm,
        });
        for (precedence, &(symbol, weight, level)) in (1..).zip(&written.symbols) {
            order.set_rank(self.symbol(symbol)?, Rank { precedence, weight, level });
        }
        Ok(order)
    }

    fn finite(&self, model: &format::Finite) -> Checked<FiniteModel> {
        let sizes = each(&model.sizes, |&(sort, size)| Ok((self.sort(sort)?, size)))?;
        let size = |sort: Sort| match sort {
            Sort::BOOL => Some(2),
            _ => sizes.iter().find(|entry| entry.0 == sort).map(|entry| entry.1).filter(|&size| size > 0),
        };
        let tables = each(&model.tables, |(number, values)| {
            let symbol = self.symbol(*number)?;
            let op = self.store.op(symbol);
            let mut arguments = op.arguments().iter();
            let rows = arguments.try_fold(1usize, |rows, &sort| rows.checked_mul(size(sort)? as usize));
            let in_range = size(op.result()).is_some_and(|size| values.iter().all(|&value| value < size));
            let fits = op.name().is_some() && rows == Some(values.len()) && in_range;
            fits.then(|| (symbol, values.clone())).ok_or_else(|| format!("the table of symbol {number} does not fit"))
        })?;
        Ok(FiniteModel { sizes, tables })
    }
}

fn is_well_sorted(terms: &Terms, head: Symbol, arguments: &[Term]) -> bool {
    let sorts = || arguments.iter().map(|&argument| terms.sort(argument));
    let all = |wanted: Sort| sorts().all(|sort| sort == wanted);
    match (terms.op(head), arguments.len()) {
        (Op::Declared(symbol) | Op::Fresh(symbol) | Op::Builtin(_, symbol), _) => {
            sorts().eq(symbol.arguments.iter().copied())
        }
        (Op::Object(..) | Op::Variable(..) | Op::True | Op::False, 0) => true,
        (Op::Not | Op::Holds, 1) | (Op::Iff, 2) | (Op::And | Op::Or, 2..) => all(Sort::BOOL),
        (&Op::Equal(sort), 2) | (&Op::Distinct(sort), 3..) => all(sort),
        (&Op::Ite(sort), 3) => sorts().eq([Sort::BOOL, sort, sort]),
        (Op::Forall | Op::Exists, 2) => terms.is_variable(arguments[0]) && terms.sort(arguments[1]) == Sort::BOOL,
        _ => false,
    }
}
