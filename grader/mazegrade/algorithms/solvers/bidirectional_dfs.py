"""Bidirectional DFS: both fronts are legal depth-first searches, in any interleaving, and stop when they meet."""

from collections.abc import Mapping, Sequence

from mazegrade.algorithms import add_solver
from mazegrade.algorithms.rules import DEPTH_FIRST, first_visits, jumped
from mazegrade.algorithms.two_fronts import BOTH_WAYS, one_sided, past_meeting, unfinished
from mazegrade.model.finding import Finding, SearchProblem, failed, warning
from mazegrade.model.geometry import Cell, at

_MOST_READINGS = 64  # of a depth-first trace with cells that either front could have taken


def _rule(search: SearchProblem, visits: Sequence[Cell]) -> Finding | None:
    """Each cell is a depth-first step of one front. Where both could have taken it, both readings are tried."""
    trace = first_visits(visits, search.entrance, search.exit)
    untried: list[dict[Cell, int]] = [{}]
    furthest: tuple[int, Finding] | None = None
    for _ in range(_MOST_READINGS):
        fault = _read_depth_first(search, trace, untried.pop(), untried)
        if fault is None:
            return unfinished(search, {search.entrance, search.exit, *trace}) or one_sided(search, trace)
        furthest = fault if furthest is None or fault[0] > furthest[0] else furthest
        if not untried:
            return furthest[1]
    return warning(
        "The two fronts run so close together that their visits could not be told apart.",
        "Check that the search stops as soon as one front reaches a cell of the other.",
    )


def _read_depth_first(
    search: SearchProblem, trace: Sequence[Cell], choices: dict[Cell, int], untried: list[dict[Cell, int]]
) -> tuple[int, Finding] | None:
    """The first fault and its position. A choice that is not yet made is made, and its opposite put in `untried`."""
    graph = search.graph
    stacks = ([search.entrance], [search.exit])
    owners = {search.entrance: 0, search.exit: 1}
    for position, cell in enumerate(trace):
        for front, stack in enumerate(stacks):
            # A cell of the other front counts as a way on: stepping there is the meeting, so there is no backing out.
            while len(stack) > 1 and all(owners.get(other) == front for other in graph[stack[-1]]):
                stack.pop()
        able = [front for front, stack in enumerate(stacks) if cell in graph[stack[-1]]]
        if not able:
            return position, _out_of_turn(search, cell, stacks, owners)
        if len(able) > 1 and cell not in choices:
            choices[cell] = position % 2
            untried.append({**choices, cell: 1 - choices[cell]})
        owners[cell] = choices[cell] if len(able) > 1 else able[0]
        stacks[owners[cell]].append(cell)
    return None


def _out_of_turn(
    search: SearchProblem, cell: Cell, stacks: Sequence[Sequence[Cell]], owners: Mapping[Cell, int]
) -> Finding:
    front = next((owners[other] for other in search.graph[cell] if other in owners), None)
    if front is None:
        return jumped(cell)
    top = stacks[front][-1]
    left = next((other for other in search.graph[top] if other not in owners), None)
    touch = any(owners.get(other) == 1 - own for own, stack in enumerate(stacks) for other in search.graph[stack[-1]])
    if left is None or touch:
        return past_meeting(cell)
    return failed(
        f"The search from the {('entrance', 'exit')[front]} backs out of {at(top)} to visit {at(cell)}, though "
        f"{at(left)} is still unvisited.",
        "Give each front its own stack, and back up only from a cell with no unvisited way on.",
        cells=(cell, top, left),
    )


add_solver(
    "bidirectional-dfs",
    headings=["Bidirectional DFS"],
    heading_pattern=BOTH_WAYS + DEPTH_FIRST,
    rule=_rule,
    is_depth_first=True,
    has_two_fronts=True,
)
