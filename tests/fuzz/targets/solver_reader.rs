//! The solver's decoder and readers never panic. What they accept, the checker's take for the same formulas.
#![no_main]

#[expect(dead_code, reason = "the rest serves other targets")]
mod common;

use trigsat::{Diagnostic, Problem};
use trigsat_check::Source;

/// Only a file can give the solver gzip, or text that is not UTF-8.
fn read(bytes: &[u8]) -> Result<Problem, Diagnostic> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Problem::parse(text);
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Problem::read(&file)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if common::may_include(bytes) {
        return;
    }
    if let Ok(problem) = read(bytes).map_err(|error| error.to_string()) {
        common::assert_same_formulas(problem, Source::Bytes { bytes, folder: ".".as_ref() });
    }
});
