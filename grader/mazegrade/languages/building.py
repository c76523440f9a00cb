"""Builds a project in whatever language it is in, and tells a crash that this machine caused."""

import re
from collections.abc import Iterable

from mazegrade.errors import GraderError
from mazegrade.languages.binaries import remove_stale_builds
from mazegrade.languages.detection import detect_language, language_titles
from mazegrade.languages.language import Language, Program, commands_of, harness_of, known_languages, stated_language
from mazegrade.languages.native.compilers import build_environment
from mazegrade.languages.starts import Start, given_start
from mazegrade.languages.supplied import Supplied, lay_supplied
from mazegrade.languages.tools import NO_SEED, end_of_stderr, require_program, run_given_build
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.program import Build, Run
from mazegrade.sandbox.command import Command, Workspace

_MISSING_SHARED_LIBRARY = re.compile(r"([\w.+-]{1,60}): cannot open shared object file")


class _Unknown(Language):
    """For a project with no source that we know. Only the assignment's own commands can build and start it."""

    title, suffixes = "unknown", ()

    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        rules = assignment.run
        remove_stale_builds(workspace.project, supplied.paths)
        build = Build(True, self.title, "Nothing was built")
        if rules.build:
            build = run_given_build(workspace, assignment, self.title, build_environment(workspace, supplied))
        if not build.ok:
            return Program(build)
        if not all(commands_of(assignment)):
            return Program(Build(False, self.title, f"No {language_titles(assignment, 'or')} source file was found"))
        return Program(build, (plain_start(workspace, rules),) if rules.command else (), NO_SEED)


def plain_start(workspace: Workspace, rules: RunRules) -> Start:
    """Return the start that runs the command of these rules as it stands."""
    require_program(workspace, rules.command[0])
    return given_start(rules, Command(rules.command[:1]))


def build_program(workspace: Workspace, assignment: Assignment) -> Program:
    """Build the project once. Raises GraderError where this machine lacks a tool or a library."""
    supplied = lay_supplied(workspace.project, assignment.run.supplied)
    if harness := harness_of(assignment):
        return harness.build(workspace, assignment)
    name = stated_language(assignment) or detect_language(workspace.project, assignment, supplied.paths)
    return language_named(name, assignment).build(workspace, assignment, supplied)


def language_named(name: str | None, assignment: Assignment) -> Language:
    return known_languages(assignment).get(name or "", _Unknown())


def refuse_if_machine_lacks(runs: Iterable[Run], workspace: Workspace, language: Language, rules: RunRules) -> None:
    """Raise GraderError if one of these runs crashed for want of a library or a newer release of its language."""
    for run in (run for run in runs if run.ending == "crash"):
        if lack := language.lack_in_run(run, workspace, rules):
            raise GraderError(lack)
        if library := _MISSING_SHARED_LIBRARY.search(end_of_stderr(run)):
            raise GraderError(
                f"The program needs the library {library[1]}, which this machine lacks. "
                "Install it, or name it in run.supplied."
            )
