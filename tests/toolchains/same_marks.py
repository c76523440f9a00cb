"""The fixtures get the same marks on the oldest and the newest GCC and JDK as on this machine's own.

`make test-toolchains` installs those and runs this file. Its name keeps it out of `make test`. The sandbox shows only
the system's compilers, so these runs have limits only, and leave out the fixtures that test limits and isolation.
"""

import json
import os
import shutil
from pathlib import Path

import pytest

from program_support import CPP_MAZE, PROGRAMS, edited, write_project
from support import mazegrade

TOOLCHAINS = Path(os.environ["MAZEGRADE_TOOLCHAINS"])
VERDICTS = ("correct/*", "program.builds/*", "program.runs/*-crashes", "generator.*/*", "rerun.*/*", "tests.*/*")
FOLDERS = sorted(folder for pattern in VERDICTS for folder in PROGRAMS.glob(pattern))
# GCC 13 stopped declaring uint32_t through <iostream>. Only the shake can change this engine's maze.
ENGINE = edited(
    CPP_MAZE,
    ("#include <ctime>", "#include <iostream>\nuint32_t seed = 5;\n#include <random>\nstd::mt19937 engine(seed);"),
    ("rand() %", "engine() %"),
    ("srand(time(NULL));", ""),
)


def verdicts(folder, monkeypatch, toolchain=None):
    preset = "hex-tunnel" if "hex" in folder.name else "dfs-bfs" if folder.name.startswith("java") else "union-find"
    with monkeypatch.context() as patch:
        if toolchain:
            patch.setenv("PATH", str(toolchain / "bin"), prepend=os.pathsep)
            patch.setenv("JAVA_HOME", str(toolchain))
        report = json.loads(mazegrade("check", folder, "-a", preset, "--no-sandbox", "--json", "-").stdout)
    assert report["score"] is not None, [check["message"] for check in report["checks"] if check["status"] == "error"]
    return report["score"], {(check["id"], check.get("case"), check["status"]) for check in report["checks"]}


def assert_same_everywhere(folder, monkeypatch):
    toolchains = sorted(TOOLCHAINS.glob("jdk-*" if folder.name.startswith("java") else "gcc-*"))
    assert len(toolchains) >= 2
    usual = verdicts(folder, monkeypatch)
    for toolchain in toolchains:
        assert verdicts(folder, monkeypatch, toolchain) == usual, toolchain.name
    return usual


@pytest.mark.parametrize("folder", [one for one in FOLDERS if "python" not in one.name], ids=lambda one: one.name)
def test_a_fixture(folder, monkeypatch):
    assert_same_everywhere(folder, monkeypatch)


def test_old_c_without_its_makefile(tmp_path, monkeypatch):
    folder = shutil.copytree(PROGRAMS / "correct/c-union-find", tmp_path / "c-loose")
    (folder / "Makefile").unlink()
    assert ("program.builds", None, "passed") in assert_same_everywhere(folder, monkeypatch)[1]


def test_an_engine_with_a_fixed_seed_is_shaken(tmp_path, monkeypatch):
    folder = write_project(tmp_path / "cpp-engine", {"maze.cpp": ENGINE, "makefile": "maze: maze.cpp"})
    _, checks = assert_same_everywhere(folder, monkeypatch)
    assert {status for check, _, status in checks if check == "generator.live"} == {"passed"}
