"""generator.random: different seeds give different mazes."""

from collections.abc import Iterator

from mazegrade.checks.base import submission_check
from mazegrade.checks.rerun import reruns_by_case, skips_for_reruns
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, warning
from mazegrade.model.maze import Maze, edges_of

# From 4x4 on, even the backtracker has hundreds of mazes to choose from.
_LEAST_LOOPS = 9


def has_room_for_chance(output: Output) -> bool:
    """Whether a maze is so large that several honest seeds in a row never agree on it."""
    return any(_choices(one.maze) >= _LEAST_LOOPS for one in output.reading.mazes)


def _choices(maze: Maze) -> int:
    """Count the inner corners. On tiles, a cell and its walls take two rows and two columns."""
    if maze.grid == "tiles":
        return max((maze.rows - 3) // 2, 0) * max((maze.cols - 3) // 2, 0)
    return (maze.rows - 1) * (maze.cols - 1)


def has_other_maze(first: Output, again: Output) -> bool:
    earlier = {edges_of(parsed.maze) for parsed in first.reading.mazes}
    return any(edges_of(parsed.maze) not in earlier for parsed in again.reading.mazes)


@submission_check("generator.random")
def is_random(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """With `maze.seeding = "fresh"`, one of three other seeds gives another maze.

    It only warns of a maze that is smaller than 4x4 or one cell wide, where honest seeds may agree.
    """
    if evidence.build is None or evidence.assignment.maze.seeding != "fresh":
        return
    yield from skips_for_reruns(evidence)
    for reruns, about in reruns_by_case(evidence, same_seed=False):
        first = reruns[0].first
        repeats = [one for one in reruns if one.again.reading.mazes]
        same = f"{len(repeats) + 1} different seeds all gave this same maze"
        hint = "Seed the random generator once, at the start, from the seed given or the clock: srand(time(NULL))."
        if any(has_other_maze(first, one.again) for one in reruns):
            yield passed("Another seed gave another maze.", **about)
        elif not has_room_for_chance(first):
            yield warning("The maze is too small to show whether it is random.", "Try a larger size.", **about)
        elif not repeats:
            message = f"With {count(len(reruns), 'other seed')} the program gave no maze at all."
            yield failed(message, "Run it many times: some random choice makes it crash or hang.", **about)
        elif not reruns[0].controlled:
            yield warning(f"{same}, but the grader cannot reach all of the program's entropy.", hint, **about)
        else:
            yield failed(f"{same}.", hint, maze=first.reading.mazes[0].maze, **about)
