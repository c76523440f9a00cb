"""A text's drawings as mazes, each with what is written in it and with the prose that follows."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mazegrade.formats.drawings.scan import cut_off, last_written
from mazegrade.formats.drawings.sketch import (
    MARKED,
    OPEN,
    WALL,
    Builder,
    Drawing,
    Piece,
    Prose,
    Run,
    UnreadableDrawing,
    departing,
    width_of,
)
from mazegrade.formats.limits import Budget
from mazegrade.formats.refusal import Unfinished, worded
from mazegrade.formats.reports.cell_lists import CellList
from mazegrade.formats.reports.contents import Contents, Surroundings, hashes_in, read_contents
from mazegrade.formats.reports.facts import Fact, Topic
from mazegrade.formats.reports.headings import Heading
from mazegrade.formats.reports.prose import read_prose
from mazegrade.formats.reports.stages import find_stages
from mazegrade.model.geometry import Cell, around
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, Remark


@dataclass(frozen=True, eq=False)
class Figure:
    sketch: Drawing
    maze: Maze
    contents: Contents
    departures: tuple[Remark, ...]
    stated_size: Claim[tuple[int, int]] | None

    @property
    def is_bare(self) -> bool:
        return self.contents.numbers is None and self.contents.path is None and self.contents.problem is None


Notes = list[Heading | Fact]
Item = Figure | UnreadableDrawing | Heading | Fact


@dataclass(frozen=True)
class _Setting:
    """A drawing among its neighbours."""

    sketch: Drawing
    above: Notes
    below: Notes
    previous: Figure | None

    @property
    def is_headed(self) -> bool:
        repeats = self.previous is not None and self.previous.sketch.walls == self.sketch.walls
        return repeats or any(note.solver for note in self.above)


def read_figures(pieces: Sequence[Piece], lines: Sequence[str], budget: Budget) -> Iterator[Item]:
    """Everything in the text that means something, in order."""
    drawings, notes = _drawings_and_notes(pieces)
    names_solvers = any(note.solver for passage in notes for note in passage)
    uses_hashes = any(hashes_in(drawing) for drawing in drawings if isinstance(drawing, Drawing))
    sizes = Counter(drawing.size for drawing in drawings if isinstance(drawing, Drawing))
    builder, end = Builder(budget), last_written(lines)
    previous: Figure | None = None
    stage: Drawing | None = None
    stages = find_stages(drawings, notes)
    for index, drawing in enumerate(drawings):
        yield from notes[index]
        if isinstance(drawing, UnreadableDrawing):
            yield drawing
        elif index in stages:
            stage = stage or drawing
        else:
            drawing = _with_covered_walls(drawing, previous)
            setting = _Setting(drawing, notes[index], notes[index + 1], previous)
            maze, at_end = _maze(setting, builder), drawing.last_line >= end
            if _is_stump(setting, maze, sizes[drawing.size] == 1, at_end):
                width = width_of(lines[drawing.line - 1 : drawing.last_line])
                yield (
                    cut_off(drawing.line, end, width)
                    if at_end
                    else UnreadableDrawing(Unfinished(drawing.last_line).remark, width)
                )
                continue
            contents = read_contents(drawing, maze, Surroundings(names_solvers, uses_hashes, setting.is_headed))
            previous, stage = _figure(setting, maze, contents, stage), None
            budget.take_marks(len(contents.numbers or contents.path or ()), drawing.line)
            yield previous
    yield from notes[-1]


def _drawings_and_notes(pieces: Sequence[Piece]) -> tuple[list[Drawing | UnreadableDrawing], list[Notes]]:
    """The notes are those above each drawing, and then those below the last."""
    drawings: list[Drawing | UnreadableDrawing] = []
    passages: list[list[Prose]] = [[]]
    for piece in pieces:
        if isinstance(piece, Prose):
            passages[-1].append(piece)
        else:
            drawings.append(piece)
            passages.append([])
    return drawings, [read_prose(passage, index == 0) if passage else [] for index, passage in enumerate(passages)]


def _figure(setting: _Setting, maze: Maze, contents: Contents, stage: Drawing | None) -> Figure:
    sketch, previous = setting.sketch, setting.previous
    departures = [*sketch.departures, *(worded(message, sketch.line) for message in contents.departures)]
    if stage:
        departures.append(worded("the grid is printed before the maze is finished", stage.line))
    if previous and previous.sketch.line < sketch.line <= previous.sketch.last_line + 1:
        departures.append(worded("two drawings touch, with no blank line between them", sketch.line))
    if maze.entrance is None and contents.ends:
        maze = replace(maze, entrance=contents.ends[0], exit=contents.ends[1])
    return Figure(sketch, maze, contents, tuple(departures), _stated_size(setting))


def _stated_size(setting: _Setting) -> Claim[tuple[int, int]] | None:
    """A size may be stated as width by height, as the cells in all, or in characters."""
    rows, cols = size = setting.sketch.size
    sizes = [Claim(cells[0], fact.line) for fact, cells in _stated(setting.above, "size")]
    if not sizes or (setting.previous and sizes[-1].value == setting.previous.sketch.size != size):
        return None  # or it is a caption under the drawing above
    same = [(cols, rows), (rows * cols, rows * cols), (2 * rows + 1, 2 * cols + 1), (2 * cols + 1, 2 * rows + 1)]
    return Claim(size, sizes[-1].line) if sizes[-1].value in same else sizes[-1]


def _stated(notes: Notes, topic: Topic) -> list[tuple[Fact, list[Cell]]]:
    facts = [note for note in notes if isinstance(note, Fact) and note.topic == topic]
    return [(fact, fact.value.cells()) for fact in facts if isinstance(fact.value, CellList) and fact.value.paired]


def _with_covered_walls(sketch: Drawing, previous: Figure | None) -> Drawing:
    """A path's mark may be printed over a wall beside the path. The drawing above shows that the wall is there."""
    if previous is None or previous.sketch.walls[:2] != sketch.walls[:2] or previous.sketch.walls == sketch.walls:
        return sketch

    def restored(run: Run, earlier: Run) -> Run:
        states = list(run.states)
        for index, (here, there) in enumerate(zip(run.states, earlier.states, strict=True)):
            if (here, there) == (MARKED, WALL):
                cell = (run.row, run.first + index)
                ends = (cell, around(sketch.grid, cell)[run.side])
                states[index] = MARKED if all(sketch.cells[row][col].strip() for row, col in ends) else WALL
        return replace(run, states="".join(states))

    mended = replace(sketch, inner=tuple(map(restored, sketch.inner, previous.sketch.inner)))
    if mended.walls != previous.sketch.walls or not hashes_in(sketch):
        return sketch
    return departing(mended, "a mark covers a wall beside the path")


