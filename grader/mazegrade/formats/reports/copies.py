"""Passes over a solver's grid that is merely printed again, so that it opens no section of its own."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from mazegrade.formats.drawings.sketch import Walls
from mazegrade.formats.reports.facts import Fact
from mazegrade.formats.reports.figures import Figure
from mazegrade.formats.reports.headings import Heading

_USUAL_SOLVERS = 2


def without_copies(items: Sequence[Figure | Heading | Fact]) -> Iterator[Figure | Heading | Fact]:
    """Two solvers may well draw the same path, or even the same visits, so a copy stays where one may be due."""
    pairs = list(zip([None, *items], items, strict=False))
    drawn = Counter(_kind(item) for above, item in pairs if isinstance(item, Figure) and not _is_copy(item, above))
    searches: defaultdict[Walls, list[Figure]] = defaultdict(list)  # the first visit grids of each maze that differ
    paths_due = 0  # visit grids that no path drawing has followed yet
    for above, item in pairs:
        if not isinstance(item, Figure) or item.is_bare:
            yield item
            continue
        is_path, known = item.contents.path is not None, searches[item.sketch.walls]
        if _is_copy(item, above):
            if drawn[_kind(item)] >= _USUAL_SOLVERS and not (is_path and paths_due):
                continue
            drawn[_kind(item)] += 1
        elif not is_path:
            is_known = any(_is_copy(item, search) for search in known)
            if is_known and len(known) == _USUAL_SOLVERS and not isinstance(above, Heading):
                continue
            if not is_known and len(known) < _USUAL_SOLVERS:
                known.append(item)
        paths_due = max(paths_due - 1, 0) if is_path else paths_due + 1
        yield item


def _kind(figure: Figure) -> tuple[Walls, bool, bool]:
    return figure.sketch.walls, figure.is_bare, figure.contents.path is None


def _is_copy(figure: Figure, other: Figure | Heading | Fact | None) -> bool:
    return (
        isinstance(other, Figure)
        and (other.sketch.walls, other.sketch.gaps) == (figure.sketch.walls, figure.sketch.gaps)
        and other.contents == figure.contents
    )
