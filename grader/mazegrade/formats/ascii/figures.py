"""Turns a report's drawings into figures: each with its maze, its contents and the facts stated beside it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mazegrade.formats.ascii import usual
from mazegrade.formats.ascii.cell_lists import CellList
from mazegrade.formats.ascii.contents import Contents, Surroundings, path_marks_in, read_contents
from mazegrade.formats.ascii.prose import Fact, Heading, SolverNames, Topic, read_prose
from mazegrade.formats.drawings.drawing import (
    MARKED,
    OPEN,
    WALL,
    Drawing,
    MazeBuilder,
    Piece,
    Prose,
    UnreadableDrawing,
    WallRun,
    width_of,
    with_departure,
)
from mazegrade.formats.drawings.scan import cut_off, last_written
from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.refusal import Unfinished, worded
from mazegrade.model.assignment import Assignment
from mazegrade.model.geometry import Cell, around
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, Remark

_SOLVERS_MARK = re.compile(f"[0-9{re.escape(usual.PATH_MARK)}]")


@dataclass(frozen=True, eq=False)
class Figure:
    drawing: Drawing
    maze: Maze
    contents: Contents
    departures: tuple[Remark, ...]
    stated_size: Claim[tuple[int, int]] | None

    @property
    def is_bare(self) -> bool:
        return self.contents.numbers is None and self.contents.path is None and self.contents.problem is None


Notes = list[Heading | Fact]
ReportItem = Figure | UnreadableDrawing | Heading | Fact


@dataclass(frozen=True)
class _DrawingInContext:
    """A drawing among its neighbours."""

    drawing: Drawing
    above: Notes
    below: Notes
    previous: Figure | None

    @property
    def is_headed(self) -> bool:
        repeats = self.previous is not None and self.previous.drawing.walls == self.drawing.walls
        return repeats or any(note.solver for note in self.above)


def read_figures(
    pieces: Sequence[Piece], lines: Sequence[str], names: SolverNames, budget: ReadBudget, assignment: Assignment
) -> Iterator[ReportItem]:
    """Everything in the text that means something, in order."""
    drawings, notes = _drawings_and_notes(pieces, names)
    names_solvers = any(note.solver for passage in notes for note in passage)
    uses_path_mark = any(path_marks_in(drawing) for drawing in drawings if isinstance(drawing, Drawing))
    sizes = Counter(drawing.size for drawing in drawings if isinstance(drawing, Drawing))
    builder, end = MazeBuilder(budget), last_written(lines)
    previous: Figure | None = None
    first_frame: Drawing | None = None
    frames = _generator_frames(drawings, notes)
    is_drawing_asked = "path-drawing" in assignment.output.sections
    is_path_asked = is_drawing_asked or (not assignment.output.sections and _asks_for_solving(assignment))
    owes_drawing = is_drawing_asked and not usual.is_expected(assignment)
    for index, drawing in enumerate(drawings):
        yield from notes[index]
        if isinstance(drawing, UnreadableDrawing):
            yield drawing
        elif index in frames:
            first_frame = first_frame or drawing
        else:
            drawing = _with_covered_walls(drawing, previous)
            context = _DrawingInContext(drawing, notes[index], notes[index + 1], previous)
            maze, at_end = _maze(context, builder), drawing.last_line >= end
            if _is_cut_short(context, maze, sizes[drawing.size] == 1, at_end):
                width = width_of(lines[drawing.line - 1 : drawing.last_line])
                yield (
                    cut_off(drawing.line, end, width)
                    if at_end
                    else UnreadableDrawing(Unfinished(drawing.last_line).remark, width)
                )
                continue
            is_last_chance = is_path_asked and _is_last_chance(context, drawings[index + 1 : index + 2])
            setting = Surroundings(names_solvers, uses_path_mark, context.is_headed, is_last_chance, owes_drawing)
            contents = read_contents(drawing, maze, setting)
            previous, first_frame = _figure(context, maze, contents, first_frame), None
            budget.take_marks(len(contents.numbers or contents.path or ()), drawing.line)
            yield previous
    yield from notes[-1]


def _asks_for_solving(assignment: Assignment) -> bool:
    return bool(assignment.solving.solvers) or any(case.solvers or case.gives_maze for case in assignment.cases)


def _is_last_chance(context: _DrawingInContext, following: Sequence[Drawing | UnreadableDrawing]) -> bool:
    """Whether this is the last drawing of its maze, and the one before it shows no path."""
    walls, previous = context.drawing.walls, context.previous
    is_drawn_above = previous and previous.drawing.walls == walls and previous.contents.path is not None
    return not is_drawn_above and not any(isinstance(one, Drawing) and one.walls == walls for one in following)


def _drawings_and_notes(
    pieces: Sequence[Piece], names: SolverNames
) -> tuple[list[Drawing | UnreadableDrawing], list[Notes]]:
    """The notes are those above each drawing, and then those below the last."""
    drawings: list[Drawing | UnreadableDrawing] = []
    passages: list[list[Prose]] = [[]]
    for piece in pieces:
        if isinstance(piece, Prose):
            passages[-1].append(piece)
        else:
            drawings.append(piece)
            passages.append([])
    return drawings, [
        read_prose(passage, names, index == 0) if passage else [] for index, passage in enumerate(passages)
    ]


def _figure(context: _DrawingInContext, maze: Maze, contents: Contents, first_frame: Drawing | None) -> Figure:
    drawing, previous = context.drawing, context.previous
    departures = [*drawing.departures, *(worded(message, drawing.line) for message in contents.departures)]
    if first_frame:
        departures.append(worded("the grid is printed before the maze is finished", first_frame.line))
    if previous and previous.drawing.line < drawing.line <= previous.drawing.last_line + 1:
        departures.append(worded("two drawings touch, with no blank line between them", drawing.line))
    if maze.entrance is None and contents.ends:
        maze = replace(maze, entrance=contents.ends[0], exit=contents.ends[1])
    return Figure(drawing, maze, contents, tuple(departures), _stated_size(context))


def _stated_size(context: _DrawingInContext) -> Claim[tuple[int, int]] | None:
    """The size stated above a drawing. Width by height, the number of cells, or of characters, all count as right."""
    rows, cols = size = context.drawing.size
    sizes = [Claim(cells[0], fact.line) for fact, cells in _stated(context.above, "size")]
    if not sizes or (context.previous and sizes[-1].value == context.previous.drawing.size != size):
        return None  # or it is a caption under the drawing above
    same = [(cols, rows), (rows * cols, rows * cols), (2 * rows + 1, 2 * cols + 1), (2 * cols + 1, 2 * rows + 1)]
    return Claim(size, sizes[-1].line) if sizes[-1].value in same else sizes[-1]


def _stated(notes: Notes, topic: Topic) -> list[tuple[Fact, list[Cell]]]:
    facts = [note for note in notes if isinstance(note, Fact) and note.topic == topic]
    return [(fact, fact.value.cells()) for fact in facts if isinstance(fact.value, CellList) and fact.value.paired]


def _with_covered_walls(drawing: Drawing, previous: Figure | None) -> Drawing:
    """The drawing with the walls put back that a path's mark was printed over, as the drawing above shows them."""
    if (
        previous is None
        or previous.drawing.walls.shape != drawing.walls.shape
        or previous.drawing.walls == drawing.walls
    ):
        return drawing

    def restored(run: WallRun, earlier: WallRun) -> WallRun:
        states = list(run.states)
        for index, (here, there) in enumerate(zip(run.states, earlier.states, strict=True)):
            if (here, there) == (MARKED, WALL):
                cell = (run.row, run.first + index)
                ends = (cell, around(drawing.grid, cell)[run.side])
                states[index] = MARKED if all(drawing.cells[row][col].strip() for row, col in ends) else WALL
        return replace(run, states="".join(states))

    mended = replace(drawing, inner=tuple(map(restored, drawing.inner, previous.drawing.inner)))
    if mended.walls != previous.drawing.walls or not path_marks_in(drawing):
        return drawing
    return with_departure(mended, "a mark covers a wall beside the path")


