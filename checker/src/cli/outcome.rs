//! Checks one pair of files, and holds what was verified to what the user asked for.

use std::io::Read;
use std::path::Path;

use trigsat_check::{Answer, Claim, Error, Report, Source, check};

use super::arguments::Arguments;

/// One byte more than the library accepts, so that it refuses an endless stream.
const MAX_BYTES: u64 = (1 << 30) + 1;

pub struct Outcome {
    pub problem: String,
    pub certificate: String,
    /// What the certificate proves, if it is right.
    pub report: Option<Report>,
    /// The exit code, which is not 0, and the reason.
    pub failure: Option<(u8, String)>,
}

impl Outcome {
    pub fn of(problem: &Path, certificate: &Path, arguments: &Arguments) -> Outcome {
        let (report, failure) = match check_files(problem, certificate, arguments) {
            Ok(report) => (Some(report.clone()), shortfall(&report, arguments).map(|reason| (1, reason))),
            Err(error) => (None, Some((error.exit_code(), error.to_string()))),
        };
        let [problem, certificate] = [problem, certificate].map(|path| path.display().to_string());
        Outcome { problem, certificate, report, failure }
    }

    pub fn status(&self) -> &'static str {
        match (&self.failure, &self.report) {
            (None, Some(report)) if first_unknown(report).is_none() => "verified",
            (None, _) => "incomplete",
            (Some((1, _)), _) => "rejected",
            (Some((3, _)), _) => "timeout",
            (Some(_), _) => "error",
        }
    }
}

fn check_files(problem: &Path, certificate: &Path, arguments: &Arguments) -> Result<Report, Error> {
    let piped = if problem.as_os_str() == "-" { Some(read(problem)?) } else { None };
    let problem = piped.as_ref().map_or(Source::File(problem), |bytes| Source::Bytes { bytes, folder: Path::new("") });
    check(problem, &read(certificate)?, &arguments.options)
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let result = match path.to_str() {
        Some("-") => std::io::stdin().take(MAX_BYTES).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(MAX_BYTES).read_to_end(&mut bytes)),
    };
    result.map_err(|error| Error::Malformed(format!("{}: cannot read the file: {error}", path.display())))?;
    Ok(bytes)
}

/// Why a right certificate is still not enough.
fn shortfall(report: &Report, arguments: &Arguments) -> Option<String> {
    let proved = match &report.claim {
        Claim::Answers(queries) => queries.iter().map(|query| query.answer.to_string()).collect::<Vec<_>>().join(","),
        _ => "no answer: it is a theory file".into(),
    };
    if let Some(expected) = arguments.expect.as_ref().filter(|&expected| *expected != proved) {
        return Some(format!("expected {expected}, but the certificate gives {proved}"));
    }
    let unknown = first_unknown(report).filter(|_| !arguments.allow_unknown)?;
    Some(format!("query {} is left unknown, which only --allow-unknown accepts", unknown + 1))
}

fn first_unknown(report: &Report) -> Option<usize> {
    let Claim::Answers(queries) = &report.claim else { return None };
    queries.iter().position(|query| matches!(query.answer, Answer::Unknown(_)))
}
