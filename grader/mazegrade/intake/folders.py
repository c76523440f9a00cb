"""The files of a folder, without its clutter and without following a link out of it."""

import os
import shutil
import stat
from collections.abc import Collection, Iterator
from pathlib import Path

from mazegrade import projects
from mazegrade.intake.allowance import UnpackedSoFar
from mazegrade.intake.names import check_depth, left_out

# A folder that holds this holds the results of grading, and is nobody's submission.
RESULTS_MARK = ".mazegrade"


def walk(folder: Path, skip: Collection[Path] = ()) -> Iterator[tuple[str, Path | None]]:
    """Files and empty folders by relative name. A device, or a link that leads out, has no path.

    Stored digests depend on the order, in which an empty folder comes where its files would have come.
    """
    root = folder.resolve()
    empty: list[tuple[str, ...]] = []  # a program may count on such a folder to write its output in
    for name, status in projects.walk(root, lambda entry: _is_passed_over(entry, skip), strict=True):
        path, parts = root / name, tuple(name.split("/"))
        check_depth(parts)
        # The walk enters a folder's subfolders last name first, so it has passed those with later names.
        while empty and empty[-1] > parts[:-1] and empty[-1][:-1] != parts[:-1]:
            yield "/".join(empty[-1]), root.joinpath(*empty.pop())
        if stat.S_ISREG(status.st_mode):
            yield name, path
        elif not stat.S_ISDIR(status.st_mode):
            yield from _linked(name, root, skip)
        elif not os.listdir(path):
            empty.append(parts)
    for parts in reversed(empty):
        yield "/".join(parts), root.joinpath(*parts)


def _linked(name: str, root: Path, skip: Collection[Path]) -> Iterator[tuple[str, Path | None]]:
    """The file that a link stands for, or the files of the folder. Links in that folder are not followed in turn."""
    target = Path(os.path.realpath(root / name))
    is_inside = target.is_relative_to(root)
    steps = [path for path in (target, *target.parents) if root in path.parents]
    is_taken = is_inside and not any(path in skip or projects.is_clutter(path.name) for path in steps)
    if not (is_taken and target.is_dir()) or (root / name).is_relative_to(target):
        yield name, target if is_inside and target.is_file() else None
        return
    for below, status in projects.walk(target, lambda entry: _is_passed_over(entry, skip), strict=True):
        if stat.S_ISREG(status.st_mode):
            check_depth(f"{name}/{below}".split("/"))
            yield f"{name}/{below}", target / below


def _is_passed_over(entry: "os.DirEntry[str]", skip: Collection[Path]) -> bool:
    return projects.is_clutter_entry(entry) or Path(entry) in skip


def files_under(folder: Path) -> list[Path]:
    return [folder / name for name, path in walk(folder) if path and path.is_file()]


def survey(folder: Path, usage: UnpackedSoFar, skip: Collection[Path]) -> tuple[list[tuple[str, Path]], list[str]]:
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
