"""The reference implementation: grids, seeded generators, solvers and writers. Standard library only."""

from mazeref.errors import MazeError
from mazeref.generators import GENERATORS, generate
from mazeref.grid import Grid
from mazeref.made_to_order import KINDS, make_maze
from mazeref.maze import Maze, Solution, tile_maze
from mazeref.random_sources import RANDOM_SOURCES
from mazeref.recipe import Recipe
from mazeref.solvers import SOLVERS, solve
from mazeref.writers.ascii_report import to_ascii
from mazeref.writers.json_document import to_json
from mazeref.writers.postscript import to_postscript
from mazeref.writers.svg import to_svg

__all__ = [
    "GENERATORS",
    "KINDS",
    "RANDOM_SOURCES",
    "SOLVERS",
    "Grid",
    "Maze",
    "MazeError",
    "Recipe",
    "Solution",
    "generate",
    "make_maze",
    "solve",
    "tile_maze",
    "to_ascii",
    "to_json",
    "to_postscript",
    "to_svg",
]
