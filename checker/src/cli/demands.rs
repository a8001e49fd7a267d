//! What the user asks of a certificate besides being right: `--expect`, `--strict`, and an answer to each query.

use trigsat_check::{Claim, Report};

use super::outcome::{Failure, answers, queries, require};

pub const CONTRADICTORY: &str = "the refutation never uses the conjecture, so the axioms contradict each other";

#[derive(Clone, Default)]
pub struct Demands {
    /// The answers joined by commas, or `status`.
    pub expect: Option<String>,
    /// Whether a single expected answer stands for every query, as it does in a folder or a bundle.
    pub is_for_many: bool,
    pub allow_unknown: bool,
    pub strict: bool,
}

impl Demands {
    /// Fails if a right certificate is still not enough.
    pub fn hold(&self, report: &Report) -> Result<(), Failure> {
        self.expect.iter().try_for_each(|expected| self.meets(expected, report)).map_err(|reason| (1, reason))?;
        let is_refused = self.strict && has_contradictory_axioms(report);
        require(!is_refused, (1, format!("{CONTRADICTORY}, which --strict refuses")))?;
        let unknown = answers(report).iter().position(|answer| answer == "unknown" && !self.allow_unknown);
        let Some(number) = unknown.map(|index| index + 1) else { return Ok(()) };
        Err((1, format!("query {number} is left unknown, which only --allow-unknown accepts")))
    }

    fn meets(&self, expected: &str, report: &Report) -> Result<(), String> {
        let (proved, has_answers) = (answers(report), matches!(report.claim, Claim::Answers(_)));
        require(has_answers, format!("expected {expected}, but the certificate gives no answer: it is a theory file"))?;
        if expected != "status" && (expected.contains(',') || !self.is_for_many) {
            let proved = proved.join(",");
            return require(proved == expected, format!("expected {expected}, but the certificate gives {proved}"));
        }
        for (proved, n) in proved.iter().zip(1..).filter(|&(answer, _)| answer != "unknown") {
            let wanted = if expected == "status" { stated(report, n - 1) } else { Some(expected) };
            let no_status = format!("--expect status needs a status that gives the answer, and query {n} has none");
            let wanted = wanted.ok_or(no_status)?;
            require(proved == wanted, format!("expected {wanted} for query {n}, but the certificate gives {proved}"))?;
        }
        Ok(())
    }
}

fn stated(report: &Report, query: usize) -> Option<&'static str> {
    match report.stated.get(&query)?.as_str() {
        "sat" | "Satisfiable" | "CounterSatisfiable" => Some("sat"),
        "unsat" | "Unsatisfiable" | "Theorem" | "ContradictoryAxioms" => Some("unsat"),
        _ => None,
    }
}

pub fn has_contradictory_axioms(report: &Report) -> bool {
    queries(report).iter().any(|query| query.contradictory_axioms)
}
