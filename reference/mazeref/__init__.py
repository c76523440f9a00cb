"""The reference implementation: grids, seeded generators, solvers and writers. Standard library only."""

from mazeref.errors import MazeError
from mazeref.generators import GENERATORS, generate
from mazeref.grid import Grid
from mazeref.maze import Maze, Solution
from mazeref.random_sources import RANDOM_SOURCES
from mazeref.recipe import Recipe
from mazeref.solvers import SOLVERS, solve

__all__ = [
    "GENERATORS",
    "RANDOM_SOURCES",
    "SOLVERS",
    "Grid",
    "Maze",
    "MazeError",
    "Recipe",
    "Solution",
    "generate",
    "solve",
]
