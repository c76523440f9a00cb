"""What can be said only of a whole class, once every mark is known."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from mazegrade.batch.copies import compare_sources
from mazegrade.batch.examining import runs_by_student
from mazegrade.batch.moves import moves_text, note_moves
from mazegrade.batch.options import Options
from mazegrade.gradebook.attention import with_attention
from mazegrade.gradebook.roster import Roster
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Report


@dataclass(frozen=True)
class Review:
    reports: list[Report]  # with the reasons why a person should look
    notices: tuple[str, ...]
    lines: tuple[str, ...]  # to print after the summary


def review_class(
    reports: Sequence[Report], roster: Roster, assignment: Assignment, options: Options, skip: Collection[Path]
) -> Review:
    """Call it while the download is open, and before the last run's files are replaced."""
    works = {student.work.id: student.work for student in roster.students if student.work.items}
    runs, notices = runs_by_student(list(works.values()), assignment)
    moves = note_moves(options.out, reports, roster, assignment, runs) if options.out else None
    flagged = with_attention(reports, roster, assignment, compare_sources(roster, assignment, options, skip))
    return Review(flagged, tuple(notices), () if moves is None else (moves_text(moves),))
