"""The recursive backtracker, for which there is an exact test.

A spanning tree is a depth-first tree from some root if and only if every wall left standing separates a cell from one
of its own ancestors. Otherwise the search, in whichever of the two cells it reached first, backed out while the other
was still unvisited.
"""

from dataclasses import dataclass, replace
from functools import partial

from mazegrade.algorithms import Variant, add_generator
from mazegrade.algorithms.fingerprints import ENOUGH_CELLS, Fingerprint, likeness
from mazegrade.algorithms.reference import carved_by
from mazegrade.algorithms.spanning_tree import Tree, rooted_tree, standing_walls
from mazegrade.model.finding import Finding, count, failed, passed
from mazegrade.model.geometry import Cell, Edge, at, edge

_MOST_WALLS = 50  # in a witness


@dataclass(frozen=True)
class BestStart:
    root: Cell  # the start that explains most
    walls: tuple[Edge, ...]  # the walls that a depth-first search from there would have opened; none for a proof


def judge_from_root(tree: Tree) -> BestStart:
    """The test for a search that starts at the tree's own root."""
    excused = _tunnel_ends(tree)
    walls = [
        edge(tree.cells[earlier], tree.cells[later])
        for earlier, later, fork, line in standing_walls(tree)
        if line[fork] != earlier and earlier not in excused and later not in excused
    ]
    return BestStart(tree.cells[0], tuple(sorted(walls)))


def judge_from_any_root(tree: Tree) -> BestStart:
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
    return BestStart(root, ()) if fewest == 0 else judge_from_root(rooted_tree(tree.maze, root))


def _tunnel_ends(tree: Tree) -> set[int]:
    """Return the cells whose walls prove nothing: programs differ in when they count a tunnel's end as visited."""
    return {tree.rank(cell) for tunnel in tree.maze.tunnels for cell in tunnel}


def _proof(tree: Tree, start: Cell | None, sample: Fingerprint | None) -> Finding:
    """Judge whether a depth-first search makes this maze: from `start`, or else from any cell."""
    maze = tree.maze
    is_rooted = start is not None and start in maze.graph
    verdict = judge_from_root(rooted_tree(maze, start)) if is_rooted else judge_from_any_root(tree)
    if not verdict.walls:
        return passed(f"A depth-first search from {at(verdict.root)} can make this maze.")
    one, other = verdict.walls[0]
    root, others = at(verdict.root), len(verdict.walls) - 1
    if is_rooted:
        message = f"No depth-first search from {root} makes this maze. It"
    else:
        message = (
            f"No depth-first search makes this maze, wherever it starts. From {root}, the start that fits best, it"
        )
    message += f" would have opened the wall between {at(one)} and {at(other)} before backing out of either cell"
    message += f", and {count(others, 'more wall')} like it." if others else "."
    if sample and sample.cells >= ENOUGH_CELLS:
        looks = likeness("backtracker", [sample])
        message += f" The maze looks like the work of {looks.rival.description}." if looks.rival else ""
    hint = (
        "Back up one cell at a time, newest first, and leave a cell only when it has no unvisited neighbour. A cell "
        "that is popped too soon, or a neighbour that is marked before it is entered, leaves such a wall."
    )
    finding = failed(message, hint, cells=(one, other), walls=verdict.walls[:_MOST_WALLS])
    if maze.tunnels:
        return replace(finding, status="warning", message=f"{message} With tunnels this is not quite proof.")
    return finding


add_generator(
    "backtracker",
    description="a backtracker",
    is_patternless=True,
    proof=_proof,
    fingerprint_hint="Choose among all the unvisited neighbours, each with the same chance, afresh at every step.",
    variants={"backtracker": Variant("backtracker", "a backtracker", partial(carved_by, "backtracker", 0))},
)
