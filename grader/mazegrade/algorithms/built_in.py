"""Registers the built-in solvers' headings."""

from mazegrade.solver_headings import SOLVER_HEADINGS, SolverHeading

_DEPTH = r"(?:dfs|d[ea]{1,2}pt?ht?[\W_]{0,3}(?:f\w{3,4}|search)|depth(?=\W*$))"
_BREADTH = r"(?:bfs|br[ea]{1,2}[dth]{1,4}[\W_]{0,3}(?:f\w{3,4}|search)|breadth(?=\W*$))"
_BOTH_WAYS = r"bi-?dir\w*[\W_]{0,3}"

for _name, _text, _pattern in (
    ("dfs", "DFS:", _DEPTH),
    ("bfs", "BFS:", _BREADTH),
    ("astar", "A*:", r"\ba(?:\*|[ _-]?star)"),
    ("wall-follower", "Wall follower:", r"wall[ _-]?follow\w*|(?:left|right)[ -]hand rule"),
    ("bidirectional-dfs", "Bidirectional DFS:", _BOTH_WAYS + _DEPTH),
    ("bidirectional-bfs", "Bidirectional BFS:", _BOTH_WAYS + _BREADTH),
    ("dead-end-filler", "Dead-end filler:", r"dead[ _-]?end[ _-]fill\w*"),
):
    SOLVER_HEADINGS.add(_name, SolverHeading(_text, _pattern))
