"""Sorts a report's figures and facts into sections, one for each run of a solver."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from mazegrade.model.reading import Remark
from mazegrade.read.refusal import excerpt, worded
from mazegrade.read.reports.cell_lists import CellList, Witnessed, is_a_path
from mazegrade.read.reports.figures import Figure
from mazegrade.read.reports.headings import Heading
from mazegrade.read.reports.prose import Fact

_REMEMBERED = 8  # a label is matched with no more than this many sections above it


@dataclass(eq=False)
class Section:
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


Unit = Figure | Section  # a bare drawing, or a section


def sort_into_sections(items: Sequence[Figure | Heading | Fact]) -> list[Unit]:
    sorter = _Sorter()
    ahead = _next_figures(items)
    for item, following in zip(items, ahead, strict=True):
        if isinstance(item, Heading):
            sorter.add_heading(item)
        elif isinstance(item, Figure):
            sorter.add_figure(item)
        elif item.topic in ("path", "length", "visited"):
            sorter.add_fact(item, following)
    sections = [unit for unit in sorter.units if isinstance(unit, Section)]
    if sorter.heading and sections and sections[0].solver is None and len(sections) > 1:
        # No heading above the first section and one below the last: they are captions, each under its drawings.
        for section in sections:
            section.solver, section.heading = (None, None) if section.heading else (section.solver, None)
    return sorter.units


def _next_figures(items: Sequence[Figure | Heading | Fact]) -> Iterable[Figure | None]:
    def backwards() -> Iterator[Figure | None]:
        figure = None
        for item in reversed(items):
            yield figure
            figure = item if isinstance(item, Figure) else figure

    return reversed(list(backwards()))


class _Sorter:
    def __init__(self) -> None:
        self.units: list[Unit] = []
        self.heading: Heading | None = None  # waits for the part that it heads
        self._open: list[Section] = []  # the sections about the present maze; the last is the current one
        self._figure: Figure | None = None

    def add_heading(self, heading: Heading) -> None:
        above = self.heading
        if above and above.is_title and not heading.is_title:
            if above.solver != heading.solver:
                self.heading = Heading(above.solver, above.text, above.line, True, contradicted_by=heading)
        else:
            self.heading = heading

    def add_figure(self, figure: Figure) -> None:
        above, self._figure = self._figure, figure
        if (
            above
            and above.sketch.walls != figure.sketch.walls
            and (figure.is_bare or above.sketch.size != figure.sketch.size)
        ):
            # Facts may come first in a section; they then wait for their drawing.
            self._open = [section for section in self._open[-1:] if not section.figures and not figure.is_bare]
        if figure.is_bare:
            self.units.append(figure)
        else:
            slot = "drawn path" if figure.contents.path is not None else "numbers"
            self._section_for(slot, None, figure.sketch.line).parts[slot] = figure

    def add_fact(self, fact: Fact, following: Figure | None) -> None:
        figure = self._figure or following
        if figure is None:
            return
        if fact.topic == "path" and not fact.label:
            taken = bool(self._open) and "path" in self._open[-1].parts and not self.heading
            if taken or not (isinstance(fact.value, CellList) and is_a_path(Witnessed(fact.value, figure.maze, None))):
                return
        elif fact.topic != "path" and not (
            self._open or self.heading or fact.solver or (following and not following.is_bare and not self._figure)
        ):
            return  # the generator's own counts
        if any(self._repeats(fact, section) for section in self._open):
            return
        section = self._section_for(fact.topic, fact.solver, fact.line)
        section.parts[fact.topic] = fact
        section.above = section.above or figure

    def _repeats(self, fact: Fact, section: Section) -> bool:
        """A summary may say again what a section has said."""
        earlier = section.parts.get(fact.topic)
        if not isinstance(earlier, Fact) or earlier.value != fact.value:
            return False
        named = fact.solver or (self.heading.solver if self.heading else None)
        if named:
            return named == section.solver
        return section is self._open[-1] and self._figure is not None and self._figure.sketch.line < earlier.line

    def _section_for(self, slot: str, label: str | None, line: int) -> Section:
        heading, self.heading = self.heading, None
        current = self._open[-1] if self._open else None
        free = [section for section in self._open if slot not in section.parts]
        solver = label or (heading.solver if heading else None)
        if (
            current in free
            and current.heading
            and current.heading.is_title
            and heading
            and not heading.is_title
            and not label
        ):
            if solver != current.solver and not any(section.solver == solver for section in free):
                current.departures.append(_wrong_caption(heading, current.heading))
                return current
        if solver:
            section = next((section for section in reversed(free) if section.solver == solver), None)
            if section is None and label and not heading:
                section = next((section for section in free if section.solver is None), None)
        else:
            section = current if current in free else next(iter(free), None) if slot == "drawn path" else None
        if section is None:
            section = Section(solver, heading.line if heading else line, heading, self._figure)
            self.units.append(section)
        section.solver = section.solver or solver
        if heading and heading.contradicted_by:
            section.departures.append(_wrong_caption(heading.contradicted_by, heading))
        self._open = [*(other for other in self._open[-_REMEMBERED:] if other is not section), section]
        return section


def _wrong_caption(caption: Heading, heading: Heading) -> Remark:
    return worded(
        f"the caption {excerpt(caption.text)} names another solver than its heading, {excerpt(heading.text)}",
        caption.line,
    )
