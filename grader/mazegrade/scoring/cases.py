"""What a final mark asks beyond right answers: mazes that are large enough, and one for every case."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.check_ids import PATH_PART_IDS, TOO_SMALL, UNANSWERED, selects
from mazegrade.model.report import CheckResult, MazeSummary, Report, case_name, forfeit, skip_message
from mazegrade.scoring import score

# These apply to some mazes only, so a missing case does not owe them just because another case had them.
_OF_SOME_CASES = ("maze.acyclic", "maze.loops", "maze.braid", "maze.tunnels", "generator.algorithm", "output.format")


def held_to_cases(report: Report, assignment: Assignment) -> Report:
    """An unscored report with the results that only a final mark has."""
    if not (report.mazes and assignment.cases):
        return report
    made, asked = _made_mazes(report, assignment), [case for case in assignment.cases if case.wants_maze]
    is_unmarked = not _marks_any_maze(report, assignment)
    if made and asked and not any(_is_as_large_as(maze, case) for maze in made for case in asked):
        report = _too_small(report, made, asked)
        if not is_unmarked:
            return report
    missing = unanswered(report, assignment)
    if missing and (assignment.submission.all_cases or is_unmarked):
        added = [result for case in missing for result in _of_missing_case(case, report, assignment)]
    else:
        added = list(_too_small_for_generator(report, missing))
    return replace(report, checks=(*report.checks, *added)) if added else report


def unanswered(report: Report, assignment: Assignment) -> list[Case]:
    """The public cases that an output file, or a program with sizes of its own, leaves out."""
    tried = {case_name(result.case) for result in report.checks if result.case}
    tried |= {case_name(maze.case) for maze in report.mazes}
    return [case for case in assignment.cases if case.name not in tried and not case.hidden]


def forecast(report: Report, assignment: Assignment) -> str | None:
    """For a self-check: what a final mark would make of the same work, if it would ask for more."""
    missing = unanswered(report, assignment) if report.mazes else []
    final = score(held_to_cases(report, assignment), assignment) if missing else report
    if not missing or final.score is None:
        return None
    mark = f"As a final mark it would earn {final.score:g} of {final.max_score:g}"
    if any(result.part == TOO_SMALL and result.status == "failed" for result in final.checks):
        return f"{mark}, because every maze is smaller than the smallest case."
    names = ", ".join(case.name for case in missing)
    is_charged = assignment.submission.all_cases or not _marks_any_maze(report, assignment)
    outcome = "" if is_charged else ", and your instructor would be told of the missing cases"
    return f"This work does not answer {names}. {mark}{outcome}."


def _marks_any_maze(report: Report, assignment: Assignment) -> bool:
    """False where the rubric's items name their cases, and the work answers none of those."""
    judged = {(case_name(result.case), result.id, result.part) for result in report.checks if result.case}
    return not any(item.cases for item in assignment.rubric) or any(
        any(fnmatchcase(case, pattern) for pattern in item.cases or ("*",))
        and any(selects(pattern, check_id, part) for pattern in item.checks)
        for item in assignment.rubric
        for case, check_id, part in judged
    )


def _made_mazes(report: Report, assignment: Assignment) -> list[MazeSummary]:
    """The student's own mazes. The size of one that was given says nothing about the work."""
    given = {case.name for case in assignment.cases if not case.wants_maze}
    return [maze for maze in report.mazes if case_name(maze.case) not in given]


def _is_as_large_as(maze: MazeSummary, case: Case) -> bool:
    """Whichever way round it is. A long single row is no match for a small square."""
    return maze.rows * maze.cols >= case.rows * case.cols and min(maze.rows, maze.cols) >= min(case.rows, case.cols)


