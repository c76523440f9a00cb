"""The libraries that a pom.xml or build.gradle declares, and this machine's jars for them. Nothing is downloaded."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mazegrade.languages.java.jdk import find_jar
from mazegrade.languages.sources import source_text
from mazegrade.projects import project_files

_BUILD_FILES = ("pom.xml", "build.gradle", "build.gradle.kts")
_MOST_FILES = 20
_MOST_DEPENDENCIES = 50
_NAME = r"[\w.-]{1,100}"
# A pom is searched as text, since one that is not well-formed still says what the project needs.
_NOT_DEPENDENCIES = re.compile(r"<!--.*?(?:-->|\Z)|<(dependencyManagement|build|exclusions)>.*?(?:</\1>|\Z)", re.DOTALL)
_IN_POM = re.compile(r"<dependency>(.*?)(?:</dependency>|\Z)", re.DOTALL)
_IN_GRADLE = re.compile(
    rf"""^[ \t]*(?:implementation|api|compile|compileOnly|runtimeOnly)[ (]+(?:group *[:=] *)?['"]({_NAME})"""
    rf"""(?::|['"], *name *[:=] *['"])({_NAME})(?:(?::|['"], *version *[:=] *['"])({_NAME}))?""",
    re.MULTILINE,
)
_FOR_TESTS = ("junit", "org.junit", "org.hamcrest")  # the grader brings its own


@dataclass(frozen=True)
class Dependency:
    group: str
    artifact: str
    version: str  # empty where it is not stated in place
    jar: Path | None  # None where this machine has none

    @property
    def name(self) -> str:
        return f"{self.group}:{self.artifact}"

    @property
    def jar_is_older(self) -> bool:
        """Whether this machine's jar is of an earlier release than the one declared, or does not say."""
        return self.jar is not None and _numbers(self.jar.stem.removeprefix(self.artifact)) < _numbers(self.version)


def declared_dependencies(folder: Path) -> tuple[Dependency, ...]:
    """Return what the program needs, without what only its tests do, and without what a jar in the project meets."""
    files = project_files(folder)
    held = {re.sub(r"-\d.*", "", path.stem) for path in files if path.suffix == ".jar"}
    declared: dict[str, tuple[str, str]] = {}
    for path in [path for path in files if path.name in _BUILD_FILES][:_MOST_FILES]:
        text = source_text(folder / path)
        for group, artifact, version in _in_pom(text) if path.suffix == ".xml" else _IN_GRADLE.findall(text):
            if artifact not in held and not group.startswith(_FOR_TESTS):
                declared.setdefault(artifact, (group, version))
    return tuple(
        Dependency(group, artifact, version, find_jar(re.escape(artifact)))
        for artifact, (group, version) in list(declared.items())[:_MOST_DEPENDENCIES]
    )


def _in_pom(text: str) -> Iterator[tuple[str, str, str]]:
    for block in _IN_POM.findall(_NOT_DEPENDENCIES.sub("", text)):
        fields = dict(re.findall(rf"<(groupId|artifactId|version|scope)>\s*({_NAME})\s*<", block))
        if "groupId" in fields and "artifactId" in fields and fields.get("scope") not in ("test", "import"):
            yield fields["groupId"], fields["artifactId"], fields.get("version", "")


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,9}", version)]
