"""BenchExec's tool-info module for trigsat."""

import json
from typing import Any

from benchexec import result  # type: ignore[import-untyped]
from benchexec.tools.template import BaseTool2  # type: ignore[import-untyped]


def summary(output: list[str]) -> dict[str, Any]:
    """What `--json` printed. BenchExec mixes standard error into the output."""
    for line in output:
        if line.startswith('{"file":'):
            try:
                return dict(json.loads(line))
            except json.JSONDecodeError:
                continue
    return {}


class Tool(BaseTool2):  # type: ignore[misc]
    """Runs `trigsat solve --check`, so an answer counts only if its certificate is verified.

    `true` is sat and `false` is unsat. A script with several queries is `done` once all have an answer.
    A column may be `answers`, `strategy`, or a count of `--stats`, such as `instances`.
    """

    def name(self) -> str:
        return "trigsat"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("trigsat"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="trigsat"))

    def cmdline(
        self, executable: str, options: list[str], task: BaseTool2.Task, rlimits: BaseTool2.ResourceLimits
    ) -> list[str]:
        # Time and memory are left to BenchExec, which then tells the two limits apart.
        has_threads = any(option.startswith("--threads") for option in options)
        threads = [] if has_threads else [f"--threads={rlimits.cpu_cores or 1}"]
        return [executable, "solve", "--check", "--json", *threads, *options, "--", task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        report = summary(run.output)
        answers = [query["answer"] for query in report.get("queries", [])]
        if run.exit_code.value != 0 or not answers:
            return str(result.RESULT_ERROR)
        if "unknown" in answers or not report["checked"]:
            return str(result.RESULT_UNKNOWN)
        if len(answers) > 1:
            return str(result.RESULT_DONE)
        return str(result.RESULT_TRUE_PROP if answers == ["sat"] else result.RESULT_FALSE_PROP)

    def get_value_from_output(self, output: list[str], identifier: str) -> str | None:
        queries = summary(output).get("queries", [])
        if identifier == "answers":
            return " ".join(query["answer"] for query in queries)
        if identifier == "strategy":
            return " ".join(query["strategy"] for query in queries)
        counts = [query["stats"][identifier] for query in queries if identifier in query["stats"]]
        return str(sum(counts)) if counts else None
