"""Calls a plugin's function, and refuses an answer that makes no sense."""

import reprlib
import sys
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout
from dataclasses import replace
from inspect import unwrap
from operator import index
from pathlib import Path
from typing import Any

from mazegrade.errors import GraderError
from mazegrade.model.finding import Finding, JudgedMaze, SearchProblem
from mazegrade.model.geometry import Cell, Edge


class PluginError(GraderError):
    """A plugin's function returned nonsense. The message names its file and line."""


def call_plugin(function: Callable[..., Any], *arguments: object) -> Any:
    """Return what the function returns. What it prints goes to stderr, since stdout may be carrying a report."""
    try:
        with redirect_stdout(sys.stderr):
            return function(*arguments)
    except SystemExit:
        raise nonsense(function, "called exit()") from None
    except TypeError as error:
        if error.__traceback__ and error.__traceback__.tb_next is None:  # raised by the call itself
            raise nonsense(function, f"cannot be called: {error}") from None
        raise


def nonsense(function: Callable[..., Any], what: str) -> PluginError:
    """Return the error for a function that did `what`, with the place where the function is defined."""
    inner = unwrap(getattr(function, "func", function))  # of a partial or a decorated function
    code = getattr(inner, "__code__", None) or getattr(type(inner).__call__, "__code__", None)
    place = f"{Path(code.co_filename).name}, line {code.co_firstlineno}: " if code else ""
    return PluginError(f"{place}{getattr(inner, '__name__', type(inner).__name__)} {what}")


def checked_finding(function: Callable[..., Any], answer: object) -> Finding:
    """Return the function's answer with its witness as tuples. Raises PluginError if it is no verdict."""
    if not isinstance(answer, Finding) or answer.status not in ("passed", "failed", "warning"):
        raise nonsense(function, f"returned {reprlib.repr(answer)}, not passed(...), failed(...) or warning(...)")
    if not all(isinstance(text, str) for text in (answer.message, answer.hint, answer.detail)):
        raise nonsense(function, "gave a message, hint or detail that is not text")
    if not (isinstance(answer.credit, int | float) and 0 <= answer.credit <= 1):
        raise nonsense(function, f"gave the credit {reprlib.repr(answer.credit)}, which is not from 0 to 1")
    if not (isinstance(answer.line, int | None) and isinstance(answer.labels, Mapping)):
        raise nonsense(function, "gave a line that is no number, or labels that are no dict")
    shown: object = answer.maze
    if isinstance(shown, JudgedMaze):
        answer = replace(answer, judged=shown, maze=None)
    elif isinstance(shown, SearchProblem):
        answer = replace(answer, maze=shown.maze)
    return replace(answer, cells=checked_cells(function, answer.cells), walls=checked_edges(function, answer.walls))


def checked_cells(function: Callable[..., Any], cells: Any) -> tuple[Cell, ...]:
    """Return the cells as tuples, sorted if they came as a set."""
    try:
        found = tuple((index(row), index(col)) for row, col in cells)
    except (TypeError, ValueError):
        raise nonsense(function, f"gave {reprlib.repr(cells)} where a list of (row, col) cells belongs") from None
    return tuple(sorted(found)) if isinstance(cells, set | frozenset) else found


def checked_edges(function: Callable[..., Any], edges: Any) -> tuple[Edge, ...]:
    try:
        return tuple(((index(a), index(b)), (index(c), index(d))) for (a, b), (c, d) in edges)
    except (TypeError, ValueError):
        raise nonsense(function, f"gave {reprlib.repr(edges)} where a list of pairs of cells belongs") from None
