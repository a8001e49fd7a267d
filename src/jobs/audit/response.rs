//! What a solver's output claims. It is read strictly: a line counts only if it is an answer and nothing else.

use std::ops::Range;

use crate::input::foreign::{Kind, blocks};
use crate::input::read::{Format, clip};
use crate::solver::session::Answer;

/// What a solver says of one query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub answer: Answer,
    /// Whether it also says that the axioms alone have no model.
    pub blames_axioms: bool,
    /// Its line, counted from 1, and where the text lies that follows it up to the next answer.
    pub(super) line: usize,
    pub(super) responses: Range<usize>,
}

impl From<Answer> for Claim {
    fn from(answer: Answer) -> Claim {
        Claim { answer, blames_axioms: false, line: 0, responses: 0..0 }
    }
}

/// The claims for the first queries, and why there are no more, if the output tells.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Response {
    pub claims: Vec<Claim>,
    pub flaw: Option<String>,
}

/// The output has no time stamps. Some solvers answer in the other language's way, which counts if the problem's own
/// gives nothing.
pub(super) fn read(output: &str, format: Format, queries: usize) -> Response {
    let [own, other] = match format {
        Format::Tptp => [szs(output), smtlib(output)],
        Format::Smt2 => [smtlib(output), szs(output)],
    };
    // One status cannot speak for several queries.
    let fallbacks = [other, bare_evidence(output)].into_iter().filter(|_| queries == 1);
    let response = [own].into_iter().chain(fallbacks).find(|each| *each != Response::default()).unwrap_or_default();
    match response.claims.len() {
        count if count > queries => flawed(format!("it gave {count} answers, which is more than there are queries")),
        _ => response,
    }
}

fn flawed(flaw: String) -> Response {
    Response { claims: Vec::new(), flaw: Some(flaw) }
}

/// A solver that goes on after an error may have dropped an assertion, so its later answers are about something else.
fn smtlib(output: &str) -> Response {
    let (mut claims, mut end) = (Vec::<Claim>::new(), 0);
    for (line, text) in (1..).zip(output.split_inclusive('\n')) {
        end += text.len();
        let answer = match text.trim() {
            "sat" => Answer::Sat,
            "unsat" => Answer::Unsat,
            "unknown" | "timeout" => Answer::Unknown,
            // Z3 goes on after an option that it does not know, and no option changes what the assertions mean.
            error if error.starts_with("(error") && error.contains(": unknown parameter '") => continue,
            error if error.starts_with("(error") && (claims.is_empty() || !declines_a_request(error)) => {
                return Response { claims, flaw: Some(format!("it reported {}", clip(error))) };
            }
            _ => {
                claims.last_mut().into_iter().for_each(|claim| claim.responses.end = end);
                continue;
            }
        };
        claims.push(Claim { line, responses: end..end, ..answer.into() });
    }
    Response { claims, flaw: None }
}

/// Whether the error only says that there is no model or core to print, as after a script's `get-model` on `unsat`.
fn declines_a_request(error: &str) -> bool {
    const REFUSALS: [&str; 6] = [
        "model is not available",
        "unsat core is not available",
        "cannot get model",
        "cannot get value",
        "cannot get unsat core",
        "cannot get an unsat core",
    ];
    let error = error.to_lowercase();
    REFUSALS.iter().any(|refusal| error.contains(refusal))
}

/// A portfolio may print a status for each of its attempts.
fn szs(output: &str) -> Response {
    let statuses = output.lines().filter_map(|line| {
        line.trim_start_matches(['%', '#', ';', ' ', '\t']).strip_prefix("SZS status ")?.split_whitespace().next()
    });
    let statuses: Vec<&str> = statuses.collect();
    let found = |answer| statuses.iter().any(|status| meaning(status) == answer).then_some(answer);
    let answer = match (found(Answer::Sat), found(Answer::Unsat)) {
        (Some(_), Some(_)) => return flawed("it gave statuses that contradict each other".into()),
        (sat, unsat) => sat.or(unsat).or(found(Answer::Unknown)),
    };
    if let Some(error) =
        statuses.iter().find(|status| status.ends_with("Error")).filter(|_| answer == Some(Answer::Unknown))
    {
        return flawed(format!("it reported {}", clip(error)));
    }
    let blames_axioms = statuses.contains(&"ContradictoryAxioms");
    Response { claims: answer.map(|answer| Claim { blames_axioms, ..answer.into() }).into_iter().collect(), flaw: None }
}

/// What a status says of the axioms with the negated conjecture.
fn meaning(status: &str) -> Answer {
    match status {
        "Satisfiable" | "CounterSatisfiable" => Answer::Sat,
        "Unsatisfiable" | "Theorem" | "ContradictoryAxioms" => Answer::Unsat,
        _ => Answer::Unknown,
    }
}

/// A file that holds just a proof or a model claims what that would show.
fn bare_evidence(output: &str) -> Response {
    let is_refutation = || output.contains("inference(") && output.contains("$false");
    let answer = match blocks(output).first() {
        Some((Kind::Proof, _)) | None => is_refutation().then_some(Answer::Unsat),
        Some((Kind::Model, _)) => Some(Answer::Sat),
        // A prover also prints its clauses when it gives up.
        Some((Kind::Saturation, _)) => None,
    };
    Response { claims: answer.map(Claim::from).into_iter().collect(), flaw: None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_answers_count() {
        for (output, format, queries, expected, is_flawed) in [
            ("# SZS status Satisfiable\n", Format::Tptp, 1, "sat", false),
            ("% SZS status GaveUp\r\n% SZS status Theorem for x\r\n", Format::Tptp, 1, "unsat", false),
            ("% SZS status ResourceOut", Format::Tptp, 1, "unknown", false),
            ("% SZS status Theorem\n% SZS status CounterSatisfiable", Format::Tptp, 1, "", true),
            ("cnf('SZS status Theorem', axiom, p).\n% SZS status Theorems", Format::Tptp, 1, "unknown", false),
            ("unsat\n", Format::Tptp, 1, "unsat", false),
            ("% SZS status Unsatisfiable", Format::Smt2, 1, "unsat", false),
            ("% SZS status Unsatisfiable", Format::Smt2, 2, "", false),
            ("success\nsat\nunsupported\nunknown\nunsat", Format::Smt2, 3, "sat unknown unsat", false),
            ("sat\n(error \"unknown constant\")\nsat", Format::Smt2, 2, "sat", true),
            ("(error \"line 3 column 9: unknown parameter 'x'\nLegal are:\n  y\")\nsat", Format::Smt2, 1, "sat", false),
            ("not sat\nunsatisfied", Format::Smt2, 1, "", false),
            ("sat\nsat", Format::Smt2, 1, "", true),
            ("unsat\n(error \"line 9: model is not available\")\nsat", Format::Smt2, 2, "unsat sat", false),
            ("% SZS status UsageError", Format::Tptp, 1, "", true),
            ("cnf(c, plain, $false, inference(r, [], [a])).", Format::Tptp, 1, "unsat", false),
        ] {
            let Response { claims, flaw } = read(output, format, queries);
            let answers = claims.iter().map(|claim| claim.answer.to_string()).collect::<Vec<_>>().join(" ");
            assert_eq!((&*answers, flaw.is_some()), (expected, is_flawed), "{output}");
        }
    }
}
