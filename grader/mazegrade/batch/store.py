"""What a results folder remembers: each unscored report, so that only what has changed is examined again."""

import hashlib
import json
import secrets
import shlex
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from mazegrade.checks import outside_checks
from mazegrade.files import write_atomically
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.model.assignment import Assignment, CopyRules, Deadline, RunRules
from mazegrade.model.report import Report
from mazegrade.report.json_report import report_from_json, report_to_json

FORMAT = 1


def class_secret(out: Path | None) -> str:
    """What the extra runs' sizes and seeds follow from. It is made once for a results folder."""
    if out is None:
        return secrets.token_hex(16)
    path = out / RESULTS_MARK / "secret"
    if not (path.is_file() and path.read_bytes().strip()):
        write_atomically(path, f"{secrets.token_hex(16)}\n")
    return path.read_text(errors="replace").strip()


def examining_digest(assignment: Assignment) -> str:
    """Of all that can change an unscored report. A copy of the file with a new rubric has the same.

    The assignment holds its plugins' code, so that counts. So does the rubric's choice of outside checks, which run
    only where it names them.
    """
    unscored = replace(assignment, name="", title="", rubric=(), gates=(), deadline=Deadline(), copies=CopyRules())
    submission = replace(assignment.submission, all_cases=False, some_cases=False)
    source = "given" if assignment.source else None
    unscored = replace(unscored, source=source, submission=submission, students={})
    return short_hash((unscored, outside_checks(assignment)))


class Store:
    def __init__(self, out: Path, assignment: Assignment, sandbox: str) -> None:
        self._folder = out / RESULTS_MARK / "results"
        self._folder.mkdir(parents=True, exist_ok=True)
        self._assignment = assignment
        self._common = (version("mazegrade"), sandbox, examining_digest(assignment))

    def get(self, student: str, digest: str, own_run: RunRules | None) -> Report | None:
        try:
            record = json.loads(self._path(student).read_bytes())
            fits = all(record[name] == value for name, value in self._key(digest, own_run).items())
            return self._renamed(report_from_json(record["report"]), record["source"]) if fits else None
        except (OSError, ValueError, LookupError, TypeError, AttributeError):  # missing, or damaged by a power cut
            return None

    def put(self, report: Report, digest: str, own_run: RunRules | None) -> None:
        """A grader's error is not kept, so that the next run tries again."""
        if any(check.status == "error" for check in report.checks):
            return
        record = {**self._key(digest, own_run), "source": self._assignment.source, "report": report_to_json(report)}
        write_atomically(self._path(report.submission), json.dumps(record))

    def _key(self, digest: str, own_run: RunRules | None) -> dict[str, object]:
        return {"version": FORMAT, "conditions": short_hash((self._common, own_run)), "digest": digest}

    def _renamed(self, report: Report, source: str | None) -> Report:
        """As if it had been examined under the assignment's present name."""
        old, new = (f" -a {shlex.quote(name or '')}" for name in (source, self._assignment.source))
        checks = (
            replace(check, reproduce=new.join(check.reproduce.rsplit(old, 1))) if check.reproduce else check
            for check in report.checks
        )
        return replace(report, assignment=self._assignment.name, checks=tuple(checks))

    def _path(self, student: str) -> Path:
        return self._folder / f"{short_hash(student)}.json"


def short_hash(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:32]
