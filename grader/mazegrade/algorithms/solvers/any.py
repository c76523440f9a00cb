"""The solver of an assignment that demands no algorithm. Its visits need only grow through passages."""

from collections.abc import Sequence

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.rules import first_visits, jumped, stopped_short
from mazegrade.model.finding import Finding, SearchProblem
from mazegrade.model.geometry import Cell


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """Each visit is next to an earlier one, or to an end: a search may start from either."""
    listed = {search.entrance, search.exit}
    for cell in first_visits(visits, *listed):
        if listed.isdisjoint(search.graph[cell]):
            return jumped(cell)
        listed.add(cell)
    return stopped_short(search, {search.entrance, *visits})


_NO_HEADING = "(?!)"  # a pattern that nothing matches

add_solver("any", headings=["Solution"], heading_pattern=_NO_HEADING, rule=_rule, cells_left_unmarked=lambda search: 0)
