"""The one result record that feeds every reporter. It holds no times or temporary paths, so regrading repeats it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.model.check_ids import CHECK_IDS, PATH_PART_IDS
from mazegrade.model.geometry import Cell, Edge, GridKind

Status = Literal["passed", "warning", "failed", "skipped", "error"]

NOT_THEIR_FAULT = "This is no fault of the submission. Mend the cause, and grade it again."
_OF_OUTPUT = ("output.sections", "maze.", "path.", "visits.", "generator.", "rerun.")


# Bits of a cell's mask in a MazeWindow, above those of its sides.
COSTLY = 0x40  # a step onto it costs more than 1
SOLID = 0x80  # it is a wall tile, or a cell that is no part of the maze


@dataclass(frozen=True)
class MazeWindow:
    """Enough of the student's maze to draw a witness on: all of a small maze, a window of a large one."""

    grid: GridKind
    rows: int  # of the whole maze
    cols: int
    top: int  # the window's first row and column
    left: int
    walls: tuple[tuple[int, ...], ...]  # a mask for each cell of the window; bit i is a wall on side i of SIDES
    labels: tuple[tuple[Cell, str], ...] = ()  # what the student printed in cells: visit digits, path marks
    tunnels: tuple[Edge, ...] = ()
    entrance: Cell | None = None
    exit: Cell | None = None


@dataclass(frozen=True)
class CheckResult:
    id: str
    status: Status
    message: str
    case: str | None = None
    solver: str | None = None
    generator: str | None = None
    part: str | None = None  # of a check with several, which a gate or rubric item can name as "id/part"
    hint: str = ""
    cells: tuple[Cell, ...] = ()  # the witness
    walls: tuple[Edge, ...] = ()  # walls or gaps in the witness; one end lies outside the grid for the border
    line: int | None = None
    source: str | None = None  # the file that `line` counts in
    excerpt: tuple[tuple[int, str], ...] = ()  # numbered lines of the student's output
    detail: str = ""  # compiler errors, a stack trace
    sketch: MazeWindow | None = None
    blocked_by: str | None = None  # the check that caused a skip
    reproduce: str | None = None  # a command that shows the failure again
    hidden: bool = False  # it belongs to a hidden case
    credit: float = 0  # the share that a failed check still earns, where it is partly met
    # Parts of a failure that also block another check, as (that check, its solver, the part's share of this result).
    overlaps: tuple[tuple[str, str | None, float], ...] = ()
    input: tuple[tuple[str, str], ...] = ()  # what a failed public case was given, as (a file's name, text)


@dataclass(frozen=True)
class MazeSummary:
    case: str
    grid: GridKind
    rows: int
    cols: int
    passages: int


@dataclass(frozen=True)
class RubricScore:
    name: str
    earned: float | None  # None while a person has yet to give this mark
    points: float
    by_person: bool = False


@dataclass(frozen=True)
class Adjustment:
    """A change to the rubric's total: a gate, a late penalty, an override."""

    reason: str
    points: float


@dataclass(frozen=True)
class Concern:
    """One reason why the instructor should look at a submission."""

    cause: str  # a short heading, the same for every student who has this cause
    remedy: str  # what to do about it
    detail: str  # a sentence about this student, which stands by itself in grades.csv
    at_stake: float | None = None  # the marks that may be wrong; None: all of them
    routine: bool = False  # expected work, such as a style mark, which is listed apart
    link: str | None = None  # a page of evidence, relative to the results folder


@dataclass(frozen=True)
class Report:
    submission: str
    assignment: str
    score: float | None = None  # None when any check is an error
    max_score: float = 0
    mazes: tuple[MazeSummary, ...] = ()
    checks: tuple[CheckResult, ...] = ()
    kind: Literal["output", "program"] = "output"
    rubric: tuple[RubricScore, ...] = ()
    adjustments: tuple[Adjustment, ...] = ()
    notes: tuple[str, ...] = ()  # for the student too: how the project was built and started
    attention: tuple[str, ...] = ()  # for the instructor alone: why a person should look
    student: str | None = None  # the name that the LMS gives
    concerns: tuple[Concern, ...] = ()  # `attention` in full: each reason with its cause and its remedy
    work_digest: str | None = None  # of the files that were handed in; only `grade` sets it


def case_name(name: str) -> str:
    """The case that a maze answers. A second maze of one case is called "4x4 #2"."""
    return name.partition(" #")[0]


def skip_message(blocked_by: str) -> str:
    return f"Not judged, because {blocked_by} did not pass."


def forfeit(
    results: Iterable[CheckResult], cases: Collection[str | None], blocked_by: str, only: tuple[str, ...] = _OF_OUTPUT
) -> tuple[CheckResult, ...]:
    """The results once the mazes of these cases have turned out to be no evidence: what passed there is skipped.

    `only` holds the beginnings of the ids that are affected. Failures stay, since they still help the student.
    """
    kept = []
    forfeited = []
    for result in results:
        is_affected = result.id.startswith(only) or (only is _OF_OUTPUT and result.id not in CHECK_IDS)
        if result.case not in cases or not is_affected or result.id == "generator.live":
            kept.append(result)
            continue
        forfeited.append(result)
        if result.status not in ("passed", "warning"):
            kept.append(replace(result, credit=0, overlaps=()))
        elif result.id != blocked_by:
            kept.append(_skip_like(result, blocked_by))
    # A small maze has no verdict on its generator, and that item must not drop out of the rubric.
    judged = {result.generator for result in kept if result.id == "generator.algorithm"} | {None}
    unjudged = {result.generator: result for result in forfeited if result.generator not in judged}.values()
    return (*kept, *(replace(_skip_like(one, blocked_by), id="generator.algorithm", solver=None) for one in unjudged))


def _skip_like(result: CheckResult, blocked_by: str) -> CheckResult:
    about = result.case, result.solver, result.generator
    part = result.part if f"{result.id}/{result.part}" in PATH_PART_IDS else None
    return CheckResult(
        result.id, "skipped", skip_message(blocked_by), *about, part, blocked_by=blocked_by, hidden=result.hidden
    )
