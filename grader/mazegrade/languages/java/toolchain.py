"""The javac and java commands, and our own classes that they need."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.languages.java.jdk import JACOCO, JUNIT4, JUNIT5, Jdk, Library, find_jdk
from mazegrade.model.assignment import Limits
from mazegrade.sandbox.cache import cached

OUR_SOURCES = Path(__file__).with_name("src")
_HOOKS = ("CountedRandom", "Draws", "Entropy", "Exit", "FileCalls", "FileVersions", "LocalRandom")
_ALWAYS = (*_HOOKS, "TestInput", "Tests", "Texts")
# Our class that calls each library, which is compiled only where that library is.
WITH_LIBRARY = {JUNIT4: "JUnit4", JUNIT5: "JUnit5", JACOCO: "Lines"}
# Short runs start sooner without the second compiler, and every thread counts against the limits.
_LIGHT = (
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:ActiveProcessorCount=2",
    "-XX:-UsePerfData",
    "-Xshare:auto",
    "-Xlog:disable",  # the JVM's warnings would go to standard output
    "-Xss16m",  # how much of the usual 1 MB a deep recursion needs differs from run to run
)
_JAVAC_OPTIONS = (
    *("-encoding", "UTF-8", "-g", "-nowarn", "-proc:none", "-implicit:none"),
    "-XDstringConcat=inline",  # saves each run the linking of its first "+"
)
_JAVAC_SETTINGS = (*_LIGHT, "-Xmx1g", "-Xmn128m", "-Duser.language=en", "-Dfile.encoding=UTF-8")


@dataclass(frozen=True)
class Toolchain:
    jdk: Jdk
    libraries: dict[Library, tuple[Path, ...]]  # no jars where one is not installed
    helpers: Path
    release: int  # of Java, for which students' code is compiled
    other_jars: tuple[Path, ...] = ()  # this machine's, for the dependencies that a project declares

    @property
    def classes(self) -> Path:
        """Our own, which every seeded class calls."""
        return self.helpers / "classes"

    @property
    def readable(self) -> tuple[Path, ...]:
        jar_folders = {jar.parent for jars in (*self.libraries.values(), self.other_jars) for jar in jars}
        return (*self.jdk.folders, self.helpers, *sorted(jar_folders))

    def javac(self, *arguments: str) -> tuple[str, ...]:
        archive = self.helpers / "javac.jsa"
        settings = (*_JAVAC_SETTINGS, *([f"-XX:SharedArchiveFile={archive}"] if archive.exists() else []))
        options = (*_JAVAC_OPTIONS, *(["--release", str(self.release)] if self.release < self.jdk.version else []))
        return (self.jdk.tool("javac"), *(f"-J{setting}" for setting in settings), *options, *arguments)

    def java(self, limits: Limits, seed: int, class_path: Sequence[str], *arguments: str) -> tuple[str, ...]:
        path = os.pathsep.join([str(self.classes), *class_path])
        return (self.jdk.tool("java"), *jvm_settings(limits, seed), "-cp", path, *arguments)


def jvm_settings(limits: Limits, seed: int) -> tuple[str, ...]:
    """The heap leaves room for the JVM itself, so that a program that fills it gets an OutOfMemoryError."""
    heap = max(limits.memory_mb - max(128, limits.memory_mb // 4), 16)
    signed_seed = (seed + 2**63) % 2**64 - 2**63
    return (
        *_LIGHT,
        f"-Xmx{heap}m",
        f"-Xms{min(heap, 32)}m",
        "-Djava.awt.headless=true",
        *(f"-D{stream}.encoding=UTF-8" for stream in ("file", "stdout", "stderr")),
        f"-Dmazegrade.files={int(limits.files_mb * 2**20)}",
        f"-Dmazegrade.seed={signed_seed}",
    )


def find_toolchain(release: int | None = None, more_sources: Sequence[Path] = ()) -> Toolchain:
    """The first call on a machine compiles our classes and `more_sources`, which takes some seconds."""
    jdk = find_jdk(release)
    libraries = {library: library.jars() for library in WITH_LIBRARY}
    jars = [jar for found in libraries.values() for jar in found]
    names = [*_ALWAYS, *(name for library, name in WITH_LIBRARY.items() if libraries[library])]
    sources = [*(OUR_SOURCES / f"{name}.java" for name in names), *more_sources]
    installed = [(path, path.stat().st_size, path.stat().st_mtime) for path in (jdk.home / "lib" / "modules", *jars)]
    inputs = [repr((installed, _JAVAC_SETTINGS, _JAVAC_OPTIONS)).encode(), *map(Path.read_bytes, sources)]
    helpers = cached("java", inputs, partial(_make_helpers, jdk, jars, sources))
    return Toolchain(jdk, libraries, helpers, release or jdk.version)


def _make_helpers(jdk: Jdk, jars: list[Path], sources: list[Path], folder: Path) -> None:
    """Compile our classes, and archive those that javac loaded meanwhile: it then starts in half the time."""
    with tempfile.TemporaryDirectory() as scratch:
        loaded = Path(scratch, "loaded")
        arguments = ["-d", str(folder / "classes"), "-cp", os.pathsep.join(map(str, [scratch, *jars]))]
        bare = Toolchain(jdk, {}, folder, jdk.version)
        javac = bare.javac(f"-J-XX:DumpLoadedClassList={loaded}", *arguments, *map(str, sources))
        compiled = _run(javac, scratch)
        if compiled.returncode:
            raise GraderError(f"The JDK in {jdk.home} cannot compile the grader's classes:\n{compiled.stdout}")
        archive = folder / "javac.jsa"
        dump = ("-Xshare:dump", f"-XX:SharedClassListFile={loaded}", f"-XX:SharedArchiveFile={archive}")
        if _run((jdk.tool("java"), *_JAVAC_SETTINGS, *dump), scratch).returncode:
            archive.unlink(missing_ok=True)  # it only saves time


def _run(argv: Sequence[str], folder: str) -> "subprocess.CompletedProcess[str]":
    own = ("CLASSPATH", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "JDK_JAVAC_OPTIONS", "_JAVA_OPTIONS")
    env = {name: value for name, value in os.environ.items() if name not in own}
    pipe, merged = subprocess.PIPE, subprocess.STDOUT
    try:
        return subprocess.run(argv, cwd=folder, env=env, stdout=pipe, stderr=merged, errors="replace", check=False)
    except OSError as error:
        raise GraderError(f"Cannot start {argv[0]}: {error}") from error
