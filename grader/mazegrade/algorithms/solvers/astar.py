"""A*: a best-first search whose guess is some usual measure of the distance to the exit."""

from collections.abc import Iterator, Mapping, Sequence
from math import dist, floor

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.best_first import Guess, best_first_fault
from mazegrade.algorithms.plane import centre
from mazegrade.algorithms.rules import cells_beyond_exit
from mazegrade.model.finding import Finding, SearchProblem, failed, warning
from mazegrade.model.geometry import Cell, at, cell_shape


def usual_guesses(search: SearchProblem) -> Iterator[tuple[str, Guess]]:
    grid, goal = search.maze.grid, search.exit

    def manhattan(cell: Cell) -> int:
        return abs(cell[0] - goal[0]) + abs(cell[1] - goal[1])

    def hex_steps(cell: Cell) -> int:
        one, other = (cell[::-1], goal[::-1]) if grid == "flat-hex" else (cell, goal)
        down, across = one[0] - other[0], one[1] - one[0] // 2 - other[1] + other[0] // 2
        return max(abs(down), abs(across), abs(down + across))

    grid_steps = manhattan if cell_shape(grid) != "hex" else hex_steps
    if search.maze.tunnels:
        by_tunnel = 1 + min(grid_steps(end) for tunnel in search.maze.tunnels for end in tunnel)
        yield "the distance by grid or tunnel", lambda cell: min(grid_steps(cell), by_tunnel)
        yield "no guess", lambda cell: 0
    if cell_shape(grid) == "hex":
        yield "hex distance", hex_steps
        yield "straight-line distance", lambda cell: abs(centre(grid, cell) - centre(grid, goal))
    yield "Manhattan distance", manhattan
    yield "straight-line distance", lambda cell: dist(cell, goal)
    yield "whole straight-line distance", lambda cell: floor(dist(cell, goal))
    yield "Chebyshev distance", lambda cell: max(abs(cell[0] - goal[0]), abs(cell[1] - goal[1]))


def _explain(search: SearchProblem, taken: Cell, waiting: Cell, estimates: Mapping[Cell, float], guess: str) -> Finding:
    # There are too many fair ways to allow for a tunnel in a guess to try them all.
    return (warning if search.maze.tunnels else failed)(
        f"A* takes {at(taken)}, estimated at {estimates[taken]:g} steps in all, while {at(waiting)} is waiting at "
        f"{estimates[waiting]:g}. That is by {guess}; no other usual measure fits more of the visits.",
        "Always take the waiting cell with the least sum of steps from the entrance and distance to the exit.",
        cells=(taken, waiting),
    )


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    return best_first_fault(search, visits, usual_guesses(search), _explain)


add_solver(
    "astar", headings=["A*"], heading_pattern=r"\ba(?:\*|[ _-]?star)", rule=_rule, cells_left_unmarked=cells_beyond_exit
)
