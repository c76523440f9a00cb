"""The format "json": our maze JSON, and the matrices that other libraries write."""

import re

from mazegrade.formats.base import maze_format
from mazegrade.model.assignment import Assignment
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Reading

MAZE_KEY = re.compile(r"""["'](?:rows|cols|passages|walls)["']\s*:""")


# A report's debug lines can look like JSON, so JSON is tried first only where it has a maze's keys.
@maze_format("json", fallback=True, is_likely=MAZE_KEY.search)
def read_maze_json(text: str, assignment: Assignment, given: Maze | None) -> Reading:
    from mazegrade.formats.maze_json.reader import read_json

    return read_json(text, given)
