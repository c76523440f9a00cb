"""Sorts a report's figures and facts into sections, one for each run of a solver."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from mazegrade.formats.ascii import usual
from mazegrade.formats.ascii.cell_lists import CellList, ListInMaze, is_a_path
from mazegrade.formats.ascii.figures import Figure
from mazegrade.formats.ascii.prose import Fact, Heading
from mazegrade.formats.drawings.drawing import WallPattern
from mazegrade.formats.refusal import excerpt, worded
from mazegrade.model.reading import Remark

_REMEMBERED = 8  # a label is matched with no more than this many sections above it

_USUAL_SOLVERS = len(usual.SOLVERS)


@dataclass(eq=False)
class SolverSection:
    solver: str | None
    line: int
    heading: Heading | None
    above: Figure | None  # the last drawing before it, which is its maze if it has no drawing of its own
    parts: dict[str, Figure | Fact] = field(default_factory=dict)
    departures: list[Remark] = field(default_factory=list)

    @property
    def figures(self) -> list[Figure]:
        return [part for part in self.parts.values() if isinstance(part, Figure)]

    @property
    def figure(self) -> Figure:
        figure = self.figures[0] if self.figures else self.above
        assert figure is not None
        return figure


ReportPart = Figure | SolverSection  # a bare drawing, or a section


def sort_into_sections(items: Sequence[Figure | Heading | Fact]) -> list[ReportPart]:
    sorter = _Sorter()
    ahead = _next_figures(items)
    for item, following in zip(items, ahead, strict=True):
        if isinstance(item, Heading):
            sorter.add_heading(item)
        elif isinstance(item, Figure):
            sorter.add_figure(item)
        elif item.topic in ("path", "length", "visited"):
            sorter.add_fact(item, following)
    sections = [entry for entry in sorter.entries if isinstance(entry, SolverSection)]
    if sorter.heading and len(sections) > 1 and sections[0].heading is None:
        # No heading above the first section and one below the last: they are captions, each under its drawings.
        for section in sections:
            labels = [part.solver for part in section.parts.values() if isinstance(part, Fact) and part.solver]
            section.solver, section.heading = (labels[0] if labels else None), None
    return sorter.entries


def _next_figures(items: Sequence[Figure | Heading | Fact]) -> Iterable[Figure | None]:
    def backwards() -> Iterator[Figure | None]:
        figure = None
        for item in reversed(items):
            yield figure
            figure = item if isinstance(item, Figure) else figure

    return reversed(list(backwards()))


class _Sorter:
    def __init__(self) -> None:
        self.entries: list[ReportPart] = []
        self.heading: Heading | None = None  # waits for the part that it heads
        self._open: list[SolverSection] = []  # the sections about the present maze; the last is the current one
        self._figure: Figure | None = None

    def add_heading(self, heading: Heading) -> None:
        above = self.heading
        if above and above.is_title and not heading.is_title:
            if above.solver != heading.solver:
                self.heading = replace(above, contradicted_by=heading)
        else:
            self.heading = heading

    def add_figure(self, figure: Figure) -> None:
        above, self._figure = self._figure, figure
        if (
            above
            and above.drawing.walls != figure.drawing.walls
            and (figure.is_bare or above.drawing.walls.shape != figure.drawing.walls.shape)
        ):
            # Facts may come first in a section; they then wait for their drawing.
            self._open = [section for section in self._open[-1:] if not section.figures and not figure.is_bare]
        if figure.is_bare:
            self.entries.append(figure)
        else:
            slot = "drawn path" if figure.contents.path is not None else "numbers"
            self._section_for(slot, None, figure.drawing.line).parts[slot] = figure

    def add_fact(self, fact: Fact, following: Figure | None) -> None:
        figure = self._figure or following
        if figure is None or not self._is_a_claim(fact, figure) or any(self._repeats(fact, one) for one in self._open):
            return
        section = self._rival_list(fact)
        if section and not _is_called_the_answer(fact):
            return
        section = section or self._section_for(fact.topic, fact.solver, fact.line)
        section.parts[fact.topic] = fact
        section.above = section.above or figure

    def _is_a_claim(self, fact: Fact, figure: Figure) -> bool:
        if fact.topic != "path":
            # Outside any section, counts are the generator's own.
            return bool(self._open or self.heading or fact.solver or not (self._figure or figure.is_bare))
        if fact.label:
            return True
        taken = bool(self._open) and "path" in self._open[-1].parts and not self.heading
        return not taken and isinstance(fact.value, CellList) and is_a_path(ListInMaze(fact.value, figure.maze, None))

    def _rival_list(self, fact: Fact) -> SolverSection | None:
        """The current section, if it has a path already and only one of the two lists is called the answer."""
        if fact.topic != "path" or not self._open or self.heading or fact.solver not in (None, self._open[-1].solver):
            return None
        earlier = self._open[-1].parts.get("path")
        is_rival = isinstance(earlier, Fact) and _is_called_the_answer(earlier) != _is_called_the_answer(fact)
        return self._open[-1] if is_rival else None

    def _repeats(self, fact: Fact, section: SolverSection) -> bool:
        """Whether a fact only repeats what a section has said, as a summary does."""
        earlier = section.parts.get(fact.topic)
        if not isinstance(earlier, Fact) or earlier.value != fact.value:
            return False
        named = fact.solver or (self.heading.solver if self.heading else None)
        if named:
            return named == section.solver
        return section is self._open[-1] and self._figure is not None and self._figure.drawing.line < earlier.line

    def _section_for(self, slot: str, label: str | None, line: int) -> SolverSection:
        """The section that the next part goes into, which becomes the current one.

        `slot` is the kind of part, and `label` the solver that the part itself names. The part joins an open section
        that lacks such a part, by the first rule that finds one. Otherwise it begins a new section.
        """
        heading, self.heading = self.heading, None
        solver = label or (heading.solver if heading else None)
        free = [section for section in self._open if slot not in section.parts]
        current = free[-1] if free and free[-1] is self._open[-1] else None
        if solver is None:
            # Path drawings may all come last, in the order of their sections.
            section = current or (free[0] if free and slot == "drawn path" else None)
        else:
            section = _latest_of(solver, free)
        if section is None and label and not heading:
            section = _first_unnamed(free)
        if section is None and heading and not label and current:
            section = _continued_under(heading, current)
        if section is None:
            section = SolverSection(solver, heading.line if heading else line, heading, self._figure)
            self.entries.append(section)

        section.solver = section.solver or solver
        if heading and heading.contradicted_by:
            section.departures.append(_wrong_caption(heading.contradicted_by, heading))
        self._open = [*(other for other in self._open[-_REMEMBERED:] if other is not section), section]
        return section


def _latest_of(solver: str, sections: Sequence[SolverSection]) -> SolverSection | None:
    return next((section for section in reversed(sections) if section.solver == solver), None)


def _first_unnamed(sections: Sequence[SolverSection]) -> SolverSection | None:
    return next((section for section in sections if section.solver is None), None)


def _continued_under(heading: Heading, current: SolverSection) -> SolverSection | None:
    """The current section, if a heading for another solver does not end it."""
    if current.solver is None:
        return current  # it is named only above its second drawing, or above its path list
    if current.heading and current.heading.is_title and not heading.is_title:
        current.departures.append(_wrong_caption(heading, current.heading))  # a title outranks a caption
        return current
    return None


def _is_called_the_answer(fact: Fact) -> bool:
    return any(word in fact.label.lower() for word in ("shortest", "solution", "final"))


def _wrong_caption(caption: Heading, heading: Heading) -> Remark:
    return worded(
        f"the caption {excerpt(caption.text)} names another solver than its heading, {excerpt(heading.text)}",
        caption.line,
    )


def without_copies(items: Sequence[Figure | Heading | Fact]) -> Iterator[Figure | Heading | Fact]:
    """The items without a solver's grid that is only printed again, so that it opens no section of its own.

    Two solvers may draw the same path, or even the same visits, so a copy stays where another solver's may be due.
    """
    pairs = list(zip([None, *items], items, strict=False))
    drawn = Counter(_kind(item) for above, item in pairs if isinstance(item, Figure) and not _is_copy(item, above))
    searches: defaultdict[WallPattern, list[Figure]] = defaultdict(
        list
    )  # the first visit grids of each maze that differ
    paths_due = 0  # visit grids that no path drawing has followed yet
    for above, item in pairs:
        if not isinstance(item, Figure) or item.is_bare:
            yield item
            continue
        is_path, known = item.contents.path is not None, searches[item.drawing.walls]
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


def _kind(figure: Figure) -> tuple[WallPattern, bool, bool]:
    return figure.drawing.walls, figure.is_bare, figure.contents.path is None


def _is_copy(figure: Figure, other: Figure | Heading | Fact | None) -> bool:
    return (
        isinstance(other, Figure)
        and (other.drawing.walls, other.drawing.gaps) == (figure.drawing.walls, figure.drawing.gaps)
        and other.contents == figure.contents
    )
