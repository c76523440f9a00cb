"""This machine's JDK, and the jars of JUnit and JaCoCo."""

import os
import re
import shutil
import subprocess
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from mazegrade.errors import GraderError

JAR_FOLDERS = "MAZEGRADE_JAVA_JARS"
_USUAL_JAR_FOLDERS = ("/usr/share/java", "/usr/local/share/java")
BAD_JAR = (zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError, ValueError)
_STANDALONE_JUNIT = "junit-platform-console-standalone"
# Where installers put JDKs side by side: a folder, and a pattern for each home in it.
_USUAL_HOMES = (
    ("/usr/lib/jvm", "*"),
    ("/opt/java", "*"),
    ("/Library/Java/JavaVirtualMachines", "*/Contents/Home"),
    ("C:/Program Files", "*/jdk*"),
    ("~/.sdkman/candidates/java", "*"),
    ("~/.jdks", "*"),
)
_OLDEST = 11
_INSTALL = "Install one (Debian and Ubuntu: apt install default-jdk-headless), or point JAVA_HOME at it."


@dataclass(frozen=True)
class Jdk:
    home: Path
    version: int

    def tool(self, name: str) -> str:
        return str(self.home / "bin" / name)

    @property
    def folders(self) -> tuple[Path, ...]:
        """All that it reads. Distributions keep its settings elsewhere, behind links, and conda its libraries."""
        settings = (self.home / "conf" / "logging.properties").resolve().parent
        folders = (self.home,) if settings.is_relative_to(self.home) else (self.home, settings)
        return (*folders, self.home.parent) if (self.home.parent.parent / "conda-meta").is_dir() else folders


@dataclass(frozen=True)
class Library:
    """Jars that come as one package."""

    name: str
    package: str  # on Debian and Ubuntu
    needed: tuple[str, ...]  # patterns for the jars' names, without their versions
    optional: tuple[str, ...] = ()
    classes: tuple[str, ...] = ()  # by which to know it in a jar of any name

    def jars(self) -> tuple[Path, ...]:
        """Empty when it is not installed."""
        needed = [find_jar(name) for name in self.needed]
        if all(needed):
            return tuple(jar for jar in (*needed, *map(find_jar, self.optional)) if jar)
        standalone = find_jar(_STANDALONE_JUNIT) if self.classes else None
        return (standalone,) if standalone and classes_in(standalone).issuperset(self.classes) else ()

    @property
    def missing(self) -> str:
        return (
            f"{self.name} is not installed. Install it (Debian and Ubuntu: apt install {self.package}), "
            f"or name a folder with its jars in {JAR_FOLDERS}."
        )


JUNIT4 = Library(
    "JUnit 4",
    "junit4",
    ("junit4?", "hamcrest(-core|-all)?"),
    (),
    ("org.junit.runner.JUnitCore", "org.hamcrest.Matcher"),
)
JUNIT5 = Library(
    "JUnit 5",
    "junit5",
    (
        "junit-jupiter-api",
        "junit-jupiter-engine",
        "junit-platform-commons",
        "junit-platform-engine",
        "junit-platform-launcher",
        "opentest4j",
    ),
    ("junit-jupiter-params", "apiguardian-api", "junit-platform-suite-api", "junit-platform-runner"),
    ("org.junit.jupiter.engine.JupiterTestEngine", "org.junit.platform.launcher.core.LauncherFactory"),
)
JACOCO = Library(
    "JaCoCo", "libjacoco-java", (r"org\.jacoco\.core", "asm", "asm-commons", "asm-tree"), ("asm-analysis",)
)


def find_jdk(release: int | None = None) -> Jdk:
    """The JDK that JAVA_HOME names, or else the one whose javac is on the path.

    For a stated release, the installed JDK of that release, or else the oldest of the later ones.
    """
    named = os.environ.get("JAVA_HOME")
    javac = (named and _javac_in(Path(named))) or shutil.which("javac")
    usual = _jdk_of(Path(javac).resolve()) if javac else None
    if release and not (usual and usual.version == release):
        return _closest(release, [jdk for jdk in (usual, *_other_jdks()) if jdk])
    if not javac:
        raise GraderError(f"Java projects need a JDK, and none is installed. {_INSTALL}")
    if not usual:
        raise GraderError(f"{javac} belongs to no JDK of Java {_OLDEST} or later. {_INSTALL}")
    if usual.version < _OLDEST:
        raise GraderError(f"The JDK in {usual.home} is older than Java {_OLDEST}. {_INSTALL}")
    return usual


def _closest(release: int, installed: list[Jdk]) -> Jdk:
    if able := [jdk for jdk in installed if jdk.version >= release]:
        return min(able, key=lambda jdk: jdk.version)
    has = f"its newest JDK is {max(jdk.version for jdk in installed)}" if installed else "it has no JDK"
    raise GraderError(
        f"The assignment's `run.jdk` is {release}, and this machine cannot compile that: {has}. "
        f"Install JDK {release} (Debian and Ubuntu: apt install openjdk-{release}-jdk-headless; "
        f"elsewhere from adoptium.net), or point JAVA_HOME at it."
    )


def _other_jdks() -> Iterator[Jdk | None]:
    """GitHub's runners name theirs in variables such as JAVA_HOME_21_X64."""
    homes = [Path(value) for name, value in sorted(os.environ.items()) if name.startswith("JAVA_HOME_")]
    homes += [home for folder, name in _USUAL_HOMES for home in sorted(Path(os.path.expanduser(folder)).glob(name))]
    return (_jdk_of(Path(javac).resolve()) for javac in map(_javac_in, homes) if javac)


def _javac_in(home: Path) -> str | None:
    return shutil.which("javac", path=home / "bin")


@cache
def _jdk_of(javac: Path) -> Jdk | None:
    """javac itself is asked where there is no release file: conda's JDK 11 has none, and on macOS and Windows, and
    under version managers, the javac on the path only starts the real one.
    """
    home = javac.parent.parent
    if (home / "release").is_file():
        stated = re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', (home / "release").read_text(errors="replace"))
        return Jdk(home, int(stated[1])) if stated else None
    command = [str(javac), "-J-XshowSettings:properties", "-version"]
    try:
        said = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False).stderr
    except OSError:
        return None
    folder = re.search(r"java\.home = (.+)", said)
    version = re.search(r"java\.specification\.version = (?:1\.)?(\d+)", said)
    return Jdk(Path(folder[1]).resolve(), int(version[1])) if folder and version else None


def classes_in(jar: Path) -> set[str]:
    """Those at the top level; none if it cannot be read."""
    try:
        with zipfile.ZipFile(jar) as archive:
            names = archive.namelist()
    except BAD_JAR:
        return set()
    return {name[:-6].replace("/", ".") for name in names if name.endswith(".class") and "$" not in name}


def find_jar(name: str) -> Path | None:
    named = os.environ.get(JAR_FOLDERS)
    pattern = re.compile(rf"{name}(-\d[\w.]*)?\.jar")
    for folder in named.split(os.pathsep) if named else _USUAL_JAR_FOLDERS:
        names = filter(pattern.fullmatch, os.listdir(folder)) if os.path.isdir(folder) else ()
        # Debian's junit.jar is JUnit 3.
        found = max((name for name in names if not re.fullmatch(r"junit(-3.*)?\.jar", name)), default=None)
        if found:
            return Path(folder, found).resolve()
    return None
