"""The files of a folder, without its clutter and without following a link out of it."""

import os
import shutil
from collections.abc import Collection, Iterator
from pathlib import Path

from mazegrade.intake.extract import left_out
from mazegrade.intake.limits import Budget
from mazegrade.intake.names import check_depth, is_clutter


def walk(folder: Path, skip: Collection[Path] = ()) -> Iterator[tuple[str, Path | None]]:
    """Each relative name with its file, in a fixed order. A link that leads elsewhere, or a device, has no file."""
    root = folder.resolve()
    waiting: list[tuple[str, ...]] = [()]
    while waiting:
        above = waiting.pop()
        with os.scandir(root.joinpath(*above)) as found:
            entries = sorted(found, key=lambda entry: entry.name)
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
    return [folder / name for name, path in walk(folder) if path]


def copy_folder(folder: Path, copy: Path, budget: Budget) -> list[str]:
    """Returns a note on what was left out."""
    files, dropped = [], []
    for name, path in walk(folder, skip=[copy.parent.resolve()]):
        budget.spend(path.stat().st_size if path else 0, files=1)
        if path:
            files.append((name, path))
        else:
            dropped.append(name)
    copy.mkdir()
    for name, path in files:
        copy_file(path, copy / name)
    # A program may count on an empty folder to write its output in.
    for path in folder.iterdir():
        if path.is_dir() and not path.is_symlink() and not any(path.iterdir()) and not is_clutter(path.name):
            (copy / path.name).mkdir()
    return left_out(dropped)


def copy_file(path: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, copy)
    if path.stat().st_mode & 0o100:
        copy.chmod(0o755)
