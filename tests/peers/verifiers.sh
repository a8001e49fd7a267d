#!/usr/bin/env bash
# Drives trigsat from Why3, Boogie and Dafny, and has the checker verify all that the first two asked.
# usage: verifiers.sh, with trigsat, trigsat-check, why3, boogie and dafny on the PATH
set -euo pipefail
project=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

expect() { grep -qF -- "$2" "$1" || { echo "expected \"$2\" in:"; cat "$1"; exit 1; }; }

sed "s|--z3|--z3 --keep $work/why3|" "$project/spec/recipes/why3.conf" >trigsat.conf
: >empty.conf
# Why3 exits with 2 when a goal is not proved, as the last one must not be.
why3 -C empty.conf --extra-config trigsat.conf prove -P trigsat -t 10 -a split_vc "$project/tests/clients/goals.mlw" >why3.log || true
[ "$(grep -c 'Valid' why3.log)" -eq "$(($(grep -c 'Prover result' why3.log) - 1))" ] || { cat why3.log; exit 1; }
expect why3.log "Unknown (sat)"
trigsat-check why3 | tail -n 1

printf '#!/bin/sh\nexec trigsat --z3 --keep %s/boogie "$@"\n' "$work" >z3
chmod +x z3
boogie "/z3exe:$work/z3" "$project/tests/clients/one_wrong_procedure.bpl" >boogie.log
expect boogie.log "one_wrong_procedure.bpl(4,38): Error BP5001"
expect boogie.log "1 verified, 1 error"
if grep -i 'prover \(error\|warning\)' boogie.log; then exit 1; fi
trigsat-check boogie | tail -n 1

# Dafny's axioms contradict each other if their patterns are ignored, and the wrong method would then be verified too.
dafny /compile:0 "/z3exe:$project/spec/recipes/dafny-z3.sh" "$project/tests/clients/one_wrong_method.dfy" >dafny.log || true
expect dafny.log "one_wrong_method.dfy(16,0): Error BP5003"
expect dafny.log "1 verified, 1 error"
