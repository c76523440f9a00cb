"""What a language is to the grader, and where languages and harnesses register.

Every check imports this module, so it and each language's `__init__` leave their heavy imports until a build.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import Assignment, RunRules, SimpleLanguage
from mazegrade.model.program import Build, Coverage, Run, TestRun
from mazegrade.registry import Registry

if TYPE_CHECKING:
    from mazegrade.languages.starts import Start
    from mazegrade.languages.supplied import Supplied
    from mazegrade.sandbox.command import Workspace

# The runs of unit tests, their coverage, and what kept this machine from running them, as (check id, cause).
TestResults = tuple[tuple[TestRun, ...], Coverage | None, tuple[tuple[str, str], ...]]


@dataclass(frozen=True)
class Program:
    """A built project. The grader tries the starts in order, and keeps the one that gives the mazes asked for.

    Example: `Program(Build(False, "lua", "luac refused the program", log))`
    """

    build: Build
    starts: tuple[Start, ...] = ()
    uncontrolled_entropy: str | None = None  # a source of randomness in the code that no injected seed reaches
    # Makes the start for the `command` of these rules, which is a case's own. None: it is run as it stands.
    start_for: Callable[[RunRules], Start] | None = None


@dataclass(frozen=True)
class Need:
    """Something that a machine needs for grading: one line of `mazegrade doctor`."""

    name: str
    found: str | None  # what this machine has; None where it lacks it
    remedy: str = ""
    problem: str = ""
    optional: bool = False  # most classes can be graded without it


class Language(ABC):
    """A language that takes more than a `SimpleLanguage` to describe. Only `build` must be written.

    Example::

        class Lua(Language):
            title, suffixes = "Lua", (".lua",)

            def build(self, workspace, assignment, supplied):
                starts = usual_starts(Command(("lua", "main.lua")), assignment.run)
                return Program(Build(True, "lua", "Nothing was built"), starts, "Lua's math.random")

        add_language("lua", Lua())
    """

    title: str  # as messages name it
    suffixes: tuple[str, ...]  # of its source files, in lower case
    interpreters: tuple[str, ...] = ()  # a `run.command` that starts with one of these is in this language
    includes: tuple[str, ...] = ()  # other languages whose files it builds too, as C++ does C's

    @abstractmethod
    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        """Build `workspace.project` once. Raise GraderError where this machine lacks a tool or a library."""

    def claims(self, folder: Path, languages: Collection[str]) -> bool:
        """Whether a project with code in all these languages is in this one, even if another has more of it."""
        return False

    def lack_in_run(self, crashed: Run, workspace: Workspace, rules: RunRules) -> str | None:
        """Return a sentence for the instructor if the run crashed for want of something on this machine."""
        return None

    def run_tests(self, workspace: Workspace, assignment: Assignment) -> TestResults:
        """Run the unit tests that the assignment asks for, after a build that succeeded."""
        return (), None, ()

    def needs(self, assignment: Assignment | None) -> Iterable[Need]:
        """Return what a machine needs to grade this assignment, or any assignment, in this language."""
        return ()


@dataclass(frozen=True)
class Harness:
    """A course's own way to build a project and call its code, for projects that print no maze."""

    language: str
    build: Callable[[Workspace, Assignment], Program]


class _FromData(Language):
    """A `SimpleLanguage` behind the common interface."""

    def __init__(self, name: str, data: SimpleLanguage) -> None:
        self.title, self.suffixes = name, tuple(suffix.lower() for suffix in data.suffixes)
        self._data = data

    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        from mazegrade.languages import simple

        return simple.build(self.title, self._data, workspace, assignment, supplied)

    def needs(self, assignment: Assignment | None) -> Iterable[Need]:
        from mazegrade.languages import simple

        return simple.needs(self._data)


LANGUAGES = Registry[Language]("language", "mazegrade.languages.built_in")
HARNESSES = Registry[Harness]("harness", "mazegrade.presets.built_in")


def add_language(name: str, language: Language | SimpleLanguage) -> None:
    """Let the grader detect, build and start projects in a language. `run.language` takes the name.

    Example: `add_language("lua", SimpleLanguage(suffixes=(".lua",), start=("lua", "{main}")))`
    """
    name = name.lower()
    LANGUAGES.add(name, _FromData(name, language) if isinstance(language, SimpleLanguage) else language)


def known_languages(assignment: Assignment) -> Mapping[str, Language]:
    """Return every language by name: ours, then the plugins', then the assignment's own."""
    own = {name: _FromData(name, data) for name, data in assignment.languages.items()}
    return {**LANGUAGES.of(assignment.plugins), **own}


def source_suffixes(assignment: Assignment) -> frozenset[str]:
    """Return the suffixes of all the languages that the grader can run for this assignment."""
    return frozenset(suffix for language in known_languages(assignment).values() for suffix in language.suffixes)


def harness_of(assignment: Assignment) -> Harness | None:
    return HARNESSES.of(assignment.plugins)[assignment.run.harness] if assignment.run.harness else None


def commands_of(assignment: Assignment) -> list[tuple[str, ...]]:
    """Return the distinct commands that start the program. The empty one stands for cases that name none."""
    commands = (case.command or assignment.run.command for case in assignment.cases)
    return list(dict.fromkeys(commands)) or [assignment.run.command]


def stated_language(assignment: Assignment) -> str | None:
    """Return the language that the assignment sets, by its harness, by `run.language` or by its commands."""
    if harness := harness_of(assignment):
        return harness.language
    if assignment.run.language:
        return assignment.run.language
    first_words = {command[0] if command else "" for command in commands_of(assignment)}
    return next(
        (name for name, one in known_languages(assignment).items() if first_words.issubset(one.interpreters)), None
    )


def languages_of(assignment: Assignment) -> frozenset[str]:
    """Return the names of the languages in which the assignment may be done."""
    if assignment.submission.kind == "output":
        return frozenset()
    language = stated_language(assignment)
    return frozenset([language] if language else known_languages(assignment))


def check_language_names(assignment: Assignment) -> None:
    """Raise AssignmentError for a language or harness that nobody has registered, or a language defined twice."""
    for name in assignment.languages:
        if name in LANGUAGES.of(assignment.plugins):
            raise AssignmentError(f"languages.{name}: the grader has a language of that name. Choose another name")
    tables = {"run": assignment.run} | {f'students."{who}".run': rules for who, rules in assignment.students.items()}
    for table, rules in tables.items():
        if rules.language:
            _require_name(f"{table}.language", rules.language, known_languages(assignment))
        if rules.harness:
            _require_name(f"{table}.harness", rules.harness, HARNESSES.of(assignment.plugins))


def _require_name(key: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        raise AssignmentError(f"{key}: {name!r} is not one of {', '.join(known)}")
