"""Remembers which work each of the instructor's own marks was given for, and lists those that outlive it.

A mark that is new in the marks file was given for the work of the last finished run, since that is what the instructor
had to look at. It stays tied to that work until the mark, or the row's `confirmed` cell, changes.
"""

import hashlib
import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from mazegrade.batch.store import stored_works
from mazegrade.files import write_atomically
from mazegrade.gradebook.enrolment import stems
from mazegrade.gradebook.marks_file import Marks
from mazegrade.gradebook.roster import Roster, Student
from mazegrade.intake import Unopenable
from mazegrade.intake.entry import Entry
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.intake.packing import digest, pack
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Concern

_FILE = "hand-marks.json"
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError)
_REMEDY = (
    "Change or clear it in the marks file. To keep it, write something new in that row under the heading "
    '"confirmed", such as today\'s date.'
)


@dataclass(frozen=True)
class MarkedWork:
    """One submission to one assignment."""

    digest: str
    assignment: str
    outline: str | None  # the assignment's title and total; a version 1 folder does not hold them


@dataclass(frozen=True)
class StudentHistory:
    work: MarkedWork
    aliases: tuple[str, ...]  # names that stay the same when the student's file gets another
    given_for: Mapping[str, MarkedWork]  # by the fingerprint of each mark


@dataclass(frozen=True)
class History:
    marks_file: str  # a fingerprint of the path given with --marks
    students: Mapping[str, StudentHistory]


def read_history(out: Path) -> History:
    """Call it before any submission is examined, which overwrites what a version 1 folder knows."""
    with suppress(*_DAMAGE):
        stored = json.loads((out / RESULTS_MARK / _FILE).read_bytes())
        students = {
            name: StudentHistory(
                MarkedWork(**one["work"]),
                tuple(one["aliases"]),
                {mark: MarkedWork(**work) for mark, work in one["given_for"].items()},
            )
            for name, one in stored["students"].items()
        }
        return History(stored["marks_file"], students)
    # The first release kept no history, but its stored results say which work it graded last.
    students = {
        name: StudentHistory(MarkedWork(work, assignment, None), _aliases(Entry(name)), {})
        for name, work, assignment in (stored_works(out) if (out / "results.json").exists() else ())
    }
    history = History("", students)
    if students:
        write_history(out, history)
    return history


def write_history(out: Path, history: History) -> None:
    text = json.dumps({"version": 1, **vars(history)}, sort_keys=True, default=vars)
    write_atomically(out / RESULTS_MARK / _FILE, text)


def with_outlived_marks(
    roster: Roster, assignment: Assignment, past: History, marks: Path | None, skip: Collection[Path]
) -> tuple[Roster, History]:
    """The roster with a concern for each student whose marks were given for other work, and the history to store."""
    marks_file = _fingerprint(str(marks.resolve())) if marks else ""
    outline = f"{assignment.title}, out of {sum(item.points for item in assignment.rubric):g}"
    works = {student.work.id: student.work for student in roster.students}
    digests = {name: _digest(work, skip) for name, work in works.items()}
    present = {student.entry.id for student in roster.students}
    # Those who have left are kept, since they may be back in the next download.
    departed = {name: record for name, record in past.students.items() if name not in present}
    students, records = [], dict(departed)
    for student in roster.students:
        now = MarkedWork(digests[student.work.id], assignment.name, outline)
        before = (
            past.students.get(student.entry.id) or _under_another_id(student, departed) or StudentHistory(now, (), {})
        )
        # Another marks file, brought along with another assignment, was written for that one.
        fresh_start = marks_file != past.marks_file and not _same_assignment(before.work, now)
        looked_at = now if fresh_start else before.work
        given = _hand_marks(student.marks)
        given_for = {mark: before.given_for.get(mark, looked_at) for mark in given}
        records[student.entry.id] = StudentHistory(now, _aliases(student.entry), given_for)
        concerns = _concerns({given[mark]: work for mark, work in given_for.items()}, now)
        students.append(replace(student, concerns=student.concerns + concerns))
    return replace(roster, students=tuple(students)), History(marks_file, records)


def _aliases(entry: Entry) -> tuple[str, ...]:
    return (entry.lms_id,) if entry.lms_id and not entry.items else (entry.lms_id or "", stems(entry)[-1])


def _under_another_id(student: Student, departed: Mapping[str, StudentHistory]) -> StudentHistory | None:
    """ann.txt may come back as ann.zip, and a student who had handed in nothing comes under the download's name."""
    aliases = set(filter(None, _aliases(student.entry)))
    same = (record for record in departed.values() if not aliases.isdisjoint(record.aliases))
    return next(same, None) or departed.get(student.work.id)


def _digest(entry: Entry, skip: Collection[Path]) -> str:
    if not entry.items:
        return "held" if entry.held else "nothing"
    try:
        return digest(pack(entry, skip))
    except (Unopenable, OSError):
        return "unreadable"


def _hand_marks(marks: Marks) -> dict[str, str]:
    """What to call each mark of a row, by a fingerprint that changes with the mark and with its confirmation."""
    values: dict[str, object] = {f"mark for {name}": points for name, points in marks.given.items()}
    if marks.override is not None:
        values = {"override": (marks.override, marks.reason)}  # the other marks then count for nothing
    elif marks.submitted or marks.days_late is not None:
        values["time of submission"] = (str(marks.submitted), marks.days_late)
    return {_fingerprint((name, value, marks.confirmed)): name for name, value in values.items()}


def _fingerprint(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]


def _same_assignment(then: MarkedWork, now: MarkedWork) -> bool:
    return then.assignment == now.assignment and then.outline in (None, now.outline)


def _concerns(given_for: Mapping[str, MarkedWork], now: MarkedWork) -> tuple[Concern, ...]:
    concerns = []
    for name, then in given_for.items():
        if not _same_assignment(then, now):
            which = f"{then.assignment} ({then.outline.strip(', ')})" if then.outline else then.assignment
            detail = f"Your {name} still counts, but you gave it for the assignment {which}."
            concerns.append(Concern("Your mark was given for another assignment", _REMEDY, detail))
        elif then.digest != now.digest:
            detail = f"Your {name} still counts, but the submission has changed since you gave it."
            concerns.append(Concern("Your mark was given for an earlier submission", _REMEDY, detail))
    return tuple(concerns)
