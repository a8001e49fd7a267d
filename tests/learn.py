#!/usr/bin/env python3
"""Learn a schedule for some problems: sample strategies, measure each alone in counted work, and cover greedily.

Every third problem is held out, and the schedule is then run on both parts. No choice reads a clock, so the same
problems and seed give the same schedule on any machine. spec/schedule.md has an example.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

# The work of a schedule's millisecond.
MILLISECOND = 100_000
# A run is bounded by its work. This only guards against a fault, in seconds.
TIMEOUT = 600
# What a problem is worth to the first, second and third strategy that solves it. A problem that is solved in several
# ways stands for the unseen ones that only one of those ways will solve.
WORTH = (1.0, 0.25, 0.08)
# So many samples are drawn afresh. Of the later ones, every second varies a strategy that has done well.
FRESH_SAMPLES = 10
# A problem that so many strategies have failed on is tried by only every second one.
PATIENCE = 12
# A strategy gets this much more than the work that it was seen to need.
MARGIN = 1.3
# Starting a strategy copies the problem. It counts as this many milliseconds, so that few are started for little gain.
START_COST = 8
# The opening turn of a kept strategy has a millisecond for so many of its percent.
OPENING_DIVISOR = 2

# Once the measurements have nothing more to say, the strategies that did best share the further work: at most so many,
# in turns of at least so many milliseconds.
LONG_RUNNERS = 20
SHORTEST_LONG_TURN = 20

# The kinds of strategy to draw from, and the options that all of them take.
KINDS = ["saturation"] * 6 + ["e-matching", "literal-triggers"]
PREPROCESSING = ("depth", "tolerance", "axioms", "unfold", "eliminate")
# The values to draw from. One that is listed twice is twice as likely.
OPTIONS = {
    "order": "kbo kbo kbo kbo lpo",
    "precedence": "arity arity rare rare rare frequent unary first last last",
    "levels": "flat ranked",
    "select": "largest disequation disequation specific specific fewest fewest fewest fewest"
    " guarded lookahead lookahead ground negative",
    "weights": "uniform uniform uniform uniform rare rare arity inverse",
    "loop": "discount discount discount discount otter",
    "split": "off on on on early early",
    "learned": "0 10 10 20 30",
    "lightest": "0 0 2 5",
    "goal": "0 0 3 6",
    "relevant": "0 0 0 3 8",
    "definite": "0 0 0 2 5",
    "shared": "0 0 0 5",
    "variable": "1 2 2 2 3 4",
    "horizon": "4 20 20 20",
    "growth": "0 0 0 40",
    "support": "off off off off off off off off on all",
    "units": "off off off off on",
    "extensionality": "off on",
    "joinability": "off on on",
    "depth": "0 0 0 0 0 1 2 2 3 5",
    "tolerance": "120 200 400",
    "axioms": "clauses formulas formulas",
    "unfold": "off on",
    "eliminate": "off on",
    "names": "off on",
}


class Turn(NamedTuple):
    milliseconds: int
    strategy: str


class Answer(NamedTuple):
    """The strategy as the solver spells it, and the work in which it answered, if it did."""

    strategy: str | None
    work: int | None
    # What `trace=on` has printed: a line of JSON for each refutation.
    examples: list[str]


# By strategy and problem: the work that solves it, or None.
Results = dict[str, dict[str, int | None]]


def read_schedule(path: Path | None) -> list[Turn]:
    lines = (
        [line.split("#")[0].split() for line in path.read_text().splitlines()]
        if path
        else []
    )
    return [Turn(int(words[0]), words[1]) for words in lines if len(words) == 2]


def show_schedule(turns: list[Turn]) -> str:
    return "".join(f"{turn.milliseconds} {turn.strategy}\n" for turn in turns)


def run(solver: str, problem: str, turns: list[Turn]) -> Answer:
    """Runs each turn once. A script counts as solved if all its queries are, in the work of the hardest."""
    with tempfile.NamedTemporaryFile("w", suffix=".txt") as schedule:
        schedule.write(show_schedule(turns) + "stop\n")
        schedule.flush()
        options = [
            "--schedule",
            schedule.name,
            "--threads",
            "1",
            "--timeout",
            str(TIMEOUT),
            "--json",
        ]
        done = subprocess.run(
            [solver, "solve", *options, "--", problem],
            capture_output=True,
            text=True,
            check=False,
        )
    if done.returncode != 0:
        sys.exit(
            f"the solver failed on {problem} with\n{show_schedule(turns)}{done.stdout}{done.stderr}"
        )
    queries = json.loads(done.stdout)["queries"]
    is_solved = bool(queries) and all(query["answer"] != "unknown" for query in queries)
    work = max(query["work"] or 0 for query in queries) if is_solved else None
    examples = [
        json.dumps({"problem": problem} | json.loads(line))
        for line in done.stderr.splitlines()
        if line.startswith('{"context"')
    ]
    return Answer(queries[0]["configuration"] if queries else None, work, examples)


def sample(generator: random.Random, parent: str | None, fixed: dict[str, str]) -> str:
    """A strategy with random options, or with three options of its parent drawn again."""
    kind, _, inherited = (parent or generator.choice(KINDS)).partition(":")
    options = dict(pair.split("=") for pair in inherited.split(",") if pair)
    names = list(OPTIONS if kind == "saturation" else PREPROCESSING)
    for name in generator.sample(names, 3) if parent else names:
        options[name] = generator.choice(OPTIONS[name].split())
    for name, value in fixed.items():
        if kind == "saturation" or name in PREPROCESSING:
            options[name] = value
    return f"{kind}:" + ",".join(f"{name}={value}" for name, value in options.items())


def cover(results: Results, total: int) -> Iterator[Turn]:
    """Again and again, the turn that solves most for its work. So short turns come first, and longer ones later."""
    granted: Counter[str] = Counter()
    solvers: Counter[str] = Counter()
    waiting = {
        strategy: sorted(
            (int(MARGIN * work / MILLISECOND) + 1, problem)
            for problem, work in row.items()
            if work is not None
        )
        for strategy, row in results.items()
    }
    while granted.total() < total:
        best = (0.0, "", 0)
        for strategy, needs in waiting.items():
            gain = 0.0
            for need, problem in needs:
                gain += WORTH[solvers[problem]] if solvers[problem] < len(WORTH) else 0
                best = max(
                    best,
                    (
                        gain
                        / (
                            need
                            - granted[strategy]
                            + START_COST * (1 if granted[strategy] else 2)
                        ),
                        strategy,
                        need,
                    ),
                )
        rate, strategy, need = best
        if rate == 0:
            return
        solvers.update(
            problem for enough, problem in waiting[strategy] if enough <= need
        )
        waiting[strategy] = [
            (enough, problem) for enough, problem in waiting[strategy] if enough > need
        ]
        yield Turn(need - granted[strategy], strategy)
        granted[strategy] = need


def prolong(covering: list[Turn], results: Results, total: int) -> list[Turn]:
    """Adds rounds that each double the work. A strategy's share is that of the problems that few others solve."""
    solved = {
        strategy: [problem for problem, work in row.items() if work is not None]
        for strategy, row in results.items()
    }
    solvers = Counter(problem for problems in solved.values() for problem in problems)
    merits = {
        strategy: sum(1 / solvers[problem] for problem in problems)
        for strategy, problems in solved.items()
    }
    best = sorted(merits, key=lambda strategy: -merits[strategy])[:LONG_RUNNERS]
    turns = list(covering)
    granted: Counter[str] = Counter()
    for turn in turns:
        granted[turn.strategy] += turn.milliseconds
    goal = granted.total()
    while goal < total:
        goal = min(2 * goal, total)
        for strategy in best:
            share = merits[strategy] / sum(merits[each] for each in best)
            owed = int(share * goal) - granted[strategy]
            if owed >= SHORTEST_LONG_TURN:
                turns.append(Turn(owed, strategy))
                granted[strategy] += owed
    return turns


