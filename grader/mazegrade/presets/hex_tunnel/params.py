"""The hex-tunnel assignment's parameter files.

A file is a row of tokens, in which line breaks mean nothing: the type of maze, the generator, the solver, rows and
columns, the entrance, the exit, and then four numbers for each tunnel.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from mazegrade.errors import UsageError
from mazegrade.model.assignment import Case
from mazegrade.model.geometry import Cell, Edge, GridKind
from mazegrade.text import NotText, decode, plain

Meaning = TypeVar("Meaning")

MAX_BYTES = 1 << 20

_TYPES: dict[str, GridKind] = {"normal": "square", "tunnel": "square", "hex": "hex"}
_GENERATORS = {"recurBack": "backtracker", "modiPrim": "prim", "growingTree": "growing-tree", "kruskal": "kruskal"}
_SOLVERS = {
    "wallFollower": ("wall-follower",),
    "biDirrecurBack": ("bidirectional-dfs",),
    "recurBack": ("dfs",),
    "biDir": ("bidirectional-bfs",),
    "sample": ("bfs",),  # the course gives its sample solver as bytecode only, so BFS stands in
    "none": (),
}
_NOT_PARAMETERS = re.compile(r"(?:#|//|```|~~~).*|</?pre>")  # comments, and what frames a file on a page
_TOKEN = re.compile(r"[^\s,;\"']+")


@dataclass(frozen=True)
class _Token:
    text: str
    line: int


def read_params(data: bytes, name: str) -> Case:
    """The case that a file asks for. Whether its cells fit its grid is for the generator to say."""
    try:
        if len(data) > MAX_BYTES:
            raise UsageError(f"the file is over {MAX_BYTES >> 20} MB, too large for a parameter file")
        return _case(_without_title(_tokens(plain(decode(data)))), name)
    except (NotText, UsageError) as error:
        raise UsageError(f"{name}: {error}") from error


def _tokens(text: str) -> list[_Token]:
    return [
        _Token(word, number)
        for number, line in enumerate(text.split("\n"), 1)
        for word in _TOKEN.findall(_NOT_PARAMETERS.sub("", line))
    ]


def _without_title(tokens: list[_Token]) -> list[_Token]:
    """The parameters start where a type is followed by a generator, or else at the first type that starts a line."""
    types = [index for index, token in enumerate(tokens[:-1]) if token.text.lower() in _TYPES]
    generators = {name.lower() for name in _GENERATORS}
    starts = [index for index in types if tokens[index + 1].text.lower() in generators]
    if len(starts) > 1:
        raise UsageError(f"line {tokens[starts[1]].line}: a second maze starts here, and a parameter file holds one")
    starts = starts or [index for index in types if index == 0 or tokens[index - 1].line < tokens[index].line]
    return tokens[starts[0] :] if starts else tokens


def _case(tokens: list[_Token], name: str) -> Case:
    rest = iter(tokens)
    grid = _word(rest, "maze type", _TYPES)
    generator = _word(rest, "generator", _GENERATORS)
    solvers = _word(rest, "solver", _SOLVERS)
    rows, cols = _number(rest, "number of rows"), _number(rest, "number of columns")
    entrance, exit = _cell(rest, "entrance"), _cell(rest, "exit")
    tunnels = _tunnels(list(rest)) if tokens[0].text.lower() == "tunnel" else ()
    return Case(name, rows, cols, grid, generator, solvers, entrance=entrance, exit=exit, tunnels=tunnels)


def _tunnels(tokens: list[_Token]) -> tuple[Edge, ...]:
    rest = iter(tokens)
    return tuple(
        (_cell(rest, f"first end of tunnel {number}"), _cell(rest, f"second end of tunnel {number}"))
        for number, _ in enumerate(tokens[::4], 1)
    )


def _next(rest: Iterator[_Token], what: str) -> _Token:
    token = next(rest, None)
    if token is None:
        raise UsageError(f"the file ends before the {what}")
    return token


def _word(rest: Iterator[_Token], what: str, meanings: Mapping[str, Meaning]) -> Meaning:
    token = _next(rest, what)
    for word, meaning in meanings.items():
        if word.lower() == token.text.lower():
            return meaning
    raise UsageError(f"line {token.line}: the {what} must be one of {', '.join(meanings)}, not {token.text[:40]!r}")


def _number(rest: Iterator[_Token], what: str) -> int:
    token = _next(rest, what)
    if not re.fullmatch(r"[-+]?\d{1,12}", token.text):
        raise UsageError(f"line {token.line}: the {what} must be a whole number, not {token.text[:40]!r}")
    return int(token.text)


def _cell(rest: Iterator[_Token], what: str) -> Cell:
    return _number(rest, f"row of the {what}"), _number(rest, f"column of the {what}")
