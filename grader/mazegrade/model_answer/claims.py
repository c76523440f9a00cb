"""A solver's path and numbers as lines of text, in the words and the counting that an assignment declares."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any

import mazeref
from mazegrade.errors import UsageError
from mazegrade.model.assignment import Assignment, Directions, OutputRules
from mazegrade.model.geometry import Cell

_SIDES = ("up", "right", "down", "left")
_CLASS_SAMPLES = {"CATEGORY_DIGIT": "0", "CATEGORY_SPACE": " ", "CATEGORY_WORD": "a"}


def claim_lines(
    assignment: Assignment, maze: mazeref.Maze, solution: mazeref.Solution, sections: Collection[str]
) -> Iterator[str]:
    """The lines for those of "path", "length" and "visited" that are among the sections."""
    rules = assignment.output
    if "path" in sections:
        label = "" if assignment.directions else "Path: "
        yield _line(rules.path_pattern, label, path_text(assignment, maze, solution.path))
    if "length" in sections:
        yield _line(rules.length_pattern, "Length of path: ", str(length_of(rules, solution)))
    if "visited" in sections:
        yield _line(rules.visited_pattern, "Visited cells: ", str(solution.visited))


def length_of(rules: OutputRules, solution: mazeref.Solution) -> int:
    return solution.length - 1 if rules.length_counts == "steps" and solution.path else solution.length


def no_path_text(rules: OutputRules) -> str:
    return rules.no_path[0].split("|")[0] if rules.no_path else "Path: none"


def cell_text(rules: OutputRules, cell: Cell) -> str:
    row, col = (index + (rules.first_index or 0) for index in cell)
    return f"{col},{row}" if rules.coordinates == "col,row" else f"{row},{col}"


def path_text(assignment: Assignment, maze: mazeref.Maze, path: Sequence[Cell], *, counts: bool = True) -> str:
    """As directions if any are declared, or else as cells. Without `counts`, each step is written out."""
    words = assignment.directions
    if words is None:
        return " ".join(f"({cell_text(assignment.output, cell)})" for cell in path)
    if maze.grid.sides != _SIDES or any(other not in maze.grid.neighbours(one) for one, other in pairwise(path)):
        raise UsageError("directions can describe only single steps on a square grid or on tiles")
    sides = [maze.grid.side_towards(*step) for step in pairwise(path)]
    moves = list(_turns(maze.grid, path[0], sides)) if words.forward and path else sides
    spelt = [_word(words, move) for move in moves]
    if counts and words.counts:
        runs = ((word, len(list(repeats))) for word, repeats in groupby(spelt))
        return " ".join(f"{count}{word}" if count > 1 else word for word, count in runs)
    are_letters = all(len(word) == 1 and not word.isdigit() for word in spelt)
    return ("" if are_letters else " ").join(spelt)


def _word(words: Directions, move: str) -> str:
    spellings: tuple[str, ...] = getattr(words, move)
    if not spellings:
        raise UsageError(f"directions.{move} is missing, and the reference's path needs it")
    return spellings[0]


def _turns(grid: mazeref.Grid, start: Cell, sides: Iterable[str]) -> Iterator[str]:
    """Steps as moves forward and turns on the spot, for a walker who starts with the border behind."""
    outer = grid.outer_sides(start)
    behind = next((side for side in ("left", "right", "up", "down") if side in outer), "left")
    facing = _SIDES.index(behind) + 2
    for side in map(_SIDES.index, sides):
        yield from ((), ("turn_right",), ("turn_right", "turn_right"), ("turn_left",))[(side - facing) % 4]
        yield "forward"
        facing = side


def _line(pattern: str | None, label: str, value: str) -> str:
    """A line in which the pattern's first group finds the value."""
    if pattern is None:
        return label + value
    # No public interface gives a pattern's parts. The result is tried against the pattern, so a change would show.
    parsed = re._parser.parse(pattern)  # type: ignore[attr-defined]
    for spaced in (True, False):
        line = _example(parsed, value, spaced)
        found = re.search(pattern, line, re.IGNORECASE | re.MULTILINE)
        if found and (found[1] or "").strip() == value:
            return line
    raise UsageError(f"the reference cannot write a line in which the pattern {pattern!r} finds {value[:40]!r}")


def _example(parts: Iterable[tuple[Any, Any]], value: str, spaced: bool) -> str:
    """A text that a parsed pattern matches, with the value for its first group. `spaced` keeps optional blanks."""
    text = ""
    for operation, argument in parts:
        name = str(operation)
        if name == "LITERAL":
            text += chr(argument)
        elif name in ("ANY", "NOT_LITERAL", "IN"):
            text += _member(argument) if name == "IN" else " "
        elif name == "BRANCH":
            branches = [_example(branch, value, spaced) for branch in argument[1]]
            text += next((branch for branch in branches if value in branch), branches[0])
        elif name == "SUBPATTERN":
            text += value if argument[0] == 1 else _example(argument[3], value, spaced)
        elif name.endswith("_REPEAT"):
            once = _example(argument[2], value, spaced)
            is_wanted = (spaced and once == " ") or (value != "0" and value in once)
            text += once * max(argument[0], is_wanted)
    return text


def _member(items: Sequence[tuple[Any, Any]]) -> str:
    """A character of a parsed class such as [a-z:]."""
    operation, argument = items[0]
    if str(operation) == "NEGATE":
        return "-" if any("SPACE" in str(excluded) or excluded == 32 for _, excluded in items) else " "
    if str(operation) == "CATEGORY":
        return _CLASS_SAMPLES.get(str(argument), "-" if "SPACE" in str(argument) else " ")
    return chr(argument if str(operation) == "LITERAL" else argument[0])
