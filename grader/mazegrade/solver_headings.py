"""How printed reports name each solver. algorithms/ registers the names, and formats/ looks for them."""

from dataclasses import dataclass

from mazegrade.registry import Registry


@dataclass(frozen=True)
class SolverHeading:
    usual_text: str  # the heading that the reference prints, such as "DFS:"
    pattern: str  # a regular expression for the solver's names, with no capturing group. Match it ignoring case.


SOLVER_HEADINGS = Registry[SolverHeading]("solver", "mazegrade.algorithms.built_in")
