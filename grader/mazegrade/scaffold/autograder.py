"""What the Gradescope bundle's run_autograder starts: python -m mazegrade.scaffold.autograder ROOT ASSIGNMENT."""

import hashlib
import json
import sys
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from mazegrade.api import check
from mazegrade.assignment import load_assignment
from mazegrade.files import write_atomically
from mazegrade.gradebook.deadline import days_after, timing_adjustment
from mazegrade.gradebook.final import adjusted
from mazegrade.model.assignment import Deadline
from mazegrade.model.report import Report
from mazegrade.report.gradescope import gradescope_results
from mazegrade.report.terminal import terminal_report


def autograde(root: Path, assignment_file: Path) -> None:
    """If this raises, the results file that run_autograder wrote beforehand says that there is no mark."""
    started = time.monotonic()
    assignment = load_assignment(assignment_file)
    report = check(root / "submission", assignment, sandbox=False, final=True, secret=_secret(root, assignment_file))
    # A command with this container's paths in it is of no use to a student.
    report = replace(report, checks=tuple(replace(result, reproduce=None) for result in report.checks))
    if assignment.deadline.due:
        metadata = json.loads((root / "submission_metadata.json").read_bytes())
        report = _with_lateness(report, metadata, assignment.deadline)
    results = {**gradescope_results(report), "execution_time": round(time.monotonic() - started)}
    write_atomically(root / "results" / "results.json", json.dumps(results))
    sys.stdout.buffer.write(terminal_report(report).encode())  # only the instructor sees this


def _secret(root: Path, assignment_file: Path) -> str:
    """What setup.sh wrote. A bundle of the first release has none, and its assignment, which is private, stands in."""
    file = root / "source" / "secret"
    return file.read_text().strip() if file.exists() else hashlib.sha256(assignment_file.read_bytes()).hexdigest()


def _with_lateness(report: Report, metadata: dict[str, Any], deadline: Deadline) -> Report:
    """The time is the submission's own, so that grading it again changes nothing. A group has its longest extension."""
    names = {
        str(user[key]).casefold()
        for user in metadata.get("users", ())
        for key in ("email", "name", "sid")
        if user.get(key)
    }
    extension = max((due for name, due in deadline.extensions.items() if name.casefold() in names), default=None)
    days = days_after(datetime.fromisoformat(metadata["created_at"]), deadline, extension)
    if days is None or report.score is None:
        return report
    return adjusted(report, timing_adjustment(days, report.score, deadline))


if __name__ == "__main__":
    autograde(*map(Path, sys.argv[1:]))
