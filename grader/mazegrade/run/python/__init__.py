"""Python projects. They run on the grader's own interpreter, and may import the libraries installed with it."""

import os
import re
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from py_compile import PycInvalidationMode
from py_compile import compile as compile_file
from sysconfig import get_path

from mazegrade.assignment.model import Assignment, RunRules
from mazegrade.model.program import Build
from mazegrade.run.cache import cached
from mazegrade.run.contract import Command, Program, Start, Workspace
from mazegrade.run.launcher import given_start, start_of
from mazegrade.run.placeholders import Way, ways_to_give_size
from mazegrade.run.python.scripts import Script, entry_scripts, read_scripts
from mazegrade.run.sources import MOST_PROGRAMS, is_named, is_the_program_broken, likeliest_first
from mazegrade.run.tools import require_program, require_tool
from mazegrade.run.workspace import SYSTEM_PATH

_READS_ARGS = re.compile(r"\b(argv|argparse|optparse|getopt|click|typer|fire|docopt)\b")
_READS_STDIN = re.compile(r"\binput\b|\bstdin\b|\bfileinput\b|\b(open|read)\(0\b")
_OPTIONS = (("--rows", "--cols"), ("--rows", "--columns"), ("--height", "--width"))


def is_interpreter(word: str) -> bool:
    return word in ("python", "python3")


def build(workspace: Workspace, assignment: Assignment) -> Program:
    """Nothing is built, but a syntax error in the program or in a module that it imports is a failed build."""
    rules = assignment.run
    scripts = read_scripts(workspace.project)
    named = [rules.main] if rules.main else [word for word in rules.command if word.endswith(".py")][:1]
    if named:
        entries = [scripts[path] for path in likeliest_first(scripts) if is_named(path, named[0])][:1]
    else:
        entries = [] if rules.command else entry_scripts(scripts)
    if not entries and (named or not rules.command):
        return Program(Build(False, "python", f"The project has no {named[0] if named else 'Python file'}"))
    working = [script for script in entries if not script.errors]
    broken = [script for script in entries if script.errors]
    if is_the_program_broken((script.path for script in working), (script.path for script in broken)):
        return Program(Build(False, "python", "Python cannot compile the program", "\n".join(broken[0].errors)))
    base = environment(workspace)
    if rules.command:
        starts = [_given_start(workspace, rules, base, entries[0] if named else None)]
    else:
        starts = [start for script in working[:MOST_PROGRAMS] for start in _starts(script, rules, base)]
    return Program(Build(True, "python", "Python found no syntax error in the program"), tuple(starts))


def environment(workspace: Workspace) -> Command:
    """The bare interpreter, with all that it must see."""
    interpreter, installation, libraries = _installation()
    if not workspace.can_read(interpreter):
        interpreter, installation = Path(require_tool(workspace, "python3", "python3")), ()
    libraries = tuple(folder for folder in libraries if installation and workspace.can_read(folder))
    seeding = _seeding_folder()
    env = {
        "PYTHONPATH": str(seeding),
        "MAZEGRADE_PROJECT": str(workspace.project),
        "MAZEGRADE_LIBRARIES": os.pathsep.join(map(str, libraries)),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONNOUSERSITE": "1",
        "PYTHONUTF8": "1",
        "PYTHONUNBUFFERED": "1",  # what was printed before a time-out is still judged
    }
    if not workspace.not_sandboxed:
        env["PATH"] = f"{interpreter.parent}:{SYSTEM_PATH}"
    return Command((str(interpreter),), env=env, readable=(*installation, *libraries, seeding))


@cache
def _installation() -> tuple[Path, tuple[Path, ...], tuple[Path, ...]]:
    """The real interpreter, its folders, and its libraries. Never a whole prefix, which may be the home or /opt."""
    interpreter = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
    prefix = Path(sys.base_prefix).resolve()
    folders = (interpreter.parent, prefix / "lib", prefix / sys.platlibdir)
    libraries = (Path(get_path(name)).resolve() for name in ("purelib", "platlib"))
    return interpreter, tuple(dict.fromkeys(filter(Path.is_dir, folders))), tuple(dict.fromkeys(libraries))


def _seeding_folder() -> Path:
    source = Path(__file__).with_name("sitecustomize.py").read_bytes()

    def make(folder: Path) -> None:
        (folder / "sitecustomize.py").write_bytes(source)
        compiled = folder / "__pycache__" / f"sitecustomize.{sys.implementation.cache_tag}.pyc"
        compile_file(
            str(folder / "sitecustomize.py"), str(compiled), invalidation_mode=PycInvalidationMode.UNCHECKED_HASH
        )

    return cached("python", (source, sys.version.encode()), make)


def _given_start(workspace: Workspace, rules: RunRules, base: Command, script: Script | None) -> Start:
    if script:  # the file that the command names may lie in a folder, or differ in letter case
        found = script.path.as_posix()
        words = (found if word.endswith(".py") and is_named(script.path, word) else word for word in rules.command)
        rules = replace(rules, command=tuple(words))
    first = rules.command[0]
    if is_interpreter(first):
        return given_start(rules, base)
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
        Way(f"with the size after {rows} and {cols}", (rows, "{rows}", cols, "{cols}"))
        for rows, cols in _OPTIONS
        if all(re.search(f"[\"']{option}[\"']", script.text) for option in (rows, cols))
    )
    if re.search("[\"']--size[\"']", script.text):
        options += (Way("with the size after --size", ("--size", "{size}")),)
    reads_args, reads_stdin = (bool(pattern.search(script.text)) for pattern in (_READS_ARGS, _READS_STDIN))
    command = replace(base, argv=(*base.argv, *words), cwd=folder.as_posix())
    ways = ways_to_give_size(rules, reads_args=reads_args, reads_stdin=reads_stdin, also=options)
    if re.search(r"(input|readline)\(.*\)\.split\(", script.text):
        ways = tuple(sorted(ways, key=lambda way: not way.words and " " not in way.typed))
    return [start_of(name, command, way) for way in ways]
