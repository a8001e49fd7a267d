#!/usr/bin/env bash
# Runs spec/recipes/benchmark.xml under BenchExec, and compares its table with the known answers.
# It takes benchexec, table-generator and trigsat from the PATH.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap '[ $? -eq 0 ] || cat "$work/log"; rm -rf "$work"' EXIT
cd "$work"
export PYTHONPATH=$root/spec PYTHONDONTWRITEBYTECODE=1

# Containers and the limits on CPU time, memory and cores need cgroups, which CI machines seldom hand out.
benchexec "$root/spec/recipes/benchmark.xml" --no-container --timelimit -1 --memorylimit -1 --limitCores -1 \
  --walltimelimit 60 --outputpath results/ >log 2>&1
table-generator --format csv --name table --outputpath . results/*.xml.bz2 >>log 2>&1

awk -F '\t' 'sub(/.*proofs\/paper\//, "", $1) { print $1, ($2 == "sat" ? "true" : "false") }' "$root/tests/cases/index.tsv" |
  sort >expected
awk -F '\t' 'NR > 3 { print $1, $2 }' table*.csv | sort >found
[ -s expected ]
comm -23 expected found | diff /dev/null -
echo "$(benchexec --version): $(wc -l <expected) runs gave the known answers."
