"""The files of a folder, without its clutter and without following a link out of it."""

import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path

from mazegrade.intake.allowance import Usage
from mazegrade.intake.extract import left_out
from mazegrade.intake.names import check_depth, is_clutter

# A folder that holds this holds the results of grading, and is nobody's submission.
RESULTS_MARK = ".mazegrade"


def walk(folder: Path, skip: Collection[Path] = ()) -> Iterator[tuple[str, Path | None]]:
    """Files and empty folders by relative name, in a fixed order. A device, or a link that leads out, has no path."""
    root = folder.resolve()
    waiting: list[tuple[str, ...]] = [()]
    while waiting:
        above = waiting.pop()
        with os.scandir(root.joinpath(*above)) as found:
            entries = sorted(found, key=lambda entry: entry.name)
        if above and not entries:  # a program may count on it to write its output in
            yield "/".join(above), root.joinpath(*above)
        for entry in entries:
            path, parts = Path(entry.path), (*above, entry.name)
            if is_clutter(entry.name) or path in skip:
                continue
            check_depth(parts)
            if entry.is_dir(follow_symlinks=False):
                if not (path / "pyvenv.cfg").exists():
                    waiting.append(parts)
            elif entry.is_file(follow_symlinks=False):
                yield "/".join(parts), path
            else:
                target = Path(os.path.realpath(path))
                yield "/".join(parts), target if target.is_relative_to(root) and target.is_file() else None


def files_under(folder: Path) -> list[Path]:
    return [folder / name for name, path in walk(folder) if path and path.is_file()]


def survey(folder: Path, usage: Usage, skip: Collection[Path]) -> tuple[list[tuple[str, Path]], list[str]]:
    """What to take from a student's folder, and a note on what is left out."""
    taken, dropped = [], []
    for name, path in walk(folder, skip):
        usage.spend(path.stat().st_size if path and path.is_file() else 0, files=1)
        if path:
            taken.append((name, path))
        else:
            dropped.append(name)
    return taken, left_out(dropped)


def is_executable(path: Path) -> bool:
    return bool(path.stat().st_mode & 0o100)


def copy_item(path: Path, copy: Path) -> None:
    """Copy a file or an empty folder. The copy can be changed and removed, whatever the original's permissions."""
    if path.is_dir():
        copy.mkdir(parents=True, exist_ok=True)
        return
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, copy)
    if is_executable(path):
        copy.chmod(0o755)
