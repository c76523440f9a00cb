"""Turns grids of tiles into mazes, with their ends, their marked paths and the claims around them."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace

from mazegrade.formats.answers import prose_outside, with_answers
from mazegrade.formats.drawings.drawing import Prose
from mazegrade.formats.ends import corners, ends_at_gaps, stated_ends, with_stated_ends
from mazegrade.formats.limits import MAX_MAZE_CELLS, ReadBudget
from mazegrade.formats.refusal import excerpt, worded
from mazegrade.formats.templates import fields_in, pair_in
from mazegrade.formats.tiles.grids import (
    ENTRANCE,
    EXIT,
    FIRST_COST,
    PATH,
    VISITED,
    WALL,
    GridFinder,
    TileGrid,
    places_of,
)
from mazegrade.model.assignment import Assignment, Tiles
from mazegrade.model.geometry import Cell, at
from mazegrade.model.maze import Maze, WallFault, build_tile_maze
from mazegrade.model.reading import Claim, DrawnPath, ParsedMaze, Reading, Remark, Solution


def read_tiles(text: str, assignment: Assignment, given: Maze | None, is_whole: bool = False) -> Reading | None:
    """None if the text holds no grid that matters. A text that `is_whole` is one maze and nothing else."""
    assert assignment.tiles
    tiles, lines, budget = assignment.tiles, text.split("\n"), ReadBudget(len(text))
    if tiles.ragged or is_whole:
        budget = ReadBudget(len(text) + MAX_MAZE_CELLS)  # short lines may describe many tiles
    if given and not (tiles.path or tiles.visited or "maze" in assignment.output.sections):
        return None  # no drawing is asked for, so a program may echo the maze in any style
    found = GridFinder(lines, tiles, (given.rows, given.cols) if given else None, is_whole).find(budget)
    refusals = tuple(refusal.remark for refusal in found.damaged)
    if not found.grids:
        return Reading("tiles", refusals=refusals[:1])

    groups = [_drawings_of(given, found.grids)] if given else _grouped(found.grids)
    prose = sorted(prose_outside(lines, found.taken) + found.leftovers, key=lambda line: line.line)
    starts = [group[0].line for group in groups[1:]]
    passages: list[list[Prose]] = [[] for _ in groups]
    for line in prose:
        passages[bisect(starts, line.line)].append(line)
    builder = _TileMazes(assignment, given, budget)
    mazes = [builder.parsed(group, passage) for group, passage in zip(groups, passages, strict=True)]
    for refusal in refusals:
        owner = bisect(starts, refusal.line or 0)
        mazes[owner] = replace(mazes[owner], unread=(*mazes[owner].unread, refusal))
    return Reading("tiles", tuple(mazes))


def _drawings_of(given: Maze, grids: Sequence[TileGrid]) -> list[TileGrid]:
    """The grids that answer a given maze: those of its size, or else the last, which shows another maze."""
    return [grid for grid in grids if (grid.rows, grid.cols) == (given.rows, given.cols)] or [grids[-1]]


def _grouped(grids: Sequence[TileGrid]) -> list[list[TileGrid]]:
    """A bare grid with other walls begins a new maze, unless the one before was a generator's unfinished frame."""
    groups: list[list[TileGrid]] = []
    for grid in grids:
        first = groups[-1][0] if groups else None
        if first is None or (first.rows, first.cols) != (grid.rows, grid.cols):
            groups.append([grid])
        elif _have_the_same_walls(grid, first) or (not grid.is_bare and groups[-1][-1].is_bare):
            groups[-1].append(grid)
        elif all(one.is_bare for one in groups[-1]) and _grows_into(first, grid):
            groups[-1] = [grid]
        else:
            groups.append([grid])
    return groups


def _have_the_same_walls(one: TileGrid, other: TileGrid) -> bool:
    """Apart from walls that a mark may cover."""
    if one.free == other.free:
        return True
    marks = (PATH, VISITED)
    pairs = set(zip(one.codes, other.codes, strict=True))
    return all((here == WALL) == (there == WALL) or here in marks or there in marks for here, there in pairs)


def _grows_into(frame: TileGrid, later: TileGrid) -> bool:
    return not int.from_bytes(frame.free) & ~int.from_bytes(later.free)


