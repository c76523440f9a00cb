"""Prim's algorithm. It can make any perfect maze, so only statistics speak against it."""

from collections.abc import Sequence
from functools import partial
from random import Random

from mazegrade.algorithms import Variant, add_generator
from mazegrade.algorithms.reference import carved_by
from mazegrade.model.geometry import Cell, Edge, GridKind, neighbours


def _prim_with_walls(once: bool, grid: GridKind, rows: int, cols: int, start: Cell, seed: int) -> Sequence[Edge]:
    """Prim's with a list of walls, which gives the same mazes as a list of frontier cells that keeps duplicates.

    With `once`, only the first wall to each cell is listed, so a cell joins the neighbour that found it.
    """
    random = Random(seed)
    reached, found = {start}, set(neighbours(grid, rows, cols, start))
    walls = [(start, other) for other in neighbours(grid, rows, cols, start)]
    passages = []
    while walls:
        index = int(random.random() * len(walls))
        walls[index], walls[-1] = walls[-1], walls[index]
        near, far = walls.pop()
        if far not in reached:
            reached.add(far)
            passages.append((near, far))
            beyond = [other for other in neighbours(grid, rows, cols, far) if other not in reached]
            walls += [(far, other) for other in beyond if not (once and other in found)]
            found.update(beyond)
    return passages


add_generator(
    "prim",
    description="Prim's algorithm",
    is_patternless=True,
    fingerprint_hint="Pick a random cell from the frontier, outside the maze, and join it to a random neighbour "
    "inside. Picking a cell inside is the growing tree, and fixed random weights give Kruskal's mazes.",
    variants={
        "prim": Variant("prim", "Prim's algorithm", partial(carved_by, "prim", 0)),
        "prim-by-walls": Variant("prim", "Prim's algorithm with a list of walls", partial(_prim_with_walls, False)),
        "prim-by-finder": Variant(
            "prim", "Prim's algorithm with a parent for each cell", partial(_prim_with_walls, True)
        ),
    },
)
