"""Finds the JSON values in an output, among whatever else the program printed."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mazegrade.formats.limits import MAX_JSON_DEPTH
from mazegrade.formats.maze_json import MAZE_KEY
from mazegrade.formats.refusal import OverLimit, excerpt, worded
from mazegrade.model.reading import Remark

HINT = 'A readable maze looks like this: {"rows": 1, "cols": 2, "passages": [[[0, 0], [0, 1]]]}'
TOO_DEEP = f"the JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels"

_WALLS_KEY = re.compile(r'"(?:passages|walls)"')
_START = re.compile(r"""(?:\[\s*+)?\{\s*+["']|\[\s*+\[""")
# Python's decoder counts the lines before each error, so a file of nothing but errors would take quadratic time.
_RECOUNTED_CHARACTERS = 1 << 30


@dataclass
class JsonValue:
    value: Any
    line: int
    last_line: int


@dataclass(frozen=True)
class BrokenJson:
    remark: Remark
    is_maze: bool  # or else it may be a debug line


def find_values(text: str) -> Iterator[JsonValue | BrokenJson]:
    """Each object or nested array, and what looks like the start of a maze but is no valid JSON."""
    decoder = json.JSONDecoder(parse_float=_whole_if_possible)
    position, line, recounted = 0, 1, 0
    first, last = len(text) - len(text.lstrip()), len(text.rstrip())
    while start := _START.search(text, position):
        line += text.count("\n", position, start.start())
        try:
            value, position = decoder.raw_decode(text, start.start())
        except json.JSONDecodeError as error:
            line_end = text.find("\n", error.pos) % (len(text) + 1)
            # A later line may be the next of several values.
            position = line_end if error.lineno == line else error.pos - error.colno + 1
            recounted += error.pos
            if recounted > _RECOUNTED_CHARACTERS:
                raise OverLimit("too many lines begin like JSON and are not", line) from None
            if MAZE_KEY.search(text, start.start(), line_end) or start.start() == first:
                has_walls = _WALLS_KEY.search(text, start.start(), max(position, error.pos)) is not None
                yield BrokenJson(_syntax_error(error), has_walls or error.pos >= last or "Unterminated" in error.msg)
            line += text.count("\n", start.start(), position)
        except RecursionError:
            raise OverLimit(TOO_DEEP, line) from None
        except ValueError:
            raise OverLimit("the JSON holds a number with thousands of digits", line) from None
        else:
            found = JsonValue(value, line, line + text.count("\n", start.start(), position))
            line = found.last_line
            del value  # the reader frees the bulk of it as it goes
            yield found


def _whole_if_possible(literal: str) -> float:
    """To JSON Schema, 2.0 is an integer."""
    number = float(literal)
    return int(number) if number.is_integer() else number


def _syntax_error(error: json.JSONDecodeError) -> Remark:
    rest = error.doc[error.pos : error.pos + 80].strip()
    if not rest or (error.msg.startswith("Unterminated") and "\n" not in rest):
        return worded(
            "the file is cut off inside its JSON", error.doc.count("\n", 0, len(error.doc.rstrip())) + 1, HINT
        )
    where = excerpt(rest.partition("\n")[0])
    cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
    return worded(f"invalid JSON in column {error.colno}: {cause} at {where}", error.lineno, HINT)
