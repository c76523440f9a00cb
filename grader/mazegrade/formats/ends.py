"""Finds a maze's entrance and exit where the assignment says they are."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace

from mazegrade.formats.templates import FIELDS, pair_in
from mazegrade.model.assignment import OutputRules
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze

_STATED = re.compile(rf"(?:(entrance|entry|start)|exit|end|goal|finish)\W{{1,3}}?({FIELDS['entrance']})", re.IGNORECASE)


def corners(maze: Maze) -> tuple[Cell, Cell]:
    return (0, 0), (maze.rows - 1, maze.cols - 1)


def ends_or_corners(maze: Maze) -> tuple[Cell, Cell]:
    first, last = corners(maze)
    return maze.entrance or first, maze.exit or last


def ends_at_gaps(maze: Maze, path: Set[Cell] = frozenset()) -> tuple[Cell, Cell] | None:
    """The first and last gap in the order left, top, bottom, right. Of many gaps, those on the path count first."""

    def order(cell: Cell) -> tuple[int, Cell]:
        row, col = cell
        return (col == 0, row == 0, row == maze.rows - 1, True).index(True), cell

    gaps = sorted({cell for cell, _ in maze.gaps or ()}, key=order)
    on_path = [cell for cell in gaps if cell in path]
    gaps = on_path if len(on_path) >= 2 else gaps
    return (gaps[0], gaps[-1]) if len(gaps) >= 2 else None


def stated_ends(lines: Iterable[tuple[int, str]]) -> tuple[dict[str, Cell], set[int]]:
    """The pairs in lines such as "Start: 0,1" and "Exit (3, 2)", by "entrance" or "exit", and those lines' numbers."""
    pairs, used = {}, set()
    for number, text in lines:
        if found := _STATED.fullmatch(text.strip()):
            pairs["entrance" if found[1] else "exit"] = pair_in(found[2])
            used.add(number)
    return pairs, used


def with_stated_ends(maze: Maze, pairs: Mapping[str, Cell], rules: OutputRules) -> Iterator[Maze]:
    """The maze with these ends, under each way of counting that the assignment allows and that keeps them inside."""
    for base in (0, 1) if rules.first_index is None else (rules.first_index,):
        for order in ("row,col", "col,row") if rules.coordinates is None else (rules.coordinates,):
            step = 1 if order == "row,col" else -1
            ends = {name: (pair[::step][0] - base, pair[::step][1] - base) for name, pair in pairs.items()}
            if all(0 <= row < maze.rows and 0 <= col < maze.cols for row, col in ends.values()):
                yield replace(maze, entrance=ends.get("entrance", maze.entrance), exit=ends.get("exit", maze.exit))
