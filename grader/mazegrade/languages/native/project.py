"""A C or C++ project's sources, mended where they lean on Windows or macOS."""

import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from mazegrade.languages.native.compilers import C_COMPILERS, CPP_COMPILERS, Compiler, build_environment, compiler_at
from mazegrade.languages.sources import source_text
from mazegrade.languages.supplied import Supplied
from mazegrade.languages.tools import require_tool
from mazegrade.model.assignment import Limits
from mazegrade.model.program import Run
from mazegrade.projects import HEADERS, language_of, project_files
from mazegrade.sandbox.command import Command, Workspace

COMMENT_OR_STRING = re.compile(r'//[^\n]*|/\*.*?(?:\*/|\Z)|"(?:\\.|[^"\\\n])*"?', re.DOTALL)
_MAIN = re.compile(r"(?<![\w.:>])main\s*\(")
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*"([^"\n]+)"', re.MULTILINE)


@dataclass(frozen=True)
class NativeProject:
    workspace: Workspace
    limits: Limits
    language: str
    compiler: Compiler
    texts: Mapping[Path, str]  # sources and headers
    supplied: Supplied
    environment: Command

    def execute(self, *argv: str, cwd: Path = Path()) -> Run:
        return self.workspace.build(replace(self.environment, argv=argv, cwd=cwd.as_posix()), self.limits)

    def has_main(self, path: Path) -> bool:
        return bool(_MAIN.search(COMMENT_OR_STRING.sub(" ", self.texts[path])))

    def about_mazes(self, folder: Path) -> bool:
        """Whether some source in or under a folder speaks of mazes. A course's repository holds other projects too."""
        return any(path.is_relative_to(folder) and "maze" in text.lower() for path, text in self.texts.items())


@dataclass(frozen=True)
class Built:
    how: str
    programs: list[Path] = field(default_factory=list)  # none: the build failed
    log: str = ""
    folder: Path = Path()  # where its programs are started
    stopped: bool = False  # by a limit, which another attempt would only reach again
    mains: Mapping[Path, Path] = field(default_factory=dict)  # the source that holds a program's main, where known


def open_project(workspace: Workspace, limits: Limits, language: str, supplied: Supplied) -> NativeProject:
    """Raises GraderError without a compiler, whatever a makefile might do about that."""
    if language == "cpp":
        compiler = require_tool(workspace, "g++", *CPP_COMPILERS)
    else:
        compiler = require_tool(workspace, "gcc", *C_COMPILERS)
    root = workspace.project
    names = [
        name for name in project_files(root) if language_of(name) in ("C", "C++") or name.suffix.lower() in HEADERS
    ]
    texts = {name: source_text(root / name) for name in names}
    for name, text in texts.items():
        if b"\0" in (root / name).read_bytes()[:200]:  # UTF-16, from Visual Studio
            (root / name).write_text(text, encoding="utf-8", errors="replace")
    _forward_miscased_headers(root, texts)
    environment = build_environment(workspace, supplied)
    return NativeProject(workspace, limits, language, compiler_at(compiler), texts, supplied, environment)


def _forward_miscased_headers(root: Path, texts: Mapping[Path, str]) -> None:
    """`#include "maze.h"` finds Maze.h on its author's machine."""
    wanted = {posixpath.basename(name) for text in texts.values() for name in INCLUDE.findall(text)}
    spellings = {name: [path for path in texts if path.name.lower() == name.lower()] for name in sorted(wanted)}
    for name, paths in spellings.items():
        for path in paths:
            if not (root / path).with_name(name).exists():
                (root / path).with_name(name).write_bytes(b'#include "%s"\n' % bytes(Path(path.name)))
