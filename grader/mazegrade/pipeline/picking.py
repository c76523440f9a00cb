"""Picks, from all that one run printed and wrote, the output to judge."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from mazegrade.model.assignment import Assignment, Case
from mazegrade.model.evidence import Output
from mazegrade.model.maze import Maze
from mazegrade.model.program import STAND_IN, Run
from mazegrade.model.reading import ParsedMaze, Reading, Remark
from mazegrade.text import find_phrase

STDOUT = "stdout"
_MOST_FILES = 40
_KEPT_VERSION = re.compile(r"(.+)\.mazegrade-(\d{1,3})")
_VERSION = ", version "
# Bytes that the longest honest report fits in: PostScript, or JSON with several solvers and one number a line.
_LEAST_ROOM = 200_000
_ROOM_PER_CELL = 1000


def sizes_in(reading: Reading) -> set[tuple[int, int]]:
    return {(parsed.maze.rows, parsed.maze.cols) for parsed in reading.mazes}


def is_file_asked_for(name: str, assignment: Assignment) -> bool:
    pattern = assignment.output.file
    names = (name.lower(), PurePosixPath(name).name.lower())
    return pattern is not None and any(fnmatchcase(one, pattern.lower()) for one in names)


def outputs_of(
    run: Run, case: Case, assignment: Assignment, read_once: Callable[[bytes], Reading]
) -> tuple[Output, ...]:
    """Return stdout and each written file that holds a maze. If none does, return the one that should have."""

    def reading(data: bytes) -> Reading:
        return read_once(data) if run.ending in ("ok", "crash") else _read_stopped_run(data, case, read_once)

    # The files asked for come first, and of the others the largest.
    final, *earlier = _versions(run)
    files = sorted(final.items(), key=lambda file: (not is_file_asked_for(file[0], assignment), -len(file[1])))
    files = sorted(files[:_MOST_FILES])
    printed = Output(reading(run.stdout), STDOUT, run=run)
    if case.gives_maze and not fullness(printed.reading) and _says_no_path(run.stderr, assignment):
        printed = replace(printed, reading=reading(run.stdout + b"\n" + run.stderr))
    saved = [Output(reading(data), name, run=run) for name, data in files]
    with_mazes = [output for output in saved if output.reading.mazes]
    with_mazes = _joined(with_mazes, run, read_once) or with_mazes
    for version in earlier:
        overwritten = [Output(reading(data), name, run=run) for name, data in version.items()]
        saved += overwritten
        overwritten = [output for output in overwritten if output.reading.mazes]
        with_mazes += _joined(overwritten, run, read_once) or overwritten
    asked = [output for output in saved if is_file_asked_for(output.source.partition(_VERSION)[0], assignment)]
    if not with_mazes and not printed.reading.mazes:
        if assignment.output.stdout and run.stdout.strip():
            return (printed,)
        return (asked[0] if asked else replace(printed, reading=_nothing(case, assignment)),)
    missing: tuple[str, ...] = ()
    if assignment.output.stdout and assignment.cases and not printed.reading.mazes:
        missing += (STDOUT,)
    if assignment.output.file and not any(output.reading.mazes for output in asked):
        missing += ("file",)
    found = [*([printed] if printed.reading.mazes else []), *with_mazes]
    return tuple(replace(output, missing=missing) for output in found)


def _says_no_path(stderr: bytes, assignment: Assignment) -> bool:
    said = stderr[:_LEAST_ROOM].decode(errors="replace")
    return any(find_phrase(one, said) for phrase in assignment.output.no_path for one in phrase.split("|"))


def _versions(run: Run) -> list[dict[str, bytes]]:
    """The files as the run left them, and then those that it overwrote, newest first. Each language keeps them."""
    final = {}
    earlier: dict[int, dict[str, bytes]] = {}
    for name, data in run.files:
        if kept := _KEPT_VERSION.fullmatch(name):
            earlier.setdefault(int(kept[2]), {})[f"{kept[1]}{_VERSION}{kept[2]}"] = data
        elif name != STAND_IN:
            final[name] = data
    return [final, *(earlier[number] for number in sorted(earlier, reverse=True)[:_MOST_FILES])]


def _read_stopped_run(data: bytes, case: Case, read_once: Callable[[bytes], Reading]) -> Reading:
    """Read the output of a run that a limit stopped: only its start, and the first maze of each size.

    The result then does not depend on how much a flood had printed at the moment of stopping.
    """
    room = _LEAST_ROOM + _ROOM_PER_CELL * case.rows * case.cols
    reading = read_once(data if len(data) <= room else data[: data.rfind(b"\n", 0, room) + 1 or room])
    firsts = {(one.maze.rows, one.maze.cols): one for one in reversed(reading.mazes)}
    if len(firsts) == len(reading.mazes):
        return reading
    return replace(
        reading,
        mazes=tuple(one for one in reading.mazes if any(one is first for first in firsts.values())),
        refusals=(),
    )


def _nothing(case: Case, assignment: Assignment) -> Reading:
    rules = assignment.output
    if rules.stdout and case.gives_maze:
        remark = Remark("The program printed nothing.", hint="Print the answer on standard output.")
    elif rules.stdout:
        remark = Remark("The program printed nothing, and saved no maze.", hint="Print the maze on standard output.")
    else:
        hint = "Write it in the working folder on every run. A copy that you hand in does not count."
        remark = Remark(f"The program wrote no {'file' if rules.file in (None, '*') else rules.file}.", hint=hint)
    return Reading(None, refusals=(remark,))


def _joined(files: list[Output], run: Run, read_once: Callable[[bytes], Reading]) -> list[Output]:
    """Files that each hold a part of one report (maze.txt, dfs.txt, bfs.txt), read as one."""
    if len(files) < 2 or any(file.reading.format != "ascii" for file in files):
        return []
    parts = sorted(files, key=lambda file: fullness(file.reading) > 0)
    parts = list({tuple(part.reading.lines): part for part in parts}.values())
    whole = read_once("\n\n".join("\n".join(part.reading.lines) for part in parts).encode(errors="replace"))
    if fullness(whole) <= max(fullness(part.reading) for part in parts):
        return []
    return [Output(whole, " + ".join(part.source for part in parts), run=run)]


def fullness(reading: Reading) -> int:
    """Return the most kinds of claim (path, length, visits) about one solved maze. A bare drawing counts as one."""
    return max((claims_about(one) + one.has_bare_drawing for one in reading.mazes if one.solutions), default=0)


def claims_about(parsed: ParsedMaze) -> int:
    claims = {
        (solution.solver or number, name)
        for number, solution in enumerate(parsed.solutions)
        for name, value in vars(solution).items()
        if value is not None
        and name not in ("solver", "maze", "line", "crash")
        and (name, value) != ("says_no_path", False)
    }
    return len(claims)


def without_scraps(outputs: tuple[Output, ...], assignment: Assignment) -> tuple[Output, ...]:
    """Drop the unsolved and half-solved mazes that unit tests print, if there are solved ones."""
    most = max((len(parsed.solutions) for output in outputs for parsed in output.reading.mazes), default=0)
    enough = min(most, len(assignment.solving.solvers) or 1)
    kept = []
    for output in outputs if enough else ():
        if solved := tuple(parsed for parsed in output.reading.mazes if len(parsed.solutions) >= enough):
            kept.append(replace(output, reading=replace(output.reading, mazes=solved, refusals=())))
    return tuple(kept) or outputs


def answer(outputs: Sequence[Output], case: Case, assignment: Assignment) -> Output:
    """The one output that answers the case."""
    size = (case.rows, case.cols)

    def merit(output: Output) -> tuple[object, ...]:
        # Where only a file is asked for, nothing printed can stand in for a faulty one.
        is_the_file = not assignment.output.stdout and is_file_asked_for(output.source, assignment)
        is_in_format = assignment.output.format in (None, output.reading.format)
        return is_the_file, size in sizes_in(output.reading), is_in_format, fullness(output.reading)

    return replace(max(outputs, key=merit), case=case)


def own_mazes(outputs: Sequence[Output]) -> tuple[Output, ...]:
    """The outputs of a program that chooses its sizes: the fullest, and any other that adds a size."""
    chosen: list[Output] = []
    shown: set[tuple[int, int]] = set()
    for output in sorted(outputs, key=lambda one: (-fullness(one.reading), -len(one.reading.mazes))):
        if not chosen or not sizes_in(output.reading) & shown:
            chosen.append(output)
            shown |= sizes_in(output.reading)
    return tuple(chosen)


def has_way_through(maze: Maze) -> bool:
    import networkx as nx

    if maze.entrance is None or maze.entrance not in maze.graph:
        return False
    return maze.exit in nx.node_connected_component(maze.graph, maze.entrance)
