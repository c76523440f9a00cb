"""Remembers what the rubric made of each report, since scoring is a third of a regrade in which nothing has changed."""

import json
import zlib
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from mazegrade import scoring
from mazegrade.batch.digests import ReportDigests, release_digest, short_hash
from mazegrade.files import write_atomically
from mazegrade.intake.folders import RESULTS_MARK
from mazegrade.model.assignment import Assignment
from mazegrade.model.report import Adjustment, Report, RubricScore


class ScoreCache:
    """`scoring.score` under one assignment. A mark is reused only if all of the report and assignment is the same."""

    def __init__(self, out: Path, assignment: Assignment, digests: ReportDigests) -> None:
        self._path = out / RESULTS_MARK / "scores.zlib"
        self._assignment = assignment
        self._digests = digests
        self._conditions = short_hash((release_digest(), assignment))
        self._old = self._read()
        self._new: dict[str, str] = {}  # each mark as JSON, by the digest of the unscored report
        self._parse_mark = cache(_parse_mark)

    def score(self, report: Report) -> Report:
        key = self._digests.of(report)
        if key in self._old:
            self._new[key] = self._old[key]
            return _with_mark(report, self._parse_mark(self._old[key]))
        scored = scoring.score(report, self._assignment)
        if _with_mark(report, scored) == scored:  # scoring changed no field but those that are stored
            self._new[key] = _mark_as_json(scored)
        return scored

    def save(self) -> None:
        record = {"version": 1, "conditions": self._conditions, "marks": self._new}
        write_atomically(self._path, zlib.compress(json.dumps(record, sort_keys=True).encode()))

    def _read(self) -> dict[str, str]:
        with suppress(OSError, ValueError, LookupError, TypeError, zlib.error):  # missing or damaged
            record = json.loads(zlib.decompress(self._path.read_bytes()))
            if record["conditions"] == self._conditions:
                return dict(record["marks"])
        return {}


def _with_mark(report: Report, mark: Report) -> Report:
    return replace(report, score=mark.score, max_score=mark.max_score, rubric=mark.rubric, adjustments=mark.adjustments)


def _mark_as_json(report: Report) -> str:
    return json.dumps([report.score, report.max_score, report.rubric, report.adjustments], default=vars)


def _parse_mark(text: str) -> Report:
    """A report that holds only the mark."""
    score, max_score, lines, changes = json.loads(text)
    rubric = tuple(RubricScore(**line) for line in lines)
    return Report("", "", score, max_score, rubric=rubric, adjustments=tuple(Adjustment(**one) for one in changes))
