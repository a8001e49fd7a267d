//! Queries that share their context: what may be used again, and a forgery for each condition.

use std::path::Path;

use trigsat_check::{Answer, Claim, Options, Source, check};

/// The first query stands alone. The others are unsatisfiable, satisfiable, unsatisfiable and satisfiable.
const SCRIPT: &str = "(declare-const p Bool) (declare-const q Bool) (assert p) (check-sat)
    (check-sat-assuming ((not p))) (check-sat-assuming (q)) (check-sat-assuming (q (not p))) (check-sat)";

/// The terms are p, q, ¬p and the fresh d. `BARE` stands for two empty namings.
const CERTIFICATE: &str = r#"(version: 2, digest: "DIGEST", sorts: [],
    symbols: [Declared("p", [], 0), Declared("q", [], 0), Not, Fresh("d", [], 0)], terms: [[0], [1], [2, 1], [3]],
    claim: Script(alone: [(formulas: [1], BARE, answer: Congruence([1]))], sharing: [
    (keep: 0, frames: [(formulas: [1], BARE), (formulas: [3], BARE)],
     evidence: Steps([([1], Input), ([-1], Input), ([], Propagation([0, 1]))])),
    (keep: 1, frames: [(formulas: [2], BARE)], evidence: Whole(Congruence([1, 2]))),
    (keep: 2, frames: [(formulas: [3], BARE)], evidence: Steps([([-1], Input), ([], Propagation([0, 3]))])),
    (keep: 1, frames: [], evidence: Amended(dropped: [2], added: [-2])),
]))"#;

/// By the records of the specification.
fn digest() -> String {
    use sha2::Digest;
    let number = |number: u32| number.to_le_bytes().to_vec();
    let string = |text: &str| [number(text.len() as u32), text.into()].concat();
    let record = |letter: &str, numbers: &[u32]| {
        [letter.into(), numbers.iter().copied().flat_map(number).collect::<Vec<u8>>()].concat()
    };
    let constant = |name| [b"S".to_vec(), string("Declared"), string(name), number(1), string("")].concat();
    let not = [b"S".to_vec(), string("Not"), string(""), number(0)].concat();
    let (end, p, not_p, q) = (|| record("Q", &[]), record("F", &[0]), || record("F", &[1]), record("F", &[2]));
    let records = [
        [constant("p"), record("T", &[0, 0]), p, end()].concat(),
        [record("K", &[1]), not, record("T", &[1, 1, 0]), not_p(), end()].concat(),
        [record("K", &[1]), constant("q"), record("T", &[2, 0]), q, end()].concat(),
        [record("K", &[2]), not_p(), end()].concat(),
        [record("K", &[1]), end()].concat(),
    ];
    sha2::Sha256::digest(records.concat()).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn run(problem: &str, certificate: &str) -> Result<Vec<Answer>, String> {
    let bare = "quantified: (named: [], fresh: []), ground: (named: [], fresh: [])";
    let certificate = certificate.replace("BARE", bare).replace("DIGEST", &digest());
    let problem = Source::Bytes { bytes: problem.as_bytes(), folder: Path::new(".") };
    match check(problem, certificate.as_bytes(), &Options::default()).map_err(|error| error.to_string())?.claim {
        Claim::Answers(queries) => Ok(queries.into_iter().map(|query| query.answer).collect()),
        other => panic!("{other:?}"),
    }
}

#[test]
fn frames_steps_and_models_serve_later_queries() {
    use Answer::{Sat, Unsat};
    assert_eq!(run(SCRIPT, CERTIFICATE), Ok(vec![Sat, Unsat, Sat, Unsat, Sat]));
    let saturated = "Saturated((equality: Absent, steps: [], order: (kind: Path, variable_weight: 1, symbols: []),
        theory: [], route: Triggers(ground: [], instances: [], model: [1, 2])))";
    assert_eq!(run(SCRIPT, &CERTIFICATE.replace("Congruence([1, 2])", saturated)), run(SCRIPT, CERTIFICATE));
    let unanswered = CERTIFICATE.replace(
        "(keep: 1, frames: [], evidence: Amended(dropped: [2], added: [-2]))",
        "(keep: 0, frames: [], evidence: Whole(Unknown(\"no time\")))",
    );
    assert_eq!(run(SCRIPT, &unanswered).unwrap()[4], Answer::Unknown("no time".into()));
}

