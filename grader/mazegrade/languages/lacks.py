"""Runs that failed for want of something on this machine: a library, or a newer Python or Java."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.python import python_for
from mazegrade.languages.python.releases import newer_name, stated_release_missed
from mazegrade.model.assignment import RunRules
from mazegrade.model.program import Run
from mazegrade.projects import project_files
from mazegrade.sandbox.command import Workspace

_END_OF_STDERR = 4096
_MISSING_MODULE = re.compile(r"^ModuleNotFoundError: No module named '(\w{1,60})'", re.MULTILINE)
_MISSING_SHARED_LIBRARY = re.compile(r"([\w.+-]{1,60}): cannot open shared object file")
# A missing module with such a name is one that the student forgot to hand in, or one that they may not use.
_NO_LIBRARY = re.compile(
    r"(?i)mazeref|mazegrade|my_?\w*|(maze|grid|cell|node|wall|graph|stack|solver|search|generator|dfs|bfs|util|helper"
    r"|main|src|config|constant|disjoint_?set|union_?find)(s|_\w+|gen\w*|solver)?"
)
_WINDOWS_MODULES = ("msvcrt", "winsound", "winreg")
_PIP_NAMES = {"PIL": "pillow", "cv2": "opencv-python-headless", "sklearn": "scikit-learn", "yaml": "pyyaml"}


def refuse_if_machine_lacks(runs: Iterable[Run | None], workspace: Workspace, language: str, rules: RunRules) -> None:
    """Raises GraderError if one of these runs crashed through no fault of the program's."""
    for run in runs:
        if run is None or run.ending != "crash":
            continue
        complaint = run.stderr[-_END_OF_STDERR:].decode(errors="replace")
        if language == "python" and (lack := _python_lack(complaint, workspace, rules)):
            raise GraderError(lack)
        if language == "java":
            from mazegrade.languages import java

            if lack := java.lack_in_run(run):
                raise GraderError(lack)
        if library := _MISSING_SHARED_LIBRARY.search(complaint):
            raise GraderError(
                f"The program needs the library {library[1]}, which this machine lacks. "
                "Install it, or name it in run.supplied."
            )


def _python_lack(complaint: str, workspace: Workspace, rules: RunRules) -> str | None:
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
