"""The dead-end filler fills only dead ends, and all of them."""

from collections.abc import Sequence
from itertools import pairwise

from mazegrade.algorithms import add_solver
from mazegrade.model.finding import Finding, SearchProblem, failed
from mazegrade.model.geometry import Cell, at


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """The visits are the cells filled, in any order that works. A last walk from entrance to exit may follow them."""
    ends = (search.entrance, search.exit)
    filled: set[Cell] = set()
    for cell in dict.fromkeys(_without_last_walk(search, visits)):
        ways = [other for other in search.graph[cell] if other not in filled]
        if cell in ends:
            return failed(
                f"The filler fills the {'entrance' if cell == search.entrance else 'exit'}, {at(cell)}.",
                "The entrance and the exit are never dead ends, however many walls they have.",
                cells=(cell,),
            )
        if len(ways) > 1:
            return failed(
                f"The filler fills {at(cell)}, which is no dead end: {at(ways[0])} and {at(ways[1])} are both open.",
                "Fill a cell only when at most one of its ways leads to an unfilled cell, and stop at a junction.",
                cells=(cell, *ways),
            )
        filled.add(cell)
    for cell, others in search.graph.adjacency():
        if cell not in filled and cell not in ends and sum(other not in filled for other in others) == 1:
            return failed(
                f"The filler leaves the dead end at {at(cell)} unfilled.",
                "Filling one dead end can make another. Go on until none is left.",
                cells=(cell,),
            )
    return None


def _without_last_walk(search: SearchProblem, visits: Sequence[Cell]) -> Sequence[Cell]:
    if search.entrance in visits and visits[-1] == search.exit:
        start = visits.index(search.entrance)
        if all(search.graph.has_edge(*step) for step in pairwise(visits[start:])):
            return visits[:start]
    return visits


add_solver(
    "dead-end-filler",
    headings=["Dead-end filler"],
    heading_pattern=r"dead[ _-]?end[ _-]fill\w*",
    rule=_rule,
    visits_the_path=False,
)
