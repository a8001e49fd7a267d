//! The checker's decoder and readers never panic, and neither does its report of how two problems differ.
#![no_main]

#[expect(dead_code, reason = "the rest serves other targets")]
mod common;

use trigsat_check::Source;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !common::may_include(bytes) {
        common::read_with_the_checker(Source::Bytes { bytes, folder: ".".as_ref() });
    }
});
