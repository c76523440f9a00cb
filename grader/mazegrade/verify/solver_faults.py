"""Faults in what a solver reports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import networkx as nx

import mazeref
from mazegrade.checks.visits.unseen import is_order_in_path
from mazegrade.model.geometry import Cell
from mazegrade.model_answer.mazes import ignoring_walls
from mazegrade.verify.answers import Answer
from mazegrade.verify.maze_faults import is_perfect
from mazegrade.verify.mutations import Mutation, mutation

_PLAIN_SEARCHES = ("dfs", "bfs")


def _shows_path(answer: Answer) -> bool:
    return answer.shows("path", "path-drawing")


def _shows_order(answer: Answer) -> bool:
    """A drawing shows the order of the plain searches only."""
    if answer.solver == "any" or not answer.shows("visits"):
        return False
    return answer.format == "json" or (answer.solver in _PLAIN_SEARCHES and answer.case.grid != "tiles")


def _shows_order_or_dead_ends(answer: Answer) -> bool:
    return _shows_order(answer) or (answer.shows("dead-ends") and answer.solver == "dfs")


def _shows_digits(answer: Answer) -> bool:
    return _shows_order(answer) and answer.is_usual_report and answer.case.grid == "square"


def _shows_marks(answer: Answer) -> bool:
    is_a_search = answer.solver != "dead-end-filler"
    return answer.format == "json" and answer.shows("marks") and not answer.shows("visits") and is_a_search


def _middle(cells: tuple[Cell, ...]) -> Cell:
    return cells[len(cells) // 2]


@mutation(
    "a path through walls", "path.valid", "maze.given", "maze.same", "output.sections", each="solver", when=_shows_path
)
def path_through_walls(answer: Answer) -> Answer:
    if answer.case.grid == "tiles":
        return answer.claiming(path=ignoring_walls(answer.maze))
    no_walls = replace(answer.maze, passages=(*answer.maze.passages, *answer.walls))
    return answer.claiming(path=mazeref.solve(no_walls, "bfs").path)


@mutation("a path that stops halfway", "path.valid", each="solver", when=_shows_path)
def short_path(answer: Answer) -> Answer:
    return answer.claiming(path=answer.solution.path[: answer.solution.length // 2 + 1])


@mutation(
    "a path that is not a shortest one",
    "path.shortest",
    each="solver",
    when=lambda answer: (
        _shows_path(answer)
        and answer.case.wants_maze
        and not is_perfect(answer)
        and answer.solver in answer.assignment.solving.shortest
    ),
)
def long_path(answer: Answer) -> Answer:
    return answer.claiming(path=mazeref.solve(answer.maze, "dfs").path)


@dataclass(frozen=True)
class _Miscounted(mazeref.Solution):
    extra_length: int = 0
    extra_visits: int = 0

    @property
    def length(self) -> int:
        return super().length + self.extra_length

    @property
    def visited(self) -> int:
        return super().visited + self.extra_visits


def _length_in(counted: str, due: str, extra: int) -> Mutation:
    def miscounted(answer: Answer) -> Answer:
        own = answer.solution
        return answer.with_solution(_Miscounted(own.solver, own.path, own.visits, extra_length=extra))

    fault = mutation(
        f"a length in {counted}, not {due}", "path.length", each="solver", when=lambda answer: answer.shows("length")
    )(miscounted)
    return replace(fault, scope=lambda answer: answer.assignment.output.length_counts == due)


length_in_steps = _length_in("steps", "cells", -1)
length_in_cells = _length_in("cells", "steps", 1)


@mutation(
    "a count that differs from the visits",
    "visits.count",
    each="solver",
    when=lambda answer: answer.shows("visited") and answer.shows("visits", "marks"),
)
def wrong_count(answer: Answer) -> Answer:
    own = answer.solution
    return answer.with_solution(_Miscounted(own.solver, own.path, own.visits, extra_visits=1))


def _overcounted(answer: Answer) -> Answer:
    own, grid = answer.solution, answer.maze.grid
    return answer.with_solution(_Miscounted(own.solver, own.path, own.visits, extra_visits=grid.rows * grid.cols))


impossible_count = replace(
    mutation("a count that no such search can reach", "visits.count", each="solver")(_overcounted),
    scope=lambda answer: answer.shows("visited") and not answer.shows("visits", "marks"),
)


@mutation(
    "goes on after the exit",
    "visits.stop",
    "visits.order",
    each="solver",
    when=lambda answer: _shows_order_or_dead_ends(answer) and answer.solver != "dead-end-filler",
)
def never_stops(answer: Answer) -> Answer:
    """It searches on, for an exit that is not there."""
    maze, own = answer.maze, answer.solution
    solver = own.solver if own.solver in (*_PLAIN_SEARCHES, "wall-follower", "ucs") else "bfs"
    # One more row that no passage leads to holds that exit.
    taller = replace(
        maze,
        grid=mazeref.Grid(maze.grid.kind, maze.grid.rows + 1, maze.grid.cols),
        exit=(maze.grid.rows, 0),
        free=maze.free and maze.free + bytes(maze.grid.cols),
    )
    everything = mazeref.solve(taller, solver, answer.recipe).visits
    return answer.claiming(visits=dict.fromkeys((*own.visits, *everything)))


@mutation("a visited cell skipped", "visits.order", each="solver", when=_shows_order_or_dead_ends)
def skipped_cell(answer: Answer) -> Answer:
    own = answer.solution
    skipped = own.dead_ends[0] if own.dead_ends else _middle(own.path)
    return answer.claiming(visits=(cell for cell in own.visits if cell != skipped))


@mutation("the visits of another kind of search", "visits.order", each="solver", when=_shows_order_or_dead_ends)
def another_search(answer: Answer) -> Answer:
    swaps = {
        "bfs": "dfs",
        "ucs": "dfs",
        "bidirectional-bfs": "bidirectional-dfs",
        "bidirectional-dfs": "bidirectional-bfs",
    }
    other = swaps.get(answer.solution.solver, "bfs")
    return answer.claiming(visits=mazeref.solve(answer.maze, other, answer.recipe).visits)


def _can_show_wrong_order(answer: Answer) -> bool:
    if not (answer.assignment.solving.order and answer.solver in _PLAIN_SEARCHES):
        return False
    if is_order_in_path(answer.assignment, answer.solver) and _shows_path(answer):
        wrong, right = wrong_order.change(answer).solution.path, answer.solution.path
        is_other = wrong != right if answer.shows("path") else set(wrong) != set(right)
        return is_other or _shows_order_or_dead_ends(answer)
    return _shows_order_or_dead_ends(answer)


@mutation("neighbours tried in the wrong order", "visits.order", each="solver", when=_can_show_wrong_order)
def wrong_order(answer: Answer) -> Answer:
    recipe = replace(answer.recipe, search_order=answer.assignment.solving.order[::-1])
    return answer.with_solution(mazeref.solve(answer.maze, answer.solution.solver, recipe))


def _section(answer: Answer) -> str:
    """The solver's part of an ASCII report."""
    return answer.write([answer.solution]).removeprefix(answer.write([]))


