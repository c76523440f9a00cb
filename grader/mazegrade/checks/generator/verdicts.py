"""Proof first, then patterns, then statistics, for the mazes of one generator on one kind of grid."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mazegrade.checks.base import Finding, JudgedMaze, count, failed, passed, warning
from mazegrade.checks.generator.depth_first import Verdict, judge_from_any_root, judge_from_root
from mazegrade.checks.generator.features import Fingerprint, fingerprint
from mazegrade.checks.generator.likeness import Likeness, likeness
from mazegrade.checks.generator.patterns import Pattern, could_show_patterns, find_patterns
from mazegrade.checks.generator.profiles import SHORTEST_SIDE
from mazegrade.checks.generator.tree import hang
from mazegrade.model.assignment import Case
from mazegrade.model.geometry import at
from mazegrade.model.maze import Maze

NAMES = {
    "backtracker": "a backtracker",
    "prim": "Prim's algorithm",
    "kruskal": "Kruskal's algorithm",
    "growing-tree": "a growing tree",
    "braid": "a braid generator",
}
# Only these have a fingerprint: a growing tree may follow any strategy, and a braid may start from any maze.
_HINTS = {
    "backtracker": "Choose among all the unvisited neighbours, each with the same chance, afresh at every step.",
    "prim": "Pick a random cell from the frontier, outside the maze, and join it to a random neighbour inside. "
    "Picking a cell inside is the growing tree, and fixed random weights give Kruskal's mazes.",
    "kruskal": "Take the walls in a random order from the whole grid, and open each that joins two different sets.",
}
_ENOUGH_CELLS = 400  # for statistics to have had a fair chance against an impostor
_CELLS_PER_TUNNEL = 200  # more tunnels than this change a fingerprint
_MOST_WALLS = 50  # in a witness


def could_show_generator(case: Case) -> bool:
    """Whether right work for this case gets a verdict by itself, with no other maze in its pool."""
    return bool(cases_with_verdicts([case]))


def cases_with_verdicts(cases: Sequence[Case]) -> set[Case]:
    """Those for which right work gets a verdict, when the mazes of all of them are pooled."""
    pools: dict[tuple[str | None, str], list[Case]] = defaultdict(list)
    for case in cases:
        pools[case.generator, case.grid].append(case)
    judged: set[Case] = set()
    for (generator, _), pool in pools.items():
        if generator == "backtracker":
            judged.update(case for case in pool if min(case.rows, case.cols) > 1)
        elif generator in _HINTS:
            measured = [case for case in pool if _has_fingerprint(case)]
            if sum(case.rows * case.cols for case in measured) >= _ENOUGH_CELLS:
                judged.update(measured)
        elif generator in NAMES:
            judged.update(could_show_patterns(pool))
    return judged


def _has_fingerprint(maze: Maze | Case) -> bool:
    has_few_tunnels = len(maze.tunnels) * _CELLS_PER_TUNNEL <= maze.rows * maze.cols
    return min(maze.rows, maze.cols) >= SHORTEST_SIDE and has_few_tunnels


def judge_mazes(generator: str, judged_mazes: Sequence[JudgedMaze]) -> Iterator[Finding]:
    """One finding for each maze about which something can be said. What is pooled is said of each maze in the pool."""
    findings: dict[Maze, Finding] = {}
    samples: dict[Maze, Fingerprint] = {}
    for judged in judged_mazes:
        proof, sample = _examine(generator, judged)
        if proof:
            findings[judged.maze] = proof
        if sample and (proof is None or proof.status == "passed"):
            samples[judged.maze] = sample

    def add(maze: Maze, finding: Finding) -> None:
        """A doubt replaces a pass, and nothing else is replaced."""
        if maze not in findings or (findings[maze].status, finding.status) == ("passed", "warning"):
            findings[maze] = finding

    mazes = list(dict.fromkeys(judged.maze for judged in judged_mazes))  # two cases may share one reading
    for maze, pattern in find_patterns(generator, mazes).items():
        add(maze, _patterned(generator, pattern))
        samples.pop(maze, None)
    if generator not in _HINTS:
        for maze in could_show_patterns(mazes):
            add(maze, passed(f"The maze follows no plain pattern. No more can be asked of {NAMES[generator]}."))
    elif statistics := _statistics(generator, list(dict.fromkeys(samples.values()))):
        for maze in samples:
            add(maze, statistics)
    yield from (replace(findings[judged.maze], judged=judged) for judged in judged_mazes if judged.maze in findings)


def _examine(generator: str, judged: JudgedMaze) -> tuple[Finding | None, Fingerprint | None]:
    """All that needs the maze as a tree, which is too large to keep."""
    maze, root = judged.maze, judged.assignment.maze.root
    if generator not in _HINTS:
        return None, None
    tree = hang(maze)
    sample = fingerprint(tree) if _has_fingerprint(maze) else None
    if generator != "backtracker":
        return None, sample
    is_rooted = root is not None and root in maze.graph
    verdict = judge_from_root(hang(maze, root)) if is_rooted else judge_from_any_root(tree)
    return _proof(maze, verdict, is_rooted, sample), sample


def _proof(maze: Maze, verdict: Verdict, is_rooted: bool, sample: Fingerprint | None) -> Finding:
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
    if sample and sample.cells >= _ENOUGH_CELLS:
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


def _patterned(generator: str, pattern: Pattern) -> Finding:
    return warning(
        f"The maze is {pattern.description}. By chance, {NAMES[generator]} all but never makes one.",
        "Make each choice with a fresh random number from one generator, not in a fixed order.",
    )


def _statistics(generator: str, samples: Sequence[Fingerprint]) -> Finding | None:
    if not samples:
        return None
    looks = likeness(generator, samples)
    subject = "This maze looks" if len(samples) == 1 else f"Taken together, the {len(samples)} mazes look"
    # A backtracker's mazes get here only once proved depth-first, which rules out every rival.
    if looks.is_gross if generator == "backtracker" else looks.is_suspect:
        return warning(f"{subject} {_contrast(generator, looks)}", _HINTS[generator])
    if sum(sample.cells for sample in samples) < _ENOUGH_CELLS:
        return None
    return passed(f"{subject} like the work of {NAMES[generator]}.")


def _contrast(generator: str, looks: Likeness) -> str:
    name = NAMES[generator]
    instead = f"like the work of {looks.rival.description}, not of {name}" if looks.rival else ""
    # The far tails of the fit are not to be trusted, so the odds are rounded against the warning.
    odds = "1 in 1,000" if looks.chance > 1e-8 else "1 in 10,000"
    return (
        f"{instead or f'unlike the work of {name}, or of any other generator known here'}. "
        f"Dead ends are {looks.dead_ends:.0%} of the cells, where {looks.usual_dead_ends:.0%} is usual; counting the "
        f"shape of the corridors too, fewer than {odds} honest programs are so far off. This is not proof."
    )
