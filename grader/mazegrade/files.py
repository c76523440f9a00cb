"""Listing files, and writing them so that a crash or a full disk never leaves half of one."""

import os
from collections.abc import Iterable
from pathlib import Path


def write_atomically(path: Path, text: str | Iterable[str]) -> None:
    """Write UTF-8 with the line ends as given, making the folder if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_symlink() or (path.exists() and not path.is_file()):
        _write(path, text)  # /dev/stdout and its like must not be replaced
        return
    partial = path.with_name(f".{path.name[:100]}.{os.getpid()}.partial")
    try:
        _write(partial, text)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def _write(path: Path, text: str | Iterable[str]) -> None:
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines([text] if isinstance(text, str) else text)


def regular_files(folder: Path) -> list[Path]:
    """Every file below a folder, sorted. Links are left out."""
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
