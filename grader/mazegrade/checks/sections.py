"""The sections that an assignment can ask of each solver."""

from mazegrade.model.assignment import Assignment, Section
from mazegrade.model.finding import JudgedMaze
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
# The check that cannot be judged without each section.
JUDGED_BY: dict[Section, str] = {
    "visits": "visits.order",
    "path-drawing": "path.valid",
    "path": "path.valid",
    "length": "path.length",
    "visited": "visits.count",
    "marks": "visits.connected",
    "dead-ends": "visits.order",
}


def solver_sections(assignment: Assignment) -> list[Section]:
    return [section for section in assignment.output.sections if section != "maze"]


def owed_sections(assignment: Assignment) -> list[Section]:
    """What a solver that shows nothing has left out. Where the assignment does not say, that is its path."""
    return solver_sections(assignment) or ["path"]


def shows_anything(judged: JudgedMaze, solution: Solution) -> bool:
    """Whether there is a path or a search to judge. A heading or a number alone is no solution."""
    evidence: tuple[Section, ...] = ("path", "path-drawing", "marks", "dead-ends")
    return solution.crash is not None or any(shows(judged, solution, section) for section in evidence)


def shows(judged: JudgedMaze, solution: Solution, section: Section) -> bool:
    ordered = (solution.numbering, solution.visits)
    # In a format that cannot draw, such as JSON, the list stands for the drawing.
    listed = solution.path if judged.output.reading.format not in ("ascii", "ps", "tiles", "text") else None
    evidence: dict[Section, tuple[object, ...]] = {
        "visits": ordered,
        "path-drawing": (solution.drawn_path, listed),
        "path": (solution.path,),
        "length": (solution.length,),
        "visited": (solution.visited,),
        "marks": (solution.marks, *ordered),
        "dead-ends": (solution.dead_ends,),
    }
    return any(piece is not None for piece in evidence[section])


def shows_path(judged: JudgedMaze, solution: Solution) -> bool:
    """Whether a solution claims a path. An empty list claims none, and nor do the marks of two ends that are apart."""
    drawn, ends = solution.drawn_path, (judged.entrance, judged.exit)
    if solution.path and solution.path.value:
        return True
    if drawn is None or len(drawn.cells) > len(ends) or not drawn.cells.issubset(ends):
        return drawn is not None
    return not solution.says_no_path and (judged.graph.has_edge(*ends) or judged.entrance == judged.exit)


def denies_path(judged: JudgedMaze, solution: Solution) -> bool:
    """Whether a solution says that there is no path. For a given maze with no phrase set, an empty path says so."""
    if solution.says_no_path or not judged.given_maze or judged.assignment.output.no_path:
        return solution.says_no_path
    return solution.solved is False or (solution.path is not None and not solution.path.value)


def gives_up(judged: JudgedMaze, solution: Solution) -> bool:
    return denies_path(judged, solution) and not shows_path(judged, solution)
