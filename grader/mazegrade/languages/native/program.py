"""Builds a C or C++ project by its makefile, by CMake or from loose sources, and finds the ways to start it."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mazegrade.languages.binaries import executables, remove_stale_builds
from mazegrade.languages.language import Program, commands_of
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
    commands = commands_of(assignment)
    wanted = list(
        dict.fromkeys(words[0] for words in commands if words and _must_be_built(words[0], workspace.project))
    )
    given = (
        run_given_build(workspace, assignment, language, build_environment(workspace, supplied))
        if rules.build
        else None
    )
    project = open_project(workspace, assignment.limits, language, supplied)
    if given and not given.ok:
        return Program(_failed_build(project, given.how, given.log))
    built = (
        Built(given.how, executables(workspace.project, supplied.paths))
        if given
        else _build_all(project, rules.main, wanted)
    )
    if not built.programs and not (given and all(commands)):
        return Program(_failed_build(project, built.how, built.log or "The build made no program."))
    programs = [path for path in built.programs if rules.main and is_named(path, rules.main)] or built.programs
    programs = programs[:MOST_PROGRAMS]
    found = {
        name: Path(name) if (workspace.project / name).is_file() else _program_called(name, built) for name in wanted
    }
    if len(wanted) == 1 and programs and not found[wanted[0]] and not _is_driver(wanted[0], project):
        found[wanted[0]] = programs[0]  # the build has called it something else
    binaries = [workspace.project / path for path in dict.fromkeys((*programs, *filter(None, found.values())))]
    base = seeded(project, binaries)

    def start_for(rules: RunRules) -> Start:
        first = rules.command[0]
        if program := found.get(first) or (None if first in wanted else _program_called(first, built)):
            first = str(workspace.project / program)
        else:
            require_program(workspace, first)
        return given_start(rules, replace(base, argv=(first,)))

    if rules.command:
        starts = [start_for(rules)]
    else:
        starts = [start for path in programs for start in _starts(project, path, built.folder, rules, base)]
    how, log = built.how, built.log
    if absent := [name for name in wanted if not found[name]]:
        refuse_if_machine_lacks(project, log)
        if len(absent) == len(wanted) and all(commands):
            return Program(_failed_build(project, f"The build made no {absent[0]}", log))
        how, log = f"{how}, but it made no {' or '.join(absent)}", log or f"The build made no {absent[0]}."
    return Program(Build(True, language, how, log), tuple(starts), uncontrolled_entropy(binaries), start_for)


def _must_be_built(word: str, folder: Path) -> bool:
    """Whether a command's first word is a program that the build must make, and no tool or script."""
    return "/" in word and not os.path.isabs(word) and not (folder / word).is_file()


def _is_driver(name: str, project: NativeProject) -> bool:
    """Whether this program is named after a supplied source that has a main."""
    sources = (path for path in project.supplied.paths if path in project.texts)
    return any(path.stem == Path(name).stem and project.has_main(path) for path in sources)


def _program_called(name: str, built: Built) -> Path | None:
    """Return the program that a command such as solver/solver means, wherever the build has put it."""
    wanted = Path(name.lower())

    def comes_from_its_folder(program: Path) -> bool:
        source = Path(built.mains.get(program, program).as_posix().lower())
        return bool(wanted.parent.name) and wanted.parent.name in source.parts[:-1]

    rules = (
        lambda program: is_named(program, name),
        lambda program: is_named(program, wanted.name),
        comes_from_its_folder,
    )
    return next((program for rule in rules for program in built.programs if rule(program)), None)


def _build_all(project: NativeProject, main: str | None, wanted: Sequence[str]) -> Built:
    """Build the programs that the assignment's commands start. One that is broken must not cost the others."""
    drivers = [Path(name).stem for name in wanted if _is_driver(name, project)]
    if len(wanted) < 2 and not drivers:
        return _build(project, main)
    first = follow_recipe(project)
    if first and first.stopped:
        return first
    built = Built("", executables(project.workspace.project, project.supplied.paths) if first else [])
    steps = [first] if first else []
    for name in wanted:
        folder = Path(name).parent
        if folder.name and not _program_called(name, built) and (own := follow_recipe(project, folder)):
            steps.append(own)
            built = Built("", executables(project.workspace.project, project.supplied.paths))
    if not all(_program_called(name, built) for name in wanted):
        loose = compile_loose(project, drivers or ([main] if main else []), keep_what_works=True)
        steps.append(loose)
        built = Built("", [*built.programs, *loose.programs], mains=loose.mains)
    hows = list(dict.fromkeys(step.how for step in steps if step.programs)) or [step.how for step in steps[:1]]
    how = ", and ".join(hows).replace(", and Built", ", and") if hows else "The build failed"
    if built.programs and not how.startswith("Built"):
        how = f"Built in part, since {how}"
    return replace(built, how=how, log=next((step.log for step in steps if step.log), ""))


def _failed_build(project: NativeProject, how: str, log: str) -> Build:
    """Raises GraderError where the cause is this machine's."""
    refuse_if_machine_lacks(project, log)
    return Build(False, project.language, how + about_missing_header(project, log), log)


def _build(project: NativeProject, main: str | None) -> Built:
    """A makefile often names what only its author's machine has. Then the sources get their chance without it."""
    by_recipe = follow_recipe(project)
    if by_recipe and (by_recipe.programs or by_recipe.stopped):
        return by_recipe
    loose = compile_loose(project, [main] if main else [])
    if by_recipe is None:
        return loose
    if not loose.programs:
        if "error" in by_recipe.log:
            return by_recipe
        return Built(f"{by_recipe.how}, and {loose.how}", log=f"{by_recipe.log}\n{loose.log}".strip())
    return replace(loose, how=f"{loose.how}, because {by_recipe.how}", log=by_recipe.log or f"{by_recipe.how}.")


def _starts(project: NativeProject, program: Path, folder: Path, rules: RunRules, base: Command) -> list[Start]:
    code = "\n".join(project.texts.values())
    also = (_THIRD_ARGUMENT,) if re.search(r"argv\s*\[\s*3\s*\]", code) else ()
    reads_args = any(len(re.findall(rf"\b{name}\b", code)) > 1 for name in set(_ARGUMENTS.findall(code)))
    reads_stdin = bool(_READS_STDIN.search(code))
    command = replace(base, argv=(str(project.workspace.project / program),), cwd=folder.as_posix())
    styles = input_styles(rules, reads_args=reads_args, reads_stdin=reads_stdin, also=also)
    return [start_of(f"./{program.name}", command, style) for style in styles]
