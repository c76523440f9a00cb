"""The public names of the checks, in the order that reports show them."""

from fnmatch import fnmatchcase

CHECK_IDS = (
    "submission.files",
    "program.builds",
    "program.runs",
    "tests.pass",
    "tests.coverage",
    "output.readable",
    "output.sections",
    "output.format",
    "maze.size",
    "maze.walls",
    "maze.connected",
    "maze.acyclic",
    "maze.braid",
    "maze.openings",
    "maze.tunnels",
    "maze.same",
    "path.valid",
    "path.shortest",
    "path.length",
    "visits.order",
    "visits.stop",
    "visits.count",
    "visits.connected",
    "generator.algorithm",
    "generator.random",
    "rerun.repeatable",
    "rerun.reference",
)
PART_IDS = ("submission.files/files", "submission.files/text")


def selects(pattern: str, check_id: str, part: str | None = None) -> bool:
    """Whether a rubric's or a gate's pattern, such as "path.*" or "submission.files/text", names this check."""
    return fnmatchcase(check_id, pattern) or pattern == f"{check_id}/{part}"
