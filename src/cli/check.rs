//! Hands a certificate to the independent checker, which reads the problem's bytes for itself.

use std::path::Path;

use trigsat_check::{Error, Language, Options, Report};

use super::options::Search;
use crate::read::{Format, Source};

/// The check gets the limits of the search anew.
pub(super) fn check(source: &Source, format: Format, certificate: &[u8], limits: &Search) -> Result<Report, Error> {
    let mut options = Options::default();
    options.language = Some(match format {
        Format::Tptp => Language::Tptp,
        Format::Smt2 => Language::SmtLib,
    });
    options.timeout = limits.timeout;
    options.memory_mib = limits.memory.map_or(usize::MAX >> 20, |mebibytes| mebibytes as usize);
    let folder = source.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    trigsat_check::check(trigsat_check::Source::Bytes { bytes: source.bytes(), folder }, certificate, &options)
}
