//! TPTP's numbers and operations, row by row from the tables of `spec/builtin.md`.

use super::{assert_reads, assert_refuses};

const TYPES: &str = "tff(t, type, i: $int). tff(t, type, j: $int). tff(t, type, q: $rat). tff(t, type, r: $real).";

/// A term is read as the left side of an equation with itself.
#[track_caller]
fn assert_term(text: &str, expected: &str) {
    assert_reads(&format!("{TYPES} tff(a, axiom, {text} = {text})."), &format!("{expected} = {expected}"));
}

#[test]
fn numbers_are_in_lowest_terms() {
    for (text, expected) in [("+12", "12"), ("-6/4", "-3/2"), ("1.50", "3/2"), ("15E-1", "3/2"), ("-1.5e+2", "-150")] {
        assert_term(text, expected);
    }
    for text in ["1/0", "1/00", "1E10001", "1/2E1"] {
        assert_refuses(&format!("tff(a, axiom, {text} = {text})."), "is no number, or has too large an exponent");
    }
}

#[test]
fn terms_are_those_of_the_table() {
    let (down, up) = ("$widen($floor(r))", "$negate($widen($floor($negate(r))))");
    let half = "$add(r,1/2)";
    let nearest = format!("$widen($floor({half}))");
    for (text, expected) in [
        ("$sum(i, $difference(j, $product(2, i)))", "$add(i,$subtract(j,$multiply(2,i)))"),
        ("$uminus($uminus(2))", "2"),
        ("$abs(i)", "$ite($less(i,0),$negate(i),i)"),
        ("$to_int(q)", "$floor(q)"),
        ("$to_real(q)", "$widen(q)"),
        ("$to_rat(i)", "$widen(i)"),
        ("$to_rat(0.5)", "1/2"),
        ("$to_rat(r)", "$torat(r)"),
        ("$quotient(i, 2)", "$divide($widen(i),2)"),
        ("$quotient(r, 2.0)", "$divide(r,2)"),
        ("$floor($ceiling($truncate($round(i))))", "i"),
        ("$floor(r)", down),
        ("$ceiling(r)", up),
        ("$truncate(r)", &format!("$ite($less(r,0),{up},{down})")),
        (
            "$round(r)",
            &format!("$ite(({nearest} = {half} & $mod($floor({half}),2) = 1),$subtract({nearest},1),{nearest})"),
        ),
    ] {
        assert_term(text, expected);
    }
}

#[test]
fn atoms_are_those_of_the_table() {
    for (text, expected) in [
        ("$less(i, j) & $lesseq(i, j)", "($less(i,j) & $lessequal(i,j))"),
        ("$greater(i, j) & $greatereq(i, j)", "($less(j,i) & $lessequal(j,i))"),
        ("$is_int(i) & $is_int(q)", "($true & $widen($floor(q)) = q)"),
        ("$is_rat(i) & $is_rat(q) & $is_rat(0.5) & $is_rat(r)", "($true & $true & $true & $widen($torat(r)) = r)"),
    ] {
        assert_reads(&format!("{TYPES} tff(a, axiom, {text})."), expected);
    }
    assert_refuses(&format!("{TYPES} tff(a, axiom, $less(i, q))."), "must have the sort #Int, not #Rat");
}

#[test]
fn each_division_rounds_in_its_own_way() {
    let (down, up) = ("$widen($floor($divide(r,2)))", "$negate($widen($floor($negate($divide(r,2)))))");
    let floored = "$ite($less(2,0),$div($negate(i),-2),$div(i,2))";
    for (text, expected) in [
        ("$quotient_e(i, j)", "$div(i,j)"),
        ("$remainder_e(i, j)", "$mod(i,j)"),
        ("$quotient_f(i, 2)", floored),
        ("$remainder_f(i, 2)", &format!("$subtract(i,$multiply({floored},2))")),
        ("$quotient_t(i, 2)", "$ite($less(i,0),$negate($div($negate(i),2)),$div(i,2))"),
        ("$quotient_e(r, 2.0)", &format!("$ite($less(2,0),{up},{down})")),
        ("$quotient_t(r, 2.0)", &format!("$ite($less($divide(r,2),0),{up},{down})")),
        ("$quotient_f(r, 2.0)", down),
        ("$quotient_f(r, 0.0)", "$ite(0 = 0,$free(\"$quotient_f\")(r),$widen($floor($divide(r,0))))"),
    ] {
        assert_term(text, expected);
    }
}
