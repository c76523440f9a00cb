"""What the lines between two drawings say. Anything that is not plainly a heading or a claim is debug output."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.read.drawings.sketch import Prose
from mazegrade.read.reports.cell_lists import CellList, is_list_text, parse_list
from mazegrade.read.reports.headings import Heading, heading_in, solver_in

Topic = Literal["path", "length", "visited", "entrance", "exit", "tunnel", "size"]


@dataclass(frozen=True)
class Fact:
    topic: Topic
    value: int | CellList | None  # None for a list that cannot be read
    line: int
    label: str = ""  # as printed; empty for a list on its own
    solver: str | None = None  # where the label names one


_LONGEST_LABEL = 200
_CELLS = r"(?:cells?|nodes?|rooms?|vertices|vertexes|squares?|spaces|tiles)"
_SEEN = r"(?:visit+ed|visits|explored|travers?ed|expanded|discovered|searched)"
# What may stand between a keyword and its number: a few more words, a size, a solver in brackets, and a connective.
_LINK = r"(?:[^0-9:=]|\d+ ?x ?\d+){0,50}?(?:[:=]|\b(?:is|was|of|were))?[\s:=>-]*+"
_NUMBER = r"(?<![\d.(\[,])(?P<number>(?:(?<=\s)-)?\d{1,18})(?:\.0)?(?!\d|[.,]\d|\s*(?:x ?\d|[,>-]+\s*\d|%|[nm]?s\b|mill|nano|sec)| +\d)"
_COUNTS: tuple[tuple[Topic, re.Pattern[str]], ...] = tuple(
    (topic, re.compile(pattern, re.IGNORECASE))
    for topic, pattern in (
        ("length", rf"(?:len(?:gth|ght|th)|path[ _]?(?:len\b|size)|size of (?:\w+ ){{0,3}}path){_LINK}{_NUMBER}"),
        ("length", rf"{_CELLS} (?:in|on) (?:\w+ ){{0,3}}path{_LINK}{_NUMBER}"),
        ("length", rf"path (?:is|was|has) {_NUMBER} {_CELLS}"),
        ("visited", rf"{_SEEN}{_LINK}{_NUMBER}"),
        ("visited", rf"{_NUMBER} (?:total )?{_CELLS} (?:were |was )?{_SEEN}"),
    )
)  # type: ignore[misc]
_OTHER_COUNT = re.compile(
    r"time|order|unvisited|not visited|generat|stack|queue|steps|moves|edges|enter|input|\?|(?:maze|grid|side|row) len",
    re.IGNORECASE,
)
_KEYWORD = re.compile(
    r"len|path|size|route|solution|visit|explor|traver|expand|discover|search|entr|exit|tunnel|\d ?x ?\d", re.IGNORECASE
)
_PATH_LABEL = re.compile(r"path|route|solution", re.IGNORECASE)
_OTHER_LIST = re.compile(
    r"visit|order|travers|explor|discover|len(?:g|th)|size|time|current|so far|file|cost", re.IGNORECASE
)
_LIST_START = re.compile(r"[(\[{<]+\s*(?:[xr]\w{0,2} ?[=:] ?)?-?\d|(?<![\w.])\d+(?=\s*[,;>→-]|\s+\d|\s*$)")
_AFTER_LIST = re.compile(r"len(?:g|th)|path|visit|total|number|cells\b", re.IGNORECASE)
_PLACES = re.compile(r"\s*(entrance|exit|tunnel):((?:\s*\(\d{1,9}, ?\d{1,9}\)){1,2})\s*", re.IGNORECASE)
_SIZE = re.compile(
    r"\W*+(?:(?:maze|graph|grid)(?: (?:with|of))? ?)?(?:size|dimensions?)[\s:=]*+(\d{1,7})(?: ?(?:x|by|,) ?(\d{1,7}))?\W*"
    r"|\W*+(?:(?:maze|graph|grid)\W*+)?(\d{1,7}) ?(?:x|by) ?(\d{1,7})(?: maze| grid)?\W*",
    re.IGNORECASE,
)


def read_prose(passage: Sequence[Prose]) -> list[Heading | Fact]:
    """The headings and facts in the lines between two drawings, in order."""
    items: list[Heading | Fact] = []
    for prose in _joined(passage):
        items += _items(prose.text, prose.line)
    # A count that is printed over and over is a debug line in a loop.
    repeats = Counter((item.topic, item.label) for item in items if isinstance(item, Fact))
    looping = {key for key, count in repeats.items() if count > 3 and key[0] != "tunnel"}
    return [item for item in items if isinstance(item, Heading) or (item.topic, item.label) not in looping]


def _joined(passage: Sequence[Prose]) -> Iterator[Prose]:
    """Puts a value on its label's line, and a list that runs over several lines on one."""
    parts: list[str] = []
    first = last = 0
    for prose in passage:
        text = prose.text.strip()
        if parts and _continues(parts, text, prose.line - last):
            parts.append(text)
        else:
            if parts:
                yield Prose(" ".join(parts), first)
            parts, first = [text], prose.line
        last = prose.line
    if parts:
        yield Prose(" ".join(parts), first)


