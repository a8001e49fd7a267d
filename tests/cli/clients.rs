//! What verifiers send to Z3, and expect back. `tests/peers/verifiers.sh` drives the real ones.

use crate::support::{Folder, project};

fn case(name: &str) -> String {
    std::fs::read_to_string(project(&format!("tests/clients/{name}"))).unwrap()
}

/// Fourteen pigeons in thirteen holes, which no test waits for.
fn pigeons() -> String {
    let seats = || (0..14).flat_map(|pigeon| (0..13).map(move |hole| (pigeon, hole)));
    let declared = seats().map(|(pigeon, hole)| format!("(declare-const p{pigeon}_{hole} Bool)"));
    let seated = (0..14).map(|pigeon| (0..13).map(|hole| format!(" p{pigeon}_{hole}")).collect::<String>());
    let apart = seats().flat_map(|(pigeon, hole)| {
        (0..pigeon).map(move |other| format!("(assert (not (and p{pigeon}_{hole} p{other}_{hole})))"))
    });
    declared.chain(seated.map(|holes| format!("(assert (or{holes}))"))).chain(apart).collect()
}

#[test]
fn z3s_arguments_are_understood() {
    let folder = Folder::with("a=b.smt2", case("seeded_flags.smt2"));
    let run = folder.run("-smt2 -t:0 -t:100000 -T:1000 -memory:4000 -nw -v:0 smt.random_seed=7 timeout=90000 a=b.smt2");
    assert_eq!(run.exits(0).stdout, "unsat\nsat\n");
    folder.run_with_input("-in -st -model", case("seeded_flags.smt2")).exits(0).says("; strategy").prints("early");
    folder.run("a=b.smt2 --certificate rlimit=1 --check").exits(0);
    assert!(folder.path("rlimit=1").exists());
    folder.run("-t:soon a=b.smt2").exits(2).says("`-t:soon` needs a whole number");
    folder.run("-bogus a=b.smt2").exits(2);
}

#[test]
fn a_client_that_turns_mbqi_off_gets_only_what_its_patterns_allow() {
    let axioms = "(declare-sort U 0) (declare-fun f (U) U) (declare-fun g (U) Bool) (declare-const a U)
        (assert (forall ((x U)) (! (distinct (f x) x) :pattern ((g x))))) (assert (= (f a) a))";
    let script = format!("{axioms} (check-sat) (set-option :smt.MBQI false) (check-sat) (assert (g a)) (check-sat)");
    let folder = Folder::with("goals.smt2", script + "(echo \"a \"\"b\"\"\")");
    assert_eq!(folder.run("--z3 goals.smt2").stdout, "unsat\nunknown\nunsat\na \"b\"\n");
}

#[test]
fn a_model_is_still_found_with_mbqi_off() {
    let script = "(set-option :smt.mbqi false) (declare-sort U 0) (declare-fun f (U) U)
        (assert (forall ((x U)) (distinct (f x) x))) (check-sat)";
    assert_eq!(Folder::with("goal.smt2", script).run("--z3 goal.smt2 --check").exits(0).stdout, "sat\n");
}

#[test]
fn z3s_options_are_known_in_any_case() {
    let folder = Folder::with("goal.smt2", format!("(set-option :RLIMIT 1000) {} (check-sat)", pigeons()));
    assert_eq!(folder.run("--z3 goal.smt2").stdout, "unknown\n");
}

#[test]
fn only_the_z3_mode_leaves_the_standard() {
    let folder = Folder::with("goals.smt2", case("verifier_preamble.smt2") + "(get-info :name)");
    assert_eq!(folder.run("--z3 goals.smt2").exits(0).stdout, "unsat\nsat\n(:name \"Z3\")\n");
    assert_eq!(
        folder.run("goals.smt2").exits(0).stdout,
        "unsupported\n".repeat(5) + "unsat\nsat\n(:name \"trigsat\")\n"
    );
    folder.run("--z3 -version").exits(0).prints("Z3 version 4.8.12");
    assert_eq!(folder.run("-version").exits(0).stdout, folder.run("--version").stdout);
}

#[cfg(unix)]
#[test]
fn the_name_z3_chooses_the_z3_mode() {
    let folder = Folder::new();
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_trigsat"), folder.path("z3")).unwrap();
    let output = std::process::Command::new(folder.path("z3")).arg("--version").output().unwrap();
    assert!(output.stdout.starts_with(b"Z3 version "));
}

#[test]
fn z3s_commands_are_answered_and_certified() {
    let script = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
        (assert (not (=> (! (and r true) :lblpos +0) (and (! p :lblneg @1) (! q :lblneg @2))))) (assert p)
        (check-sat-using (then simplify smt) :random-seed 1) (labels) (eval q :completion true) (eval (not q))
        (assert q) (check-sat-using smt) (labels)";
    let run = Folder::with("vc.smt2", script).run("vc.smt2 --check").exits(0).says("verified");
    assert!(run.stdout.starts_with("sat\n(labels +0 @2)\nfalse\ntrue\nunsat\n(error "), "{run:?}");
}

#[test]
fn limits_of_work_and_of_the_whole_run() {
    let folder = Folder::with("hard.smt2", pigeons() + "(check-sat) (get-info :reason-unknown) (check-sat)");
    let limited = "unknown\n(:reason-unknown (incomplete \"the limit on work was reached\"))\nunknown\n";
    assert_eq!(folder.run("rlimit=20000 hard.smt2").exits(0).stdout, limited);
    folder.write("own.smt2", format!("(set-option :rlimit 20000) {}", folder.read("hard.smt2")));
    assert_eq!(folder.run("own.smt2").exits(0).stdout, limited);
    assert_eq!(folder.run("--z3 -T:2 hard.smt2").exits(0).stdout, "timeout\n");
}

#[test]
fn kept_goals_are_verified_by_the_checker_alone() {
    let folder = Folder::with("goal (1).smt2", case("seeded_flags.smt2"));
    folder.run("'goal (1).smt2' --keep kept").exits(0);
    folder.run("'goal (1).smt2' --keep kept").exits(0);
    folder.run_with_input("--z3 -in --keep kept", case("verifier_preamble.smt2")).exits(0);
    assert_eq!(folder.path("kept").read_dir().unwrap().count(), 4);
    let run = folder.checker("kept").exits(0).prints("goal__1_-").prints("pipe-");
    assert_eq!(run.stdout.matches("unsat").count(), 2, "{run:?}");
    folder.write("a.p", "cnf(a, axiom, p).").run("a.p --keep kept").exits(2).says("--keep is for SMT-LIB");
}
