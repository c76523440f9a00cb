"""The instructor's page: who needs a person, how the marks fell, which checks failed, and everyone in a table."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from statistics import fmean, median

from mazegrade.model.report import Report, Status
from mazegrade.report.causes import concerns_of, edition_hints, group_by_cause
from mazegrade.report.html.render import render

BANDS = 10


@dataclass(frozen=True)
class Row:
    report: Report
    status: Status
    failed: tuple[str, ...]  # check ids
    needs_a_look: bool


@dataclass(frozen=True)
class Band:
    low: int  # per cent of full marks
    high: int
    count: int


@dataclass(frozen=True)
class FailureRate:
    id: str
    failed: int  # submissions
    judged: int


def class_page(reports: Iterable[Report], links: Mapping[str, str]) -> str:
    """`links` gives the address of each submission's own page, by its id."""
    reports = list(reports)
    scores = [report.score for report in reports if report.score is not None]
    rows = [_row(report) for report in reports]
    return render(
        "class",
        assignment=reports[0].assignment if reports else "",
        max_score=max((report.max_score for report in reports), default=0),
        rows=rows,
        graded=len(scores),
        median=median(scores) if scores else None,
        mean=fmean(scores) if scores else None,
        bands=_bands(reports),
        rates=_failure_rates(reports),
        causes=group_by_cause(reports),
        edition_hints=edition_hints(reports),
        links=links,
    )


def _ids(report: Report, *statuses: Status) -> tuple[str, ...]:
    return tuple(dict.fromkeys(result.id for result in report.checks if result.status in statuses))


def _row(report: Report) -> Row:
    failed, warned = _ids(report, "failed"), _ids(report, "warning")
    status: Status = "passed"
    if _ids(report, "error"):
        status = "error"
    elif failed:
        status = "failed"
    elif warned:
        status = "warning"
    return Row(report, status, failed, any(not concern.routine for concern in concerns_of(report)))


def _bands(reports: list[Report]) -> list[Band]:
    """Tenths of full marks. The last holds full marks and bonuses too."""
    counts = Counter(
        max(0, min(BANDS - 1, int(round(report.score * BANDS / report.max_score, 6))))
        for report in reports
        if report.score is not None and report.max_score
    )
    return [Band(band * 100 // BANDS, (band + 1) * 100 // BANDS, counts[band]) for band in range(BANDS)]


def _failure_rates(reports: list[Report]) -> list[FailureRate]:
    """Of the submissions on which a check gave a verdict, how many failed it at least once."""
    judged = Counter(check_id for report in reports for check_id in _ids(report, "passed", "warning", "failed"))
    failed = Counter(check_id for report in reports for check_id in _ids(report, "failed"))
    rates = [FailureRate(check_id, failed[check_id], count) for check_id, count in judged.items()]
    return sorted(rates, key=lambda rate: (-rate.failed / rate.judged, rate.id))
