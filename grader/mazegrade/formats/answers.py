"""Reads what a program says about a known maze: its path, its numbers, or that there is no path."""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from mazegrade.formats.ascii.cell_lists import CellList, ListInMaze, choose_convention, is_list_text, parse_list
from mazegrade.formats.ascii.prose import LONGEST_LABEL, Fact, read_prose, solver_names
from mazegrade.formats.directions import find_walk, walk
from mazegrade.formats.drawings.drawing import Prose
from mazegrade.formats.ends import ends_or_corners
from mazegrade.formats.refusal import excerpt, worded
from mazegrade.model.assignment import Assignment
from mazegrade.model.geometry import Cell
from mazegrade.model.maze import Maze
from mazegrade.model.reading import Claim, ParsedMaze, Remark, Solution
from mazegrade.text import find_phrase

_STEP_COUNT = (
    r"^(?!.{0,80}(?:max|time|visit|expl|expand))"
    r"[^\d\n]{0,60}\b(?:steps|moves|cost|distance)\b[^\d\n]{0,12}(\d{1,18}(?:\.0+)?)[ .]*$"
)
_STATISTIC = re.compile(r"\bmax|\bdepth(?!.first)|frontier|fringe", re.IGNORECASE)
_WHOLE_NUMBER = re.compile(r"\s*(-?\d{1,18})(?:\.0*)?\s*")


def prose_outside(lines: Sequence[str], taken: Sequence[range]) -> list[Prose]:
    """The written lines whose numbers are in none of these ranges."""
    is_free = bytearray(b"\1" * (len(lines) + 1))
    for numbers in taken:
        is_free[numbers.start : numbers.stop] = bytes(len(is_free[numbers.start : numbers.stop]))
    return [Prose(text, number) for number, text in enumerate(lines, 1) if is_free[number] and text.strip()]


def with_answers(parsed: ParsedMaze, prose: Sequence[Prose], assignment: Assignment) -> ParsedMaze:
    """A maze with the claims in these lines added to its solutions. Of one solver's drawings, the last counts."""
    headings = _headings(prose, assignment)
    starts = [line for line, _ in headings]

    def solver_at(line: int | None) -> str | None:
        return headings[max(bisect(starts, line or 0) - 1, 0)][1] if headings else None

    said: dict[str | None, list[Prose]] = {}
    for line in prose:
        said.setdefault(solver_at(line.line), []).append(line)
    drawn: dict[str | None, Solution] = {}
    for solution in parsed.solutions:
        solver = solver_at(solution.line)
        drawn[solver] = _overlaid(drawn[solver], solution) if solver in drawn else solution

    reader = ClaimReader(parsed.maze, assignment)
    solutions = []
    for solver in dict.fromkeys([*drawn, *said]):
        blank = Solution(None, parsed.maze)
        solution = reader.claims_added(drawn.get(solver, blank), said.get(solver, []))
        if solution != blank:
            solutions.append(replace(solution, solver=solver))
    return reader.noted_on(replace(parsed, solutions=tuple(solutions), other_lines=parsed.other_lines.union(starts)))


def _overlaid(earlier: Solution, later: Solution) -> Solution:
    marks = earlier.marks if later.marks is None else later.marks
    return replace(later if later.drawn_path or not earlier.drawn_path else earlier, marks=marks)


def _headings(prose: Sequence[Prose], assignment: Assignment) -> list[tuple[int, str]]:
    """The lines that name one of the assignment's solvers. None are needed unless one output must show several."""
    lists = [assignment.solving.solvers, *(case.solvers for case in assignment.cases)]
    if all(len(solvers) < 2 for solvers in lists):
        return []
    asked, names = {solver for solvers in lists for solver in solvers}, solver_names(assignment.plugins)
    named = ((line.line, names.solver_in(line.text[:LONGEST_LABEL])) for line in prose)
    return [(line, solver) for line, solver in named if solver and solver in asked]


