"""An assignment, loaded. It holds the bytes of the files that it names, so it can travel to another machine."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from mazegrade.model.geometry import Cell, Edge, GridKind

Section = Literal["maze", "visits", "path-drawing", "path", "length", "visited", "marks", "dead-ends"]
Loops = Literal["forbidden", "allowed", "demanded"]
MazeKind = Literal["perfect", "loops", "rooms", "unsolvable", "spiral", "trap"]


@dataclass(frozen=True)
class Case:
    """One maze that is asked for, with the assignment's defaults filled in."""

    name: str
    rows: int
    cols: int
    grid: GridKind = "square"
    generator: str | None = None
    solvers: tuple[str, ...] = ()
    seed: int | None = None
    entrance: Cell | None = None  # None: as `maze.openings` says
    exit: Cell | None = None
    tunnels: tuple[Edge, ...] = ()
    default_size: bool = False  # start the program with no size: it must choose this one by itself
    hidden: bool = False
    loops: Loops | None = None  # None: forbidden, except in a braid or a given maze
    least_loops: int = 1  # where they are demanded
    reach: Literal["all", "ends"] = "all"  # what must be joined: every cell, or only the entrance and the exit
    # The maze that the program is given. Until `prepare_cases` has run, a file's rows and cols are 0, and a maze that
    # is made to order has only its kind.
    given: bytes | None = None
    kind: MazeKind | None = None
    costs: bool = False  # a maze that is made to order has tiles of every declared cost
    path: str | None = None  # what {path} stands for. `prepare_cases` turns "right" and "wrong" into such a path.
    # How this case is started, in place of the keys of `run`.
    command: tuple[str, ...] = ()
    args: tuple[str, ...] | None = None
    stdin: str | None = None
    files: tuple[tuple[str, str], ...] = ()  # input files, as (name, template), on top of `run.files`
    variables: tuple[tuple[str, str], ...] = ()  # further placeholders, as (name, text)
    cpu_seconds: float | None = None
    bad_input: bool = False  # the program must refuse it
    expect: tuple[str, ...] = ()  # phrases that must be printed; "a|b" asks for either
    reject: tuple[str, ...] = ()  # phrases that must not be
    exit_status: tuple[int, ...] | None = None  # those allowed. None: 0, or any for bad input or a maze with no path.

    @property
    def gives_maze(self) -> bool:
        return self.given is not None or self.kind is not None

    @property
    def wants_maze(self) -> bool:
        """Whether the program must make a maze."""
        return self.rows > 0 and not (self.gives_maze or self.bad_input)


@dataclass(frozen=True)
class MazeRules:
    grid: GridKind = "square"
    generator: str | None = None
    root: Cell | None = None  # the cell where the generator must start
    # Without a case's word, the search runs from the top left cell to the bottom right one, or under "any" between
    # the cells that the file shows. "gaps": the border opens at both. "closed": nowhere.
    openings: Literal["gaps", "closed", "any"] = "any"
    # "fixed": the same maze on every run. "fresh": a new maze for each seed. "any": neither is judged.
    seeding: Literal["fixed", "fresh", "any"] = "any"
    given: tuple[bytes, ...] = ()  # maze files that the assignment gave out
    given_digests: tuple[str, ...] = ()  # the same, by digest
    # Where a maze's ends are. None: as `openings` says, and on tiles the marked ones, or else the corners.
    ends: Literal["corners", "marked", "stated", "gaps"] | None = None
    loops: Loops | None = None  # for cases that do not say
    least_loops: int = 1
    reach: Literal["all", "ends"] = "all"
    border_gaps: int | None = None  # the exact number
    no_open_block: int | None = None  # no square of this side is all open
    no_solid_block: int | None = None  # or all wall


@dataclass(frozen=True)
class Tiles:
    """The characters of a grid of tiles. Each key holds all that are accepted, and the reference writes the first."""

    wall: str = "#"
    free: str = " "
    entrance: str = ""
    exit: str = ""
    path: str = ""
    visited: str = ""
    width: int = 1  # characters a tile
    padding: str = ""  # what we write after the character of a wider tile. Empty: that character again.
    header: str = ""  # a line above the grid, such as "{rows} {cols}"
    ragged: bool = False  # a line may lack its last free tiles, or be empty
    border: bool | None = None  # mazes that we make have a frame of wall. None: unless the ends are the corners.
    costs: tuple[tuple[str, float], ...] = ()  # free tiles that cost more than 1 to step on, as (character, cost)


