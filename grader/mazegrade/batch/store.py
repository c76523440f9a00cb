"""What a results folder remembers: each unscored report, so that only what has changed is examined again."""

import json
import secrets
import shlex
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from mazegrade.batch.digests import release_digest, short_hash
from mazegrade.checks import outside_checks
from mazegrade.files import write_atomically
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.model.assignment import Assignment, CopyRules, Deadline, RunRules
from mazegrade.model.report import CheckResult, Report
from mazegrade.report.json_report import check_from_json, report_from_json, report_to_json

FORMAT = 2  # version 1 held the report as plain JSON
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, zlib.error)
_SHARED_CHECKS = 20_000


def class_secret(out: Path | None) -> str:
    """What the extra runs and the mazes made to order follow from: the results folder's secret, or else a new one."""
    return _stored_secret(out) or secrets.token_hex(16)


def keep_secret(out: Path, secret: str) -> None:
    if not _stored_secret(out):
        write_atomically(out / RESULTS_MARK / "secret", f"{secret}\n")


def _stored_secret(out: Path | None) -> str:
    path = out / RESULTS_MARK / "secret" if out else None
    return path.read_text(errors="replace").strip() if path and path.is_file() else ""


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


def stored_works(out: Path) -> Iterator[tuple[str, str, str]]:
    """For each stored result, of either version: the submission, the digest of its work, and the assignment."""
    for path in sorted((out / RESULTS_MARK / "results").glob("*.json")):
        with suppress(*_DAMAGE):
            record = json.loads(path.read_bytes())
            names = record["report"] if record["version"] == 1 else record
            yield names["submission"], record["digest"], names["assignment"]


class Store:
    def __init__(self, out: Path, assignment: Assignment, sandbox: str, secret: str) -> None:
        self._folder = out / RESULTS_MARK / "results"
        self._folder.mkdir(parents=True, exist_ok=True)
        self._assignment = assignment
        self._secret = secret
        self._common = (release_digest(), sandbox, examining_digest(assignment))
        # Most results are the same for most students, so each is parsed once and shared.
        self._parse_check = lru_cache(_SHARED_CHECKS)(_parse_check)

    def get(self, student: str, digest: str, own_run: RunRules | None) -> Report | None:
        """None if there is no result, or it is damaged, or anything that it rests on has changed."""
        with suppress(*_DAMAGE):
            record = json.loads(self._path(student).read_bytes())
            if record["version"] == FORMAT and record["digest"] == digest:
                head, *checks = zlib.decompress(b64decode(record["report"])).split(b"\n")
                source, without_checks = json.loads(head)
                report = report_from_json(without_checks)
                if record["conditions"] == self._conditions(report, own_run):
                    return self._renamed(replace(report, checks=tuple(map(self._parse_check, checks))), source)
        return None

    def put(self, report: Report, digest: str, own_run: RunRules | None) -> None:
        """A grader's error is not kept, so that the next run tries again.

        The report is compressed to a tenth of its size, with a line for each check. zlib's checksum shows any damage.
        """
        if any(check.status == "error" for check in report.checks):
            return
        data = report_to_json(report)
        lines = map(json.dumps, [[self._assignment.source, {**data, "checks": []}], *data["checks"]])
        record = {
            "version": FORMAT,
            "submission": report.submission,
            "assignment": report.assignment,
            "conditions": self._conditions(report, own_run),
            "digest": digest,
            "report": b64encode(zlib.compress("\n".join(lines).encode())).decode(),
        }
        write_atomically(self._path(report.submission), json.dumps(record))

    def _conditions(self, report: Report, own_run: RunRules | None) -> str:
        """The secret decides a program's extra runs, and the mazes that are made to order."""
        uses_secret = report.kind == "program" or any(case.kind for case in self._assignment.cases)
        return short_hash((self._common, own_run, self._secret if uses_secret else None))

    def _renamed(self, report: Report, source: str | None) -> Report:
        """As if it had been examined under the assignment's present name."""
        if (report.assignment, source) == (self._assignment.name, self._assignment.source):
            return report
        old, new = (f" -a {shlex.quote(name or '')}" for name in (source, self._assignment.source))
        checks = (
            replace(check, reproduce=new.join(check.reproduce.rsplit(old, 1))) if check.reproduce else check
            for check in report.checks
        )
        return replace(report, assignment=self._assignment.name, checks=tuple(checks))

    def _path(self, student: str) -> Path:
        return self._folder / f"{short_hash(student)}.json"


def _parse_check(line: bytes) -> CheckResult:
    return check_from_json(json.loads(line.decode()))
