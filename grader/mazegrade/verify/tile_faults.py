"""Faults in a maze of tiles that a program makes."""

from collections.abc import Iterable, Iterator
from itertools import product

import mazeref
from mazegrade.model.geometry import Cell
from mazegrade.verify import maze_faults
from mazegrade.verify.answers import Answer
from mazegrade.verify.mutations import mutation

# These change only what the reference is asked for, so they suit tiles as they are.
SHARED = (maze_faults.extra_row, maze_faults.transposed, maze_faults.too_few_loops)


def _with_tiles(answer: Answer, tiles: Iterable[Cell], *, are_free: bool) -> Answer:
    maze, free = answer.maze, bytearray(answer.maze.free)
    for tile in tiles:
        free[maze.grid.number(tile)] = are_free
    return answer.with_maze(mazeref.tile_maze(maze.grid, bytes(free), maze.entrance, maze.exit))


def _free_neighbours(maze: mazeref.Maze, tile: Cell) -> int:
    return sum(not maze.is_solid(other) for other in maze.grid.neighbours(tile))


def _walls(maze: mazeref.Maze, *, on_border: bool) -> Iterator[Cell]:
    cells = reversed(maze.grid.cells)
    return (tile for tile in cells if maze.is_solid(tile) and bool(maze.grid.outer_sides(tile)) == on_border)


def _block(maze: mazeref.Maze, side: int) -> Iterable[Cell]:
    """A square of tiles in the middle."""
    rows, cols = (
        range(max((size - side) // 2, 0), min((size + side) // 2, size)) for size in (maze.grid.rows, maze.grid.cols)
    )
    return product(rows, cols)


@mutation("a loop", "maze.acyclic", each="generator", when=maze_faults.is_perfect)
def loop(answer: Answer) -> Answer:
    maze = answer.maze
    between = [tile for tile in _walls(maze, on_border=False) if _free_neighbours(maze, tile) == 2]
    return _with_tiles(answer, between[:1], are_free=True)


@mutation("a sealed cell", "maze.connected", each="generator", when=lambda answer: answer.case.reach == "all")
def sealed_tile(answer: Answer) -> Answer:
    maze = answer.maze
    path = set(mazeref.solve(maze, "bfs").path)
    aside = [tile for tile in maze.open_cells if path.isdisjoint([tile, *maze.grid.neighbours(tile)])]
    return _with_tiles(answer, maze.grid.neighbours(aside[-1]) if aside else (), are_free=False)


@mutation("no way through", "maze.connected", each="generator")
def blocked(answer: Answer) -> Answer:
    return _with_tiles(answer, answer.maze.grid.neighbours(answer.maze.exit), are_free=False)


@mutation("a hole in the border", "maze.openings", when=lambda answer: answer.assignment.maze.border_gaps is not None)
def holed_border(answer: Answer) -> Answer:
    maze = answer.maze
    ends = {*maze.grid.neighbours(maze.entrance), *maze.grid.neighbours(maze.exit)}
    holes = [tile for tile in _walls(maze, on_border=True) if tile not in ends and _free_neighbours(maze, tile) == 1]
    return _with_tiles(answer, holes[:1], are_free=True)


@mutation("an open area", "maze.blocks", when=lambda answer: answer.assignment.maze.no_open_block)
def open_area(answer: Answer) -> Answer:
    return _with_tiles(answer, _block(answer.maze, answer.assignment.maze.no_open_block or 0), are_free=True)


@mutation("a solid block of wall", "maze.blocks", when=lambda answer: answer.assignment.maze.no_solid_block)
def solid_block(answer: Answer) -> Answer:
    """With a corridor all round it, so that nothing is cut off."""
    side = answer.assignment.maze.no_solid_block or 0
    cleared = _with_tiles(answer, _block(answer.maze, side + 2), are_free=True)
    return _with_tiles(cleared, _block(answer.maze, side), are_free=False)
