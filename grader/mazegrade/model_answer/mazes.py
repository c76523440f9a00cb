"""The maze of each case: the one that the reference generates, or the one that a program is given."""

from __future__ import annotations

import hashlib
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

import mazeref
from mazegrade.algorithms import reference
from mazegrade.collector import collector_paused
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.geometry import Cell, edge
from mazegrade.model_answer.claims import path_text
from mazegrade.model_answer.writing import maze_file
from mazeref.lattice import lay_out
from mazeref.made_to_order import around_solid, with_loops

if TYPE_CHECKING:
    from mazegrade.model.maze import Maze


def reference_seed(assignment: Assignment, case: Case) -> int:
    return assignment.recipe.seed if case.seed is None else case.seed


def reference_maze(
    assignment: Assignment, case: Case, recipe: mazeref.Recipe, seed: int | None = None, rng: str = ""
) -> mazeref.Maze:
    """The reference's maze for a case. `seed` and `rng` replace the assignment's. Raises mazeref.MazeError."""
    seed = reference_seed(assignment, case) if seed is None else seed
    grid, random = mazeref.Grid(case.grid, case.rows, case.cols), Random(seed)
    is_free = grid.kind == "tiles" or assignment.maze.ends in ("stated", "marked")  # the ends may be any cells
    if grid.kind == "tiles" and case.tunnels:
        raise mazeref.MazeError("a maze of tiles has no tunnels")
    ends = "corners" if grid.kind != "tiles" else _ends_rule(assignment, shown_only=True)
    lattice = lay_out(grid, random, ends, _has_border(assignment), *((case.entrance, case.exit) if is_free else ()))
    carved = reference.generate(
        lattice.cell_grid,
        case.generator or "backtracker",
        seed,
        rng or assignment.recipe.rng,
        entrance=None if is_free else case.entrance,
        exit=None if is_free else case.exit,
        tunnels=case.tunnels,
        recipe=recipe,
        plugins=assignment.plugins,
    )
    solid = recipe.solid_cells(grid, lattice.ends) if grid.kind != "tiles" else frozenset()
    if not (is_free or solid or case.loops == "demanded"):
        return carved
    passages = around_solid(grid, carved.passages, solid, random) if solid else carved.passages
    if case.loops == "demanded":
        passages = with_loops(lattice.cell_grid, passages, case.least_loops, random, solid)
    if grid.kind == "tiles":
        return lattice.maze(passages)
    free = bytes(cell not in solid for cell in grid.cells) if solid else b""
    start, goal = lattice.ends if is_free else (carved.entrance, carved.exit)
    return mazeref.Maze(grid, tuple(passages), carved.tunnels, start, goal, free=free)


def reference_solutions(
    assignment: Assignment, case: Case, maze: mazeref.Maze, recipe: mazeref.Recipe
) -> tuple[mazeref.Solution, ...]:
    solvers = case.solvers or (("any",) if case.gives_maze else ())
    return tuple(solution_by(assignment, maze, solver, recipe) for solver in solvers)


def solution_by(assignment: Assignment, maze: mazeref.Maze, solver: str, recipe: mazeref.Recipe) -> mazeref.Solution:
    """Where any algorithm will do, the reference finds a cheapest path."""
    if solver == "any":
        return replace(mazeref.solve(maze, "ucs" if maze.costs else "bfs", recipe), solver=solver)
    return reference.solve(maze, solver, recipe, assignment.plugins)


def to_reference(maze: Maze) -> mazeref.Maze:
    """A maze that was read, for the reference's solvers and writers."""
    grid = mazeref.Grid(maze.grid, maze.rows, maze.cols)
    ends = maze.entrance or grid.corners[0], maze.exit or grid.corners[1]
    if maze.grid == "tiles":
        return replace(mazeref.tile_maze(grid, maze.free, *ends), costs=maze.costs)
    only_tunnels = set(maze.tunnels) - set(maze.doubled)
    passages = sorted({edge(*pair) for pair in maze.graph.edges} - only_tunnels)
    free = bytes(cell in maze.graph for cell in grid.cells) if maze.solid else b""
    return mazeref.Maze(grid, tuple(passages), maze.tunnels, *ends, free=free, costs=maze.costs)


def given_maze(assignment: Assignment, case: Case) -> Maze:
    """The maze of a prepared case, as the checks see it. Raises UsageError for a fault in it."""
    from mazegrade.formats import read_given

    return read_given(case.given or b"", assignment, case, f"the maze of case {case.name!r}")


