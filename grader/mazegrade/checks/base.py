"""What a check is: a function from evidence to findings, with a decorator that registers its id and its scope.

A check whose id is in CHECK_IDS is built in, and always runs. Any other is an outside check, which runs only where the
rubric or a gate names it.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

from mazegrade.model.assignment import Assignment, Case, Section
from mazegrade.model.check_ids import CHECK_IDS, PATH_PART_IDS, selects
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedCase, JudgedMaze
from mazegrade.model.reading import Solution
from mazegrade.registry import Plugins, Registry

Asked = Callable[[Assignment, Case], bool]
AskedOfSolver = Callable[[Assignment, str | None], bool]
SubmissionJudge = Callable[[Evidence, tuple[JudgedMaze, ...]], Iterable[Finding]]

MazeJudge = Callable[[JudgedMaze], Finding | None]
SolutionJudge = Callable[[JudgedMaze, Solution], Finding | None]
CaseJudge = Callable[[JudgedCase], Finding | None]

_ID = re.compile(r"[\w-]+(\.[\w-]+)*")
_SOLVER_SECTIONS = tuple(section for section in get_args(Section) if section != "maze")


def _always(assignment: Assignment, subject: object) -> bool:
    return True


@dataclass(frozen=True)
class Check:
    id: str
    scope: Literal["submission", "case", "maze", "solution"]
    judge: Callable[..., Any]
    asked: Asked = _always
    sections: tuple[Section, ...] = ()
    asked_of_solver: AskedOfSolver = _always
    needs_maze: bool = True
    of_given: bool = False  # a check of a maze also applies where the program was given that maze
    part: str | None = None  # it judges this part of a built-in check, where the assignment names the part

    @property
    def is_outside(self) -> bool:
        return self.id not in CHECK_IDS

    def __call__(self, *subject: object) -> Any:
        """A decorated function can still be called, as by its author's tests."""
        return self.judge(*subject)


_CHECKS = Registry[Check]("check", "mazegrade.checks.built_in")


def _registering(check_id: str, scope: Any, shares_id: bool = False, **fields: Any) -> Callable[[Any], Check]:
    """Return a decorator. `shares_id` allows a second check of one id, at another scope."""
    if not (isinstance(check_id, str) and _ID.fullmatch(check_id)):
        raise ValueError(f'a check needs an id such as "course.long-path", not {check_id!r}')
    name = f"{check_id} ({scope})" if shares_id else check_id
    return lambda judge: _CHECKS.add(name, Check(check_id, scope, judge, **fields))


def maze_check(check_id: str, asked: Asked = _always, *, of_given: bool = False) -> Callable[[MazeJudge], Check]:
    """Register a check of one maze, which has `graph`, `entrance`, `exit`, `rows` and `cols`.

    It returns `passed`, `failed` or `warning`. A case with no maze gets a skip, so that missing output never passes.
    `asked(assignment, case)` says which cases owe the check. A built-in check returns None where it does not apply.
    A maze that the program was given to solve is not its work, and is checked only with `of_given`.

    Example::

        @maze_check("course.long-path")
        def long_path(maze):
            path = nx.shortest_path(maze.graph, maze.entrance, maze.exit)
            if len(path) >= maze.rows + maze.cols:
                return passed(f"The way through has {len(path)} cells.")
            return failed("The way through is too direct.", hint="Carve more at random.", cells=path)
    """
    return _registering(check_id, "maze", asked=asked, of_given=of_given)


def solution_check(
    check_id: str,
    sections: tuple[Section, ...] = _SOLVER_SECTIONS,
    asked: AskedOfSolver = _always,
    *,
    shares_id: bool = False,
) -> Callable[[SolutionJudge], Check]:
    """Register a check of what one solver made of a maze. `maze.path(solution)` gives the path, listed or drawn.

    A solver that is asked for one of `sections` and shows none of them gets a skip. `asked(assignment, solver)` says
    which solvers owe the check.

    Example::

        @solution_check("course.through-the-middle")
        def through_the_middle(maze, solution):
            middle = (maze.rows // 2, maze.cols // 2)
            if middle in maze.path(solution):
                return passed("The path passes the middle cell.")
            return failed(f"The path of {solution.solver} misses the middle cell.", cells=[middle])
    """
    return _registering(check_id, "solution", shares_id, sections=sections, asked_of_solver=asked)


def part_check(check_id: str, part: str, sections: tuple[Section, ...]) -> Callable[[SolutionJudge], Check]:
    """Register a check of one part of a solution, which a rubric names as "id/part"."""
    return lambda judge: _CHECKS.add(
        f"{check_id}/{part}", Check(check_id, "solution", judge, sections=sections, part=part)
    )


def case_check(check_id: str, asked: Asked = _always, *, needs_maze: bool = True) -> Callable[[CaseJudge], Check]:
    """Register a check of one whole case, which has `name`, `mazes`, `printed`, `files` and `variables`.

    `files` maps the name of each file that the run wrote to its bytes. A case with no maze gets a skip, unless
    `needs_maze` is false. A case in which no maze is due, such as bad input, is checked only then, or where a rubric
    item lists it. A failure's `cells` are drawn on the first maze, or on the one given as `maze=`.

    Example::

        @case_check("course.states-size")
        def states_size(case):
            size = f"{case.variables['rows']} by {case.variables['cols']}"
            return passed("The size is stated.") if size in case.printed else failed(f"{size!r} is not printed.")
    """
    return _registering(check_id, "case", asked=asked, needs_maze=needs_maze)


def submission_check(check_id: str, *, shares_id: bool = False) -> Callable[[SubmissionJudge], Check]:
    """Register a check of the whole submission. It yields any number of findings, and its own skips."""
    return _registering(check_id, "submission", shares_id)


def all_checks(plugins: Plugins = ()) -> tuple[Check, ...]:
    """Return the built-in checks in the order of CHECK_IDS, and then the others as they were registered."""
    places = {check_id: place for place, check_id in enumerate(CHECK_IDS)}
    return tuple(sorted(_CHECKS.of(plugins).values(), key=lambda check: places.get(check.id, len(places))))


def check_ids(plugins: Plugins = ()) -> tuple[str, ...]:
    """Return every id that a rubric may name."""
    return tuple(dict.fromkeys(check.id for check in all_checks(plugins)))


def outside_checks(assignment: Assignment) -> dict[str, tuple[str, ...]]:
    """Return the outside checks that the assignment runs, each with the patterns of the cases that it runs on.

    The parts that run only where they are named are among them. The results depend on this, so a stored report is
    good only while it stays the same.
    """
    naming = [(assignment.gates, ("*",)), *((item.checks, item.cases or ("*",)) for item in assignment.rubric)]
    found = {}
    for check in all_checks(assignment.plugins):
        cases = {
            case for patterns, cases in naming for case in cases if any(selects(one, check.id) for one in patterns)
        }
        if check.is_outside and cases:
            found[check.id] = ("*",) if "*" in cases else tuple(sorted(cases))
    return found | {part: ("*",) for part in PATH_PART_IDS if any(part in patterns for patterns, _ in naming)}
