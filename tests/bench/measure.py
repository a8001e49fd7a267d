"""Run one solver on one problem, and measure it."""
import dataclasses
import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from workloads import WORDS, Problem

OURS = "trigsat"
Z3_PATTERNS = ("smt.mbqi=false", "smt.auto_config=false", "smt.qi.eager_threshold=1000000")


@dataclasses.dataclass(frozen=True)
class Peer:
    program: str
    options: dict[str, tuple[str, ...]]  # for each format that it reads


PEERS = {
    "z3": Peer("z3", {"smt2": ()}),
    "z3-patterns": Peer("z3", {"smt2-patterns": Z3_PATTERNS}),
    "cvc5": Peer("cvc5", {"tptp": ("--lang=tptp", "--full-saturate-quant"),
                          "smt2": ("--incremental", "--full-saturate-quant")}),
    "cvc5-fmf": Peer("cvc5", {"tptp": ("--lang=tptp", "--finite-model-find"),
                              "smt2": ("--incremental", "--finite-model-find")}),
    "e": Peer("eprover", {"tptp": ("--auto", "--silent")}),
    "vampire": Peer("vampire", {"tptp": ("--mode", "casc", "--proof", "off")}),
    "vampire-sat": Peer("vampire", {"tptp": ("--mode", "casc", "--intent", "sat", "--proof", "off")}),
    "cadical": Peer("cadical", {"dimacs": ("-q", "-n")}),
}


@dataclasses.dataclass(frozen=True)
class Run:
    code: int | None  # None if it ran out of time
    output: str
    errors: str
    seconds: float
    mebibytes: float


@dataclasses.dataclass(frozen=True)
class Result:
    outcome: str  # solved or unknown, or a fault in capitals
    answers: tuple[str, ...]
    solving: Run
    checking: Run | None = None
    certificate_bytes: int = 0

    @property
    def solved(self) -> bool:
        return self.outcome == "solved"

    def count(self, name: str) -> int | None:
        """A counter that --stats printed."""
        found = re.search(rf"^[%;] *{name}\W+(\d+)$", self.solving.errors, re.MULTILINE)
        return int(found[1]) if found else None


def judge(output: str, expected: tuple[str, ...]) -> tuple[str, tuple[str, ...]]:
    """The outcome, and the answers given. With nothing expected, any definite answer counts."""
    words = (re.findall(r"(?:SZS status|^s) (\w+)", output, re.MULTILINE)[:1]
             or re.findall(r"^(sat|unsat|unknown)$", output, re.MULTILINE))
    answers = tuple(WORDS.get(word, "unknown") for word in words)
    if any(got not in ("unknown", want) for got, want in zip(answers, expected, strict=False)):
        return "WRONG", answers
    complete = answers and "unknown" not in answers and len(answers) >= len(expected)
    return "solved" if complete else "unknown", answers


@dataclasses.dataclass(frozen=True)
class Runner:
    binaries: Path
    programs: dict[str, str]  # the peers' programs that are installed
    timeout: int
    cpu_clock: bool
    threads: int | None

    def run(self, command: Sequence[str | Path], limit: float, root: Path) -> Run:
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.monotonic()
            child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors,
                                     start_new_session=True, env=os.environ | {"TPTP": str(root)})
            timer = threading.Timer(limit, os.killpg, (child.pid, signal.SIGKILL))
            timer.start()
            try:
                # The child is left unreaped, so its number cannot pass to another process before the timer is off.
                os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
                elapsed = time.monotonic() - start
            finally:
                timer.cancel()
                timer.join()
                os.killpg(child.pid, signal.SIGKILL)
                _, status, usage = os.wait4(child.pid, 0)
                child.returncode = os.waitstatus_to_exitcode(status)
            texts = [os.pread(file.fileno(), 1 << 20, 0).decode(errors="replace") for file in (output, errors)]
        seconds = usage.ru_utime + usage.ru_stime if self.cpu_clock else elapsed
        return Run(child.returncode if elapsed < limit else None, texts[0], texts[1], seconds, usage.ru_maxrss / 1024)

    def attempt(self, solver: str, problem: Problem) -> Result | None:
        """None if the solver reads no format that the problem has."""
        if solver == OURS:
            return self.solve_and_check(problem)
        peer = PEERS[solver]
        for form, options in peer.options.items():
            if form in problem.files:
                command = [self.programs[peer.program], *options, str(problem.files[form])]
                run = self.run(command, self.timeout * max(1, len(problem.answers)), problem.root)
                return Result(*judge(run.output, problem.answers), run)
        return None

    def solve_and_check(self, problem: Problem) -> Result:
        """An answer counts only if the checker accepts its certificate."""
        path = problem.files.get("tptp") or problem.files["smt2"]
        with tempfile.TemporaryDirectory() as scratch:
            certificate = Path(scratch) / "certificate.ron"
            options = ["--stats", "--timeout", str(self.timeout), "--certificate", str(certificate)]
            options += ["--threads", str(self.threads)] if self.threads else []
            limit = self.timeout * max(1, len(problem.answers)) + 3
            solving = self.run([self.binaries / "trigsat", "solve", path, *options], limit, problem.root)
            outcome, answers = judge(solving.output, problem.answers)
            if outcome != "WRONG" and solving.code != 0:
                outcome = {None: "OVERRUN", 2: "REFUSED"}.get(solving.code, "CRASH")
            if outcome != "solved":
                return Result(outcome, answers, solving)
            checker = self.binaries / "trigsat-check"
            checking = self.run([checker, path, certificate, "--expect", ",".join(answers)], 10 * limit, problem.root)
            outcome = "solved" if checking.code == 0 else "REJECTED"
            size = certificate.stat().st_size if certificate.exists() else 0
            return Result(outcome, answers, solving, checking, size)
