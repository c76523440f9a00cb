"""All drawings and solvers of one case show one maze."""

from mazegrade.checks.base import Finding, JudgedMaze, case_check, count, failed, passed, skipped, solver_check
from mazegrade.checks.maze import between, distinct_drawings, wall_differences
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Solution


@case_check("maze.same", asked=lambda assignment, case: bool(case.solvers))
def same_drawings(judged: JudgedMaze) -> Finding | None:
    first, *others = distinct_drawings(judged)
    hint = "Generate the maze once, and hand that one to each solver and each printer."
    for other in others:
        if finding := _compare(first, other, f"This drawing differs from the one on line {first.line}", hint):
            return finding
    if len(judged.parsed.drawings) > 1 or judged.parsed.solutions:
        return passed("All drawings and solutions show one maze.")
    # One drawing is no evidence, where the assignment asks for solutions too.
    return skipped("output.sections") if judged.case.solvers and judged.assignment.output.sections else None


@solver_check("maze.same", sections=())
def solver_leaves_walls(judged: JudgedMaze, solution: Solution) -> Finding | None:
    if solution.maze_after is None:
        return None
    hint = "A solver may only look at walls. Keep what it has visited in a structure of its own."
    return _compare(solution.maze, solution.maze_after, "The solver changed the maze", hint)


def _compare(first: Maze, other: Maze, subject: str, hint: str) -> Finding | None:
    if (other.grid, other.rows, other.cols) != (first.grid, first.rows, first.cols):
        message = f"{subject}: it is {other.rows}x{other.cols}, not {first.rows}x{first.cols}."
        return failed(message, hint, maze=other)
    differences = tuple(wall_differences(first, other))
    if not differences:
        return None
    message = f"{subject} in {count(len(differences), 'place')}, first at {between(first, differences[0])}."
    return failed(message, hint, cells=differences[0], walls=differences, maze=other)
