"""C and C++ projects."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from mazegrade.languages.language import Language, Need, Program
from mazegrade.languages.sources import source_text
from mazegrade.model.assignment import Assignment
from mazegrade.projects import SUFFIXES, project_files

if TYPE_CHECKING:
    from mazegrade.languages.supplied import Supplied
    from mazegrade.sandbox.command import Workspace

_COMPILES = re.compile(r"[gc]\+\+|gcc|clang|\bC(C|XX)\b")


class C(Language):
    name, title, suffixes = "c", "C", SUFFIXES["C"]

    def build(self, workspace: Workspace, assignment: Assignment, supplied: Supplied) -> Program:
        from mazegrade.languages.native.program import build

        return build(workspace, assignment, self.name, supplied)

    def claims(self, folder: Path, languages: Collection[str]) -> bool:
        """A makefile that calls a C or C++ compiler outweighs any scripts. Java projects have makefiles too."""
        makefiles = (path for path in project_files(folder) if path.name.lower() in ("makefile", "gnumakefile"))
        return "java" not in languages and any(_COMPILES.search(source_text(folder / path)) for path in makefiles)

    def needs(self, assignment: Assignment | None) -> Iterable[Need]:
        from mazegrade.languages.native.lacks import needs

        return needs(with_cpp=self.name == "cpp")


class Cpp(C):
    name, title, suffixes = "cpp", "C++", SUFFIXES["C++"]
    includes = ("c",)
