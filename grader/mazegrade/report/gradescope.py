"""Gradescope's results.json."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from mazegrade.display import marks, printable
from mazegrade.model.report import Report
from mazegrade.report.faults import fault_title, group_faults
from mazegrade.report.hidden import without_secrets
from mazegrade.report.terminal import fault_text

Json = dict[str, Any]

NOT_GRADED = (
    "The grader could not finish, so this 0 is not your mark. It is not your fault. "
    "Tell your instructor, who can grade this submission again."
)
MOST_FAULTS = 50


def gradescope_results(report: Report) -> Json:
    """The rubric's items carry the marks, and each fault is a test with its witness.

    Hidden cases count in the rubric, so with any of them the marks too wait until grades are published. Gradescope
    then withholds the total by itself.
    """
    report = without_secrets(report)
    has_hidden = any(result.hidden for result in report.checks)
    tests = [*_verdicts(report, hidden=False), *_verdicts(report, hidden=True), *_marks(report, has_hidden)]
    lines = list(report.notes)
    if has_hidden:
        lines.insert(0, "Passing the checks shown here is not the final mark: hidden cases count too.")
    if report.score is None:
        lines.insert(0, NOT_GRADED)
    return _results(report.score, lines, [{"number": str(number), **test} for number, test in enumerate(tests, 1)])


def ungraded_results() -> Json:
    """Gradescope has no way to say "no mark yet", and without a file it gives 0 with no reason."""
    return _results(None, [NOT_GRADED], [])


def _results(score: float | None, lines: list[str], tests: list[Json]) -> Json:
    return {
        "score": score or 0,
        "output": printable("\n".join(lines)),
        "output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": {"graded": score is not None},
        "tests": tests,
    }


def _verdicts(report: Report, hidden: bool) -> Iterator[Json]:
    """Public and hidden cases are grouped apart, so that neither's fault is told through the other."""
    results = tuple(result for result in report.checks if result.hidden == hidden)
    for fault in group_faults(replace(report, checks=results))[:MOST_FAULTS]:
        is_warning = fault.first.status == "warning"
        name = f"{'Warning: ' if is_warning else ''}{fault_title(fault)}"
        yield _test(name, is_warning, fault_text(fault.first), hidden)
    passed = [result for result in results if result.status == "passed"]
    if results:
        name = f"{len(passed)} of {len(results)} {'hidden ' if hidden else ''}checks passed"
        sound = all(result.status in ("passed", "warning") for result in results)
        yield _test(name, sound, "", hidden)


def _marks(report: Report, hidden: bool) -> Iterator[Json]:
    if report.score is None:
        return
    for item in report.rubric:
        if item.earned is not None:
            test = _test(item.name, item.earned >= item.points, "", hidden)
            yield {**test, "score": item.earned, "max_score": item.points}
    for change in report.adjustments:
        yield _test(change.reason, change.points >= 0, f"This changes the total by {marks(change.points)}.", hidden)


def _test(name: str, passed: bool, output: str, hidden: bool) -> Json:
    return {
        "name": printable(name),
        "name_format": "text",
        "status": "passed" if passed else "failed",
        "output": printable(output),
        "output_format": "text",
        "visibility": "after_published" if hidden else "visible",
    }
