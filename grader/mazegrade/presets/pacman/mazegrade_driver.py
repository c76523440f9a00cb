"""Calls one of the searches in a student's search.py on a layout, and prints its path and expansions as JSON.

Usage: python3 mazegrade_driver.py LAYOUT dfs|bfs|ucs|astar
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from collections.abc import Iterable
from contextlib import redirect_stdout
from pathlib import Path

State = tuple[int, int]  # (x, y), from the bottom left

FUNCTIONS = {"dfs": "depthFirstSearch", "bfs": "breadthFirstSearch", "ucs": "uniformCostSearch", "astar": "aStarSearch"}
MOVES = {"North": (0, 1), "South": (0, -1), "East": (1, 0), "West": (-1, 0)}
WALL, START, GOAL = "%P."
COSTS = {"~": 5}  # of a step onto a tile, where that is not 1
ILLEGAL_COST = 999999  # as the course's own problem answers
EXPANSIONS_A_TILE = 20  # that are recorded. A search that needs more is going round in circles.


class Problem:
    """The search problem, with the course's own names for its methods."""

    def __init__(self, layout: str) -> None:
        lines = layout.splitlines()
        self._height = len(lines)
        self._tiles = {
            (x, y): tile for y, line in enumerate(reversed(lines)) for x, tile in enumerate(line) if tile != WALL
        }
        self.startState = next(state for state, tile in self._tiles.items() if tile == START)
        self.goal = next(state for state, tile in self._tiles.items() if tile == GOAL)
        self._expansions: list[State] = []

    def getStartState(self) -> State:
        return self.startState

    def isGoalState(self, state: State) -> bool:
        return state == self.goal

    def getSuccessors(self, state: State) -> list[tuple[State, str, int]]:
        x, y = state
        steps = [((x + across, y + up), action) for action, (across, up) in MOVES.items()]
        if len(self._expansions) < EXPANSIONS_A_TILE * len(self._tiles):
            self._expansions.append((x, y))
        return [(onto, action, COSTS.get(self._tiles[onto], 1)) for onto, action in steps if onto in self._tiles]

    def getCostOfActions(self, actions: Iterable[str] | None) -> int:
        states = walk(self.startState, actions or ())[1:]
        if actions is None or any(state not in self._tiles for state in states):
            return ILLEGAL_COST
        return sum(COSTS.get(self._tiles[state], 1) for state in states)

    def _cells(self, states: Iterable[State]) -> list[tuple[int, int]]:
        """Return states as the grader counts cells: (row, col) from the top left."""
        return [(self._height - 1 - y, x) for x, y in states]


def walk(start: State, actions: Iterable[str]) -> list[State]:
    states = [start]
    for action in actions:
        if not isinstance(action, str) or action not in MOVES:
            raise ValueError(f"{action!r} is not one of the actions {', '.join(MOVES)}")
        (x, y), (across, up) = states[-1], MOVES[action]
        states.append((x + across, y + up))
    return states


def manhattan(state: State, problem: Problem) -> int:
    return abs(state[0] - problem.goal[0]) + abs(state[1] - problem.goal[1])


def main(layout: str, solver: str) -> None:
    problem = Problem(Path(layout).read_text(encoding="utf-8"))
    found = min(Path(__file__).parent.rglob("search.py"), key=lambda path: (len(path.parts), path), default=None)
    if found is None:
        sys.exit("There is no search.py.")
    sys.path.insert(0, str(found.parent.resolve()))
    os.chdir(found.parent)
    # What the search prints is no part of the answer. On stderr it still shows beside a failure.
    with redirect_stdout(sys.stderr):
        search = getattr(importlib.import_module("search"), FUNCTIONS[solver])
        actions = search(problem, manhattan) if solver == "astar" else search(problem)
        path = walk(problem.startState, actions or ())
    solution = {
        "solver": solver,
        "path": problem._cells(path if len(path) > 1 else ()),
        "visits": problem._cells(problem._expansions),
    }
    print(json.dumps({"solutions": [solution]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
