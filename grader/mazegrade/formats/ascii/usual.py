"""The usual layout of a report. A preset defines it, and any other layout that can be read is a departure."""

from collections.abc import Mapping

from mazegrade.formats.base import course_conventions
from mazegrade.model.assignment import Assignment

_LAYOUT = course_conventions("ascii")

LABELS: Mapping[str, str] = _LAYOUT["labels"]  # by topic: "path", "length" and "visited"
PATH_MARK: str = _LAYOUT["path_mark"]
SOLVERS: tuple[str, ...] = tuple(_LAYOUT["solvers"])  # in the order of their sections


def is_expected(assignment: Assignment) -> bool:
    """Whether reports are held to this layout. Another course's sheet has a style of its own, which no key states.

    They are with no assignment, and where it asks for the same report, publishes its order of carving, fixes its first
    line, or wants JSON or PostScript, so that a text report is a departure already.
    """
    rules = assignment.output
    is_same_report = "visits" in rules.sections and set(SOLVERS).issubset(assignment.solving.solvers)
    is_published = "order" in assignment.recipe.options or bool(rules.first_line)
    return not assignment.name or is_same_report or is_published or rules.format in ("json", "ps")
