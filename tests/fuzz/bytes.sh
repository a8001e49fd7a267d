#!/usr/bin/env bash
# Usage: bytes.sh [SECONDS [TARGET...]]
# Runs each cargo-fuzz target, or those named, for 300 seconds by default. The corpus grows from the project's own files.
set -euo pipefail
cd "$(dirname "$0")"
unset TPTP # An include may find only the files that its target has written.

fuzz() {
  local target=$1 dictionary=$2 longest=4096
  shift 2
  [[ -z $wanted || " $wanted " == *" $target "* ]] || return 0
  [[ $target != certificate ]] || longest=16384 # No frozen certificate may be cut short.
  mkdir -p "corpus/$target"
  cp "$@" "corpus/$target"
  # There is no unsafe code to sanitize. Overflows and debug assertions are still checked.
  cargo fuzz run --fuzz-dir . --sanitizer none "$target" -- \
    -dict="$dictionary" -max_len="$longest" -timeout=10 -max_total_time="$seconds" -print_final_stats=1
}

seconds=${1:-300}
wanted=${*:2}
problems=(../cases/*/* ../fixtures/v[12]/*.{p,smt2} ../../proofs/theories/*.{p,smt2})
saved=$(mktemp -d)
trap 'rm -r "$saved"' EXIT
for name in formulas.p incremental.smt2; do
  gzip --no-name <"../fixtures/v1/$name" >"$saved/$name.gz"
  iconv -f UTF-8 -t UTF-16 "../fixtures/v1/$name" >"$saved/$name.marked"
  iconv -f UTF-8 -t UTF-16BE "../fixtures/v1/$name" >"$saved/$name.unmarked"
done
problems+=("$saved"/*)
fuzz solver_reader problem.dict "${problems[@]}"
fuzz checker_reader problem.dict "${problems[@]}"
# Each set has the files main.p, a.ax, b.ax, sub/c.ax and sub/a.ax, divided by form feeds.
sets=$saved/sets
mkdir "$sets"
for problem in ../fixtures/v[12]/*.p; do
  name=$(basename "$problem")
  printf "include('a.ax').\f%s" "$(<"$problem")" >"$sets/whole-$name"
  printf "include('sub/c.ax', [goal, 1]). include('b.ax', *).\f%s\f%s\f%s\f%s" \
    "fof(outer, axiom, p(a))." "include('a.ax', [outer])." "include('a.ax'). cnf(1, axiom, q). fof(goal, axiom, r)." \
    "$(<"$problem")" >"$sets/nested-$name"
done
fuzz includes problem.dict "$sets"/*
fuzz certificate certificate.dict ../fixtures/v[12]/*.ron
fuzz transcript transcript.dict ../evidence/*.txt