def prepare_cases(assignment: Assignment) -> Assignment:
    """The assignment with each given maze made or measured, and each "right" or "wrong" path written out.

    A maze that is made to order follows from the assignment's secret and the case's name and seed. Calling this again
    changes nothing. Raises UsageError for a maze that cannot be read or made.
    """
    return replace(assignment, cases=tuple(_prepared(assignment, case) for case in assignment.cases))


def _prepared(assignment: Assignment, case: Case) -> Case:
    if case.kind and case.given is None:
        key = hashlib.sha256(ascii((assignment.secret, case.name, case.seed)).encode()).digest()
        case = with_made_maze(assignment, case, int.from_bytes(key[:8]))
    if case.given is None or case.bad_input:
        return case
    if not case.rows:
        maze = given_maze(assignment, case)
        case = replace(case, rows=maze.rows, cols=maze.cols, grid=maze.grid)
    if case.path in ("right", "wrong"):
        case = replace(case, path=_path_to_judge(assignment, case))
    return case


def made_to_order(assignment: Assignment, case: Case, seed: int) -> bytes:
    """A maze of the case's kind and size, in the assignment's format. Raises UsageError if it is too small for that."""
    return with_made_maze(assignment, case, seed).given or b""


def with_made_maze(assignment: Assignment, case: Case, seed: int) -> Case:
    """The case with a new maze of its kind and size. It states the ends where the maze's file cannot."""
    with collector_paused():
        maze = new_maze(assignment, case, seed)
        case = replace(case, given=maze_file(assignment, maze).encode())
    return case if _file_shows_ends(assignment) else replace(case, entrance=maze.entrance, exit=maze.exit)


def new_maze(assignment: Assignment, case: Case, seed: int) -> mazeref.Maze:
    costs = [cost for _, cost in assignment.tiles.costs] if case.costs and assignment.tiles else []
    try:
        return mazeref.make_maze(
            mazeref.Grid(case.grid, case.rows, case.cols),
            case.kind or "perfect",
            seed,
            ends=_ends_rule(assignment, shown_only=False),
            border=_has_border(assignment),
            entrance=case.entrance,
            exit=case.exit,
            costs=costs,
            least_loops=case.least_loops,
        )
    except mazeref.MazeError as error:
        raise UsageError(f"case {case.name!r}: {error}" if case.name else str(error)) from error


def _ends_rule(assignment: Assignment, shown_only: bool) -> str:
    """Where to put ends that the case leaves open. `shown_only`: anywhere only if a file would show them."""
    rule, tiles = assignment.maze.ends, assignment.tiles
    has_two_gaps = assignment.maze.openings == "gaps" or assignment.maze.border_gaps == 2
    if rule == "gaps" or (rule in (None, "marked") and tiles and has_two_gaps):
        return "gaps"
    if rule == "stated":
        return "anywhere" if _file_shows_ends(assignment) or not shown_only else "corners"
    return "anywhere" if rule != "corners" and tiles and tiles.entrance and tiles.exit else "corners"


def _file_shows_ends(assignment: Assignment) -> bool:
    """Whether a reader finds the ends with no word from the case."""
    tiles, encoding = assignment.tiles, assignment.encoding
    if assignment.maze.ends != "stated" or not (tiles or encoding):
        return True
    lines = "".join([tiles.header] if tiles else [*encoding.header, *encoding.trailer] if encoding else [])
    return "{entrance}" in lines and "{exit}" in lines


def _has_border(assignment: Assignment) -> bool:
    tiles = assignment.tiles
    if tiles and tiles.border is not None:
        return tiles.border
    return tiles is not None and (assignment.maze.ends == "stated" or _ends_rule(assignment, False) != "corners")


def _path_to_judge(assignment: Assignment, case: Case) -> str:
    """A right path, or one that stops short. With an odd seed: a right one with counts, or one through walls."""
    maze = to_reference(given_maze(assignment, case))
    path = mazeref.solve(maze, "bfs").path
    is_odd = bool((case.seed or 0) % 2)
    if case.path == "right":
        if not path:
            raise UsageError(f"case {case.name!r} asks for a right path, but its maze has no way through")
        return path_text(assignment, maze, path, counts=is_odd)
    direct = ignoring_walls(maze)
    # A path with fewer steps than the shortest is wrong from whichever end it starts.
    wrong = direct if not path or (is_odd and len(direct) < len(path)) else path[: max(len(path) * 2 // 3, 1)]
    return path_text(assignment, maze, wrong, counts=False)


def ignoring_walls(maze: mazeref.Maze) -> tuple[Cell, ...]:
    path = [maze.entrance]
    while path[-1] != maze.exit:
        path.append(min(maze.grid.neighbours(path[-1]), key=lambda cell: maze.grid.distance(cell, maze.exit)))
    return tuple(path)