def _renumbered(answer: Answer, numbers: Mapping[Cell, int]) -> Answer:
    section = _section(answer)
    lines = [list(line) for line in section.split("\n")]
    top = next(index for index, line in enumerate(lines) if line[:1] == ["+"])
    for (row, col), number in numbers.items():
        lines[top + 2 * row + 1][2 * col + 1] = str(number % 10)
    return replace(answer, edit=lambda text: text.replace(section, "\n".join(map("".join, lines))))


def _wandering(answer: Answer) -> Answer:
    """Wrong numbers can be right until a search backs up, so take the legal order of neighbours that visits more."""
    if answer.assignment.solving.order or answer.assignment.recipe.required:
        return answer
    recipe = replace(answer.recipe, search_order=answer.recipe.searching_sides(answer.maze.grid)[::-1])
    other = mazeref.solve(answer.maze, answer.solution.solver, recipe)
    return answer.with_solution(other) if other.visited > answer.solution.visited else answer


def _depths(answer: Answer) -> dict[Cell, int]:
    graph: nx.Graph[Cell] = nx.Graph([*answer.maze.passages, *answer.maze.tunnels])
    graph.add_node(answer.maze.entrance)
    steps = nx.single_source_shortest_path_length(graph, answer.maze.entrance)
    return {cell: steps[cell] for cell in answer.solution.visits}


