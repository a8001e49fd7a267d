#!/bin/sh
# Stands in for Z3 behind Dafny, whose scripts mention the sort RoundingMode without using its values.
case "$*" in *-version*) exec trigsat --z3 -version ;; esac
sed -u 's/^(declare-fun rmode_2_U /(declare-sort RoundingMode 0) &/' | trigsat --z3 "$@"
