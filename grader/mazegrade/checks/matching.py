"""Sets each maze that was read beside the case that it answers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mazegrade.checks.base import JudgedMaze
from mazegrade.checks.departures import with_departures
from mazegrade.checks.naming import name_solvers
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.geometry import Cell, cell_shape, edge
from mazegrade.model.maze import Maze, digest
from mazegrade.model.reading import ParsedMaze, Reading


def match_to_cases(evidence: Evidence) -> tuple[JudgedMaze, ...]:
    assignment = evidence.assignment
    judged_mazes = []
    uses: Counter[str] = Counter()
    for output in evidence.outputs:
        if output.case:
            judged_mazes += [
                _judged(assignment, output.case, output, parsed) for parsed in _answers(output, output.case)
            ]
            continue
        for parsed in output.reading.mazes:
            case = _case_of(parsed, assignment)
            uses[case.name] += 1
            if uses[case.name] > 1:
                case = replace(case, name=f"{case.name} #{uses[case.name]}")
            judged_mazes.append(_judged(assignment, case, output, parsed))
    return tuple(judged_mazes)


def without_assignment(parsed_mazes: Sequence[ParsedMaze]) -> tuple[JudgedMaze, ...]:
    """With no assignment: each maze with the ends and the solvers' names that `check` would take."""
    return match_to_cases(Evidence(NO_ASSIGNMENT, (Output(Reading(None, tuple(parsed_mazes)), ""),)))


def cases_without_mazes(evidence: Evidence) -> list[tuple[Case | None, str]]:
    """Each case for which there is no maze, or None for the whole submission, and the check that is to blame."""
    if evidence.build and not evidence.build.ok:
        return [(case, "program.builds") for case in evidence.assignment.cases or (None,)]
    if not evidence.outputs:
        return [(None, "output.readable")]
    return [(output.case, "output.readable") for output in evidence.outputs if not output.reading.mazes]


def _answers(output: Output, case: Case) -> tuple[ParsedMaze, ...]:
    """A program may show off other sizes beside the one asked for. Those are not its answer."""
    parsed_mazes = output.reading.mazes
    return tuple(parsed for parsed in parsed_mazes if _has_size(parsed.maze, case)) or parsed_mazes[:1]


def _has_size(maze: Maze, case: Case) -> bool:
    return (maze.rows, maze.cols) == (case.rows, case.cols)


def _case_of(parsed: ParsedMaze, assignment: Assignment) -> Case:
    """The assignment's case that a maze in an output file names or fits best, or else one made for it."""
    maze = parsed.maze
    for case in assignment.cases:
        if case.name == parsed.case:
            return case
    generators = {case.generator for case in assignment.cases} | {assignment.maze.generator}
    # A claim to be a braid must not excuse loops where the assignment has no braids.
    claimed = parsed.generator if parsed.generator in generators or generators == {None} else None
    same_shape = [case for case in assignment.cases if cell_shape(case.grid) == cell_shape(maze.grid)]
    fitting = [
        case for case in same_shape if _has_size(maze, case) and (claimed is None or case.generator in (claimed, None))
    ]
    if fitting:
        best = max(fitting, key=lambda case: _fit(parsed, case))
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


def _fit(parsed: ParsedMaze, case: Case) -> tuple[bool, ...]:
    maze = parsed.maze
    return (
        {edge(*tunnel) for tunnel in case.tunnels} == set(maze.tunnels),
        case.entrance in (maze.entrance, None) and case.exit in (maze.exit, None),
        case.seed == parsed.seed,
        not case.default_size,
    )


def _judged(assignment: Assignment, case: Case, output: Output, parsed: ParsedMaze) -> JudgedMaze:
    maze = parsed.maze
    entrance, exit_cell = (0, 0), (maze.rows - 1, maze.cols - 1)
    if assignment.maze.openings == "any":
        entrance, exit_cell = _shown_ends(parsed) or (entrance, exit_cell)
        entrance, exit_cell = maze.entrance or entrance, maze.exit or exit_cell
    if _has_size(maze, case):
        entrance, exit_cell = case.entrance or entrance, case.exit or exit_cell
    given = bool(assignment.maze.given_digests) and maze.pieces == 1 and digest(maze) in assignment.maze.given_digests
    return with_departures(name_solvers(JudgedMaze(assignment, case, output, parsed, entrance, exit_cell, given)))


def _shown_ends(parsed: ParsedMaze) -> tuple[Cell, Cell] | None:
    """The two gaps in the border, or in a closed drawing the two ends of the path drawn on it."""
    maze = parsed.maze
    ends = sorted(cell for cell, _ in maze.gaps or ())
    if len(ends) > 2:  # a corner may be open on both of its outer sides
        ends = sorted(set(ends))
    drawn = next((solution.drawn_path for solution in parsed.solutions if solution.drawn_path), None)
    if drawn and len(ends) < 2:
        ends = sorted(cell for cell in drawn.cells if len(drawn.cells.intersection(drawn.maze.graph[cell])) == 1)
    if len(ends) != 2:
        return None
    starts = [solution.path.value[0] for solution in parsed.solutions if solution.path and solution.path.value]
    backwards = ends[1] in (maze.entrance, *starts[:1]) or ends[0] == maze.exit
    return (ends[1], ends[0]) if backwards else (ends[0], ends[1])
