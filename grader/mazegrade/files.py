"""Writing files so that a crash or a full disk never leaves half of one."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, text: str | bytes | Iterable[str]) -> None:
    """Write bytes, or UTF-8 with the line ends as given. Makes the folder, and keeps an old file's permissions."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.is_symlink() or (path.exists() and not path.is_file()):
        _write(path, text)  # /dev/stdout and its like must not be replaced
        return
    partial = path.with_name(f".{path.name[:100]}.{os.getpid()}.partial")
    try:
        _write(partial, text)
        with suppress(OSError):  # there is no old file, or the file system has no permissions
            shutil.copymode(path, partial)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)


def _write(path: Path, text: str | bytes | Iterable[str]) -> None:
    if isinstance(text, bytes):
        path.write_bytes(text)
        return
    with path.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file:
        file.writelines([text] if isinstance(text, str) else text)


def is_same_file(one: Path, other: Path) -> bool:
    """Whether both exist and are one file, under whatever names. Writing either would then destroy the other."""
    return one.exists() and other.exists() and one.samefile(other)
