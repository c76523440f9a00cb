"""Which drawings and sections are meant to show one maze."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from mazegrade.formats.ascii import usual
from mazegrade.formats.ascii.figures import Figure
from mazegrade.formats.ascii.sections import ReportPart, SolverSection
from mazegrade.formats.drawings.drawing import WallPattern


@dataclass
class MazeGroup:
    figures: list[Figure] = field(default_factory=list)
    sections: list[SolverSection] = field(default_factory=list)
    walls: set[WallPattern] = field(default_factory=set)
    solvers: set[str | None] = field(default_factory=set)
    shown: set[tuple[str | None, str]] = field(default_factory=set)  # each part of each solver, and the bare maze

    def add(self, entry: ReportPart) -> None:
        figures = [entry] if isinstance(entry, Figure) else entry.figures
        self.figures += figures
        self.walls.update(figure.drawing.walls for figure in figures)
        if isinstance(entry, SolverSection):
            self.sections.append(entry)
            self.solvers.add(entry.solver)
            self.shown.update((entry.solver, slot) for slot in entry.parts)
        else:
            self.shown.add((None, "maze"))


def group_by_maze(entries: Sequence[ReportPart]) -> list[MazeGroup]:
    undrawn = [entry for entry in entries if isinstance(entry, SolverSection) and not entry.figures]
    drawn = [entry for entry in entries if isinstance(entry, Figure) or entry.figures]
    groups = _consecutive_groups(sorted(drawn, key=lambda entry: _figure(entry).drawing.line))
    owners = {figure: group for group in groups for figure in group.figures}
    for section in undrawn:
        owners[section.figure].add(section)
    for group in groups:
        group.sections.sort(key=lambda section: section.line)
    return _merge_revisits(groups)


def _consecutive_groups(entries: Sequence[ReportPart]) -> list[MazeGroup]:
    """Cuts the entries wherever the next maze begins."""
    sections_by_size = Counter(_walls(entry).shape for entry in entries if isinstance(entry, SolverSection))
    solved = {_walls(entry) for entry in entries if isinstance(entry, SolverSection)}
    groups: list[MazeGroup] = []
    for index, entry in enumerate(entries):
        walls = _walls(entry)
        before, after = entries[index - 1], entries[index + 1] if index + 1 < len(entries) else None
        is_pair = sections_by_size[walls.shape] == 2
        if not index or _walls(before).shape != walls.shape:
            joins = False
        elif isinstance(entry, SolverSection):
            joins = (
                isinstance(before, Figure) or walls in groups[-1].walls or _adds_a_solver(groups[-1], entry, is_pair)
            )
        elif isinstance(after, SolverSection) and _walls(after).shape == walls.shape:
            repeated = walls in groups[-1].walls and (after.solver is None or after.solver not in groups[-1].solvers)
            joins = repeated or _is_the_other_search(groups[-1], after, is_pair)
        else:
            joins = walls in groups[-1].walls and walls in solved
        if not joins:
            groups.append(MazeGroup())
        groups[-1].add(entry)
    return groups


def _figure(entry: ReportPart) -> Figure:
    return entry if isinstance(entry, Figure) else entry.figure


def _walls(entry: ReportPart) -> WallPattern:
    return _figure(entry).drawing.walls


def _adds_a_solver(group: MazeGroup, section: SolverSection, is_pair: bool) -> bool:
    """Whether a section with other walls, and no bare drawing of its own, still belongs to this maze."""
    if section.solver is not None:
        return section.solver not in group.solvers
    ours, theirs = group.figures[-1].drawing.walls.states, _walls(section).states
    one_wall_differs = sum(here != there for here, there in zip(ours, theirs, strict=True)) == 1
    has_bare = group.figures[0].is_bare
    return one_wall_differs or (len(group.sections) == 1 and has_bare) or _is_the_other_search(group, section, is_pair)


def _is_the_other_search(group: MazeGroup, section: SolverSection, is_pair: bool) -> bool:
    """Whether a section completes the usual pair of solvers.

    The two belong together even if each ran on a maze of its own, since that is the fault to report.
    """
    if len(group.sections) != 1:
        return False
    pair = (group.sections[0], section)
    if all(member.solver for member in pair):
        return {member.solver for member in pair} == set(usual.SOLVERS)
    return is_pair and all("numbers" in member.parts for member in pair)


def _merge_revisits(groups: Sequence[MazeGroup]) -> list[MazeGroup]:
    """Joins the groups that come back to an earlier maze, with another solver or with some of its grids again.

    A group that repeats every part of the earlier one stays apart, as a second answer.
    """
    kept: list[MazeGroup] = []
    latest: dict[WallPattern, MazeGroup] = {}
    for group in groups:
        walls = group.figures[0].drawing.walls
        earlier = latest.get(walls)
        if earlier and earlier.shown != group.shown:
            entries: list[ReportPart] = [*(figure for figure in group.figures if figure.is_bare), *group.sections]
            for entry in entries:
                earlier.add(entry)
        else:
            kept.append(group)
            latest[walls] = group
    return kept
