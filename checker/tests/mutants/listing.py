"""The mutants of the checker: those of cargo-mutants, and one for each statement that does nothing but check."""
import json
import re
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# cargo-mutants deletes no statement, and does not look inside a macro.
REQUIREMENT = re.compile(r"\brequire!\(")
CALL = re.compile(r"^ +([\w.:]+\(.*\)\?;)$", re.MULTILINE)
REFUSAL = re.compile(r"^ +(return [\w.\s]*(Err|malformed|unsupported|refuse|unknown)\((?s:.*?);)$", re.MULTILINE)


@dataclass(frozen=True)
class Function:
    file: str
    body: range
    """The offsets of its braces and all between them."""
    is_opaque: bool
    """Whether it returns `impl Iterator`."""


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    span: range
    replacement: str
    function: Function | None
    is_dropped_check: bool = False


def offsets(text: str, span: Any) -> range:
    lines = text.splitlines(keepends=True)
    start, end = (sum(map(len, lines[: span[at]["line"] - 1])) + span[at]["column"] - 1 for at in ("start", "end"))
    return range(start, end)


def function_of(file: str, text: str, entry: Any) -> Function:
    span = offsets(text, entry["span"])
    start = re.compile(r"\bfn \w+[(<]").search(text, span.start)
    assert start, entry
    at, depth = start.start(), 0
    while text[at] != "{" or depth > 0:
        depth += (text[at] == "(") - (text[at] == ")")
        at += 1
    return Function(file, range(at, span.stop), "impl Iterator" in entry["return_type"])


def dropped_checks(function: Function, text: str) -> Iterator[Mutant]:
    for pattern, group, replacement in [(REQUIREMENT, 0, "require!(true || "), (CALL, 1, ""), (REFUSAL, 1, "")]:
        for found in pattern.finditer(text, function.body.start, function.body.stop):
            start, line = found.start(group), text.count("\n", 0, found.start(group)) + 1
            name = f"{function.file}:{line}: drop {text[start:].splitlines()[0]:.90}"
            yield Mutant(name, function.file, range(start, found.end(group)), replacement, function, True)


def mutants(root: Path) -> list[Mutant]:
    command = ["cargo", "mutants", "--package=trigsat-check", "--list", "--json"]
    found = []
    for entry in json.loads(subprocess.run(command, cwd=root, check=True, stdout=subprocess.PIPE).stdout):
        file, text = entry["file"], (root / entry["file"]).read_text()
        function = function_of(file, text, entry["function"]) if entry["function"] else None
        found.append(Mutant(entry["name"], file, offsets(text, entry["span"]), entry["replacement"], function))
    for function in dict.fromkeys(mutant.function for mutant in list(found)):
        if function:
            found.extend(dropped_checks(function, (root / function.file).read_text()))
    return found
