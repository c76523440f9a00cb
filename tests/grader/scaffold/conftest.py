"""A stand-in for a CI machine. pip is real but has no index; what would change the system is only written down."""

import os
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from support import require_tool


@dataclass(frozen=True)
class Machine:
    root: Path

    def tool(self, name, script):
        path = self.root / "bin" / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)

    def run(self, script, folder, **variables):
        environment = {
            "PATH": os.pathsep.join([str(self.root / "bin"), str(self.root / "python/bin"), os.defpath]),
            "HOME": str(self.root),
            "PIP_NO_INDEX": "1",
            "PIP_COMPILE": "0",
            "PIP_DISABLE_PIP_VERSION_CHECK": "1",
            **variables,
        }
        options = {"cwd": folder, "env": environment, "capture_output": True, "encoding": "utf-8", "timeout": 300}
        return subprocess.run([require_tool("bash"), "-e", "-c", script], check=False, **options)

    @property
    def system_changes(self):
        return (self.root / "changes.log").read_text().splitlines()


@pytest.fixture
def machine():
    """`new-python DIR` makes an environment that has mazegrade's dependencies and pip, but not mazegrade."""
    with tempfile.TemporaryDirectory() as folder:
        machine = Machine(Path(folder))
        machine.root.chmod(0o755)
        (machine.root / "bin").mkdir()
        libraries = machine.root / "libraries"
        libraries.mkdir()
        for entry in Path(sysconfig.get_path("purelib")).iterdir():
            if "maze" not in entry.name:
                (libraries / entry.name).symlink_to(entry)
        for name in ("apt-get", "add-apt-repository", "sudo"):
            machine.tool(name, f'echo {name} "$@" >> {shlex.quote(folder)}/changes.log')
        machine.tool(
            "new-python",
            f'{shlex.quote(sys.executable)} -m venv --without-pip "$1" && cd "$1"/lib/python*/site-packages '
            f"&& echo {shlex.quote(str(libraries))} > libraries.pth",
        )
        yield machine
