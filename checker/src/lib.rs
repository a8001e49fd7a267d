//! The independent checker of trigsat certificates.

mod budget;
mod clausify;
mod digest;
mod error;
mod free;
mod read;
mod show;
mod source;
mod terms;

use std::path::Path;
use std::time::Duration;

pub use error::{Condition, Error};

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
}

/// How to read the problem, and what the check may take. No option turns a condition off.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The language of the problem. By default it is told from the problem itself.
    pub language: Option<Language>,
    /// The time after which the check ends with [`Error::OutOfTime`]. By default there is no limit.
    pub timeout: Option<Duration>,
    /// The memory, in MiB, over which the check ends with [`Error::OverLimit`]. The default is 4096.
    pub memory_mib: usize,
}

impl Default for Options {
    fn default() -> Options {
        Options { language: None, timeout: None, memory_mib: 4096 }
    }
}
