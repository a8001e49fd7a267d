//! The checker's decoder and readers never panic, and neither does its report of how two problems differ.
#![no_main]

use trigsat_check::{Options, Source, check};

const CERTIFICATE: &[u8] = include_bytes!("../../fixtures/v1/formulas.ron");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // An include would make the run depend on the machine's files.
    if bytes.windows(7).any(|word| word == b"include") {
        return;
    }
    let mut options = Options::default();
    options.memory_mib = 256;
    drop(check(Source::Bytes { bytes, folder: ".".as_ref() }, CERTIFICATE, &options));
});
