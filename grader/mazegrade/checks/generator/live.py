"""generator.live: the program makes its mazes when it runs. Only proof fails, and doubt warns."""

from collections.abc import Iterator

from mazegrade.checks.base import submission_check
from mazegrade.model.evidence import Evidence, ExtraRun, Output, Probe
from mazegrade.model.finding import Finding, JudgedMaze, count, failed, passed, warning

# The thriftiest honest generator, a backtracker that draws only where it has a choice, takes one for every two cells.
_CELLS_PER_DRAW = 6
_TILES_PER_ROOM = 4  # most generators of tiles choose only at every other row and column
_HINT = "Generate each maze when the program runs, from random numbers, and solve that one."


@submission_check("generator.live")
def live(evidence: Evidence, judged_mazes: tuple[JudgedMaze, ...]) -> Iterator[Finding]:
    """The program makes its mazes when it runs. This carries no marks of its own, unless a rubric names it in full.

    The program is asked for a size from 7 to 20 that no case has, which follows from the class's secret. If need be, it
    runs again with every seed changed, even one in its source, and its random numbers are counted. A new maze passes if
    it has the unseen size, or took a random number for every six cells.

    If no new maze comes, and the output stands in the submission's own files, that copy is changed and the program is
    run once more. Printing the changed copy fails. Stored answers then earn nothing. A stored maze earns nothing if the
    project generates no other, but its solvers keep their marks.

    Without such proof the check only warns, as it does for an honest program with a fixed size and a random generator
    of its own. A fault that shows only in these extra runs also warns.
    """
    for probe in evidence.probes:
        about = {"case": probe.first.case}
        if probe.stored and is_proof(probe):
            what = "report" if probe.stored.what == "answers" else "maze"
            message = (
                f"The {what} is stored in {probe.stored.file}, not made when the program runs: with other random "
                "numbers no new maze came, and with that copy changed the program printed the change."
            )
            yield failed(message, _HINT, **about)
        elif doubt := _doubt(probe):
            yield warning(doubt, _HINT, **about)
        else:
            yield passed("The program makes its mazes when it runs.", **about)


def is_proof(probe: Probe) -> bool:
    """Whether the output is proved to be stored. It is not if the project generates other mazes, printed or not."""
    if not (probe.stored and probe.stored.is_echoed and probe.shaken) or probe.generates_elsewhere:
        return False
    return probe.stored.what == "answers" or not _drew_enough(probe.shaken, _largest(probe.first))


def shows_generation(run: ExtraRun | None) -> bool:
    """Whether a run made a new maze from about as many random numbers as that takes, where they can be counted."""
    return run is not None and run.new_cells > 0 and (run.draws is None or _drew_enough(run, run.new_cells))


def _drew_enough(run: ExtraRun, cells: int) -> bool:
    is_tiled = any(one.maze.grid == "tiles" for output in run.outputs for one in output.reading.mazes)
    rooms = cells // _TILES_PER_ROOM if is_tiled else cells
    return bool(run.draws) and (run.draws or 0) >= rooms // _CELLS_PER_DRAW


def _draws_follow_size(one: ExtraRun, other: ExtraRun | None) -> bool:
    if other is None or not (shows_generation(other) and one.draws and other.draws):
        return False
    return (one.draws - other.draws) * (one.new_cells - other.new_cells) > 0


def _largest(output: Output) -> int:
    return max(one.maze.rows * one.maze.cols for one in output.reading.mazes)


def _doubt(probe: Probe) -> str | None:
    """Return the reason to suspect that the maze is not made when the program runs, if there is one."""
    shaken, unseen = probe.shaken, probe.unseen
    if shaken is None:
        return None  # the unseen size has settled it
    if probe.stored and shaken.repeats and not shaken.new_cells:
        what = "report" if probe.stored.what == "answers" else "maze"
        return f"The {what} also stands in {probe.stored.file}, and other random numbers give no new one."
    if shows_generation(shaken):
        # Honest programs may refuse other sizes too. But random numbers that go unused do not grow with the maze.
        if unseen and not unseen.new_cells and not _draws_follow_size(shaken, probe.resized):
            return "The program makes the sizes that were announced, but asked for another, it gave no such maze."
        return None
    if not (shaken.new_cells or shaken.repeats):
        # Tests that expect one maze stop at another, which shows that the maze follows the random numbers.
        return None if shaken.draws != 0 else "With other random numbers the program drew none, and gave no maze."
    answers_unseen = unseen is not None and unseen.new_cells > 0
    if answers_unseen and (shaken.new_cells or shaken.draws is None):
        return None  # a random generator of its own
    drawn = "" if shaken.draws is None else f" The run drew {count(shaken.draws, 'random number')}."
    refused = " Asked for another size, the program gave no such maze." if unseen and not answers_unseen else ""
    if shaken.new_cells:
        return f"The maze changes from run to run, but with too few random numbers to make one.{drawn}{refused}"
    return f"With every seed changed, those in the source too, the maze stayed the same.{drawn}{refused}"
