"""CSV files as spreadsheets save them, and as they can safely open them."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from mazegrade.display import marks as plain_number
from mazegrade.display import printable
from mazegrade.errors import UsageError
from mazegrade.text import NotText, decode

_DELIMITERS = ",;\t|"
CODE_PAGES = (*(f"cp{page}" for page in (*range(1250, 1258), 874, 850, 932, 936, 949, 950)), "mac_roman")
_MAX_BYTES = 64 * 1024 * 1024
_NUMBER = re.compile(r"-?(\d{1,9}([.,]\d*)?|[.,]\d+)([eE][-+]?0?\d)?")


@dataclass(frozen=True)
class CsvRow:
    line: int
    cells: tuple[str, ...]  # trimmed, and as many as the header has


@dataclass(frozen=True)
class CsvTable:
    path: Path
    header: tuple[str, ...]
    rows: tuple[CsvRow, ...]
    delimiter: str = ","
    text: str = ""  # the whole file

    def error(self, row: CsvRow, message: str) -> UsageError:
        return UsageError(printable(f"{self.path}, line {row.line}: {message}"))


def as_utf8(name: str) -> str:
    """Under an ASCII locale, a file name's accented letters arrive as escaped bytes."""
    if name.isascii():
        return name
    try:
        return name.encode(errors="surrogateescape").decode()
    except UnicodeError:
        return name


def fold(text: str) -> str:
    """What is left of a name or a heading without letter case, spacing and a spreadsheet's leading apostrophe."""
    return " ".join(unicodedata.normalize("NFKC", as_utf8(text)).casefold().replace("_", " ").split()).lstrip("'")


def plain_id(text: str) -> str:
    """An id as the LMS wrote it, where a spreadsheet has saved 101 as 101.0 or as '101."""
    found = re.fullmatch(r"'?(\d+)(?:[.,]0{1,2})?", text)
    return found[1] if found else text


def number(text: str) -> float | None:
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip().lstrip("'")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def read_table(
    path: Path, is_header: Callable[[list[str], list[str]], bool], wanted: str, names: Collection[str] = ()
) -> CsvTable:
    """`is_header` sees a row and the one after it. The `names` that the file should hold tell its code page."""
    text = _text(path, names)
    tables = [found for delimiter in _DELIMITERS if (found := _from_header(text, delimiter, is_header))]
    if not tables:
        raise UsageError(f"{path} has no header row with {wanted}")
    delimiter, (top, *rows) = max(tables, key=lambda found: len(found[1][0].cells))
    width = len(top.cells)
    padded = tuple(CsvRow(row.line, (row.cells + ("",) * width)[:width]) for row in rows)
    table = CsvTable(path, top.cells, padded, delimiter, text)
    for row in rows:
        # A decimal comma without quotes splits a number, and pushes the cells after it to the right.
        split = delimiter == "," and len(row.cells) > width and re.search(r",\d+,\d+,", ",".join(row.cells))
        if any(row.cells[width:]) or split:
            raise table.error(row, f'there are more cells than headings. Put "quotes" round a cell with a {delimiter}')
    if rows and text.count('"') % 2 and any("\n" in cell for cell in rows[-1].cells):
        raise table.error(rows[-1], "a quotation mark is opened and never closed")
    return table


def _text(path: Path, names: Collection[str]) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise UsageError(f"{path} is larger than the limit of {_MAX_BYTES >> 20} MB")
        readings = [decode(data)]
    except OSError as error:
        raise UsageError(f"cannot read {path}: {error.strerror}") from None
    except NotText as error:
        raise UsageError(f"{path}: {error}. Save it as CSV.") from None
    foreign = {fold(name) for name in names if not name.isascii()}
    if not foreign or data.isascii():
        return readings[0]
    for code_page in CODE_PAGES:
        with suppress(UnicodeError, NotText):
            readings.append(decode(data.decode(code_page).encode()))

    def names_in(text: str) -> int:
        return sum(map(fold(text).__contains__, foreign))

    return max(readings, key=names_in)


def _from_header(
    text: str, delimiter: str, is_header: Callable[[list[str], list[str]], bool]
) -> tuple[str, list[CsvRow]] | None:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], 1
    previous_limit = csv.field_size_limit(_MAX_BYTES)  # Moodle's worksheet holds the students' online text
    try:
        for cells in reader:
            if any(cell.strip() for cell in cells):
                rows.append(CsvRow(line, tuple(cell.strip() for cell in cells)))
            line = reader.line_num + 1
    finally:
        csv.field_size_limit(previous_limit)
    for index, row in enumerate(rows[:20]):
        if is_header(list(row.cells), list(rows[index + 1].cells) if index + 1 < len(rows) else []):
            return delimiter, [row, *(other for other in rows[index + 1 :] if other.cells != row.cells)]
    return None


def csv_text(rows: Iterable[Sequence[str | float | None]], quote_all: bool = False, delimiter: str = ",") -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL)
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def for_spreadsheet(text: str) -> str:
    """Excel reads UTF-8 only after a byte-order mark."""
    return text if text.isascii() else f"\ufeff{text}"


def _cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else plain_number(value)
    text = printable(value).strip()
    if text == "-" or _NUMBER.fullmatch(text):
        return text
    # Where lists are separated by semicolons, a spreadsheet starts a new cell at each one, whatever our quotes say.
    return re.sub(r"(^|[;\t\n])(?=[ \"]*[=+\-@＝＋－＠])", r"\1'", text)