@dataclass(frozen=True)
class Encoding:
    """A walled maze that is written as numbers."""

    kind: Literal["masks", "matrices"] = "masks"  # a number a cell, or one matrix of right walls and one of lower walls
    bits: tuple[str, ...] = ("up", "right", "down", "left")  # the sides, lowest bit first; or the matrices' order
    base: int = 16  # 16: one digit a cell, with or without separators. 10 or 2: numbers with separators.
    one_means: Literal["wall", "open"] = "wall"
    header: tuple[str, ...] = ()  # lines, with {rows}, {cols}, {entrance}, {exit}, {path} and {length}
    trailer: tuple[str, ...] = ()
    solid_cells: bool = False  # a cell with all its walls is no part of the maze


@dataclass(frozen=True)
class Directions:
    """The words of a path that is given as steps, or as turns. The reference writes the first of each."""

    up: tuple[str, ...] = ()
    right: tuple[str, ...] = ()
    down: tuple[str, ...] = ()
    left: tuple[str, ...] = ()
    forward: tuple[str, ...] = ()
    turn_left: tuple[str, ...] = ()
    turn_right: tuple[str, ...] = ()
    counts: bool = False  # a number before a word repeats it


@dataclass(frozen=True)
class SolvingRules:
    solvers: tuple[str, ...] = ()
    shortest: tuple[str, ...] = (
        "bfs",
        "astar",
        "bidirectional-bfs",
        "ucs",
    )  # solvers whose path must be a shortest one
    order: tuple[str, ...] = ()  # the one neighbour order that a search must use; empty: any
    may_revisit: bool = False  # a path may go back on itself
    either_way: bool = False  # a path may run from the exit to the entrance


@dataclass(frozen=True)
class OutputRules:
    format: str | None = None
    sections: tuple[Section, ...] = ()  # "maze" once a case, the others once a solver
    first_line: str | None = None
    marks_in_gaps: bool = False  # a drawn path must mark the gaps between its cells too
    stdout: bool = True  # a program must print its output
    file: str | None = None  # a program must write a file whose name matches this pattern
    file_is_answer: bool = False  # once that file is written, how the program ends does not matter
    no_path: tuple[str, ...] = ()  # any of these phrases says that there is no way through
    coordinates: Literal["row,col", "col,row"] | None = None  # None: whichever fits
    first_index: int | None = None  # the number of the first row and column. None: whichever fits.
    length_counts: Literal["cells", "steps"] = "cells"
    # Regular expressions whose first group holds the claim.
    length_pattern: str | None = None
    visited_pattern: str | None = None
    path_pattern: str | None = None


@dataclass(frozen=True)
class RecipeRules:
    """How the reference makes this assignment's mazes."""

    required: bool = False  # published: students' mazes must equal the reference's
    rng: str = "python"
    seed: int = 0  # for cases that have none
    options: Mapping[str, Any] = field(default_factory=dict)  # keyword arguments of mazeref.Recipe


@dataclass(frozen=True)
class RunRules:
    """Overrides for what is otherwise detected. Commands and stdin may hold {rows}, {cols}, {seed} and the like."""

    language: str | None = None
    build: tuple[str, ...] = ()
    command: tuple[str, ...] = ()
    main: str | None = None  # the Java class, Python file or executable to start
    args: tuple[str, ...] | None = None
    stdin: str | None = None
    harness: str | None = None  # drives the student's classes, which print no maze
    own_sizes: bool = True  # a program that takes no size is judged on the mazes that it does produce
    # The instructor's headers, libraries, jars and drivers, as (name, content). A named folder's files keep their
    # paths below it.
    supplied: tuple[tuple[str, bytes], ...] = ()
    jdk: int | None = None  # the Java release that the course uses
    python: str | None = None  # the Python release, such as "3.12"
    python_libraries: tuple[str, ...] = ()  # the packages that students may import, as pip names them
    files: tuple[tuple[str, str], ...] = ()  # input files that each run finds, as (name, template)
    dialogue: bool = False  # stdin comes a line at a time, when the program waits for it


