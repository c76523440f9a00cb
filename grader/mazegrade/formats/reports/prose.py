"""What the lines between two drawings say. Anything that is not plainly a heading or a claim is debug output."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.formats.drawings.sketch import Prose
from mazegrade.formats.reports.cell_lists import is_list_text, parse_list
from mazegrade.formats.reports.facts import KEYWORD, LONGEST_LABEL, PATH_WORD, Fact, facts_in, path_label
from mazegrade.formats.reports.headings import Heading, heading_in, solver_in

_MOST_REPEATS = 3  # a label that is printed more often than this between two drawings is a debug line in a loop
_DIGITS_ALIKE = str.maketrans("023456789", "1" * 9)
_ENDS_IN_A_NUMBER = re.compile(r"\d\W*$")


def read_prose(passage: Sequence[Prose], opens_the_file: bool) -> list[Heading | Fact]:
    """The headings and facts in the lines between two drawings, in order."""
    items: list[Heading | Fact] = []
    idle: set[str] = set()  # debug output is the same few lines with other numbers
    for text, line in _joined(passage):
        if (shape := text.translate(_DIGITS_ALIKE)) not in idle:
            found = _items(text, line)
            items += found
            if not found:
                idle.add(shape)
    last = passage[-1]
    if opens_the_file and re.fullmatch(r"\s*\d{1,7} \d{1,7}\s*", last.text):
        items.append(Fact("size", parse_list(f"({last.text})"), last.line))
    repeats = Counter((item.topic, item.label) for item in items if isinstance(item, Fact))
    looping = {key for key, count in repeats.items() if count > _MOST_REPEATS and key[0] != "tunnel"}
    return [item for item in items if isinstance(item, Heading) or (item.topic, item.label) not in looping]


def _joined(passage: Sequence[Prose]) -> Iterator[tuple[str, int]]:
    """Puts a value on its label's line, and a list that runs over several lines on one."""
    parts: list[str] = []
    first = last = 0
    for prose in passage:
        text = prose.text.strip()
        if parts and _continues(parts, text, prose.line - last):
            parts.append(text)
        else:
            if parts:
                yield " ".join(parts), first
            parts, first = [text], prose.line
        last = prose.line
    yield " ".join(parts), first


def _continues(parts: Sequence[str], text: str, distance: int) -> bool:
    if distance > 2 or not is_list_text(text):
        return False
    above = parts[-1]
    if len(parts) == 1 and not _ENDS_IN_A_NUMBER.search(above[-20:]):
        return len(above) <= LONGEST_LABEL and KEYWORD.search(above) is not None
    if distance > 1:
        return False
    if text.isdigit() or above.isdigit():  # one cell index a line, under a label
        is_under_a_label = (
            PATH_WORD.search(parts[0], 0, LONGEST_LABEL) and "len" not in parts[0][:LONGEST_LABEL].lower()
        )
        return text.isdigit() and above.isdigit() and bool(is_under_a_label)
    return len(parts) > 1 or is_list_text(above) or path_label(above) is not None


def _items(text: str, line: int) -> list[Heading | Fact]:
    if is_list_text(text):
        cells = parse_list(text)
        return [Fact("path", cells, line)] if cells and len(cells.numbers) > 2 else []
    if facts := list(facts_in(text, line)):
        solver = solver_in(text[:LONGEST_LABEL])
        return [replace(fact, solver=solver) for fact in facts]
    heading = heading_in(text, line) if len(text) <= LONGEST_LABEL else None
    return [heading] if heading else []