def _too_small(report: Report, made: list[MazeSummary], asked: list[Case]) -> Report:
    smallest = min(asked, key=lambda case: case.rows * case.cols)
    generators = {result.case: result.generator for result in report.checks}
    failures = [
        CheckResult(
            "maze.size",
            "failed",
            f"The maze is {maze.rows}x{maze.cols}, too small to show the work. "
            f"The smallest case is {smallest.rows}x{smallest.cols}.",
            case=maze.case,
            generator=generators.get(maze.case),
            part=TOO_SMALL,
            hint="Make the sizes that the assignment asks for.",
        )
        for maze in made
    ]
    failed_already = {result.case for result in report.checks if (result.id, result.status) == ("maze.size", "failed")}
    checks = [*report.checks, *(failure for failure in failures if failure.case not in failed_already)]
    return replace(report, checks=forfeit(checks, {None, *(maze.case for maze in made)}, "maze.size"))


def _of_missing_case(case: Case, report: Report, assignment: Assignment) -> Iterator[CheckResult]:
    """A failure, and a skip for each check that the case would have been put to."""
    blocker = "maze.size" if case.wants_maze else "output.readable"
    about = CheckResult(blocker, "failed", "", case=case.name, generator=case.generator)
    if case.wants_maze:
        message = f"No maze answers the case {case.name}."
        hint = "Take the size from the input, or make one maze for each case of the assignment."
    else:
        message, hint = (
            f"Nothing answers the case {case.name}.",
            "Hand in the program, so that it can be given this case.",
        )
    yield replace(about, message=message, part=UNANSWERED, hint=hint)
    skip = replace(about, status="skipped", message=skip_message(blocker), blocked_by=blocker)
    owed = _owed_by_generator(case, report, assignment) if case.wants_maze else _owed_for_input(case, assignment)
    named = {pattern for item in assignment.rubric for pattern in item.checks}
    for check_id, solver in owed:
        parts = [one.partition("/")[2] for one in PATH_PART_IDS if one in named and check_id == "path.valid"]
        yield from (replace(skip, id=check_id, solver=solver, part=part) for part in (None, *parts))


def _owed_by_generator(case: Case, report: Report, assignment: Assignment) -> Iterable[tuple[str, str | None]]:
    """What the other generated mazes were put to, and what this case asks besides. Each with its solver."""
    others = {other.name for other in assignment.cases if not other.wants_maze}
    owed = dict.fromkeys(
        (result.id, result.solver)
        for result in report.checks
        if result.case and case_name(result.case) not in others
        if result.id not in ("maze.size", *_OF_SOME_CASES) and result.solver in (None, *case.solvers)
    )
    if case.generator == "braid":
        owed["maze.braid", None] = None
    elif case.loops != "allowed":
        owed["maze.loops" if case.loops == "demanded" else "maze.acyclic", None] = None
    if case.generator and min(case.rows, case.cols) > 1:
        owed["generator.algorithm", None] = None
    return owed


def _owed_for_input(case: Case, assignment: Assignment) -> Iterable[tuple[str, str | None]]:
    from mazegrade.checks.visits.unseen import is_order_in_path  # late, since a regrade needs no networkx

    if case.bad_input:
        return [("input.refused", None)]
    if case.path is not None or not case.gives_maze:
        return [("output.expected", None)]
    solvers = case.solvers or (None,)
    if case.kind == "unsolvable":
        return [("path.none", solver) for solver in solvers]
    shortest = [("path.shortest", solver) for solver in solvers if solver in assignment.solving.shortest]
    ordered = [("visits.order", solver) for solver in solvers if is_order_in_path(assignment, solver)]
    return [*(("path.valid", solver) for solver in solvers), *shortest, *ordered]


def _too_small_for_generator(report: Report, missing: list[Case]) -> Iterator[CheckResult]:
    """Where only the missing cases could have shown the generator, its item stays in the rubric, with a warning."""
    judged = {result.generator for result in report.checks if result.id == "generator.algorithm"}
    made = {result.generator for result in report.checks if result.id == "maze.size"}
    for generator in dict.fromkeys(case.generator for case in missing if min(case.rows, case.cols) > 1):
        if generator and generator in made and generator not in judged:
            yield CheckResult(
                "generator.algorithm",
                "warning",
                "No maze is large enough to show which generator made it.",
                generator=generator,
                part=TOO_SMALL,
                hint="Answer the larger cases too.",
            )
