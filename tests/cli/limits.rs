//! Limits of time, memory and size, deep input, and Ctrl-C.

use std::fmt::Write as _;
use std::io::Write;
use std::process::Stdio;

use crate::support::{Folder, Run};

/// Far too hard for resolution: `holes + 1` pigeons, each in a hole of its own.
pub fn pigeons(holes: usize) -> String {
    let mut text = String::new();
    for pigeon in 0..=holes {
        let choices: Vec<String> = (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect();
        _ = writeln!(text, "cnf(some, axiom, {}).", choices.join(" | "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole))) {
            _ = writeln!(text, "cnf(apart, axiom, ~p{pigeon}_{hole} | ~p{other}_{hole}).");
        }
    }
    text
}

fn facts(count: usize) -> String {
    (0..count).map(|fact| format!("cnf(c, axiom, p(c{fact})).\n")).collect()
}

#[test]
fn the_time_limit_ends_a_search() {
    let folder = Folder::with("p.p", pigeons(16));
    folder
        .run("p.p --timeout 0.2")
        .exits(0)
        .prints("% SZS status Timeout for p\n% No answer: the time limit was reached.");
    folder.run("p.p --timeout 0.000001 --expect unsat").exits(1).prints("Timeout").says("but got unknown");
}

#[test]
fn the_time_limit_holds_while_a_pipe_is_silent() {
    let folder = Folder::new();
    let mut child = folder.command("- --timeout 0.1").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"cnf(a, axiom, ").unwrap();
    Run::from(child.wait_with_output().unwrap()).exits(0).prints("% SZS status Timeout for stdin");
}

#[test]
fn the_memory_limit_holds_while_reading() {
    let folder = Folder::with("p.p", facts(200_000) + "this is never reached");
    folder.run("p.p --memory 16").exits(0).prints("% SZS status MemoryOut for p");
}

#[test]
fn a_file_over_the_size_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge.p")).unwrap().set_len((1 << 30) + 1).unwrap();
    folder.run("huge.p").exits(2).says("huge.p: the input is over the limit of 1 GiB");
}

#[test]
fn a_term_may_be_very_deep() {
    let deep = format!("{}a{}", "f(".repeat(100_000), ")".repeat(100_000));
    let folder = Folder::with(
        "p.p",
        format!("fof(a, axiom, ![X]: (p(X) => q(X))). fof(b, axiom, p({deep})). fof(c, conjecture, q({deep}))."),
    );
    folder.run("p.p --check --threads 1").exits(0).prints("Theorem");
}

/// Sends the signal as soon as a temporary file shows. Wherever it strikes, the old file stays or the new one is whole.
#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_half_written_file() {
    let name = "x".repeat(20_000_000);
    let folder = Folder::with("p.p", format!("cnf(a, axiom, {name})."));
    folder.write("c.ron", "old");
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let mut child = folder.command("p.p --certificate c.ron").stdout(Stdio::null()).spawn().unwrap();
    let script = format!("read -r go && kill -INT {}", child.id());
    let mut killer = std::process::Command::new("sh").args(["-c", &script]).stdin(Stdio::piped()).spawn().unwrap();
    while child.try_wait().unwrap().is_none() {
        if files() > 2 {
            killer.stdin.as_mut().unwrap().write_all(b"go\n").unwrap();
            break;
        }
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    killer.wait().unwrap();
    child.wait().unwrap();
    let certificate = folder.read("c.ron");
    assert!(certificate == "old" || certificate.ends_with("\n)\n"));
    assert_eq!(files(), 2);
}
