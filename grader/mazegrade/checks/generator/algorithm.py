"""generator.algorithm: whether the named generator could have made these mazes, by proof, patterns or statistics."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mazegrade.algorithms import Generator, allows_loops, generators_of
from mazegrade.algorithms.fingerprints import ENOUGH_CELLS, SHORTEST_SIDE, Fingerprint, Likeness, fingerprint, likeness
from mazegrade.algorithms.patterns import Pattern, could_show_patterns, find_patterns
from mazegrade.algorithms.plugin_calls import call_plugin, checked_finding
from mazegrade.algorithms.spanning_tree import rooted_tree
from mazegrade.checks.base import submission_check
from mazegrade.checks.cases import makes_maze
from mazegrade.checks.matching import cases_without_mazes
from mazegrade.model.assignment import Case
from mazegrade.model.evidence import Evidence
from mazegrade.model.finding import Finding, JudgedMaze, passed, skipped, warning
from mazegrade.model.maze import Maze, build_maze

_CELLS_PER_TUNNEL = 200  # more tunnels than this change a fingerprint


@submission_check("generator.algorithm")
def algorithm(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The named generator could have made these mazes. Proof against it fails, and statistics against it warn.

    It judges the generator that the case asks for, or else the one that a JSON maze names. A maze that is not
    connected, or has a loop and is no braid, is skipped. A maze of tiles is judged as the walled maze that every other
    tile draws, and warns if it follows no such lattice.

    Statistics need mazes of at least 5x5, with 400 cells in all and at most one tunnel in 200 cells. If there is no
    result, add a case of 30x30.
    """
    pools: dict[tuple[str, str], list[JudgedMaze]] = defaultdict(list)
    known = generators_of(evidence.assignment.plugins)
    without_mazes = [(case, blocker) for case, blocker in cases_without_mazes(evidence) if makes_maze(case)]
    judgeable = cases_with_verdicts(
        [*(judged.case for judged in judged_mazes), *(case for case, _ in without_mazes if case)], known
    )
    for shown in judged_mazes:
        generator = shown.case.generator
        if generator is None or generator not in known or shown.given:
            continue
        judged = shown if known[generator].test else _as_walled(shown)
        if judged is None:
            message = "The generator cannot be told from a maze whose free cells follow no lattice."
            yield warning(message, "Read the generator.", judged=shown, generator=generator)
            continue
        maze = judged.maze
        if maze.loops and allows_loops(judged.assignment, judged.case) and not known[generator].makes_loops:
            continue  # the loops that were added hide the tree that the generator made
        if maze.pieces > 1 or (maze.loops and not known[generator].makes_loops):
            # A case cannot lose a verdict that right work would never have had.
            if judged.case in judgeable:
                yield skipped(
                    "maze.connected" if maze.pieces > 1 else "maze.acyclic", judged=judged, generator=generator
                )
        elif min(maze.rows, maze.cols) > 1:  # every generator makes the same single row
            pools[generator, maze.grid].append(judged)
    for (generator, _), pool in pools.items():
        yield from (replace(finding, generator=generator) for finding in judge_mazes(known[generator], pool))
    for case, blocker in without_mazes:
        generator = case.generator if case else evidence.assignment.maze.generator
        if generator and (case is None or case in judgeable):
            yield skipped(blocker, case=case, generator=generator)


