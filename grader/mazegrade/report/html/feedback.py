"""One student's page: the mark and its rubric, then each fault with its witness."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from mazegrade.model.report import CheckResult, Report, Status
from mazegrade.report.faults import Fault, group_faults
from mazegrade.report.hidden import NOT_FINAL, without_secrets
from mazegrade.report.html.picture import Picture, pictures_of
from mazegrade.report.html.render import render

WORST_FIRST: tuple[Status, ...] = ("error", "failed", "skipped", "warning", "passed")
MOST_LISTED = 40  # results under one fault or one check; a file can hold thousands of mazes


@dataclass(frozen=True)
class Card:
    first: CheckResult
    others: tuple[CheckResult, ...]
    pictures: tuple[Picture, ...]
    marked_lines: set[int]
    blocks: list[str]  # the checks that it kept from being judged


@dataclass(frozen=True)
class CheckRow:
    id: str
    results: tuple[CheckResult, ...]  # worst first
    counts: Counter[Status]


def feedback_page(report: Report, self_check: bool = False) -> str:
    """`self_check` adds that passing is not the final mark. What is for the instructor alone is left out."""
    report = without_secrets(report)
    skips = [result for result in report.checks if result.status == "skipped"]
    return render(
        "feedback",
        report=report,
        self_check=self_check,
        not_final=NOT_FINAL,
        cards=[_card(fault, skips) for fault in group_faults(report)],
        counts=Counter(result.status for result in report.checks),
        rows=_check_rows(report),
        most_listed=MOST_LISTED,
    )


def _card(fault: Fault, skips: list[CheckResult]) -> Card:
    first = fault.first
    others = tuple(result for result in fault.results if result is not first)
    cases = {result.case for result in fault.results}
    blocks = dict.fromkeys(
        skip.id
        for skip in skips
        if skip.blocked_by == first.id and (None in cases or skip.case in cases) and first.solver in (None, skip.solver)
    )
    return Card(first, others, pictures_of(first), _marked_lines(first), list(blocks))


def _marked_lines(result: CheckResult) -> set[int]:
    """The result's own line; but where that only starts a drawing, the lines of the witness's rows."""
    sketch, excerpt = result.sketch, result.excerpt
    if sketch and excerpt and result.line == excerpt[0][0]:
        rows_and_walls_alternate = len(excerpt) == 2 * sketch.rows + 1 and excerpt[0][1].lstrip().startswith("+")
        return {excerpt[0][0] + 2 * row + 1 for row, _ in result.cells} if rows_and_walls_alternate else set()
    return {result.line} if result.line else set()


def _check_rows(report: Report) -> list[CheckRow]:
    by_id: defaultdict[str, list[CheckResult]] = defaultdict(list)
    for result in report.checks:
        by_id[result.id].append(result)
    return [
        CheckRow(
            check_id,
            tuple(sorted(results, key=lambda result: WORST_FIRST.index(result.status))),
            Counter(result.status for result in results),
        )
        for check_id, results in by_id.items()
    ]
