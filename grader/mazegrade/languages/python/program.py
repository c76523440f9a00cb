"""Finds a Python project's program, and the ways to start it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from mazegrade.languages.binaries import remove_stale_builds
from mazegrade.languages.language import Program, commands_of
from mazegrade.languages.python import Python
from mazegrade.languages.python.interpreter import OWN_RELEASE, environment, python_for
from mazegrade.languages.python.lacks import refuse_if_python_is_older
from mazegrade.languages.python.scripts import Script, entry_scripts, read_scripts
from mazegrade.languages.sources import MOST_PROGRAMS, is_named, is_the_program_broken, likeliest_first
from mazegrade.languages.starts import InputStyle, Start, given_start, input_styles, start_of
from mazegrade.languages.supplied import Supplied
from mazegrade.languages.tools import require_program, run_given_build
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.program import Build
from mazegrade.sandbox.command import Command, Workspace

_READS_ARGS = re.compile(r"\b(argv|argparse|optparse|getopt|click|typer|fire|docopt)\b")
_READS_STDIN = re.compile(r"\binput\b|\bstdin\b|\bfileinput\b|\b(open|read)\(0\b")
_COMPILE = "import sys; compile(open(sys.argv[1], 'rb').read(), 'file', 'exec')"
_OPTIONS = (("--rows", "--cols"), ("--rows", "--columns"), ("--height", "--width"))


def build(workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
    """Nothing is built, but a syntax error in the program or in a module that it imports is a failed build."""
    rules = assignment.run
    python = python_for(workspace, rules.python)
    base = environment(workspace, rules.python)
    remove_stale_builds(workspace.project, supplied.paths)
    if rules.build and not (built := run_given_build(workspace, assignment, "python", base)).ok:
        return Program(built)

    def compiles_anyway(path: Path) -> bool:
        command = replace(base, argv=(*base.argv, "-I", "-S", "-c", _COMPILE, path.as_posix()))
        return python.release != OWN_RELEASE and workspace.build(command, assignment.limits).ending == "ok"

    scripts = read_scripts(workspace.project, compiles_anyway)
    commands = commands_of(assignment)
    names = [rules.main] if rules.main else [name for name in map(_script_named_in, commands) if name]
    entries = [script for name in dict.fromkeys(names) if (script := _script_called(name, scripts))]
    if not rules.main and not all(commands):
        entries = [*entry_scripts(scripts, supplied.paths), *entries]
    if not entries and (names or not all(commands)):
        return Program(Build(False, "python", f"The project has no {names[0] if names else 'Python file'}"))
    working = [script for script in entries if not script.errors]
    broken = [script for script in entries if script.errors]
    if is_the_program_broken((script.path for script in working), (script.path for script in broken)):
        log = "\n".join(broken[0].errors)
        refuse_if_python_is_older(python, rules.python, log)
        return Program(Build(False, "python", "Python cannot compile the program", log))

    def start_for(rules: RunRules) -> Start:
        name = rules.main or _script_named_in(rules.command)
        return _given_start(workspace, rules, base, _script_called(name, scripts) if name else None)

    if rules.command:
        starts = [start_for(rules)]
    else:
        starts = [
            start for script in list(dict.fromkeys(working))[:MOST_PROGRAMS] for start in _starts(script, rules, base)
        ]
    how = "Python found no syntax error in the program"
    if rules.python not in (None, python.release):
        how += f". It runs on Python {python.release}, because this machine lacks the assignment's {rules.python}"
    return Program(Build(True, "python", how), tuple(starts), start_for=start_for)


def _script_named_in(command: tuple[str, ...]) -> str | None:
    return next((word for word in command if word.endswith(".py")), None)


def _script_called(name: str, scripts: Mapping[Path, Script]) -> Script | None:
    return next((scripts[path] for path in likeliest_first(scripts) if is_named(path, name)), None)


def _given_start(workspace: Workspace, rules: RunRules, base: Command, script: Script | None) -> Start:
    if script:  # the file that the command names may lie in a folder, or differ in letter case
        found = script.path.as_posix()
        words = (found if word.endswith(".py") and is_named(script.path, word) else word for word in rules.command)
        rules = replace(rules, command=tuple(words))
    first = rules.command[0]
    if first in Python.interpreters:
        is_plain = script is not None and rules.command[1:2] == (script.path.as_posix(),)
        return given_start(rules, replace(base, warm_words=2 if is_plain else 0))
    if first.endswith(".py"):
        return given_start(rules, replace(base, argv=(*base.argv, first)))
    require_program(workspace, first)
    return given_start(rules, replace(base, argv=(first,)))


def _starts(script: Script, rules: RunRules, base: Command) -> list[Start]:
    words: tuple[str, ...]
    if script.package_root is None:
        folder, words = script.path.parent, ("--", script.path.name)
        name = f"python {script.path.as_posix()}"
    else:
        module = ".".join(script.path.relative_to(script.package_root).with_suffix("").parts)
        folder, words = script.package_root, ("-m", module)
        name = f"python -m {module}"
    options = tuple(
        InputStyle(f"with the size after {rows} and {cols}", (rows, "{rows}", cols, "{cols}"))
        for rows, cols in _OPTIONS
        if all(re.search(f"[\"']{option}[\"']", script.text) for option in (rows, cols))
    )
    if re.search("[\"']--size[\"']", script.text):
        options += (InputStyle("with the size after --size", ("--size", "{size}")),)
    reads_args, reads_stdin = (bool(pattern.search(script.text)) for pattern in (_READS_ARGS, _READS_STDIN))
    command = replace(base, argv=(*base.argv, *words), cwd=folder.as_posix(), warm_words=1 + len(words))
    styles = input_styles(rules, reads_args=reads_args, reads_stdin=reads_stdin, also=options)
    if re.search(r"(input|readline)\(.*\)\.split\(", script.text):
        styles = tuple(sorted(styles, key=lambda style: not style.words and " " not in style.typed))
    return [start_of(name, command, style) for style in styles]
