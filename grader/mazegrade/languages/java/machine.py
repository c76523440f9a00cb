"""What this machine has and lacks for grading Java."""

from dataclasses import dataclass

from mazegrade.errors import GraderError
from mazegrade.languages.java.jdk import JACOCO, JUNIT4, JUNIT5, find_jdk
from mazegrade.model.assignment import Assignment


@dataclass(frozen=True)
class Need:
    name: str
    found: str | None  # where it is; None if it is lacking
    remedy: str = ""


def needs(assignment: Assignment | None) -> list[Need]:
    """The JDK, and the libraries that the assignment's tests call for. With no assignment, all of them."""
    release = assignment.run.jdk if assignment else None
    name = f"JDK {release}" if release else "JDK"
    try:
        jdk = find_jdk(release)
        found = [Need(name, f"Java {jdk.version} in {jdk.home}")]
    except GraderError as error:
        found = [Need(name, None, str(error))]
    tests = assignment.tests if assignment else None
    is_measured = tests is None or tests.coverage is not None
    libraries = [JUNIT4, JUNIT5] if is_measured or (tests and (tests.student or tests.instructor)) else []
    for library in [*libraries, JACOCO] if is_measured else libraries:
        jars = library.jars()
        found.append(Need(library.name, str(jars[0].parent) if jars else None, library.missing))
    return found
