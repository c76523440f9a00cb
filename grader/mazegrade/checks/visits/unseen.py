"""What can be judged of a search that shows no visits: its path, where the order is fixed, and its count."""

from collections.abc import Collection, Iterator

from mazegrade.algorithms.unseen_search import ORDERED_SOLVERS, count_bounds, first_step_off, ordered_runs
from mazegrade.checks.base import solution_check
from mazegrade.checks.path.valid import sound_forms
from mazegrade.model.assignment import Assignment
from mazegrade.model.finding import Finding, JudgedMaze, SearchProblem, count, failed, passed, skipped, warning
from mazegrade.model.geometry import Cell, at
from mazegrade.model.reading import Claim, Solution
from mazegrade.model.visits import side_order


def is_order_in_path(assignment: Assignment, solver: str | None) -> bool:
    """Whether the assignment fixes this solver's order of neighbours, and asks for nothing else that shows it."""
    shows_order = not {"visits", "dead-ends"}.isdisjoint(assignment.output.sections)
    return bool(assignment.solving.order) and solver in ORDERED_SOLVERS and not shows_order


@solution_check("visits.order", sections=("path", "path-drawing"), asked=is_order_in_path, shares_id=True)
def path_in_order(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """With `solving.order` and no visits shown, the path is the one that a DFS or BFS finds in that order."""
    order, solver = judged.assignment.solving.order, solution.solver or ""
    sides = side_order(solution.maze, order)
    has_visits = judged.replay(solution) or solution.dead_ends is not None
    if not sides or has_visits or not (solution.path or solution.drawn_path):
        return None
    forms = sound_forms(judged, solution)
    if not forms:
        return skipped("path.valid")
    search = SearchProblem(solution.maze, judged.entrance, judged.exit)
    name = f"A {solver.upper()} that tries {', '.join(order)}"
    if not search.maze.loops:
        return passed("The maze has only one path, which every order of neighbours finds.")
    if judged.exit not in search.graph or judged.entrance not in search.graph or not _has_way(judged, search):
        return skipped("maze.same")

    def paths(sides: tuple[int, ...]) -> Iterator[tuple[Cell, ...]]:
        return (path for run in ordered_runs(solver, search, sides) for path in run.paths)

    def fits(shown: Collection[Cell], sides: tuple[int, ...]) -> bool:
        if judged.assignment.solving.may_revisit:
            return any(map(set(shown).issuperset, paths(sides)))
        return any(shown in (path, path[::-1], frozenset(path)) for path in paths(sides))

    shown = next((cells for cells in forms if not fits(cells, sides)), None)
    if shown is None:
        return passed(f"{name} finds this path.")
    due = next(paths(sides))
    step = first_step_off(due, shown)
    cells = step or tuple(sorted(set(shown).difference(due)))
    where = f"It goes from {at(step[0])} to {at(step[1])}." if step else f"It does not pass {at(cells[0])}."
    hint = "Use the search that the sheet names, and try the neighbours in the sheet's order."
    if fits(shown, sides[::-1]):
        hint = "This is the path of the opposite order. A stack gives back first what was pushed last."
    message = f"{name} finds another path, of {count(len(due), 'cell')}; this one has {len(shown)}. {where}"
    return failed(message, hint, cells=cells, labels=dict.fromkeys(shown, "#"))


def _has_way(judged: JudgedMaze, search: SearchProblem) -> bool:
    if search.graph is judged.graph:
        return judged.best_path is not None
    return search.exit in search.distances(search.entrance)


def judge_bare_count(judged: JudgedMaze, solution: Solution, claim: Claim[int]) -> Finding:
    """Judge a count of visits that comes with no visits, by what the named search can do on this maze."""
    solver, number = solution.solver or "any", claim.value
    search = SearchProblem(judged.maze, judged.entrance, judged.exit)
    if judged.best_path is None:
        return skipped("maze.connected")
    order = judged.assignment.solving.order
    sides = side_order(search.maze, order)
    hint = "Count each cell once, however often it is queued, and stop at the exit."
    said = f"The reported count is {number}"
    if sides and solver in ORDERED_SOLVERS:
        counts = sorted({one for run in ordered_runs(solver, search, sides) for one in run.counts})
        name = f"a {solver.upper()} that tries {', '.join(order)}"
        if number in counts:
            return passed(f"{said}, which is right for {name}.")
        message = f"{said}, but {name} counts one of {', '.join(map(str, counts))}, by when it counts a cell."
        return failed(message, hint, line=claim.line)
    if bounds := count_bounds(solver, search):
        within = f"{solver} visits from {bounds[0]} to {bounds[1]} cells of this maze"
        if bounds[0] <= number <= bounds[1]:
            return passed(f"{said}, and {within}, as its ties fall.")
        return failed(f"{said}, but {within}.", hint, line=claim.line)
    why = "the assignment names no search" if solver == "any" else f"no limits are known for the count of {solver}"
    message = f"{said}. It was not judged, because no visits are shown and {why}."
    return warning(message, "Look at it by eye, or ask for the visits in output.sections.", line=claim.line)
