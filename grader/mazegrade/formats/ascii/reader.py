"""A text report as mazes: each maze with its drawings, its solutions and its departures from the usual layout."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mazegrade.formats.ascii import usual
from mazegrade.formats.ascii.cell_lists import CellList, Convention, ListInMaze, choose_convention
from mazegrade.formats.ascii.figures import Figure, read_figures
from mazegrade.formats.ascii.grouping import MazeGroup, group_by_maze
from mazegrade.formats.ascii.prose import Fact, solver_names
from mazegrade.formats.ascii.sections import SolverSection, sort_into_sections, without_copies
from mazegrade.formats.drawings.drawing import Prose, UnreadableDrawing, width_of
from mazegrade.formats.drawings.scan import find_drawings
from mazegrade.formats.ends import ends_at_gaps
from mazegrade.formats.limits import ReadBudget
from mazegrade.formats.refusal import excerpt, worded
from mazegrade.model.assignment import Assignment, OutputRules
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, DrawnPath, Numbering, ParsedMaze, Reading, Remark, Solution


def read_report(text: str, assignment: Assignment, given: Maze | None) -> Reading:
    """With neither mazes nor refusals if the text holds no drawing."""
    lines, budget, names = text.split("\n"), ReadBudget(len(text)), solver_names(assignment.plugins)
    items = list(read_figures(find_drawings(lines, budget), lines, names, budget, assignment))
    legible = [item for item in items if not isinstance(item, UnreadableDrawing)]
    groups = group_by_maze(sort_into_sections(list(without_copies(legible))))
    for group in groups:
        maze = group.figures[0].maze
        budget.take_solutions(len(group.sections), len(maze.graph), maze.line)
    lists = [entry for group in groups for section in group.sections if (entry := _listed_path(section))]
    conventions = {
        paired: choose_convention([entry for entry in lists if entry.listed.paired == paired], assignment.output)
        for paired in (True, False)
    }
    parsed_mazes = [_parsed_maze(group, conventions, assignment) for group in groups]
    unread, refusals = _place_unreadable([item for item in items if isinstance(item, UnreadableDrawing)], groups, lines)
    for index, remarks in unread.items():
        parsed_mazes[index] = replace(parsed_mazes[index], unread=(*remarks, *parsed_mazes[index].unread))
    if len(parsed_mazes) == 1 and (given or _declares_claims(assignment)):
        parsed_mazes = [_with_declared_claims(parsed_mazes[0], lines, assignment, given)]
    return Reading("ascii", tuple(parsed_mazes), tuple(refusals))


def _declares_claims(assignment: Assignment) -> bool:
    rules = assignment.output
    patterns = (rules.length_pattern, rules.visited_pattern, rules.path_pattern)
    return bool(assignment.directions or rules.no_path or any(patterns) or rules.length_counts == "steps")


def _with_declared_claims(
    parsed: ParsedMaze, lines: Sequence[str], assignment: Assignment, given: Maze | None
) -> ParsedMaze:
    """With directions, numbers found by a pattern, and the phrase for no path. Each solver has the lines below it."""
    from mazegrade.formats.answers import ClaimReader, prose_outside

    maze = parsed.maze
    if given and (given.rows, given.cols) == (maze.rows, maze.cols):
        maze = replace(maze, entrance=given.entrance, exit=given.exit)
    elif assignment.maze.ends == "gaps" and maze.entrance is None and (ends := ends_at_gaps(maze)):
        maze = replace(maze, entrance=ends[0], exit=ends[1])
    prose = prose_outside(lines, [range(one.line or 0, (one.last_line or 0) + 1) for one in parsed.drawings])
    blank = Solution(None, parsed.maze)
    before = parsed.solutions or (blank,)
    starts = [solution.line or 0 for solution in before[1:]]
    passages: list[list[Prose]] = [[] for _ in before]
    for line in prose:
        passages[bisect(starts, line.line)].append(line)
    reader = ClaimReader(maze, assignment)
    after = tuple(solution for solution in map(reader.claims_added, before, passages) if solution != blank)
    return reader.noted_on(replace(parsed, solutions=after))


def _place_unreadable(
    unreadable: Sequence[UnreadableDrawing], groups: Sequence[MazeGroup], lines: Sequence[str]
) -> tuple[dict[int, list[Remark]], list[Remark]]:
    """Gives each unreadable drawing to the maze above or below it that is as wide, or else refuses the file."""
    unread: dict[int, list[Remark]] = {}
    refusals: list[Remark] = []
    places = sorted(
        (figure.drawing.line, index, width_of(lines[figure.drawing.line - 1 : figure.drawing.last_line]))
        for index, group in enumerate(groups if unreadable else ())
        for figure in group.figures
    )
    for drawing in unreadable:
        below = bisect(places, (drawing.remark.line or 0,))
        owners = [index for _, index, width in places[max(below - 1, 0) : below + 1] if width == drawing.width]
        (unread.setdefault(owners[0], []) if owners and not drawing.cut_off else refusals).append(drawing.remark)
    return unread, refusals


def _fact(section: SolverSection, topic: str) -> Fact | None:
    part = section.parts.get(topic)
    return part if isinstance(part, Fact) else None


def _drawn(section: SolverSection, slot: str) -> Figure | None:
    part = section.parts.get(slot)
    return part if isinstance(part, Figure) else None


def _listed_path(section: SolverSection) -> ListInMaze | None:
    fact, drawn = _fact(section, "path"), _drawn(section, "drawn path")
    if fact is None or not isinstance(fact.value, CellList):
        return None
    return ListInMaze(fact.value, section.figure.maze, drawn.contents.path if drawn else None)


def _parsed_maze(group: MazeGroup, conventions: dict[bool, Convention], assignment: Assignment) -> ParsedMaze:
    figures = sorted(group.figures, key=lambda figure: figure.drawing.line)
    rules = assignment.output
    departures = [remark for section in group.sections for remark in section.departures]
    is_usual = usual.is_expected(assignment)
    if is_usual or rules.coordinates or rules.first_index is not None:
        departures += (remark for one in group.sections for remark in _list_departures(one, conventions, rules))
    if is_usual:
        departures += (remark for figure in figures for remark in figure.departures)
        departures += (remark for section in group.sections for remark in _label_departures(section))
        departures += _solvers_out_of_order(group.sections)
    first_of_each = {remark.message: remark for remark in reversed(departures)}
    return ParsedMaze(
        tuple(figure.maze for figure in figures),
        tuple(_solution(section, conventions) for section in group.sections),
        has_bare_drawing=any(figure.is_bare for figure in figures),
        stated_size=figures[0].stated_size,
        departures=tuple(sorted(first_of_each.values(), key=lambda remark: (remark.line, remark.message))),
        unread=tuple(remark for section in group.sections for remark in _unread(section)),
    )


def _solvers_out_of_order(sections: Sequence[SolverSection]) -> Iterator[Remark]:
    solvers = [section.solver for section in sections]
    for earlier, later in pairwise(usual.SOLVERS):
        if earlier in solvers and later in solvers and solvers.index(later) < solvers.index(earlier):
            yield worded(f"{later.upper()} is printed before {earlier.upper()}", sections[solvers.index(later)].line)


def _solution(section: SolverSection, conventions: dict[bool, Convention]) -> Solution:
    def count(topic: str) -> Claim[int] | None:
        fact = _fact(section, topic)
        return Claim(fact.value, fact.line) if fact and isinstance(fact.value, int) else None

    path: Claim[tuple[Cell, ...]] | None = None
    drawn_path = numbering = None
    if (fact := _fact(section, "path")) and isinstance(fact.value, CellList):
        path = Claim(conventions[fact.value.paired].apply(fact.value, section.figure.maze), fact.line)
    if (figure := _drawn(section, "drawn path")) and figure.contents.path is not None:
        drawn_path = DrawnPath(figure.maze, figure.contents.path, figure.drawing.marked_passages())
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


def _label_departures(section: SolverSection) -> Iterator[Remark]:
    if section.heading is None:
        yield worded(f"a solver's section has no heading, such as '{usual.SOLVERS[0].upper()}:'", section.line)
    elif section.heading.text != section.heading.usual_text:
        yield worded(f"the heading {excerpt(section.heading.text)} is not {section.heading.usual_text!r}", section.line)
    for topic, label in usual.LABELS.items():
        if (fact := _fact(section, topic)) and fact.label.lower() != label.lower():
            found = f"is labelled {excerpt(fact.label)}" if fact.label else "has no label"
            yield worded(f"the line that should begin {label!r} {found}", fact.line)


def _list_departures(
    section: SolverSection, conventions: dict[bool, Convention], rules: OutputRules
) -> Iterator[Remark]:
    if (fact := _fact(section, "path")) and isinstance(fact.value, CellList):
        yield from (worded(note, fact.line) for note in conventions[fact.value.paired].departures(fact.value, rules))


def _unread(section: SolverSection) -> Iterator[Remark]:
    for figure in section.figures:
        if figure.contents.problem:
            hint = "Print the last digit of each cell's visit number, and a blank for a cell that was not visited."
            yield worded(figure.contents.problem, figure.drawing.line, hint)
    if (fact := _fact(section, "path")) and fact.value is None:
        hint = f"Print it like this: {usual.LABELS['path']} (0,0) (1,0) (1,1)"
        yield worded("the path cannot be read as a list of cells", fact.line, hint)
