"""Which solver a line names, and whether it heads a section."""

import re
from dataclasses import dataclass

_DEPTH = r"(?:dfs|d[ea]{1,2}pt?ht?[\W_]{0,3}(?:f\w{3,4}|search)|depth(?=\W*$))"
_BREADTH = r"(?:bfs|br[ea]{1,2}[dth]{1,4}[\W_]{0,3}(?:f\w{3,4}|search)|breadth(?=\W*$))"
_BOTH_WAYS = r"bi-?dir\w*[\W_]{0,3}"
# By solver: its usual heading, and how else it is named. Longer names come first.
_SOLVERS = {
    "bidirectional-dfs": ("Bidirectional DFS:", _BOTH_WAYS + _DEPTH),
    "bidirectional-bfs": ("Bidirectional BFS:", _BOTH_WAYS + _BREADTH),
    "dfs": ("DFS:", _DEPTH),
    "bfs": ("BFS:", _BREADTH),
    "astar": ("A*:", r"\ba(?:\*|[ _-]?star)"),
    "wall-follower": ("Wall follower:", r"wall[ _-]?follow\w*|(?:left|right)[ -]hand rule"),
    "dead-end-filler": ("Dead-end filler:", r"dead[ _-]?end[ _-]fill\w*"),
}
_NAME = re.compile("|".join(f"({pattern})" for _, pattern in _SOLVERS.values()), re.IGNORECASE)
_FILLER = re.compile(
    r"search|solution|solv(?:er|ed|ing|e)|results?|algorithm|traversal|report|output|maze"
    r"|\b(?:using|with|via|for|the|by|x)\b",
    re.IGNORECASE,
)
# Timings, prompts, commands, stack traces and the generator name a solver without heading its section.
_NO_HEADING = re.compile(
    r"(?:time|took|elapsed).*\d|\d ?(?:[nm]?s\b|mill|nano|sec)"
    r"|^(?!.*(?:sol[uv]|path|order)).*(?:generat|creat|buil[dt]|carv)"
    r"|choose|select|enter\b|press|\?|(?:completed?|finished|done|ended)\W*$|\bend of"
    r"|^at |exception|\.(?:java|py|txt|cpp|exe)\b|^\S*[$%] |^(?:PS )?[A-Z]:\\",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Heading:
    solver: str
    text: str
    line: int
    is_title: bool  # little but the solver's name; otherwise it is the caption of one drawing
    contradicted_by: "Heading | None" = None  # a caption straight below it that names another solver

    @property
    def usual_text(self) -> str:
        return _SOLVERS[self.solver][0]


def solver_in(text: str) -> str | None:
    """None unless the text names exactly one."""
    names = list(_SOLVERS)
    found = {names[name.lastindex - 1] for name in _NAME.finditer(text) if name.lastindex}
    return found.pop() if len(found) == 1 else None


def heading_in(text: str, line: int) -> Heading | None:
    solver = solver_in(text)
    if solver is None or _NO_HEADING.search(_NAME.sub("", text)):
        return None
    other_words = re.findall("[A-Za-z]+", _FILLER.sub(" ", _NAME.sub(" ", text)))
    return Heading(solver, text, line, is_title=not other_words)
