//! Verifies a bundle, by the numbered conditions of `spec/bundle.md`.
//!
//! Certificates back the manifest's answers and verdicts, and the tables are derived again from the manifest.

mod against;
mod manifest;
mod tables;

use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};
use trigsat_check::{Options, Report, Source, check};

use super::arguments::Arguments;
use super::demands::Demands;
use super::outcome::{self, Failure, Outcome, require};
use against::Sources;
use manifest::{Audit, Manifest, Row, Verdict};

pub const MANIFEST: &str = "manifest.ron";
/// Rows and the tables that they give take up to 16 times the size of their text.
const MANIFEST_BYTES_PER_MIB: u64 = 65_536;

/// Tells an outcome for each row, and last one for the manifest with its tables.
pub fn verify(folder: &Path, arguments: &Arguments, tell: &mut dyn FnMut(Outcome)) {
    let (mut evidence, options) = (MANIFEST.to_string(), &arguments.options);
    // A row with no answer claims nothing, so it stands unless the user has asked for something.
    let mut demands = Demands { is_for_many: true, ..arguments.demands.clone() };
    demands.allow_unknown |= !demands.strict && demands.expect.is_none();
    let unreadable = |error| (2, format!("cannot read the folder {folder:?}: {error}"));
    let verified = folder.join(".").canonicalize().map_err(unreadable).and_then(|root| {
        let size = root.join(MANIFEST).metadata().map_or(0, |file| file.len());
        let fits = size / MANIFEST_BYTES_PER_MIB < options.memory_mib as u64;
        require(fits, (2, format!("{MANIFEST} needs more than {} MiB of memory", options.memory_mib)))?;
        let bytes = read(&root, MANIFEST).map_err(|(_, reason)| (2, reason))?;
        evidence += &format!(" of SHA-256 {}", sha256(&bytes));
        let manifest = manifest::parse(&bytes).map_err(|reason| (2, format!("{MANIFEST}: {reason}")))?;
        evidence += &summary(&manifest);
        let rows = &manifest.problems;
        let sources = arguments.against.as_ref().map(|folder| Sources::find(folder, rows).map(Arc::new)).transpose()?;
        let mut codes = Vec::new();
        for row in rows {
            let outcome = row.outcome(&root, options, &demands, sources.clone());
            codes.extend(outcome.failure.as_ref().map(|(code, _)| *code));
            tell(outcome);
        }
        tables::verify(&root, &manifest)?;
        codes.iter().min().map_or(Ok(()), |&code| Err((code, "not every row of the bundle is verified".into())))?;
        sources.map_or(Ok(()), |sources| sources.require_no_others(rows))
    });
    let problem = folder.display().to_string();
    tell(Outcome { problem, certificate: evidence, failure: verified.err(), ..Outcome::default() });
}

/// The totals that a paper would quote.
fn summary(Manifest { solvers, problems, .. }: &Manifest) -> String {
    let solved = problems.iter().filter(|row| row.is_solved()).count();
    let mut text = format!(", which calls {solved} of {} problems solved", problems.len());
    for (index, solver) in solvers.iter().enumerate() {
        let count = |verdict| problems.iter().filter(|row| row.audits[index].verdict == verdict).count();
        let (certified, refuted) = (count(Verdict::Certified), count(Verdict::Refuted));
        text += &format!("; {}: {certified} certified, {refuted} refuted", solver.name);
    }
    text
}

