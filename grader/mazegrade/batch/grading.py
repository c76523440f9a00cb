"""From a download to the results folder."""

from dataclasses import dataclass
from pathlib import Path

from mazegrade.assignment.model import Assignment
from mazegrade.batch.examining import Progress, examine_all
from mazegrade.batch.options import Options
from mazegrade.batch.outputs import MARKS, write_outputs
from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.attention import with_attention
from mazegrade.gradebook.final import final_report
from mazegrade.gradebook.imports import ImportFile, import_file
from mazegrade.gradebook.marks import template
from mazegrade.gradebook.roster import build_roster
from mazegrade.intake.download import open_download
from mazegrade.model.report import Report


@dataclass(frozen=True)
class Outcome:
    reports: list[Report]
    lms: str | None
    reused: int  # submissions that had not changed, and were only scored again
    notices: tuple[str, ...]  # about the whole class
    marks: Path | None
    upload: ImportFile | None


def grade_class(
    source: Path, assignment: Assignment, options: Options, progress: Progress = lambda done, total: None
) -> Outcome:
    out = options.out
    if out and out.resolve() == source.resolve():
        raise UsageError("--out must not be the folder of submissions itself. A folder inside it will do.")
    own_files = (out, options.marks, options.gradebook, Path(assignment.source) if assignment.source else None)
    skip = {path.resolve() for path in own_files if path and (path is out or path.is_file())}
    marks = options.marks or (out / MARKS if out and (out / MARKS).exists() else None)
    with open_download(source, skip, options.plain) as download:
        roster = build_roster(download, assignment, marks, options.gradebook, options.column)
        works = {student.work.id: student.work for student in roster.students}
        handed_in = [work for work in works.values() if work.items or work.held]
        examined, reused = examine_all(handed_in, assignment, options, skip, progress)
    nothing = Report("", assignment.name, notes=("Nothing was handed in.",))
    reports = [final_report(examined.get(student.work.id, nothing), student, assignment) for student in roster.students]
    reports = with_attention(reports, roster, assignment)
    upload = import_file(reports, roster, assignment, options.scale)
    if out:
        write_outputs(out, reports, roster, assignment, upload)
        marks = marks or out / MARKS
        if not marks.exists():
            write_atomically(marks, template((student.entry for student in roster.students), assignment))
    notices = roster.notices + (upload.notices if upload else ())
    return Outcome(reports, roster.lms, reused, notices, marks, upload)
