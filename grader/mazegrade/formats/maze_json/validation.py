"""Holds a JSON maze to its schema.

jsonschema needs minutes for a million cells. So the long arrays are tested in bulk, and the schema sees only their
first bad entry: it still decides, and it still names the place.
"""

import json
from array import array
from functools import cache
from importlib.resources import files
from itertools import chain
from typing import TYPE_CHECKING, Any

from mazegrade.formats.limits import MAX_JSON_DEPTH, MAX_MAZES
from mazegrade.formats.maze_json.values import HINT, TOO_DEEP
from mazegrade.formats.refusal import OverLimit, Unreadable

if TYPE_CHECKING:
    from jsonschema import ValidationError
    from jsonschema.protocols import Validator

JsonObject = dict[str, Any]
Place = tuple[str | int, ...]

# How many levels of two-element lists lie between each long array and its numbers.
_PAIR_LEVELS = {"passages": 2, "tunnels": 2, "one_way_tunnels": 2, "one_sided_walls": 2, "gaps": 2, "solid": 1}
_SOLUTION_PAIR_LEVELS = {"path": 1, "visits": 1, "marks": 1, "dead_ends": 1, "passages_after": 2}


def validated(document: JsonObject, root: str, line: int) -> JsonObject:
    """The document without its null fields, each list of cells or pairs as one flat array of numbers.

    The lists are moved out of `document`, so that their memory is free before the graph is built.
    """
    packed: list[tuple[JsonObject, str, object]] = []
    first_bad: dict[Place, int] = {}

    def outline(fields: JsonObject, levels: dict[str, int], place: Place) -> JsonObject:
        slim = {key: value for key, value in fields.items() if value is not None}
        for key in levels.keys() & slim.keys():
            if isinstance(entries := fields.pop(key), list):
                numbers = _numbers(entries, levels[key])
                packed.append((slim, key, numbers))
                slim[key] = []
                if numbers is None:
                    index = first_bad[*place, key] = _first_bad(entries, levels[key])
                    slim[key] = [entries[index]]
        return slim

    slim = outline(document, _PAIR_LEVELS, ())
    if isinstance(solutions := slim.get("solutions"), list):
        if len(solutions) > MAX_MAZES:
            raise OverLimit(f"this maze has more than the limit of {MAX_MAZES:,} solutions", line)
        slim["solutions"] = [
            outline(entry, _SOLUTION_PAIR_LEVELS, ("solutions", index)) if isinstance(entry, dict) else entry
            for index, entry in enumerate(solutions)
        ]
    for key in ("walls", "costs"):  # their readers check them
        if isinstance(slim.get(key), list):
            packed.append((slim, key, slim[key]))
            slim[key] = []
    _limit_depth(slim, line)

    if error := next(_validator().iter_errors(slim), None):
        raise invalid(root, _true_place(error, first_bad), _cause(error), line)
    for fields, key, value in packed:
        fields[key] = value
    if "walls" in slim:
        _check_walls(slim, root, line)
    return slim


def _true_place(error: "ValidationError", first_bad: dict[Place, int]) -> Place:
    """The error's place in the whole document. The schema saw a long array's bad entry at index 0."""
    place = list(error.absolute_path)
    for length in (1, 3):  # an array of the maze, or of one of its solutions
        if len(place) > length and tuple(place[:length]) in first_bad:
            place[length] = first_bad[tuple(place[:length])]
    return tuple(place)


def invalid(root: str, place: Place, cause: str, line: int) -> Unreadable:
    path = root + "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in place)
    return Unreadable(f"{path}: {cause}", line, HINT)


@cache
def _validator() -> "Validator":
    from jsonschema import Draft202012Validator

    return Draft202012Validator(json.loads((files("mazegrade") / "schemas" / "maze.schema.json").read_bytes()))


def _numbers(entries: list[Any], levels: int) -> "array[int] | None":
    """The numbers of a list of cells (one level) or of pairs of cells (two), or None if anything else is in it."""
    for _ in range(levels):
        if not set(map(type, entries)) <= {list} or not set(map(len, entries)) <= {2}:
            return None
        entries = list(chain.from_iterable(entries))
    try:
        return array("i", entries) if set(map(type, entries)) <= {int} else None
    except OverflowError:
        return None


def _first_bad(entries: list[Any], levels: int) -> int:
    low, high = 0, len(entries)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if _numbers(entries[low:middle], levels) is None else (middle, high)
    return low


def _limit_depth(value: object, line: int) -> None:
    level: list[Any] = [value]
    for _ in range(MAX_JSON_DEPTH + 1):
        nests = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        if not nests:
            return
        level = list(chain.from_iterable(nests))
    raise OverLimit(TOO_DEEP, line)


def _cause(error: "ValidationError") -> str:
    if error.validator == "anyOf":
        return "either 'passages' or 'walls' is required"
    # A message opens with the offending value, which may be huge.
    return error.message if len(error.message) <= 120 else f"{error.message[:50]} ... {error.message[-50:]}"


def _check_walls(document: JsonObject, root: str, line: int) -> None:
    """A schema cannot compare the matrix with the size, so all of it is checked here."""
    rows, cols, walls = document["rows"], document["cols"], document["walls"]
    largest = 15 if document.get("grid", "square") == "square" else 63
    if len(walls) != rows:
        raise invalid(root, ("walls",), f"it has {len(walls)} rows, but 'rows' is {rows}", line)
    for row, masks in enumerate(walls):
        if not isinstance(masks, list) or len(masks) != cols:
            raise invalid(root, ("walls", row), f"a row must be an array of {cols} masks, as 'cols' says", line)
        if set(map(type, masks)) != {int} or min(masks) < 0 or max(masks) > largest:
            col = next(col for col, mask in enumerate(masks) if type(mask) is not int or not 0 <= mask <= largest)
            raise invalid(root, ("walls", row, col), f"a mask must be an integer from 0 to {largest}", line)
