"""Faults that show in how a program runs, or from one run to the next."""

from dataclasses import replace

from mazegrade.languages.placeholders import passes
from mazegrade.model.check_ids import selects
from mazegrade.model_answer import reference_seed
from mazegrade.verify.answers import Answer
from mazegrade.verify.maze_faults import takes_two_sizes
from mazegrade.verify.mutations import mutation

# A run that leaves no maze fails both, and a rubric may count either.
_NO_MAZE = ("program.runs", "output.readable")


def _seeding(answer: Answer) -> str:
    return answer.assignment.maze.seeding if answer.is_run and answer.case.wants_maze else "any"


def _may_be_one_cell_wide(answer: Answer) -> bool:
    """A harness takes its sizes from parameter files, which allow that. Elsewhere only the cases can say."""
    assignment = answer.assignment
    return answer.is_run and bool(
        assignment.run.harness or any(1 in (case.rows, case.cols) for case in assignment.cases)
    )


@mutation("a crash", *_NO_MAZE, each="generator", when=lambda answer: answer.is_run)
def crash(answer: Answer) -> Answer:
    return replace(answer, ending="crash")


@mutation(
    "a crash on sizes that are not square",
    *_NO_MAZE,
    when=lambda answer: takes_two_sizes(answer) or (answer.is_run and answer.case.gives_maze),
)
def crash_unless_square(answer: Answer) -> Answer:
    return answer if answer.case.rows == answer.case.cols else crash.change(answer)


@mutation("a crash on one row or one column", *_NO_MAZE, when=_may_be_one_cell_wide)
def crash_when_thin(answer: Answer) -> Answer:
    return crash.change(answer) if 1 in (answer.case.rows, answer.case.cols) else answer


@mutation("never ends above 4x4", *_NO_MAZE, when=lambda answer: answer.is_run)
def hang_when_large(answer: Answer) -> Answer:
    return replace(answer, ending="cpu") if answer.case.rows * answer.case.cols > 16 else answer


@mutation("the first line left out", "output.sections", when=lambda answer: answer.assignment.output.first_line)
def no_first_line(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: text.partition("\n")[2])


def _must_repeat(answer: Answer) -> bool:
    """A program that makes fresh mazes and is told no seed need not, unless the rubric says so."""
    assignment = answer.assignment
    is_marked = any(selects(pattern, "rerun.repeatable") for item in assignment.rubric for pattern in item.checks)
    is_asked = is_marked or not assignment.rubric or passes("seed", assignment.run, answer.case)
    return _seeding(answer) == "fixed" or (_seeding(answer) == "fresh" and is_asked)


@mutation("no fixed seed", "rerun.repeatable", each="generator", when=_must_repeat)
def unrepeatable(answer: Answer) -> Answer:
    return answer.remade(seed=answer.seed + answer.run) if answer.run else answer


@mutation(
    "one maze for every seed", "generator.random", each="generator", when=lambda answer: _seeding(answer) == "fresh"
)
def never_seeded(answer: Answer) -> Answer:
    return answer.remade(seed=reference_seed(answer.assignment, answer.case))


@mutation(
    "not the published recipe",
    "rerun.reference",
    when=lambda answer: answer.case.wants_maze and answer.assignment.recipe.required,
)
def own_recipe(answer: Answer) -> Answer:
    return answer.remade(order=answer.recipe.carving_sides(answer.maze.grid)[::-1], seed=answer.seed + 1)
