"""The one rule of this course that no key covers: closed cells draw "42"."""

from mazegrade.ext import failed, maze_check, passed, warning
from mazegrade.model.finding import Finding, JudgedMaze

USUAL_CELLS = range(18, 21)  # the digits' shape is free
PLAUSIBLE_CELLS = range(14, 81)  # a smaller or a larger font
ROOMY_ROWS, ROOMY_COLS = 9, 11  # a smaller maze may leave the digits out


@maze_check("pattern.forty-two", asked=lambda assignment, case: case.wants_maze)
def forty_two(maze: JudgedMaze) -> Finding:
    """Between 18 and 20 fully closed cells draw the "42", in any shape.

    Another count from 14 to 80 only warns. A maze with under 11 columns or 9 rows may leave the pattern out.
    """
    closed = sorted(maze.maze.solid)
    if len(closed) in USUAL_CELLS:
        return passed(f"{len(closed)} closed cells draw the pattern.")
    if not closed and (maze.rows < ROOMY_ROWS or maze.cols < ROOMY_COLS):
        return passed("The maze has no room for the pattern, and leaves it out.")
    message = f'The maze has {len(closed)} fully closed cells, and "42" takes 18 to 20.'
    if len(closed) in PLAUSIBLE_CELLS:
        return warning(message, hint='Check that the closed cells draw "42", and nothing more.', cells=closed)
    return failed(message, hint="Close the pattern's cells first, and carve the maze around them.", cells=closed)
