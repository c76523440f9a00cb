"""What this machine has and lacks for grading."""

import os
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterator
from ctypes.util import find_library
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path
from string import digits

from packaging.requirements import InvalidRequirement, Requirement

from mazegrade.errors import AssignmentError
from mazegrade.languages import java
from mazegrade.languages.native.compilers import C_COMPILERS, CPP_COMPILERS, compiler_at
from mazegrade.languages.python.interpreter import Python, find_python
from mazegrade.languages.toolchain import languages_of
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.sandbox import disk
from mazegrade.sandbox.bubblewrap import sandbox_problem, sandbox_remedy
from mazegrade.sandbox.rlimits import MEGABYTE
from mazegrade.sandbox.workspace import SYSTEM_PATH


@dataclass(frozen=True)
class Need:
    name: str
    found: str | None  # what this machine has; None where it lacks it
    remedy: str
    problem: str = ""
    optional: bool = False  # most classes can be graded without it


def needs(assignment: Assignment | None) -> list[Need]:
    """With no assignment, all that any project may need."""
    languages = languages_of(assignment or Assignment(""))
    found = [_temporary_folder(runs_programs=bool(languages))]
    if languages:
        found.append(_sandbox())
    if languages & {"c", "cpp"}:
        found += _native_tools("cpp" in languages)
    if "java" in languages:
        found += (Need(need.name, need.found, need.remedy) for need in java.needs(assignment))
    if "python" in languages:
        found += _python_needs(assignment.run if assignment else RunRules())
    problem = "rar and 7z archives are held, not opened"
    return [*found, Need("libarchive", find_library("archive"), _install("libarchive13"), problem, optional=True)]


def _temporary_folder(*, runs_programs: bool) -> Need:
    folder = Path(tempfile.gettempdir())
    name, remedy = "Temporary folder", "point TMPDIR at a folder on another disk"
    free = f"{folder} has {shutil.disk_usage(folder).free // MEGABYTE:,} MB free"
    if disk.is_full(folder, disk.ROOM_FOR_A_BUILD):
        return Need(name, None, f"free some space, or {remedy}", free)
    if runs_programs and sys.platform == "linux" and os.statvfs(folder).f_flag & os.ST_NOEXEC:
        return Need(name, None, remedy, f"no program can run in {folder} (noexec)")
    return Need(name, free, remedy)


def _sandbox() -> Need:
    problem, remedy = sandbox_problem(), sandbox_remedy()
    if problem is None:
        return Need("Sandbox", f"bubblewrap, {shutil.which('bwrap')}", remedy)
    return Need("Sandbox", None, remedy, problem.partition(". To mend it")[0])


def _native_tools(with_cpp: bool) -> Iterator[Need]:
    # The sandbox shows only the system's own folders, whatever else is on the PATH.
    path = None if sandbox_problem() else SYSTEM_PATH

    def find(*names: str) -> str | None:
        return next(filter(None, (shutil.which(name, path=path) for name in names if shutil.which(name))), None)

    def compiler(names: tuple[str, ...]) -> str | None:
        found = find(*names)
        release = compiler_at(found).gcc if found else None
        return f"GCC {release}, {found}" if release else found

    yield Need("C compiler", compiler(C_COMPILERS), _install("build-essential"))
    if with_cpp:
        yield Need("C++ compiler", compiler(CPP_COMPILERS), _install("build-essential"))
    yield Need("make", find("make", "gmake", "mingw32-make"), _install("build-essential"))
    yield Need("CMake", find("cmake"), _install("cmake"), "sources are compiled without it", optional=True)


def _install(package: str) -> str:
    if sys.platform == "darwin":
        return "xcode-select --install" if package == "build-essential" else f"brew install {package.rstrip(digits)}"
    if sys.platform == "win32":
        return f"wsl --install, and there: sudo apt install {package}"
    return f"sudo apt install {package}"


def _python_needs(rules: RunRules) -> Iterator[Need]:
    python = find_python(rules.python)
    release = rules.python or python.release
    remedy = f"install it so that python{release} is on the PATH (Ubuntu: sudo apt install python{release}"
    remedy += ", after sudo add-apt-repository ppa:deadsnakes/ppa)"
    if python.release == release:
        yield Need(f"Python {release}", python.launcher, remedy)
    else:
        yield Need(f"Python {release}", None, remedy, f"programs would run on Python {python.release}")
    launcher = python.launcher if python.release == release else f"python{release}"
    for library in rules.python_libraries:
        yield _library(library, python, shlex.join([launcher, "-m", "pip", "install", library]))


def _library(library: str, python: Python, remedy: str) -> Need:
    try:
        wanted = Requirement(library)
    except InvalidRequirement:
        raise AssignmentError(f"run.python_libraries: pip would not understand {library!r}") from None
    installed = next(iter(distributions(name=wanted.name, path=list(map(str, python.libraries)))), None)
    if installed is None:
        return Need(library, None, remedy)
    if not wanted.specifier.contains(installed.version, prereleases=True):
        return Need(library, None, remedy, f"{installed.version} is installed")
    return Need(library, installed.version, remedy)
