//! The manifest of `spec/bundle.md`, as it stands in the file. The fields with a default are those of version 2.

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::cli::outcome::require;

/// A path in the bundle, and the digest of what is there.
pub type File = (String, String);

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub version: u32,
    pub run: Run,
    pub shard: Option<Shard>,
    #[serde(default)]
    sittings: Vec<IgnoredAny>,
    #[serde(default)]
    pub solvers: Vec<Solver>,
    pub problems: Vec<Row>,
    #[serde(default)]
    pub pages: Vec<File>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub solver: String,
    pub platform: String,
    pub timeout_ms: u64,
    pub memory_mib: u64,
    pub threads: u64,
    pub jobs: u64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
    #[serde(rename = "suite")]
    _suite: String,
}

/// Its other fields are the author's word, and are not read.
#[derive(Deserialize)]
pub struct Solver {
    pub name: String,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub name: String,
    pub answers: Vec<String>,
    pub milliseconds: u64,
    pub note: String,
    pub files: Vec<File>,
    pub checked: Option<Checked>,
    #[serde(default)]
    pub audits: Vec<Audit>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Checked {
    pub routes: Vec<String>,
    pub bytes: usize,
    pub milliseconds: u64,
}

/// What another solver said about a problem, and what that is worth.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Audit {
    pub claims: Vec<String>,
    pub verdict: Verdict,
    pub certificate: String,
    pub milliseconds: u64,
    #[serde(default, rename = "invalid_evidence")]
    _invalid_evidence: bool,
    #[serde(rename = "note")]
    _note: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub enum Verdict {
    Certified,
    Refuted,
    Undecided,
    Unanswered,
}

/// Condition 1.
pub fn parse(bytes: &[u8]) -> Result<Manifest, String> {
    let Versioned { version } = ron::de::from_bytes(bytes).map_err(|error| error.to_string())?;
    require(version == 1 || version == 2, format!("version {version} of the bundle format is not supported"))?;
    let manifest: Manifest = ron::de::from_bytes(bytes).map_err(|error| error.to_string())?;
    let Manifest { sittings, solvers, problems, pages, .. } = &manifest;
    let is_new = sittings.len() + solvers.len() + pages.len() > 0 || problems.iter().any(|row| row.checked.is_some());
    require(version == 2 || !is_new, "it has version 1, and fields of version 2")?;
    require(problems.iter().all(|row| row.audits.len() == solvers.len()), "each row needs one audit for each solver")?;
    let is_ordered = problems.is_sorted_by(|first, second| first.name < second.name);
    require(is_ordered && !problems.is_empty(), "it needs rows, with rising names")?;
    Ok(manifest)
}

impl Row {
    /// Those of the problem and of its certificate.
    pub fn paths(&self) -> (String, String) {
        (format!("problems/{}", self.name), format!("certificates/{}.ron", self.name))
    }

    pub fn claims_nothing(&self) -> bool {
        self.answers.iter().all(|answer| answer == "unknown")
    }

    pub fn status(&self) -> &str {
        match &self.answers[..] {
            [] => "error",
            all if all.iter().any(|answer| answer == "unknown") => "unknown",
            [first, rest @ ..] if rest.iter().all(|answer| answer == first) => first,
            _ => "mixed",
        }
    }

    pub fn is_solved(&self) -> bool {
        !["error", "unknown"].contains(&self.status())
    }
}
