"""input.refused: bad input gets the message or exit status that is asked for, and no crash."""

from collections.abc import Iterator
from dataclasses import replace

from mazegrade.checks.base import submission_check
from mazegrade.checks.cases import has_crashed, outputs_by_case, printed_text, unbuilt_cases
from mazegrade.checks.output import ending_of, phrase_fault
from mazegrade.checks.program import ending_fault
from mazegrade.model.assignment import Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import Finding, JudgedMaze, failed, passed, skipped

_HINT = "Check the input before you use it: that the file opened, that each value was read, and that it makes sense."


@submission_check("input.refused")
def refused(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Bad input gets the message or exit status that is asked for, with no crash and no answer.

    A program that refuses all good input in the same way fails.
    """
    yield from (skipped("program.builds", case=case) for case in unbuilt_cases(evidence) if case.bad_input)
    good = [(case, output) for case, output in outputs_by_case(evidence) if not case.bad_input]
    for case, output in outputs_by_case(evidence):
        if not case.bad_input:
            continue
        # A project may hold several programs, each with its own command.
        alike = [one for other, one in good if other.command[:1] == case.command[:1]] or [one for _, one in good]
        if fault := _fault(evidence, case, output):
            yield replace(fault, case=case, output=output)
        elif alike and not any(_answers(one) or _tells_apart(evidence, case, output, one) for one in alike):
            message = "The program treats good input in the same way, so this does not show that it checks its input."
            yield failed(message, "Refuse only input that is wrong.", case=case, output=output)
        else:
            yield passed("The program refuses the bad input.", case=case)


def _fault(evidence: Evidence, case: Case, output: Output) -> Finding | None:
    """Return why this output is no refusal of the kind that the case asks for, or None if it is one."""
    run, text = output.run, printed_text(output)
    if run and (fault := ending_fault(run, case, evidence.assignment.limits, any_status=True)):
        return replace(fault, hint=_HINT) if has_crashed(run) else fault
    if words := phrase_fault(case, text):
        return failed(words, _HINT, detail=ending_of(text))
    has_error_status = run is not None and run.ending == "crash"
    if _answers(output) and not (has_error_status and case.exit_status) and not _goes_on(evidence, case):
        return failed("The program takes the bad input, and gives an answer.", _HINT, detail=ending_of(text))
    if not (text.strip() or has_error_status or case.exit_status):
        return failed("The program ends without a message or an error status.", "Say what is wrong with the input.")
    return None


def _goes_on(evidence: Evidence, case: Case) -> bool:
    """Whether a maze may follow the refusal, as it does in a menu that takes further commands."""
    return bool(case.expect) and evidence.assignment.run.dialogue


def _answers(output: Output) -> bool:
    """Whether the output holds a new maze or a solution. A program may quote a bad maze as it refuses it."""
    was_given_one = output.case is not None and output.case.gives_maze
    return any(parsed.solutions or not was_given_one for parsed in output.reading.mazes)


def _tells_apart(evidence: Evidence, case: Case, refusal: Output, good: Output) -> bool:
    """Whether a run on good input that gave no answer still ended otherwise than the refusal did."""
    if case.expect or case.exit_status:
        return _fault(evidence, case, good) is not None
    statuses = {output.run and output.run.exit_code for output in (refusal, good)}
    return len(statuses) > 1 or printed_text(refusal) != printed_text(good)
