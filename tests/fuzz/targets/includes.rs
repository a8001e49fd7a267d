//! Sets of files that include each other. No reader panics, and the checker reads what the solver does.
//!
//! Form feeds divide the input into the files of `NAMES`. The first is the problem.
#![no_main]

#[expect(dead_code, reason = "the rest serves other targets")]
mod common;

use trigsat_check::Source;

/// Two files have the name `a.ax`, so it matters where an include is looked for first.
const NAMES: [&str; 5] = ["main.p", "a.ax", "b.ax", "sub/c.ax", "sub/a.ax"];

/// Whether an include could name a file outside the folder. A zero byte could make a file UTF-16, and hide that.
fn may_leave_the_folder(text: &str) -> bool {
    ["'/", "\"/", "..", "\0"].iter().any(|&piece| text.contains(piece))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if may_leave_the_folder(text) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let root = &folder.path().canonicalize().unwrap();
    std::fs::create_dir(root.join("sub")).unwrap();
    for (name, file) in NAMES.iter().zip(text.split('\x0c')) {
        std::fs::write(root.join(name), file).unwrap();
    }
    let path = &root.join(NAMES[0]);
    common::read_with_the_checker(Source::Bundled { root, problem: NAMES[0], files: &NAMES });
    if let Ok(problem) = trigsat::Problem::read(path).map_err(|error| error.to_string()) {
        common::assert_same_formulas(problem, Source::File(path));
    }
});
