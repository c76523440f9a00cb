"""Bytes to mazes and the claims made about them. Nothing is judged here, and nothing is guessed."""

from collections.abc import Callable
from dataclasses import replace

from mazegrade.collector import collector_paused
from mazegrade.formats.documents.mazes import read_json
from mazegrade.formats.documents.scan import MAZE_KEY
from mazegrade.formats.drawings.tiles import unread_grid
from mazegrade.formats.limits import MAX_FILE_BYTES, MAX_LINES, Budget
from mazegrade.formats.markup import without_markup
from mazegrade.formats.postscript.pages import is_postscript, read_postscript
from mazegrade.formats.refusal import EXAMPLE, OverLimit, worded
from mazegrade.formats.reports.report import read_report
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment
from mazegrade.model.reading import Reading
from mazegrade.text import NotText, decode, plain

__all__ = ["read"]


def read(data: bytes, assignment: Assignment = NO_ASSIGNMENT) -> Reading:
    """Everything that an output says. What cannot be read becomes a refusal, never an exception."""
    lines: list[str] = []
    try:
        text = _text(data)
        lines = text.split("\n")
        with collector_paused():
            return replace(_read_text(without_markup(text)), lines=lines)
    except NotText as error:
        hint = f"Hand in the text that the program prints, not a picture or a document of it. {EXAMPLE}"
        return Reading(None, refusals=(worded(str(error), hint=hint),))
    except OverLimit as error:
        return Reading(None, refusals=(error.remark,), lines=lines)


def _text(data: bytes) -> str:
    if len(data) > MAX_FILE_BYTES:
        raise OverLimit(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    text = decode(data)
    if text.count("\n") > MAX_LINES:
        raise OverLimit(f"the file has more than the limit of {MAX_LINES:,} lines")
    return plain(text)


def _read_text(text: str) -> Reading:
    if not text or text.isspace():
        return Reading(None, refusals=(worded("the file is empty", 1, EXAMPLE),))
    if is_postscript(text):
        return read_postscript(text, Budget(len(text)))

    # A report's debug lines can look like JSON, so JSON goes first only where it has a maze's keys.
    readers: list[Callable[[str, Budget], Reading]] = [read_report, read_json]
    if MAZE_KEY.search(text):
        readers.reverse()
    refused = []
    for reader in readers:
        reading = reader(text, Budget(len(text)))
        if reading.mazes:
            return reading
        if reading.refusals:
            refused.append(reading)
    if refused:
        return refused[0]
    if grid := unread_grid(text.split("\n")):
        return Reading(None, refusals=(grid,))
    line = text.count("\n", 0, len(text) - len(text.lstrip())) + 1
    return Reading(
        None, refusals=(worded("no maze was found: no line begins a drawing or a JSON maze", line, EXAMPLE),)
    )
