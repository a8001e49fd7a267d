//! The condition *problem*: the certificate speaks of the very formulas that the checker read from the user's file.

use similar::{Algorithm, ChangeTag, capture_diff_slices};

use crate::certificate::{Claim, File, Query};
use crate::digest::digest;
use crate::prelude::*;
use crate::read::{Problem, Queries};

/// A diff can take quadratic time, so it looks at this many formulas from the first difference on.
const WINDOW: usize = 2000;
const MAX_LINES: usize = 20;
const LEGEND: &str = "(- only in the problem, + only in the certificate)";

/// The formulas of queries that share their context are compared in `sharing`, as their frames are opened.
pub(crate) fn check<'a>(terms: &Terms, tables: &Tables, problem: &Problem, file: &'a File) -> Result {
    let axioms = Queries::of(&problem.axioms);
    let formulas_of = |queries: &'a [Query]| Vec::from_iter(queries.iter().map(|query| &query.formulas));
    let (read, claimed, turns) = match &file.claim {
        Claim::Answers(alone) => (&problem.queries, formulas_of(alone), 0),
        Claim::Script { alone, sharing } => (&problem.queries, formulas_of(alone), sharing.len()),
        Claim::Theory(theory) => (&axioms, vec![&theory.formulas], 0),
        Claim::Consistent(theory) => (&axioms, vec![&theory.formulas], 0),
    };
    let (asked, answered, mut ours) = (read.changes.len(), claimed.len() + turns, Vec::new());
    for (index, (change, theirs)) in read.changes.iter().zip(&claimed).enumerate() {
        change.apply(&mut ours);
        let place = if asked > 1 { format!(" in query {}", index + 1) } else { String::new() };
        require_same(terms, problem, &ours, &tables.terms(theirs)?, &place)?;
    }
    require!(asked == answered, Problem, "the number of queries is {asked}, and {answered} in the certificate");
    require!(asked > 0, Problem, "there is no query, so there is nothing to verify");
    // A changed formula of a turn is better reported by its diff, so there the digest is compared last.
    if turns == 0 {
        check_digest(terms, read, asked, &file.digest)?;
    }
    // Distinct objects are unequal, so two of the certificate's own would refute `X = Y`, which has a model. Only TPTP
    // has objects, and it has one query.
    let known = FxHashSet::from_iter(terms.objects(read.last.iter().copied())?);
    for object in terms.objects(tables.all_terms())? {
        require!(known.contains(&object), Problem, "the formulas do not hold the object {}", show::term(terms, object));
    }
    Ok(())
}

pub(crate) fn require_same(terms: &Terms, problem: &Problem, ours: &[Term], theirs: &[Term], place: &str) -> Result {
    require!(ours == theirs, Problem, "{}", difference(terms, problem, ours, theirs, place));
    Ok(())
}

pub(crate) fn check_digest(terms: &Terms, queries: &Queries, alone: usize, claimed: &str) -> Result {
    let digest = digest(terms, queries, alone)?;
    require!(claimed == digest, Problem, "the formulas are the problem's, but the digest is not {digest}");
    Ok(())
}

/// Says how two lists of formulas differ, by the first that do, one to a line. The order counts, since it decides which
/// clause gets which new symbol.
fn difference(terms: &Terms, problem: &Problem, ours: &[Term], theirs: &[Term], place: &str) -> String {
    let [mut sorted, mut other] = [ours, theirs].map(<[Term]>::to_vec);
    sorted.sort_unstable();
    other.sort_unstable();
    if sorted == other {
        return format!("the formulas{place} were only reordered; put them back, or solve the problem again");
    }
    let common = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
    let [ours, theirs] = [ours, theirs].map(|formulas| &formulas[common..formulas.len().min(common + WINDOW)]);
    let operations = capture_diff_slices(Algorithm::Myers, ours, theirs);
    // Late in the window, a formula may only seem to be missing because its twin was cut off.
    let early = operations.iter().flat_map(|operation| operation.iter_changes(ours, theirs)).take(WINDOW / 2);
    let mut changes = early.filter(|change| change.tag() != ChangeTag::Equal);
    let mut lines = format!("the certificate is for other formulas{place} {LEGEND}:");
    for change in changes.by_ref().take(MAX_LINES) {
        let name = problem.names.iter().find(|(formula, _)| *formula == change.value());
        let name = name.map_or(String::new(), |(_, name)| format!("  % {}", show::clipped(name, 200)));
        lines += &format!("\n{} {}{name}", change.tag(), show::term(terms, change.value()));
    }
    lines + if changes.next().is_some() { "\n..." } else { "" }
}
