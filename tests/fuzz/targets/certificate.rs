//! No bytes make the checker panic, or prove the wrong answer to a frozen problem.
#![no_main]

use std::time::Duration;

use trigsat_check::{Answer, Claim, Options, Source, check};

macro_rules! frozen {
    ($name:literal) => {
        include_bytes!(concat!("../../fixtures/v1/", $name))
    };
}

/// Each problem with its *wrong* answer.
const PROBLEMS: [(&[u8], Answer); 7] = [
    (frozen!("triggers.p"), Answer::Unsat),
    (frozen!("classical.p"), Answer::Unsat),
    (frozen!("triggers_identity.p"), Answer::Unsat),
    (frozen!("congruence.smt2"), Answer::Unsat),
    (frozen!("finite.smt2"), Answer::Unsat),
    (frozen!("splitting.p"), Answer::Sat),
    (frozen!("formulas.p"), Answer::Sat),
];

libfuzzer_sys::fuzz_target!(|certificate: &[u8]| {
    let mut options = Options::default();
    (options.timeout, options.memory_mib) = (Some(Duration::from_secs(1)), 256);
    for (bytes, wrong) in PROBLEMS {
        let report = check(Source::Bytes { bytes, folder: ".".as_ref() }, certificate, &options);
        if let Ok(Claim::Answers(queries)) = report.map(|report| report.claim) {
            assert_ne!(queries[0].answer, wrong);
        }
    }
});
