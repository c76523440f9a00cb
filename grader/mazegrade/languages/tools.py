"""Finding compilers, and quoting their complaints."""

import os
import re
import shutil
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.model.program import Run
from mazegrade.sandbox.command import Workspace
from mazegrade.sandbox.workspace import SYSTEM_PATH
from mazegrade.text import decode

_ERROR = re.compile(
    r"\berror\b|undefined reference|multiple definition|cannot find|\*\*\*|not found|No such file", re.I
)
_LINES = 20
_LINE_LENGTH = 300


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
    """The first word of a command that the assignment gives. A relative path is the student's to provide."""
    if os.path.basename(name) != name and not os.path.isabs(name):
        return
    if not (find_tool(workspace, name) or (workspace.project / name).exists()):
        raise GraderError(f"The assignment's [run] table starts {name}, which is not installed in {SYSTEM_PATH}.")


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


_LIMITS = {"cpu": "time", "wall": "time", "input": "time"}
