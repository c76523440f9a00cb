"""All drawings of a case show one maze, and where the program was given a maze, they show that one."""

from collections.abc import Collection, Iterator

from mazegrade.checks.base import maze_check, solution_check, submission_check
from mazegrade.checks.cases import has_no_way, outputs_by_case
from mazegrade.checks.matching import cases_without_mazes
from mazegrade.checks.maze.shape import between, distinct_drawings
from mazegrade.checks.sections import gives_up
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped
from mazegrade.model.geometry import Cell, Edge, at
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Solution

_CELLS_PER_SLIP = 50  # a drawing with no more wrong walls than one in so many cells is still meant as the given maze


@maze_check("maze.same", asked=lambda assignment, case: bool(case.solvers))
def same_drawings(judged: JudgedMaze) -> Finding | None:
    """All drawings of one case show the same walls, so all of its solvers ran on one maze."""
    first, *others = distinct_drawings(judged)
    hint = "Generate the maze once, and hand that one to each solver and each printer."
    for other in others:
        if finding := _compare(first, other, f"This drawing differs from the one on line {first.line}", hint):
            return finding
    if len(judged.parsed.drawings) > 1 or judged.parsed.solutions:
        return passed("All drawings and solutions show one maze.")
    # One drawing is no evidence, where the assignment asks for solutions too.
    return skipped("output.sections") if judged.case.solvers and judged.assignment.output.sections else None


@solution_check("maze.same", sections=(), shares_id=True)
def solver_leaves_walls(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Under a harness, a solver must also leave the walls as they were."""
    if solution.maze_after is None:
        return None
    hint = "A solver may only look at walls. Keep what it has visited in a structure of its own."
    return _compare(solution.maze, solution.maze_after, "The solver changed the maze", hint)


def _shows_given(assignment: Assignment, case: Case) -> bool:
    return (
        case.gives_maze
        and not {"maze", "path-drawing", "visits", "marks"}.isdisjoint(assignment.output.sections)
        and assignment.output.format != "json"
    )


@maze_check("maze.given", asked=lambda assignment, case: False, of_given=True)
def given_unchanged(judged: JudgedMaze) -> Finding | None:
    """Each maze that the answer shows is the given one, unchanged.

    A given maze is not the student's work, so no other check of mazes or generators applies to it. Paths are judged on
    the given maze, and a path over a wall fails `path.valid`. If the drawing has another size, or differs in more than
    one place in 50 cells, the path earns nothing.
    """
    given, drawings = judged.output.given, _drawn_mazes(judged)
    if given is None:
        return None
    if not drawings:
        if judged.has_no_way or not _shows_given(judged.assignment, judged.case):
            return None
        has_given_up = any(gives_up(judged, solution) for solution in judged.parsed.solutions)
        return skipped("path.none" if has_given_up else "output.sections")
    hint = "Read the maze from the input, and print it back with nothing changed but your marks."
    for drawing in drawings:
        if drawing.graph is not given.graph:
            fault = _compare(given, drawing, "The maze differs from the given one", hint, _marked_cells(judged))
            if fault:
                return fault
        for name, shown, due in (("entrance", drawing.entrance, given.entrance), ("exit", drawing.exit, given.exit)):
            if shown and due and shown != due and judged.assignment.maze.ends not in ("gaps", "corners"):
                message = f"The {name} is shown at {at(shown)}, and in the given maze it is at {at(due)}."
                return failed(message, hint, cells=(shown, due), maze=drawing)
    return passed("The answer shows the given maze.")


@submission_check("maze.given", shares_id=True)
def given_unanswered(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Skip each solvable maze that got no answer, if a drawing is asked for or the program draws its other answers."""
    draws = any(judged.given_maze and _drawn_mazes(judged) for judged in judged_mazes)
    blocked = {case for case, output in outputs_by_case(evidence) if not output.reading.mazes and has_no_way(output)}
    for case, blocker in cases_without_mazes(evidence):
        is_solvable = case is not None and case.gives_maze and case.kind != "unsolvable" and case not in blocked
        if case and is_solvable and (draws or _shows_given(evidence.assignment, case)):
            yield skipped(blocker, case=case)


def shows_another_maze(judged: JudgedMaze) -> bool:
    """Whether an answer shows a maze so unlike the given one that its path cannot be an answer to that."""
    given = judged.output.given
    drawings = _drawn_mazes(judged)
    if given is None or not drawings or any(drawing.graph is given.graph for drawing in drawings):
        return False
    slips = max(1, given.rows * given.cols // _CELLS_PER_SLIP)
    faults = (_compare(given, drawing, "", "", _marked_cells(judged)) for drawing in drawings)
    return all(fault and not 0 < len(fault.walls or fault.cells) <= slips for fault in faults)


def _drawn_mazes(judged: JudgedMaze) -> list[Maze]:
    return [drawing for drawing in judged.parsed.drawings if drawing is not judged.output.given]


def _marked_cells(judged: JudgedMaze) -> set[Cell]:
    """Return the cells whose own character a mark hides."""
    paths = [solution.drawn_path.cells for solution in judged.parsed.solutions if solution.drawn_path]
    return set[Cell]().union(*paths, *(solution.marks or () for solution in judged.parsed.solutions))


def _compare(first: Maze, other: Maze, subject: str, hint: str, hidden: Collection[Cell] = ()) -> Finding | None:
    """Return a failure where the walls of two mazes differ, but for those of tiles that are `hidden` by a mark."""
    if (other.grid, other.rows, other.cols) != (first.grid, first.rows, first.cols):
        message = f"{subject}: it is {other.rows}x{other.cols}, not {first.rows}x{first.cols}."
        return failed(message, hint, maze=other)
    if first.grid == "tiles":
        tiles = tuple(tile for tile in sorted(first.graph.nodes ^ other.graph.nodes) if tile not in hidden)
        if not tiles:
            return None
        now = "a wall" if tiles[0] in first.graph else "free"
        message = f"{subject} in {count(len(tiles), 'tile')}, first at {at(tiles[0])}, which is {now} here."
        return failed(message, hint, cells=tiles, maze=other)
    differences = tuple(wall_differences(first, other))
    if not differences:
        return None
    message = f"{subject} in {count(len(differences), 'place')}, first at {between(first, differences[0])}."
    return failed(message, hint, cells=differences[0], walls=differences, maze=other)


def wall_differences(one: Maze, other: Maze) -> Iterator[Edge]:
    """The edges that only one of two mazes of one size has, in reading order."""
    adjacent = dict(other.graph.adjacency())
    for cell, joined in one.graph.adjacency():
        its = adjacent.get(cell, {})
        if joined.keys() != its.keys():
            yield from ((cell, near) for near in sorted(joined.keys() ^ its.keys()) if cell < near)
