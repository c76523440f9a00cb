"""The format "ascii": text reports, which are drawings with headings and summary lines around them."""

from mazegrade.formats.base import maze_format
from mazegrade.model.assignment import Assignment
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Reading


@maze_format("ascii", fallback=True)
def read_ascii(text: str, assignment: Assignment, given: Maze | None) -> Reading | None:
    if (assignment.tiles or assignment.encoding) and assignment.output.format != "ascii":
        return None  # a picture on the screen must not stand in for the format that is asked for
    from mazegrade.formats.ascii.reader import read_report

    return read_report(text, assignment, given)
