"""What is written in a drawing's cells: a visit grid, a path, or nothing that makes a claim."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain, compress

from mazegrade.formats.ascii import usual
from mazegrade.formats.drawings.drawing import Drawing
from mazegrade.formats.refusal import excerpt
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze

_NUMBER = re.compile(r"-?[0-9]{1,18}")
_STARTS, _ENDS = {"S", "A", "START"}, {"E", "F", "G", "B", "END", "EXIT"}
_FILLERS = set(".·_-*xX")


@dataclass(frozen=True)
class Surroundings:
    names_solvers: bool  # the file does, anywhere; in one that does not, marks and numbers are often decoration
    uses_path_mark: bool  # some drawing in the file does, so that other marks are no path
    is_headed: bool  # this drawing follows a heading, or another drawing of its maze
    # The assignment asks for a path, none is drawn above, and this is the last drawing of its maze.
    is_last_chance: bool = False
    owes_drawing: bool = False  # the path must be drawn, in a layout that the assignment leaves free

    @property
    def belongs_to_solver(self) -> bool:
        return self.names_solvers and self.is_headed


@dataclass(frozen=True)
class Contents:
    numbers: Mapping[Cell, int] | None = None
    path: frozenset[Cell] | None = None
    departures: tuple[str, ...] = ()
    problem: str | None = None  # why a visit grid cannot be read
    ends: tuple[Cell, Cell] | None = None  # the entrance and the exit, where both are lettered


def path_marks_in(drawing: Drawing) -> set[str]:
    return {text for text in drawing.written if not text.strip(usual.PATH_MARK + " ")}


def read_contents(drawing: Drawing, maze: Maze, around: Surroundings) -> Contents:
    """Numbers make a visit grid. The usual mark makes a path, and so may one other mark in a file without it."""
    numbers = {text for text in drawing.written if _NUMBER.fullmatch(text)}
    letters = {text for text in drawing.written if text.upper() in _STARTS | _ENDS}
    path_marks = path_marks_in(drawing)
    others = drawing.written - numbers - letters - path_marks
    if numbers and not path_marks:
        unread = (others - _FILLERS) or letters
        if not unread:
            return _visit_grid(_holding(drawing, maze, numbers), maze, around, has_fillers=bool(others))
        problem = f"a cell of this visit grid holds {excerpt(min(unread))}, which is not a number"
        return Contents(problem=problem if around.belongs_to_solver else None)

    bare = Contents(ends=_ends(_holding(drawing, maze, letters)))
    if path_marks:
        path = frozenset(_holding(drawing, maze, path_marks | letters))
        # Outside a solver's section one is a stray, and some programs fill the cells that are walled in.
        is_a_path = (
            around.belongs_to_solver
            or len(maze.graph) == 1
            or (len(path) > 1 and any(maze.graph[cell] for cell in path))
        )
        departure = "the path drawing also holds other marks, which were passed over" if numbers or others else None
    elif len(set("".join(others)) - {" "}) == 1 and not around.uses_path_mark:
        path = frozenset(_holding(drawing, maze, others | letters))
        is_a_path, departure = (
            _is_plainly_a_path(path, maze, around),
            f"the path is marked with {min(others)[0]!r}, not {usual.PATH_MARK!r}",
        )
    else:
        return bare
    return replace(bare, path=path, departures=(departure,) if departure else ()) if is_a_path else bare


def _holding(drawing: Drawing, maze: Maze, texts: set[str]) -> dict[Cell, str]:
    """The cells in which one of these texts is written."""
    if not texts:
        return {}
    written = list(chain.from_iterable(drawing.cells))
    chosen = list(map(texts.__contains__, written))
    return dict(zip(compress(maze.graph, chosen), compress(written, chosen), strict=True))


def _visit_grid(texts: Mapping[Cell, str], maze: Maze, around: Surroundings, has_fillers: bool) -> Contents:
    values = {text: int(text) for text in set(texts.values())}
    numbers = {cell: values[text] for cell, text in texts.items() if values[text] != -1}
    if not around.is_headed and (
        _is_a_labelling(numbers, maze) or (not around.names_solvers and _are_distances(numbers, maze))
    ):
        return Contents()
    filled = has_fillers or len(numbers) < len(texts)
    return Contents(numbers, departures=("cells that were not visited are not left blank",) if filled else ())


def _is_a_labelling(numbers: Mapping[Cell, int], maze: Maze) -> bool:
    """Whether the numbers are decoration: one stray number, one number everywhere, or each cell's index."""
    if len(numbers) < len(maze.graph) or min(maze.rows, maze.cols) < 3:
        return len(numbers) < 2 <= len(maze.graph)
    values = list(numbers.values())
    return len(set(values)) == 1 or all((value - values[0] - index) % 10 == 0 for index, value in enumerate(values))


def _are_distances(numbers: Mapping[Cell, int], maze: Maze) -> bool:
    if len(numbers) < len(maze.graph) or not any(degree > 2 for _, degree in maze.graph.degree):
        return False
    return all(abs(numbers[one] - numbers[other]) == 1 for one, other in maze.graph.edges)


def _ends(lettered: Mapping[Cell, str]) -> tuple[Cell, Cell] | None:
    starts = [cell for cell, text in lettered.items() if text.upper() in _STARTS]
    finishes = [cell for cell, text in lettered.items() if text.upper() in _ENDS]
    return (starts[0], finishes[0]) if len(starts) == len(finishes) == 1 else None


def _is_plainly_a_path(path: frozenset[Cell], maze: Maze, around: Surroundings) -> bool:
    """Whether there are enough marks for a path and, unless a solver is named, they reach both corners.

    Marks in every cell are decoration, unless a path is due and no other drawing can hold it.
    """
    if around.is_last_chance:
        fills_corridor = len(path) == len(maze.graph) and all(degree <= 2 for _, degree in maze.graph.degree)
        if fills_corridor or (around.owes_drawing and len(path) > 2):
            return True
    if len(path) < maze.rows + maze.cols - 1:
        return False
    if around.belongs_to_solver:
        return True
    corners = {(0, 0), (maze.rows - 1, maze.cols - 1)}
    return corners <= path and {cell for cell, _ in maze.gaps or ()} <= corners and len(path) < len(maze.graph)
