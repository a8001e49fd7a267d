//! A saturated theory as a person or a program reads it: clauses with their triggers, the order, the guarantees.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::Problem;
use crate::cli::output::count;
use crate::logic::{Lit, Order, OrderKind, Terms, tptp_name};
use crate::triggers::guarantees;
use crate::verdict::Theory;

#[derive(Serialize)]
pub(super) struct Sheet {
    clauses: Vec<Line>,
    /// The names of the input clauses that are tautologies, or that another clause subsumes.
    redundant: Vec<String>,
    contradictory: bool,
    order: String,
    /// As a theory file spells them.
    guarantees: Vec<String>,
    #[serde(skip)]
    meanings: Vec<String>,
}

#[derive(Serialize)]
struct Line {
    /// `None` for a clause that had to be added.
    name: Option<String>,
    clause: String,
    /// Positions from 1, as TPTP's `triggers([...])` takes them.
    triggers: Vec<usize>,
    #[serde(skip)]
    marked: String,
}

impl Sheet {
    pub(super) fn new(terms: &Terms, problem: &Problem, theory: &Theory) -> Sheet {
        let input = &problem.run.clauses.clauses;
        let indices: FxHashMap<&[Lit], usize> = input.iter().map(Vec::as_slice).zip(0..input.len()).rev().collect();
        let line = |(clause, selection): &(&[Lit], &[usize])| Line {
            name: indices.get(clause).map(|&index| problem.name(index)),
            clause: terms.show_clause(clause),
            triggers: selection.iter().map(|position| position + 1).collect(),
            marked: marked(terms, clause, selection),
        };
        let (listed, guarantees) = (theory.listed(), guarantees(terms, theory));
        let kept: FxHashSet<&[Lit]> = listed.iter().map(|&(clause, _)| clause).collect();
        Sheet {
            clauses: listed.iter().map(line).collect(),
            redundant: (0..input.len())
                .filter(|&at| !kept.contains(&input[at][..]))
                .map(|at| problem.name(at))
                .collect(),
            contradictory: kept.contains(&[][..]),
            order: describe(terms, theory),
            guarantees: guarantees.iter().map(|guarantee| format!("{guarantee:?}")).collect(),
            meanings: guarantees.iter().map(ToString::to_string).collect(),
        }
    }

    /// One sentence on how saturation went.
    pub(super) fn summary(&self) -> String {
        let added = match self.clauses.iter().filter(|line| line.name.is_none()).count() {
            _ if self.contradictory => return "The axioms contradict each other.".into(),
            0 => "none".into(),
            added => added.to_string(),
        };
        format!("The axioms saturate to {}, {added} of them new.", count(self.clauses.len(), "clause"))
    }

    pub(super) fn promises(&self) -> String {
        let lines: String = self.meanings.iter().map(|meaning| format!("  {meaning}\n")).collect();
        format!("For every set of ground clauses without equality:\n{lines}")
    }
}

impl fmt::Display for Sheet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.contradictory {
            return writeln!(out, "{}", self.summary());
        }
        writeln!(out, "{} A * marks each trigger.", self.summary())?;
        let names: Vec<&str> = self.clauses.iter().map(|line| line.name.as_deref().unwrap_or("(new)")).collect();
        let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        for (name, line) in names.iter().zip(&self.clauses) {
            writeln!(out, "  {name:width$}  {}", line.marked)?;
        }
        if !self.redundant.is_empty() {
            writeln!(out, "Left out as redundant: clauses of {}.", self.redundant.join(", "))?;
        }
        write!(out, "Order: {}.\n{}", self.order, self.promises())
    }
}

/// A clause with a `*` before each selected literal.
pub(super) fn marked(terms: &Terms, clause: &[Lit], selection: &[usize]) -> String {
    let mark = |position: usize| if selection.binary_search(&position).is_ok() { "*" } else { "" };
    let literals: Vec<String> =
        (0..clause.len()).map(|at| format!("{}{}", mark(at), terms.show_clause(&clause[at..=at]))).collect();
    if clause.is_empty() { terms.show_clause(clause) } else { literals.join(" | ") }
}

/// The kind of the order, and each parameter that is not at its default.
fn describe(terms: &Terms, theory: &Theory) -> String {
    let atoms = theory.clauses.iter().flat_map(|each| theory.derivation.clause(each.step)).map(|lit| lit.atom());
    let heads = terms.subterms(atoms).into_iter().map(|term| terms.head(term));
    let symbols: BTreeMap<_, _> =
        heads.filter_map(|symbol| Some((symbol, tptp_name(terms.op(symbol).name()?)))).collect();
    let ranks: Vec<_> = symbols.iter().map(|(&symbol, name)| (theory.order.rank(symbol), &**name)).collect();
    let weighted = ranks.iter().filter(|(rank, _)| rank.weight != Order::VARIABLE_WEIGHT);
    let weights: Vec<String> = weighted.map(|(rank, name)| format!("{name} = {}", rank.weight)).collect();
    let parameters = [
        ("levels", chain(ranks.iter().map(|&(rank, name)| (rank.level, name)))),
        ("precedence", chain(ranks.iter().map(|&(rank, name)| (rank.precedence, name)))),
        ("weights", weights.join(", ")),
    ];
    let kind = match theory.order.kind {
        OrderKind::KnuthBendix => "Knuth-Bendix",
        OrderKind::Path => "lexicographic path",
        OrderKind::Subterm => "subterm",
    };
    let given = parameters.iter().filter(|(_, text)| !text.is_empty());
    given.fold(kind.into(), |so_far, (name, text)| format!("{so_far}; {name} {text}"))
}

/// `p, q > r > the rest`. It is empty if all heights are 0.
fn chain<'a>(heights: impl Iterator<Item = (u32, &'a str)>) -> String {
    let mut layers: BTreeMap<u32, Vec<&str>> = BTreeMap::new();
    heights.for_each(|(height, name)| layers.entry(height).or_default().push(name));
    let rest = layers.remove(&0).filter(|_| !layers.is_empty()).map(|_| "the rest".into());
    layers.values().rev().map(|names| names.join(", ")).chain(rest).collect::<Vec<_>>().join(" > ")
}
