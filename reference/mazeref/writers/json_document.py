"""The maze JSON format, on one line, so that several mazes make a JSON Lines file."""

import json
from collections.abc import Collection, Sequence
from typing import Any

from mazeref.maze import Maze, Solution
from mazeref.writers.tiles import tile_lines


def to_json(
    maze: Maze, solutions: Sequence[Solution] = (), *, case: str | None = None, sections: Collection[str] = ()
) -> str:
    """Among `sections`, "marks" lists each visited cell once in place of the visits, and "dead-ends" adds those."""
    document: dict[str, Any] = {"version": 1}
    if case is not None:
        document["case"] = case
    grid = maze.grid
    document.update(grid=grid.kind, rows=grid.rows, cols=grid.cols, entrance=maze.entrance, exit=maze.exit)
    if origin := maze.origin:
        document.update(generator=origin.generator, seed=origin.seed, rng=origin.rng)
        if options := origin.recipe.options():
            document["recipe"] = options
    if grid.kind == "tiles":
        document["tiles"] = tile_lines(maze, free=".")
    else:
        document.update(passages=maze.passages, tunnels=maze.tunnels)
        if solid := [cell for cell in grid.cells if maze.is_solid(cell)] if maze.free else ():
            document["solid"] = solid
    if maze.costs:
        document["costs"] = [[*cell, cost] for cell, cost in sorted(maze.costs.items())]
    document["solutions"] = [_solution(solution, sections) for solution in solutions]
    return json.dumps(document) + "\n"


def _solution(solution: Solution, sections: Collection[str]) -> dict[str, Any]:
    entry: dict[str, Any] = {"solver": solution.solver, "path": solution.path, "length": solution.length}
    if "marks" in sections and "visits" not in sections:
        entry["marks"] = list(dict.fromkeys(solution.visits))
    else:
        entry["visits"] = solution.visits
    entry["visited"] = solution.visited
    if "dead-ends" in sections:
        entry["dead_ends"] = solution.dead_ends
    return entry
