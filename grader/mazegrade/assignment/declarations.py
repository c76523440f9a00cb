"""Refuses a declared format, or a case, that contradicts itself."""

import re
from collections import Counter

from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import Assignment, Case, Directions, Encoding, Tiles

_TEMPLATE_FIELDS = ("rows", "cols", "entrance", "exit", "path", "length")


def check_declarations(assignment: Assignment) -> None:
    if assignment.tiles and assignment.encoding:
        raise AssignmentError("[tiles] and [encoding] are two ways to write a maze. Keep one.")
    if assignment.tiles:
        _check_tiles(assignment.tiles)
    if assignment.encoding:
        _check_encoding(assignment.encoding)
        if any(case.grid != "square" for case in assignment.cases):
            raise AssignmentError("[encoding] describes square cells only")
    if assignment.directions:
        _check_directions(assignment.directions)
    for key in ("length_pattern", "visited_pattern", "path_pattern"):
        _check_pattern(f"output.{key}", getattr(assignment.output, key))
    if assignment.output.file_is_answer and not assignment.output.file:
        raise AssignmentError("output.file_is_answer needs output.file, the name of that file")
    if assignment.recipe.required and not _has_a_recipe(assignment):
        raise AssignmentError(
            "recipe.required needs walled mazes that students generate: no recipe describes tiles, solid cells, "
            "demanded loops or given mazes"
        )
    tiles = assignment.tiles
    if assignment.maze.ends == "marked" and tiles and not (tiles.entrance and tiles.exit):
        raise AssignmentError('maze.ends is "marked", so tiles.entrance and tiles.exit must give the marks')
    for case in assignment.cases:
        if problem := _problem_with(case, assignment):
            raise AssignmentError(f"case {case.name!r}: {problem}")


def _has_a_recipe(assignment: Assignment) -> bool:
    if assignment.tiles or "solid" in assignment.recipe.options:
        return False
    return not any(case.loops == "demanded" or case.gives_maze for case in assignment.cases)


def _check_tiles(tiles: Tiles) -> None:
    roles = {"wall": tiles.wall, "free": tiles.free, "entrance": tiles.entrance, "exit": tiles.exit}
    roles |= {"path": tiles.path, "visited": tiles.visited, "costs": "".join(mark for mark, _ in tiles.costs)}
    for mark, _ in tiles.costs:
        if len(mark) != 1:
            raise AssignmentError(f"tiles.costs: {mark!r} must be one character")
    taken: dict[str, str] = {}
    for role, marks in roles.items():
        for mark in marks:
            if mark in "\r\n":
                raise AssignmentError(f"tiles.{role}: a line end cannot be a tile")
            if taken.setdefault(mark, role) != role:
                raise AssignmentError(f"tiles: {mark!r} stands for both {taken[mark]} and {role}")
    _check_template("tiles.header", tiles.header)
    if "{path}" in tiles.header or "{length}" in tiles.header:
        raise AssignmentError("tiles.header cannot hold the answer: use output.path_pattern or output.length_pattern")


def _check_encoding(encoding: Encoding) -> None:
    bits = set(encoding.bits)
    if not (bits & {"left", "right"} and bits & {"up", "down"}):
        raise AssignmentError("encoding.bits must hold one of left and right, and one of up and down")
    for key, lines in (("header", encoding.header), ("trailer", encoding.trailer)):
        for line in lines:
            _check_template(f"encoding.{key}", line)


def _check_template(key: str, line: str) -> None:
    for name in re.findall(r"\{(\w*)\}", line):
        if name not in _TEMPLATE_FIELDS:
            known = ", ".join(f"{{{field}}}" for field in _TEMPLATE_FIELDS)
            raise AssignmentError(f"{key}: {{{name}}} is not one of {known}")


def _check_directions(directions: Directions) -> None:
    steps = (directions.up, directions.right, directions.down, directions.left)
    turns = (directions.forward, directions.turn_left, directions.turn_right)
    if not ((all(steps) and not any(turns)) or (all(turns) and not any(steps))):
        raise AssignmentError("directions: give up, right, down and left, or else forward, turn_left and turn_right")
    uses = Counter(word for words in (*steps, *turns) for word in {word.casefold() for word in words})
    for word, times in uses.items():
        if word != word.strip():
            raise AssignmentError(f"directions: {word!r} has a blank at one end")
        if times > 1:
            raise AssignmentError(f"directions: {word!r} stands for two directions")
        if word.isdigit() and directions.counts:
            raise AssignmentError(f"directions: with counts, {word!r} could be a count or a direction")


def _check_pattern(key: str, pattern: str | None) -> None:
    try:
        if pattern and not re.compile(pattern).groups:
            raise AssignmentError(f"{key}: put the claim in a group, as in 'Length: (\\d+)'")
    except re.error as error:
        raise AssignmentError(f"{key}: this is no regular expression: {error}") from None


def _problem_with(case: Case, assignment: Assignment) -> str | None:
    if case.given is not None and case.kind:
        return "give either a maze file or a kind, not both"
    if case.costs and not (case.kind and assignment.tiles and assignment.tiles.costs):
        return "costs needs a kind, and tiles.costs"
    if case.path in ("right", "wrong") and not case.gives_maze:
        return f'path = "{case.path}" needs a maze file or a kind'
    if (case.grid == "tiles") != (assignment.tiles is not None):
        return "an assignment's mazes are all of tiles, or none is"
    if not (case.wants_maze or case.gives_maze or case.bad_input or case.expect or case.reject or case.exit_status):
        return "it asks for nothing. Give it rows and cols, a maze, bad_input or expect"
    if case.gives_maze and not (case.solvers or case.bad_input or case.expect or case.reject or case.exit_status):
        return 'it gives a maze and asks for no solver. Set solving.solvers, to ["any"] if any path will do'
    return None
