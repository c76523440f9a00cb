"""Whose marks have moved since the last run into this folder, and why."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from mazegrade.batch.digests import short_hash
from mazegrade.batch.store import examining_digest
from mazegrade.display import marks, one_line
from mazegrade.files import write_atomically
from mazegrade.gradebook.roster import Roster
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.lms.csv_table import csv_text, for_spreadsheet
from mazegrade.model.assignment import Assignment, RunRules
from mazegrade.model.report import Report

MOVED = "moved.csv"
_SHOWN = 20
_ITEMS_NAMED = 4
_LONGEST_LINE = 400
# What can move a mark, by the name of its digest, in the order of blame.
_CAUSES = {
    "work": "other work was handed in",
    "start": "their start was changed",
    "rules": "the assignment was changed",
    "rubric": "the rubric was changed",
    "person": "the marks file was changed",
}
StoredMark = dict[str, Any]


@dataclass(frozen=True)
class MarkMove:
    student: str
    before: float | None
    after: float | None
    why: str


def note_moves(
    out: Path, reports: Sequence[Report], roster: Roster, assignment: Assignment, runs: Mapping[str, RunRules]
) -> list[MarkMove] | None:
    """Compare with the last run, remember this one, and write moved.csv. None for a folder's first run."""
    common = {
        "rules": examining_digest(assignment),
        "rubric": short_hash((assignment.rubric, assignment.gates, assignment.submission.all_cases)),
    }
    now = {
        report.submission: {
            **_record(report),
            **common,
            "work": report.work_digest,
            "start": short_hash(runs.get(student.work.id)),
            "person": short_hash(replace(student.marks, where="", student="", feedback="")),
        }
        for report, student in zip(reports, roster.students, strict=True)
    }
    path = out / RESULTS_MARK / "last-marks.json"
    before = _last_run(path, out / "results.json")
    write_atomically(path, json.dumps({"version": 1, "students": now}))
    if before is None:
        return None
    moves = list(_moves(before, now))
    rows = [(move.student, move.before, move.after, move.why) for move in moves]
    write_atomically(out / MOVED, for_spreadsheet(csv_text([("submission", "before", "after", "why"), *rows])))
    return moves


def moves_text(moves: Sequence[MarkMove]) -> str:
    if not moves:
        return "No mark has moved since the last run."
    lines = [f"Moved since the last run: {len(moves)}"]
    for move in moves[:_SHOWN]:
        line = f"{move.student}: {_mark(move.before)} -> {_mark(move.after)}, because {move.why}"
        lines.append(f"  - {one_line(line[:_LONGEST_LINE])}")
    if len(moves) > _SHOWN:
        lines.append(f"  and {len(moves) - _SHOWN} more, in {MOVED}")
    return "\n".join(lines)


def _record(report: Report) -> StoredMark:
    items = {line.name: line.earned for line in report.rubric}
    return {"score": report.score, "items": items | {change.reason: change.points for change in report.adjustments}}


def _last_run(path: Path, results: Path) -> dict[str, StoredMark] | None:
    """A folder of the first release has no record of its own, but its results.json holds the marks."""
    unreadable = (OSError, ValueError, LookupError, TypeError)
    with suppress(*unreadable):
        return {name: {"score": one["score"], **one} for name, one in json.loads(path.read_bytes())["students"].items()}
    with suppress(*unreadable):
        return {
            one["submission"]: {
                "score": one["score"],
                "items": {line["name"]: line["earned"] for line in one["rubric"]}
                | {change["reason"]: change["points"] for change in one["adjustments"]},
            }
            for one in json.loads(results.read_bytes())["submissions"]
        }
    return None


def _moves(before: dict[str, StoredMark], now: dict[str, StoredMark]) -> Iterator[MarkMove]:
    for student, new in now.items():
        old = before.get(student)
        if old is None:
            yield MarkMove(student, None, new["score"], "they are new in the download")
        elif old["score"] != new["score"]:
            yield MarkMove(student, old["score"], new["score"], _why(old, new))
    for student in sorted(before.keys() - now.keys()):
        yield MarkMove(student, before[student]["score"], None, "they are no longer in the download")


def _why(old: StoredMark, new: StoredMark) -> str:
    causes = [words for name, words in _CAUSES.items() if name in old and old[name] != new[name]]
    old_items, new_items = old.get("items", {}), new["items"]
    changes = [
        f"{name} {_mark(old_items.get(name), 'none')} -> {_mark(new_items.get(name), 'none')}"
        for name in {**old_items, **new_items}
        if old_items.get(name) != new_items.get(name)
    ]
    more = [f"{len(changes) - _ITEMS_NAMED} more"] if len(changes) > _ITEMS_NAMED else []
    if not causes and "rules" not in old:
        causes = ["the last run was made by an earlier release"]
    elif not causes and old["score"] is None:
        causes = ["it could be graded this time"]
    elif not causes:
        same_rubric = all(old_items.get(name, earned) == earned for name, earned in new_items.items())
        causes = ["the deadline or the time of handing in changed" if same_rubric else "it was examined again"]
    if not changes or None in (old["score"], new["score"]):
        return " and ".join(causes)
    return f"{' and '.join(causes)} ({'; '.join([*changes[:_ITEMS_NAMED], *more])})"


def _mark(score: float | None, missing: str = "no mark") -> str:
    return missing if score is None else marks(score)
