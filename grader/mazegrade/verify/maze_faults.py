"""Faults in the maze itself."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise, product
from random import Random

import networkx as nx

import mazeref
from mazegrade.algorithms import allows_loops, generators_of
from mazegrade.model.geometry import Cell, Edge, edge, inner_walls
from mazegrade.verify.answers import Answer
from mazegrade.verify.mutations import Condition, mutation

ALGORITHM = "generator.algorithm"


def is_perfect(answer: Answer) -> bool:
    case = answer.case
    return case.wants_maze and case.loops in (None, "forbidden") and not allows_loops(answer.assignment, case)


def _names(*generators: str) -> Condition:
    return lambda answer: answer.case.generator in generators


def _carved_in_order(answer: Answer, walls: list[Edge]) -> Answer:
    """The perfect maze that opens each of these walls in turn, unless that would close a loop."""
    joined: nx.utils.UnionFind[Cell] = nx.utils.UnionFind()
    for tunnel in answer.maze.tunnels:
        joined.union(*tunnel)
    passages = []
    for one, other in (*walls, *inner_walls(answer.case.grid, answer.case.rows, answer.case.cols)):
        if joined[one] != joined[other]:
            joined.union(one, other)
            passages.append((one, other))
    return answer.with_passages(passages)


@mutation("a loop", "maze.acyclic", each="generator", when=is_perfect)
def loop(answer: Answer) -> Answer:
    return answer.with_passages([*answer.maze.passages, *answer.walls[-1:]])


@mutation("a loop, but only above 4x4", "maze.acyclic", when=is_perfect)
def loop_in_large_mazes(answer: Answer) -> Answer:
    return loop.change(answer) if answer.case.rows * answer.case.cols > 16 else answer


@mutation("a sealed cell", "maze.connected", each="generator")
def sealed_cell(answer: Answer) -> Answer:
    """Where a cell with all its walls counts as solid, it is sealed in together with a neighbour."""
    maze, encoding = answer.maze, answer.assignment.encoding
    path = set(mazeref.solve(maze, "bfs").path)
    cells = maze.open_cells
    sealed = {next((cell for cell in reversed(cells) if cell not in path), cells[len(cells) // 2])}
    if answer.case.reach == "ends":
        sealed = {maze.exit}
    if encoding and encoding.solid_cells:
        sealed.update(next((passage for passage in maze.passages if sealed.intersection(passage)), ()))
    return answer.with_passages(one for one in maze.passages if (one[0] in sealed) == (one[1] in sealed))


@mutation("a loop too few", "maze.loops", when=lambda answer: answer.case.loops == "demanded")
def too_few_loops(answer: Answer) -> Answer:
    return answer.remade(case=replace(answer.case, least_loops=answer.case.least_loops - 1))


@mutation("an open area", "maze.blocks", when=lambda answer: answer.assignment.maze.no_open_block)
def open_area(answer: Answer) -> Answer:
    side, maze = answer.assignment.maze.no_open_block or 0, answer.maze
    for top, left in product(range(answer.case.rows - side + 1), range(answer.case.cols - side + 1)):
        block = set(product(range(top, top + side), range(left, left + side)))
        if not any(map(maze.is_solid, block)):
            return answer.with_passages([*maze.passages, *filter(block.issuperset, answer.walls)])
    return answer


@mutation("dead ends in a braid", "maze.braid", when=_names("braid"))
def unbraided(answer: Answer) -> Answer:
    return answer.made_by("backtracker")


def _resized(answer: Answer, rows: int, cols: int) -> Answer:
    if (rows, cols) == (answer.case.rows, answer.case.cols):
        return answer
    return answer.remade(
        case=replace(answer.case, rows=rows, cols=cols, entrance=None, exit=None, tunnels=()), start="top-left"
    )


@mutation("one row too many", "maze.size", when=lambda answer: answer.assignment.submission.kind != "output")
def extra_row(answer: Answer) -> Answer:
    return _resized(answer, answer.case.rows + 1, answer.case.cols)


def takes_two_sizes(answer: Answer) -> bool:
    """Whether programs must cope with rows and columns that differ. Some sheets give one number for both."""
    assignment = answer.assignment
    if assignment.submission.kind == "output":
        return False
    words = " ".join((*assignment.run.command, *(assignment.run.args or ()), assignment.run.stdin or ""))
    is_told_both = "{rows}" in words and "{cols}" in words if "{" in words else not assignment.run.own_sizes
    return is_told_both or any(case.rows != case.cols for case in assignment.cases)


@mutation("rows and columns swapped", "maze.size", when=takes_two_sizes)
def transposed(answer: Answer) -> Answer:
    return _resized(answer, answer.case.cols, answer.case.rows)


@mutation("a passage between cells that are not neighbours", "maze.walls", when=lambda answer: answer.format == "json")
def long_passage(answer: Answer) -> Answer:
    return answer.with_document(lambda document: document["passages"].append(answer.maze.grid.corners))


@mutation(
    "no openings in the border",
    "maze.openings",
    when=lambda answer: answer.is_usual_report and answer.assignment.maze.openings == "gaps",
)
def closed_border(answer: Answer) -> Answer:
    rules = replace(answer.assignment.maze, openings="closed")
    return replace(answer, assignment=replace(answer.assignment, maze=rules))


@mutation("a hole in the border", "maze.openings", when=lambda answer: answer.is_usual_report)
def holed_border(answer: Answer) -> Answer:
    """In the second row, since the entrance may be open on both of its outer sides."""
    return replace(answer, edit=lambda text: re.sub(r"(\n\|.*\n.*\n *)\|", r"\1 ", text, count=1))


def _encodes_closed_border(answer: Answer) -> bool:
    encoding, rules = answer.assignment.encoding, answer.assignment.maze
    return bool(encoding and "down" in encoding.bits) and (rules.openings != "any" or rules.border_gaps is not None)


@mutation("a hole in the border", "maze.openings", when=_encodes_closed_border)
def holed_encoding(answer: Answer) -> Answer:
    maze, cell = answer.maze, (answer.case.rows - 1, answer.case.cols // 2)
    return replace(answer, maze=replace(maze, passages=(*maze.passages, (cell, maze.grid.beyond(cell, "down")))))


@mutation(
    "the exit moved",
    "maze.openings",
    when=lambda answer: answer.format != "ps" and (answer.case.exit or answer.assignment.maze.openings != "any"),
)
def moved_exit(answer: Answer) -> Answer:
    maze = answer.maze
    others = (cell for cell in reversed(maze.grid.cells) if maze.grid.outer_sides(cell) and cell != maze.exit)
    return answer.with_maze(replace(maze, exit=next(others, maze.exit)))


@mutation("a tunnel deleted", "maze.tunnels", when=lambda answer: answer.case.tunnels)
def deleted_tunnel(answer: Answer) -> Answer:
    return answer.remade(case=replace(answer.case, tunnels=answer.case.tunnels[1:]))


@mutation(
    "carved as if there were no tunnels", "maze.acyclic", when=lambda answer: answer.case.tunnels and is_perfect(answer)
)
def ignored_tunnels(answer: Answer) -> Answer:
    return answer.with_passages(answer.remade(case=replace(answer.case, tunnels=())).maze.passages)


@mutation("a backtracker that is not depth-first", ALGORITHM, when=_names("backtracker"))
def resumes_from_oldest(answer: Answer) -> Answer:
    """It keeps its cells in a queue and not on a stack."""
    grid, random = answer.maze.grid, Random(answer.seed)
    reached, passages = [grid.corners[0]], []
    seen = set(reached)
    for cell in reached:
        while choices := [other for other in grid.neighbours(cell) if other not in seen]:
            passages.append((cell, cell := choices[int(random.random() * len(choices))]))
            reached.append(cell)
            seen.add(cell)
    return _carved_in_order(answer, passages)


@mutation(
    "a backtracker that starts in the wrong cell",
    ALGORITHM,
    when=lambda answer: answer.assignment.maze.root and answer.case.generator == "backtracker",
)
def wrong_root(answer: Answer) -> Answer:
    row, col = answer.assignment.maze.root or (0, 0)
    rows, cols = answer.case.rows, answer.case.cols
    return answer.remade(start=((row + rows // 2) % rows, (col + cols // 2) % cols))


@mutation("Prim's algorithm in its place", ALGORITHM, each="generator", when=_names("backtracker"))
def prim_for_backtracker(answer: Answer) -> Answer:
    return answer.made_by("prim")


@mutation("Prim's algorithm in its place", ALGORITHM, each="generator", when=_names("kruskal"), provable=False)
def prim_for_kruskal(answer: Answer) -> Answer:
    return answer.made_by("prim")


@mutation("Kruskal's algorithm in its place", ALGORITHM, each="generator", when=_names("prim"), provable=False)
def kruskal_for_prim(answer: Answer) -> Answer:
    return answer.made_by("kruskal")


@mutation("a growing tree in its place", ALGORITHM, each="generator", when=_names("prim", "kruskal"), provable=False)
def growing_tree_instead(answer: Answer) -> Answer:
    return answer.made_by("growing-tree", strategy="random")


def _can_be_told_from_backtracker(answer: Answer) -> bool:
    """A plugin's generator can, if it comes with a test."""
    generator = generators_of(answer.assignment.plugins).get(answer.case.generator or "")
    return generator is not None and (generator.name in ("prim", "kruskal") or generator.test is not None)


