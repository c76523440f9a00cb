"""What the solvers' rules have in common."""

from collections.abc import Collection, Iterable

from mazegrade.model.finding import Finding, SearchProblem, failed
from mazegrade.model.geometry import Cell, at
from mazegrade.model.visits import VisitNumbers

# How students spell the two searches in headings, typing slips included.
DEPTH_FIRST = r"(?:dfs|d[ea]{1,2}pt?ht?[\W_]{0,3}(?:f\w{3,4}|search)|depth(?=\W*$))"
BREADTH_FIRST = r"(?:bfs|br[ea]{1,2}[dth]{1,4}[\W_]{0,3}(?:f\w{3,4}|search)|breadth(?=\W*$))"


def first_visits(visits: Iterable[Cell], *starts: Cell) -> list[Cell]:
    """Return each cell once, without the starts. Programs differ in whether they list those, or their steps back."""
    return [cell for cell in dict.fromkeys(visits) if cell not in starts]


def stopped_short(search: SearchProblem, listed: Collection[Cell]) -> Finding | None:
    """Return a failure if a search ends before an exit that it could reach. The exit need not be listed."""
    import networkx as nx

    is_there = any(cell in listed for cell in (search.exit, *search.graph[search.exit]))
    if is_there or not nx.has_path(search.graph, search.entrance, search.exit):
        return None
    return failed(
        f"The search stops before it reaches the exit, {at(search.exit)}.",
        "Go on until you reach the exit, and record every cell on the way.",
        cells=(search.exit,),
    )


def went_on(cell: Cell) -> Finding:
    return failed(
        f"The search goes on after the exit, to {at(cell)}.", "Stop as soon as you reach the exit.", cells=(cell,)
    )


def jumped(cell: Cell) -> Finding:
    return failed(
        f"The search visits {at(cell)}, which no passage joins to a cell that it had visited.",
        "Move only through open walls and tunnels, and record every cell on the way.",
        cells=(cell,),
    )


def further_than(search: SearchProblem, start: Cell, goal: Cell) -> set[Cell]:
    steps = search.distances(start)
    return {cell for cell, distance in steps.items() if distance > steps.get(goal, distance) + 1}


def cells_beyond_exit(search: SearchProblem) -> int:
    """Count the cells that a search by levels leaves unmarked. There are none when the exit is furthest away."""
    return len(further_than(search, search.entrance, search.exit))


def leaves_a_branch(trace: VisitNumbers, area: set[Cell]) -> bool:
    """Whether two neighbours in this area were never visited. One alone may have been skipped by mistake."""
    left = area - trace.numbers.keys()
    return any(not left.isdisjoint(trace.maze.graph[cell]) for cell in left)
