"""This machine's JDK, and the jars of JUnit and JaCoCo."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from mazegrade.errors import GraderError

JAR_FOLDERS = "MAZEGRADE_JAVA_JARS"
_USUAL_JAR_FOLDERS = ("/usr/share/java", "/usr/local/share/java")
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
        """All that it reads. Distributions keep its settings elsewhere, behind links."""
        settings = (self.home / "conf" / "logging.properties").resolve().parent
        return (self.home,) if settings.is_relative_to(self.home) else (self.home, settings)


@dataclass(frozen=True)
class Library:
    """Jars that come as one package."""

    name: str
    package: str  # on Debian and Ubuntu
    needed: tuple[str, ...]  # patterns for the jars' names, without their versions
    optional: tuple[str, ...] = ()

    def jars(self) -> tuple[Path, ...]:
        """Empty when it is not installed."""
        needed = [_find_jar(name) for name in self.needed]
        found = (*needed, *map(_find_jar, self.optional))
        return tuple(jar for jar in found if jar) if all(needed) else ()

    @property
    def missing(self) -> str:
        return (
            f"{self.name} is not installed. Install it (Debian and Ubuntu: apt install {self.package}), "
            f"or name a folder with its jars in {JAR_FOLDERS}."
        )


JUNIT4 = Library("JUnit 4", "junit4", ("junit4?", "hamcrest(-core|-all)?"))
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
)
JACOCO = Library(
    "JaCoCo", "libjacoco-java", (r"org\.jacoco\.core", "asm", "asm-commons", "asm-tree"), ("asm-analysis",)
)


def find_jdk() -> Jdk:
    """The one that JAVA_HOME names, or else the one whose javac is on the path."""
    named = os.environ.get("JAVA_HOME")
    javac = (named and shutil.which("javac", path=os.path.join(named, "bin"))) or shutil.which("javac")
    if not javac:
        raise GraderError(f"This project is written in Java, and no JDK is installed. {_INSTALL}")
    home = Path(javac).resolve().parent.parent
    if not (home / "release").is_file():
        home = _home_behind(Path(javac))
    stated = re.search(r'JAVA_VERSION="(?:1\.)?(\d+)', (home / "release").read_text(errors="replace"))
    if not stated or int(stated[1]) < _OLDEST:
        raise GraderError(f"The JDK in {home} is older than Java {_OLDEST}. {_INSTALL}")
    return Jdk(home, int(stated[1]))


def _home_behind(launcher: Path) -> Path:
    """On macOS and Windows, and under version managers, the javac on the path only starts the real one."""
    command = [str(launcher), "-J-XshowSettings:properties", "-version"]
    said = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False).stderr
    stated = re.search(r"java\.home = (.+)", said)
    if not stated or not Path(stated[1], "release").is_file():
        raise GraderError(f"{launcher} belongs to no JDK of Java {_OLDEST} or later. {_INSTALL}")
    return Path(stated[1]).resolve()


def _find_jar(name: str) -> Path | None:
    named = os.environ.get(JAR_FOLDERS)
    pattern = re.compile(rf"{name}(-\d[\w.]*)?\.jar")
    for folder in named.split(os.pathsep) if named else _USUAL_JAR_FOLDERS:
        names = filter(pattern.fullmatch, os.listdir(folder)) if os.path.isdir(folder) else ()
        # Debian's junit.jar is JUnit 3.
        found = max((name for name in names if not re.fullmatch(r"junit(-3.*)?\.jar", name)), default=None)
        if found:
            return Path(folder, found).resolve()
    return None
