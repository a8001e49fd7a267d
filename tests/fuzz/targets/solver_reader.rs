//! The solver's readers never panic. What they accept, the checker's readers take for the same formulas.
#![no_main]

use std::time::Duration;

use trigsat_check::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // An include would make the run depend on the machine's files.
    if text.contains("include") {
        return;
    }
    let Ok(problem) = trigsat::Problem::parse(text).map_err(|error| error.to_string()) else { return };
    let mut options = trigsat::Options::default();
    // Even with no time to search, the certificate holds the formulas and their digest.
    options.timeout = Some(Duration::ZERO);
    if let Some(certificate) = problem.solve(&options).certificate() {
        let source = Source::Bytes { bytes: text.as_bytes(), folder: ".".as_ref() };
        trigsat_check::check(source, certificate.as_bytes(), &Default::default()).expect("the readers agree");
    }
});
