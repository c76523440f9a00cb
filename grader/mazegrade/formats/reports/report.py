"""A text report as exhibits: each maze with its drawings, its solutions and its departures from the usual layout."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.formats.drawings.scan import find_drawings
from mazegrade.formats.drawings.sketch import UnreadableDrawing, width_of
from mazegrade.formats.limits import Budget
from mazegrade.formats.refusal import excerpt, worded
from mazegrade.formats.reports.cell_lists import CellList, Convention, Witnessed, choose_convention
from mazegrade.formats.reports.copies import without_copies
from mazegrade.formats.reports.facts import Fact
from mazegrade.formats.reports.figures import Figure, read_figures
from mazegrade.formats.reports.grouping import Group, group_by_maze
from mazegrade.formats.reports.sections import Section, sort_into_sections
from mazegrade.model.geometry import Cell
from mazegrade.model.reading import Claim, DrawnPath, Numbering, ParsedMaze, Reading, Remark, Solution

_USUAL_LABELS = {"path": "Path:", "length": "Length of path:", "visited": "Visited cells:"}


def read_report(text: str, budget: Budget) -> Reading:
    """With neither exhibits nor refusals if the text holds no drawing."""
    lines = text.split("\n")
    items = list(read_figures(find_drawings(lines, budget), lines, budget))
    legible = [item for item in items if not isinstance(item, UnreadableDrawing)]
    groups = group_by_maze(sort_into_sections(list(without_copies(legible))))
    for group in groups:
        maze = group.figures[0].maze
        budget.take_solutions(len(group.sections), len(maze.graph), maze.line)
    lists = [entry for group in groups for section in group.sections if (entry := _witnessed(section))]
    conventions = {
        paired: choose_convention([entry for entry in lists if entry.listed.paired == paired])
        for paired in (True, False)
    }
    parsed_mazes = [_exhibit(group, conventions) for group in groups]
    unread, refusals = _place_smudges([item for item in items if isinstance(item, UnreadableDrawing)], groups, lines)
    for index, remarks in unread.items():
        parsed_mazes[index] = replace(parsed_mazes[index], unread=(*remarks, *parsed_mazes[index].unread))
    return Reading("ascii", tuple(parsed_mazes), tuple(refusals))


def _place_smudges(
    unreadable: Sequence[UnreadableDrawing], groups: Sequence[Group], lines: Sequence[str]
) -> tuple[dict[int, list[Remark]], list[Remark]]:
    """A smudge belongs to the maze above or below it that is as wide. With no such maze, the file is refused."""
    unread: dict[int, list[Remark]] = {}
    refusals: list[Remark] = []
    places = sorted(
        (figure.sketch.line, index, width_of(lines[figure.sketch.line - 1 : figure.sketch.last_line]))
        for index, group in enumerate(groups if unreadable else ())
        for figure in group.figures
    )
    for drawing in unreadable:
        below = bisect(places, (drawing.remark.line or 0,))
        owners = [index for _, index, width in places[max(below - 1, 0) : below + 1] if width == drawing.width]
        (unread.setdefault(owners[0], []) if owners and not drawing.cut_off else refusals).append(drawing.remark)
    return unread, refusals


def _fact(section: Section, topic: str) -> Fact | None:
    part = section.parts.get(topic)
    return part if isinstance(part, Fact) else None


def _drawn(section: Section, slot: str) -> Figure | None:
    part = section.parts.get(slot)
    return part if isinstance(part, Figure) else None


def _witnessed(section: Section) -> Witnessed | None:
    fact, drawn = _fact(section, "path"), _drawn(section, "drawn path")
    if fact is None or not isinstance(fact.value, CellList):
        return None
    return Witnessed(fact.value, section.figure.maze, drawn.contents.path if drawn else None)


def _exhibit(group: Group, conventions: dict[bool, Convention]) -> ParsedMaze:
    figures = sorted(group.figures, key=lambda figure: figure.sketch.line)
    departures = [remark for figure in figures for remark in figure.departures]
    departures += (remark for section in group.sections for remark in _departures(section, conventions))
    solvers = [section.solver for section in group.sections]
    if "bfs" in solvers and "dfs" in solvers and solvers.index("bfs") < solvers.index("dfs"):
        departures.append(worded("BFS is printed before DFS", group.sections[solvers.index("bfs")].line))
    first_of_each = {remark.message: remark for remark in reversed(departures)}
    return ParsedMaze(
        tuple(figure.maze for figure in figures),
        tuple(_solution(section, conventions) for section in group.sections),
        has_bare_drawing=any(figure.is_bare for figure in figures),
        stated_size=figures[0].stated_size,
        departures=tuple(sorted(first_of_each.values(), key=lambda remark: (remark.line, remark.message))),
        unread=tuple(remark for section in group.sections for remark in _unread(section)),
    )


def _solution(section: Section, conventions: dict[bool, Convention]) -> Solution:
    def count(topic: str) -> Claim[int] | None:
        fact = _fact(section, topic)
        return Claim(fact.value, fact.line) if fact and isinstance(fact.value, int) else None

    path: Claim[tuple[Cell, ...]] | None = None
    drawn_path = numbering = None
    if (fact := _fact(section, "path")) and isinstance(fact.value, CellList):
        path = Claim(conventions[fact.value.paired].apply(fact.value, section.figure.maze), fact.line)
    if (figure := _drawn(section, "drawn path")) and figure.contents.path is not None:
        drawn_path = DrawnPath(figure.maze, figure.contents.path, figure.sketch.marked_passages())
    if (figure := _drawn(section, "numbers")) and figure.contents.numbers is not None:
        numbering = Numbering(figure.maze, figure.contents.numbers)
    return Solution(
        section.solver,
        section.figure.maze,
        section.line,
        path,
        drawn_path,
        count("length"),
        count("visited"),
        numbering,
    )


def _departures(section: Section, conventions: dict[bool, Convention]) -> Iterator[Remark]:
    yield from section.departures
    if section.heading is None:
        yield worded("a solver's section has no heading, such as 'DFS:'", section.line)
    elif section.heading.text != section.heading.usual_text:
        yield worded(f"the heading {excerpt(section.heading.text)} is not {section.heading.usual_text!r}", section.line)
    for topic, usual in _USUAL_LABELS.items():
        if fact := _fact(section, topic):
            if fact.label.lower() != usual.lower():
                found = f"is labelled {excerpt(fact.label)}" if fact.label else "has no label"
                yield worded(f"the line that should begin {usual!r} {found}", fact.line)
            if isinstance(fact.value, CellList):
                yield from (worded(note, fact.line) for note in conventions[fact.value.paired].departures(fact.value))


def _unread(section: Section) -> Iterator[Remark]:
    for figure in section.figures:
        if figure.contents.problem:
            hint = "Print the last digit of each cell's visit number, and a blank for a cell that was not visited."
            yield worded(figure.contents.problem, figure.sketch.line, hint)
    if (fact := _fact(section, "path")) and fact.value is None:
        yield worded("the path is no whole list of cells", fact.line, "Print it like this: Path: (0,0) (1,0) (1,1)")
