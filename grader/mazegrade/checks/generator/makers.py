"""The ways of making mazes that fingerprints can tell apart."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from random import Random

from mazegrade.model.geometry import Cell, Edge, GridKind, neighbours

Carve = Callable[[GridKind, int, int, Cell, int], Sequence[Edge]]  # from grid, rows, cols, start and seed


@dataclass(frozen=True)
class Maker:
    generator: str  # the name under which it is honest work
    description: str
    carve: Carve


def _reference(
    generator: str, newest_percent: int, grid: GridKind, rows: int, cols: int, start: Cell, seed: int
) -> Sequence[Edge]:
    from mazeref import Grid, Recipe, generate  # checking needs only the names here

    recipe = Recipe(start=start, newest_percent=newest_percent)
    return generate(Grid(grid, rows, cols), generator, seed, recipe=recipe).passages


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


def _growing_tree(newest_percent: int, description: str) -> Maker:
    return Maker(
        "growing-tree", f"a growing tree that {description}", partial(_reference, "growing-tree", newest_percent)
    )


MAKERS = {
    "backtracker": Maker("backtracker", "a backtracker", partial(_reference, "backtracker", 0)),
    "prim": Maker("prim", "Prim's algorithm", partial(_reference, "prim", 0)),
    "prim-by-walls": Maker("prim", "Prim's algorithm with a list of walls", partial(_prim_with_walls, False)),
    "prim-by-finder": Maker("prim", "Prim's algorithm with a parent for each cell", partial(_prim_with_walls, True)),
    "kruskal": Maker("kruskal", "Kruskal's algorithm", partial(_reference, "kruskal", 0)),
    "growing-tree-0": _growing_tree(0, "grows from a random cell"),
    "growing-tree-25": _growing_tree(25, "mostly grows from a random cell"),
    "growing-tree-50": _growing_tree(50, "mixes the newest cell with random ones"),
    "growing-tree-75": _growing_tree(75, "mostly grows from the newest cell"),
}
