"""Whether the output can be read, is whole, and follows the sheet's conventions."""

from collections.abc import Iterator

from mazegrade.checks.base import Finding, Trial, case_check, count, failed, passed, skipped, submission_check, warning
from mazegrade.checks.sections import SECTION_NAMES, shows
from mazegrade.model.evidence import Evidence
from mazegrade.model.reading import Remark, Solution


@submission_check("output.readable")
def readable(evidence: Evidence, trials: tuple[Trial, ...]) -> Iterator[Finding]:
    """At least one maze can be read without guessing."""
    if evidence.build and not evidence.build.ok:
        yield skipped("program.builds")
    elif not evidence.outputs:
        yield failed("There is no output to read.", "Hand in a program, or the file that it printed.")
    for output in evidence.outputs:
        for refusal in output.reading.refusals:
            hint = refusal.hint or "Print the whole maze, in the form that the sheet shows."
            yield failed(refusal.message, hint, line=refusal.line, case=output.case, output=output)
        if not output.reading.refusals:
            yield passed(f"Read {count(len(output.reading.exhibits), 'maze')}.", case=output.case)


@case_check("output.sections", asked=lambda assignment, case: bool(assignment.output.sections))
def sections(trial: Trial) -> Finding | None:
    """Every section and line that the assignment asks for is there."""
    unread = trial.exhibit.unread
    missing = [*_missing_from_case(trial), *(text for name in trial.case.solvers for text in _missing(trial, name))]
    if not (unread or missing):
        return passed("Every section is there.") if trial.assignment.output.sections else None
    sentences = [remark.message for remark in unread[:3]] + [f"Missing: {'; '.join(missing)}."] * bool(missing)
    hint = "Compare your output with what `mazegrade generate` prints for this assignment."
    return failed(" ".join(sentences), (unread and unread[0].hint) or hint, line=unread[0].line if unread else None)


def _missing_from_case(trial: Trial) -> Iterator[str]:
    rules = trial.assignment.output
    if rules.first_line and trial.output.reading.format == "ascii":
        # A shell prompt or a fence may stand above it, but no maze.
        above = trial.output.reading.lines[: trial.output.reading.exhibits[0].maze.line]
        if not any(line.strip().lower() == rules.first_line.lower() for line in above):
            yield f"the first line, {rules.first_line}"
    if "maze" in rules.sections and not trial.exhibit.has_bare_drawing:
        yield "the maze by itself, before the solutions"
    if "stdout" in trial.output.missing:
        yield "the copy printed on standard output"
    if "file" in trial.output.missing:
        yield "the copy saved in a file" if rules.file == "*" else f"the file {rules.file}"


def _missing(trial: Trial, solver: str) -> Iterator[str]:
    asked = [section for section in trial.assignment.output.sections if section != "maze"]
    solutions = [solution for solution in trial.exhibit.solutions if solution.solver == solver]
    if any(solution.crash is not None for solution in solutions):
        return  # program.runs reports it
    absent = [section for section in asked if not any(shows(trial, solution, section) for solution in solutions)]
    if absent and not solutions:
        yield f"the whole {solver} solution"
    elif absent:
        yield f"for {solver}, {', '.join(SECTION_NAMES[section] for section in absent)}"


@case_check("output.format", asked=lambda assignment, case: False)
def conventions(trial: Trial) -> Finding:
    """The sheet's conventions are followed. Departures that do no harm are reported here and nowhere else."""
    departures = list(trial.exhibit.departures)
    asked, found = trial.assignment.output.format, trial.output.reading.format
    if asked and found != asked:
        departures.append(Remark(f"The output is in the {found} format, where the assignment asks for {asked}."))
    for solution in trial.exhibit.solutions:
        departures += _departures(trial, solution)
    if not departures:
        return passed("The output follows the conventions.")
    message = " ".join(dict.fromkeys(remark.message for remark in departures))
    return warning(message, "The output was understood, and judged as it was meant.", line=departures[0].line)


def _departures(trial: Trial, solution: Solution) -> Iterator[Remark]:
    replay = trial.replay(solution)
    if replay and replay.legal and solution.numbering:
        line = solution.numbering.maze.line
        if replay.trace.first:
            yield Remark("Visits are numbered from 1, not from 0.", line)
        if replay.trace.modulus > 10:
            yield Remark("Visits show whole numbers, not their last digits.", line)
        if len(replay.order) in replay.stops and replay.order[-1] != trial.exit:
            yield Remark("BFS numbers cells as it queues them, so a few follow the exit.", line)
    drawn = solution.drawn_path
    if drawn and trial.assignment.output.marks_in_gaps and len(drawn.gaps) < len(drawn.cells) - 1:
        yield Remark("The path is marked in its cells, but not in every gap between them.", drawn.maze.line)
