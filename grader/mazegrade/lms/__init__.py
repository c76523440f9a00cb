"""The learning management systems. A new one is a subclass of `Lms` in a file of its own, and a row in `SYSTEMS`."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.lms.base import Download, Lms
from mazegrade.lms.blackboard import Blackboard
from mazegrade.lms.brightspace import Brightspace
from mazegrade.lms.canvas import Canvas
from mazegrade.lms.csv_table import fold, read_table
from mazegrade.lms.export import ColumnChoice, Export
from mazegrade.lms.moodle import Moodle

# In the order in which a download is tried. Canvas comes last, since many ordinary names fit its pattern.
SYSTEMS = {lms.name: lms for lms in (Moodle(), Brightspace(), Blackboard(), Canvas())}
_EXCUSED = ("ex", "excused", "exempt")


def lms_named(name: str | None) -> Lms:
    """None names a plain folder of submissions."""
    return SYSTEMS[name] if name else Lms()


def recognise(paths: list[Path]) -> Download | None:
    """The download that these files and folders are, or None if no LMS named them."""
    return next(filter(None, (lms.read_download(paths) for lms in SYSTEMS.values())), None)


def read_export(path: Path, choice: ColumnChoice, names: Collection[str]) -> Export:
    """`names` are those in the download. They tell the file's encoding, and which column holds groups."""
    wanted = "the columns of a Canvas gradebook, a Moodle grading worksheet, or a Blackboard or Brightspace export"
    table = read_table(path, lambda header, first_row: _exporter(header, first_row) is not None, wanted, names)
    lms = _exporter(list(table.header), list(table.rows[0].cells) if table.rows else [])
    if lms is None:
        raise UsageError(f"{path} has no header row with {wanted}")
    export = lms.read_export(table, choice, names)
    if not export.enrolled:
        raise UsageError(f"{path} lists no students")
    enrolled = (replace(one, excused=fold(one.cells[export.grade]) in _EXCUSED) for one in export.enrolled)
    return replace(export, enrolled=tuple(enrolled))


def _exporter(header: list[str], first_row: list[str]) -> Lms | None:
    fitting = (lms for lms in SYSTEMS.values() if lms.is_export(header, first_row))
    return min(fitting, key=lambda lms: lms.export_rank, default=None)
