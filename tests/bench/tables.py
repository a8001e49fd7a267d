"""Markdown tables of results, and of the targets that they meet or miss."""
import math
import re
import statistics
from collections.abc import Iterable, Sequence

from measure import OURS, Result
from workloads import Problem

Row = tuple[Problem, dict[str, Result]]  # the results by solver
SLACK = 0.2  # seconds


def escape(text: str) -> str:
    return re.sub(r"([\\`*\[\]<>|&])", r"\\\1", " ".join(text.split()))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(escape(str(cell)) for cell in line)} |\n" for line in lines)


def solvers_of(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(solver for _, results in rows for solver in results))


def time_of(result: Result | None) -> str:
    if result is None:
        return ""
    return f"{result.solving.seconds:.2f}" if result.solved else "-" if result.outcome == "unknown" else result.outcome


def ratio(above: float, below: float) -> float:
    """Times under a millisecond are noise."""
    return max(above, 0.001) / max(below, 0.001)


def solved_counts(rows: Sequence[Row]) -> str:
    def line(name: str, chosen: Sequence[Row]) -> list[object]:
        counts = [[results[s].solved for _, results in chosen if s in results] for s in solvers_of(rows)]
        return [name, len(chosen), *(f"{sum(c)} ({sum(c) / len(c):.0%})" if c else "" for c in counts)]

    groups = sorted({problem.group for problem, _ in rows})
    lines = [line(group, [row for row in rows if row[0].group == group]) for group in groups]
    return table(["Class", "Problems", *solvers_of(rows)], [*lines, line("all", rows)])


def comparison(rows: Sequence[Row]) -> str:
    """Times are compared in geometric mean, over the problems that both solve."""
    lines = []
    for solver in solvers_of(rows):
        pairs = [(results[solver], results[OURS]) for _, results in rows if solver in results]
        ratios = [ratio(its.solving.seconds, ours.solving.seconds) for its, ours in pairs if its.solved and ours.solved]
        lines.append([solver, len(ratios), f"{statistics.geometric_mean(ratios):.2f}" if ratios else "",
                      sum(its.solved and not ours.solved for its, ours in pairs),
                      f"{max(its.solving.mebibytes for its, _ in pairs):.0f}",
                      sum(its.outcome.isupper() for its, _ in pairs)])
    return table(["Solver", "Solved by both", "Its time / ours", "Solved by it alone", "Peak MiB", "Faults"], lines)


def certificates(rows: Sequence[Row]) -> str:
    checked = [(result.checking, result) for _, results in rows if (result := results[OURS]).checking]
    figures = {"Solving, s": [result.solving.seconds for _, result in checked],
               "Checking, s": [run.seconds for run, _ in checked],
               "Checker, MiB": [run.mebibytes for run, _ in checked],
               "Certificate, KiB": [result.certificate_bytes / 1024 for _, result in checked]}
    lines = [[name, f"{statistics.median(each):.2f}", f"{max(each):.2f}"] for name, each in figures.items() if each]
    return table(["Certified answers", "Median", "Greatest"], lines)


def details(rows: Sequence[Row]) -> str:
    """Seconds for each problem and solver. A dash is no answer."""
    solvers, lines = solvers_of(rows), []
    for problem, results in rows:
        ours = results[OURS]
        lines.append([problem.name, *(time_of(results.get(solver)) for solver in solvers),
                      f"{ours.solving.mebibytes:.0f}", f"{ours.checking.seconds:.2f}" if ours.checking else "",
                      math.ceil(ours.certificate_bytes / 1024)])
    return table(["Problem", *solvers, "Our MiB", "Check", "Certificate KiB"], lines)


def target(name: str, verdicts: dict[str, bool]) -> list[str]:
    missed = [problem for problem, met in verdicts.items() if not met]
    return [name, f"{len(verdicts) - len(missed)} of {len(verdicts)}" if verdicts else "not run", ", ".join(missed)]


