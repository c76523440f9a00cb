"""A report as plain text. Colour only repeats what the words say."""

import textwrap
from collections import Counter
from collections.abc import Callable

from mazegrade.display import marks, one_line, printable
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.faults import Fault, group_faults, subject
from mazegrade.report.text_sketch import draw

WIDTH = 100
MOST_CASES_NAMED = 8
_MOST_INPUT_LINES = 25

Paint = Callable[[str, str], str]  # text and status -> text


def terminal_report(report: Report, paint: Paint = lambda text, status: text) -> str:
    against = f" against {report.assignment}" if report.assignment else ", held to its own claims"
    lines = [one_line(f"Checked {report.submission}{against}: {_mazes(report)}")]
    lines += [line for note in report.notes for line in _wrapped(f"Note: {note}")]
    for fault in group_faults(report):
        lines += ["", *_fault(fault, paint)]
    skips = Counter(result.blocked_by for result in report.checks if result.status == "skipped")
    for blocker in skips:
        ids = dict.fromkeys(result.id for result in report.checks if result.blocked_by == blocker)
        lines += ["", *_wrapped(f"SKIPPED until {blocker} passes: {', '.join(ids)}")]
    return "\n".join([*lines, "", *_marks(report), _closing(report, paint)]) + "\n"


def fault_text(result: CheckResult) -> str:
    """The message, the witness, the student's lines and the hint. No line starts with a student's text."""
    lines = _wrapped(result.message, "  ")
    if result.sketch:
        lines += ["", *(f"  {line}" for line in draw(result, result.sketch) if line), ""]
    if result.line:
        lines.append(one_line(f"  At line {result.line}" + (f" of {result.source}" if result.source else "")))
    # The sketch already shows a drawing's lines, so beside it only a claim's own line is worth quoting.
    quoted = [pair for pair in result.excerpt if pair[0] == result.line] if result.sketch else result.excerpt
    if not result.sketch or any(character.isalpha() for _, text in quoted for character in text):
        lines += [f"  {number:>6} | {one_line(text)}".rstrip() for number, text in quoted]
    lines += [f"  | {line}".rstrip() for line in printable(result.detail).splitlines()]
    for name, text in result.input:
        shown = printable(text).splitlines()
        if len(shown) <= _MOST_INPUT_LINES and max(map(len, shown), default=0) <= WIDTH:
            lines += [f"  Given as {one_line(name)}:", *(f"  | {line}" for line in shown)]
        else:
            lines.append(f"  What was given as {one_line(name)} is on the page that --html writes.")
    if result.hint:
        first, *rest = printable(result.hint).split("\n")
        lines += [*_wrapped(f"Hint: {first}", "  "), *(f"    {line}".rstrip() for line in rest)]
    if result.reproduce:
        lines.append(f"  Again: {one_line(result.reproduce)}")
    return "\n".join(lines)


def _wrapped(text: str, indent: str = "") -> list[str]:
    options = {
        "initial_indent": indent,
        "subsequent_indent": "  ",
        "break_long_words": False,
        "break_on_hyphens": False,
    }
    lines = textwrap.wrap(one_line(text), WIDTH, **options)  # type: ignore[arg-type]
    # A CI runner reads a line that starts with "::" as a command, indented or not.
    return [line.replace("::", "> ::", 1) if line.lstrip().startswith("::") else line for line in lines]


def _mazes(report: Report) -> str:
    sizes = [f"{maze.rows}x{maze.cols}" + ("" if maze.grid == "square" else f" {maze.grid}") for maze in report.mazes]
    if not sizes:
        return "no maze"
    return f"{len(sizes)} {'maze' if len(sizes) == 1 else 'mazes'} ({_some(list(dict.fromkeys(sizes)))})"


def _some(names: list[str]) -> str:
    more = len(names) - MOST_CASES_NAMED
    return ", ".join(names[:MOST_CASES_NAMED]) + (f" and {more} more" if more > 0 else "")


def _fault(fault: Fault, paint: Paint) -> list[str]:
    first = fault.first
    lines = [f"{paint(first.status.upper(), first.status)} {one_line(subject(first))}", fault_text(first)]
    others = dict.fromkeys(result.case for result in fault.results if result.case != first.case)
    if cases := [case for case in others if case]:
        lines += _wrapped(f"Also in: {_some(cases)}", "  ")
    return lines


def _marks(report: Report) -> list[str]:
    """The lines of the rubric that lost marks or wait for a person."""
    if report.score is None or not report.assignment:
        return []
    rows = [
        (
            item.name,
            f"{marks(item.points)} more, from a person"
            if item.earned is None
            else f"{marks(item.earned)} / {marks(item.points)}",
        )
        for item in report.rubric
        if item.earned != item.points and report.mazes
    ]
    rows += [
        (change.reason, "+" * (change.points > 0) + marks(change.points))
        for change in report.adjustments
        if change.points
    ]
    width = max((len(name) for name, _ in rows), default=0)
    return [f"  {one_line(name):<{width}}  {figures}" for name, figures in rows]


def _closing(report: Report, paint: Paint) -> str:
    tally = Counter(result.status for result in report.checks)
    words = {"passed": "passed", "warning": "warned", "failed": "failed", "skipped": "skipped", "error": "broke"}
    counts = ", ".join(f"{tally[status]} {word}" for status, word in words.items() if tally[status])  # type: ignore[index]
    if report.score is None:
        return f"{paint('No mark', 'error')}: the grader could not finish. Checks: {counts}."
    mark = f"Mark: {marks(report.score)} / {marks(report.max_score)}"
    return f"{paint(mark, 'failed' if tally['failed'] else 'passed')}. Checks: {counts}."
