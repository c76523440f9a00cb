"""Check results -> a mark, by the assignment's rubric and gates."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from statistics import fmean

from mazegrade.model.assignment import Assignment, RubricItem
from mazegrade.model.check_ids import UNMARKED, selects
from mazegrade.model.report import Adjustment, CheckResult, Report, RubricScore, case_name

DEFAULT_TOTAL = 100
Unit = tuple[str | None, str | None]  # a case and a solver, which earn their share of an item together


def score(report: Report, assignment: Assignment) -> Report:
    """The report with its mark. Items that do not apply to this work are left out, and the rest fill the total."""
    rubric = assignment.rubric or _even_rubric(report.checks)
    automatic = [item for item in rubric if not item.by_person]
    total = sum(item.points for item in automatic) if assignment.rubric else DEFAULT_TOTAL
    if report.mazes and _picks_no_case(report, automatic):
        automatic = list(_even_rubric(report.checks))
        rubric = (*automatic, *(item for item in rubric if item.by_person))
    shares = _shares(report, automatic, assignment)
    # With no maze to judge, an item without results was not met, rather than not asked.
    counted = [item for item in automatic if item.name in shares or not report.mazes]
    weight = sum(item.points for item in counted)
    scale = total / weight if weight else 0
    earned = {item.name: item.points * scale * shares.get(item.name, 0) for item in counted}
    lines = tuple(
        RubricScore(item.name, None, item.points, by_person=True)
        if item.by_person
        else RubricScore(item.name, round(earned[item.name], 2), round(item.points * scale, 2))
        for item in rubric
        if item.by_person or item.name in earned
    )
    mark = round(sum(earned.values()), 2)
    report = replace(report, score=mark, max_score=round(total, 2), rubric=lines, adjustments=())
    if any(result.status == "error" for result in report.checks):
        return replace(report, score=None)
    if reason := gate_reason(report, assignment):
        return replace(report, score=0, adjustments=(Adjustment(reason, -mark),))
    return report


def gate_reason(report: Report, assignment: Assignment) -> str | None:
    """Why this work earns 0 whatever else it does, if so."""
    for result in report.checks:
        if result.status == "failed" and any(selects(gate, result.id, result.part) for gate in assignment.gates):
            return f"{result.id} failed, which means 0 for this assignment"
    return "No maze could be read" if report.kind == "output" and not report.mazes else None


def marks_resting_on(results: Sequence[CheckResult], report: Report, assignment: Assignment) -> float:
    """The points of the rubric's items that count any of these results."""
    rubric = [item for item in assignment.rubric or _even_rubric(report.checks) if not item.by_person]
    names = {name for name, counted in _results_by_item(results, rubric).items() if counted}
    return sum(line.points for line in report.rubric if line.name in names)


def _even_rubric(results: Sequence[CheckResult]) -> tuple[RubricItem, ...]:
    """With no rubric, every check that applies counts the same."""
    ids = dict.fromkeys(result.id for result in results if result.id not in ("output.format", *UNMARKED))
    return tuple(RubricItem(check_id, 1, (check_id,)) for check_id in ids)


def _picks_no_case(report: Report, items: Sequence[RubricItem]) -> bool:
    """Whether every item names its cases, and the work answers none of them. Only a self-check can come to this."""
    if not (items and all(item.cases for item in items)):
        return False
    return not any(result.case for results in _results_by_item(report.checks, items).values() for result in results)


def _shares(report: Report, items: Sequence[RubricItem], assignment: Assignment) -> dict[str, float]:
    """The share that each item earns, from 0 to 1, by its name. An item that no result counts for is left out."""
    by_item = _results_by_item(report.checks, items)
    charged = {
        (result.id, result.case, result.solver)
        for item in items
        for result in by_item[item.name]
        if result.blocked_by == "output.sections" and item.points
    }
    shares = {}
    for item in items:
        by_unit: dict[Unit, list[CheckResult]] = defaultdict(list)
        for result in by_item[item.name]:
            by_unit[result.case, result.solver].append(result)
        if by_unit:
            credits = {unit: _credit(item, results, charged) for unit, results in by_unit.items()}
            counted = list(_counted_credits(_with_solvers(credits, assignment), assignment))
            shares[item.name] = fmean(counted) if item.partial else min(counted)
    return shares


def _results_by_item(results: Sequence[CheckResult], items: Sequence[RubricItem]) -> dict[str, list[CheckResult]]:
    generators = {item.generator for item in items if item.generator}
    by_check: dict[tuple[str, str | None], list[CheckResult]] = defaultdict(list)
    for result in results:
        by_check[result.id, result.part].append(result)
    return {
        item.name: [
            result
            for (check_id, part), alike in by_check.items()
            if any(selects(pattern, check_id, part) for pattern in item.checks)
            for result in alike
            if _counts_for(item, result, generators)
        ]
        for item in items
    }


def _counts_for(item: RubricItem, result: CheckResult, generators: set[str]) -> bool:
    # A maze of a generator that no item names must not slip between the items.
    of_generator = item.generator in (None, result.generator) or result.generator not in generators
    if not of_generator or item.solver not in (None, result.solver):
        return False
    return not (item.cases and result.case) or any(fnmatchcase(case_name(result.case), one) for one in item.cases)


def _credit(item: RubricItem, results: list[CheckResult], charged: set[tuple[str, str | None, str | None]]) -> float:
    """What one case and solver earn of their share of an item: as much as their worst result.

    A line that was left out costs only the checks that needed it, so a missing length leaves a right count its half.
    `charged` holds those checks, for each case and solver, so that output.sections does not charge the line again.
    """

    def credit_of(result: CheckResult) -> float:
        if result.status in ("passed", "warning"):
            return 1 if result.status == "passed" else item.warning_credit
        if result.status != "failed" or not item.partial:
            return 0
        refund = sum(share for check, solver, share in result.overlaps if (check, result.case, solver) in charged)
        return min(round(result.credit + refund, 3), 1)

    judged = [result for result in results if result.blocked_by != "output.sections"]
    worst = min(map(credit_of, judged), default=0)
    if len(judged) < len(results) and not item.partial:
        return 0
    return worst * len(judged) / len(results)


def _with_solvers(credits: dict[Unit, float], assignment: Assignment) -> dict[Unit, float]:
    """Printing a given maze back is no work. Beside a solver's results, such a case's own can only lower those."""
    solved = {case for case, solver in credits if solver} & {case.name for case in assignment.cases if case.gives_maze}
    return {
        (case, solver): min(credit, credits.get((case, None), 1)) if case in solved else credit
        for (case, solver), credit in credits.items()
        if solver or case not in solved
    }


def _counted_credits(credits: dict[Unit, float], assignment: Assignment) -> Iterator[float]:
    """The credits to average. Those about no one case speak for all: a pass adds nothing, a failure weighs as one case.

    Under submission.all_cases the same holds for mazes that nobody asked for, and a case weighs the same however often
    it is answered. Otherwise many small mazes could drown the cases that are missing.
    """
    asked = {case.name for case in assignment.cases} if assignment.submission.all_cases else None
    by_case: dict[Unit, list[float]] = defaultdict(list)
    others = []
    for (case, solver), credit in credits.items():
        if case and not asked:
            by_case[case, solver].append(credit)
        elif case and asked and case_name(case) in asked:
            by_case[case_name(case), solver].append(credit)
        else:
            others.append(credit)
    yield from map(fmean, by_case.values())
    yield from (credit for credit in others if credit < 1 or not by_case)