def _maze(context: _DrawingInContext, builder: MazeBuilder) -> Maze:
    """A drawing's maze, with the entrance, exit and tunnels stated below it or below the drawing that it repeats."""
    drawing, previous = context.drawing, context.previous

    def stated(topic: Topic) -> list[list[Cell]]:
        rows, cols = drawing.size
        return [cells for _, cells in _stated(context.below, topic) if all(r < rows and c < cols for r, c in cells)]

    tunnels = tuple((min(ends), max(ends)) for ends in stated("tunnel") if min(ends) != max(ends))
    ends = [cells[0] for cells in stated("entrance")[:1] + stated("exit")[:1]]
    # A solver's drawing is blank too when it has found no path.
    belongs_to_solver = (
        drawing.written or any(note.solver for note in context.above[-1:]) or _stated(context.below[:1], "path")
    )
    if previous and belongs_to_solver and previous.drawing.walls.shape == drawing.walls.shape and not (tunnels or ends):
        maze = builder.build(drawing, previous.maze.tunnels)
        return (
            replace(maze, entrance=previous.maze.entrance, exit=previous.maze.exit)
            if not previous.contents.ends
            else maze
        )
    maze = builder.build(drawing, tunnels)
    # Ends that are not at the openings may be given in another convention; the drawing then speaks for itself.
    if len(ends) < 2 or (drawing.gaps and not {cell for cell, _ in drawing.gaps}.issuperset(ends)):
        return maze
    return replace(maze, entrance=ends[0], exit=ends[1])


