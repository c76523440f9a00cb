"""The reference's answer to an assignment, and the mazes that an assignment gives to programs."""

from collections.abc import Sequence
from dataclasses import replace

import mazeref
from mazegrade.collector import collector_paused
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model_answer.mazes import (
    given_maze,
    made_to_order,
    prepare_cases,
    reference_maze,
    reference_seed,
    reference_solutions,
    to_reference,
    with_made_maze,
)
from mazegrade.model_answer.writing import FORMATS, ONE_MAZE_FORMATS, join, usual_format, write
from mazegrade.text import find_phrase

__all__ = [
    "FORMATS",
    "asks_for_path",
    "default_cases",
    "expected_lines",
    "given_maze",
    "has_own_dialogue",
    "join",
    "made_to_order",
    "model_output",
    "prepare_cases",
    "reference_maze",
    "reference_seed",
    "reference_solutions",
    "to_reference",
    "with_made_maze",
    "write",
]


def model_output(assignment: Assignment, cases: Sequence[Case] | None = None, format: str | None = None) -> str:
    """What a full-marks submission prints for these cases, or for `default_cases`. A refusal is a UsageError."""
    rules = assignment.output
    format = format or usual_format(assignment)
    as_asked = format == usual_format(assignment)
    chosen = tuple(default_cases(assignment, format) if cases is None else cases)
    try:
        with collector_paused():
            prepared = prepare_cases(replace(assignment, cases=chosen)).cases
            texts = [_answer(assignment, case, format, as_asked) for case in prepared]
    except mazeref.MazeError as error:
        raise UsageError(str(error)) from error
    first_line = f"{rules.first_line}\n" if rules.first_line and as_asked else ""
    return first_line + join(texts, format)


def _answer(assignment: Assignment, case: Case, format: str, as_asked: bool) -> str:
    if not (case.wants_maze or asks_for_path(case)):
        return expected_lines(case, "")
    recipe = mazeref.Recipe.from_options(assignment.recipe.options)
    if case.gives_maze:
        maze = to_reference(given_maze(assignment, case))
    else:
        is_turned = format == "ps" and case.grid == "hex"  # the hexagons of maze.ps have flat tops
        maze = reference_maze(assignment, replace(case, grid="flat-hex") if is_turned else case, recipe)
    text = write(
        maze,
        reference_solutions(assignment, case, maze, recipe),
        format,
        gaps=assignment.maze.openings != "closed",
        sections=assignment.output.sections if as_asked else (),
        case=case.name if any(case.name == own.name for own in assignment.cases) else None,
        assignment=assignment,
        is_given=case.gives_maze,
    )
    # Where the answer is a file, the phrases belong on the screen and not in it.
    return text + expected_lines(case, text) if as_asked and assignment.output.stdout else text


def asks_for_path(case: Case) -> bool:
    """Whether the program must solve a maze that it is given."""
    return case.gives_maze and not case.bad_input and case.path is None


def has_own_dialogue(assignment: Assignment, case: Case) -> bool:
    """Whether the case takes its own way through a menu. The reference knows no menu, and prints only its maze."""
    return assignment.run.dialogue and case.stdin is not None and case.wants_maze


def expected_lines(case: Case, printed: str) -> str:
    """What the reference prints after `printed`, so that the case's phrases are all there."""
    choices = (phrase.split("|") for phrase in case.expect)
    lines = [phrases[0] for phrases in choices if not any(find_phrase(phrase, printed) for phrase in phrases)]
    if case.bad_input and not lines:
        lines = ["Error: the input is not valid."]
    return "".join(f"{line}\n" for line in lines)


def default_cases(assignment: Assignment, format: str | None = None) -> tuple[Case, ...]:
    """What a program prints when it is given no size: the default size if there is one, or else every public case.

    An assignment that asks for no maze to be made has its first case that gives one.
    """
    public = tuple(case for case in assignment.cases if not case.hidden)
    making = tuple(case for case in public if case.wants_maze)
    making = tuple(case for case in making if not has_own_dialogue(assignment, case)) or making
    default = tuple(case for case in making if case.default_size)
    if default or (format or assignment.output.format) in ONE_MAZE_FORMATS:
        return (default or making or public)[:1]
    return making or tuple(filter(asks_for_path, public))[:1] or public[:1]
