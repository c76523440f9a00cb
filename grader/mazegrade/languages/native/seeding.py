"""Injects a seed into a compiled program, by preloading a library that also counts draws and keeps versions."""

import os
import platform
import re
import subprocess
import sys
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.native.compilers import C_COMPILERS
from mazegrade.languages.native.project import NativeProject
from mazegrade.languages.tools import require_tool
from mazegrade.sandbox import disk
from mazegrade.sandbox.cache import cached
from mazegrade.sandbox.command import Command

_LIBRARY = "mazegrade-seed.so"
_SOURCES = ("seed.c", "draws.c", "versions.c")
# Generators whose numbers the library cannot count, as a source or a binary's symbols name them.
_UNCOUNTED = re.compile(
    rb"mt19937|minstd_rand|ranlux|knuth_b|philox|(random|twister|congruential|carry)_engine|boost/random"
    rb"|experimental/random|rand(om|48)_r\b"
)
_SANITIZER = re.compile(rb"__[atm]san_init|liblsan")


def seeded(project: NativeProject, binaries: list[Path]) -> Command:
    """A command, as yet without its words, under which these programs take their entropy from the seed."""
    if sys.platform != "linux":
        return Command(())
    workspace, supplied = project.workspace, project.supplied
    folder = _library(require_tool(workspace, "gcc", *C_COMPILERS))
    env = {
        "LD_PRELOAD": _LIBRARY,  # not a path, which a space in it would split
        "LD_LIBRARY_PATH": os.pathsep.join(map(str, (folder, *supplied.library_folders))),
        "MAZEGRADE_PROJECT": str(workspace.project),
        # A leak is no fault in a maze, and the sanitizer must bear our library before its own.
        "ASAN_OPTIONS": "verify_asan_link_order=0:detect_leaks=0",
    }
    contents = [binary.read_bytes() for binary in binaries]
    texts = [text.encode(errors="replace") for text in project.texts.values()]
    if supplied.libraries or any(map(_UNCOUNTED.search, (*texts, *contents))):
        env["MAZEGRADE_UNCOUNTED"] = "1"
    is_sanitized = any(map(_SANITIZER.search, contents))
    return Command((), env=env, readable=(folder, *supplied.library_folders), maps_terabytes=is_sanitized)


def uncontrolled_entropy(binaries: list[Path]) -> str | None:
    if sys.platform != "linux":
        return "clocks and devices, which only on Linux can be seeded for C and C++"
    # A program that loads libraries names its loader right after its headers.
    if any(not re.search(rb"/ld[-.\w]*\.so", binary.read_bytes()[:8192]) for binary in binaries):
        return "a statically linked program, into which no library can be preloaded"
    return None


def _library(compiler: str) -> Path:
    sources = [Path(__file__).with_name(name) for name in _SOURCES]

    def make(folder: Path) -> None:
        argv = [compiler, "-O1", "-w", "-shared", "-fPIC", "-o", str(folder / _LIBRARY), *map(str, sources), "-ldl"]
        done = subprocess.run(argv, capture_output=True, text=True, errors="replace", check=False)
        if disk.complains_of_full_disk(done.stderr.encode()):
            raise disk.full_disk_error()
        if done.returncode:
            raise GraderError(f"Cannot compile the seeding library. Is the package libc6-dev installed?\n{done.stderr}")

    texts = (path.read_bytes() for path in (*sources, Path(__file__).with_name("preload.h")))
    return cached("preload", (*texts, os.fsencode(compiler), platform.machine().encode()), make)
