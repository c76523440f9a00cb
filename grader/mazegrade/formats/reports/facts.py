"""The claims that one line of a report makes: a path, a count, a size, an entrance."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from mazegrade.formats.reports.cell_lists import CellList, parse_list

Topic = Literal["path", "length", "visited", "entrance", "exit", "tunnel", "size"]

LONGEST_LABEL = 200
# A line that holds a fact has one of these near its start.
KEYWORD = re.compile(
    r"len|path|size|dimension|route|solution|visit|explor|traver|expand|discover|search|entr|exit|tunnel"
    r"|\d ?(?:x|by) ?\d",
    re.IGNORECASE,
)
PATH_WORD = re.compile(r"path|route|solution", re.IGNORECASE)


@dataclass(frozen=True)
class Fact:
    topic: Topic
    value: int | CellList | None  # None for a list that cannot be read
    line: int
    label: str = ""  # as printed; empty for a list on its own
    solver: str | None = None  # where the label names one


_CELLS = r"(?:cells?|nodes?|rooms?|vertices|vertexes|squares?|spaces|tiles)"
_SEEN = r"(?:visit+ed|visits|explored|traversed|expanded|discovered|searched)"
# Between a keyword and its number stand a few more words and then a connective, or next to nothing.
_LINK = rf"(?:(?:[^0-9:=]|\d+ ?x ?\d+){{0,50}}?(?:[:=]|->|\s(?:is|was|of|were)\b)|(?: of)?(?: path| {_CELLS})?)[\s:=]*+"
# One whole number, which is no time, no share and no start of a list.
_NUMBER = (
    r"(?<![\d.(\[,])(?P<number>-?\d{1,18})(?:\.0)?"
    r"(?![\d:]|[.,]\d| +\d|\s*(?:x ?\d|[,>-]+\s*\d|%|[nm]?s\b|mill|nano|sec))"
)
_COUNTS: dict[Topic, list[re.Pattern[str]]] = {
    "length": [
        re.compile(rf"(?:len(?:gth|ght|th)|path[ _]?(?:len\b|size)|size of (?:\w+ ){{0,3}}path){_LINK}{_NUMBER}", re.I),
        re.compile(rf"{_CELLS} (?:in|on) (?:\w+ ){{0,3}}path{_LINK}{_NUMBER}", re.I),
        re.compile(rf"path (?:is|was|has) {_NUMBER} {_CELLS}", re.I),
    ],
    "visited": [
        re.compile(rf"{_NUMBER} (?:total )?{_CELLS} (?:were |was )?{_SEEN}(?!\s*[:=])", re.I),
        re.compile(rf"{_SEEN}{_LINK}{_NUMBER}", re.I),
    ],
}
_OTHER_COUNT = re.compile(
    r"time|order|unvisited|not visited|generat|stack|queue|steps|moves|edges|\benter|input|\?"
    r"|(?:maze|grid|side|row) len",
    re.IGNORECASE,
)
_OTHER_LIST = re.compile(r"visit|order|travers|explor|discover|len[gt]|size|time|current|so far|file|cost", re.I)
_LIST_START = re.compile(r"[(\[{<]+\s*(?:[xr]\w{0,2} ?[=:] ?)?-?\d|(?<![\w.])\d+(?=\s*[,;>→-]|\s+\d|\s*$)")
_AFTER_LIST = re.compile(r"[A-Za-z ]*?(?:len[gt]|path|visit|total|number|cells\b)", re.IGNORECASE)
_NO_PATH = re.compile(r"path: ?(?:none|\[\])", re.IGNORECASE)
_PLACE = re.compile(r"(entrance|exit|tunnel):((?:\s*\(\d{1,9}, ?\d{1,9}\)){1,2})", re.IGNORECASE)
_PLACE_TOPICS: dict[str, Topic] = {"entrance": "entrance", "exit": "exit", "tunnel": "tunnel"}
_SIZE = re.compile(
    r"\W*+(?:maze|graph|grid) (?:size|dimensions?)[\s:=]*+(\d{1,7})(?: ?(?:x|by|,) ?(\d{1,7}))?\W*"
    r"|\W*+(?:(?:maze|graph|grid|size)\W*+)?(\d{1,7}) ?(?:x|by) ?(\d{1,7})(?: maze| graph| grid)?\W*",
    re.IGNORECASE,
)


def facts_in(text: str, line: int) -> Iterator[Fact]:
    if not KEYWORD.search(text, 0, LONGEST_LABEL):
        return
    if len(text) <= LONGEST_LABEL and (fact := _whole_line_fact(text, line)):
        yield fact
        return
    if label := path_label(text):
        yield from _counts(label, line)
        listed, text = _split_after_list(text[len(label) :])
        cells = parse_list(listed)
        if cells or (label.rstrip().endswith(":") and re.match(r"\W+\d+, ?\d", listed)):
            yield Fact("path", cells, line, label.strip())
    if len(text) <= LONGEST_LABEL:
        yield from _counts(text, line)


def _whole_line_fact(text: str, line: int) -> Fact | None:
    if place := _PLACE.fullmatch(text):
        return Fact(_PLACE_TOPICS.get(place[1].lower(), "tunnel"), parse_list(place[2]), line, place[1])
    if size := _SIZE.fullmatch(text):
        numbers = [int(number) for number in size.groups() if number]
        return Fact("size", CellList((numbers[0], numbers[-1]), paired=True), line)
    return Fact("path", CellList((), paired=True), line, "Path:") if _NO_PATH.fullmatch(text) else None


def path_label(text: str) -> str | None:
    """The words before a list, if they call it a path."""
    colon = text.find(":", 0, LONGEST_LABEL)
    starts = list(_LIST_START.finditer(text, 0, LONGEST_LABEL))
    # In "Path from (0,0) to (3,3): ..." the list begins after the colon, and without one there is no list.
    start = next((start for start in starts if start.start() > colon), starts[0] if starts else None)
    if start is None or (start.start() > colon + 1 and re.search("from|between", text[colon + 1 : start.start()])):
        return None
    if start[0].isdigit() and start[0] != "0" and not text[start.end() :].strip(" ."):
        return None  # one number, as in "Cells on the path: 9"
    label = text[: start.start()]
    last_words = re.split(r"\d[,;.]?\s+(?=[A-Z])", label)[-1]
    return label if PATH_WORD.search(last_words) and not _OTHER_LIST.search(last_words) else None


def _split_after_list(text: str) -> tuple[str, str]:
    """A program that forgets a line break prints its next label straight after the list."""
    for words in re.finditer(r"[A-Za-z][A-Za-z ]{2,40}", text):
        if _AFTER_LIST.match(words[0]):
            return text[: words.start()].rstrip(" ([|-"), text[words.start() :]
    return text, ""


def _counts(text: str, line: int) -> Iterator[Fact]:
    found = [
        (count.start(), count, topic)
        for topic, patterns in _COUNTS.items()
        if (count := next(filter(None, (pattern.search(text) for pattern in patterns)), None))
    ]
    begin = 0
    for _, count, topic in sorted(found, key=lambda entry: entry[0]):
        label = text[begin : count.start("number")].strip(" ,;")
        if count.start("number") >= begin and not _OTHER_COUNT.search(label):
            yield Fact(topic, int(count["number"]), line, label or count[0])
        begin = count.end()
