"""Sorts a report's figures and facts into sections, one for each run of a solver."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from mazegrade.formats.refusal import excerpt, worded
from mazegrade.formats.reports.cell_lists import CellList, Witnessed, is_a_path
from mazegrade.formats.reports.facts import Fact
from mazegrade.formats.reports.figures import Figure
from mazegrade.formats.reports.headings import Heading
from mazegrade.model.reading import Remark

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
    if sorter.heading and len(sections) > 1 and sections[0].heading is None:
        # No heading above the first section and one below the last: they are captions, each under its drawings.
        for section in sections:
            labels = [part.solver for part in section.parts.values() if isinstance(part, Fact) and part.solver]
            section.solver, section.heading = (labels[0] if labels else None), None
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
            and (figure.is_bare or above.sketch.walls[:2] != figure.sketch.walls[:2])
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
        return not taken and isinstance(fact.value, CellList) and is_a_path(Witnessed(fact.value, figure.maze, None))

    def _rival_list(self, fact: Fact) -> Section | None:
        """The section that lists both the way that its search went and the path that it found, calling both paths."""
        if fact.topic != "path" or not self._open or self.heading or fact.solver not in (None, self._open[-1].solver):
            return None
        earlier = self._open[-1].parts.get("path")
        is_rival = isinstance(earlier, Fact) and _is_called_the_answer(earlier) != _is_called_the_answer(fact)
        return self._open[-1] if is_rival else None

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
        solver = label or (heading.solver if heading else None)
        free = [section for section in self._open if slot not in section.parts]
        current = free[-1] if free and free[-1] is self._open[-1] else None
        if solver is None:
            section = current or (free[0] if free and slot == "drawn path" else None)
        else:
            section = next((section for section in reversed(free) if section.solver == solver), None)
        if section is None and heading is None and label:
            section = next((section for section in free if section.solver is None), None)
        if section is None and current and heading and not label:
            if current.solver is None:
                section = current  # named only above its second drawing, or above its path list
            elif current.heading and current.heading.is_title and not heading.is_title:
                section = current
                section.departures.append(_wrong_caption(heading, current.heading))
        if section is None:
            section = Section(solver, heading.line if heading else line, heading, self._figure)
            self.units.append(section)
        section.solver = section.solver or solver
        if heading and heading.contradicted_by:
            section.departures.append(_wrong_caption(heading.contradicted_by, heading))
        self._open = [*(other for other in self._open[-_REMEMBERED:] if other is not section), section]
        return section


def _is_called_the_answer(fact: Fact) -> bool:
    return any(word in fact.label.lower() for word in ("shortest", "solution", "final"))


def _wrong_caption(caption: Heading, heading: Heading) -> Remark:
    return worded(
        f"the caption {excerpt(caption.text)} names another solver than its heading, {excerpt(heading.text)}",
        caption.line,
    )
