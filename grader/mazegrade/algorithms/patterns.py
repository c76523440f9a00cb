"""Mazes that follow a rule and not chance: combs, spirals and binary trees."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, product
from typing import TypeVar

from mazegrade.algorithms import Generator
from mazegrade.model.assignment import Case
from mazegrade.model.geometry import SIDES, Cell, around
from mazegrade.model.maze import Maze

MazeOrCase = TypeVar("MazeOrCase", Maze, Case)

_NARROWEST = 4  # a narrower maze has too few shapes for any to be remarkable
_MOSTLY = 0.75


@dataclass(frozen=True)
class Pattern:
    description: str
    is_in: Callable[[Maze], bool]
    enough: int  # the inner corners, in one maze or several, from which honest work all but never shows it


def _at_most(limit: int, numbers: Iterable[int]) -> bool:
    """Whether the numbers add up to no more than the limit. An honest maze passes it within a few cells."""
    return all(so_far <= limit for so_far in accumulate(numbers))


def _has_corridors_only(maze: Maze) -> bool:
    """No wall stands in one of the directions, but for those that make room for tunnels."""

    def is_walled(cell: Cell, side: int | None) -> bool:
        beyond = (cell[0] + down, cell[1] + right) if side is None else around(maze.grid, cell)[side]
        return beyond in maze.graph and not maze.graph.has_edge(cell, beyond)

    # None is the line that zigzags on a hex grid: down a column, or along a row if the tops are flat.
    down, right = (0, 1) if maze.grid == "flat-hex" else (1, 0)
    sides = (None, *range(len(SIDES[maze.grid]) // 2))
    return any(_at_most(len(maze.tunnels), (is_walled(cell, side) for cell in maze.graph)) for side in sides)


def _is_one_corridor(maze: Maze) -> bool:
    # Even a growing tree that always takes its oldest cell has a dead end for each row or each column.
    allowed = min(maze.rows * maze.cols // 50, min(maze.rows, maze.cols) - 3 + 2 * len(maze.tunnels))
    return _at_most(allowed, (max(len(others) - 2, 0) for _, others in maze.graph.adjacency()))


def _is_binary_tree(maze: Maze) -> bool:
    """Scanned from some corner, each cell joins just one earlier cell, and many inner cells are dead ends.

    Without the dead ends this is what an honest growing tree makes, from a corner, by always taking its oldest cell.
    """

    def joins_one_earlier(down: int, across: int, by_rows: bool) -> bool:
        def turn(cell: Cell) -> Cell:
            return (down * cell[0], across * cell[1]) if by_rows else (across * cell[1], down * cell[0])

        earlier = (sum(turn(other) < turn(cell) for other in others) for cell, others in maze.graph.adjacency())
        return _at_most(1, (number != 1 for number in earlier))

    if not any(joins_one_earlier(*scan) for scan in product((1, -1), (1, -1), (True, False))):
        return False
    inner = list(product(range(1, maze.rows - 1), range(1, maze.cols - 1)))
    return sum(len(maze.graph[cell]) == 1 for cell in inner) >= len(inner) / 8


_COMB = Pattern("a comb or a zigzag: parallel corridors that run from border to border", _has_corridors_only, 36)
_PATTERNS = (
    _COMB,
    Pattern("a spiral or a snake: one long corridor with hardly a junction", _is_one_corridor, 169),
    Pattern("a binary tree: every cell opens towards the same corner", _is_binary_tree, 169),
)


def find_patterns(generator: Generator, mazes: Sequence[Maze]) -> dict[Maze, Pattern]:
    """The mazes that show a pattern beyond chance: each by itself, or together with most of the others."""
    wide = [maze for maze in mazes if _corners(maze)]
    found: dict[Maze, Pattern] = {}
    for pattern in _PATTERNS:
        weights = {maze: _weight(generator, pattern, maze) for maze in wide if pattern.is_in(maze)}
        is_common = sum(map(_corners, weights)) >= _MOSTLY * sum(map(_corners, wide))
        together = sum({(maze.rows, maze.cols): weight for maze, weight in weights.items()}.values())
        for maze, weight in weights.items():
            if (together if is_common else weight) >= pattern.enough:
                found.setdefault(maze, pattern)
    return found


def could_show_patterns(mazes: Sequence[MazeOrCase]) -> list[MazeOrCase]:
    """The mazes whose lack of a pattern means something."""
    wide = [maze for maze in mazes if _corners(maze)]
    return wide if sum(map(_corners, wide)) >= max(pattern.enough for pattern in _PATTERNS) else []


def _corners(maze: Maze | Case) -> int:
    """Count the inner corners, which are about as many as the generator's choices. A narrow maze counts as 0."""
    return (maze.rows - 1) * (maze.cols - 1) if min(maze.rows, maze.cols) >= _NARROWEST else 0


def _weight(generator: Generator, pattern: Pattern, maze: Maze) -> int:
    """Return how much a maze with this pattern counts against the generator, in inner corners."""
    # A growing tree that takes its oldest cell needs only one lucky choice in each row to make a comb.
    is_near_miss = generator.makes_near_combs and pattern is _COMB
    return 3 * (min(maze.rows, maze.cols) - 2) if is_near_miss else _corners(maze)
