"""The closing summary of a class: the spread of marks, the commonest failures, and who needs a look."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean, median

from mazegrade.model.report import Report
from mazegrade.report.clean import marks, one_line

_BANDS = 5
_BAR = 30
_FAILURES = 5
_PEOPLE = 20
_WIDTH = 300
# A reason that more students than this share is said once.
_SHARED = 3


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
    flagged = sorted((report for report in reports if report.attention), key=lambda report: report.score is not None)
    if not flagged:
        yield "Nobody needs a look."
        return
    yield f"Need a look: {len(flagged)}"
    by_reason = defaultdict(list)
    for report in flagged:
        for reason in report.attention:
            by_reason[reason].append(report.submission)
    lines = []
    for report in flagged:
        for reason in report.attention:
            students = by_reason[reason]
            if len(students) <= _SHARED:
                lines.append(f"{report.submission}: {reason}")
            elif students[0] == report.submission:
                lines.append(f"{', '.join(students[:_SHARED])} and {len(students) - _SHARED} more: {reason}")
    for line in lines[:_PEOPLE]:
        yield f"  - {one_line(line[:_WIDTH])}{'...' * (len(line) > _WIDTH)}"
    if len(lines) > _PEOPLE:
        yield f"  and {len(lines) - _PEOPLE} more, in index.html and grades.csv"
