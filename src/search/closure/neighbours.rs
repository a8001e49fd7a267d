//! Which ground clauses are near each other, by the terms that they share.

use std::collections::VecDeque;

use crate::logic::{Clause, Term, Terms};
use crate::search::ground::Hubs;
use crate::search::ground::groups::Groups;

/// A graph whose nodes are the terms, by index, and after those the clauses, by number.
pub(super) struct Neighbours {
    first_clause: usize,
    /// By term: the terms and clauses that it stands directly in.
    users: Groups,
    hubs: Hubs,
}

impl Neighbours {
    pub(super) fn new(terms: &Terms, clauses: &[Clause]) -> Neighbours {
        let (first_clause, parts) = (terms.len(), terms.subterms(clauses.iter().flatten().map(|lit| lit.atom())));
        let in_terms = || parts.iter().flat_map(|&term| terms.args(term).iter().map(move |&part| (part, term.index())));
        let in_clause = |(clause, node): (&Clause, usize)| Vec::from_iter(clause.iter().map(|lit| (lit.atom(), node)));
        let pairs = || in_terms().chain(clauses.iter().zip(first_clause..).flat_map(in_clause));
        let users = Groups::new(first_clause, || pairs().map(|(used, user)| (used.index(), user as u32)));
        let hubs = Hubs::among(terms, parts.iter().map(|&part| (part, users.get(part.index()).len())));
        Neighbours { first_clause, users, hubs }
    }

    /// The numbers of all the clauses, breadth first. `clauses` are those of the graph.
    pub(super) fn all(&self, terms: &Terms, clauses: &[Clause]) -> Vec<usize> {
        let (mut is_reached, mut found) = (vec![false; self.first_clause + clauses.len()], Vec::new());
        for start in self.first_clause..is_reached.len() {
            self.walk(terms, clauses, [start].into(), &mut is_reached, &mut found, usize::MAX);
        }
        found
    }

    /// The numbers of at most so many clauses, which are the nearest to these terms.
    pub(super) fn near(&self, terms: &Terms, clauses: &[Clause], seeds: Vec<Term>, most: usize) -> Vec<usize> {
        let (mut is_reached, mut found) = (vec![false; self.first_clause + clauses.len()], Vec::new());
        let starts = terms.subterms(seeds).into_iter().map(Term::index).filter(|&node| node < self.first_clause);
        self.walk(terms, clauses, starts.collect(), &mut is_reached, &mut found, most);
        found
    }

    fn walk(
        &self,
        terms: &Terms,
        clauses: &[Clause],
        mut queue: VecDeque<usize>,
        is_reached: &mut [bool],
        found: &mut Vec<usize>,
        most: usize,
    ) {
        while let Some(node) = queue.pop_front().filter(|_| found.len() < most) {
            if std::mem::replace(&mut is_reached[node], true) {
                continue;
            }
            if let Some(number) = node.checked_sub(self.first_clause) {
                found.push(number);
                queue.extend(clauses[number].iter().map(|literal| literal.atom().index()));
                continue;
            }
            queue.extend(terms.args(Term::new(node)).iter().map(|argument| argument.index()));
            if !self.hubs.holds(Term::new(node)) {
                queue.extend(self.users.get(node).iter().map(|&user| user as usize));
            }
        }
    }
}