def interleave(learned: list[Turn], kept: list[Turn]) -> list[Turn]:
    """Gives each kept strategy its percentage of the work so far, whenever that is half as much again as it has had."""
    # Each first has a very short turn, so that an easy problem does not wait for a long one.
    turns = [
        Turn(max(1, percent // OPENING_DIVISOR), strategy) for percent, strategy in kept
    ]
    granted = Counter({turn.strategy: turn.milliseconds for turn in turns})
    rest = 100 - sum(percent for percent, _ in kept)
    elapsed = 0
    for count, turn in enumerate(learned, 1):
        elapsed += turn.milliseconds
        turns.append(turn)
        for percent, strategy in kept:
            owed = percent * elapsed // rest - granted[strategy]
            if owed > (0 if count == len(learned) else granted[strategy] // 2):
                turns.append(Turn(owed, strategy))
                granted[strategy] += owed
    return turns


class Learner:
    def __init__(self, arguments: argparse.Namespace, problems: list[str]) -> None:
        self.arguments, self.problems = arguments, problems
        self.results: Results = {}
        log: Path | None = arguments.log
        if log and log.exists():
            for strategy, row in map(json.loads, log.read_text().splitlines()):
                self.results.setdefault(strategy, {}).update(
                    {key: row[key] for key in problems if key in row}
                )

    def run_all(self, problems: list[str], turns: list[Turn]) -> list[Answer]:
        with ThreadPoolExecutor(self.arguments.jobs) as pool:
            return list(
                pool.map(
                    lambda problem: run(self.arguments.solver, problem, turns), problems
                )
            )

    def is_worth_trying(self, number: int, problem: str) -> bool:
        outcomes = [row[problem] for row in self.results.values() if problem in row]
        is_stubborn = len(outcomes) >= PATIENCE and all(
            work is None for work in outcomes
        )
        return not is_stubborn or (number + len(self.results)) % 2 == 0

    def measure(self, strategy: str) -> None:
        # The solver's own spelling leaves out the defaults, so that a strategy has one name.
        strategy = (
            run(self.arguments.solver, self.problems[0], [Turn(1, strategy)]).strategy
            or strategy
        )
        if strategy in self.results:
            return
        problems = [
            problem
            for number, problem in enumerate(self.problems)
            if self.is_worth_trying(number, problem)
        ]
        is_traced = self.arguments.examples and strategy.startswith("saturation")
        trace = (("," if ":" in strategy else ":") + "trace=on") if is_traced else ""
        answers = self.run_all(problems, [Turn(self.arguments.work, strategy + trace)])
        if is_traced:
            with self.arguments.examples.open("a") as file:
                for answer in answers:
                    file.writelines(f"{example}\n" for example in answer.examples)
        row = {
            problem: answer.work
            for problem, answer in zip(problems, answers, strict=True)
        }
        before = self.solved()
        self.results[strategy] = row
        if self.arguments.log:
            with self.arguments.log.open("a") as log:
                print(json.dumps([strategy, row]), file=log)
        count = sum(work is not None for work in row.values())
        print(
            f"{count} solved, {len(self.solved() - before)} new: {strategy}",
            file=sys.stderr,
            flush=True,
        )

    def solved(self) -> set[str]:
        return {
            problem
            for row in self.results.values()
            for problem, work in row.items()
            if work is not None
        }

    def explore(self) -> None:
        fixed = dict(pair.split("=") for pair in self.arguments.fix)
        for number in range(self.arguments.samples):
            generator = random.Random(
                f"{self.arguments.seed} {len(self.results)} {number}"
            )
            good = [
                turn.strategy for turn in cover(self.results, 4 * self.arguments.work)
            ]
            good = [strategy for strategy in good if strategy.split(":")[0] in KINDS]
            varies = good and len(self.results) >= FRESH_SAMPLES and number % 2 == 1
            self.measure(
                sample(generator, generator.choice(good) if varies else None, fixed)
            )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument(
        "paths", nargs="+", type=Path, help="problems, or folders of .p and .smt2 files"
    )
    parser.add_argument(
        "--output", type=Path, required=True, help="the schedule to write"
    )
    parser.add_argument(
        "--solver", default="target/release/trigsat", help="the program"
    )
    parser.add_argument(
        "--samples", type=int, default=100, help="how many strategies to draw"
    )
    parser.add_argument(
        "--work",
        type=int,
        default=300,
        help="the milliseconds that each gets on each problem",
    )
    parser.add_argument(
        "--total", type=int, default=3000, help="the milliseconds of the learned turns"
    )
    parser.add_argument(
        "--candidates", type=Path, help="a schedule whose strategies are measured first"
    )
    parser.add_argument(
        "--keep",
        type=Path,
        help="a schedule whose strategies each keep so many percent of all work",
    )
    parser.add_argument(
        "--fix",
        action="append",
        default=[],
        metavar="OPTION=VALUE",
        help="an option not to vary",
    )
    parser.add_argument(
        "--log",
        type=Path,
        help="keeps the measurements, so that another run adds to them",
    )
    parser.add_argument(
        "--examples",
        type=Path,
        help="gathers what tests/train.py learns from; another run adds to it",
    )
    parser.add_argument(
        "--no-hold-out", action="store_true", help="learn from all, and report nothing"
    )
    parser.add_argument(
        "--jobs", type=int, default=1, help="how many problems to run at once"
    )
    parser.add_argument("--seed", type=int, default=0, help="for the samples")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    found = [
        file
        for path in arguments.paths
        for file in (path.rglob("*") if path.is_dir() else [path])
    ]
    problems = sorted({str(file) for file in found if file.suffix in (".p", ".smt2")})
    held_out = [] if arguments.no_hold_out else problems[2::3]
    training = sorted(set(problems) - set(held_out))
    if not training:
        sys.exit("there is no .p or .smt2 file to learn from")
    kept = read_schedule(arguments.keep)
    if sum(percent for percent, _ in kept) >= 100:
        sys.exit("the kept strategies leave no work for the learned ones")
    learner = Learner(arguments, training)
    for turn in read_schedule(arguments.candidates):
        learner.measure(turn.strategy)
    learner.explore()
    learned = list(cover(learner.results, arguments.total))
    if not learned:
        sys.exit(f"no strategy has solved any of the {len(training)} problems")
    turns = interleave(prolong(learned, learner.results, arguments.total), kept)
    arguments.output.write_text("# Written by tests/learn.py.\n" + show_schedule(turns))
    for name, part in (
        (("learned from", training), ("held out", held_out)) if held_out else ()
    ):
        solved = sum(answer.work is not None for answer in learner.run_all(part, turns))
        print(f"{name}: {solved} of {len(part)} solved")


if __name__ == "__main__":
    main()
