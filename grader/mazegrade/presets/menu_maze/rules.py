"""The rules of this course that no key covers."""

from mazegrade.ext import case_check, failed, maze_check, passed
from mazegrade.model.finding import Finding, JudgedCase, JudgedMaze


@maze_check("border.corners", asked=lambda assignment, case: case.wants_maze)
def corners_are_walls(maze: JudgedMaze) -> Finding:
    """All four corner tiles are walls."""
    free = [(row, col) for row in (0, maze.rows - 1) for col in (0, maze.cols - 1) if (row, col) in maze.graph]
    if free:
        return failed("A corner of the maze is free.", hint="Open the border between the corners.", cells=free)
    return passed("All four corners are walls.")


@case_check("menu.loads-back")
def loads_back(case: JudgedCase) -> Finding:
    """A maze that is saved comes back unchanged when it is loaded, after another has been made."""
    shown = [parsed.maze for parsed in case.output.reading.mazes]
    hint = "Option 3 must save all of the maze, and option 2 must replace the current maze with the saved one."
    if len(shown) < 3:
        return failed("After saving a maze and making another, loading did not bring the first one back.", hint=hint)
    first, last = shown[0], shown[-1]
    if (first.cols, first.free) != (last.cols, last.free):
        changed = sorted(set(first.graph) ^ set(last.graph)) if first.rows == last.rows else []
        return failed("The maze that was loaded differs from the one that was saved.", hint=hint, cells=changed)
    return passed("The saved maze was loaded back unchanged.")
