"""What is written in a drawing's cells: a visit grid, a path, or nothing that makes a claim."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze
from mazegrade.read.drawings.sketch import Sketch
from mazegrade.read.refusal import excerpt

_NUMBER = re.compile(r"-?[0-9]{1,18}")
_STARTS, _ENDS = {"S", "A", "START"}, {"E", "F", "G", "B", "END", "EXIT"}
_FILLERS = set(".·_-*xX")


@dataclass(frozen=True)
class Contents:
    numbers: Mapping[Cell, int] | None = None
    path: frozenset[Cell] | None = None
    departures: tuple[str, ...] = ()
    problem: str | None = None  # why a visit grid cannot be read
    ends: tuple[Cell, Cell] | None = None  # the entrance and the exit, where both are lettered


def read_contents(sketch: Sketch, maze: Maze, in_report: bool) -> Contents:
    """`in_report` says that the file names solvers; elsewhere marks and numbers are often mere decoration."""
    written = {text for text in set(chain.from_iterable(sketch.cells)) if text.strip()}
    if not written:
        return Contents()
    numbers = {text for text in written if _NUMBER.fullmatch(text)}
    letters = {text for text in written if text.upper() in _STARTS | _ENDS}
    hashes = {text for text in written if not text.strip("# ")}
    others = written - numbers - letters - hashes

    def holding(texts: set[str]) -> Iterator[tuple[Cell, str]]:
        for cell, text in zip(maze.graph, chain.from_iterable(sketch.cells), strict=True):
            if text in texts:
                yield cell, text

    if numbers and not hashes:
        unread = sorted(others - _FILLERS) or sorted(letters)
        if unread:
            return Contents(
                problem=f"a cell of this visit grid holds {excerpt(unread[0])}, which is no number"
                if in_report
                else None
            )
        return _visit_grid(dict(holding(numbers)), maze, in_report, bool(others))

    ends = _ends(list(holding(letters))) if letters else None
    marks = hashes or (others if len(set("".join(others)) - {" "}) == 1 else set())
    path = frozenset(cell for cell, _ in holding(marks | letters)) if marks else frozenset()
    if not path or not (in_report or _is_plainly_a_path(path, maze, bool(hashes))) or (len(path) == 1 and not hashes):
        return Contents(ends=ends)
    departures = [] if hashes else [f"the path is marked with {min(marks)[0]!r}, not '#'"]
    if numbers or (hashes and others):
        departures.append("the path drawing also holds other marks, which were passed over")
    return Contents(path=path, departures=tuple(departures), ends=ends)


def _visit_grid(texts: Mapping[Cell, str], maze: Maze, in_report: bool, has_fillers: bool) -> Contents:
    values = {text: int(text) for text in set(texts.values())}
    numbers = {cell: values[text] for cell, text in texts.items() if values[text] != -1}
    if not in_report and _is_decoration(numbers, maze):
        return Contents()
    filled = has_fillers or len(numbers) < len(texts)
    return Contents(numbers, departures=("cells that were not visited are not left blank",) if filled else ())


def _is_decoration(numbers: Mapping[Cell, int], maze: Maze) -> bool:
    """Every cell shows the same number, its own index, or its distance from some cell."""
    if len(numbers) < maze.rows * maze.cols or min(maze.rows, maze.cols) < 3:
        return len(numbers) < 2 and maze.rows * maze.cols > 1
    values = list(numbers.values())
    if len(set(values)) == 1 or values == list(range(values[0], values[0] + len(values))):
        return True
    branches = any(degree > 2 for _, degree in maze.graph.degree)
    return branches and all(abs(numbers[one] - numbers[other]) == 1 for one, other in maze.graph.edges)


def _ends(lettered: list[tuple[Cell, str]]) -> tuple[Cell, Cell] | None:
    starts = [cell for cell, text in lettered if text.upper() in _STARTS]
    finishes = [cell for cell, text in lettered if text.upper() in _ENDS]
    return (starts[0], finishes[0]) if len(starts) == len(finishes) == 1 else None


def _is_plainly_a_path(path: frozenset[Cell], maze: Maze, in_hashes: bool) -> bool:
    """Without a word from the file, marks are a claim only if they set out for the corners that a checker assumes."""
    corners = {(0, 0), (maze.rows - 1, maze.cols - 1)}
    openings = {cell for cell, _ in maze.gaps or ()}
    if in_hashes:  # unless they fill cells that are walled in
        return len(corners) == 1 or (len(path) > 1 and any(maze.graph[cell] for cell in path))
    return corners <= path and openings <= corners and len(path) < maze.rows * maze.cols
