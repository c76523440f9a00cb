"""The public names of the checks, in the order that reports show them."""

from fnmatch import fnmatchcase

CHECK_IDS = (
    "submission.files",
    "program.builds",
    "program.runs",
    "tests.pass",
    "tests.coverage",
    "input.refused",
    "output.readable",
    "output.sections",
    "output.format",
    "output.expected",
    "maze.given",
    "maze.size",
    "maze.walls",
    "maze.connected",
    "maze.acyclic",
    "maze.loops",
    "maze.braid",
    "maze.blocks",
    "maze.openings",
    "maze.tunnels",
    "maze.same",
    "path.none",
    "path.valid",
    "path.shortest",
    "path.length",
    "visits.order",
    "visits.stop",
    "visits.count",
    "visits.connected",
    "generator.algorithm",
    "generator.random",
    "generator.live",
    "rerun.repeatable",
    "rerun.reference",
)
# These carry no marks unless a rubric names them in full. Their failures cost through the checks that they block.
UNMARKED = ("generator.live",)
# Parts that results name, and that a rubric cannot.
EXTRA_RUN = "extra-run"  # of generator.live: a fault that shows only in a maze that carries no marks
TOO_SMALL = "too-small"  # of maze.size and generator.algorithm
UNANSWERED = "unanswered"  # of maze.size: a case with no maze
UNREAD = "unread"  # of output.sections: drawings or lines that are there, but cannot be read
# These parts have results of their own beside that of the whole check, and only where a rubric or a gate names them.
PATH_PART_IDS = ("path.valid/drawing", "path.valid/list")
PART_IDS = ("submission.files/files", "submission.files/text", *PATH_PART_IDS)


def selects(pattern: str, check_id: str, part: str | None = None) -> bool:
    """Whether a rubric's or a gate's pattern, such as "path.*" or "submission.files/text", names this check."""
    if check_id in UNMARKED:
        return pattern == check_id
    if f"{check_id}/{part}" in PATH_PART_IDS:
        return pattern == f"{check_id}/{part}"
    return fnmatchcase(check_id, pattern) or pattern == f"{check_id}/{part}"
