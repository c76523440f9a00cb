"""The Python that students' programs run on: the grader's own, in an environment that injects the seed."""

import os
import py_compile
import site
import sys
from functools import cache
from pathlib import Path

from mazegrade.run.cache import cached
from mazegrade.run.contract import Command, Workspace
from mazegrade.run.tools import require_tool, search_path

_HOOKS = ("sitecustomize", "mazegrade_forks", "mazegrade_draws", "mazegrade_versions")


def environment(workspace: Workspace) -> Command:
    """The bare interpreter, with all that it must see."""
    interpreter, installation, libraries = _installation()
    if not workspace.can_read(interpreter):
        interpreter, installation, libraries = Path(require_tool(workspace, "python3", "python3")), (), ()
    libraries = tuple(filter(workspace.can_read, libraries))
    folder = _environment_folder(interpreter)
    env = {
        "PATH": os.pathsep.join([str(folder / "bin"), search_path(workspace)]),
        "PYTHONPATH": str(folder),
        "MAZEGRADE_PROJECT": str(workspace.project),
        "MAZEGRADE_LIBRARIES": os.pathsep.join(map(str, libraries)),
        "PYTHONDONTWRITEBYTECODE": "1",
        "PYTHONNOUSERSITE": "1",
        "PYTHONUTF8": "1",
        "PYTHONHASHSEED": "0",
    }
    program = interpreter if sys.platform == "win32" else folder / "bin/python3"
    return Command((str(program),), env=env, readable=(*installation, *libraries, folder))


@cache
def _installation() -> tuple[Path, tuple[Path, ...], tuple[Path, ...]]:
    """The real interpreter, its folders, and our libraries. Never a whole prefix, which may be the home or /opt."""
    interpreter = Path(getattr(sys, "_base_executable", sys.executable)).resolve()
    prefix = Path(sys.base_prefix).resolve()
    installation = filter(Path.exists, (interpreter, prefix / "lib", prefix / sys.platlibdir))
    libraries = filter(Path.is_dir, (Path(folder).resolve() for folder in site.getsitepackages()))
    return interpreter, tuple(dict.fromkeys(installation)), tuple(dict.fromkeys(libraries))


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
