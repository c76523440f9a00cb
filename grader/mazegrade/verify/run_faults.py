"""Faults that show in how a program runs, or from one run to the next."""

from dataclasses import replace

from mazegrade.model_answer import reference_seed
from mazegrade.verify.answers import Answer
from mazegrade.verify.maze_faults import takes_two_sizes
from mazegrade.verify.mutations import mutation

# A run that leaves no maze fails both, and a rubric may count either.
_NO_MAZE = ("program.runs", "output.readable")


def _is_run(answer: Answer) -> bool:
    return answer.assignment.submission.kind != "output"


def _seeding(answer: Answer) -> str:
    return answer.assignment.maze.seeding if _is_run(answer) else "any"


def _may_be_one_cell_wide(answer: Answer) -> bool:
    """A harness takes its sizes from parameter files, which allow that. Elsewhere only the cases can say."""
    assignment = answer.assignment
    return _is_run(answer) and bool(
        assignment.run.harness or any(1 in (case.rows, case.cols) for case in assignment.cases)
    )


@mutation("a crash", *_NO_MAZE, each="generator", when=_is_run)
def crash(answer: Answer) -> Answer:
    return replace(answer, ending="crash")


@mutation("a crash on sizes that are not square", *_NO_MAZE, when=takes_two_sizes)
def crash_unless_square(answer: Answer) -> Answer:
    return answer if answer.case.rows == answer.case.cols else crash.change(answer)


@mutation("a crash on one row or one column", *_NO_MAZE, when=_may_be_one_cell_wide)
def crash_when_thin(answer: Answer) -> Answer:
    return crash.change(answer) if 1 in (answer.case.rows, answer.case.cols) else answer


@mutation("never ends above 4x4", *_NO_MAZE, when=_is_run)
def hang_when_large(answer: Answer) -> Answer:
    return replace(answer, ending="cpu") if answer.case.rows * answer.case.cols > 16 else answer


@mutation("the first line left out", "output.sections", when=lambda answer: answer.assignment.output.first_line)
def no_first_line(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: text.partition("\n")[2])


@mutation("no fixed seed", "rerun.repeatable", each="generator", when=lambda answer: _seeding(answer) != "any")
def unrepeatable(answer: Answer) -> Answer:
    return answer.remade(seed=answer.seed + answer.run) if answer.run else answer


@mutation(
    "one maze for every seed", "generator.random", each="generator", when=lambda answer: _seeding(answer) == "fresh"
)
def never_seeded(answer: Answer) -> Answer:
    return answer.remade(seed=reference_seed(answer.assignment, answer.case))


@mutation("not the published recipe", "rerun.reference", when=lambda answer: answer.assignment.recipe.required)
def own_recipe(answer: Answer) -> Answer:
    return answer.remade(order=answer.recipe.carving_sides(answer.maze.grid)[::-1], seed=answer.seed + 1)
