"""A maze of tiles as lines of characters."""

from collections.abc import Mapping

from mazeref.grid import Cell
from mazeref.maze import Maze


def tile_lines(
    maze: Maze, wall: str = "#", free: str = " ", marks: Mapping[Cell, str] | None = None, width: int = 1
) -> list[str]:
    """One line a row. `marks` holds the character of each tile that shows something else, such as a path."""
    tiles = [(wall, free)[is_free] for is_free in maze.free]
    for cell, mark in (marks or {}).items():
        tiles[maze.grid.number(cell)] = mark
    cols = maze.grid.cols
    if width > 1:
        tiles = [tile * width for tile in tiles]
    return ["".join(tiles[start : start + cols]) for start in range(0, len(tiles), cols)]
