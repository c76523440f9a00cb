"""Which drawings and sections are meant to show one maze."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from mazegrade.formats.drawings.sketch import Walls
from mazegrade.formats.reports.figures import Figure
from mazegrade.formats.reports.sections import Section, Unit


@dataclass
class Group:
    figures: list[Figure] = field(default_factory=list)
    sections: list[Section] = field(default_factory=list)
    walls: set[Walls] = field(default_factory=set)
    solvers: set[str | None] = field(default_factory=set)
    shown: set[tuple[str | None, str]] = field(default_factory=set)  # each part of each solver, and the bare maze

    def add(self, unit: Unit) -> None:
        figures = [unit] if isinstance(unit, Figure) else unit.figures
        self.figures += figures
        self.walls.update(figure.sketch.walls for figure in figures)
        if isinstance(unit, Section):
            self.sections.append(unit)
            self.solvers.add(unit.solver)
            self.shown.update((unit.solver, slot) for slot in unit.parts)
        else:
            self.shown.add((None, "maze"))


def group_by_maze(units: Sequence[Unit]) -> list[Group]:
    undrawn = [unit for unit in units if isinstance(unit, Section) and not unit.figures]
    drawn = [unit for unit in units if isinstance(unit, Figure) or unit.figures]
    groups = _runs(sorted(drawn, key=lambda unit: _figure(unit).sketch.line))
    owners = {figure: group for group in groups for figure in group.figures}
    for section in undrawn:
        owners[section.figure].add(section)
    for group in groups:
        group.sections.sort(key=lambda section: section.line)
    return _reunited(groups)


def _runs(units: Sequence[Unit]) -> list[Group]:
    """Cuts the units wherever the next maze begins."""
    sections_by_size = Counter(_walls(unit)[:2] for unit in units if isinstance(unit, Section))
    solved = {_walls(unit) for unit in units if isinstance(unit, Section)}
    groups: list[Group] = []
    for index, unit in enumerate(units):
        walls = _walls(unit)
        before, after = units[index - 1], units[index + 1] if index + 1 < len(units) else None
        is_pair = sections_by_size[walls[:2]] == 2
        if not index or _walls(before)[:2] != walls[:2]:
            joins = False
        elif isinstance(unit, Section):
            joins = isinstance(before, Figure) or walls in groups[-1].walls or _adds_a_solver(groups[-1], unit, is_pair)
        elif isinstance(after, Section) and _walls(after)[:2] == walls[:2]:
            repeated = walls in groups[-1].walls and (after.solver is None or after.solver not in groups[-1].solvers)
            joins = repeated or _is_the_other_search(groups[-1], after, is_pair)
        else:
            joins = walls in groups[-1].walls and walls in solved
        if not joins:
            groups.append(Group())
        groups[-1].add(unit)
    return groups


def _figure(unit: Unit) -> Figure:
    return unit if isinstance(unit, Figure) else unit.figure


def _walls(unit: Unit) -> Walls:
    return _figure(unit).sketch.walls


def _adds_a_solver(group: Group, section: Section, is_pair: bool) -> bool:
    """For a section whose walls differ, and that has no bare drawing of its own."""
    if section.solver is not None:
        return section.solver not in group.solvers
    ours, theirs = group.figures[-1].sketch.walls[2], _walls(section)[2]
    one_wall_differs = sum(here != there for here, there in zip(ours, theirs, strict=True)) == 1
    has_bare = group.figures[0].is_bare
    return one_wall_differs or (len(group.sections) == 1 and has_bare) or _is_the_other_search(group, section, is_pair)


def _is_the_other_search(group: Group, section: Section, is_pair: bool) -> bool:
    """DFS and BFS belong together even when each was given a maze of its own: that is the fault to report."""
    if len(group.sections) != 1:
        return False
    pair = (group.sections[0], section)
    if all(member.solver for member in pair):
        return {member.solver for member in pair} == {"dfs", "bfs"}
    return is_pair and all("numbers" in member.parts for member in pair)


def _reunited(groups: Sequence[Group]) -> list[Group]:
    """A program may go through all its mazes with one solver, and then through them all again with the next.

    It may also print some of a maze's grids again. Only when it prints all of them again is that a second answer.
    """
    kept: list[Group] = []
    latest: dict[Walls, Group] = {}
    for group in groups:
        walls = group.figures[0].sketch.walls
        earlier = latest.get(walls)
        if earlier and earlier.shown != group.shown:
            units: list[Unit] = [*(figure for figure in group.figures if figure.is_bare), *group.sections]
            for unit in units:
                earlier.add(unit)
        else:
            kept.append(group)
            latest[walls] = group
    return kept
