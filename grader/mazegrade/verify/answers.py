"""What a program answers for one case, in a form that a fault or a variation can change."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import mazeref
from mazegrade import model_answer
from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.geometry import Cell, Edge, edge, inner_walls
from mazegrade.model.maze import Maze
from mazegrade.model.program import Ending
from mazegrade.model_answer.writing import is_as_declared, shown_sections, usual_format
from mazeref.writers.ascii_report import SECTIONS

EditedDocument = dict[str, Any]


@dataclass(frozen=True)
class Answer:
    assignment: Assignment
    case: Case
    seed: int
    run: int  # 0 for the run that is graded, then 1 and 2 for the reruns
    recipe: mazeref.Recipe
    maze: mazeref.Maze
    solutions: tuple[mazeref.Solution, ...]
    solver: str | None = None  # the one that a fault is about
    edit: Callable[[str], str] = str  # the last change to the text
    ending: Ending = "ok"
    status: int | None = None  # the exit status, where it is not the case's usual one
    is_silent: bool = False  # it leaves out the phrases that the case expects
    given: Maze | None = None  # as the checks see it

    @property
    def format(self) -> str:
        return usual_format(self.assignment)

    @property
    def is_run(self) -> bool:
        return self.assignment.submission.kind != "output"

    @property
    def holds_maze(self) -> bool:
        """False where the case asks only for words. `maze` then means nothing."""
        return self.case.wants_maze or model_answer.asks_for_path(self.case)

    @property
    def is_usual_report(self) -> bool:
        """Whether it is the reference's own ASCII report, whose layout some mutations rely on."""
        return self.format == "ascii" and not is_as_declared(self.assignment, self.maze, self.case.gives_maze)

    @property
    def draws_maze(self) -> bool:
        """Whether the text repeats a maze that was given."""
        return self.shows("maze", "path-drawing")

    @property
    def walls(self) -> list[Edge]:
        """The inner walls that stand between cells which are not solid."""
        case, maze = self.case, self.maze
        standing = (wall for wall in inner_walls(case.grid, case.rows, case.cols) if not maze.is_open(*wall))
        return [wall for wall in standing if not any(map(maze.is_solid, wall))]

    @property
    def exit_status(self) -> int:
        if self.status is not None:
            return self.status
        if self.ending != "ok":
            return 1
        return self.case.exit_status[0] if self.case.exit_status else int(self.case.bad_input)

    @property
    def phrases(self) -> str:
        """What it prints besides `text`."""
        return "" if self.is_silent or self.ending != "ok" else model_answer.expected_lines(self.case, self.text)

    @property
    def solution(self) -> mazeref.Solution:
        return next(solution for solution in self.solutions if solution.solver == self.solver)

    @cached_property
    def text(self) -> str:
        rules = self.assignment.output
        first_line = f"{rules.first_line}\n" if rules.first_line else ""
        return self.edit(first_line + self.write(self.solutions)) if self.ending == "ok" and self.holds_maze else ""

    def write(self, solutions: Iterable[mazeref.Solution]) -> str:
        # A file that states its seed and recipe is compared with the reference, and few students' files do.
        return model_answer.write(
            replace(self.maze, origin=None),
            tuple(solutions),
            self.format,
            gaps=self.assignment.maze.openings != "closed",
            sections=self.assignment.output.sections,
            case=self.case.name,
            assignment=self.assignment,
            is_given=self.case.gives_maze,
        )

    def shows(self, *sections: str) -> bool:
        """Whether any of these is asked for. An assignment that names no section gets all that are usual."""
        if self.format not in ("json", "ps") and not self.is_usual_report:
            asked = self.assignment.output.sections
            return not {*asked, *shown_sections(self.assignment, asked)}.isdisjoint(sections)
        usual = ("path-drawing", "dead-ends") if self.format == "ps" else SECTIONS
        return any(section in (self.assignment.output.sections or usual) for section in sections)

    def remade(self, *, case: Case | None = None, seed: int | None = None, rng: str = "", **options: Any) -> "Answer":
        """The reference's work with other choices. `options` are a recipe's."""
        recipe = replace(self.recipe, **options)
        if self.given:
            return replace(self, recipe=recipe).with_maze(self.maze)
        maze = model_answer.reference_maze(
            self.assignment, case or self.case, recipe, self.seed if seed is None else seed, rng
        )
        return replace(self, recipe=recipe).with_maze(maze)

    def reseeded(self, shift: int) -> "Answer":
        """The answer of another correct program."""
        return replace(self, seed=self.seed + shift).remade() if shift and self.holds_maze else self

    def made_by(self, generator: str, **options: Any) -> "Answer":
        return self.remade(case=replace(self.case, generator=generator), **options)

    def with_maze(self, maze: mazeref.Maze) -> "Answer":
        """Another maze, correctly solved."""
        return replace(
            self, maze=maze, solutions=model_answer.reference_solutions(self.assignment, self.case, maze, self.recipe)
        )

    def with_passages(self, passages: Iterable[Edge]) -> "Answer":
        return self.with_maze(replace(self.maze, passages=tuple(edge(*passage) for passage in passages)))

    def with_solution(self, solution: mazeref.Solution) -> "Answer":
        return replace(self, solutions=tuple(solution if own.solver == self.solver else own for own in self.solutions))

    def claiming(self, **claims: Iterable[Cell]) -> "Answer":
        """With another path or other visits for the solver."""
        fields: dict[str, Any] = {name: tuple(cells) for name, cells in claims.items()}
        return self.with_solution(replace(self.solution, **fields))

    def with_document(self, change: Callable[[EditedDocument], object]) -> "Answer":
        """For JSON: `change` alters the document in place."""

        def edit(text: str) -> str:
            start = text.index("{")
            document = json.loads(text[start:])
            change(document)
            return f"{text[:start]}{json.dumps(document)}\n"

        return replace(self, edit=edit)

    def with_fields(self, **fields: object) -> "Answer":
        """For JSON: with these fields in the solver's entry."""
        index = self.solutions.index(self.solution)
        return self.with_document(lambda document: document["solutions"][index].update(fields))


def reference_answer(assignment: Assignment, case: Case, run: int = 0) -> Answer:
    """The second rerun has another seed, which a program that must make one fixed maze ignores."""
    seed = model_answer.reference_seed(assignment, case)
    seed += 1000 if run == 2 and assignment.maze.seeding == "fresh" else 0
    recipe = mazeref.Recipe.from_options(assignment.recipe.options)
    if not case.wants_maze:
        return _answer_to_input(assignment, case, seed, recipe)
    maze = model_answer.reference_maze(assignment, case, recipe, seed)
    return Answer(
        assignment, case, seed, run, recipe, maze, model_answer.reference_solutions(assignment, case, maze, recipe)
    )


def _answer_to_input(assignment: Assignment, case: Case, seed: int, recipe: mazeref.Recipe) -> Answer:
    given = model_answer.given_maze(assignment, case) if case.gives_maze and not case.bad_input else None
    if given is None or not model_answer.asks_for_path(case):
        unused = mazeref.generate(mazeref.Grid("square", 1, 1))
        return Answer(assignment, case, seed, 0, recipe, unused, (), given=given)
    maze = model_answer.to_reference(given)
    solutions = model_answer.reference_solutions(assignment, case, maze, recipe)
    return Answer(assignment, case, seed, 0, recipe, maze, solutions, given=given)
