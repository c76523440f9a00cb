"""One student's place in a class download."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    id: str
    items: tuple[tuple[str, Path], ...] = ()  # files and folders, by the names that the student gave them
    student: str | None = None
    lms_id: str | None = None  # what the import file calls this student
    submitted: datetime | None = None  # may have no zone
    late: bool = False  # the LMS says so
    held: str | None = None  # why there is nothing to examine, and a person must grade it
    remarks: tuple[str, ...] = ()  # for the instructor
    feedback_name: str | None = None  # under this name in a zip, the LMS hands a file back to the same student
