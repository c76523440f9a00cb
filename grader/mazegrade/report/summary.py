"""The closing summary of a class: the spread of marks, the commonest failures, and who needs a look."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean, median

from mazegrade.display import marks, one_line
from mazegrade.model.report import Report
from mazegrade.report.causes import Cause, concerns_of, edition_hints, group_by_cause

_BANDS = 5
_BAR = 30
_FAILURES = 5
_LINES = 8  # under one cause
_NAMED = 3
_WIDTH = 300
_COLUMNS = 110


def class_summary(reports: Sequence[Report]) -> str:
    """Plain text. No line starts with a student's words, which a CI service could take for a command."""
    sections = ("\n".join(lines(reports)) for lines in (_spread, _failures, _attention))
    return "\n\n".join(filter(None, sections))


def _spread(reports: Sequence[Report]) -> Iterator[str]:
    graded = [(report.score, report.max_score) for report in reports if report.score is not None]
    if not graded:
        return
    scores, top = [score for score, _ in graded], max(most for _, most in graded)
    figures = {"lowest": min(scores), "median": median(scores), "mean": fmean(scores), "highest": max(scores)}
    yield f"Marks out of {marks(top)}: " + ", ".join(f"{name} {marks(value)}" for name, value in figures.items())
    bands = Counter(_BANDS if score >= most else int(_BANDS * score / most) for score, most in graded)
    width = 100 // _BANDS
    for band in range(_BANDS, -1, -1):
        label = "full" if band == _BANDS else f"{band * width}-{(band + 1) * width - 1}%"
        bar = "#" * -(-bands[band] * min(_BAR, max(bands.values())) // max(bands.values()))
        yield f"  {label:>6} {bands[band]:>5}  {bar}".rstrip()


def _failures(reports: Sequence[Report]) -> Iterator[str]:
    failing = Counter(
        check_id for report in reports for check_id in sorted({c.id for c in report.checks if c.status == "failed"})
    )
    if failing:
        yield "Commonest failures"
    for check_id, students in failing.most_common(_FAILURES):
        yield f"  {check_id:<20} {students} of {len(reports)}"


def _attention(reports: Sequence[Report]) -> Iterator[str]:
    hints = edition_hints(reports)
    for hint in hints:
        yield from _wrapped(f"Check the assignment: {_cut(hint, 2 * _WIDTH)}", "")
        yield ""
    causes = group_by_cause(reports)
    flagged = sum(any(not concern.routine for concern in concerns_of(report)) for report in reports)
    if flagged:
        yield f"Need a look: {flagged}"
    else:
        yield "No single student needs a look." if hints else "Nobody needs a look."
    for cause in causes:
        if not cause.routine:
            yield from _cause(cause)
    for cause in causes:
        if cause.routine:
            yield ""
            yield f"Routine: {cause.students} of {len(reports)}. {_cut(cause.lines[0].detail)} {cause.remedy}"


def _cause(cause: Cause) -> Iterator[str]:
    if cause.heading:
        students = "1 student" if cause.students == 1 else f"{cause.students} students"
        at_stake = f", {marks(cause.at_stake)} marks at stake" if cause.at_stake else ""
        yield ""
        yield f"{cause.heading} ({students}{at_stake})"
        yield from _wrapped(f"What to do: {cause.remedy}", "  ")
    for line in cause.lines[:_LINES]:
        names = ", ".join(report.submission for report in line.reports[:_NAMED])
        more = f" and {len(line.reports) - _NAMED} more" if len(line.reports) > _NAMED else ""
        yield f"  - {_cut(f'{names}{more}: {line.detail}')}"
    if left := sum(len(line.reports) for line in cause.lines[_LINES:]):
        yield f"  and {left} more, in index.html and grades.csv"


def _cut(text: str, most: int = _WIDTH) -> str:
    return one_line(text if len(text) <= most else f"{text[:most]}...")


def _wrapped(text: str, indent: str) -> list[str]:
    """Later lines start with a bar, so that none starts with a student's words."""
    return textwrap.wrap(
        text, _COLUMNS, initial_indent=indent, subsequent_indent="  | ", break_long_words=False, break_on_hyphens=False
    )
