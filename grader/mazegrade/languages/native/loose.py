"""Building sources that come with no recipe: each file alone, then one program for each `main`."""

import posixpath
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from mazegrade.languages.native.project import INCLUDE, Built, NativeProject
from mazegrade.languages.sources import (
    ASIDE,
    MOST_PROGRAMS,
    is_named,
    is_the_program_broken,
    likeliest_first,
    likelihood,
)
from mazegrade.languages.tools import find_tool, first_errors
from mazegrade.model.program import Run
from mazegrade.projects import HEADERS, language_of
from mazegrade.sandbox.tree import remove

_OUT = Path(".mazegrade")
_MOST_FILES = 100
# Nothing says which standard the student's compiler took. No optimiser: it punishes slips that theirs forgave.
_STANDARDS = {
    "cpp": ("-std=gnu++17", "-std=gnu++2a", "-std=gnu++11", "-std=gnu++2b"),
    "c": ("-std=gnu17", "-std=gnu2x -include stdbool.h"),  # before GCC 13, C23's bool needs its header
}


def compile_loose(project: NativeProject, named: Sequence[str], *, several: bool = False) -> Built:
    """A supplied `main` counts only if it is `named`, or if the student has none.

    The build fails if the likeliest program is broken, unless the assignment asks for `several` programs.
    """
    name = Path(project.compiler.path).stem
    units = _units(project)
    mains = [path for path in units if project.has_main(path)]
    others = [path for path in units if path not in mains]
    asked = [path for path in mains if any(is_named(path, name) for name in named)]
    drivers = [path for path in asked if path in project.supplied.paths]
    own = [path for path in mains if path not in project.supplied.paths]
    mains = drivers or own or mains
    about_mazes = [path for path in mains if project.about_mazes(path.parent)]
    mains = likeliest_first(mains if several else about_mazes or mains)
    mains = sorted(mains, key=lambda path: path not in asked)[: max(MOST_PROGRAMS, len(asked))]
    beside_driver = own if drivers else []  # a student's functions may share a file with their own main
    others += beside_driver
    if not mains:
        return Built(f"{name} has no program to build", log="No source file defines main().")
    remove(project.workspace.project / _OUT)
    (project.workspace.project / _OUT).mkdir()
    objects: dict[Path, str] = {}
    logs: dict[Path, str] = {}
    near = dict.fromkeys(path for main in mains for path in _nearest_first(others, main)[:_MOST_FILES])
    for number, path in enumerate([*mains, *near]):
        target = f"{_OUT}/{number}-{re.sub(r'[^A-Za-z0-9]', '_', path.stem)[:50]}.o"
        done = _compile(project, path, target, *(["-Dmain=mazegrade_unused_main"] if path in beside_driver else []))
        if done.ending == "ok":
            objects[path] = target
        elif done.ending == "crash":
            logs[path] = first_errors(done)
        else:
            return Built(f"{name} failed", log=first_errors(done), stopped=True)
    programs = {}
    for number, main in enumerate(path for path in mains if path in objects):
        program = _OUT / str(number) / (main.stem + (".exe" if sys.platform == "win32" else ""))
        (project.workspace.project / program.parent).mkdir()
        parts = [objects[path] for path in _nearest_first(others, main) if path in objects]
        done = _link(project, objects[main], parts, program)
        if done.ending == "ok":
            programs[main] = program
        else:
            logs[main] = first_errors(done)  # after the compiler's errors, which are often its cause
    broken = [main for main in mains if main not in programs]
    # Unit tests often lack their framework here, which must not pass for the reason why a program failed.
    causes = [path for path in logs if likelihood(path) != ASIDE] if broken else []
    log = "\n".join([logs[path] for path in _nearest_first(causes or list(logs), mains[0])][:3])
    if not programs or (not several and is_the_program_broken(programs, broken)):
        return Built(f"{name} failed", log=log)
    left_out = f", leaving out {', '.join(path.as_posix() for path in list(logs)[:5])}" if logs else ""
    how = f"Built with {name} from {len(objects)} source file{'' if len(objects) == 1 else 's'}{left_out}"
    return Built(how, list(programs.values()), log, mains={program: main for main, program in programs.items()})


def archive_supplied(project: NativeProject, archive: Path) -> None:
    """Make a library of the supplied sources. It is empty where the course's library is all in its headers."""
    archive.write_bytes(b"!<arch>\n")
    archiver = find_tool(project.workspace, "ar")
    sources = [path for path in _units(project) if path in project.supplied.paths and not project.has_main(path)]
    (project.workspace.project / _OUT).mkdir(exist_ok=True)
    objects = {path: f"{_OUT}/supplied-{number}.o" for number, path in enumerate(sources)}
    made = [target for path, target in objects.items() if _compile(project, path, target).ending == "ok"]
    if archiver and made and project.execute(archiver, "rcs", f"{_OUT}/supplied.a", *made).ending == "ok":
        archive.write_bytes((project.workspace.project / _OUT / "supplied.a").read_bytes())
    archive.chmod(0o644)


def _units(project: NativeProject) -> list[Path]:
    """The files to compile. One that another includes (templates, often) is part of that other."""
    texts = (text for path, text in project.texts.items() if likelihood(path) != ASIDE)
    included = {posixpath.basename(name).lower() for text in texts for name in INCLUDE.findall(text)}
    units = [path for path in project.texts if path.suffix.lower() not in HEADERS and path.name.lower() not in included]
    # A supplied source may lie in several places.
    return list({project.texts[path] if path in project.supplied.paths else path: path for path in units}.values())


def _nearest_first(paths: list[Path], to: Path) -> list[Path]:
    return sorted(paths, key=lambda path: (-len(set(path.parents) & set(to.parents)), likelihood(path)))


def _compile(project: NativeProject, path: Path, target: str, *flags: str) -> Run:
    language = "c" if language_of(path) == "C" and path.suffix != ".C" else "cpp"
    folders = dict.fromkeys(above for file in _nearest_first(list(project.texts), path) for above in file.parents)
    includes = [word for folder in folders for flag in ("-iquote", "-idirafter") for word in (flag, f"./{folder}")]
    source = ("-x", "c++" if language == "cpp" else "c", f"./{path.as_posix()}")
    compiler = (project.compiler.path, *project.compiler.defaults(language), *flags)
    attempts = []
    for standard in _STANDARDS[language]:
        attempts.append(project.execute(*compiler, *standard.split(), "-w", *includes, "-c", *source, "-o", target))
        if attempts[-1].ending != "crash":
            return attempts[-1]
    return attempts[0]


def _link(project: NativeProject, main: str, parts: list[str], program: Path) -> Run:
    def link(*inputs: str) -> Run:
        return project.execute(project.compiler.path, main, *inputs, "-o", program.as_posix(), "-lm", "-pthread")

    # Twice, because one library may need another that came before it.
    libraries = [str(path) for path in project.supplied.libraries if path.suffix != ".o"] * 2
    parts = [*parts, *(str(path) for path in project.supplied.libraries if path.suffix == ".o")]
    done = link(*parts, *libraries)
    archiver = find_tool(project.workspace, "ar")
    if done.ending == "ok" or not parts or archiver is None:
        return done
    # From an archive the linker takes only what is needed, and so leaves out old copies of a file.
    archive = f"{program.parent.as_posix()}/parts.a"
    project.execute(archiver, "rcs", archive, *parts)
    return link(archive, *libraries)
