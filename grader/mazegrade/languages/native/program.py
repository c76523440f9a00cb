"""Builds a C or C++ project by its makefile, by CMake or from loose sources, and finds the ways to start it."""

import re
from dataclasses import replace
from pathlib import Path

from mazegrade.languages.binaries import executables, remove_stale_builds
from mazegrade.languages.language import Program
from mazegrade.languages.native.compilers import build_environment
from mazegrade.languages.native.lacks import about_missing_header, refuse_if_machine_lacks
from mazegrade.languages.native.loose import compile_loose
from mazegrade.languages.native.project import Built, NativeProject, open_project
from mazegrade.languages.native.recipes import follow_recipe
from mazegrade.languages.native.seeding import seeded, uncontrolled_entropy
from mazegrade.languages.sources import MOST_PROGRAMS, is_named
from mazegrade.languages.starts import InputStyle, Start, given_start, input_styles, start_of
from mazegrade.languages.supplied import Supplied
from mazegrade.languages.tools import require_program, run_given_build
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command, Workspace

_ARGUMENTS = re.compile(r"\bmain\s*\([^(),]*,[^(),]*?(\w+)[\s\[\]]*[,)]")
_READS_STDIN = re.compile(r"\b(w?cin|scanf(_s)?|gets|getchar|stdin|STDIN_FILENO)\b|\bread\s*\(\s*0\b")
# Some editions of a sheet add the number of extra walls to remove. None leaves the maze perfect.
_THIRD_ARGUMENT = InputStyle("with the size as arguments, and 0 for a third that it needs", ("{rows}", "{cols}", "0"))


def build(workspace: Workspace, assignment: Assignment, language: str, supplied: Supplied) -> Program:
    rules = assignment.run
    remove_stale_builds(workspace.project, supplied.paths)
    given = (
        run_given_build(workspace, assignment, language, build_environment(workspace, supplied))
        if rules.build
        else None
    )
    project = open_project(workspace, assignment.limits, language, supplied)
    if given and not given.ok:
        return Program(_failed_build(project, given.how, given.log))
    built = Built(given.how, executables(workspace.project, supplied.paths)) if given else _build(project, rules.main)
    if not built.programs and not (given and rules.command):
        return Program(_failed_build(project, built.how, built.log or "The build made no program."))
    programs = [path for path in built.programs if rules.main and is_named(path, rules.main)] or built.programs
    programs = programs[:MOST_PROGRAMS]
    binaries = [workspace.project / path for path in programs]
    base = seeded(project, binaries)
    if rules.command:
        starts = [_given_start(workspace, rules, base, programs)]
    else:
        starts = [start for path in programs for start in _starts(project, path, built.folder, rules, base)]
    return Program(Build(True, language, built.how, built.log), tuple(starts), uncontrolled_entropy(binaries))


def _failed_build(project: NativeProject, how: str, log: str) -> Build:
    """Raises GraderError where the cause is this machine's."""
    refuse_if_machine_lacks(project, log)
    return Build(False, project.language, how + about_missing_header(project, log), log)


def _build(project: NativeProject, main: str | None) -> Built:
    """A makefile often names what only its author's machine has. Then the sources get their chance without it."""
    by_recipe = follow_recipe(project)
    if by_recipe and (by_recipe.programs or by_recipe.stopped):
        return by_recipe
    loose = compile_loose(project, main)
    if by_recipe is None:
        return loose
    if not loose.programs:
        if "error" in by_recipe.log:
            return by_recipe
        return Built(f"{by_recipe.how}, and {loose.how}", log=f"{by_recipe.log}\n{loose.log}".strip())
    return replace(loose, how=f"{loose.how}, because {by_recipe.how}", log=by_recipe.log or f"{by_recipe.how}.")


def _given_start(workspace: Workspace, rules: RunRules, base: Command, programs: list[Path]) -> Start:
    first = rules.command[0]
    named = [path for path in programs if is_named(path, first)]
    is_missing = first.startswith("./") and not (workspace.project / first).is_file()
    if named or (programs and is_missing):  # the build may have put it elsewhere, or called it something else
        first = str(workspace.project / (named or programs)[0])
    else:
        require_program(workspace, first)
    return given_start(rules, replace(base, argv=(first,)))


def _starts(project: NativeProject, program: Path, folder: Path, rules: RunRules, base: Command) -> list[Start]:
    code = "\n".join(project.texts.values())
    also = (_THIRD_ARGUMENT,) if re.search(r"argv\s*\[\s*3\s*\]", code) else ()
    reads_args = any(len(re.findall(rf"\b{name}\b", code)) > 1 for name in set(_ARGUMENTS.findall(code)))
    reads_stdin = bool(_READS_STDIN.search(code))
    command = replace(base, argv=(str(project.workspace.project / program),), cwd=folder.as_posix())
    styles = input_styles(rules, reads_args=reads_args, reads_stdin=reads_stdin, also=also)
    return [start_of(f"./{program.name}", command, style) for style in styles]
