//! What the targets for the readers share.

use std::time::Duration;

use trigsat_check::Source;

/// Whether a problem may have an include, which would make the run depend on the machine's files. UTF-16 counts too.
pub fn may_include(bytes: &[u8]) -> bool {
    Vec::from_iter(bytes.iter().copied().filter(|&byte| byte != 0)).windows(7).any(|word| word == b"include")
}

/// The checker must read the same formulas in `source` as the solver has read.
pub fn assert_same_formulas(problem: trigsat::Problem, source: Source) {
    let mut options = trigsat::Options::default();
    // Even with no time to search, the certificate holds the formulas and their digest.
    options.timeout = Some(Duration::ZERO);
    if let Some(certificate) = problem.solve(&options).certificate() {
        trigsat_check::check(source, certificate.as_bytes(), &Default::default()).expect("the readers agree");
    }
}

/// The checker must not panic, neither in reading nor in reporting how the problem differs from another.
pub fn read_with_the_checker(source: Source) {
    let mut options = trigsat_check::Options::default();
    options.memory_mib = 256;
    drop(trigsat_check::check(source, include_bytes!("../../fixtures/v1/formulas.ron"), &options));
}
