"""All that the checks may look at for one submission."""

from dataclasses import dataclass
from typing import Literal

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.maze import Maze
from mazegrade.model.program import Build, Coverage, Run, TestRun
from mazegrade.model.reading import Reading


@dataclass(frozen=True)
class Output:
    """One output file, or what one run of a program produced."""

    reading: Reading
    source: str  # the file's name, or "stdout"
    case: Case | None = None  # what the program was asked for. None: the cases are the mazes that it holds.
    run: Run | None = None
    missing: tuple[str, ...] = ()  # "stdout" or "file", where the assignment asks for it and it held no maze
    given: Maze | None = None  # the maze that the program was given to solve


@dataclass(frozen=True)
class Rerun:
    """The case of `first` run once more, to see what the maze depends on."""

    first: Output
    again: Output
    same_seed: bool
    controlled: bool = True  # False where the program draws on entropy that no injected seed reaches


@dataclass(frozen=True)
class Stored:
    """Output that also stands in the submission's own files."""

    what: Literal["answers", "maze"]
    file: str
    is_echoed: bool = False  # with that copy changed, the program printed the change


@dataclass(frozen=True)
class ExtraRun:
    """A run with every seed shaken, those in the source too. It earns no marks."""

    outputs: tuple[Output, ...]
    new_cells: int  # the size of its largest maze that no graded run made and no file holds; 0 with none
    repeats: bool  # it made a maze that a graded run made, or that a file holds
    draws: int | None  # the random numbers that it drew, where they can be counted


@dataclass(frozen=True)
class Probe:
    """The extra runs that show whether `first` was made when the program ran."""

    first: Output
    unseen: ExtraRun | None = None  # at a size that the student could not know
    shaken: ExtraRun | None = None  # the graded command again
    resized: ExtraRun | None = None  # a graded case of another size, where the unseen one was refused
    stored: Stored | None = None
    generates_elsewhere: bool = False  # another way to start the project makes new mazes


@dataclass(frozen=True)
class Evidence:
    assignment: Assignment
    outputs: tuple[Output, ...] = ()  # empty when the build failed
    build: Build | None = None  # None for output files
    reruns: tuple[Rerun, ...] = ()
    tests: tuple[TestRun, ...] = ()
    coverage: Coverage | None = None
    # Faults of this machine that cost one check and not the whole run, as (check id, cause): no JaCoCo, say.
    errors: tuple[tuple[str, str], ...] = ()
    file_names: tuple[str, ...] = ()  # of a project, relative, with forward slashes
    source_texts: tuple[str, ...] = ()  # a project's sources, where the assignment requires some text
    notes: tuple[str, ...] = ()
    probes: tuple[Probe, ...] = ()
    stand_ins: tuple[Output, ...] = ()  # the solvers' work on mazes of ours, where a generator left no sound one
