"""Sets each maze that was read beside the case that it answers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mazegrade.assignment import NO_ASSIGNMENT
from mazegrade.assignment.model import Assignment, Case
from mazegrade.checks.base import Trial
from mazegrade.checks.departures import with_departures
from mazegrade.checks.naming import name_solvers
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.geometry import Cell, cell_shape, edge
from mazegrade.model.maze import Maze, digest
from mazegrade.model.reading import Exhibit, Reading


def make_trials(evidence: Evidence) -> tuple[Trial, ...]:
    assignment = evidence.assignment
    trials = []
    uses: Counter[str] = Counter()
    for output in evidence.outputs:
        if output.case:
            trials += [_trial(assignment, output.case, output, exhibit) for exhibit in _answers(output, output.case)]
            continue
        for exhibit in output.reading.exhibits:
            case = _case_of(exhibit, assignment)
            uses[case.name] += 1
            if uses[case.name] > 1:
                case = replace(case, name=f"{case.name} #{uses[case.name]}")
            trials.append(_trial(assignment, case, output, exhibit))
    return tuple(trials)


def trials_of(exhibits: Sequence[Exhibit]) -> tuple[Trial, ...]:
    """With no assignment: each maze with the ends and the solvers' names that `check` would take."""
    return make_trials(Evidence(NO_ASSIGNMENT, (Output(Reading(None, tuple(exhibits)), ""),)))


def cases_without_mazes(evidence: Evidence) -> list[tuple[Case | None, str]]:
    """Each case for which there is no maze, or None for the whole submission, and the check that is to blame."""
    if evidence.build and not evidence.build.ok:
        return [(case, "program.builds") for case in evidence.assignment.cases or (None,)]
    if not evidence.outputs:
        return [(None, "output.readable")]
    return [(output.case, "output.readable") for output in evidence.outputs if not output.reading.exhibits]


def _answers(output: Output, case: Case) -> tuple[Exhibit, ...]:
    """A program may show off other sizes beside the one asked for. Those are not its answer."""
    exhibits = output.reading.exhibits
    return tuple(exhibit for exhibit in exhibits if _has_size(exhibit.maze, case)) or exhibits[:1]


def _has_size(maze: Maze, case: Case) -> bool:
    return (maze.rows, maze.cols) == (case.rows, case.cols)


def _case_of(exhibit: Exhibit, assignment: Assignment) -> Case:
    """The assignment's case that a maze in an output file names or fits best, or else one made for it."""
    maze = exhibit.maze
    for case in assignment.cases:
        if case.name == exhibit.case:
            return case
    generators = {case.generator for case in assignment.cases} | {assignment.maze.generator}
    # A claim to be a braid must not excuse loops where the assignment has no braids.
    claimed = exhibit.generator if exhibit.generator in generators or generators == {None} else None
    same_shape = [case for case in assignment.cases if cell_shape(case.grid) == cell_shape(maze.grid)]
    fitting = [
        case for case in same_shape if _has_size(maze, case) and (claimed is None or case.generator in (claimed, None))
    ]
    if fitting:
        best = max(fitting, key=lambda case: _fit(exhibit, case))
        return replace(best, generator=best.generator or claimed)
    generator = claimed or assignment.maze.generator
    alike = [case for case in assignment.cases if case.generator == generator]
    free = not assignment.cases and assignment.maze.grid == "square"
    return Case(
        name=f"{maze.rows}x{maze.cols}",
        rows=maze.rows,
        cols=maze.cols,
        grid=maze.grid if free or same_shape else assignment.maze.grid,
        generator=generator,
        solvers=alike[0].solvers if alike else assignment.solving.solvers,
        tunnels=maze.tunnels if not assignment.cases or any(case.tunnels for case in assignment.cases) else (),
    )


def _fit(exhibit: Exhibit, case: Case) -> tuple[bool, ...]:
    maze = exhibit.maze
    return (
        {edge(*tunnel) for tunnel in case.tunnels} == set(maze.tunnels),
        case.entrance in (maze.entrance, None) and case.exit in (maze.exit, None),
        case.seed == exhibit.seed,
        not case.default_size,
    )


def _trial(assignment: Assignment, case: Case, output: Output, exhibit: Exhibit) -> Trial:
    maze = exhibit.maze
    entrance, exit_cell = (0, 0), (maze.rows - 1, maze.cols - 1)
    if assignment.maze.openings == "any":
        entrance, exit_cell = _shown_ends(exhibit) or (entrance, exit_cell)
        entrance, exit_cell = maze.entrance or entrance, maze.exit or exit_cell
    if _has_size(maze, case):
        entrance, exit_cell = case.entrance or entrance, case.exit or exit_cell
    given = bool(assignment.maze.given_digests) and maze.pieces == 1 and digest(maze) in assignment.maze.given_digests
    return with_departures(name_solvers(Trial(assignment, case, output, exhibit, entrance, exit_cell, given)))


def _shown_ends(exhibit: Exhibit) -> tuple[Cell, Cell] | None:
    """The two gaps in the border, or in a closed drawing the two ends of the path drawn on it."""
    maze = exhibit.maze
    ends = sorted(cell for cell, _ in maze.gaps or ())
    if len(ends) > 2:  # a corner may be open on both of its outer sides
        ends = sorted(set(ends))
    drawn = next((solution.drawn_path for solution in exhibit.solutions if solution.drawn_path), None)
    if drawn and len(ends) < 2:
        ends = sorted(cell for cell in drawn.cells if len(drawn.cells.intersection(drawn.maze.graph[cell])) == 1)
    if len(ends) != 2:
        return None
    starts = [solution.path.value[0] for solution in exhibit.solutions if solution.path and solution.path.value]
    backwards = ends[1] in (maze.entrance, *starts[:1]) or ends[0] == maze.exit
    return (ends[1], ends[0]) if backwards else (ends[0], ends[1])
