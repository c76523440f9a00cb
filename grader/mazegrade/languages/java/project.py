"""A Java project in its workspace, and the classes compiled from it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from mazegrade.languages.java.binaries import Class, junit_jars, library_jars, read_classes
from mazegrade.languages.java.calls import CallGraph
from mazegrade.languages.java.classfile import ClassFile
from mazegrade.languages.java.compiler import OURS, Errors, Javac, seen_from
from mazegrade.languages.java.dependencies import Dependency, declared_dependencies
from mazegrade.languages.java.jdk import JUNIT4, JUNIT5, Library
from mazegrade.languages.java.sources import Source, find_sources, junit_versions, parse_source
from mazegrade.languages.java.toolchain import OUR_SOURCES, WITH_LIBRARY, Toolchain, find_toolchain
from mazegrade.model.assignment import Assignment, Limits
from mazegrade.sandbox import tree
from mazegrade.sandbox.command import Command, Workspace

CLASSES = f"{OURS}/classes"
_LEFT_OUT = f"{OURS}/left-out.json"


@dataclass(frozen=True)
class JavaProject:
    workspace: Workspace
    assignment: Assignment
    toolchain: Toolchain
    sources: list[Source]
    spare_copies: list[Source]
    dependencies: tuple[Dependency, ...] = ()  # those of pom.xml or build.gradle that no jar in the project meets

    @property
    def folder(self) -> Path:
        return self.workspace.project

    @property
    def supplied(self) -> set[str]:
        return _supplied(self.assignment)

    def libraries(self, sources: Sequence[Source]) -> list[str]:
        """The jars that these sources need, as far as there are any, and the folders of supplied class files."""
        junit = [jar for version in junit_versions(sources) for jar in self.junit(version)]
        has_loose = any(name.endswith(".class") for name in self.supplied)
        classes = read_classes(self.folder, ".") if has_loose else []
        loose = [each.root for each in classes if str(each.path) in self.supplied]
        own = library_jars(self.folder, sources, self.supplied)
        return list(dict.fromkeys([*junit, *own, *map(str, (*loose, *self.toolchain.other_jars))]))

    def junit(self, version: Library) -> list[str]:
        """The class path for a version of JUnit: this machine's, or else the project's own. Empty with neither."""
        if installed := self.toolchain.libraries[version]:
            return list(map(str, installed))
        adapter = f"{OURS}/{WITH_LIBRARY[version]}"
        return [*junit_jars(self.folder, version), adapter] if (self.folder / adapter).is_dir() else []

    def adapt_own_junit(self) -> None:
        """Where this machine has no JUnit and the project brings one, compile our class that calls it."""
        for version in (JUNIT4, JUNIT5):
            if not self.toolchain.libraries[version] and (jars := junit_jars(self.folder, version)):
                name = WITH_LIBRARY[version]
                source = parse_source(PurePosixPath(f"{name}.java"), (OUR_SOURCES / f"{name}.java").read_text("utf-8"))
                if self.javac(jars, f"{OURS}/{name}").compile([source]):
                    tree.remove(self.folder / OURS / name)

    def call_graph(self, classes: Sequence[Class]) -> CallGraph:
        return CallGraph(ClassFile((self.folder / each.path).read_bytes()) for each in classes)

    def javac(self, class_path: Sequence[str], output: str) -> Javac:
        """Our own classes are on the path, since classes and jars that have our hooks name them."""
        class_path = [str(self.toolchain.classes), *class_path]
        return Javac(self.workspace, self.toolchain, self.assignment.limits, class_path, output)

    def java(
        self, folder: PurePosixPath, class_path: Sequence[str], limits: Limits, seed: int, *arguments: str
    ) -> Command:
        entries = [seen_from(folder, entry) for entry in self.with_resources(class_path)]
        argv = self.toolchain.java(limits, seed, entries, *arguments)
        return Command(argv, str(folder), readable=self.toolchain.readable)

    def with_resources(self, class_path: Sequence[str]) -> list[str]:
        """The source folders and Maven's resources come last on the class path, for the data files among them."""
        roots = list(dict.fromkeys(source.root for source in self.sources))
        roots += [root.with_name("resources") for root in roots if root.name == "java"]
        return [*class_path, *map(str, roots)]

    def remember_left_out(self, errors: Errors) -> None:
        (self.folder / _LEFT_OUT).write_text(json.dumps(errors), encoding="utf-8")

    def left_out(self) -> Errors:
        """The files that the build left out, with their errors."""
        errors: Errors = json.loads((self.folder / _LEFT_OUT).read_text(encoding="utf-8"))
        return errors


def open_project(workspace: Workspace, assignment: Assignment, helpers: Sequence[Path] = ()) -> JavaProject:
    toolchain = find_toolchain(assignment.run.jdk, helpers)
    dependencies = declared_dependencies(workspace.project)
    toolchain = replace(toolchain, other_jars=tuple(one.jar for one in dependencies if one.jar))
    sources, spare_copies = find_sources(workspace.project, _supplied(assignment))
    return JavaProject(workspace, assignment, toolchain, sources, spare_copies, dependencies)


def _supplied(assignment: Assignment) -> set[str]:
    return {name for name, _ in assignment.run.supplied}


def classes_of(sources: Sequence[Source], classes: Sequence[Class]) -> list[Class]:
    origins = {(source.package, source.path.name) for source in sources}
    return [each for each in classes if (each.name.rpartition(".")[0], each.source_file) in origins]
