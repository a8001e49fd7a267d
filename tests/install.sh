#!/usr/bin/env bash
# Installs both programs as users do, from the packaged crates and from a git URL, and runs them outside the checkout.
# The git URL gives the last commit. All builds are unoptimised and share one folder, to keep this cheap.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
export CARGO_INCREMENTAL=0 CARGO_TERM_COLOR=never

fail() {
  echo "install.sh: $1" >&2
  exit 1
}

# install PREFIX ARGUMENTS...
install() {
  cargo install --debug --root "$work/$1" "${@:2}" >"$work/log" 2>&1 || fail "cargo install ${*:2}: $(cat "$work/log")"
}

install_checker() {
  install "$@"
  grep -q 'Compiling trigsat-check ' "$work/log" || fail "the log does not show what was built"
  if grep -q 'Compiling trigsat ' "$work/log" || [ -e "$work/$1/bin/trigsat" ]; then
    fail "installing the checker built the solver"
  fi
}

# The programs under PREFIX prove a theorem, verify the proof, and refuse it for another problem.
try() {
  local bin=$work/$1/bin code=0
  echo 'fof(a, axiom, ![X]: (man(X) => mortal(X))). fof(b, conjecture, man(s) => mortal(s)).' >theorem.p
  echo 'fof(b, conjecture, man(s) => mortal(s)).' >other.p
  "$bin/trigsat" solve theorem.p --expect unsat --certificate "$1.ron"
  "$bin/trigsat-check" theorem.p "$1.ron" --expect unsat
  "$bin/trigsat-check" other.p "$1.ron" >/dev/null 2>&1 || code=$?
  [ "$code" -eq 1 ] || fail "the checker gave $code for the certificate of another problem"
}

# Installing below builds each package, so packaging need not.
(cd "$root" && cargo package --quiet --workspace --locked --allow-dirty --no-verify)
cd "$work"
for crate in target/package/*.crate; do
  tar -xzf "$crate"
done
checker=$(echo "$work"/trigsat-check-[0-9]*)

install_checker packaged --locked --path "$checker"
# The solver's package asks the registry for the checker, which may not have this version yet.
install packaged --path trigsat-[0-9]* --config "patch.crates-io.trigsat-check.path='$checker'"
try packaged

install_checker git --locked --git "file://$root" trigsat-check
install git --locked --git "file://$root" trigsat
try git

echo "Both programs install and run, from their packages and from git."
