"""Reads pages of strokes as mazes, with their paths and dead ends."""

from dataclasses import dataclass
from itertools import chain

from mazegrade.formats.base import course_conventions
from mazegrade.formats.drawings.drawing import MazeBuilder
from mazegrade.formats.drawings.scan import CUT_OFF_HINT
from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.postscript.interpreter import HINT
from mazegrade.formats.postscript.lattices import HexLattice, SquareLattice, hex_maze, lattice_of, square_maze
from mazegrade.formats.postscript.strokes import Page, Role, Stroke, pages_in
from mazegrade.formats.refusal import Unreadable, worded
from mazegrade.model.geometry import Cell, Edge, GridKind, edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import DrawnPath, ParsedMaze, Reading, Solution


@dataclass(frozen=True)
class _DrawnPage:
    page: Page
    maze: Maze
    marks: dict[Role, list[Edge]]
    strays: int  # coloured strokes that join no cells


def read_pages(text: str) -> Reading:
    """A page with marks belongs to the maze of the same size before it. Any other page begins a new maze."""
    budget = ReadBudget(len(text))
    builder = MazeBuilder(budget)
    groups: list[list[_DrawnPage]] = []
    refusals = []
    try:
        for page in pages_in(text):
            budget.take_maze(page.line)
            if not page.finished:
                raise Unreadable("the file is cut off: its last page has no showpage", page.last_line, CUT_OFF_HINT)
            drawn = _drawn_page(page, builder, budget)
            if groups and drawn.marks and _size(drawn.maze) == _size(groups[-1][0].maze):
                groups[-1].append(drawn)
            else:
                groups.append([drawn])
    except Unreadable as refusal:
        refusals.append(refusal.remark)
    if not groups and not refusals:
        refusals.append(worded("the PostScript draws no walls", 1, HINT))
    return Reading("ps", tuple(map(_parsed_maze, groups)), tuple(refusals))


def _size(maze: Maze) -> tuple[GridKind, int, int]:
    return maze.grid, maze.rows, maze.cols


def _drawn_page(page: Page, builder: MazeBuilder, budget: ReadBudget) -> _DrawnPage:
    lattice = lattice_of(page)
    budget.take_cells(lattice.rows, lattice.cols, page.line)
    maze = hex_maze(page, lattice) if isinstance(lattice, HexLattice) else square_maze(page, lattice, builder)
    marks: dict[Role, list[Edge]] = {
        role: _steps(strokes, lattice) for role, strokes in page.strokes.items() if role != "wall"
    }
    strays = sum(not any(map(lattice.cell, stroke)) for role in marks for stroke in page.strokes[role])
    return _DrawnPage(page, maze, marks, strays)


def _steps(strokes: list[Stroke], lattice: SquareLattice | HexLattice) -> list[Edge]:
    """Each stroke as the cell that it starts in and the cell that it leads to, which may be the same.

    A stroke may stop at its cell's wall, or leave through an opening. Two such halves that meet are one step.
    """
    steps: list[Edge] = []
    halves: dict[tuple[Cell, Cell | None], None] = {}
    for one, other in strokes:
        start, end = lattice.cell(one), lattice.cell(other)
        if start and end:
            steps.append((start, end))
        elif cell := start or end:
            (x, y), (wall_x, wall_y) = (one, other) if start else (other, one)
            halves[cell, lattice.cell((2 * wall_x - x, 2 * wall_y - y))] = None
    return steps + [(cell, beyond if beyond and (beyond, cell) in halves else cell) for cell, beyond in halves]


def _parsed_maze(pages: list[_DrawnPage]) -> ParsedMaze:
    with_path = [drawn for drawn in pages if "path" in drawn.marks]
    with_dead_ends = [drawn for drawn in pages if "dead_end" in drawn.marks]
    solutions = []
    if marked := with_path or with_dead_ends:
        maze = marked[0].maze
        steps = [step for drawn in with_path for step in drawn.marks["path"]]
        # A path of one cell has no step to draw.
        cells = frozenset(maze.graph if len(maze.graph) == 1 else chain.from_iterable(steps))
        path = DrawnPath(maze, cells, frozenset(edge(*step) for step in steps if step[0] != step[1]))
        dead_ends = frozenset(start for drawn in with_dead_ends for start, _ in drawn.marks["dead_end"])
        solutions.append(
            Solution(
                course_conventions("ps")["solver"],
                maze,
                maze.line,
                drawn_path=path if with_path else None,
                dead_ends=dead_ends if with_dead_ends else None,
            )
        )
    unread = (
        worded(f"{drawn.strays} coloured strokes on this page lie in no cell", drawn.page.line, HINT)
        for drawn in pages
        if drawn.strays
    )
    return ParsedMaze(tuple(drawn.maze for drawn in pages), tuple(solutions), not pages[0].marks, unread=tuple(unread))
