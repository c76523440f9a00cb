"""Holds visits to a solver's rule, which needs them as a list.

A grid of last digits does not state their order, so the orders that it allows are tried in turn.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mazegrade.algorithms import Solver
from mazegrade.algorithms.plugin_calls import call_plugin, checked_finding
from mazegrade.model.finding import Finding, SearchProblem, count, failed, passed, warning
from mazegrade.model.geometry import Cell

_MOST_ORDERS = 200
_MOST_CELLS_JUDGED = 200_000  # by the rule, over all the orders that are tried
_MOST_STEPS = 500_000  # cells looked at, in the search for orders


def judge_list(solver: Solver, search: SearchProblem, visits: Sequence[Cell]) -> Finding:
    assert solver.rule is not None
    answer = call_plugin(solver.rule, search, tuple(visits))
    if answer is None:
        name = "a search" if solver.name == "any" else solver.name
        return passed(f"Some run of {name} makes the {count(len(visits), 'visit')} listed, in that order.")
    return checked_finding(solver.rule, answer)


def judge_grid(solver: Solver, search: SearchProblem, numbers: Mapping[Cell, int]) -> Finding:
    """Pass if the rule allows an order that the numbers fit, fail if it allows none, and warn if they are too many."""
    shown: dict[str, Any] = {"maze": search.maze, "line": search.maze.line, "labels": numbers}
    if solver.may_count_steps and not _count_each_cell_once(numbers):
        message = "The numbers do not count first visits. If they count every step, they do not show the order."
        return warning(message, "Look at the order by eye, or number each cell once.", **shown)
    are_whole = len(numbers) < 10 or max(numbers.values()) > 9
    if are_whole and len(set(numbers.values())) == len(numbers):
        return replace(judge_list(solver, search, sorted(numbers, key=numbers.__getitem__)), **shown)
    most = min(_MOST_ORDERS, _MOST_CELLS_JUDGED // len(numbers) + 1)
    finding = failed(
        f"These numbers are no order in which {solver.name} can visit the cells.",
        "Number the cells in the order in which you first visit them, and print the last digit of each.",
        cells=tuple(numbers),
    )
    for tried, order in enumerate(_orders(solver, search, numbers)):
        if order is None or tried == most:
            message = "The last digits allow too many orders of visits to try them all, and none that was tried fits."
            return warning(message, "Look at the order by eye, or ask for whole numbers.", **shown)
        verdict = judge_list(solver, search, order)
        if verdict.status != "failed":
            return replace(verdict, **shown)
        finding = finding if tried else verdict
    return replace(finding, **shown)


def _count_each_cell_once(numbers: Mapping[Cell, int]) -> bool:
    modulus = 10 if max(numbers.values()) < 10 else len(numbers) + 1
    due = (Counter((first + visit) % modulus for visit in range(len(numbers))) for first in (0, 1))
    return Counter(numbers.values()) in due


def _orders(solver: Solver, search: SearchProblem, numbers: Mapping[Cell, int]) -> Iterator[list[Cell] | None]:
    """Yield each order that fits the last digits, and None if the search for them runs out of steps.

    Each visit is a start or the neighbour of an earlier one. Neighbours of the latest visits are tried first.
    """
    by_digit: dict[int, list[Cell]] = defaultdict(list)
    for cell, number in numbers.items():
        by_digit[number].append(cell)
    starts = {search.entrance, search.exit} if solver.has_two_fronts else {search.entrance}
    digits = Counter(numbers.values())
    firsts = [first for first in (0, 1) if digits == Counter((first + visit) % 10 for visit in range(len(numbers)))]
    order: dict[Cell, int] = {}

    def choices(first: int) -> list[Cell]:
        """Return the cells that can come next, best last."""
        free = [cell for cell in by_digit[(first + len(order)) % 10] if cell not in order]
        latest = {cell: max(order.get(near, -1) for near in (cell, *search.graph[cell])) for cell in free}
        beside_start = {cell for start in starts for cell in (start, *search.graph[start])}
        able = [cell for cell in free if latest[cell] >= 0 or cell in beside_start or not solver.visits_the_path]
        return sorted(able, key=latest.__getitem__)

    steps = _MOST_STEPS
    for first in firsts:
        pending = [choices(first)]
        while pending:
            if pending[-1]:
                order[pending[-1].pop()] = len(order)
                pending.append(choices(first))
                if len(order) == len(numbers):
                    yield list(order)
            else:
                pending.pop()
                if order:
                    order.popitem()
            steps -= len(numbers) // 10 + 1
            if steps < 0:
                yield None
                return
