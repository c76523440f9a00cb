"""What a set of marked cells can show: that nothing was searched for. Luck can do the same, so this only warns."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

import networkx as nx

from mazegrade.algorithms.traces.search import Search
from mazegrade.checks.base import Finding, JudgedMaze, count, submission_check, warning
from mazegrade.model.evidence import Evidence
from mazegrade.model.geometry import Cell, around

# Chances for a real search to mark something else. A fixed order of neighbours wins about two in three of them.
_ENOUGH_CHANCES = 24

Marking = tuple[JudgedMaze, Search, frozenset[Cell]]


@submission_check("visits.order")
def marks_show_a_search(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """A solver does not mark every cell of every maze, nor only ever the true path."""
    markings: dict[str, list[Marking]] = defaultdict(list)
    for judged in judged_mazes:
        for solution in judged.parsed.solutions:
            ends = {judged.entrance, judged.exit}
            if solution.marks and solution.solver not in (None, "dead-end-filler") and len(ends) == 2:
                search = Search(solution.maze, judged.entrance, judged.exit)
                markings[str(solution.solver)].append((judged, search, solution.marks | ends))
    for solver, marked in markings.items():
        mazes = "the maze" if len(marked) == 1 else f"all {count(len(marked), 'maze')}"
        about = {"solver": solver, "trial": marked[0][0] if len(marked) == 1 else None}
        passed_over = _LEVEL_BY_LEVEL.get(solver, _turnings_off_path)
        if _always(marked, _is_everything, passed_over):
            yield warning(
                f"{solver} marks every cell of {mazes}. A search that stops at the exit almost always leaves some.",
                "Mark a cell only when the search reaches it, and stop at the exit.",
                **about,
            )
        elif _always(marked, _is_only_the_path, _turnings_off_path):
            yield warning(
                f"{solver} marks only the true path in {mazes}. A search almost always takes some wrong turnings.",
                "Mark every cell that the search visits, dead ends included.",
                **about,
            )


def _always(
    marked: list[Marking], holds: Callable[[Search, frozenset[Cell]], bool], chances: Callable[[Search], int]
) -> bool:
    if not all(holds(search, marks) for _, search, marks in marked):
        return False
    # A maze that is shown again is no further evidence.
    distinct = {(len(search.graph), chances(search)) for _, search, _ in marked}
    return sum(number for _, number in distinct) >= _ENOUGH_CHANCES


def _is_everything(search: Search, marks: frozenset[Cell]) -> bool:
    return len(marks) >= len(search.graph) and marks.issuperset(search.graph)


def _is_only_the_path(search: Search, marks: frozenset[Cell]) -> bool:
    """Whether the marks are one unbranched corridor from the entrance to the exit."""
    graph = search.graph
    for cell in marks:
        wanted = 1 if cell in (search.entrance, search.exit) else 2
        if cell not in graph or len(marks.intersection(graph[cell])) != wanted:
            return False
    return nx.is_connected(graph.subgraph(marks))


def _turnings_off_path(search: Search) -> int:
    """Like junctions in a row count once, since one habit gets them all right. Among loops no turning is wrong."""
    maze, graph = search.maze, search.graph
    if maze.loops or not nx.has_path(graph, search.entrance, search.exit):
        return 0
    path = nx.shortest_path(graph, search.entrance, search.exit)
    junctions = (
        [(other in graph[cell], other == onward) for other in around(maze.grid, cell)]
        for cell, onward in pairwise(path[1:])
        if len(graph[cell]) > 2
    )
    return sum(1 for _ in groupby(junctions))


def _cells_beyond_exit(search: Search) -> int:
    """A search by levels does mark everything when the exit is the furthest cell."""
    return len(_further_than(search, search.entrance, search.exit))


def _cells_beyond_both_ends(search: Search) -> int:
    ends = search.entrance, search.exit
    return len(_further_than(search, *ends) & _further_than(search, *ends[::-1]))


def _further_than(search: Search, start: Cell, goal: Cell) -> set[Cell]:
    steps = search.distances(start)
    return {cell for cell, distance in steps.items() if distance > steps.get(goal, distance) + 1}


_LEVEL_BY_LEVEL = {"bfs": _cells_beyond_exit, "astar": _cells_beyond_exit, "bidirectional-bfs": _cells_beyond_both_ends}
