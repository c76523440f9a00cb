"""Builds a C or C++ project by its makefile, by CMake or from loose sources, and finds the ways to start it."""

import os
import re
from collections.abc import Mapping, Sequence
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
    first_words = dict.fromkeys(words[0] for words in commands if words)
    wanted = [word for word in first_words if _must_be_built(word, workspace.project)]
    given = None
    if rules.build:
        given = run_given_build(workspace, assignment, language, build_environment(workspace, supplied))
    project = open_project(workspace, assignment.limits, language, supplied)
    if given and not given.ok:
        return Program(_failed_build(project, given.how, given.log))
    built = Built(given.how, _executables(project)) if given else _build_all(project, rules.main, wanted)
    if not built.programs and not (given and all(commands)):
        return Program(_failed_build(project, built.how, built.log or "The build made no program."))
    found = _find_programs(wanted, built, project, rules.main)
    if absent := " or ".join(name for name in wanted if name not in found):
        if not found and all(commands):
            return Program(_failed_build(project, f"The build made no {absent}", built.log))
        refuse_if_machine_lacks(project, built.log)
        built = replace(built, how=f"{built.how}, but that made no {absent}", log=built.log or f"There is no {absent}.")
    return _with_starts(project, built, found, rules)


def _with_starts(project: NativeProject, built: Built, found: Mapping[str, Path], rules: RunRules) -> Program:
    workspace = project.workspace
    programs = _likeliest(built, rules.main)
    binaries = [workspace.project / path for path in built.programs if path in (*programs, *found.values())]
    base = seeded(project, binaries)

    def start_for(rules: RunRules) -> Start:
        first = rules.command[0]
        if program := found.get(first) or _program_called(first, built):
            first = str(workspace.project / program)
        else:
            require_program(workspace, first)
        return given_start(rules, replace(base, argv=(first,)))

    if rules.command:
        starts = [start_for(rules)]
    else:
        starts = [start for path in programs for start in _starts(project, path, built.folder, rules, base)]
    result = Build(True, project.language, built.how, built.log)
    return Program(result, tuple(starts), uncontrolled_entropy(binaries), start_for)


def _likeliest(built: Built, main: str | None) -> list[Path]:
    return ([path for path in built.programs if main and is_named(path, main)] or built.programs)[:MOST_PROGRAMS]


def _executables(project: NativeProject) -> list[Path]:
    return executables(project.workspace.project, project.supplied.paths)


def _find_programs(wanted: Sequence[str], built: Built, project: NativeProject, main: str | None) -> dict[str, Path]:
    """Return the file that each of these first words of a command means. One that was not built is left out."""
    found = {}
    for name in wanted:
        if (project.workspace.project / name).is_file():
            found[name] = Path(name)
        elif program := _program_called(name, built):
            found[name] = program
        elif len(wanted) == 1 and built.programs and not _is_driver(name, project):
            found[name] = _likeliest(built, main)[0]  # the build has called it something else
    return found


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
    """Build the programs that the assignment's commands start. One that is broken must not cost the others.

    The main recipe comes first, then the recipe in each missing program's folder, and then the loose sources.
    """
    drivers = [Path(name).stem for name in wanted if _is_driver(name, project)]
    if len(wanted) < 2 and not drivers:
        return _build(project, main)
    steps: list[Built] = []
    built = Built("")
    for name in (None, *(name for name in wanted if Path(name).parent.name)):
        if name and _program_called(name, built):
            continue
        if step := follow_recipe(project, Path(name).parent if name else None):
            if step.stopped:
                return step
            steps.append(step)
            built = Built("", _executables(project))
    if not all(_program_called(name, built) for name in wanted):
        steps.append(compile_loose(project, drivers or ([main] if main else []), several=True))
        built = Built("", [*built.programs, *steps[-1].programs], mains=steps[-1].mains)
    how = next((step.how for step in reversed(steps) if step.programs), steps[0].how)
    problems = (step.log or f"{step.how}." for step in steps if step.log or not step.programs)
    return replace(built, how=how, log=next(problems, ""))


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