def _as_walled(judged: JudgedMaze) -> JudgedMaze | None:
    """Return a maze as a full grid of walled cells, or None. On tiles those are every other tile of every other row."""
    maze = judged.maze
    if maze.grid != "tiles" and not maze.solid:
        return judged
    for first in (1, 0) if maze.grid == "tiles" else ():  # with a border, or without
        rows, cols = (range(first, size - first, 2) for size in (maze.rows, maze.cols))
        rooms = {(row, col): (row // 2, col // 2) for row in rows for col in cols}
        posts = ((row + 1, col + 1) for row in rows[:-1] for col in cols[:-1])
        if not rooms or not all(room in maze.graph for room in rooms) or any(post in maze.graph for post in posts):
            continue
        passages = [
            (cell, rooms[row + 2 * down, col + 2 * right])
            for (row, col), cell in rooms.items()
            for down, right in ((0, 1), (1, 0))
            if (row + 2 * down, col + 2 * right) in rooms and (row + down, col + right) in maze.graph
        ]
        walled = build_maze("square", len(rows), len(cols), passages)
        parsed = replace(judged.parsed, drawings=(walled,), solutions=())
        return replace(judged, parsed=parsed, entrance=(0, 0), exit=(len(rows) - 1, len(cols) - 1))
    return None


def cases_with_verdicts(cases: Sequence[Case], known: Mapping[str, Generator]) -> set[Case]:
    """Return the cases for which right work gets a verdict, when the mazes of all of them are pooled."""
    pools: dict[tuple[str | None, str], list[Case]] = defaultdict(list)
    for case in cases:
        pools[case.generator, case.grid].append(case)
    judged: set[Case] = set()
    for (name, _), pool in pools.items():
        generator = known.get(name or "")
        if generator is None:
            continue
        if generator.proof or generator.test:
            judged.update(case for case in pool if min(case.rows, case.cols) > 1)
        elif generator.fingerprint_hint:
            measured = [case for case in pool if _has_fingerprint(case)]
            if sum(case.rows * case.cols for case in measured) >= ENOUGH_CELLS:
                judged.update(measured)
        elif generator.is_patternless:
            judged.update(could_show_patterns(pool))
    return judged


def _has_fingerprint(maze: Maze | Case) -> bool:
    has_few_tunnels = len(maze.tunnels) * _CELLS_PER_TUNNEL <= maze.rows * maze.cols
    return min(maze.rows, maze.cols) >= SHORTEST_SIDE and has_few_tunnels


def judge_mazes(generator: Generator, judged_mazes: Sequence[JudgedMaze]) -> list[Finding]:
    """Return a finding for each of a generator's mazes, all on one kind of grid, about which something can be said."""
    if test := generator.test:
        return [replace(checked_finding(test, call_plugin(test, judged)), judged=judged) for judged in judged_mazes]
    return list(_by_evidence(generator, judged_mazes)) if generator.is_patternless else []


def _by_evidence(generator: Generator, judged_mazes: Sequence[JudgedMaze]) -> Iterator[Finding]:
    """Judge by proof first, then by patterns, then by statistics. A pooled verdict is repeated for each maze."""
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
    if generator.fingerprint_hint is None:
        for maze in could_show_patterns(mazes):
            add(maze, passed(f"The maze follows no plain pattern. No more can be asked of {generator.description}."))
    elif statistics := _statistics(generator, list(dict.fromkeys(samples.values()))):
        for maze in samples:
            add(maze, statistics)
    yield from (replace(findings[judged.maze], judged=judged) for judged in judged_mazes if judged.maze in findings)


def _examine(generator: Generator, judged: JudgedMaze) -> tuple[Finding | None, Fingerprint | None]:
    """Return a maze's proof and its fingerprint, where it has them. Both need its tree, which is too large to keep."""
    if generator.fingerprint_hint is None:
        return None, None
    tree = rooted_tree(judged.maze)
    sample = fingerprint(tree) if _has_fingerprint(judged.maze) else None
    return generator.proof(tree, judged.assignment.maze.root, sample) if generator.proof else None, sample


def _patterned(generator: Generator, pattern: Pattern) -> Finding:
    return warning(
        f"The maze is {pattern.description}. By chance, {generator.description} all but never makes one.",
        "Make each choice with a fresh random number from one generator, not in a fixed order.",
    )


def _statistics(generator: Generator, samples: Sequence[Fingerprint]) -> Finding | None:
    if not samples:
        return None
    looks = likeness(generator.name, samples)
    subject = "This maze looks" if len(samples) == 1 else f"Taken together, the {len(samples)} mazes look"
    # Mazes that have passed an exact test cannot be a rival's, so only a gross difference counts.
    if looks.is_gross if generator.proof else looks.is_suspect:
        return warning(f"{subject} {_contrast(generator, looks)}", generator.fingerprint_hint or "")
    if sum(sample.cells for sample in samples) < ENOUGH_CELLS:
        return None
    return passed(f"{subject} like the work of {generator.description}.")


def _contrast(generator: Generator, looks: Likeness) -> str:
    name = generator.description
    instead = f"like the work of {looks.rival.description}, not of {name}" if looks.rival else ""
    # The far tails of the fit are not to be trusted, so the odds are rounded against the warning.
    odds = "1 in 1,000" if looks.chance > 1e-8 else "1 in 10,000"
    return (
        f"{instead or f'unlike the work of {name}, or of any other generator known here'}. "
        f"Dead ends are {looks.dead_ends:.0%} of the cells, where {looks.usual_dead_ends:.0%} is usual; counting the "
        f"shape of the corridors too, fewer than {odds} honest programs are so far off. This is not proof."
    )
