"""Check results -> a mark, by the assignment's rubric and gates."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from mazegrade.assignment.model import Assignment, RubricItem
from mazegrade.model.check_ids import selects
from mazegrade.model.report import Adjustment, CheckResult, Report, RubricScore

DEFAULT_TOTAL = 100


def score(report: Report, assignment: Assignment) -> Report:
    """The report with its mark. Items that do not apply to this work are left out, and the rest fill the total."""
    rubric = assignment.rubric or _even_rubric(report.checks)
    automatic = [item for item in rubric if not item.by_person]
    total = sum(item.points for item in automatic) if assignment.rubric else DEFAULT_TOTAL
    generators = {item.generator for item in rubric if item.generator}
    by_check: dict[tuple[str, str | None], list[CheckResult]] = {}
    for result in report.checks:
        by_check.setdefault((result.id, result.part), []).append(result)

    def results_of(item: RubricItem) -> Iterator[CheckResult]:
        for (check_id, part), results in by_check.items():
            if any(selects(pattern, check_id, part) for pattern in item.checks):
                yield from (result for result in results if _counts_for(item, result, generators))

    shares = {item.name: _share(item, results_of(item)) for item in automatic}
    # With no maze to judge, an item without results was not met, rather than not asked.
    counted = [item for item in automatic if shares[item.name] is not None or not report.mazes]
    weight = sum(item.points for item in counted)
    scale = total / weight if weight else 0
    earned = {item.name: item.points * scale * (shares[item.name] or 0) for item in counted}
    lines = tuple(
        RubricScore(item.name, None, item.points, by_person=True)
        if item.by_person
        else RubricScore(item.name, round(earned[item.name], 2), round(item.points * scale, 2))
        for item in rubric
        if item.by_person or item.name in earned
    )
    mark = round(sum(earned.values()), 2)
    reason = gate_reason(report, assignment)
    has_error = any(result.status == "error" for result in report.checks)
    return replace(
        report,
        score=None if has_error else 0 if reason else mark,
        max_score=round(total, 2),
        rubric=lines,
        adjustments=(Adjustment(reason, -mark),) if reason and not has_error else (),
    )


def gate_reason(report: Report, assignment: Assignment) -> str | None:
    """Why this work earns 0 whatever else it does, if so."""
    for result in report.checks:
        if result.status == "failed" and any(selects(gate, result.id, result.part) for gate in assignment.gates):
            return f"{result.id} failed, which means 0 for this assignment"
    return "No maze could be read" if report.kind == "output" and not report.mazes else None


def _even_rubric(results: Sequence[CheckResult]) -> tuple[RubricItem, ...]:
    """With no rubric, every check that applies counts the same."""
    ids = dict.fromkeys(result.id for result in results if result.id != "output.format")
    return tuple(RubricItem(check_id, 1, (check_id,)) for check_id in ids)


def _share(item: RubricItem, results: Iterable[CheckResult]) -> float | None:
    """The share of its cases, counted for each solver, in which all of the item's checks pass."""
    credits = {"passed": 1.0, "warning": item.warning_credit}
    units: dict[tuple[str | None, str | None], float] = {}
    for result in results:
        unit = (result.case, result.solver)
        units[unit] = min(units.get(unit, 1), credits.get(result.status, result.credit if item.partial else 0))
    if not units:
        return None
    # A result about no one case speaks for all of them: its pass adds nothing, and its failure weighs as one case.
    if any(case for case, _ in units):
        units = {unit: credit for unit, credit in units.items() if unit[0] or credit < 1}
    return sum(units.values()) / len(units) if item.partial else min(units.values())


def _counts_for(item: RubricItem, result: CheckResult, generators: set[str]) -> bool:
    # A maze of a generator that no item names must not slip between the items.
    of_generator = item.generator in (None, result.generator) or result.generator not in generators
    case = (result.case or "").partition(" #")[0]  # a second maze of one case is "4x4 #2"
    return (
        of_generator
        and item.solver in (None, result.solver)
        and (not item.cases or result.case is None or any(fnmatchcase(case, pattern) for pattern in item.cases))
    )
