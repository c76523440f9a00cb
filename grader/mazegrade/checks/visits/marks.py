"""What a solver's marked cells show, where it gives no order of visits."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise

import networkx as nx

from mazegrade.algorithms import Solver, solvers_of
from mazegrade.algorithms.rules import first_visits
from mazegrade.algorithms.two_fronts import one_sided
from mazegrade.checks.base import solution_check, submission_check
from mazegrade.model.assignment import Assignment
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, SearchProblem, count, failed, passed, skipped, warning
from mazegrade.model.geometry import Cell, around, at
from mazegrade.model.reading import Solution

# Chances for a real search to mark something else. A fixed order of neighbours wins about two in three of them.
_ENOUGH_CHANCES = 24
_ENOUGH_RETURNS = 24  # an honest solver makes a few where it puts off a tunnel, or where its fronts cross

Marking = tuple[JudgedMaze, SearchProblem, frozenset[Cell]]


def solver_named(assignment: Assignment, name: str | None) -> Solver:
    """Return what is known of a solver. For a name that nobody registered, that is only the defaults."""
    return solvers_of(assignment.plugins).get(name or "") or Solver(name or "", "")


@solution_check(
    "visits.connected",
    sections=("marks",),
    asked=lambda assignment, solver: solver_named(assignment, solver).visits_the_path,
)
def connected(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Unordered marks form one connected piece of the maze, together with the entrance and the exit."""
    if solution.marks is None:
        return None
    graph = solution.maze.graph
    labels = dict.fromkeys(solution.marks, ".")
    if outside := sorted(cell for cell in solution.marks if cell not in graph):
        hint = "Mark only cells of the maze."
        where = "a wall" if outside[0] in solution.maze.solid else "outside the maze"
        return failed(f"The solver marks {at(outside[0])}, {where}.", hint, cells=tuple(outside), labels=labels)
    if judged.entrance not in graph:
        return skipped("maze.openings")
    cells = solution.marks | {judged.entrance, judged.exit}
    steps = nx.generic_bfs_edges(graph, judged.entrance, lambda cell: (near for near in graph[cell] if near in cells))
    reached = [judged.entrance, *(cell for _, cell in steps)]
    apart = sorted(cells.difference(reached))
    if judged.exit in apart:
        if solution.maze.pieces > 1 and not nx.has_path(graph, judged.entrance, judged.exit):
            return skipped("maze.connected")
        message = f"The marks do not join the entrance to the exit: they give out at {at(reached[-1])}."
        if solution.solved:
            message += " The solver still says that it solved the maze."
        hint = "Mark every cell that the solver enters, and move only through open walls and tunnels."
        return failed(message, hint, cells=(reached[-1], judged.exit), labels=labels)
    if apart:
        message = f"{count(len(apart), 'marked cell')} cannot be reached over marked cells, first {at(apart[0])}."
        hint = "The solver jumped, went through a wall, or entered a cell without marking it."
        return failed(message, hint, cells=tuple(apart), labels=labels)
    if solution.solved is False:
        message = "The marks join the entrance to the exit, but the solver says that it found no way."
        return failed(message, "Record success when you reach the exit.", cells=(judged.exit,), labels=labels)
    return passed(f"The {count(len(solution.marks), 'mark')} join the entrance to the exit.")


