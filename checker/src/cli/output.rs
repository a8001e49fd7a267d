//! Outcomes as text, JSON and JUnit XML. Names and reasons come from users, so each format escapes them.

use trigsat_check::{Answer, Claim, Counts, Query, Report};

use super::outcome::{Outcome, queries};

/// The status, and then all that was verified.
pub fn text(outcome: &Outcome) -> String {
    let mut lines = vec![format!("{}: {} with {}", outcome.status(), outcome.problem, outcome.certificate)];
    lines.extend(outcome.report.iter().flat_map(statement).map(|line| format!("  {line}")));
    lines.iter().map(|line| line.replace(char::is_control, " ") + "\n").collect()
}

fn statement(report: &Report) -> Vec<String> {
    let listed = |counts: &Counts| joined(counts, ", ", |(what, count)| format!("{what}: {count}"));
    let mut lines = Vec::new();
    if let Claim::Theory(theory) = &report.claim {
        lines.push(format!("{} ({})", theory.meaning(), listed(&theory.counts)));
        lines.extend(theory.guarantees.iter().map(|guarantee| format!("{guarantee} ({guarantee:?})")));
    }
    for (number, Query { answer, route, counts, .. }) in (1..).zip(queries(report)) {
        let meaning = match answer {
            Answer::Unknown(reason) => format!(", so nothing is verified; the solver's reason is {reason:?}"),
            Answer::Sat if report.has_conjecture => " (the conjecture does not follow)".into(),
            Answer::Unsat if report.has_conjecture => " (the conjecture follows)".into(),
            _ => String::new(),
        };
        let evidence = route.map(|route| format!(", by {route} ({})", listed(counts))).unwrap_or_default();
        lines.push(format!("query {number}: {answer}{meaning}{evidence}"));
    }
    lines.push(format!("digest of the problem: {}", report.digest));
    lines
}

pub fn json(outcomes: &[Outcome], exit_code: u8) -> String {
    format!("{{\"exit_code\":{exit_code},\"results\":[{}]}}\n", joined(outcomes, ",", json_outcome))
}

fn json_outcome(outcome: &Outcome) -> String {
    let texts = [("problem", &*outcome.problem), ("certificate", &outcome.certificate), ("status", outcome.status())];
    let mut fields = Vec::from(texts.map(|(key, text)| (key, json_string(text))));
    fields.extend(outcome.failure.iter().map(|(_, reason)| ("reason", json_string(reason))));
    fields.extend(outcome.warning().map(|warning| ("warning", json_string(&warning))));
    if let Some(report) = &outcome.report {
        fields.extend([("digest", json_string(&report.digest)), ("has_conjecture", report.has_conjecture.to_string())]);
        fields.push(("queries", format!("[{}]", joined(queries(report), ",", json_query))));
        if let Claim::Theory(theory) = &report.claim {
            let guarantees = joined(&theory.guarantees, ",", |guarantee| json_string(&format!("{guarantee:?}")));
            fields.extend([("guarantees", format!("[{guarantees}]")), ("counts", json_object(&theory.counts))]);
        }
    }
    json_object(&fields)
}

fn json_query(query: &Query) -> String {
    let mut fields = vec![("answer", json_string(&query.answer.to_string()))];
    fields.extend(query.route.map(|route| ("route", json_string(route.name()))));
    if let Answer::Unknown(reason) = &query.answer {
        fields.push(("reason", json_string(reason)));
    }
    if query.contradictory_axioms {
        fields.push(("contradictory_axioms", "true".into()));
    }
    fields.push(("counts", json_object(&query.counts)));
    json_object(&fields)
}

fn json_object(fields: &[(&str, impl std::fmt::Display)]) -> String {
    format!("{{{}}}", joined(fields, ",", |(key, value)| format!("\"{}\":{value}", key.replace(' ', "_"))))
}

fn json_string(text: &str) -> String {
    let is_plain = |c: char| !c.is_control() && c != '"' && c != '\\';
    let escaped = text.chars().map(|c| if is_plain(c) { c.into() } else { format!("\\u{:04x}", c as u32) });
    format!("\"{}\"", escaped.collect::<String>())
}

pub fn junit(outcomes: &[Outcome]) -> String {
    let count = |wanted: &str| outcomes.iter().filter(|outcome| element(outcome) == Some(wanted)).count();
    let (tests, failures, errors, skipped) = (outcomes.len(), count("failure"), count("error"), count("skipped"));
    let counts = format!(r#"tests="{tests}" failures="{failures}" errors="{errors}" skipped="{skipped}""#);
    let suite = format!("<testsuite name=\"trigsat-check\" {counts}>\n{}</testsuite>", joined(outcomes, "", test_case));
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n{suite}\n</testsuites>\n")
}

/// What JUnit calls an outcome that is not verified.
fn element(outcome: &Outcome) -> Option<&'static str> {
    match outcome.status() {
        "verified" => None,
        "incomplete" if outcome.fault.is_none() => Some("skipped"),
        "rejected" if outcome.fault.is_none() => Some("failure"),
        _ => Some("error"),
    }
}

fn test_case(outcome: &Outcome) -> String {
    let reason = outcome.failure.as_ref().map(|(_, reason)| reason).or(outcome.fault.as_ref());
    let reason = xml(reason.map_or("a query is left unknown", String::as_str));
    let verdict = element(outcome).map(|element| format!("<{element} message=\"{reason}\"/>")).unwrap_or_default();
    let names = format!("classname=\"{}\" name=\"{}\"", xml(&outcome.problem), xml(&outcome.certificate));
    format!("<testcase {names}>{verdict}<system-out>{}</system-out></testcase>\n", xml(&text(outcome)))
}

/// XML has no way at all to write most control characters, or the last two of the basic plane.
fn xml(text: &str) -> String {
    let escaped = |c: char| match c {
        '<' | '>' | '&' | '"' | '\n' => format!("&#{};", c as u32),
        '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => " ".into(),
        _ => c.into(),
    };
    text.chars().map(escaped).collect()
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}
