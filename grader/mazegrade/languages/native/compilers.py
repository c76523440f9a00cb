"""The environment in which C and C++ are compiled, whoever starts the compiler: a makefile, CMake or the grader.

Compilers' defaults change between releases. They are pinned here, so that a project builds alike on all of them.
"""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from mazegrade.languages.supplied import Supplied
from mazegrade.languages.tools import find_tool, search_path
from mazegrade.sandbox.cache import cached
from mazegrade.sandbox.command import Command, Workspace

C_COMPILERS = ("gcc", "clang", "cc")
CPP_COMPILERS = ("g++", "clang++", "c++")
_CLANG_16_ERRORS = ("implicit-function-declaration", "implicit-int", "int-conversion", "incompatible-pointer-types")
# Until GCC 13, <iostream> and <string> declared uint8_t and its like.
_INTEGER_TYPES = b"#if __cplusplus >= 201103L\n#include <cstdint>\n#endif\n"
# The project's own flags come after ours, and so have the last word.
_WRAPPER = """#!/bin/sh
for word; do
    case $word in *.cpp | *.cc | *.cxx | *.c++ | *.C | c++ | -xc++) exec {compiler} {cpp} "$@" ;; esac
done
exec {compiler} {usual} "$@"
"""


@dataclass(frozen=True)
class Compiler:
    path: str
    gcc: int | None  # its release, if it is GCC

    def defaults(self, language: str) -> list[str]:
        if language == "cpp":
            lacks_integer_types = self.gcc is not None and self.gcc >= 13
            return ["-std=gnu++17", *(("-include", "mazegrade-integers.h") if lacks_integer_types else ())]
        flags = ["-std=gnu17", "-fcommon"]  # GCC 15 takes C23; GCC 10 refuses a variable that a header defines
        if self.gcc is None:
            return [*flags, *(f"-Wno-error={name}" for name in _CLANG_16_ERRORS)]
        return [*flags, "-fpermissive"] if self.gcc >= 14 else flags  # implicit declarations became errors


@cache
def compiler_at(path: str) -> Compiler:
    argv = [path, "-dM", "-E", "-x", "c", os.devnull]
    macros = subprocess.run(argv, capture_output=True, text=True, errors="replace", check=False).stdout
    release = re.search(r"__GNUC__ (\d+)", macros)
    return Compiler(path, int(release[1]) if release and "__clang__" not in macros else None)


def build_environment(workspace: Workspace, supplied: Supplied) -> Command:
    """A command, as yet without its words."""
    found = {name: find_tool(workspace, name) for name in (*C_COMPILERS, *CPP_COMPILERS)}
    helpers = _helpers({name: compiler_at(path) for name, path in found.items() if path})
    paths: dict[str, Sequence[Path | str]] = {
        "PATH": [helpers / "bin", search_path(workspace)],
        "CPLUS_INCLUDE_PATH": [helpers / "include"],
        "CPATH": supplied.header_folders,
        "LIBRARY_PATH": [*supplied.library_folders, supplied.folder] if supplied.folder else [],
        "LD_LIBRARY_PATH": supplied.library_folders,
    }
    env = {name: os.pathsep.join(map(str, folders)) for name, folders in paths.items() if folders}
    return Command((), env={"LC_ALL": "C", **env}, readable=tuple(filter(None, (helpers, supplied.folder))))


def _helpers(compilers: dict[str, Compiler]) -> Path:
    files = {
        "include/bits/random.tcc": Path(__file__).with_name("engines.h").read_bytes(),
        "include/mazegrade-integers.h": _INTEGER_TYPES,
    }
    for name, compiler in compilers.items() if sys.platform != "win32" else ():
        cpp, usual = (compiler.defaults(one) for one in ("cpp", "cpp" if name in CPP_COMPILERS else "c"))
        script = _WRAPPER.format(compiler=shlex.quote(compiler.path), cpp=shlex.join(cpp), usual=shlex.join(usual))
        files[f"bin/{name}"] = os.fsencode(script)

    def make(folder: Path) -> None:
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)

    return cached("compilers", (*map(str.encode, files), *files.values()), make)
