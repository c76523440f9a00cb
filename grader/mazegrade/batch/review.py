"""What can be said only of a whole class, once every mark is known."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.batch.options import Options
from mazegrade.gradebook.attention import with_attention
from mazegrade.gradebook.roster import Roster
from mazegrade.model.report import Report


@dataclass(frozen=True)
class Review:
    reports: list[Report]  # with the reasons why a person should look


def review_class(
    reports: Sequence[Report], roster: Roster, assignment: Assignment, options: Options, skip: Collection[Path]
) -> Review:
    """Call it while the download is open, and before the last run's files are replaced."""
    return Review(with_attention(reports, roster, assignment))
