"""The Python that students' programs run on, in an environment that injects the seed.

It is the release that the assignment states, where this machine has that. Otherwise it is the grader's own.
"""

import json
import os
import py_compile
import shutil
import site
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from mazegrade.languages.tools import require_tool, search_path
from mazegrade.sandbox.cache import cached
from mazegrade.sandbox.command import Command, Workspace

OWN_RELEASE = f"{sys.version_info.major}.{sys.version_info.minor}"
_HOOKS = ("sitecustomize", "mazegrade_forks", "mazegrade_draws", "mazegrade_versions")
_DESCRIBE = """import json, site, sys
print(json.dumps(["%d.%d" % sys.version_info[:2], sys.executable, getattr(sys, "_base_executable", sys.executable),
                  sys.base_prefix, sys.platlibdir, site.getsitepackages()]))"""


@dataclass(frozen=True)
class Interpreter:
    release: str  # "3.12"
    launcher: str  # what to start for pip to add to `libraries`
    interpreter: Path
    installation: tuple[Path, ...]  # never a whole prefix, which may be the home or /opt
    libraries: tuple[Path, ...]


def find_python(release: str | None) -> Interpreter:
    """That release, as python3.N on the PATH; or else our own."""
    launcher = shutil.which(f"python{release}") if release not in (None, OWN_RELEASE) else None
    found = _python_at(launcher) if launcher else None
    return found if found and found.release == release else _own_python()


def python_for(workspace: Workspace, release: str | None) -> Interpreter:
    """The same, unless the user who runs the commands cannot reach it. Then it is the system's."""
    python = find_python(release)
    if not workspace.can_read(python.interpreter):
        system = require_tool(workspace, "python3", f"python{release or 3}", "python3")
        other = _python_at(system) or Interpreter("3", system, Path(system), (), ())
        python = replace(other, libraries=python.libraries) if other.release == python.release else other
    return replace(python, libraries=tuple(filter(workspace.can_read, python.libraries)))


def environment(workspace: Workspace, release: str | None = None) -> Command:
    """The bare interpreter, with all that it must see."""
    python = python_for(workspace, release)
    folder = _environment_folder(python.interpreter)
    env = {
        "PATH": os.pathsep.join([str(folder / "bin"), search_path(workspace)]),
        "PYTHONPATH": str(folder),
        "MAZEGRADE_PROJECT": str(workspace.project),
        "MAZEGRADE_LIBRARIES": os.pathsep.join(map(str, python.libraries)),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONNOUSERSITE": "1",
        "PYTHONUTF8": "1",
        "PYTHONHASHSEED": "0",
        "MPLBACKEND": "Agg",  # there is no screen
        "OPENBLAS_NUM_THREADS": "1",  # numpy would start a thread for each core, and pass the limit on a large machine
    }
    program = python.interpreter if sys.platform == "win32" else folder / "bin/python3"
    return Command((str(program),), env=env, readable=(*python.installation, *python.libraries, folder))


@cache
def _own_python() -> Interpreter:
    interpreter = getattr(sys, "_base_executable", sys.executable)
    return _python(OWN_RELEASE, sys.executable, interpreter, sys.base_prefix, sys.platlibdir, site.getsitepackages())


@cache
def _python_at(launcher: str) -> Interpreter | None:
    """None if it does not start, as a version manager's stand-in for a release that is switched off does not."""
    try:
        said = subprocess.run([launcher, "-I", "-c", _DESCRIBE], capture_output=True, timeout=60, check=True)
        return _python(*json.loads(said.stdout))
    except (OSError, ValueError, subprocess.SubprocessError):
        return None


def _python(release: str, launcher: str, interpreter: str, prefix: str, lib: str, sites: Iterable[str]) -> Interpreter:
    real, home = Path(interpreter).resolve(), Path(prefix).resolve()
    installation = filter(Path.exists, (real, home / "lib", home / lib))
    libraries = filter(Path.is_dir, (Path(folder).resolve() for folder in sites))
    return Interpreter(release, launcher, real, tuple(dict.fromkeys(installation)), tuple(dict.fromkeys(libraries)))


def _environment_folder(interpreter: Path) -> Path:
    """A virtual environment, so that the start-up hooks (.pth files) of this machine's Python do not run."""
    sources = {name: Path(__file__).with_name(f"{name}.py").read_bytes() for name in _HOOKS}

    def make(folder: Path) -> None:
        for name, source in sources.items():
            (folder / f"{name}.py").write_bytes(source)
            compiled = folder / "__pycache__" / f"{name}.{sys.implementation.cache_tag}.pyc"
            unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
            py_compile.compile(str(folder / f"{name}.py"), str(compiled), invalidation_mode=unchecked)
        if sys.platform != "win32":
            settings = b"home = %s\ninclude-system-site-packages = false\n" % bytes(interpreter.resolve().parent)
            (folder / "pyvenv.cfg").write_bytes(settings)
            (folder / "bin").mkdir()
            for name in ("python", "python3"):
                (folder / "bin" / name).symlink_to(interpreter.resolve())

    return cached("python", (*sources.values(), bytes(interpreter), sys.version.encode()), make)
