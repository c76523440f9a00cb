"""Tells a fault of this machine from the student's: a Python that is older than the code, or a missing library."""

import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from mazegrade.errors import AssignmentError, GraderError
from mazegrade.languages.language import Need
from mazegrade.languages.python.interpreter import Interpreter, find_python, python_for
from mazegrade.languages.tools import end_of_stderr
from mazegrade.model.assignment import RunRules
from mazegrade.model.program import Run
from mazegrade.projects import project_files
from mazegrade.sandbox.command import Workspace

# Patterns for the text of a SyntaxError, which quotes the line: what they show, and the first release that has it.
_NEWER_SYNTAX = (
    (r"f-string expression part cannot include", "a backslash or a comment in an f-string's braces", 12),
    (
        r"""\b[rR]?[fF][rR]?(["'])(?:(?!\1).)*\{(?:(?!\1)[^{}])*\1.*\1[^{}]*\}""",
        "an f-string that holds its own quotes",
        12,
    ),
    (r"""\b[rR]?[fF][rR]?(["'])(?:(?!\1).)*\{\s*$""", "an f-string whose braces span lines", 12),
    (r"^\s*type \w+(\[.*\])? *=", "a type statement", 12),
    (r"^\s*(async )?(def|class) \w+\[.+\] *[(:]", "type parameters", 12),
    (r"^\s*(async )?(def|class) \w+\[[^]]*=.*\] *[(:]", "a default for a type parameter", 13),
    (r"""[\s(=]t["'][^"']*\{""", "a template string", 14),
    (r"^\s*except [\w.]+(, *[\w.]*(Error|Exception|Interrupt))+ *:", "several exceptions without brackets", 14),
)
# What later releases added to the standard library, as "owner.name".
_NEWER_NAMES = {
    12: ("itertools.batched", "typing.override", "math.sumprod", "random.binomialvariate", "PosixPath.walk"),
    13: ("copy.replace", "math.fma", "typing.ReadOnly", "typing.TypeIs", "warnings.deprecated", "queue.ShutDown"),
    14: ("heapq.heappush_max", "heapq.heappop_max", "heapq.heapify_max", "functools.Placeholder", "uuid.uuid7"),
}
_MISSING_MODULE = re.compile(r"^ModuleNotFoundError: No module named '(\w{1,60})'", re.MULTILINE)
# A missing module with such a name is one that the student forgot to hand in, or one that they may not use.
_NO_LIBRARY = re.compile(
    r"(?i)mazeref|mazegrade|my_?\w*|(maze|grid|cell|node|wall|graph|stack|solver|search|generator|dfs|bfs|util|helper"
    r"|main|src|config|constant|disjoint_?set|union_?find)(s|_\w+|gen\w*|solver)?"
)
_WINDOWS_MODULES = ("msvcrt", "winsound", "winreg")
_PIP_NAMES = {"PIL": "pillow", "cv2": "opencv-python-headless", "sklearn": "scikit-learn", "yaml": "pyyaml"}


def lack_in_run(crashed: Run, workspace: Workspace, rules: RunRules) -> str | None:
    """Return a sentence for the instructor, where a run crashed for want of a library or of a newer Python."""
    complaint = end_of_stderr(crashed)
    python = python_for(workspace, rules.python)
    missing = _MISSING_MODULE.findall(complaint)
    if not missing:
        return stated_release_missed(python, rules.python, complaint) or newer_name(python, complaint)
    name = missing[-1]
    if _NO_LIBRARY.fullmatch(name) or _holds_module(workspace.project, name):
        return None
    if name in _WINDOWS_MODULES:
        return f"The program imports {name}, which only Windows has. Run it there, and grade its output."
    if name in sys.stdlib_module_names:
        remedy = "apt install python3-tk" if "tkinter" in name else "set run.python to a release that has it"
        return f"The program imports {name}, which this machine's Python {python.release} lacks. To mend it: {remedy}."
    package = _PIP_NAMES.get(name, name)
    if package.lower() in (package_name(library).lower() for library in rules.python_libraries):
        return (
            f"The program imports {name}, which run.python_libraries allows and this machine lacks. "
            "`mazegrade doctor`, given the assignment, prints the command that installs it."
        )
    return (
        f"The program imports {name}, which neither the project nor this machine holds. If it is a library that "
        "students may use, add it to run.python_libraries and install it. A module of the course goes in run.supplied."
    )


def package_name(requirement: str) -> str:
    """Of "numpy>=2", it is "numpy"."""
    return re.split(r"[<>=!~]", requirement)[0]


def _holds_module(project: Path, name: str) -> bool:
    modules = (path.with_suffix("") for path in project_files(project) if path.suffix == ".py")
    return any(name.lower() in map(str.lower, module.parts) for module in modules)


def refuse_if_python_is_older(python: Interpreter, stated: str | None, errors: str) -> None:
    """Raises GraderError where these syntax errors may be none in the Python that the student had."""
    ours = _minor(python.release)
    if stated and ours < _minor(stated):
        raise GraderError(
            f"The assignment states Python {stated}, which this machine lacks, and Python {python.release} cannot "
            f"compile the program. Install python{stated}, and grade this work again."
        )
    for pattern, feature, minor in _NEWER_SYNTAX:
        if ours < minor and re.search(pattern, errors, re.MULTILINE):
            raise GraderError(_older_than_the_code(python, feature, minor))


def newer_name(python: Interpreter, complaint: str) -> str | None:
    """A sentence for the instructor, where a run crashed on a name that a later standard library has."""
    for minor, names in _NEWER_NAMES.items():
        for owner, name in (dotted.split(".") for dotted in names if _minor(python.release) < minor):
            lacks_it = rf"import name '{name}' from '{owner}'|'{owner}'( object)? has no attribute '{name}'"
            if re.search(lacks_it, complaint):
                return _older_than_the_code(python, f"{owner}.{name}", minor)
    return None


def stated_release_missed(python: Interpreter, stated: str | None, complaint: str) -> str | None:
    """A sentence for the instructor, where a run crashed in a way that a too old Python can explain."""
    errors = re.findall(r"^(?:Import|Attribute|Name|Type|Syntax)Error: .{0,200}", complaint, re.MULTILINE)
    if not (errors and stated and _minor(python.release) < _minor(stated)):
        return None
    return (
        f"The assignment states Python {stated}, which this machine lacks. On Python {python.release} the program "
        f"crashed ({errors[-1]}). Install python{stated}, and grade this work again."
    )


def _older_than_the_code(python: Interpreter, feature: str, minor: int) -> str:
    return (
        f"The grader's Python, {python.release}, is older than the code: {feature} needs Python 3.{minor}. "
        f'If students may use that, install it and set run.python = "3.{minor}".'
    )


def _minor(release: str) -> int:
    return int(release.partition(".")[2] or 0)


def needs(rules: RunRules) -> Iterator[Need]:
    """Yield the stated release of Python, and each library that students may import."""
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


def _library(library: str, python: Interpreter, remedy: str) -> Need:
    # Only the doctor needs these, and they are slow to import.
    from importlib.metadata import distributions

    from packaging.requirements import InvalidRequirement, Requirement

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
