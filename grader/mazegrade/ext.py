"""Add a check, a format, a language, a solver or a generator, from a plugin file or an installed package.

Name the file in an assignment, as `plugins = ["course.py"]`, or name a module in the entry-point group
`mazegrade.plugins`. The built-in ones register through these same functions.

Example::

    from mazegrade.ext import failed, maze_check, passed

    @maze_check("course.wide")
    def wide(maze):
        return passed("It is wide.") if maze.cols > maze.rows else failed("It is not wider than it is high.")
"""

from mazegrade.algorithms import add_generator, add_solver
from mazegrade.checks.base import case_check, maze_check, solution_check
from mazegrade.formats import Unreadable, make_maze, maze_format
from mazegrade.languages.language import add_language
from mazegrade.model.assignment import SimpleLanguage
from mazegrade.model.finding import failed, passed, warning

__all__ = [
    "SimpleLanguage",
    "Unreadable",
    "add_generator",
    "add_language",
    "add_solver",
    "case_check",
    "failed",
    "make_maze",
    "maze_check",
    "maze_format",
    "passed",
    "solution_check",
    "warning",
]