#[test]
fn each_forgery_fails_its_own_condition() {
    let (second, last) =
        ("Whole(Congruence([1, 2]))", "(keep: 1, frames: [], evidence: Amended(dropped: [2], added: [-2]))");
    let named = "(formulas: [1], quantified: (named: [], fresh: []), ground: (named: [1], fresh: [3]))";
    let forgeries = [
        // Each of the first seven calls a satisfiable query unsatisfiable.
        (second, "Steps([([], Propagation([2]))])", "step 3 uses step 2, which rests on a closed frame"),
        (second, "Steps([([], Propagation([0, 1]))])", "step 3 uses step 1, which rests on a closed frame"),
        (second, "Steps([([-1], Input), ([], Propagation([0, 3]))])", "it is not an input clause"),
        (second, "Steps([])", "query 3: derivation: the last step is not the empty clause"),
        (second, "Steps([([2], Input)])", "the last step is not the empty clause"),
        (second, "Steps([([], Case)])", "may choose a case"),
        (last, "(keep: 3, frames: [], evidence: Steps([([], Propagation([4]))]))", "does not begin with 3 of the open"),
        (last, "(keep: 4, frames: [], evidence: Steps([([], Propagation([4]))]))", "does not begin with 4 of the open"),
        (
            last,
            "(keep: 1, frames: [(formulas: [3], BARE)], evidence: Steps([([-1], Input), ([], Propagation([0, 5]))]))",
            "for other formulas",
        ),
        // These call an unsatisfiable one satisfiable.
        (
            "frames: [(formulas: [3], BARE)], evidence: Steps([([-1], Input), ([], Propagation([0, 3]))])",
            "frames: [], evidence: Whole(Congruence([1, 2]))",
            "for other formulas",
        ),
        (
            "Steps([([-1], Input), ([], Propagation([0, 3]))])",
            "Amended(dropped: [], added: [])",
            "has no literal in the model",
        ),
        (
            "Steps([([-1], Input), ([], Propagation([0, 3]))])",
            "Amended(dropped: [], added: [-1])",
            "and they must differ",
        ),
        (second, "Amended(dropped: [], added: [1, 2])", "there is no earlier model to amend"),
        ("DIGEST", "0", "the digest is not"),
        ("version: 2", "version: 1", "has version 1, which has no `Script`"),
    ];
    for (honest, forged, reason) in forgeries {
        assert!(CERTIFICATE.contains(honest), "{honest}");
        let error = run(SCRIPT, &CERTIFICATE.replace(honest, forged)).unwrap_err();
        assert!(error.contains(reason), "{forged}: {error}");
    }

    // A name of a later frame is not new, and no two frames may take one symbol.
    let later =
        CERTIFICATE.replace(last, &format!("(keep: 0, frames: [{named}], evidence: Whole(Congruence([4, 1])))"));
    assert!(run(SCRIPT, &later).is_ok());
    let component = later.replace("([1], Input), ([-1], Input)", "([-4], Component), ([-1], Input)");
    assert!(run(SCRIPT, &component).unwrap_err().contains("is already in use"));
    let alone = later.replace(second, "Whole(Unsat([([-4], Component)]))");
    assert!(run(SCRIPT, &alone).unwrap_err().contains("is already in use"));
    let twice = later.replace("[(formulas: [1], BARE), (formulas: [3]", &format!("[{named}, (formulas: [3]"));
    assert!(run(SCRIPT, &twice).unwrap_err().contains("is used twice"));
}

#[test]
fn a_conjecture_is_not_hidden_in_a_turn() {
    let certificate = r#"(version: 2, digest: "", sorts: [], symbols: [Declared("p", [], 0), Not], terms: [[0], [1, 1]],
        claim: Script(alone: [], sharing: [(keep: 0, frames: [(formulas: [1, 2], BARE)],
        evidence: Steps([([1], Input), ([-1], Input), ([], Propagation([0, 1]))]))]))"#;
    assert!(run("fof(a, axiom, p). fof(c, conjecture, p).", certificate).unwrap_err().contains("shares nothing"));
}

#[test]
fn the_clauses_of_open_frames_count_against_the_memory() {
    const COPIES: usize = 14_000;
    let script = format!("(declare-const p Bool) {} (check-sat)", "(assert p)".repeat(COPIES));
    let bare = "quantified: (named: [], fresh: []), ground: (named: [], fresh: [])";
    let frame = format!("(formulas: [{}], {bare})", "1,".repeat(COPIES));
    let claim = format!("Script(alone: [], sharing: [(keep: 0, frames: [{frame}], evidence: Whole(Congruence([1])))])");
    let tables = r#"sorts: [], symbols: [Declared("p", [], 0)], terms: [[0]]"#;
    let certificate = format!("(version: 2, digest: \"\", {tables}, claim: {claim})");
    let mut options = Options::default();
    options.memory_mib = 1;
    let error =
        check(Source::Bytes { bytes: script.as_bytes(), folder: Path::new(".") }, certificate.as_bytes(), &options);
    assert!(error.unwrap_err().to_string().contains("more than 1 MiB"));
}