class _TileMazes:
    """Builds one file's mazes. Grids with the same walls share a graph, with each other and with the given maze."""

    def __init__(self, assignment: Assignment, given: Maze | None, budget: ReadBudget) -> None:
        assert assignment.tiles
        self._assignment, self._given, self._budget = assignment, given, budget
        self._tiles: Tiles = assignment.tiles
        self._built = {(given.cols, given.free): given} if given else {}

    def parsed(self, grids: Sequence[TileGrid], prose: Sequence[Prose]) -> ParsedMaze:
        has_bare_drawing = any(grid.is_bare for grid in grids)
        grids = _without_frames(grids, len(self._assignment.solving.solvers))
        stated, used_lines = self._stated_ends(grids[0], prose)
        path = frozenset(places_of(PATH, grids[-1])) if self._assignment.maze.ends == "gaps" else frozenset()
        drawings: list[Maze] = []
        for grid in grids:
            model = self._given or (drawings[0] if drawings else None)
            drawings.append(self._maze(grid, model, stated, path))
        solutions = tuple(filter(None, map(self._solution, grids, drawings)))
        parsed = ParsedMaze(
            tuple(drawings),
            solutions,
            has_bare_drawing,
            stated_size=self._stated_size(grids[0]),
            departures=tuple(filter(None, map(self._header_departure, grids)))[:1],
            other_lines=frozenset(used_lines).union(grid.header.line for grid in grids if grid.header),
        )
        return with_answers(parsed, prose, self._assignment)

    def _maze(self, grid: TileGrid, model: Maze | None, stated: dict[str, Cell], path: frozenset[Cell]) -> Maze:
        """`model` is the maze that this grid repeats. It has the costs and the ends that a path's marks hide."""
        key = (grid.cols, grid.free)
        if key not in self._built:
            self._budget.take_cells(grid.rows, grid.cols, grid.line)
            self._built[key] = build_tile_maze(grid.rows, grid.cols, grid.free)
        maze = replace(self._built[key], line=grid.line, last_line=grid.last_line, entrance=None, exit=None)
        rule = self._assignment.maze.ends
        if model and (model.rows, model.cols) == (grid.rows, grid.cols):
            maze = replace(maze, entrance=model.entrance, exit=model.exit, costs=model.costs)
        else:
            maze = replace(maze, costs=self._costs(grid))
            if stated:
                readings = list(with_stated_ends(maze, stated, self._assignment.output))
                maze = max(
                    readings, key=lambda one: (one.entrance in one.graph) + (one.exit in one.graph), default=maze
                )
            elif ends := ends_at_gaps(maze, path) if rule == "gaps" else self._corner_ends(maze):
                maze = replace(maze, entrance=ends[0], exit=ends[1])
        return _with_marked_ends(maze, grid) if rule in (None, "marked") else maze

    def _corner_ends(self, maze: Maze) -> tuple[Cell, Cell] | None:
        rule = self._assignment.maze.ends
        is_marked = self._tiles.entrance or self._tiles.exit
        return corners(maze) if rule == "corners" or (rule is None and not is_marked) else None

    def _costs(self, grid: TileGrid) -> dict[Cell, float]:
        return {
            cell: cost
            for index, (_, cost) in enumerate(self._tiles.costs)
            for cell in places_of(chr(FIRST_COST + index), grid)
        }

    def _solution(self, grid: TileGrid, maze: Maze) -> Solution | None:
        """The path includes the marked ends. Where those two touch, it needs no mark of its own."""
        ends_touch = (
            self._given and self._tiles.path and maze.entrance and maze.exit in maze.graph.adj.get(maze.entrance, ())
        )
        has_path = PATH in grid.codes or (ends_touch and ENTRANCE in grid.codes and EXIT in grid.codes)
        has_visits = VISITED in grid.codes
        if not (has_path or has_visits):
            return None
        self._budget.take_solutions(1, grid.rows * grid.cols, grid.line)
        path = frozenset(places_of(PATH + ENTRANCE + EXIT, grid))
        # Visits that found no path did not reach the exit.
        reached = path if has_path else frozenset(places_of(ENTRANCE, grid))
        marks = reached.union(places_of(VISITED, grid)) if self._tiles.visited else None
        return Solution(None, maze, grid.line, drawn_path=DrawnPath(maze, path) if has_path else None, marks=marks)

    def _header_fields(self, grid: TileGrid) -> dict[str, str]:
        return (fields_in(grid.header.text, self._tiles.header) if grid.header else None) or {}

    def _stated_ends(self, grid: TileGrid, prose: Sequence[Prose]) -> tuple[dict[str, Cell], set[int]]:
        fields = self._header_fields(grid)
        if in_header := {name: pair_in(text) for name, text in fields.items() if name in ("entrance", "exit")}:
            return in_header, set()
        return stated_ends((line.line, line.text) for line in prose if self._assignment.maze.ends == "stated")

    def _stated_size(self, grid: TileGrid) -> Claim[tuple[int, int]] | None:
        fields = self._header_fields(grid)
        if grid.header is None or fields.keys().isdisjoint(("rows", "cols")):
            return None
        return Claim((int(fields.get("rows", grid.rows)), int(fields.get("cols", grid.cols))), grid.header.line)

    def _header_departure(self, grid: TileGrid) -> Remark | None:
        if self._tiles.header and grid.header is None:
            header = self._tiles.header.replace("{rows}", str(grid.rows)).replace("{cols}", str(grid.cols))
            return worded(f"the line {header!r} is missing above the maze", grid.line)
        size = self._stated_size(grid)
        if grid.header and size and size.value != (grid.rows, grid.cols):
            cause = f"the line {excerpt(grid.header.text)} stands above {grid.rows} rows of {grid.cols} tiles"
            return worded(cause, size.line)
        return None


def _without_frames(grids: Sequence[TileGrid], solvers: int) -> list[TileGrid]:
    """Without the frames of an animated search: grids that the next one repeats with the same kinds of mark."""
    kept = []
    for grid, following in zip(grids, [*grids[1:], None], strict=True):
        is_frame = solvers < 2 and following and following.free == grid.free and not grid.is_bare
        if not (is_frame and following and _marks_outdone(grid, following)):
            kept.append(grid)
    return kept


def _marks_outdone(grid: TileGrid, following: TileGrid) -> bool:
    return all(code in following.codes for code in (PATH, VISITED) if code in grid.codes)


def _with_marked_ends(maze: Maze, grid: TileGrid) -> Maze:
    ends, faults = {}, []
    for name, code in (("entrance", ENTRANCE), ("exit", EXIT)):
        places = places_of(code, grid)
        ends[name] = first = next(places, None)
        if first and (second := next(places, None)):
            message = f"Both {at(first)} and {at(second)} are marked as the {name}."
            faults.append(WallFault(message, (first, second), grid.line + second[0]))
    entrance, exit_cell = ends["entrance"] or maze.entrance, ends["exit"] or maze.exit
    return replace(maze, entrance=entrance, exit=exit_cell, wall_faults=tuple(faults))
