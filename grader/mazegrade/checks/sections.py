"""The sections that an assignment can ask of each solver."""

from mazegrade.assignment.model import Section
from mazegrade.checks.base import Trial
from mazegrade.model.reading import Solution

SECTION_NAMES: dict[Section, str] = {
    "visits": "the order of visits",
    "path-drawing": "the drawing of the path",
    "path": "the list of path cells",
    "length": "the length of the path",
    "visited": "the number of visited cells",
    "marks": "the visited cells",
    "dead-ends": "the dead ends",
}


def shows(trial: Trial, solution: Solution, section: Section) -> bool:
    ordered = (solution.numbering, solution.visits)
    listed_in_json = solution.path if trial.output.reading.format == "json" else None  # JSON cannot draw
    evidence: dict[Section, tuple[object, ...]] = {
        "visits": ordered,
        "path-drawing": (solution.drawn_path, listed_in_json),
        "path": (solution.path,),
        "length": (solution.length,),
        "visited": (solution.visited,),
        "marks": (solution.marks, *ordered),
        "dead-ends": (solution.dead_ends,),
    }
    return any(piece is not None for piece in evidence[section])
