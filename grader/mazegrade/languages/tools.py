"""Finds compilers, runs the assignment's own build command, and quotes a failed build's errors."""

import os
import re
import shlex
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from string import digits

from mazegrade.errors import GraderError
from mazegrade.model.assignment import Assignment, Limits
from mazegrade.model.program import Build, Run
from mazegrade.sandbox.command import Command, Workspace
from mazegrade.sandbox.workspace import SYSTEM_PATH
from mazegrade.text import decode

NO_SEED = "a language into which no seed can be injected"
_ERROR = re.compile(
    r"\berror\b|undefined reference|multiple definition|cannot find|\*\*\*|not found|No such file", re.I
)
_LIMITS = {"cpu": "time", "wall": "time", "input": "time"}
_LINES = 20
_LINE_LENGTH = 300
_END_OF_STDERR = 4096


def search_path(workspace: Workspace) -> str:
    """The PATH that commands get."""
    return os.environ.get("PATH", SYSTEM_PATH) if workspace.not_sandboxed else SYSTEM_PATH


def find_tool(workspace: Workspace, *names: str) -> str | None:
    """The first of these programs that is on our PATH, at a place where the workspace's commands can start it."""
    path = search_path(workspace)
    installed = filter(shutil.which, names)
    found = (shutil.which(name, path=folder) for name in installed for folder in path.split(os.pathsep))
    return next((tool for tool in found if tool and workspace.can_read(Path(tool).resolve())), None)


def require_tool(workspace: Workspace, package: str, *names: str) -> str:
    found = find_tool(workspace, *names)
    if found is None:
        raise GraderError(f"{names[0]} is not installed. Install the package {package}, and grade this work again.")
    return found


def require_program(workspace: Workspace, name: str) -> None:
    """Raise GraderError if the first word of a `[run]` command is not installed. A relative path is the student's."""
    if os.path.basename(name) != name and not os.path.isabs(name):
        return
    if not (find_tool(workspace, name) or (workspace.project / name).exists()):
        raise GraderError(f"The assignment's [run] table starts {name}, which is not installed in {SYSTEM_PATH}.")


def run_given_build(workspace: Workspace, assignment: Assignment, language: str, base: Command) -> Build:
    """Run `run.build` in the environment of `base`."""
    words = assignment.run.build
    require_program(workspace, words[0])
    return run_build(workspace, replace(base, argv=words), assignment.limits, language, shlex.join(words))


def run_build(workspace: Workspace, command: Command, limits: Limits, language: str, shown: str) -> Build:
    """Run one build command. `shown` is how the report names it."""
    done = workspace.build(command, limits)
    if done.ending == "ok":
        return Build(True, language, f"Built with {shown}")
    return Build(False, language, f"{shown} failed", first_errors(done))


def install_command(package: str) -> str:
    """Return the command that installs a Debian package, or its like on this system."""
    if sys.platform == "darwin":
        return "xcode-select --install" if package == "build-essential" else f"brew install {package.rstrip(digits)}"
    if sys.platform == "win32":
        return f"wsl --install, and there: sudo apt install {package}"
    return f"sudo apt install {package}"


def end_of_stderr(run: Run) -> str:
    return run.stderr[-_END_OF_STDERR:].decode(errors="replace")


def first_errors(done: Run) -> str:
    """A failed build's log from its first error on, without the warnings before it."""
    lines = decode((done.stderr.strip() or done.stdout)[: 1 << 20]).splitlines()
    first = next((number for number, line in enumerate(lines) if _ERROR.search(line)), 0)
    if first and re.search(r"[Ii]n (\w+ )?function|In file included", lines[first - 1]):
        first -= 1
    # The names of the compiler's temporary files differ from run to run.
    shown = [re.sub(r"\S*/cc\w{6}\.o", "(object)", line)[:_LINE_LENGTH] for line in lines[first : first + _LINES]]
    if done.ending not in ("ok", "crash"):
        shown.append(f"The build was stopped: it passed its {_LIMITS.get(done.ending, done.ending)} limit.")
    return "\n".join(shown) or f"The build ended with status {done.exit_code}."
