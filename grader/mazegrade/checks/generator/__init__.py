"""generator.algorithm: whether the named generator could have made these mazes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from mazegrade.checks.base import Finding, JudgedMaze, skipped, submission_check
from mazegrade.checks.generator.verdicts import NAMES, cases_with_verdicts, could_show_generator, judge_mazes
from mazegrade.checks.matching import cases_without_mazes
from mazegrade.model.evidence import Evidence

__all__ = ["algorithm", "cases_with_verdicts", "could_show_generator"]


@submission_check("generator.algorithm")
def algorithm(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """Proof against the generator fails; patterns and statistics against it warn."""
    pools: dict[tuple[str, str], list[JudgedMaze]] = defaultdict(list)
    without_mazes = cases_without_mazes(evidence)
    judgeable = cases_with_verdicts(
        [*(judged.case for judged in judged_mazes), *(case for case, _ in without_mazes if case)]
    )
    for judged in judged_mazes:
        maze, generator = judged.maze, judged.case.generator
        if generator is None or generator not in NAMES or judged.given:
            continue
        if maze.pieces > 1 or (maze.loops and generator != "braid"):
            # A case cannot lose a verdict that right work would never have had.
            if judged.case in judgeable:
                yield skipped(
                    "maze.connected" if maze.pieces > 1 else "maze.acyclic", judged=judged, generator=generator
                )
        elif min(maze.rows, maze.cols) > 1:  # every generator makes the same single row
            pools[generator, maze.grid].append(judged)
    for (generator, _), pool in pools.items():
        yield from (replace(finding, generator=generator) for finding in judge_mazes(generator, pool))
    for case, blocker in without_mazes:
        generator = case.generator if case else evidence.assignment.maze.generator
        if generator and (case is None or case in judgeable):
            yield skipped(blocker, case=case, generator=generator)