@mutation("a backtracker in its place", ALGORITHM, each="generator", when=_can_be_told_from_backtracker, provable=False)
def backtracker_instead(answer: Answer) -> Answer:
    return answer.made_by("backtracker")


_is_named_and_perfect = _names("backtracker", "prim", "kruskal", "growing-tree")


@mutation("a fixed comb", ALGORITHM, each="generator", when=_is_named_and_perfect, provable=False)
def comb(answer: Answer) -> Answer:
    cells = answer.maze.grid.cells
    return _carved_in_order(answer, [(one, other) for one, other in pairwise(cells) if one[0] == other[0]])


@mutation("a fixed spiral", ALGORITHM, each="generator", when=_is_named_and_perfect, provable=False)
def spiral(answer: Answer) -> Answer:
    rows = [[(row, col) for col in range(answer.case.cols)] for row in range(answer.case.rows)]
    corridor: list[Cell] = []
    while rows:
        corridor += rows[0]
        rows = [list(column) for column in zip(*rows[1:], strict=True)][::-1]
    return _carved_in_order(answer, list(pairwise(corridor)))


@mutation("a binary tree", ALGORITHM, each="generator", when=_is_named_and_perfect, provable=False)
def binary_tree(answer: Answer) -> Answer:
    random = Random(answer.seed)
    passages = []
    for row, col in answer.maze.grid.cells[1:]:
        goes_up = col == 0 or (row > 0 and random.random() < 0.5)
        passages.append(edge((row, col), (row - 1, col) if goes_up else (row, col - 1)))
    return _carved_in_order(answer, passages)


@mutation("a braid with no inner walls", ALGORITHM, when=_names("braid"), provable=False)
def empty_room(answer: Answer) -> Answer:
    return answer.with_passages([*answer.maze.passages, *answer.walls])
