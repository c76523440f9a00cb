"""Maze generators. A new one is a function from a Site to the walls that it knocks down, and a line in GENERATORS."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from random import Random

from mazeref.errors import MazeError, look_up
from mazeref.generators import backtracker, braid, growing_tree, kruskal, prim
from mazeref.generators.disjoint_sets import DisjointSets
from mazeref.generators.site import Carving, Site
from mazeref.grid import Cell, Edge, Grid, edge, spell
from mazeref.lattice import lay_out
from mazeref.maze import Maze, Origin
from mazeref.random_sources import Below, seeded
from mazeref.recipe import DEFAULT_RECIPE, Recipe

GENERATORS: dict[str, Callable[[Site], Carving]] = {
    "backtracker": backtracker.backtracker,
    "prim": prim.prim,
    "growing-tree": growing_tree.growing_tree,
    "kruskal": kruskal.kruskal,
    "braid": braid.braid,
}


def generate(
    grid: Grid,
    generator: str = "backtracker",
    seed: int = 0,
    rng: str = "python",
    *,
    entrance: Cell | None = None,
    exit: Cell | None = None,
    tunnels: Iterable[Edge] = (),
    recipe: Recipe = DEFAULT_RECIPE,
) -> Maze:
    """The same arguments give the same maze, in every release. Entrance and exit default to opposite corners."""
    look_up(GENERATORS, generator, "generator")
    entrance = _on_border(grid, entrance or grid.corners[0], "the entrance")
    exit = _on_border(grid, exit or grid.corners[1], "the exit")
    tunnels = tuple(edge(*tunnel) for tunnel in tunnels)
    below, origin = seeded(rng, seed, recipe.draw), Origin(generator, seed, rng, recipe)
    if grid.kind != "tiles":
        return Maze(grid, tuple(carve(grid, generator, below, recipe, tunnels)), tunnels, entrance, exit, origin)
    if tunnels:
        raise MazeError("a maze of tiles has no tunnels")
    lattice = lay_out(grid, Random(seed), entrance=entrance, exit=exit)
    return replace(lattice.maze(carve(lattice.cell_grid, generator, below, recipe)), origin=origin)


def carve(grid: Grid, generator: str, below: Below, recipe: Recipe, tunnels: Sequence[Edge] = ()) -> list[Edge]:
    """The passages that a generator opens, in order."""
    neighbours = grid.neighbour_table(recipe.carving_sides(grid))
    carving = GENERATORS[generator](Site(grid, neighbours, _far_ends(grid, tunnels), below, recipe))
    cells = grid.cells
    return [(cells[one], cells[other]) if one < other else (cells[other], cells[one]) for one, other in carving]


def _on_border(grid: Grid, cell: Cell, what: str) -> Cell:
    grid.require(cell, what)
    if not grid.outer_sides(cell):
        raise MazeError(f"{what} {spell(cell)} is not on the border of the {grid.rows}x{grid.cols} grid")
    return cell


def _far_ends(grid: Grid, tunnels: Sequence[Edge]) -> dict[int, list[int]]:
    """Tunnels are edges of the tree, so they may not make a loop by themselves."""
    far_ends: dict[int, list[int]] = {}
    regions = DisjointSets(grid.rows * grid.cols if tunnels else 0)
    for tunnel in tunnels:
        for end in tunnel:
            grid.require(end, "the tunnel end")
        one, other = map(grid.number, tunnel)
        if not regions.union(one, other):
            reason = "its ends are one cell" if one == other else "the tunnels before it already join its ends"
            raise MazeError(f"the tunnel from {spell(tunnel[0])} to {spell(tunnel[1])} makes a loop: {reason}")
        far_ends.setdefault(one, []).append(other)
        far_ends.setdefault(other, []).append(one)
    return far_ends
