"""Building sources that come with no recipe: each file alone, then one program for each `main`."""

import posixpath
import re
import sys
from pathlib import Path

from mazegrade.model.program import Run
from mazegrade.run.native.project import HEADERS, INCLUDE, Built, Project
from mazegrade.run.sources import ASIDE, MOST_PROGRAMS, is_the_program_broken, language_of, likeliest_first, likelihood
from mazegrade.run.tools import find_tool, first_errors
from mazegrade.run.tree import remove

_OUT = Path(".mazegrade")
_COMMENT_OR_STRING = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\\\n])*"?', re.DOTALL)
_MAIN = re.compile(r"(?<![\w.:>])main\s*\(")
_MOST_FILES = 100
# Nothing says which standard the student's compiler took. No optimiser: it punishes slips that theirs forgave.
_STANDARDS = {"cpp": ("-std=gnu++17", "-std=gnu++20", "-std=gnu++11"), "c": ("-std=gnu17",)}


def compile_loose(project: Project) -> Built:
    name = Path(project.compiler).stem
    units = _units(project)
    mains = [path for path in units if _MAIN.search(_COMMENT_OR_STRING.sub(" ", project.texts[path]))]
    others = [path for path in units if path not in mains]
    mains = likeliest_first([path for path in mains if project.about_mazes(path.parent)] or mains)[:MOST_PROGRAMS]
    if not mains:
        return Built(f"{name} has no program to build", log="No source file defines main().")
    remove(project.workspace.project / _OUT)
    (project.workspace.project / _OUT).mkdir()
    objects: dict[Path, str] = {}
    logs: dict[Path, str] = {}
    for number, path in enumerate([*mains, *_nearest_first(others, mains[0])[:_MOST_FILES]]):
        target = f"{_OUT}/{number}-{re.sub(r'[^A-Za-z0-9]', '_', path.stem)[:50]}.o"
        done = _compile(project, path, target)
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
    log = "\n".join([logs[path] for path in _nearest_first(list(logs), mains[0])][:3])
    if is_the_program_broken(programs, (main for main in mains if main not in programs)):
        return Built(f"{name} failed", log=log)
    left_out = f", leaving out {', '.join(path.as_posix() for path in list(logs)[:5])}" if logs else ""
    how = f"Built with {name} from {len(objects)} source file{'' if len(objects) == 1 else 's'}{left_out}"
    return Built(how, list(programs.values()), log)


def _units(project: Project) -> list[Path]:
    """The files to compile. One that another includes (templates, often) is part of that other."""
    texts = (text for path, text in project.texts.items() if likelihood(path) != ASIDE)
    included = {posixpath.basename(name).lower() for text in texts for name in INCLUDE.findall(text)}
    return [path for path in project.texts if path.suffix.lower() not in HEADERS and path.name.lower() not in included]


def _nearest_first(paths: list[Path], to: Path) -> list[Path]:
    return sorted(paths, key=lambda path: (-len(set(path.parents) & set(to.parents)), likelihood(path)))


def _compile(project: Project, path: Path, target: str) -> Run:
    language = "cpp" if path.suffix == ".C" else language_of(path) or "cpp"
    folders = dict.fromkeys(above for file in _nearest_first(list(project.texts), path) for above in file.parents)
    includes = [word for folder in folders for flag in ("-iquote", "-idirafter") for word in (flag, f"./{folder}")]
    source = ("-x", "c++" if language == "cpp" else "c", f"./{path.as_posix()}")
    attempts = []
    for standard in _STANDARDS[language]:
        attempts.append(project.execute(project.compiler, standard, "-w", *includes, "-c", *source, "-o", target))
        if attempts[-1].ending != "crash":
            return attempts[-1]
    return attempts[0]


def _link(project: Project, main: str, parts: list[str], program: Path) -> Run:
    def link(*inputs: str) -> Run:
        return project.execute(project.compiler, main, *inputs, "-o", program.as_posix(), "-lm", "-pthread")

    done = link(*parts)
    archiver = find_tool(project.workspace, "ar")
    if done.ending == "ok" or not parts or archiver is None:
        return done
    # From an archive the linker takes only what is needed, and so leaves out old copies of a file.
    archive = f"{program.parent.as_posix()}/parts.a"
    project.execute(archiver, "rcs", archive, *parts)
    return link(archive)
