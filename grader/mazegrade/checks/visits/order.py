"""The order in which a solver visited cells, where it stopped, and how many it counted."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from mazegrade.algorithms import solvers_of
from mazegrade.algorithms.replay import plainly_stops, replay, searches
from mazegrade.algorithms.solvers.dfs import judge_dead_ends
from mazegrade.checks.base import solution_check
from mazegrade.checks.visits.by_rule import judge_grid, judge_list
from mazegrade.checks.visits.marks import judge_first_marks, solver_named
from mazegrade.checks.visits.unseen import judge_bare_count
from mazegrade.model.finding import Finding, JudgedMaze, SearchProblem, count, failed, passed, skipped, warning
from mazegrade.model.geometry import Cell, at
from mazegrade.model.reading import Solution
from mazegrade.model.visits import Replay

_MOST_WAYS = 12  # the rules look at a cell's ways again and again, so this keeps them near-linear


@solution_check("visits.order", sections=("visits", "dead-ends"))
def order(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Some run of the named solver visits these cells in this order.

    The search is replayed from the student's own numbers, so each cell may try its neighbours in any order, unless
    `solving.order` fixes one. A search may test for the exit when it adds a cell or when it takes one. Most solvers may
    leave the ends and any backtracking out of their list.

    - `dfs` always goes on from the latest cell that has an unvisited neighbour. Marking cells as they are pushed passes
      on a given maze or in a declared format, and otherwise warns where there are loops.
    - `bfs` visits the new neighbours of each cell in turn.
    - `ucs` and `astar` never take a cell while a better one waits, and may break ties in any way. A* may use the
      Manhattan, hex, straight-line or Chebyshev distance, but with loops it must not overestimate. With tunnels, a
      worse estimate only warns.
    - `wall-follower` keeps either hand on the wall, after any first step.
    - `bidirectional-dfs` and `bidirectional-bfs` are two legal searches that meet, in any interleaving. The BFS fronts
      may overlap by three levels. If one front never moves, the check warns.
    - `dead-end-filler` fills only dead ends, and all of them, in any order.
    - `any` visits only cells that are next to earlier ones, until it reaches the exit.

    With `solving.order`, and neither visits nor dead ends asked for, the path of a DFS or BFS must be the one that this
    order finds. Cells may be marked on entry or on push. Only a maze with loops can show a fault.

    Last digits can fit several orders. If a bounded search of those finds no legal one and has not tried them all, the
    check warns.
    """
    attempt = judged.replay(solution)
    is_due = solution.solver in judged.case.solvers and ("visits" in judged.assignment.output.sections)
    if attempt is None and (solution.visits is not None or (solution.numbering and is_due)):
        return judge_by_rule(judged, solution)
    if attempt is None:
        return judge_dead_ends(judged, solution) or judge_first_marks(judged, solution)
    name = (solution.solver or "").upper()
    if finding := _repeat(judged, solution):
        return finding
    if attempt.marks_on_push and not judged.is_declared:
        hint = "Mark a cell when you take it from the stack. In a perfect maze this makes no difference."
        return warning("The order is that of a DFS which marks cells as it pushes them, not of a strict one.", hint)
    if attempt.legal:
        return passed(f"A {name} can visit these {count(len(attempt.order), 'cell')} in this order.")
    if attempt.undecided:
        message = f"The maze's loops allow too many readings of the digits. The first {len(attempt.order)} are legal."
        return warning(message, "Look at the order by eye, or ask for whole numbers.", **_shown(attempt))
    return _first_impossible_visit(judged, solution, attempt)