def family_targets(rows: Sequence[Row], timeout: int) -> str:
    def within_cadical(ours: Result, cadical: Result) -> bool:
        return ours.solved and ours.solving.seconds <= 3 * cadical.solving.seconds + SLACK

    def checks_quickly(ours: Result) -> bool:
        return ours.solved and ours.checking is not None and ours.checking.seconds <= ours.solving.seconds + SLACK

    def is_small(ours: Result) -> bool:
        return ours.solved and all(run.mebibytes * 2**20 < 1e9 for run in (ours.solving, ours.checking) if run)

    def seconds(result: Result) -> float:
        return result.solving.seconds if result.solved else timeout

    all_ours = {problem.name: results[OURS] for problem, results in rows}
    speedups = [ratio(seconds(results["z3-patterns"]), seconds(results[OURS]))
                for problem, results in rows if problem.group == "large-unsat" and "z3-patterns" in results]
    speedup = statistics.geometric_mean(speedups) if speedups else None
    return table(["Target", "Result", "Missed by"], [
        target("Solved and checked in 10 s", {n: r.solved and r.solving.seconds <= 10 for n, r in all_ours.items()}),
        target("Within 3 times CaDiCaL on the ready-made instances, plus 0.2 s",
               {p.name: within_cadical(r[OURS], r["cadical"]) for p, r in rows if "cadical" in r}),
        ["Twice as fast as z3 with patterns on the large unsatisfiable ones, no answer counting as the limit",
         f"{speedup:.1f} times" if speedup else "not run", "the mean" if speedup and speedup < 2 else ""],
        target("Checking within the solving time, plus 0.2 s", {n: checks_quickly(r) for n, r in all_ours.items()}),
        target("Under 1 GB", {name: is_small(result) for name, result in all_ours.items()}),
    ])


def example_target(rows: Sequence[Row]) -> str:
    slowest = max(results[OURS].solving.seconds for _, results in rows)
    verdicts = {p.name: r[OURS].solved and r[OURS].solving.seconds < 0.02 for p, r in rows}
    line = [*target("Under 20 ms", verdicts), f"{1000 * slowest:.0f}"]
    return table(["Target", "Result", "Missed by", "Slowest, ms"], [line])


def scaling(pairs: Iterable[tuple[Row, Row]]) -> str:
    """Each pair is a large problem and one ten times its size."""
    lines = []
    for (_, before), (problem, after) in pairs:
        small, large = before[OURS], after[OURS]
        if not (small.solved and large.solved and small.checking and large.checking):
            lines.append([problem.name, time_of(large), *[""] * 6, "no"])
            continue
        runs = [(large.solving, small.solving), (large.checking, small.checking)]
        growths = [(ratio(a.seconds, b.seconds), a.mebibytes / b.mebibytes) for a, b in runs]
        lines.append([problem.name, time_of(large), f"{large.solving.mebibytes:.0f}", f"{large.checking.seconds:.2f}",
                      *(f"{factor:.1f}" for growth in growths for factor in growth),
                      "yes" if all(time <= 15 and memory <= 12 for time, memory in growths) else "no"])
    return table(["Problem", "Seconds", "MiB", "Check", "Time ×", "Memory ×", "Check time ×", "Check memory ×",
                  "Within 15 and 12"], lines)


def growth(sizes: Sequence[int], rows: Sequence[Row]) -> str:
    """One family at rising sizes. The degree is the slope of instances over size, in logarithms."""
    counts = [results[OURS].count("instances") for _, results in rows]
    lines = []
    for at, (problem, results) in enumerate(rows):
        ours, before, now = results[OURS], counts[at - 1] if at else None, counts[at]
        degree = f"{math.log(now / before, sizes[at] / sizes[at - 1]):.2f}" if before and now else ""
        lines.append([problem.name, now, degree, ours.count("conflicts"), ours.count("longest.learned"), time_of(ours)])
    return table(["Problem", "Instances", "Degree", "Conflicts above level 0", "Longest learned", "Seconds"], lines)
