"""What this machine has and lacks for grading."""

import os
import shutil
import sys
import tempfile
from ctypes.util import find_library
from pathlib import Path

from mazegrade.languages.language import Need, known_languages, languages_of
from mazegrade.languages.tools import install_command
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment
from mazegrade.sandbox import disk
from mazegrade.sandbox.bubblewrap import sandbox_problem, sandbox_remedy
from mazegrade.sandbox.rlimits import MEGABYTE


def needs(assignment: Assignment | None) -> list[Need]:
    """Return what grading this assignment needs. With no assignment, it is all that any project may need."""
    languages = languages_of(assignment or NO_ASSIGNMENT)
    found = [_temporary_folder(runs_programs=bool(languages))]
    if languages:
        found.append(_sandbox())
    known = known_languages(assignment or NO_ASSIGNMENT)
    included = {other for name in languages for other in known[name].includes}
    for name in sorted(languages - included):
        found += known[name].needs(assignment)
    problem = "rar and 7z archives are held, not opened"
    return [
        *found,
        Need("libarchive", find_library("archive"), install_command("libarchive13"), problem, optional=True),
    ]


def _temporary_folder(*, runs_programs: bool) -> Need:
    folder = Path(tempfile.gettempdir())
    name, remedy = "Temporary folder", "point TMPDIR at a folder on another disk"
    free = f"{folder} has {shutil.disk_usage(folder).free // MEGABYTE:,} MB free"
    if disk.is_full(folder, disk.ROOM_FOR_A_BUILD):
        return Need(name, None, f"free some space, or {remedy}", free)
    if runs_programs and sys.platform == "linux" and os.statvfs(folder).f_flag & os.ST_NOEXEC:
        return Need(name, None, remedy, f"no program can run in {folder} (noexec)")
    return Need(name, free, remedy)


def _sandbox() -> Need:
    problem, remedy = sandbox_problem(), sandbox_remedy()
    if problem is None:
        return Need("Sandbox", f"bubblewrap, {shutil.which('bwrap')}", remedy)
    return Need("Sandbox", None, remedy, problem.partition(". To mend it")[0])
