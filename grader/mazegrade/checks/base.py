"""What a check is: a function from evidence to findings, with a decorator that gives its id and its scope."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from mazegrade.algorithms.search import Replay
from mazegrade.model.assignment import Assignment, Case, Section
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.geometry import Cell, Edge
from mazegrade.model.maze import Maze
from mazegrade.model.reading import ParsedMaze, Solution
from mazegrade.model.report import Status, skip_message


@dataclass(frozen=True)
class JudgedMaze:
    """One maze that was read, beside what was asked of it."""

    assignment: Assignment
    case: Case  # its name is unique in the submission; its generator is the one asked for, or else the one claimed
    output: Output
    parsed: ParsedMaze  # its solutions carry their solvers' names, wherever those can be told
    entrance: Cell  # where a search of this maze must start and end
    exit: Cell
    given: bool = False  # the assignment gave this maze out
    replays: Mapping[int, Replay] = field(default_factory=dict)  # by the id() of a solution, which has no hash

    @property
    def maze(self) -> Maze:
        return self.parsed.maze

    def replay(self, solution: Solution) -> Replay | None:
        """The solution's visits replayed, if it is a DFS or a BFS with an order."""
        return self.replays.get(id(solution))


@dataclass(frozen=True)
class Finding:
    """A check's verdict. The runner adds the id, case and solver, draws the sketch and quotes the lines."""

    status: Status
    message: str
    hint: str = ""
    cells: tuple[Cell, ...] = ()
    walls: tuple[Edge, ...] = ()
    line: int | None = None
    maze: Maze | None = None  # the drawing that shows the witness; None: the solver's, or else the case's
    labels: Mapping[Cell, object] = field(default_factory=dict)
    detail: str = ""
    blocked_by: str | None = None
    part: str | None = None
    credit: float = 0  # the share that a failure still earns, where the check is partly met
    overlaps: tuple[tuple[str, str | None, float], ...] = ()  # see CheckResult
    # A submission check says itself what its finding is about.
    judged: JudgedMaze | None = None
    output: Output | None = None
    case: Case | None = None
    solver: str | None = None
    generator: str | None = None


def passed(message: str, **about: Any) -> Finding:
    return Finding("passed", message, **about)


def failed(message: str, hint: str, **witness: Any) -> Finding:
    return Finding("failed", message, hint, **witness)


def warning(message: str, hint: str, **witness: Any) -> Finding:
    return Finding("warning", message, hint, **witness)


def skipped(blocked_by: str, **about: Any) -> Finding:
    return Finding("skipped", skip_message(blocked_by), blocked_by=blocked_by, **about)


Asked = Callable[[Assignment, Case], bool]
AskedOfSolver = Callable[[Assignment, str | None], bool]
SubmissionJudge = Callable[[Evidence, tuple[JudgedMaze, ...]], Iterable[Finding]]
CaseJudge = Callable[[JudgedMaze], Finding | None]
SolverJudge = Callable[[JudgedMaze, Solution], Finding | None]


@dataclass(frozen=True)
class Check:
    id: str
    scope: Literal["submission", "case", "solver"]
    judge: Callable[..., Any]
    asked: Asked = lambda assignment, case: True
    sections: tuple[Section, ...] = ()
    asked_of_solver: AskedOfSolver = lambda assignment, solver: True


def submission_check(check_id: str) -> Callable[[SubmissionJudge], Check]:
    """A check of the whole submission. It yields any number of findings, and its own skips."""
    return lambda judge: Check(check_id, "submission", judge)


def case_check(check_id: str, asked: Asked = lambda assignment, case: True) -> Callable[[CaseJudge], Check]:
    """A check of one maze, which returns None where it does not apply.

    A case with no maze gets a skip in its place if `asked` holds, so that missing output never passes.
    """
    return lambda judge: Check(check_id, "case", judge, asked=asked)


def solver_check(
    check_id: str, sections: tuple[Section, ...], asked: AskedOfSolver = lambda assignment, solver: True
) -> Callable[[SolverJudge], Check]:
    """A check of one solution by a solver for which `asked` holds. It returns None where it has nothing to judge.

    That becomes a skip if the assignment asks this solver for one of `sections` and all of them are missing.
    """
    return lambda judge: Check(check_id, "solver", judge, sections=sections, asked_of_solver=asked)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"
