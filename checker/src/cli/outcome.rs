//! Checks one pair of files, and holds what was verified to what the user asked for.

use std::io::Read;
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use trigsat_check::{Claim, Error, Options, Query, Report, Source, check};

use super::demands::{self, Demands};

/// One byte more than the library accepts, so that it refuses an endless stream.
pub const MAX_BYTES: u64 = (1 << 30) + 1;

/// An exit code, which is not 0, and the reason.
pub type Failure = (u8, String);

/// Fails with this fault unless the test holds.
pub fn require<E>(holds: bool, fault: E) -> Result<(), E> {
    if holds { Ok(()) } else { Err(fault) }
}

#[derive(Default)]
pub struct Outcome {
    pub problem: String,
    pub certificate: String,
    /// What the certificate proves, if it is right.
    pub report: Option<Report>,
    /// Whether a query is left unknown.
    pub is_open: bool,
    /// Why the run that made a row of a bundle ended in an error.
    pub fault: Option<String>,
    pub failure: Option<Failure>,
}

impl Outcome {
    pub fn of(problem: &Path, certificate: &Path, options: &Options, demands: &Demands) -> Outcome {
        let (paths, options) = ([problem, certificate].map(Path::to_owned), options.clone());
        let checked = within(options.timeout, Box::new(move || check_files(&paths[0], &paths[1], &options)));
        let (failure, report) = (checked.clone().and_then(|report| demands.hold(&report)).err(), checked.ok());
        let [problem, certificate] = [problem, certificate].map(|path| path.display().to_string());
        let is_open = report.iter().flat_map(answers).any(|answer| answer == "unknown");
        Outcome { problem, certificate, report, is_open, fault: None, failure }
    }

    /// That of a problem or a folder for which there is nothing to check.
    pub fn failed(path: &Path, failure: Failure) -> Outcome {
        let (problem, certificate) = (path.display().to_string(), "no certificate".into());
        Outcome { problem, certificate, failure: Some(failure), ..Outcome::default() }
    }

    /// What passes here, and would fail under `--strict`.
    pub fn warning(&self) -> Option<String> {
        let is_vacuous = self.report.as_ref().is_some_and(demands::has_contradictory_axioms);
        let vacuous = is_vacuous.then(|| format!("{}: {}", self.problem, demands::CONTRADICTORY));
        self.fault.clone().or(vacuous).filter(|_| self.failure.is_none())
    }

    pub fn status(&self) -> &'static str {
        match self.failure {
            None if self.is_open => "incomplete",
            None => "verified",
            Some((1, _)) => "rejected",
            Some((3, _)) => "timeout",
            Some(_) => "error",
        }
    }
}

pub type Work<T> = Box<dyn FnOnce() -> Result<T, Failure> + Send>;

/// The library cannot read its clock while a pipe blocks or RON is parsed, so the work gets a thread to be left behind.
pub fn within<T: Send + 'static>(timeout: Option<Duration>, work: Work<T>) -> Result<T, Failure> {
    let Some(timeout) = timeout else { return work() };
    let (sender, receiver) = channel();
    _ = std::thread::Builder::new().spawn(move || sender.send(work()));
    receiver.recv_timeout(timeout).map_err(|error| match error {
        RecvTimeoutError::Timeout => failure(Error::OutOfTime),
        RecvTimeoutError::Disconnected => (2, "the check could not be run to its end".into()),
    })?
}

pub fn check_files(problem: &Path, certificate: &Path, options: &Options) -> Result<Report, Failure> {
    // The library refuses a file of either size, so one that was cut short is never checked.
    let limit = MAX_BYTES.min((options.memory_mib as u64).saturating_mul(1 << 20));
    let piped = if problem.as_os_str() == "-" { Some(read(problem, limit)?) } else { None };
    let problem = piped.as_ref().map_or(Source::File(problem), |bytes| Source::Bytes { bytes, folder: Path::new("") });
    check(problem, &read(certificate, limit)?, options).map_err(failure)
}

pub fn failure(error: Error) -> Failure {
    (error.exit_code(), error.to_string())
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let result = match path.to_str() {
        Some("-") => std::io::stdin().take(limit).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
    };
    result.map(|_| bytes).map_err(|error| (2, format!("{}: cannot read the file: {error}", path.display())))
}

pub fn queries(report: &Report) -> &[Query] {
    if let Claim::Answers(queries) = &report.claim { queries } else { &[] }
}

pub fn answers(report: &Report) -> Vec<String> {
    queries(report).iter().map(|query| query.answer.to_string()).collect()
}