@dataclass(frozen=True)
class SimpleLanguage:
    """A language that a few words describe. {sources} stands for all of its files, and {main} for the likeliest.

    Example::

        SimpleLanguage(suffixes=(".go",), build=("go", "build", "-o", "maze", "{sources}"), start=("./maze",))
    """

    suffixes: tuple[str, ...]
    start: tuple[str, ...]
    build: tuple[str, ...] = ()


@dataclass(frozen=True)
class Limits:
    cpu_seconds: float = 10
    wall_seconds: float | None = None  # None: a generous multiple of cpu_seconds
    memory_mb: int = 1024
    output_mb: float = 16
    files_mb: float = 64
    processes: int = 64
    build_seconds: float = 120


@dataclass(frozen=True)
class SubmissionRules:
    kind: Literal["any", "program", "output"] = "any"
    files: tuple[str, ...] = ()  # file-name patterns in any letter case; "a|b" asks for either
    text: tuple[str, ...] = ()  # phrases that the sources must hold
    all_cases: bool = False  # a case that the work does not answer earns nothing
    some_cases: bool = False  # work may answer only some cases, and is not listed for that


@dataclass(frozen=True)
class TestRules:
    student: bool = False  # run the student's own JUnit tests
    instructor: tuple[tuple[str, bytes], ...] = ()  # file name and source of the instructor's
    coverage: float | None = None  # the share of lines, from 0 to 1, that the student's tests must run


@dataclass(frozen=True)
class CopyRules:
    """How `grade` compares sources. The paths are on the instructor's machine, and only `grade` reads them."""

    compare: bool = True
    starter: tuple[Path, ...] = ()  # code that everyone was given
    earlier: tuple[Path, ...] = ()  # folders with one entry for each student of an earlier year


@dataclass(frozen=True)
class Deadline:
    due: datetime | None = None  # every time here has a zone
    timezone: str | None = None  # of times that are written without one, here and in an LMS download
    early_days: float = 1
    early_bonus: float = 0
    late_penalty: float = 0  # marks a day, or part of one
    late_days: int | None = None  # work that is later than this earns 0
    extensions: Mapping[str, datetime] = field(default_factory=dict)


@dataclass(frozen=True)
class RubricItem:
    name: str
    points: float
    checks: tuple[str, ...] = ()  # ids, or patterns such as "path.*"
    solver: str | None = None
    generator: str | None = None
    cases: tuple[str, ...] = ()  # names or patterns; empty: all
    partial: bool = True  # a share for each case that passes, or all or nothing
    warning_credit: float = 1
    by_person: bool = False


@dataclass(frozen=True)
class Plugin:
    """Code that extends the grader: a file that the assignment names, or an installed package's module."""

    name: str  # the file's, or the module's
    source: bytes  # the file's content, or the package's version. A change to it examines the class again.
    is_installed: bool = False


@dataclass(frozen=True)
class Assignment:
    name: str
    title: str = ""
    source: str | None = None  # what to type after -a
    cases: tuple[Case, ...] = ()
    maze: MazeRules = MazeRules()
    solving: SolvingRules = SolvingRules()
    output: OutputRules = OutputRules()
    recipe: RecipeRules = field(default_factory=RecipeRules)
    run: RunRules = RunRules()
    limits: Limits = Limits()
    submission: SubmissionRules = SubmissionRules()
    tests: TestRules = TestRules()
    deadline: Deadline = field(default_factory=Deadline)
    rubric: tuple[RubricItem, ...] = ()
    gates: tuple[str, ...] = ()  # checks whose failure means 0
    copies: CopyRules = CopyRules()
    students: Mapping[str, RunRules] = field(default_factory=dict)  # in place of `run`, by the student's id or name
    secret: str = ""  # the extra runs' sizes and seeds follow from it; a self-check has none, so its are public
    plugins: tuple[Plugin, ...] = ()
    tiles: Tiles | None = None  # set exactly when the grid is "tiles"
    encoding: Encoding | None = None
    directions: Directions | None = None
    languages: Mapping[str, SimpleLanguage] = field(default_factory=dict)


# Asks for nothing, so that a file is held only to what it claims itself.
NO_ASSIGNMENT = Assignment(name="")
