"""The format "tiles": grids in which walls are tiles too, in the characters of the assignment's [tiles] table."""

from mazegrade.formats.base import maze_format
from mazegrade.model.assignment import Assignment
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Reading


@maze_format("tiles")
def read_tile_grids(text: str, assignment: Assignment, given: Maze | None) -> Reading | None:
    if assignment.tiles is None:
        return None
    from mazegrade.formats.tiles.reader import read_tiles

    return read_tiles(text, assignment, given)
