"""Reads the lines between drawings as headings and facts. Any other line is taken for debug output."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from mazegrade.formats.ascii import usual
from mazegrade.formats.ascii.cell_lists import CellList, is_list_text, parse_list
from mazegrade.formats.drawings.drawing import Prose
from mazegrade.registry import Plugins
from mazegrade.solver_headings import SOLVER_HEADINGS, SolverHeading

_FILLER = re.compile(
    r"search|solution|solv(?:er|ed|ing|e)|results?|algorithm|traversal|report|output|maze"
    r"|\b(?:using|with|via|for|the|by|x)\b",
    re.IGNORECASE,
)
# Timings, prompts, commands, stack traces and the generator name a solver without heading its section.
_NO_HEADING = re.compile(
    r"(?:time|took|elapsed).*\d|\d ?(?:[nm]?s\b|mill|nano|sec)"
    r"|^(?!.*(?:sol[uv]|path|order)).*(?:generat|creat|buil[dt]|carv)"
    r"|choose|select|enter\b|press|\?|(?:completed?|finished|done|ended)\W*$|\bend of"
    r"|^at |exception|\.(?:java|py|txt|cpp|exe)\b|^\S*[$%] |^(?:PS )?[A-Z]:\\",
    re.IGNORECASE,
)

Topic = Literal["path", "length", "visited", "entrance", "exit", "tunnel", "size"]

LONGEST_LABEL = 200
# A line that holds a fact has one of these near its start.
KEYWORD = re.compile(
    r"len|path|size|dimension|route|solution|visit|explor|traver|expand|discover|search|entr|exit|tunnel"
    r"|\d ?(?:x|by) ?\d",
    re.IGNORECASE,
)
PATH_WORD = re.compile(r"path|route|solution", re.IGNORECASE)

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

_MOST_REPEATS = 3  # a label that is printed more often than this between two drawings is a debug line in a loop
_DIGITS_ALIKE = str.maketrans("023456789", "1" * 9)
_ENDS_IN_A_NUMBER = re.compile(r"\d\W*$")


@dataclass(frozen=True)
class Heading:
    solver: str
    text: str
    usual_text: str
    line: int
    is_title: bool  # little but the solver's name; otherwise it is the caption of one drawing
    contradicted_by: "Heading | None" = None  # a caption straight below it that names another solver


class SolverNames:
    """Finds solvers' names in a line."""

    def __init__(self, solvers: Mapping[str, SolverHeading]) -> None:
        # A plugin's name may begin with one of ours, so the later ones are tried first.
        self._solvers = [(name, solver) for name, solver in reversed(list(solvers.items())) if solver.pattern]
        patterns = (f"(?P<solver{index}>{solver.pattern})" for index, (_, solver) in enumerate(self._solvers))
        self._pattern = re.compile("|".join(patterns), re.IGNORECASE)
        self._usual_headings = {name: solver.usual_text for name, solver in self._solvers}

    def solver_in(self, text: str) -> str | None:
        """The solver that a text names, or None unless it names exactly one."""
        groups = {name.lastgroup for name in self._pattern.finditer(text)}
        found = [name for index, (name, _) in enumerate(self._solvers) if f"solver{index}" in groups] if groups else []
        return found[0] if len(found) == 1 else None

    def heading_in(self, text: str, line: int) -> Heading | None:
        solver = self.solver_in(text)
        if solver is None or _NO_HEADING.search(self._pattern.sub("", text)):
            return None
        other_words = re.findall("[A-Za-z]+", _FILLER.sub(" ", self._pattern.sub(" ", text)))
        return Heading(solver, text, self._usual_headings[solver], line, is_title=not other_words)


@cache
def solver_names(plugins: Plugins) -> SolverNames:
    return SolverNames(SOLVER_HEADINGS.of(plugins))


@dataclass(frozen=True)
class Fact:
    topic: Topic
    value: int | CellList | None  # None for a list that cannot be read
    line: int
    label: str = ""  # as printed; empty for a list on its own
    solver: str | None = None  # where the label names one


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
    return Fact("path", CellList((), paired=True), line, usual.LABELS["path"]) if _NO_PATH.fullmatch(text) else None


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
    return label if is_path_label(label) else None


def is_path_label(label: str) -> bool:
    """Whether the words before a list call it the path, and not the visits or the path so far."""
    last_words = re.split(r"\d[,;.]?\s+(?=[A-Z])", label[-LONGEST_LABEL:])[-1]
    return PATH_WORD.search(last_words) is not None and not _OTHER_LIST.search(last_words)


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


def read_prose(passage: Sequence[Prose], names: SolverNames, opens_the_file: bool) -> list[Heading | Fact]:
    """The headings and facts in the lines between two drawings, in order."""
    items: list[Heading | Fact] = []
    idle: set[str] = set()  # debug output is the same few lines with other numbers
    for text, line in _joined(passage):
        if (shape := text.translate(_DIGITS_ALIKE)) not in idle:
            found = _items(text, line, names)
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


def _items(text: str, line: int, names: SolverNames) -> list[Heading | Fact]:
    if is_list_text(text):
        cells = parse_list(text)
        return [Fact("path", cells, line)] if cells and len(cells.numbers) > 2 else []
    if facts := list(facts_in(text, line)):
        solver = names.solver_in(text[:LONGEST_LABEL])
        return [replace(fact, solver=solver) for fact in facts]
    heading = names.heading_in(text, line) if len(text) <= LONGEST_LABEL else None
    return [heading] if heading else []
