"""Whether the output can be read, is whole, and follows the sheet's conventions."""

from collections.abc import Iterator

from mazegrade.checks.base import maze_check, submission_check
from mazegrade.checks.cases import is_printed, is_text_case, outputs_by_case, printed_text, quoted, unbuilt_cases
from mazegrade.checks.sections import (
    JUDGED_BY,
    SECTION_NAMES,
    gives_up,
    owed_sections,
    shows,
    shows_anything,
    solver_sections,
)
from mazegrade.formats.ascii import usual
from mazegrade.model.assignment import Case, Section
from mazegrade.model.check_ids import UNREAD
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, skipped, warning
from mazegrade.model.reading import Remark, Solution

_LAST_LINES = 8
_LINE_LENGTH = 200


@submission_check("output.readable")
def readable(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """A maze or an answer can be read without guessing, and the output is not cut off."""
    if evidence.build and not evidence.build.ok:
        yield skipped("program.builds")
    elif not evidence.outputs:
        yield failed("There is no output to read.", "Hand in a program, or the file that it printed.")
    for output in evidence.outputs:
        if is_text_case(output.case):
            continue
        for refusal in output.reading.refusals:
            due = "your answer" if output.given else "the whole maze"
            hint = refusal.hint or f"Print {due}, in the form that the sheet shows."
            yield failed(refusal.message, hint, line=refusal.line, case=output.case, output=output)
        if not output.reading.refusals:
            read = "the answer" if output.given else count(len(output.reading.mazes), "maze")
            yield passed(f"Read {read}.", case=output.case)


@maze_check(
    "output.sections", asked=lambda assignment, case: bool(assignment.output.sections or case.solvers), of_given=True
)
def sections(judged: JudgedMaze) -> Finding | None:
    """Every section and line that is asked for is there and can be read. A failure earns the share that is."""
    if judged.has_no_way:
        return None  # path.none judges the whole answer
    unread = judged.parsed.unread
    of_case = _parts_of_case(judged)
    of_solvers = {solver: _absent_sections(judged, solver) for solver in judged.case.solvers}
    missing = [part for part, is_there in of_case.items() if not is_there]
    lacking = len(missing) + sum(map(len, of_solvers.values()))
    if not (unread or lacking):
        return passed("Every section is there.") if judged.assignment.output.sections or of_solvers else None

    missing += [_in_words(judged, solver, absent) for solver, absent in of_solvers.items() if absent]
    sentences = [remark.message for remark in unread[:3]]
    if missing:
        sentences.append(f"Missing: {'; '.join(missing)}.")
    # What cannot be read is mostly what is missing, so it counts only where there is more of it.
    lost = max(lacking, len(unread))
    parts = max(len(of_case) + len(of_solvers) * len(owed_sections(judged.assignment)), lost)
    hint = "Compare your output with what `mazegrade generate` prints for this assignment."
    return failed(
        " ".join(sentences),
        (unread and unread[0].hint) or hint,
        line=unread[0].line if unread else None,
        part=UNREAD if unread else None,
        credit=1 - lost / parts,
        overlaps=tuple(
            (JUDGED_BY[section], solver, round(1 / parts, 5))
            for solver, absent in of_solvers.items()
            for section in absent
        ),
    )


def _parts_of_case(judged: JudgedMaze) -> dict[str, bool]:
    """What is asked once for each case, and whether it is there."""
    rules, output = judged.assignment.output, judged.output
    parts = {}
    if rules.first_line and output.reading.format == "ascii":
        # A shell prompt or a fence may stand above it, but no maze.
        above = [line.strip().lower() for line in output.reading.lines[: output.reading.mazes[0].maze.line]]
        parts[f"the first line, {rules.first_line}"] = rules.first_line.lower() in above
    if "maze" in rules.sections:
        parts["the maze by itself, before the solutions"] = judged.parsed.has_bare_drawing
    if (output.run and rules.stdout) or "stdout" in output.missing:
        parts["the copy printed on standard output"] = "stdout" not in output.missing
    if (output.run and rules.file) or "file" in output.missing:
        saved = "the copy saved in a file" if rules.file == "*" else f"the file {rules.file}"
        parts[saved] = "file" not in output.missing
    return parts


def _absent_sections(judged: JudgedMaze, solver: str) -> list[Section]:
    solutions = [solution for solution in judged.parsed.solutions if solution.solver == solver]
    if any(solution.crash is not None or gives_up(judged, solution) for solution in solutions):
        return []  # program.runs or path.none reports it
    if not solver_sections(judged.assignment) and any(shows_anything(judged, solution) for solution in solutions):
        return []
    owed = owed_sections(judged.assignment)
    return [section for section in owed if not any(shows(judged, solution, section) for solution in solutions)]


def _in_words(judged: JudgedMaze, solver: str, absent: list[Section]) -> str:
    if not any(solution.solver == solver for solution in judged.parsed.solutions):
        return "the solution" if solver == "any" else f"the whole {solver} solution"
    names = ", ".join(SECTION_NAMES[section] for section in absent)
    return names if solver == "any" else f"for {solver}, {names}"


@maze_check("output.format", asked=lambda assignment, case: False, of_given=True)
def conventions(judged: JudgedMaze) -> Finding:
    """The output follows the sheet's layout. This check only warns, and no other reports a harmless departure."""
    departures = list(judged.parsed.departures)
    asked, found = judged.assignment.output.format, judged.output.reading.format
    if asked and found != asked and not (judged.given_maze and found == "text"):
        departures.append(Remark(f"The output is in the {found} format, where the assignment asks for {asked}."))
    for solution in judged.parsed.solutions:
        departures += _departures(judged, solution)
    if not departures:
        return passed("The output follows the conventions.")
    message = " ".join(dict.fromkeys(remark.message for remark in departures))
    return warning(message, "The output was understood, and judged as it was meant.", line=departures[0].line)


def _departures(judged: JudgedMaze, solution: Solution) -> Iterator[Remark]:
    replay = judged.replay(solution)
    if replay and replay.legal and solution.numbering and usual.is_expected(judged.assignment):
        line = solution.numbering.maze.line
        if replay.trace.first:
            yield Remark("Visits are numbered from 1, not from 0.", line)
        if replay.trace.modulus > 10:
            yield Remark("Visits show whole numbers, not their last digits.", line)
        if len(replay.order) in replay.stops and replay.order[-1] != judged.exit:
            yield Remark("BFS numbers cells as it queues them, so a few follow the exit.", line)
    drawn = solution.drawn_path
    if drawn and judged.assignment.output.marks_in_gaps and len(drawn.gaps) < len(drawn.cells) - 1:
        yield Remark("The path is marked in its cells, but not in every gap between them.", drawn.maze.line)


@submission_check("output.expected")
def expected(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Each phrase in a case's `expect` is printed, and none in its `reject`.

    A program that always prints the same verdict fails. For bad input, `input.refused` judges the phrases.
    """

    def has_phrases(case: Case) -> bool:
        return bool(case.expect or case.reject) and not case.bad_input

    yield from (skipped("program.builds", case=case) for case in unbuilt_cases(evidence) if has_phrases(case))
    texts = [(case, output, printed_text(output)) for case, output in outputs_by_case(evidence) if has_phrases(case)]
    for case, output, text in texts:
        # The cases in which this answer would be wrong. A program that gives it there too has not looked at its input.
        contrary = [(other, its_text) for other, _, its_text in texts if _rule_out_each_other(case, other)]
        if fault := phrase_fault(case, text):
            hint = "Print the words that the sheet gives for this input. Letter case and spacing do not matter."
            yield failed(fault, hint, case=case, output=output, detail=ending_of(text))
        elif contrary and all(phrase_fault(other, its) and not phrase_fault(case, its) for other, its in contrary):
            message = "The text is right, but the program also prints it in every case in which it is wrong."
            yield failed(message, "Work the answer out from the input.", case=case, output=output)
        else:
            yield passed("The text is as expected.", case=case)


def _rule_out_each_other(case: Case, other: Case) -> bool:
    """Whether two cases ask the same question, such as whether a path is right, and expect different answers."""
    is_same_question = is_text_case(case) and is_text_case(other) and (case.path is None) == (other.path is None)
    return is_same_question and (set(case.expect), set(case.reject)) != (set(other.expect), set(other.reject))


def phrase_fault(case: Case, text: str) -> str | None:
    """Return a sentence on the first phrase that is expected and missing, or rejected and there."""
    for phrase in case.expect:
        if not is_printed(phrase, text):
            return f"The program does not print {quoted([phrase])}."
    for choice in (choice for phrase in case.reject for choice in phrase.split("|")):
        if is_printed(choice, text):
            return f"The program prints {quoted([choice])}, which is wrong here."
    return None


def ending_of(text: str) -> str:
    """Return the last lines that a program printed, for a report."""
    lines = [line[:_LINE_LENGTH] for line in text.strip().splitlines()[-_LAST_LINES:]]
    return "\n".join(["It printed:", *lines]) if lines else "It printed nothing."
