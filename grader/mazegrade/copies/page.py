"""The page that shows the alike passages of two works side by side."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from textwrap import dedent

from mazegrade.copies.fingerprints import SourceFingerprint, Sources, fingerprints
from mazegrade.copies.pairs import Pair
from mazegrade.report.html.render import render

_MOST_PASSAGES = 40
_MOST_LINES = 400  # of one passage
_LONGEST_LINE = 400  # characters
_MOST_PLACES = 20  # that are remembered of a fingerprint that comes again and again
_GAP = 6  # lines that may differ within one passage
_CONTEXT = 2  # lines shown before and after it


@dataclass(frozen=True)
class Span:
    file: str
    lines: frozenset[int]  # those that match

    def is_near(self, file: str, found: SourceFingerprint) -> bool:
        return file == self.file and min(self.lines) <= found.first_line <= max(self.lines) + _GAP

    def extended(self, found: SourceFingerprint) -> "Span":
        return replace(self, lines=self.lines.union(range(found.first_line, found.last_line + 1)))


@dataclass(frozen=True)
class Passage:
    left: Span
    right: Span
    size: int  # in fingerprints


@dataclass(frozen=True)
class SourceLine:
    number: int
    text: str
    matches: bool


def pair_page(pair: Pair, left: Sources, right: Sources) -> str:
    # A project may hold a file twice. Each passage on the right is shown once.
    distinct = {passage.right: passage for passage in _passages(left, right, pair.matches)}
    found = sorted(distinct.values(), key=lambda passage: -passage.size)
    shown = [
        [(span.file, _excerpt(span, sources)) for span, sources in ((passage.left, left), (passage.right, right))]
        for passage in found[:_MOST_PASSAGES]
    ]
    return render("copies", pair=pair, passages=shown, left_out=len(found) - len(shown))


def _passages(left: Sources, right: Sources, matches: Set[int]) -> Iterator[Passage]:
    """Matches that follow one another on both sides make one passage."""
    places: dict[int, list[tuple[str, SourceFingerprint]]] = defaultdict(list)
    for file, found in _matching(right, matches):
        if len(places[found.value]) < _MOST_PLACES:
            places[found.value].append((file, found))
    passage = None
    for file, found in _matching(left, places.keys()):
        onward = None
        if passage and passage.left.is_near(file, found) and len(passage.left.lines) < _MOST_LINES:
            near = [twin for name, twin in places[found.value] if passage.right.is_near(name, twin)]
            onward = near[-1] if near else None
        if passage and onward:
            passage = Passage(passage.left.extended(found), passage.right.extended(onward), passage.size + 1)
            continue
        if passage:
            yield passage
        # Of several places, the one that continues a copy is likeliest to be about as far down its file.
        name, twin = min(places[found.value], key=lambda place: abs(place[1].first_line - found.first_line))
        passage = Passage(Span(file, frozenset()).extended(found), Span(name, frozenset()).extended(twin), 1)
    if passage:
        yield passage


def _matching(sources: Sources, values: Set[int]) -> Iterator[tuple[str, SourceFingerprint]]:
    for name, text in sources.items():
        yield from ((name, found) for found in fingerprints(name, text) if found.value in values)


def _excerpt(span: Span, sources: Sources) -> list[SourceLine]:
    """The span's lines and those around them, without blank ones."""
    first = max(min(span.lines) - _CONTEXT, 1)
    last = min(max(span.lines), first + 2 * _MOST_LINES) + _CONTEXT
    text = dedent("\n".join(sources[span.file].split("\n")[first - 1 : last]).expandtabs(4))
    return [
        SourceLine(number, line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "…", number in span.lines)
        for number, line in enumerate(text.split("\n"), first)
        if line.strip()
    ]