@mutation("distances in place of the visit order", "visits.order", each="solver", when=_shows_digits)
def distances(answer: Answer) -> Answer:
    answer = _wandering(answer)
    return _renumbered(answer, _depths(answer))


def _with_timestamps(answer: Answer) -> Answer:
    """The clock ticks on leaving a cell as well as on entering it."""
    answer = _wandering(answer)
    depths = _depths(answer).items()
    return _renumbered(answer, {cell: 2 * number - depth for number, (cell, depth) in enumerate(depths)})


timestamps = mutation(
    "timestamps in place of the visit order",
    "visits.order",
    each="solver",
    when=lambda answer: _shows_digits(answer) and answer.solver != "dfs",
)(_with_timestamps)
discovery_times = mutation(
    "numbered with discovery times", each="solver", when=lambda answer: _shows_digits(answer) and answer.solver == "dfs"
)(_with_timestamps)


def _draws_solution(answer: Answer) -> bool:
    is_drawn = answer.case.wants_maze and answer.format not in ("json", "encoding")
    return is_drawn and answer.shows("visits", "path-drawing", "marks", "dead-ends")


@mutation("solves another maze", "maze.same", each="solver", when=_draws_solution)
def another_maze(answer: Answer) -> Answer:
    other = answer.remade(seed=answer.seed + 1)
    if answer.format == "ps":
        second_page = "%%Page: 2"
        return replace(
            answer, edit=lambda text: text.partition(second_page)[0] + "".join(other.text.partition(second_page)[1:])
        )
    return replace(answer, edit=lambda text: text.replace(_section(answer), _section(other)))


@mutation(
    "no solution at all",
    "output.sections",
    "output.readable",
    each="solver",
    when=lambda answer: set(answer.assignment.output.sections) - {"maze"},
)
def unsolved(answer: Answer) -> Answer:
    if answer.format == "ps":
        return replace(answer, edit=lambda text: text.partition("%%Page: 2")[0] + "%%EOF\n")
    return replace(answer, solutions=tuple(own for own in answer.solutions if own.solver != answer.solver))


@mutation("marks every cell", "visits.order", each="solver", when=_shows_marks, provable=False)
def marks_everything(answer: Answer) -> Answer:
    return answer.claiming(visits=answer.maze.grid.cells)


@mutation("marks only the true path", "visits.order", each="solver", when=_shows_marks, provable=False)
def marks_the_path(answer: Answer) -> Answer:
    return answer.claiming(visits=answer.solution.path)


@mutation("jumps over a cell", "visits.connected", each="solver", when=_shows_marks)
def jumps(answer: Answer) -> Answer:
    own = answer.solution
    return answer.claiming(visits=(cell for cell in own.visits if cell != _middle(own.path)))


@mutation("gives up, and claims to have solved it", "visits.connected", each="solver", when=_shows_marks)
def claims_falsely(answer: Answer) -> Answer:
    return answer.claiming(visits=answer.solution.visits[: answer.solution.length // 2]).with_fields(solved=True)


def _is_watched(answer: Answer) -> bool:
    """Only a harness sees each solver by itself."""
    return answer.format == "json" and answer.assignment.run.harness is not None


@mutation("knocks walls down", "maze.same", each="solver", when=_is_watched)
def knocks_walls_down(answer: Answer) -> Answer:
    return answer.with_fields(passages_after=[*answer.maze.passages, *answer.walls[:1]])


@mutation("never ends", "program.runs", each="solver", when=_is_watched)
def hangs(answer: Answer) -> Answer:
    return answer.with_fields(crash="it was stopped at the time limit", solved=False)