def _is_cut_short(context: _DrawingInContext, maze: Maze, alone: bool, at_end: bool) -> bool:
    """Whether the last line is no bottom border, but an inner wall line after which the drawing breaks off."""
    drawing, previous, stated = context.drawing, context.previous, _stated_size(context)
    rows, cols = drawing.size
    below = {cell[1] for cell, outside in drawing.gaps if outside[0] == rows}
    if drawing.grid != "square" or not below:
        return False
    if previous and previous.maze.cols == cols and previous.maze.rows > rows and (cols > 3 or len(below) > 1):
        last_line = "".join(OPEN if col in below else WALL for col in range(cols))
        if previous.drawing.walls.states.startswith(drawing.walls.states + last_line):
            return True
    if not alone:
        return False
    if at_end and stated and stated.value[1] == cols and stated.value[0] > rows:
        return True
    if len(below) < 2 or rows == cols:
        return False
    if at_end:
        return len(below) > 2 or maze.pieces > 1 or (len(drawing.gaps) > 2 and rows < cols)
    return len(drawing.gaps) > 2 and maze.pieces > 1 and rows < cols


def _generator_frames(
    drawings: Sequence[Drawing | UnreadableDrawing], notes: Sequence[Sequence[Heading | Fact]]
) -> set[int]:
    """The indices of the drawings that a generator prints as it works. `notes[i]` stands above drawing i."""
    frames: set[int] = set()
    repeats: set[int] = set()
    for index in reversed(range(len(drawings) - 1)):
        drawing, following = drawings[index : index + 2]
        if not (isinstance(drawing, Drawing) and isinstance(following, Drawing)):
            continue
        belongs_to_solver = any(note.solver for note in (*notes[index], *notes[index + 1]))
        if drawing.open_walls and (
            _shows_a_search(drawing, belongs_to_solver) or _shows_a_search(following, belongs_to_solver)
        ):
            continue
        if _grows_into(drawing, following) or (drawing.walls == following.walls and index + 1 in frames):
            frames.add(index)
        elif drawing.walls == following.walls and not notes[index + 1]:
            repeats.add(index)
    # A generator may go on printing after it has opened its last wall, as a backtracker does on its way home.
    for index in sorted(repeats):
        if index - 1 in frames:
            frames.add(index)
    return frames


def _shows_a_search(drawing: Drawing, belongs_to_solver: bool) -> bool:
    """Whether a drawing holds a solver's marks. Other marks may be the generator's, such as its current cell."""
    return any(belongs_to_solver or _SOLVERS_MARK.search(text) for text in drawing.written)


def _grows_into(drawing: Drawing, following: Drawing) -> bool:
    """Whether a drawing is unfinished, and the next has all of its passages and more."""
    rows, cols = drawing.size
    if drawing.walls.shape != following.walls.shape or drawing.open_walls >= min(rows * cols - 1, following.open_walls):
        return False
    return not any(
        here == OPEN and there == WALL for here, there in zip(drawing.walls.states, following.walls.states, strict=True)
    )
