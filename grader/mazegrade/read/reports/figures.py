"""A text's drawings as mazes, each with what is written in it and with the prose that follows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from mazegrade.model.geometry import Cell, Edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Remark
from mazegrade.read.drawings.scan import cut_off, last_written, width_of
from mazegrade.read.drawings.sketch import OPEN, WALL, Builder, Piece, Prose, Sketch, Smudge
from mazegrade.read.limits import Budget
from mazegrade.read.refusal import Unfinished, worded
from mazegrade.read.reports.cell_lists import CellList
from mazegrade.read.reports.contents import Contents, read_contents
from mazegrade.read.reports.headings import Heading
from mazegrade.read.reports.prose import Fact, read_prose


@dataclass(frozen=True, eq=False)
class Figure:
    sketch: Sketch
    maze: Maze
    contents: Contents
    departures: tuple[Remark, ...]
    stated_size: Fact | None

    @property
    def is_bare(self) -> bool:
        return self.contents.numbers is None and self.contents.path is None and self.contents.problem is None


Notes = list[Heading | Fact]
Item = Figure | Smudge | Heading | Fact


def read_figures(pieces: Sequence[Piece], lines: Sequence[str], budget: Budget) -> Iterator[Item]:
    """Everything in the text that means something, in order."""
    drawings: list[Sketch | Smudge] = []
    notes: list[Notes] = [[]]  # those before each drawing, and those after the last
    for is_prose, group in groupby(pieces, lambda piece: isinstance(piece, Prose)):
        if is_prose:
            notes[-1] = read_prose([piece for piece in group if isinstance(piece, Prose)])
        for piece in () if is_prose else group:
            assert not isinstance(piece, Prose)
            drawings.append(piece)
            notes.append([])
    in_report = any(note.solver for passage in notes for note in passage)
    sizes = Counter(drawing.size for drawing in drawings if isinstance(drawing, Sketch))
    builder, end = Builder(budget), last_written(lines)
    previous: Figure | None = None
    stated: Fact | None = None
    departures: tuple[Remark, ...] = ()
    for index, drawing in enumerate(drawings):
        yield from notes[index]
        stated = next(
            (note for note in reversed(notes[index]) if isinstance(note, Fact) and note.topic == "size"), stated
        )
        if isinstance(drawing, Smudge):
            yield drawing
            continue
        if _is_a_stage_of(drawing, drawings[index + 1] if index + 1 < len(drawings) else None):
            departures = (worded("the grid is printed before the maze is finished", drawing.line),)
            continue
        maze = _maze(drawing, notes[index + 1], previous, builder)
        if _is_stump(drawing, maze, previous, stated, sizes[drawing.size] == 1, drawing.last_line >= end):
            width = width_of(lines[drawing.line - 1 : drawing.last_line])
            at_end = drawing.last_line >= end
            yield cut_off(drawing.line, end, width) if at_end else Smudge(Unfinished(drawing.last_line).remark, width)
            continue
        contents = read_contents(drawing, maze, in_report)
        if contents.numbers or contents.path:
            budget.take_marks(len(contents.numbers or contents.path or ()), drawing.line)
        if previous and previous.sketch.line < drawing.line <= previous.sketch.last_line + 1:
            departures += (worded("two drawings touch, with no blank line between them", drawing.line),)
        departures += (*drawing.departures, *(worded(message, drawing.line) for message in contents.departures))
        if maze.entrance is None and contents.ends:
            maze = replace(maze, entrance=contents.ends[0], exit=contents.ends[1])
        previous = Figure(drawing, maze, contents, departures, stated)
        departures, stated = (), None
        yield previous
    yield from notes[-1]


def _is_a_stage_of(sketch: Sketch, following: Sketch | Smudge | None) -> bool:
    """The all-walls grid that a generator starts from, or one of its steps."""
    if not isinstance(following, Sketch) or sketch.walls[:2] != following.walls[:2]:
        return False
    rows, cols = sketch.size
    if sketch.open_walls >= min(rows * cols - 1, following.open_walls):
        return False
    if sketch.open_walls and any("".join(row).strip() for drawn in (sketch, following) for row in drawn.cells):
        return False
    return not any(
        here == OPEN and there == WALL for here, there in zip(sketch.walls[2], following.walls[2], strict=True)
    )


def _maze(sketch: Sketch, after: Notes, previous: Figure | None, builder: Builder) -> Maze:
    """With the entrance, exit and tunnels that are stated below it, or below the bare drawing that it repeats."""
    rows, cols = sketch.size
    stated: dict[str, list[list[Cell]]] = {"entrance": [], "exit": [], "tunnel": []}
    for note in after:
        if isinstance(note, Fact) and note.topic in stated and isinstance(note.value, CellList):
            cells = note.value.cells()
            if all(row < rows and col < cols for row, col in cells):
                stated[note.topic].append(cells)
    is_blank = not any("".join(row).strip() for row in sketch.cells)
    if previous and previous.sketch.walls[:2] == sketch.walls[:2] and not is_blank and not any(stated.values()):
        maze = builder.build(sketch, previous.maze.tunnels)
        return replace(maze, entrance=previous.maze.entrance, exit=previous.maze.exit)
    tunnels: tuple[Edge, ...] = tuple((min(ends), max(ends)) for ends in stated["tunnel"] if min(ends) != max(ends))
    entrance, exit_cell = (stated[end][0][0] if stated[end] else None for end in ("entrance", "exit"))
    return replace(builder.build(sketch, tunnels), entrance=entrance, exit=exit_cell)


def _is_stump(
    sketch: Sketch, maze: Maze, previous: Figure | None, stated: Fact | None, alone: bool, at_end: bool
) -> bool:
    """Whether the last line is no bottom border, but an inner wall line after which the drawing breaks off."""
    rows, cols = sketch.size
    below = {cell[1] for cell, outside in sketch.gaps if outside[0] == rows}
    if sketch.grid != "square" or not below:
        return False
    if previous and previous.maze.cols == cols and previous.maze.rows > rows and (cols > 3 or len(below) > 1):
        last_line = "".join(OPEN if col in below else WALL for col in range(cols))
        if previous.sketch.walls[2].startswith(sketch.walls[2] + last_line):
            return True
    if not alone:
        return False
    if at_end and stated and isinstance(stated.value, CellList):
        stated_rows, stated_cols = stated.value.numbers
        if stated_cols == cols and stated_rows > rows:
            return True
    if len(below) < 2 or rows == cols:
        return False
    if at_end:
        return len(below) > 2 or maze.pieces > 1 or (len(sketch.gaps) > 2 and rows < cols)
    return len(sketch.gaps) > 2 and maze.pieces > 1 and rows < cols
