//! `explain` and `diff`.

use crate::support::Folder;

const CHAIN: &str = "cnf(up, axiom, ~p(X) | p(f(X))). cnf(down, axiom, ~p(f(X)) | p(X)). cnf(fact, axiom, ~p(f(a))).";
const MORTAL: &str = "fof(men, axiom, ![X]: (man(X) => mortal(X))). fof(unused, axiom, q).
    fof(socrates, axiom, man(s)). fof(goal, conjecture, ?[X]: mortal(X)).";

/// A folder with the problem `name` and its certificate `name.ron`.
fn solved(name: &str, problem: &str) -> Folder {
    let folder = Folder::with(name, problem);
    folder.run(&format!("solve {name} --certificate {name}.ron")).exits(0);
    folder
}

#[test]
fn a_saturation_is_told_with_triggers_covers_and_instances() {
    let run = solved("a.p", CHAIN).run("explain a.p a.p.ron").exits(0);
    let run = run.prints("C1 ~p(X) | *p(f(X))\n").prints("from up; valid, as the triggers hold every variable");
    run.prints("resolvent of C1 and C2: a tautology").prints("of C1: true by ~p(a)");
}

#[test]
fn a_refutation_names_just_the_formulas_that_it_uses() {
    let run = solved("a.p", MORTAL).run("explain a.p a.p.ron").exits(0);
    let run = run.prints("3 of 4.").prints("from socrates").prints("goal, the negated goal").prints("$false");
    assert!(!run.stdout.contains("unused"));
}

#[test]
fn every_route_is_told() {
    let table = [
        ("cnf(a, axiom, f(a) = b). cnf(b, axiom, a != b).", "finite model"),
        ("cnf(a, axiom, f(f(X)) = X). cnf(b, axiom, f(X) != X).", "finite model"),
        ("cnf(a, axiom, s(X) != s(Y) | X = Y). cnf(b, axiom, s(X) != z).", "\nEquality\n"),
    ];
    for (problem, expected) in table {
        solved("a.p", problem).run("explain a.p a.p.ron").exits(0).prints(expected);
    }
    let folder = Folder::with("a.p", CHAIN);
    folder.run("saturate a.p --output t.ron").exits(0);
    folder.run("explain a.p t.ron").exits(0).prints("Guarantees").prints("*p(f(X))");
}

#[test]
fn a_tstp_derivation_reads_back_as_a_contradiction() {
    let script = "(declare-sort |My U| 0)(declare-fun F (|My U|) |My U|)(declare-const a |My U|)
        (assert (forall ((x |My U|)) (= (F x) x)))(assert (distinct (F (F a)) a))(check-sat)";
    for (name, problem, line) in [("a.p", MORTAL, "file('a.p', men)"), ("a.smt2", script, "'F': ")] {
        let folder = solved(name, problem);
        let derivation = folder.run(&format!("explain {name} {name}.ron --tstp")).exits(0).prints(line).stdout;
        let leaves: Vec<&str> = derivation.lines().filter(|line| !line.contains("status(thm)")).collect();
        folder.write("whole.p", &derivation).write("leaves.p", leaves.join("\n"));
        folder.run("solve whole.p --expect unsat").exits(0);
        folder.run("solve leaves.p --expect unsat").exits(0);
    }
    solved("a.p", CHAIN).run("explain a.p a.p.ron --tstp").exits(2).says("this has none");
}

#[test]
fn names_stay_text_in_html_and_dot() {
    let folder = solved("a.p", r#"cnf('<b>"&', axiom, '<script>\\"]'). cnf(no, axiom, ~'<script>\\"]')."#);
    assert_eq!(folder.run("explain a.p a.p.ron --html a.html --dot a.dot").exits(0).stdout, "");
    let (page, graph) = (folder.read("a.html"), folder.read("a.dot"));
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script") && !page.contains("<b>"), "{page}");
    assert!(page.contains("<a href=\"#q0S1\">S1</a>") && page.contains("id=\"q0S1\""), "{page}");
    assert!(graph.contains(r#"'<script>\\\\\"]'"#) && graph.contains("q0S1 -> q0S3;"), "{graph}");
}

#[test]
fn long_sections_are_cut_in_the_middle_unless_all_is_asked_for() {
    let facts: String = (0..100).map(|n| format!("cnf(c{n}, axiom, p{n}).")).collect();
    let folder = solved("a.p", &facts);
    folder.run("explain a.p a.p.ron").exits(0).prints("... 60 more; --all shows them");
    assert!(folder.run("explain a.p a.p.ron --all").exits(0).stdout.lines().count() > 100);
}

#[test]
fn a_certificate_that_does_not_verify_is_not_explained() {
    let folder = solved("a.p", CHAIN);
    assert_eq!(folder.write("a.p", MORTAL).run("explain a.p a.p.ron").exits(1).says("does not verify").stdout, "");
}

#[test]
fn diff_ignores_indices_and_shows_changes_of_meaning() {
    let folder = solved("a.p", "cnf(a, axiom, p(a)). cnf(b, axiom, ~q(b)). cnf(c, axiom, q(b) | r).");
    folder.write("b.p", "cnf(c, axiom, q(b) | r). cnf(b, axiom, ~q(b)). cnf(a, axiom, p(a)).");
    folder.write("c.p", "cnf(a, axiom, p(a)). cnf(b, axiom, ~r). cnf(c, axiom, q(b) | r).");
    for name in ["b.p", "c.p"] {
        folder.run(&format!("solve {name} --certificate {name}.ron")).exits(0);
    }
    assert_ne!(folder.read("a.p.ron"), folder.read("b.p.ron"));
    folder.run("diff a.p.ron b.p.ron").exits(0).prints("say the same");
    folder.run("diff a.p.ron c.p.ron").exits(1).prints("formulas:\n  - ~q(b)\n  + ~r\n").prints("  + q(b)\n");
    folder.run("diff a.p.ron a.p").exits(2).says("not a certificate");
}
