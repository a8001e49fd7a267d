#!/usr/bin/env python3
"""Hand what `trigsat triggers --emit smt2` writes to Z3 and cvc5, with patterns as their only source of instances.

They must refute each small unsatisfiable problem, and must stop without refuting a satisfiable one. As a control,
they must fail to refute the paper's example under its incomplete patterns.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FAMILIES = {"chain": 10, "order": 10, "sets": 10, "matching": 10, "subsumption": 1}
EXAMPLES = {"chain_mixed.p": "unsat", "chain_mixed_patterns.smt2": "unsat", "selection_valid.p": "unsat",
            "chain_negative.p": "sat", "set_theory.p": "sat"}
# Three sets cannot keep apart a triple whose members are one number.
TRIPLE = "cnf(g1, hypothesis, number(n)). cnf(g2, hypothesis, triple(n,n,n))."
SECONDS = 60


def output(command: list[str], text: str = "", codes: tuple[int, ...] = (0,)) -> str:
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=SECONDS, check=False)
    if done.returncode not in codes:
        sys.exit(f"{' '.join(command)} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def problems() -> Iterator[tuple[str, str, str]]:
    """Each problem's name, text and answer."""
    generate = [sys.executable, "-B", str(ROOT / "tests/families/generate.py")]
    for family, size in FAMILIES.items():
        for answer in ("sat", "unsat"):
            for language in ("tptp", "smt2"):
                text = output([*generate, family, answer, str(size), "--format", language])
                yield f"{family} {answer} {language}", text, answer
    for name, answer in EXAMPLES.items():
        yield name, (ROOT / "proofs/paper" / name).read_text(), answer
    yield "triples", (ROOT / "proofs/theories/sets.p").read_text() + TRIPLE, "unsat"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trigsat", default=str(ROOT / "target/release/trigsat"))
    parser.add_argument("--z3", default="z3")
    parser.add_argument("--cvc5", default="cvc5")
    arguments = parser.parse_args()
    peers = {
        "z3": [arguments.z3, "-in", "smt.mbqi=false", "auto_config=false"],
        "cvc5": [arguments.cvc5, "--lang=smt2", "--user-pat=strict", "--no-cbqi"],
    }
    # Exit code 1 says that the input's own pins are faulty. What is emitted is their repair.
    emit = [arguments.trigsat, "triggers", "-", "--emit", "smt2"]
    scripts = [(name, output(emit, text, (0, 1)), answer == "unsat") for name, text, answer in problems()]
    scripts.append(("control", (ROOT / "proofs/paper/chain_mixed_patterns.smt2").read_text(), False))
    failures = 0
    for name, script, refutable in scripts:
        for peer, command in peers.items():
            said = output(command, script).strip()
            if said not in (["unsat"] if refutable else ["sat", "unknown"]):
                print(f"FAIL {name}: {peer} said {said!r}")
                failures += 1
    print(f"{len(scripts)} scripts on {len(peers)} solvers, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
