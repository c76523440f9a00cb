"""Faults of a program that is given a maze to solve, a path to judge, or bad input to refuse."""

from dataclasses import replace

import mazeref
from mazegrade.errors import UsageError
from mazegrade.model_answer import asks_for_path, reference_solutions
from mazegrade.model_answer.mazes import ignoring_walls, new_maze
from mazegrade.verify.answers import Answer
from mazegrade.verify.mutations import mutation


def _solves(answer: Answer) -> bool:
    return asks_for_path(answer.case)


def _has_path(answer: Answer) -> bool:
    return _solves(answer) and bool(answer.solutions[0].path)


def _may_have_no_path(answer: Answer) -> bool:
    """The assignment has words for it, so a case should ask for them."""
    return _solves(answer) and (bool(answer.assignment.output.no_path) or not _has_path(answer))


def _owes_shortest(answer: Answer) -> bool:
    return _has_path(answer) and answer.solver in answer.assignment.solving.shortest


@mutation("ignores its input, and solves a maze of its own", "maze.given", "path.valid", "path.none", when=_solves)
def ignores_input(answer: Answer) -> Answer:
    case = replace(answer.case, kind="perfect", entrance=None, exit=None, costs=False)
    try:
        own = new_maze(answer.assignment, case, answer.seed + 1)
    except UsageError:
        return answer  # at this size there is no other maze
    return replace(answer, maze=own, solutions=reference_solutions(answer.assignment, case, own, answer.recipe))


@mutation("changes the maze", "maze.given", when=lambda answer: _has_path(answer) and answer.draws_maze)
def changes_maze(answer: Answer) -> Answer:
    """It loses one wall, away from its path."""
    maze = answer.maze
    if maze.grid.kind == "tiles":
        wall = maze.free.rfind(0)
        return (
            replace(answer, maze=replace(maze, free=maze.free[:wall] + b"\1" + maze.free[wall + 1 :]))
            if wall >= 0
            else answer
        )
    return replace(answer, maze=replace(maze, passages=(*maze.passages, *answer.walls[-1:])))


@mutation("gives up, and says that there is no path", "path.none", "path.valid", each="solver", when=_has_path)
def gives_up(answer: Answer) -> Answer:
    return answer.claiming(path=())


@mutation(
    "claims a path where there is none", "path.none", "path.valid", "maze.given", each="solver", when=_may_have_no_path
)
def invents_path(answer: Answer) -> Answer:
    return answer if answer.solution.path else answer.claiming(path=ignoring_walls(answer.maze))


@mutation(
    "never ends where there is no path",
    "program.runs",
    "path.none",
    when=lambda answer: answer.is_run and _may_have_no_path(answer),
)
def searches_for_ever(answer: Answer) -> Answer:
    return answer if _has_path(answer) else replace(answer, ending="cpu")


@mutation("a path that is not a shortest one", "path.shortest", each="solver", when=_owes_shortest)
def depth_first_path(answer: Answer) -> Answer:
    """A DFS with the order of neighbours that does best on this maze, so that only a fair trap catches it."""
    sides = answer.maze.grid.sides
    orders = [(*turned[first:], *turned[:first]) for turned in (sides, sides[::-1]) for first in range(len(sides))]
    paths = (mazeref.solve(answer.maze, "dfs", replace(answer.recipe, search_order=order)).path for order in orders)
    return answer.claiming(path=min(paths, key=answer.maze.cost))


def _owes_cheapest(answer: Answer) -> bool:
    tiles = answer.assignment.tiles
    return _owes_shortest(answer) and answer.solver in ("ucs", "astar", "any") and bool(tiles and tiles.costs)


@mutation("counts steps, not their costs", "path.shortest", each="solver", when=_owes_cheapest)
def ignores_costs(answer: Answer) -> Answer:
    return answer.claiming(path=mazeref.solve(answer.maze, "bfs", answer.recipe).path)


def _is_bad_input(answer: Answer) -> bool:
    return answer.case.bad_input


@mutation("accepts bad input without a word", "input.refused", when=_is_bad_input)
def accepts_bad_input(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: "", status=0, is_silent=True)


@mutation("crashes on bad input", "input.refused", "program.runs", when=_is_bad_input)
def crashes_on_bad_input(answer: Answer) -> Answer:
    return replace(answer, ending="crash", status=-11)


@mutation(
    "refuses with the wrong exit status",
    "input.refused",
    "program.runs",
    when=lambda answer: _is_bad_input(answer) and answer.case.exit_status,
)
def wrong_status(answer: Answer) -> Answer:
    return replace(answer, status=min(set(range(257)).difference(answer.case.exit_status or ())))


def _judges_path(answer: Answer) -> bool:
    return answer.case.path is not None and bool(answer.case.expect)


@mutation("gives every path the same verdict", "output.expected", when=_judges_path)
def one_verdict(answer: Answer) -> Answer:
    first = next(case for case in answer.assignment.cases if case.path is not None and case.expect)
    return replace(answer, case=replace(answer.case, expect=first.expect))
