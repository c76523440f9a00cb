"""The exact test for the backtracker.

A spanning tree is a depth-first tree from some root if and only if every wall left standing separates a cell from one
of its own ancestors. Otherwise the search, in whichever of the two cells it reached first, backed out while the other
was still unvisited.
"""

from dataclasses import dataclass

from mazegrade.checks.generator.tree import Tree, hang, standing_walls
from mazegrade.model.geometry import Cell, Edge, edge


@dataclass(frozen=True)
class Verdict:
    root: Cell  # the start that explains most
    walls: tuple[Edge, ...]  # the walls that a depth-first search from there would have opened; none for a proof


def judge_from_root(tree: Tree) -> Verdict:
    """The test for a search that starts at the tree's own root."""
    excused = _tunnel_ends(tree)
    walls = [
        edge(tree.cells[earlier], tree.cells[later])
        for earlier, later, fork, line in standing_walls(tree)
        if line[fork] != earlier and earlier not in excused and later not in excused
    ]
    return Verdict(tree.cells[0], tuple(sorted(walls)))


def judge_from_any_root(tree: Tree) -> Verdict:
    """The test for every start at once.

    A wall allows only the roots at or beyond its two ends, and those are whole subtrees or their complements. So each
    wall adds to two entries of `objections`, and the sum along a cell's ancestors counts the walls against that cell.
    """
    excused = _tunnel_ends(tree)
    objections = [0] * len(tree.cells)
    for earlier, later, fork, line in standing_walls(tree):
        if excused and (earlier in excused or later in excused):
            continue
        objections[later] -= 1
        if line[fork] == earlier:
            objections[line[fork + 1]] += 1
        else:
            objections[0] += 1
            objections[earlier] -= 1
    for rank in range(1, len(objections)):
        objections[rank] += objections[tree.parents[rank]]
    fewest = min(objections)
    root = tree.cells[objections.index(fewest)]
    return Verdict(root, ()) if fewest == 0 else judge_from_root(hang(tree.maze, root))


def _tunnel_ends(tree: Tree) -> set[int]:
    """Fair programs differ in when they count a tunnel's far end as visited, so its walls prove nothing."""
    return {tree.rank(cell) for tunnel in tree.maze.tunnels for cell in tunnel}
