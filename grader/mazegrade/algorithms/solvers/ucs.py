"""Uniform-cost search: a best-first search with no guess, which takes cells in the order of their cost."""

from collections.abc import Mapping, Sequence

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.best_first import best_first_fault
from mazegrade.model.finding import Finding, SearchProblem, failed
from mazegrade.model.geometry import Cell, at


def _explain(search: SearchProblem, taken: Cell, waiting: Cell, costs: Mapping[Cell, float], guess: str) -> Finding:
    return failed(
        f"The search takes {at(taken)}, which costs {costs[taken]:g} to reach, while {at(waiting)} is waiting at "
        f"{costs[waiting]:g}.",
        "Always take the waiting cell with the least cost from the entrance: the sum of all steps, not the last one.",
        cells=(taken, waiting),
    )


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    return best_first_fault(search, visits, [("no guess", lambda cell: 0)], _explain)


def _dearer_than_exit(search: SearchProblem) -> int:
    costs = search.costs_from(search.entrance)
    return sum(cost > costs.get(search.exit, cost) + 1 for cost in costs.values())


add_solver(
    "ucs",
    headings=["UCS"],
    heading_pattern=r"\bucs\b|uniform[ _-]?cost",
    rule=_rule,
    cells_left_unmarked=_dearer_than_exit,
)