/// Condition 2.
fn read(root: &Path, path: &str) -> Result<Vec<u8>, Failure> {
    let is_special = |c: char| c.is_control() || c == '\\' || c == ':';
    let is_plain = path.split('/').all(|part| !["", ".", ".."].contains(&part) && !part.contains(is_special));
    let is_inside = is_plain && !root.join(path).ancestors().any(Path::is_symlink);
    require(is_inside, (1, format!("{path:?} could lead out of the bundle")))?;
    require(root.join(path).is_file(), (1, format!("{path:?} is missing")))?;
    outcome::read(&root.join(path), outcome::MAX_BYTES)
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Row {
    fn outcome(&self, root: &Path, options: &Options, demands: &Demands, sources: Option<Arc<Sources>>) -> Outcome {
        let (row, root, timeout, options) = (self.clone(), root.to_owned(), options.timeout, options.clone());
        let work = move || row.verify(&root, &options, sources.as_deref());
        let verified = outcome::within(timeout, Box::new(work));
        let (problem, certificate) = self.paths();
        let certificate = if self.claims_nothing() { "no answer".into() } else { certificate };
        let fault = self.answers.is_empty().then(|| format!("the run of {problem} ended in an error: {}", self.note));
        let is_demanding = demands.strict || demands.expect.is_some();
        let failure = match &verified {
            Err(failure) => Some(failure.clone()),
            Ok(Some(report)) => demands.hold(report).err(),
            Ok(None) if fault.is_some() => fault.clone().filter(|_| is_demanding).map(|reason| (1, reason)),
            Ok(None) if demands.allow_unknown => None,
            Ok(None) => Some((1, format!("{problem} is left unknown, which only --allow-unknown accepts"))),
        };
        Outcome { problem, certificate, is_open: !self.is_solved(), fault, failure, report: verified.ok().flatten() }
    }

    /// Conditions 3, 4 and 7, and the comparison with the sources.
    fn verify(&self, root: &Path, options: &Options, sources: Option<&Sources>) -> Result<Option<Report>, Failure> {
        for (path, digest) in &self.files {
            require(sha256(&read(root, path)?) == *digest, (1, format!("{path:?} was altered")))?;
        }
        sources.iter().try_for_each(|sources| sources.compare(self))?;
        let (problem, own) = self.paths();
        let files: Vec<&str> = self.files.iter().map(|(path, _)| path.as_str()).collect();
        // What a certificate among the row's files proves of the problem, and its size. The reader adds condition 5.
        let prove = |certificate: &str| {
            let is_listed = files.contains(&&*problem) && files.contains(&certificate);
            require(is_listed, (1, format!("no certificate backs the row of {:?}", self.name)))?;
            let (source, text) = (Source::Bundled { root, problem: &problem, files: &files }, read(root, certificate)?);
            let report = check(source, &text, options).map_err(outcome::failure)?;
            sources.iter().try_for_each(|sources| sources.check(self, &root.join(certificate), options))?;
            Ok::<_, Failure>((report, text.len()))
        };
        let checked = (!self.claims_nothing()).then(|| prove(&own)).transpose()?;
        let proved = checked.as_ref().map_or(self.answers.clone(), |(report, _)| outcome::answers(report));
        let misstated = format!("the row says {:?}, but the certificate gives {proved:?}", self.answers);
        require(proved == self.answers, (1, misstated))?;
        let found = checked.as_ref().map(|(report, bytes)| (routes(report), *bytes));
        let fits = self.checked.as_ref().is_none_or(|said| found == Some((said.routes.clone(), said.bytes)));
        require(fits, (1, format!("the routes or the size in the row of {:?} are not the certificate's", self.name)))?;
        for audit in self.audits.iter().filter(|audit| matches!(audit.verdict, Verdict::Certified | Verdict::Refuted)) {
            let is_own = checked.is_some() && audit.certificate == own;
            audit.verify(&if is_own { proved.clone() } else { outcome::answers(&prove(&audit.certificate)?.0) })?;
        }
        Ok(checked.map(|(report, _)| report))
    }
}

fn routes(report: &Report) -> Vec<String> {
    outcome::queries(report).iter().map(|query| query.route.map_or("none", |route| route.name()).into()).collect()
}

impl Audit {
    /// Condition 7, for a verdict of `Certified` or `Refuted`.
    fn verify(&self, proved: &[String]) -> Result<(), Failure> {
        let Audit { claims, verdict, certificate, .. } = self;
        let pairs = claims.iter().zip(proved).map(|(claim, answer)| (claim.as_str(), answer.as_str()));
        let made: Vec<_> = pairs.filter(|&(claim, _)| claim != "unknown").collect();
        let holds = match verdict {
            Verdict::Refuted => made.contains(&("sat", "unsat")) || made.contains(&("unsat", "sat")),
            _ => !made.is_empty() && made.iter().all(|(claim, answer)| claim == answer),
        };
        let fault = format!("the claims {claims:?} are not {verdict:?} by {certificate:?}, which gives {proved:?}");
        require(holds && claims.len() == proved.len(), (1, fault))
    }
}