def _maze(setting: _Setting, builder: Builder) -> Maze:
    """With the entrance, exit and tunnels that are stated below it, or below the bare drawing that it repeats."""
    sketch, previous = setting.sketch, setting.previous

    def stated(topic: Topic) -> list[list[Cell]]:
        rows, cols = sketch.size
        return [cells for _, cells in _stated(setting.below, topic) if all(r < rows and c < cols for r, c in cells)]

    tunnels = tuple((min(ends), max(ends)) for ends in stated("tunnel") if min(ends) != max(ends))
    ends = [cells[0] for cells in stated("entrance")[:1] + stated("exit")[:1]]
    # A solver's drawing is blank too when it has found no path.
    is_solvers = sketch.written or any(note.solver for note in setting.above[-1:]) or _stated(setting.below[:1], "path")
    if previous and is_solvers and previous.sketch.walls[:2] == sketch.walls[:2] and not (tunnels or ends):
        maze = builder.build(sketch, previous.maze.tunnels)
        return (
            replace(maze, entrance=previous.maze.entrance, exit=previous.maze.exit)
            if not previous.contents.ends
            else maze
        )
    maze = builder.build(sketch, tunnels)
    # Ends that are not at the openings may be given in another convention; the drawing then speaks for itself.
    if len(ends) < 2 or (sketch.gaps and not {cell for cell, _ in sketch.gaps}.issuperset(ends)):
        return maze
    return replace(maze, entrance=ends[0], exit=ends[1])


def _is_stump(setting: _Setting, maze: Maze, alone: bool, at_end: bool) -> bool:
    """Whether the last line is no bottom border, but an inner wall line after which the drawing breaks off."""
    sketch, previous, stated = setting.sketch, setting.previous, _stated_size(setting)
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
    if at_end and stated and stated.value[1] == cols and stated.value[0] > rows:
        return True
    if len(below) < 2 or rows == cols:
        return False
    if at_end:
        return len(below) > 2 or maze.pieces > 1 or (len(sketch.gaps) > 2 and rows < cols)
    return len(sketch.gaps) > 2 and maze.pieces > 1 and rows < cols
