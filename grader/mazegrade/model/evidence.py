"""All that the checks may look at for one submission."""

from dataclasses import dataclass

from mazegrade.assignment.model import Assignment, Case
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


@dataclass(frozen=True)
class Rerun:
    """The case of `first` run once more, to see what the maze depends on."""

    first: Output
    again: Output
    same_seed: bool
    controlled: bool = True  # False where the program draws on entropy that no injected seed reaches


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
