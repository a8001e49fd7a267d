//! The independent checker of trigsat certificates.
//!
//! [`check`] reads the user's problem by itself, and verifies what a certificate claims about it.
//!
//! ```
//! use std::path::Path;
//! use trigsat_check::{Options, Source, check};
//!
//! let problem = Source::Bytes { bytes: b"cnf(c, axiom, p).", folder: Path::new(".") };
//! let error = check(problem, b"(version: 7)", &Options::default()).unwrap_err();
//! assert_eq!(error.exit_code(), 2);
//! ```
//!
//! To audit it, follow the data. `certificate` loads the claim, `read` makes formulas, `problem` compares the two, and
//! `clausify` makes clauses. Then `answer`, `sharing` or `theory` hands them to the module of their route. `prelude`
//! lists the names that all of these use.

mod answer;
mod budget;
mod builtin;
mod certificate;
mod clausify;
mod conjecture;
mod derivation;
mod digest;
mod equality;
mod error;
mod free;
mod guarantees;
mod lemmas;
mod prelude;
mod problem;
mod read;
mod refutation;
mod report;
mod sharing;
mod show;
mod source;
mod superposition;
mod terms;
mod theorem;
mod theory;

use std::path::Path;
use std::time::Duration;

pub use error::{Condition, Error};
use prelude::{Budget, Tables, Terms};
pub use report::{Answer, Claim, Counts, Guarantee, Query, Report, Route, Theory};

/// Verifies a certificate or a theory file against a problem.
///
/// A query that the certificate leaves [`Answer::Unknown`] is no error: the report says so, and nothing is verified
/// about it.
pub fn check(problem: Source, certificate: &[u8], options: &Options) -> Result<Report, Error> {
    let terms = &mut Terms::new(Budget::new(options.timeout, options.memory_mib))?;
    let mut file = certificate::load(certificate, &terms.budget)?;
    let problem = read::read(problem, options.language, terms)?;
    let (tables, axioms) = (&Tables::new(terms, &mut file)?, &problem.axioms);
    problem::check(terms, tables, &problem, &file)?;
    let claim = match file.claim {
        certificate::Claim::Theory(claim) => Claim::Theory(theory::complete(terms, tables, axioms, &claim)?),
        certificate::Claim::Consistent(claim) => Claim::Theory(theory::consistent(terms, tables, axioms, &claim)?),
        certificate::Claim::Answers(queries) => Claim::Answers(answer::check_each(terms, tables, &problem, &queries)?),
        certificate::Claim::Script { alone, sharing } => {
            tables.require_version_2("Script")?;
            let mut answers = answer::check_each(terms, tables, &problem, &alone)?;
            answers.extend(sharing::check(terms, tables, &problem, sharing)?);
            problem::check_digest(terms, &problem.queries, alone.len(), &file.digest)?;
            Claim::Answers(answers)
        }
    };
    Ok(Report { digest: file.digest, has_conjecture: problem.has_conjecture, stated: problem.stated, claim })
}

/// The language of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// TPTP: `cnf`, `fof` and `tff`.
    Tptp,
    /// SMT-LIB 2.
    SmtLib,
}

/// Where a problem comes from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// A file. Includes are looked for beside it.
    File(&'a Path),
    /// The bytes of a file.
    Bytes {
        /// What a file would hold.
        bytes: &'a [u8],
        /// Where includes are looked for.
        folder: &'a Path,
    },
    /// A problem in a bundle. No include leaves the bundle, and its folder `library` stands in for `$TPTP`.
    Bundled {
        /// The canonical path of the bundle.
        root: &'a Path,
        /// The path of the problem, from the root.
        problem: &'a str,
        /// The files that it may include, by their paths from the root.
        files: &'a [&'a str],
    },
}

/// How to read the problem, and what the check may take. No option turns a condition off.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The language of the problem. By default it is told from the problem itself.
    pub language: Option<Language>,
    /// The time after which the check ends with [`Error::OutOfTime`]. By default there is no limit. The clock is not
    /// read while a file blocks or the certificate is parsed.
    pub timeout: Option<Duration>,
    /// The memory, in MiB, over which the check ends with [`Error::OverLimit`]. The default is 4096.
    pub memory_mib: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options { language: None, timeout: None, memory_mib: 4096 }
    }
}

#[cfg(test)]
extern crate self as trigsat_check;