def judge_by_rule(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Judge the visits by the solver's rule. Returns None where the output names a solver that is not known."""
    solver = solvers_of(judged.assignment.plugins).get(solution.solver or "")
    if solver is None:
        return None
    if solver.rule is None:
        message = f"The order of visits was not judged, because the solver {solver.name} has no rule for it."
        return warning(message, "Look at the order by eye, or give add_solver a rule.")
    maze = solution.numbering.maze if solution.visits is None and solution.numbering else solution.maze
    search = SearchProblem(maze, judged.entrance, judged.exit)
    for cell in (judged.entrance, judged.exit, *(solution.visits or ())):
        if cell not in search.graph:
            if cell in maze.solid:
                return failed(
                    f"The search visits {at(cell)}, a wall.", "Test for a wall before each step.", cells=(cell,)
                )
            message = f"{at(cell)} is outside the {maze.rows}x{maze.cols} maze."
            return failed(message, "Cells are [row, col], counted from 0.")
    if any(len(search.graph[end]) > _MOST_WAYS for tunnel in maze.tunnels for end in tunnel):
        return warning(
            f"A cell has more than {_MOST_WAYS} ways out, too many for the order of visits to be judged.",
            "Keep to the tunnels that the assignment gives.",
        )
    if solution.visits is None and solution.numbering:
        return judge_grid(solver, search, solution.numbering.numbers)
    return judge_list(solver, search, solution.visits or ())


def _repeat(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """A list names each cell once, unless it is the whole walk of a DFS with its steps back."""
    visits = solution.visits or ()
    if len(set(visits)) == len(visits):
        return None
    may_step_back = solver_named(judged.assignment, solution.solver).is_depth_first
    if may_step_back and all(solution.maze.graph.has_edge(*step) for step in pairwise(visits)):
        return None
    twice = next(cell for cell, times in Counter(visits).items() if times > 1)
    return failed(f"{at(twice)} is visited twice.", "Mark each cell, and never enter a marked one.", cells=(twice,))


def _first_impossible_visit(judged: JudgedMaze, solution: Solution, attempt: Replay) -> Finding:
    """Return the failure at the first visit that the search cannot make, with the cells that it could have taken."""
    trace, solver, visit = attempt.trace, solution.solver or "", len(attempt.order)
    done = set(attempt.order)
    number = trace.number(visit)
    others = [cell for cell in trace.numbers if cell not in done]
    near = attempt.order[-1] if attempt.order else judged.entrance
    # With last digits many cells show the number. The nearest is the one most likely meant.
    claimed = min(
        (cell for cell in others if trace.numbers[cell] == number or not attempt.allowed),
        key=lambda cell: abs(cell[0] - near[0]) + abs(cell[1] - near[1]),
        default=None,
    )
    message = f"Visit {visit + trace.first} is impossible for a {solver.upper()}: "
    choices = " or ".join(map(at, attempt.allowed))
    if not attempt.allowed:
        message += f"every cell within reach has been visited, yet {at(claimed or near)} is visited too."
    elif solution.numbering is None:
        message += f"it must be {choices}, not {at(claimed)}." if claimed else f"it must be {choices}."
    else:
        shown = [f"{at(cell)} shows {trace.numbers[cell]}" for cell in attempt.allowed if cell in trace.numbers]
        blank = "that cell has no number" if len(attempt.allowed) == 1 else "none of those cells has a number"
        message += f"the number {number} must stand in {choices}, but {' and '.join(shown) or blank}."
    listed_first = solution.numbering is None or not attempt.allowed
    wrong = [cell for cell in attempt.allowed if cell in trace.numbers]
    cells = [claimed, *attempt.allowed] if listed_first else [*wrong, *attempt.allowed, None if wrong else claimed]
    witness = tuple(dict.fromkeys(cell for cell in cells if cell))
    return failed(message, _hint(judged, solution, attempt), cells=witness, **_shown(attempt))


def _hint(judged: JudgedMaze, solution: Solution, attempt: Replay) -> str:
    solver, trace = solution.solver or "", attempt.trace
    if trace.sides and replay(solver, solution, judged.entrance, judged.exit).legal:
        return f"This assignment fixes the order of neighbours: {', '.join(judged.assignment.solving.order)}."
    for other in searches().keys() - {solver}:
        if replay(other, solution, judged.entrance, judged.exit).legal:
            return f"This order is a legal {other.upper()}. Are the headings swapped, or the stack and the queue?"
    if solution.numbering and _are_distances(attempt):
        return "These numbers are distances from the entrance. Count visits instead, so that each cell gets its own."
    return searches()[solver].hint


def _are_distances(attempt: Replay) -> bool:
    trace = attempt.trace
    numbers, graph = trace.numbers, trace.maze.graph
    return len(numbers) > 2 and all(
        cell == trace.entrance or any(numbers.get(near) == (number - 1) % trace.modulus for near in graph[cell])
        for cell, number in numbers.items()
    )


def _shown(attempt: Replay) -> dict[str, object]:
    """The drawing of a search, with its numbers."""
    trace = attempt.trace
    labels: Mapping[Cell, int] = trace.numbers
    return {"maze": trace.maze, "line": trace.maze.line, "labels": labels}


@solution_check("visits.stop", sections=("visits",), asked=lambda assignment, solver: solver in searches())
def stop(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """A DFS or BFS reached the exit and stopped there.

    A BFS may stop when it queues the exit, when it has queued the exit's siblings, or when it takes the exit from the
    queue. A wrong order does not cost this check if the stop can still be seen.
    """
    attempt = judged.replay(solution)
    if attempt is None:
        return None
    numbers = attempt.trace.numbers
    if judged.exit not in numbers and judged.is_declared:
        if _stops_before_expanding_exit(judged, solution, attempt):
            return passed("The search stops when it comes to the exit.")
        if not (attempt.legal or attempt.undecided):
            return skipped("visits.order")
    if judged.exit not in numbers:
        hint = "Search until you reach the exit, and count it as a visit before you stop."
        return failed(
            f"The search never visits the exit, {at(judged.exit)}.", hint, cells=(judged.exit,), **_shown(attempt)
        )
    is_impossible = not (attempt.legal or attempt.undecided)
    if len(numbers) in attempt.stops or (is_impossible and plainly_stops(solution.solver or "", attempt)):
        return passed("The search stops at the exit.")
    if attempt.undecided:
        return warning("Where the search stopped cannot be told from these digits.", "Look at the order by eye.")
    # Past an impossible visit, nobody can say which cells came after the exit.
    stopping_points = searches()[solution.solver or ""].stopping_points
    if not attempt.stops or (not attempt.legal and len(attempt.stops) < stopping_points):
        return skipped("visits.order")
    before = set(attempt.order[: attempt.stops[0]])
    after = tuple(dict.fromkeys(cell for cell in (*attempt.order, *numbers) if cell not in before))
    message = f"The search goes on after the exit, to {count(len(after), 'more cell')}, first {at(after[0])}."
    hint = "Stop as soon as the exit is found. A recursive search must tell its callers to stop too."
    return failed(message, hint, cells=after, **_shown(attempt))


def _stops_before_expanding_exit(judged: JudgedMaze, solution: Solution, attempt: Replay) -> bool:
    """Whether visits that leave the exit out end where a search finds it. Many list only the cells that they expand.

    Such a search tests for the exit either as it adds a neighbour, or as it takes the cell that would come next.
    """
    visits = attempt.order if attempt.legal else solution.visits or ()
    if not visits or judged.graph.has_edge(visits[-1], judged.exit):
        return bool(visits) or judged.entrance == judged.exit
    with_exit = replace(solution, numbering=None, visits=(*visits, judged.exit))
    return replay(solution.solver or "", with_exit, judged.entrance, judged.exit, judged.assignment.solving.order).legal


@solution_check("visits.count", sections=("visited",))
def visited_count(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """The reported count is the number of cells visited.

    A wall follower may count its steps. Against unordered marks, the check only warns.

    Where no visits are asked for, the count is held to the search. A DFS or BFS with `solving.order` must give an exact
    count, of cells taken or of cells queued, with the exit or without. Otherwise the count of a DFS, BFS, UCS or A*
    must lie between the bounds of that search on the maze. For other solvers the check warns.
    """
    claim, numbering = solution.visited, solution.numbering
    if claim is None:
        return None
    visits = numbering.numbers if numbering else solution.marks if solution.visits is None else solution.visits
    if visits is None:
        rules = judged.assignment.output
        if not {"visits", "marks"}.isdisjoint(rules.sections):
            return skipped("output.sections") if "visited" in rules.sections else None
        is_asked = "visited" in rules.sections or rules.visited_pattern
        return judge_bare_count(judged, solution, claim) if is_asked else None
    cells = dict.fromkeys(sorted(visits) if isinstance(visits, frozenset) else visits)
    may_count_steps = solver_named(judged.assignment, solution.solver).may_count_steps
    if claim.value == len(cells) or (claim.value == len(visits) and may_count_steps):
        return passed(f"{count(len(cells), 'cell')} visited, as reported.")
    by_marks = visits is solution.marks
    if judged.is_declared and claim.value in (len(cells.keys() - {judged.exit}), len(cells.keys() | {judged.exit})):
        return passed(f"{count(claim.value, 'cell')} visited, as reported. The exit may count or not.")
    if by_marks and claim.value == len({*cells, judged.entrance, judged.exit}):
        return passed(f"{count(claim.value, 'cell')} visited with the entrance and the exit, as reported.")
    # Marks do not show how often a cell was entered, nor by which front, so they cannot disprove a count.
    return (warning if by_marks else failed)(
        f"The reported count is {claim.value}, but the solver visited {count(len(cells), 'cell')}.",
        "Count each visited cell once, the entrance and the exit too, and start again from 0 for each solver.",
        cells=tuple(cells),
        line=claim.line,
        maze=numbering.maze if numbering else None,
        labels=numbering.numbers if numbering else {},
    )
