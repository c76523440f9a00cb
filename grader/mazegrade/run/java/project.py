"""A Java project in its workspace, and the classes compiled from it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from mazegrade.assignment.model import Assignment, Limits
from mazegrade.run.contract import Command, Workspace
from mazegrade.run.java.binaries import Class, library_jars
from mazegrade.run.java.compiler import OURS, Errors, Javac, seen_from
from mazegrade.run.java.sources import Source, find_sources, junit_versions
from mazegrade.run.java.toolchain import Toolchain, find_toolchain

CLASSES = f"{OURS}/classes"
_LEFT_OUT = f"{OURS}/left-out.json"


@dataclass(frozen=True)
class Project:
    workspace: Workspace
    assignment: Assignment
    toolchain: Toolchain
    sources: list[Source]
    spare_copies: list[Source]

    @property
    def folder(self) -> Path:
        return self.workspace.project

    def libraries(self, sources: Sequence[Source]) -> list[str]:
        """The jars that these sources need. Raises GraderError if one of ours is not installed."""
        return [*self.toolchain.jars(junit_versions(sources)), *library_jars(self.folder, sources)]

    def javac(self, class_path: Sequence[str], output: str) -> Javac:
        """Our own classes are on the path, since classes and jars that have our hooks name them."""
        class_path = [str(self.toolchain.classes), *class_path]
        return Javac(self.workspace, self.toolchain, self.assignment.limits, class_path, output)

    def java(
        self, folder: PurePosixPath, class_path: Sequence[str], limits: Limits, seed: int, *arguments: str
    ) -> Command:
        """The source folders and Maven's resources come last on the class path, for the data files among them."""
        roots = list(dict.fromkeys(source.root for source in self.sources))
        roots += [root.with_name("resources") for root in roots if root.name == "java"]
        entries = [seen_from(folder, str(entry)) for entry in (*class_path, *roots)]
        argv = self.toolchain.java(limits, seed, entries, *arguments)
        return Command(argv, str(folder), readable=self.toolchain.readable)

    def remember_left_out(self, errors: Errors) -> None:
        (self.folder / _LEFT_OUT).write_text(json.dumps(errors), encoding="utf-8")

    def left_out(self) -> Errors:
        """The files that the build left out, with their errors."""
        errors: Errors = json.loads((self.folder / _LEFT_OUT).read_text(encoding="utf-8"))
        return errors


def open_project(workspace: Workspace, assignment: Assignment) -> Project:
    return Project(workspace, assignment, find_toolchain(), *find_sources(workspace.project))


def classes_of(sources: Sequence[Source], classes: Sequence[Class]) -> list[Class]:
    origins = {(source.package, source.path.name) for source in sources}
    return [each for each in classes if (each.name.rpartition(".")[0], each.source_file) in origins]
