"""Checks one submission. The command line and the pytest plugin are thin callers of this."""

import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from mazegrade.assignment import NO_ASSIGNMENT, Assignment, load_assignment
from mazegrade.assignment.validate import nearest
from mazegrade.errors import UsageError
from mazegrade.formats.limits import MAX_FILE_BYTES
from mazegrade.intake import Unopenable, open_submission
from mazegrade.languages.language import source_suffixes
from mazegrade.model.report import Report
from mazegrade.pipeline.examine import examine, examine_output, unopenable
from mazegrade.scoring import score
from mazegrade.scoring.cases import forecast, held_to_cases

LOCAL_ASSIGNMENT = Path("assignment.toml")


def check(
    path: str | os.PathLike[str],
    assignment: str | os.PathLike[str] | Assignment | None = None,
    *,
    cases: Sequence[str] = (),
    sandbox: bool = True,
    final: bool = False,
    secret: str = "",
    given: str | os.PathLike[str] | None = None,
) -> Report:
    """Judge and mark an output file, a project folder, an archive, or standard input ("-").

    `assignment` is a preset's name or a TOML file. Without it, ./assignment.toml is used, and without that the work is
    held to what it claims itself. `cases` runs a program on those cases alone. Programs run in the sandbox where this
    machine has one, unless `sandbox` is false. `final` gives the mark that `grade` would, which asks for mazes that
    are large enough. The size and seeds of the extra runs follow from `secret`. With `given`, a saved output is judged
    as the answer to the maze in that file. Raises UsageError for a missing path or a bad assignment.
    """
    if assignment is None:
        assignment = load_assignment(LOCAL_ASSIGNMENT, found=True) if LOCAL_ASSIGNMENT.is_file() else NO_ASSIGNMENT
    rules = replace(_only(load_assignment(assignment), cases), secret=secret)
    if given is not None:
        answer = _bytes_of(path, "with a given maze, the submission must be one file of saved output")
        name = "stdin" if os.fspath(path) == "-" else Path(path).name
        return score(examine_output(answer, name, rules, _bytes_of(given, "it must be a file")), rules)
    report = _examined(path, rules, sandbox)
    if final:
        report = held_to_cases(report, rules)
    elif not cases and (note := forecast(report, rules)):
        report = replace(report, notes=(*report.notes, note))
    return score(report, rules)


def _bytes_of(path: str | os.PathLike[str], if_folder: str) -> bytes:
    """One byte more than a reader takes is enough for its refusal."""
    if os.fspath(path) == "-":
        return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
    if os.path.isdir(path):
        raise UsageError(f"{os.fspath(path)} is a folder: {if_folder}")
    try:
        with open(path, "rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise UsageError(f"cannot read {os.fspath(path)}: {error.strerror}") from None


def _examined(path: str | os.PathLike[str], assignment: Assignment, sandbox: bool) -> Report:
    if os.fspath(path) == "-":
        return examine_output(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "stdin", assignment)
    try:
        with open_submission(path, source_suffixes(assignment)) as submission:
            own = replace(assignment, run=assignment.students.get(submission.id, assignment.run))
            report = examine(submission, own, "auto" if sandbox else "off")
            return replace(report, notes=(*submission.remarks, *report.notes))
    except Unopenable as refusal:
        return unopenable(Path(path).name, assignment, str(refusal), refusal.held)


def _only(assignment: Assignment, names: Sequence[str]) -> Assignment:
    known = [case.name for case in assignment.cases]
    for name in names:
        if name not in known:
            raise UsageError(f"the assignment has no case named {name!r}.{nearest(name, known)}")
    return replace(assignment, cases=tuple(c for c in assignment.cases if c.name in names)) if names else assignment
