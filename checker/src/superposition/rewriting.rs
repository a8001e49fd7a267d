//! Normal forms under the unit equations of the theory. Each step goes down in the order, so rewriting ends.

use super::{Order, TheoryClause};
use crate::prelude::*;

struct Rule {
    left: Term,
    right: Term,
    /// The variables of `right`, all of which are in `left`.
    variables: Vec<Term>,
    /// Whether every instance goes down, so that none needs a comparison.
    is_oriented: bool,
}

pub(super) struct Rules<'a> {
    pub(super) order: &'a Order,
    rules: Vec<Rule>,
    index: Index,
    matcher: Matcher,
    /// Those found so far.
    pub(super) normal_forms: Substitution,
}

impl<'a> Rules<'a> {
    pub(super) fn new(terms: &Terms, order: &'a Order, theory: &[TheoryClause]) -> Result<Rules<'a>> {
        let (mut rules, mut index) = (Vec::new(), Index::default());
        for clause in theory {
            let [unit] = clause.literals[..] else { continue };
            let Some((s, t)) = terms.sides(unit.atom()).filter(|_| unit.is_positive()) else { continue };
            for (left, right) in [(s, t), (t, s)] {
                let binds_all = terms.variables([left, right])? == terms.variables([left])?;
                if binds_all && !order.term_is_at_most(terms, left, right)? {
                    index.insert(terms, Literal::new(left, true), rules.len())?;
                    let is_oriented = order.term_is_below(terms, right, left)?;
                    rules.push(Rule { left, right, variables: terms.variables([right])?, is_oriented });
                }
            }
        }
        Ok(Rules { order, rules, index, matcher: Matcher::default(), normal_forms: Substitution::default() })
    }

    /// What the first rule that applies to the whole term makes of it.
    pub(super) fn step(&mut self, terms: &mut Terms, term: Term) -> Result<Option<Term>> {
        let mut candidates = self.index.generalisations(terms, Literal::new(term, true))?;
        candidates.sort_unstable();
        for rule in candidates.into_iter().map(|number| &self.rules[number]) {
            if self.matcher.is_instance(terms, &[Literal::new(rule.left, true)], &[Literal::new(term, true)])? {
                let result = terms.substitute(rule.right, &mut self.matcher.substitution(terms, &rule.variables))?;
                if rule.is_oriented || self.order.term_is_below(terms, result, term)? {
                    return Ok(Some(result));
                }
            }
        }
        Ok(None)
    }

    /// Rewrites innermost first. A term waits on the stack for its arguments, and then for the term that it becomes.
    pub(super) fn normalise(&mut self, terms: &mut Terms, root: Term) -> Result<Term> {
        let mut stack = vec![(root, None)];
        while let Some((term, successor)) = stack.pop() {
            let known = &mut self.normal_forms;
            let unknown = terms.args(term).iter().filter(|arg| !known.contains_key(arg));
            if let Some(successor) = successor {
                known.insert(term, known[&successor]);
            } else if unknown.clone().next().is_some() {
                stack.push((term, None));
                stack.extend(unknown.map(|&arg| (arg, None)));
            } else if !known.contains_key(&term) {
                let inner = terms.on_images(term, known)?;
                match if inner == term { self.step(terms, term)? } else { Some(inner) } {
                    Some(next) => stack.extend([(term, Some(next)), (next, None)]),
                    None => _ = self.normal_forms.insert(term, term),
                }
            }
        }
        Ok(self.normal_forms[&root])
    }
}
