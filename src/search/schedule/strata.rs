//! Stratified clauses: those whose functions lead from sort to sort without a cycle, as in proofs of protocols.
//!
//! They have only finitely many ground terms that matter, so instances that a model calls for soon run out.

use std::collections::BTreeSet;

use crate::logic::{ClauseSet, Sort, Terms};

/// Whether the clauses have variables of several sorts, no patterns, nothing built in, and no function on a cycle of sorts.
pub(crate) fn is_stratified(terms: &Terms, input: &ClauseSet) -> bool {
    if !input.hints.is_empty() {
        return false;
    }
    let quantified = input.clauses.iter().filter(|clause| !terms.is_ground_clause(clause));
    let (mut sorts, mut edges) = (BTreeSet::new(), BTreeSet::new());
    for part in terms.subterms(quantified.flatten().map(|literal| literal.atom())) {
        if terms.is_variable(part) {
            sorts.insert(terms.sort(part));
        } else if terms.sort(part) != Sort::BOOL {
            let open = terms.args(part).iter().filter(|&&argument| !terms.is_ground(argument));
            edges.extend(open.map(|&argument| (terms.sort(argument), terms.sort(part))));
        }
    }
    // An edge into a sort with no way out is on no cycle. Without a cycle, that removes all of them in the end.
    loop {
        let (count, sources) = (edges.len(), BTreeSet::from_iter(edges.iter().map(|&(from, _)| from)));
        edges.retain(|(_, to)| sources.contains(to));
        if edges.len() == count {
            return edges.is_empty() && sorts.len() > 1 && !input.has_builtins(terms);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Lit;

    #[test]
    fn a_cycle_of_sorts_counts_only_through_variables() {
        let mut terms = Terms::default();
        let [node, round] = ["node", "round"].map(|name| terms.sort_named(name));
        let (leader, joined) = (terms.declare("leader", &[round], node), terms.declare("joined", &[node], round));
        let (n, r, someone) = (terms.variable(0, node), terms.variable(1, round), terms.fresh_constant("n", node));
        let mut unit = |symbol, argument, other| {
            let term = terms.apply(symbol, &[argument]);
            vec![Lit::new(terms.equation(term, other), false)]
        };
        let (down, up, ground_up) = (unit(leader, r, n), unit(joined, n, r), unit(joined, someone, r));
        assert!(is_stratified(&terms, &ClauseSet::new(vec![down.clone(), ground_up])));
        assert!(!is_stratified(&terms, &ClauseSet::new(vec![down, up])));
    }
}