def _continues(parts: Sequence[str], text: str, distance: int) -> bool:
    if distance > 2 or not is_list_text(text):
        return False
    above = parts[-1]
    if len(parts) == 1 and not re.search(r"\d\W*$", above[-20:]):
        return len(above) <= _LONGEST_LABEL and _KEYWORD.search(above) is not None
    if distance > 1:
        return False
    if text.isdigit() or above.isdigit():  # one cell index a line, under a label
        return text.isdigit() and above.isdigit() and _PATH_LABEL.search(parts[0][:_LONGEST_LABEL]) is not None
    return is_list_text(above) or (len(parts) == 1 and _path_label(above) is not None)


def _items(text: str, line: int) -> Iterator[Heading | Fact]:
    if is_list_text(text):
        if line == 1 and re.fullmatch(r"\d{1,7} \d{1,7}", text):
            yield Fact("size", parse_list(f"({text})"), line)
        elif (cells := parse_list(text)) and len(cells.numbers) > 2:
            yield Fact("path", cells, line)
        return
    facts = list(_facts(text, line)) if _KEYWORD.search(text, 0, _LONGEST_LABEL) else []
    solver = solver_in(text[:_LONGEST_LABEL]) if facts else None
    yield from (replace(fact, solver=solver) for fact in facts)
    if not facts and len(text) <= _LONGEST_LABEL and (heading := heading_in(text, line)):
        yield heading


def _facts(text: str, line: int) -> Iterator[Fact]:
    if len(text) <= _LONGEST_LABEL:
        if place := _PLACES.fullmatch(text):
            yield Fact(place[1].lower(), parse_list(place[2]), line, place[1])  # type: ignore[arg-type]
            return
        if size := _SIZE.fullmatch(text):
            numbers = [number for number in size.groups() if number]
            yield Fact("size", parse_list(f"({numbers[0]},{numbers[-1]})"), line)
            return
    if label := _path_label(text):
        after = _AFTER_LIST.search(text, len(label))
        listed, text = (text[len(label) : after.start()], text[after.start() :]) if after else (text[len(label) :], "")
        yield from _counts(label, line)
        cells = parse_list(listed)
        if cells or listed.count("(") > 1:
            yield Fact("path", cells, line, label.strip())
    elif re.fullmatch(r"path: ?(?:none|\[\])", text, re.IGNORECASE):
        yield Fact("path", CellList((), paired=True), line, "Path:")
    if len(text) <= _LONGEST_LABEL:
        yield from _counts(text, line)


def _path_label(text: str) -> str | None:
    """The words before a list, if they call it a path."""
    colon = text.find(":", 0, _LONGEST_LABEL)
    starts = list(_LIST_START.finditer(text, 0, _LONGEST_LABEL))
    # In "Path from (0,0) to (3,3): ..." the list begins after the colon.
    start = next((start for start in starts if start.start() > colon), starts[0] if starts else None)
    if start is None:
        return None
    label = text[: start.start()]
    last_words = re.split(r"\d[,;.]?\s+(?=[A-Z])", label)[-1]
    return (
        label
        if _PATH_LABEL.search(last_words) and not _OTHER_LIST.search(last_words) and not _is_count(text, start)
        else None
    )


def _is_count(text: str, start: re.Match[str]) -> bool:
    """Whether the label belongs to one number, as in "Cells on the path: 9"."""
    return start[0].isdigit() and not text[start.end() :].strip(" .") and start[0] != "0"


def _counts(text: str, line: int) -> Iterator[Fact]:
    found: dict[Topic, re.Match[str]] = {}
    for topic, pattern in _COUNTS:
        if topic not in found and (count := pattern.search(text)):
            found[topic] = count
    begin = 0
    for topic, count in sorted(found.items(), key=lambda entry: entry[1].start()):
        label = text[begin : count.start("number")].strip(" ,;\t")
        if not _OTHER_COUNT.search(label) and count.start("number") >= begin:
            yield Fact(topic, int(count["number"]), line, label or count[0])
        begin = count.end()
