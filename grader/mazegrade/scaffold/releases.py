"""The releases of Java and Python that `init` writes, and that the platforms install."""

from mazegrade.errors import GraderError
from mazegrade.languages.java.jdk import find_jdk

# For an assignment that states none.
DEFAULT_JDK = 21
DEFAULT_PYTHON = "3.12"


def has_long_term_support(jdk: int) -> bool:
    """Ubuntu packages only these: 11, 17, and every fourth after that."""
    return jdk == 11 or (jdk >= 17 and jdk % 4 == 1)


def local_jdk() -> int:
    """The newest release that this machine can grade with and that every platform can install."""
    try:
        version = find_jdk().version
    except GraderError:
        return DEFAULT_JDK
    return max(filter(has_long_term_support, range(version + 1)))
