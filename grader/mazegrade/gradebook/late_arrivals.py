"""Adds rows to the instructor's marks file, in that file's own form. No byte that is there already changes."""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.files import write_atomically
from mazegrade.gradebook.directory import Directory
from mazegrade.gradebook.marks import marks_table
from mazegrade.gradebook.table import CODE_PAGES, Table, csv_text, fold
from mazegrade.intake.entry import Entry
from mazegrade.model.assignment import Assignment
from mazegrade.text import NotText, decode

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252", *CODE_PAGES, "cp437")


def add_rows(path: Path, students: Sequence[Entry], directory: Directory, assignment: Assignment) -> list[str]:
    """Give each of these students an empty row, unless they have one. Returns notices for the instructor."""
    missing = list(students)
    try:
        names = [name for entry in students for name in (entry.id, entry.student) if name]
        table, column = marks_table(path, assignment, names)
        present = {found[0] for row in table.rows if len(found := directory.find(row.cells[column])) == 1}
        missing = [entry for entry in students if entry.id not in present]
        added = _append(table, column, missing, directory) if missing else []
    except (OSError, UsageError) as error:  # a spreadsheet may hold the file open, or be saving it
        cause = error.strerror if isinstance(error, OSError) else error
        return [f"No row could be added to {path} for {_listed(missing)}: {cause}."] if missing else []
    notices = [f"{path} has a new row for {_listed(added)}."] if added else []
    if left := [entry for entry in missing if entry not in added]:
        notices.append(f"The encoding of {path} cannot spell {_listed(left)}. Save it as CSV UTF-8 to get their rows.")
    return notices


def _listed(entries: Sequence[Entry]) -> str:
    more = f" and {len(entries) - 5} more" if len(entries) > 5 else ""
    return ", ".join(entry.id for entry in entries[:5]) + more


def _append(table: Table, column: int, students: Sequence[Entry], directory: Directory) -> list[Entry]:
    data = table.path.read_bytes()
    encoding = _encoding(data, table.text)
    if not encoding:
        return []
    text = data.decode(encoding)
    line_end = found[0] if (found := re.search(r"\r\n|\n|\r", text)) else "\r\n"
    rows, added = [], []
    for entry in students:
        keys = (key for key in (entry.id, entry.lms_id) if key and _can_spell(key, encoding))
        if key := next((key for key in keys if directory.find(key) == [entry.id]), None):
            name = entry.student if entry.student and _can_spell(entry.student, encoding) else ""
            cells = [name if fold(heading) == "name" else "" for heading in table.header]
            cells[column] = key
            rows.append(csv_text([cells], delimiter=table.delimiter).removesuffix("\r\n") + line_end)
            added.append(entry)
    if added:
        addition = ("" if text.endswith(("\n", "\r")) else line_end) + "".join(rows)
        needs_mark = encoding == "utf-8" and data.isascii() and not addition.isascii()  # or Excel garbles the name
        write_atomically(
            table.path.resolve(), (codecs.BOM_UTF8 if needs_mark else b"") + data + addition.encode(encoding)
        )
    return added


def _encoding(data: bytes, text: str) -> str | None:
    """The encoding in which `data` is `text`."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeError, NotText):
            decoded = data.decode(encoding)
            if "\0" not in decoded and decode(decoded.encode()) == text:
                return encoding
    return None


def _can_spell(text: str, encoding: str) -> bool:
    return text.encode(encoding, "replace").decode(encoding) == text
