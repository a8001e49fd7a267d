#!/usr/bin/env bash
# Turns off each `require!` of the checker in turn, and fails if no test notices. cargo-mutants does not look inside
# macros. In a copy of the source the macro skips the check that $DROPPED names, so one build serves for all.
set -euo pipefail
cd "$(dirname "$0")/../.."

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/drop-checks} RUST_BACKTRACE=0
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -r Cargo.toml Cargo.lock checker spec src tests "$copy"
cd "$copy"
# shellcheck disable=SC2016  # $test is the macro's.
sed -i 's/if !$test {/if !$test \&\& std::env::var("DROPPED").as_deref() != Ok(concat!(file!(), ":", line!())) {/' \
  checker/src/error.rs

# The arguments are a command to run the tests under.
tests_pass() {
  local test=("$@" cargo test -q -p trigsat-check --config profile.dev.opt-level=0)
  "${test[@]}" --test checker -- --skip scale:: --skip reference:: --skip cli:: &&
    "${test[@]}" --lib clausify:: -- --skip explode --skip linear_work
}

tests_pass
missed=0
mapfile -t checks < <(grep -rn 'require!(' checker/src | grep -v '///' | cut -d: -f1,2)
for check in "${checks[@]}"; do
  # Without the check, a hostile certificate may run for ever.
  if DROPPED=$check tests_pass timeout 30 >/dev/null 2>&1; then
    echo "no test needs the check at $check"
    missed=$((missed + 1))
  fi
done
echo "${#checks[@]} checks dropped, $missed unnoticed"
[ "$missed" -eq 0 ]
