"""GitHub Actions: workflow commands that annotate a run, and the Markdown of its summary."""

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath

from mazegrade.display import marks, one_line, printable
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.faults import Fault, fault_title, group_faults
from mazegrade.report.hidden import NOT_FINAL, without_secrets
from mazegrade.report.terminal import fault_text

MOST_ANNOTATIONS = 10  # GitHub shows no more of one level for a step
LONGEST_TEXT = 4000
MOST_FAULTS = 50  # with LONGEST_TEXT, this keeps a summary under GitHub's 1 MiB in any script
LONGEST_NAME = 100
_HERE = PurePath()


@contextmanager
def commands_ignored() -> Iterator[None]:
    """What is printed meanwhile is only text. The runner otherwise obeys `##[...]` anywhere in a line."""
    token = secrets.token_hex(16)
    print(f"::stop-commands::{token}", flush=True)
    try:
        yield
    finally:
        print(f"::{token}::", flush=True)


def annotations(report: Report, folder: PurePath = _HERE) -> str:
    """One command a line, for each fault. A student's text never starts a line, where it would be obeyed.

    `folder` holds the checked files, from the repository's root.
    """
    faults = group_faults(without_secrets(report))
    errors = [fault for fault in faults if fault.first.status != "warning"]
    warnings = [fault for fault in faults if fault.first.status == "warning"]
    return "".join(
        _annotation(level, fault, report, folder)
        for level, of_level in (("error", errors), ("warning", warnings))
        for fault in of_level[:MOST_ANNOTATIONS]
    )


def step_summary(report: Report) -> str:
    report = without_secrets(report)
    faults = group_faults(report)
    blocks = [f"## {_literal(report.assignment or report.submission)}: {_mark(report)}", _rubric(report)]
    for fault in faults[:MOST_FAULTS]:
        blocks += [f"### {_literal(fault_title(fault))}", _fenced(fault_text(fault.first))]
    if len(faults) > MOST_FAULTS:
        blocks.append(f"And {len(faults) - MOST_FAULTS} more faults.")
    passed = sum(result.status == "passed" for result in report.checks)
    blocks.append(f"{passed} of {len(report.checks)} checks passed. {NOT_FINAL}")
    return "\n\n".join(filter(None, blocks)) + "\n"


def _annotation(level: str, fault: Fault, report: Report, folder: PurePath) -> str:
    result = fault.first
    properties = {**_place(result, report, folder), "title": fault_title(fault)}
    listed = ",".join(f"{name}={_escaped_property(value)}" for name, value in properties.items())
    return f"::{level} {listed}::{_escaped(_advice(result))}\n"


def _advice(result: CheckResult) -> str:
    return (f"{result.message}\nHint: {result.hint}" if result.hint else result.message)[:LONGEST_TEXT]


def _place(result: CheckResult, report: Report, folder: PurePath) -> dict[str, str]:
    """What a program printed is in no file of the repository."""
    if report.kind == "output" and result.source and result.line:
        return {"file": (folder / result.source).as_posix(), "line": str(result.line)}
    return {}


def _escaped(text: str) -> str:
    return printable(text).replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _escaped_property(text: str) -> str:
    return _escaped(text).replace(":", "%3A").replace(",", "%2C")


def _mark(report: Report) -> str:
    if report.score is None:
        return "no mark, because the grader could not finish"
    return f"{marks(report.score)} / {marks(report.max_score)}"


def _rubric(report: Report) -> str:
    rows = [
        f"| {_literal(item.name)} | {'–' if item.earned is None else marks(item.earned)} / {marks(item.points)} |"
        for item in report.rubric
    ]
    rows += [f"| {_literal(change.reason)} | {marks(change.points)} |" for change in report.adjustments]
    return "\n".join(["| Rubric | Marks |", "|---|---:|", *rows]) if rows else ""


def _literal(text: str) -> str:
    """One line of Markdown that shows this text as it is."""
    return re.sub(r"[\\`*_\[\]<>|&~#$@!]", r"\\\g<0>", one_line(text)[:LONGEST_NAME])


def _fenced(text: str) -> str:
    """A code block whose fence is longer than any run of backticks inside it."""
    text = printable(text)[:LONGEST_TEXT]
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}text\n{text.rstrip()}\n{fence}"
