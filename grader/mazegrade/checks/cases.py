"""The kinds of case, and what a run printed and how it ended, as several checks need to know."""

import re
from collections.abc import Iterable, Iterator

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.finding import cheapest_path
from mazegrade.model.program import Run
from mazegrade.text import NotText, decode, find_phrase

_SEARCHED_BYTES = 2 << 20  # at each end of a stream
# The program could not be started; or 128 plus SIGILL, SIGABRT, SIGBUS, SIGFPE or SIGSEGV.
_FAULTS_FROM_A_SHELL = (126, 127, 132, 134, 135, 136, 139)
_UNCAUGHT = re.compile(
    r"^Traceback \(most recent call last\)|^Exception in thread \"|^terminate called|^panic: |panicked at "
    r"|^Unhandled [Ee]xception|^Node\.js v\d|ERROR: AddressSanitizer",
    re.MULTILINE,
)


def is_text_case(case: Case | None) -> bool:
    """Whether a case is judged by its text and exit status alone, because no maze or path is due."""
    if case is None:
        return False
    expects_text = bool(case.expect or case.reject) or case.exit_status is not None
    return case.bad_input or case.path is not None or (expects_text and not (case.gives_maze or case.wants_maze))


def makes_maze(case: Case | None) -> bool:
    """Whether the maze of a case is the student's own work."""
    return case is None or not (case.gives_maze or is_text_case(case))


def loop_rule(assignment: Assignment, case: Case) -> str | None:
    return case.loops or assignment.maze.loops


def outputs_by_case(evidence: Evidence) -> Iterator[tuple[Case, Output]]:
    return ((output.case, output) for output in evidence.outputs if output.case)


def unbuilt_cases(evidence: Evidence) -> tuple[Case, ...]:
    """Return the cases that were not run, because the project did not build."""
    return evidence.assignment.cases if evidence.build and not evidence.build.ok else ()


def has_no_way(output: Output) -> bool:
    """Whether the program was given a maze in which no path joins the ends."""
    maze = output.given
    return maze is not None and not (maze.entrance and maze.exit and cheapest_path(maze, maze.entrance, maze.exit))


def printed_text(output: Output) -> str:
    """Return what a run printed on both streams, or the text of an output file."""
    if output.run is None:
        return "\n".join(output.reading.lines)
    return f"{stream_text(output.run.stdout)}\n{stream_text(output.run.stderr)}"


def stream_text(data: bytes) -> str:
    if len(data) > 2 * _SEARCHED_BYTES:
        data = data[:_SEARCHED_BYTES] + b"\n" + data[-_SEARCHED_BYTES:]
    try:
        return decode(data)
    except NotText:
        return data.decode(errors="replace")


def is_printed(phrase: str, text: str) -> bool:
    """Whether the text holds the phrase, or with "a|b" either of them."""
    return any(find_phrase(choice, text) for choice in phrase.split("|"))


def quoted(phrases: Iterable[str], joiner: str = " or ") -> str:
    return joiner.join(f'"{choice.strip()}"' for phrase in phrases for choice in phrase.split("|"))


def has_crashed(run: Run) -> bool:
    """Whether a signal or an uncaught exception ended the run. A program that chooses its exit status has not."""
    if run.ending != "crash":
        return False
    return run.exit_code < 0 or run.exit_code in _FAULTS_FROM_A_SHELL or bool(_UNCAUGHT.search(stream_text(run.stderr)))
