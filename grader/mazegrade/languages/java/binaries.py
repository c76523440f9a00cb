"""Class files and jars in a project: stale ones are removed, and the rest follow the injected seed."""

import re
import struct
import zipfile
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from mazegrade.languages.java.classfile import BadClassFile, ClassFile
from mazegrade.languages.java.jdk import BAD_JAR, Library, classes_in
from mazegrade.languages.java.rewrite import entropy_out_of_reach, install_hooks
from mazegrade.languages.java.sources import Source
from mazegrade.projects import project_files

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


def remove_stale(project: Path, sources: Sequence[Source], supplied: Collection[str]) -> None:
    """Remove every class file, and each jar that was made from these sources or from an earlier state of them."""
    declared = {name for source in sources for name in source.class_names}
    simple_names = {name for source in sources for name in source.types}
    for file in project_files(project):
        if file.as_posix() in supplied:
            continue
        if file.suffix == ".class":
            (project / file).unlink()
        elif file.suffix == ".jar":
            names = classes_in(project / file)
            # The package may have been renamed since.
            alike = sum(name.rpartition(".")[2] in simple_names for name in names)
            if not declared.isdisjoint(names) or 2 * alike > len(names):
                (project / file).unlink()


def library_jars(project: Path, sources: Sequence[Source], supplied: Collection[str]) -> list[str]:
    """The supplied jars, then the student's if the sources name a class in any. JUnit's are left out."""
    words = frozenset().union(*(source.words for source in sources))
    jars = {jar: names for jar, names in _jars(project).items() if names}
    courses = [jar for jar, names in jars.items() if jar in supplied and not all(map(_is_ours, names))]
    own = [jar for jar, names in jars.items() if jar not in supplied and not any(map(_is_ours, names))]
    is_used = any(name.rpartition(".")[2] in words for jar in own for name in jars[jar])
    return courses + own if is_used else courses


def junit_jars(project: Path, junit: Library) -> list[str]:
    """The project's own jars of JUnit, if they hold all that it takes to run this version."""
    jars = {jar: names for jar, names in _jars(project).items() if any(map(_is_ours, names))}
    return list(jars) if set().union(*jars.values()).issuperset(junit.classes) else []


def _jars(project: Path) -> dict[str, set[str]]:
    return {file.as_posix(): classes_in(project / file) for file in project_files(project) if file.suffix == ".jar"}


def _is_ours(name: str) -> bool:
    return name.replace(".", "/").startswith(_OUR_OWN_JARS)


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
    except BAD_JAR:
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