@submission_check("visits.order", shares_id=True)
def marks_show_a_search(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Unordered marks prove less, so they can only draw a warning.

    The check warns of a solver that marks every cell of every maze, or only the true path, once a real search would
    have had 24 chances to differ. Where a harness records the order of marks, it also warns if they spread like a
    flood, or if a bidirectional search grows from only one end.
    """
    markings: dict[str, list[Marking]] = defaultdict(list)
    for judged in judged_mazes:
        for solution in () if judged.has_no_way else judged.parsed.solutions:
            ends = {judged.entrance, judged.exit}
            is_search = solution.solver is not None and solver_named(judged.assignment, solution.solver).visits_the_path
            marks = solution.marks or _numbered_if_more_are_claimed(solution)
            if marks and is_search and len(ends) == 2 and ends <= solution.maze.graph.nodes:
                search = SearchProblem(solution.maze, judged.entrance, judged.exit)
                markings[str(solution.solver)].append((judged, search, marks | ends))
    for solver, marked in markings.items():
        mazes = "the maze" if len(marked) == 1 else f"all {count(len(marked), 'maze')}"
        about = {"solver": solver, "judged": marked[0][0] if len(marked) == 1 else None}
        passed_over = solver_named(evidence.assignment, solver).cells_left_unmarked or _turnings_off_path
        if _always(marked, _is_everything, passed_over):
            yield warning(
                f"{solver} marks every cell of {mazes}. A search that stops at the exit almost always leaves some.",
                "Mark a cell only when the search reaches it, and stop at the exit.",
                **about,
            )
        elif _always(marked, _is_only_the_path, _turnings_off_path) or _disowned(solver, marked):
            yield warning(
                f"{solver} marks only the true path in {mazes}. A search almost always takes some wrong turnings.",
                "Mark every cell that the search visits, dead ends included.",
                **about,
            )


def _numbered_if_more_are_claimed(solution: Solution) -> frozenset[Cell] | None:
    """A DFS that follows the carving order takes no wrong turning, so its numbers are doubted only beside its count."""
    numbers = solution.numbering.numbers if solution.numbering else {}
    return frozenset(numbers) if solution.visited and solution.visited.value > len(numbers) + 1 else None


def _disowned(solver: str, marked: list[Marking]) -> bool:
    """Whether several grids number only the path, while the solver's own count says that it went elsewhere too."""
    contradicted = [
        judged
        for judged, search, marks in marked
        if _is_only_the_path(search, marks)
        and any(one.solver == solver and _numbered_if_more_are_claimed(one) for one in judged.parsed.solutions)
    ]
    return len(contradicted) > 1


def _always(
    marked: list[Marking],
    holds: Callable[[SearchProblem, frozenset[Cell]], bool],
    chances: Callable[[SearchProblem], int],
) -> bool:
    """Whether `holds` is true of every maze, though a real search had enough chances to make it false."""
    if not all(holds(search, marks) for _, search, marks in marked):
        return False
    # A maze that is shown again is no further evidence.
    distinct = {(len(search.graph), chances(search)) for _, search, _ in marked}
    return sum(number for _, number in distinct) >= _ENOUGH_CHANCES


def _is_everything(search: SearchProblem, marks: frozenset[Cell]) -> bool:
    return len(marks) >= len(search.graph) and marks.issuperset(search.graph)


def _is_only_the_path(search: SearchProblem, marks: frozenset[Cell]) -> bool:
    """Whether the marks are one unbranched corridor from the entrance to the exit."""
    graph = search.graph
    for cell in marks:
        wanted = 1 if cell in (search.entrance, search.exit) else 2
        if cell not in graph or len(marks.intersection(graph[cell])) != wanted:
            return False
    return nx.is_connected(graph.subgraph(marks))


def _turnings_off_path(search: SearchProblem) -> int:
    """Count the chances to take a wrong turning. A run of like junctions counts once, and with loops none does."""
    maze, graph = search.maze, search.graph
    if maze.loops or not nx.has_path(graph, search.entrance, search.exit):
        return 0
    path = nx.shortest_path(graph, search.entrance, search.exit)
    junctions = (
        [(other in graph[cell], other == onward) for other in around(maze.grid, cell)]
        for cell, onward in pairwise(path[1:])
        if len(graph[cell]) > 2
    )
    return sum(1 for _ in groupby(junctions))


def judge_first_marks(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Judge the order in which cells were first marked, where the grader's harness recorded it.

    A solver may mark cells late, so an order that fits no search proves nothing. Only an order that is plainly another
    search's counts against it, and that only warns.
    """
    rules, maze = judged.assignment.run, solution.maze
    is_recorded = rules.harness and not rules.command and judged.output.run is not None
    if not is_recorded or not solution.listed_marks or maze.loops:
        return None
    search = SearchProblem(maze, judged.entrance, judged.exit)
    if not all(cell in search.graph for cell in (search.entrance, search.exit, *solution.listed_marks)):
        return None  # visits.connected reports it
    solver = solver_named(judged.assignment, solution.solver)
    starts = (search.entrance, search.exit) if solver.has_two_fronts else (search.entrance,)
    marks = first_visits(solution.listed_marks, *starts)
    if solver.has_two_fronts and (finding := one_sided(search, marks)):
        return finding
    return _flood(search, solution.solver, starts, marks) if solver.is_depth_first else None


def _flood(search: SearchProblem, solver: str | None, starts: Sequence[Cell], marks: Sequence[Cell]) -> Finding | None:
    """Warn if the marks keep returning to branches that were left, which a depth-first search never does."""
    parents: dict[Cell, Cell] = {start: start for start in starts}
    for cell in marks:
        parent = next((other for other in search.graph[cell] if other in parents), None)
        if parent is None:
            return None  # the marks were not made as the search went
        parents[cell] = parent
    fronts = {start: start for start in starts}
    routes = {start: {start: None} for start in starts}  # from each start to its newest mark, in order
    returns: list[Cell] = []
    for cell in marks:
        fronts[cell] = fronts[parents[cell]]
        route, branch = routes[fronts[cell]], [cell]
        while parents[branch[-1]] not in route:
            branch.append(parents[branch[-1]])
        while next(reversed(route)) != parents[branch[-1]]:
            route.popitem()
        route.update(dict.fromkeys(reversed(branch)))
        # A search that marks cells as it stacks them comes back to branches of one cell, and is still depth-first.
        if len(branch) > 2:
            returns.append(cell)
        if len(returns) == _ENOUGH_RETURNS:
            return warning(
                f"The marks spread like a flood: {solver} leaves a branch unfinished and comes back to it "
                f"{_ENOUGH_RETURNS} times or more, first at {at(returns[0])}.",
                "Walk one step at a time, and back up only from a dead end. A queue makes it a breadth-first search.",
                cells=tuple(returns),
                labels={mark: number for number, mark in enumerate(marks, 1)},
            )
    return None
