"""Class files and jars in a project: stale ones are removed, and the rest follow the injected seed."""

import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from mazegrade.run.java.classfile import BadClassFile, ClassFile
from mazegrade.run.java.rewrite import entropy_out_of_reach, install_hooks
from mazegrade.run.java.sources import Source
from mazegrade.run.tree import project_files

_BAD_JAR = (zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError, ValueError)
_LARGEST_JAR = 64 << 20  # unpacked
_OUR_OWN_JARS = ("org/junit/", "junit/", "org/hamcrest/", "org/opentest4j/", "org/apiguardian/", "org/jacoco/")
_SIGNATURE = re.compile(r"META-INF/[^/]*\.(SF|RSA|DSA|EC)")


@dataclass(frozen=True)
class Class:
    path: PurePosixPath  # within the project
    name: str  # "maze.Grid$Cell"
    source_file: str  # "Grid.java"
    has_main: bool
    entropy: str | None  # what no injected seed reaches

    @property
    def root(self) -> PurePosixPath:
        """What a class path must hold for it to be found."""
        return PurePosixPath(*self.path.parts[: -1 - self.name.count(".")])


def remove_stale(project: Path, sources: Sequence[Source]) -> None:
    """Remove every class file, and each jar that was made from these sources or from an earlier state of them."""
    declared = {name for source in sources for name in source.class_names}
    simple_names = {name for source in sources for name in source.types}
    for file in project_files(project):
        if file.suffix == ".class":
            (project / file).unlink()
        elif file.suffix == ".jar":
            names = _classes_in(project / file)
            # The package may have been renamed since.
            alike = sum(name.rpartition(".")[2] in simple_names for name in names)
            if not declared.isdisjoint(names) or 2 * alike > len(names):
                (project / file).unlink()


def library_jars(project: Path, sources: Sequence[Source]) -> list[str]:
    """The project's jars, if the sources name a class in any of them. JUnit's are left out, since we bring our own."""
    words = frozenset().union(*(source.words for source in sources))
    jars = {file.as_posix(): _classes_in(project / file) for file in project_files(project) if file.suffix == ".jar"}
    jars = {jar: names for jar, names in jars.items() if not any(map(_is_ours, names))}
    is_used = any(name.rpartition(".")[2] in words for names in jars.values() for name in names)
    return [jar for jar, names in jars.items() if names] if is_used else []


def _is_ours(name: str) -> bool:
    return name.replace(".", "/").startswith(_OUR_OWN_JARS)


def _classes_in(jar: Path) -> set[str]:
    """Those at the top level; none if it cannot be read."""
    try:
        with zipfile.ZipFile(jar) as archive:
            names = archive.namelist()
    except _BAD_JAR:
        return set()
    return {name[:-6].replace("/", ".") for name in names if name.endswith(".class") and "$" not in name}


def seed_classes(project: Path, folder: str, *changes: Callable[[ClassFile], None]) -> list[Class]:
    """Install the hooks in each class file under a folder, make any further changes, and describe the classes."""
    classes = []
    for file, compiled in _class_files(project / folder):
        for change in (install_hooks, *changes):
            change(compiled)
        file.write_bytes(bytes(compiled))
        classes.append(_describe(file.relative_to(project), compiled))
    return classes


def read_classes(project: Path, folder: str) -> list[Class]:
    return [_describe(file.relative_to(project), compiled) for file, compiled in _class_files(project / folder)]


def _class_files(folder: Path) -> Iterator[tuple[Path, ClassFile]]:
    for file in sorted(folder.rglob("*.class")):
        with suppress(BadClassFile, OSError):
            yield file, ClassFile(file.read_bytes())


def _describe(file: Path, compiled: ClassFile) -> Class:
    path = PurePosixPath(file.as_posix())
    name = compiled.name.replace("/", ".")
    return Class(path, name, compiled.source_file, compiled.has_main, entropy_out_of_reach(compiled))


def seed_jar(jar: Path) -> None:
    """Install the hooks in a jar's classes. One that is damaged or huge stays as it is."""
    try:
        with zipfile.ZipFile(jar) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_JAR:
                return
            entries = {name: archive.read(name) for name in archive.namelist()}
    except _BAD_JAR:
        return
    seeded = {name: _seeded(data) if name.endswith(".class") else data for name, data in entries.items()}
    if seeded != entries:
        with zipfile.ZipFile(jar, "w") as archive:
            for name, data in seeded.items():
                if not _SIGNATURE.fullmatch(name):
                    archive.writestr(name, data)


def _seeded(data: bytes) -> bytes:
    try:
        compiled = ClassFile(data)
        install_hooks(compiled)
        return bytes(compiled)
    except (ValueError, LookupError, struct.error):  # a jar's classes need not have come from javac
        return data
