"""path.none: the program says that there is no path exactly when there is none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.checks.base import submission_check
from mazegrade.checks.cases import has_no_way, is_text_case, outputs_by_case, quoted, unbuilt_cases
from mazegrade.checks.matching import as_asked
from mazegrade.checks.path.valid import path_fault
from mazegrade.checks.sections import denies_path, shows_path
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, failed, passed, skipped
from mazegrade.model.reading import Solution


@submission_check("path.none")
def no_path(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The program says that there is no path exactly when there is none.

    A solver that says so of every maze fails. In a maze with no way through, no other check of paths applies.
    """
    for judged in judged_mazes:
        if judged.has_no_way:
            for solver in judged.case.solvers:
                yield replace(_of_blocked_maze(judged, solver, judged_mazes), judged=judged, solver=solver)
        else:
            for solution in judged.parsed.solutions:
                if finding := _of_solution(judged, solution):
                    yield replace(finding, judged=judged, solver=solution.solver)
    yield from _skips(evidence)


def _of_solution(judged: JudgedMaze, solution: Solution) -> Finding | None:
    """Judge a solution of a maze that has a way through, or that is the student's own."""
    if not denies_path(judged, solution):
        is_asked = judged.given_maze is not None and bool(judged.assignment.output.no_path)
        is_solved = is_asked and shows_path(judged, solution) and path_fault(judged, solution) is None
        return passed("There is a path, and the program finds one.") if is_solved else None
    if judged.best_path is None:
        return skipped("maze.connected")
    return failed(
        "The program says that there is no path, but this one leads from the entrance to the exit.",
        "Give up only when no cell is left to try. Check the bounds, and that all four directions are tried.",
        cells=tuple(judged.best_path),
        line=solution.line,
    )


def _of_blocked_maze(judged: JudgedMaze, solver: str, judged_mazes: Sequence[JudgedMaze]) -> Finding:
    phrases = judged.assignment.output.no_path
    solutions = _solutions_by(judged, solver)
    say = f"print {quoted(phrases)}" if phrases else "give an empty path"
    hint = f"When no cell is left to try and the exit was not reached, {say}."
    for solution in solutions:
        if shows_path(judged, solution):
            drawn = solution.drawn_path.cells if solution.drawn_path else ()
            cells = solution.path.value if solution.path else sorted(drawn)
            # A search may leave its marks on the maze, beside the right words.
            if solution.path or not denies_path(judged, solution):
                message = "No path leads from the entrance to the exit, but the program shows one."
                return failed(message, hint, cells=tuple(cells), labels=dict.fromkeys(cells, "#"), line=solution.line)
    if not any(denies_path(judged, solution) for solution in solutions):
        message = "No path leads from the entrance to the exit, and the program does not say so."
        return failed(message, hint, cells=(judged.entrance, judged.exit))
    solvable = [one for one in judged_mazes if one.given_maze and not one.has_no_way and solver in one.case.solvers]
    if solvable and all(any(denies_path(one, it) for it in _solutions_by(one, solver)) for one in solvable):
        message = "There is no path, but the program says the same of every maze that has one."
        return failed(message, "Search the maze that is given.")
    return passed("There is no path, and the program says so.")


def _solutions_by(judged: JudgedMaze, solver: str) -> list[Solution]:
    """One statement that there is no path, with no heading, speaks for every solver."""
    solutions = judged.parsed.solutions
    own = [solution for solution in solutions if solution.solver == solver]
    return own or [solution for solution in solutions if len(solutions) == 1 and solution.says_no_path]


def _skips(evidence: Evidence) -> Iterator[Finding]:
    """Yield a skip for each given maze that got no answer, where a right answer would have earned this check."""
    has_phrases = bool(evidence.assignment.output.no_path)
    for case in unbuilt_cases(evidence):
        if case.gives_maze and not is_text_case(case) and (has_phrases or case.kind == "unsolvable"):
            yield from (skipped("program.builds", case=case, solver=solver) for solver in case.solvers or ("any",))
    for case, output in outputs_by_case(evidence):
        maze = output.given
        if maze is None or output.reading.mazes or is_text_case(case):
            continue
        if has_phrases or has_no_way(output):
            yield from (skipped("output.readable", case=case, solver=name) for name in as_asked(case, maze).solvers)