@dataclass
class ClaimReader:
    """Reads claims as the assignment declares them, or else by their labels, and notes the lines that it used."""

    maze: Maze
    assignment: Assignment
    used_lines: set[int] = field(default_factory=set)
    departures: list[Remark] = field(default_factory=list)
    unread: list[Remark] = field(default_factory=list)

    def noted_on(self, parsed: ParsedMaze) -> ParsedMaze:
        return replace(
            parsed,
            departures=tuple(dict.fromkeys((*parsed.departures, *self.departures))),
            unread=tuple(dict.fromkeys((*parsed.unread, *self.unread))),
            other_lines=parsed.other_lines | self.used_lines,
        )

    def claims_added(self, solution: Solution, prose: Sequence[Prose]) -> Solution:
        """The solution with what these lines say. What they do not say stays as it is."""
        if not prose:
            return solution
        rules, text = self.assignment.output, "\n".join(line.text for line in prose)
        notes = read_prose(prose, solver_names(self.assignment.plugins), opens_the_file=False)
        facts = [note for note in notes if isinstance(note, Fact) and not _STATISTIC.search(note.label)]
        no_path = says_no_path(text, self.assignment)
        length = self._count(rules.length_pattern, "length", facts, prose, text)
        if (
            length is None
            and rules.length_counts == "steps"
            and "length" in rules.sections
            and not rules.length_pattern
        ):
            length = self._count(_STEP_COUNT, "length", facts, prose, text)
        visited = self._count(rules.visited_pattern, "visited", facts, prose, text)
        path = self._path(solution, facts, prose, text)
        lines = [claim.line for claim in (path, length, visited) if claim and claim.line]
        lines += [_line_at(no_path.start(), text, prose)] if no_path else []
        self.used_lines.update(lines)
        return replace(
            solution,
            line=solution.line or min(lines, default=None),
            path=path or solution.path,
            length=length or solution.length,
            visited=visited or solution.visited,
            says_no_path=no_path is not None,
        )

    def path_in(self, text: str, line: int) -> Claim[tuple[Cell, ...]] | None:
        """A text that is known to be the path, as directions or as cells."""
        if (cells := walk(text, self.maze, self.assignment)) is not None:
            return Claim(cells, line)
        if listed := parse_list(text):
            return self._listed_path(listed, line, None)
        if not text.strip(" []()"):
            return Claim((), line)
        hint = f"Write it as {describe_path(self.assignment)}."
        self.unread.append(worded(f"the path {excerpt(text.strip())} cannot be read", line, hint))
        return None

    def _count(
        self, pattern: str | None, topic: str, facts: Sequence[Fact], prose: Sequence[Prose], text: str
    ) -> Claim[int] | None:
        """A count by its pattern. With none, by its label, but only where it is asked for: others are debug output."""
        if pattern is None:
            counts = [Claim(fact.value, fact.line) for fact in facts if fact.topic == topic and type(fact.value) is int]
            return counts[-1] if counts and topic in self.assignment.output.sections else None
        if found := _last_match(pattern, prose, text):
            if number := _WHOLE_NUMBER.fullmatch(found.value):
                return Claim(int(number[1]), found.line)
            self.unread.append(worded(f"{excerpt(found.value)} is not a whole number", found.line))
        return None

    def _path(
        self, solution: Solution, facts: Sequence[Fact], prose: Sequence[Prose], text: str
    ) -> Claim[tuple[Cell, ...]] | None:
        if pattern := self.assignment.output.path_pattern:
            found = _last_match(pattern, prose, text)
            return self.path_in(found.value, found.line or 1) if found else None
        if walked := find_walk(prose, self.maze, self.assignment):
            self.used_lines.update(walked.lines)
            return Claim(walked.cells, walked.lines[0])
        lists = [(fact, fact.value) for fact in facts if fact.topic == "path" and isinstance(fact.value, CellList)]
        labelled = [(fact, listed) for fact, listed in lists if fact.label]
        # Beside a drawn path, or where directions are due, a list with no label is debug output.
        unlabelled = [] if solution.drawn_path or self.assignment.directions else lists
        longest = max(reversed(unlabelled), key=lambda entry: len(entry[1].numbers), default=None)
        chosen = labelled[-1] if labelled else longest
        if chosen is None:
            return None
        fact, listed = chosen
        self.used_lines.update(_lines_of_list(fact.line, prose))
        return self._listed_path(listed, fact.line, solution.drawn_path.cells if solution.drawn_path else None)

    def _listed_path(self, listed: CellList, line: int, drawn: frozenset[Cell] | None) -> Claim[tuple[Cell, ...]]:
        rules = self.assignment.output
        listed = _paired_if_it_fits(listed, self.maze)
        convention = choose_convention([ListInMaze(listed, self.maze, drawn)], rules)
        if self.assignment.solving.either_way:
            convention = replace(convention, exit_first=False)
        self.departures += (worded(note, line) for note in convention.departures(listed, rules))
        return Claim(convention.apply(listed, self.maze), line)


def describe_path(assignment: Assignment) -> str:
    """How a path is to be written, for a hint."""
    if assignment.directions:
        words = [words[0] for words in vars(assignment.directions).values() if isinstance(words, tuple) and words]
        return f"directions, with the words {', '.join(words)}"
    if assignment.tiles and assignment.tiles.path:
        return f"{assignment.tiles.path[0]!r} on the tiles of the maze"
    entrance = "(0,0) (0,1) (1,1)" if not assignment.output.first_index else "(1,1) (1,2) (2,2)"
    return f"a list of cells, such as {entrance}"


def _paired_if_it_fits(listed: CellList, maze: Maze) -> CellList:
    """Numbers with nothing to group them are pairs if those take single steps, and otherwise cell indices."""
    if listed.paired or len(listed.numbers) % 2 or len(listed.numbers) < 4:
        return listed
    paired = replace(listed, paired=True)
    cells = paired.cells()
    steps = [abs(one[0] - other[0]) + abs(one[1] - other[1]) for one, other in pairwise(cells)]
    return paired if 2 * steps.count(1) > len(steps) or cells[0] in ends_or_corners(maze) else listed


def says_no_path(text: str, assignment: Assignment) -> re.Match[str] | None:
    phrases = (phrase for alternatives in assignment.output.no_path for phrase in alternatives.split("|"))
    return next(filter(None, (find_phrase(phrase, text) for phrase in phrases)), None)


def _last_match(pattern: str, prose: Sequence[Prose], text: str) -> Claim[str] | None:
    last = None
    for match in re.finditer(pattern, text, re.IGNORECASE | re.MULTILINE):
        last = match if match[1] is not None else last
    return Claim(last[1], _line_at(last.start(1), text, prose)) if last else None


def _line_at(position: int, text: str, prose: Sequence[Prose]) -> int:
    return prose[text.count("\n", 0, position)].line


def _lines_of_list(first: int, prose: Sequence[Prose]) -> Iterator[int]:
    for line in prose:
        if line.line > first and not is_list_text(line.text):
            return
        if line.line >= first:
            yield line.line
