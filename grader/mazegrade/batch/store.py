"""Each submission's unscored report, kept so that only what has changed is examined again."""

import hashlib
import json
import shlex
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from mazegrade.assignment.model import Assignment, Deadline
from mazegrade.files import write_atomically
from mazegrade.intake.download import RESULTS_MARK
from mazegrade.model.report import Report
from mazegrade.report.json_report import report_from_json, report_to_json

FORMAT = 1


class Store:
    def __init__(self, out: Path, assignment: Assignment, sandbox: str) -> None:
        self._folder = out / RESULTS_MARK / "results"
        self._folder.mkdir(parents=True, exist_ok=True)
        self._assignment = assignment
        # All that only scoring uses is left out, and so is the file's name: a copy with a new rubric runs nothing.
        source = "given" if assignment.source else None
        examined_by = replace(assignment, name="", title="", source=source, rubric=(), gates=(), deadline=Deadline())
        self._conditions = _hash((version("mazegrade"), sandbox, examined_by))

    def get(self, student: str, digest: str) -> Report | None:
        try:
            record = json.loads(self._path(student).read_bytes())
            fits = (record["version"], record["conditions"], record["digest"]) == (FORMAT, self._conditions, digest)
            return self._renamed(report_from_json(record["report"]), record["source"]) if fits else None
        except (OSError, ValueError, LookupError, TypeError, AttributeError):  # missing, or damaged by a power cut
            return None

    def put(self, report: Report, digest: str) -> None:
        """A grader's error is not kept, so that the next run tries again."""
        if any(check.status == "error" for check in report.checks):
            return
        key = {"version": FORMAT, "conditions": self._conditions, "digest": digest}
        record = {**key, "source": self._assignment.source, "report": report_to_json(report)}
        write_atomically(self._path(report.submission), json.dumps(record))

    def _renamed(self, report: Report, source: str | None) -> Report:
        """As if it had been examined under the assignment's present name."""
        old, new = (f" -a {shlex.quote(name or '')}" for name in (source, self._assignment.source))
        checks = (
            replace(check, reproduce=new.join(check.reproduce.rsplit(old, 1))) if check.reproduce else check
            for check in report.checks
        )
        return replace(report, assignment=self._assignment.name, checks=tuple(checks))

    def _path(self, student: str) -> Path:
        return self._folder / f"{_hash(student)}.json"


def _hash(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:32]
