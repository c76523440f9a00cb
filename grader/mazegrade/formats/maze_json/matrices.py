"""Mazes as other libraries store them in JSON: a matrix of blocks, or of cells that name their walls."""

import re
from collections import Counter
from dataclasses import replace
from itertools import chain, permutations
from typing import Any

from mazegrade.formats.drawings.blocks import block_drawing, require_one_reading
from mazegrade.formats.drawings.drawing import MOST_OPENINGS, MazeBuilder
from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.masks import maze_from_masks
from mazegrade.formats.maze_json.values import HINT, JsonValue
from mazegrade.formats.refusal import Unreadable, worded
from mazegrade.model.maze import Maze
from mazegrade.model.reading import ParsedMaze

_SIDE_NAMES = (
    ("top", "up", "north", "n"),
    ("right", "east", "e"),
    ("bottom", "down", "south", "s"),
    ("left", "west", "w"),
)

_NO_BORDER = "this JSON matrix seems to have no border, so nothing shows which value is a wall and which a passage"

JsonMatrix = list[list[Any]]


def read_matrix(found: JsonValue, budget: ReadBudget) -> ParsedMaze | None:
    """None if the value is nothing like a maze."""
    candidates = found.value.values() if isinstance(found.value, dict) else [found.value]
    matrices = [value for value in candidates if _is_matrix(value)]
    if len(matrices) != 1:
        return None
    matrix, line = matrices[0], found.line
    if len(set(map(len, matrix))) > 1:
        raise Unreadable("the rows of this JSON matrix differ in length", line, HINT)
    kinds = set(map(type, chain.from_iterable(matrix)))
    if kinds <= {int, bool, str}:
        maze, form = _from_blocks(matrix, line, budget), "a matrix of blocks"
    elif kinds in ({dict}, {list}):
        budget.take_cells(len(matrix), len(matrix[0]), line)
        maze, form = _from_cells(matrix, line), "a matrix of cells"
    else:
        return None
    departure = worded(f"the JSON is {form}, not the maze format", line, HINT)
    return ParsedMaze((replace(maze, line=line, last_line=found.last_line),), departures=(departure,))


def _is_matrix(value: Any) -> bool:
    """Whether a value is a list of rows. A list of [row, col] cells is not one."""
    if not isinstance(value, list) or len(value) < 2 or not all(isinstance(row, list) and row for row in value):
        return False
    return len(value[0]) > 2 or isinstance(value[0][0], dict)


def _from_blocks(matrix: JsonMatrix, line: int, budget: ReadBudget) -> Maze:
    wall = matrix[0][0]  # the corner of a border is always solid
    kinds = Counter(chain.from_iterable(matrix))
    if len(kinds) <= 5:
        rows = ["".join(["#" if entry == wall else " " for entry in row]) for row in matrix]
        if drawing := block_drawing(rows, "#", line):
            if len(drawing.gaps) > MOST_OPENINGS:
                raise Unreadable(_NO_BORDER, line, HINT)
            floor = next(kind for kind, _ in kinds.most_common() if kind != wall)
            require_one_reading(drawing, str(wall), str(floor))
            return MazeBuilder(budget).build(drawing)
    cause = "this JSON matrix is not a grid of blocks, with walls in its even rows and columns and cells between them"
    raise Unreadable(cause, line, HINT)


def _from_cells(matrix: JsonMatrix, line: int) -> Maze:
    """Which flag is which side, and whether true means wall, follow from the border and from neighbours agreeing."""
    flags = [[_flags(cell, line) for cell in row] for row in matrix]
    named = isinstance(matrix[0][0], dict)
    readings = []
    for order in [(0, 1, 2, 3)] if named else permutations(range(4)):
        for wall in (True, False):
            masks = {
                cell: sum(1 << side for side, place in enumerate(order) if cell[place] == wall)
                for cell in set(chain.from_iterable(flags))
            }
            border = [(flags[0], 1), ([row[-1] for row in flags], 2), (flags[-1], 4), ([row[0] for row in flags], 8)]
            if sum(not masks[cell] & bit for cells, bit in border for cell in cells) <= 2:
                readings.append([[masks[cell] for cell in row] for row in flags])
    mazes = [maze_from_masks("square", masks, line) for masks in readings[:4]]
    fitting = mazes if named else [maze for maze in mazes if not maze.wall_faults]
    if len(fitting) != 1 or len(readings) > len(mazes):
        raise Unreadable("nothing shows which of a cell's four flags is which wall", line, HINT)
    # With no border, the walls pass for the passages of a maze that has one. A maze has more passages than inner walls.
    maze = fitting[0]
    if 2 * maze.passages < 2 * maze.rows * maze.cols - maze.rows - maze.cols:
        raise Unreadable(_NO_BORDER, line, HINT)
    return maze


def _flags(cell: Any, line: int) -> tuple[bool, ...]:
    if isinstance(cell, dict):
        walls = cell.get("walls", cell)
        if isinstance(walls, dict):
            fields = {re.sub("wall|_", "", key.lower()): value for key, value in walls.items()}
            cell = [next((fields[name] for name in names if name in fields), None) for names in _SIDE_NAMES]
    if not isinstance(cell, list) or len(cell) != 4 or not all(flag in (0, 1) for flag in cell):
        raise Unreadable("a cell of this JSON matrix does not say which of its four walls stand", line, HINT)
    return tuple(map(bool, cell))
