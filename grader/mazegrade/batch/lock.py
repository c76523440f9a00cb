"""Keeps a second grader out of a results folder. The system frees the lock when its holder ends, however it ends."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mazegrade.errors import UsageError
from mazegrade.intake.download import RESULTS_MARK


@contextmanager
def locked(out: Path) -> Iterator[None]:
    """Raises UsageError while another grader is at work on `out`."""
    path = out / RESULTS_MARK / "lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    while True:
        with path.open("ab") as file:
            if not _try_lock(file.fileno()):
                raise UsageError(f"another mazegrade is grading into {out}. Wait for it to end, or give another --out")
            if not _is_at(file.fileno(), path):  # its last holder removed it just as we opened it
                continue
            try:
                yield
            finally:
                with suppress(OSError):  # Windows removes no open file, and one left behind does no harm
                    path.unlink()
            return


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error comes from a file system without locks, where grading must still be possible.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


def _is_at(descriptor: int, path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except FileNotFoundError:
        return False
