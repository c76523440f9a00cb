"""Reads a submission that is output and no program: one file, or a folder of them."""

from pathlib import Path

from mazegrade.formats import read
from mazegrade.formats.limits import MAX_FILE_BYTES
from mazegrade.model.evidence import Output
from mazegrade.projects import project_files

_MOST_NAMED = 5


def read_outputs(path: Path) -> tuple[tuple[Output, ...], tuple[str, ...]]:
    """The outputs to judge, and notes on the files that were passed over."""
    if not path.is_dir():
        return (_output(path, path.name),), ()
    outputs = [_output(path / name, name.as_posix()) for name in project_files(path)]
    with_mazes = tuple(output for output in outputs if output.reading.mazes)
    if not with_mazes:
        return tuple(outputs[:_MOST_NAMED]), ()
    others = [output for output in outputs if not output.reading.mazes][:_MOST_NAMED]
    return with_mazes, tuple(f"Passed over {other.source}: {other.reading.refusals[0].message}" for other in others)


def _output(path: Path, name: str) -> Output:
    with path.open("rb") as file:
        return Output(read(file.read(MAX_FILE_BYTES + 1)), name)  # one byte more is enough for the refusal
