"""Our own helpers, built once per machine and shared by parallel workers."""

import hashlib
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from mazegrade.errors import GraderError
from mazegrade.sandbox import disk


def cached(name: str, inputs: Iterable[bytes], make: Callable[[Path], object]) -> Path:
    """A folder that `make` has filled, now or earlier, from these inputs. Every user can read it.

    Workers that race each fill a folder of their own, and the first to rename it wins.
    """
    digest = hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in inputs)).hexdigest()
    folder = _cache_root() / f"{name}-{digest[:20]}"
    if _is_whole(folder):
        return folder
    if disk.is_full(folder.parent):
        raise disk.full_disk_error()
    draft = Path(tempfile.mkdtemp(dir=folder.parent))
    try:
        make(draft)
        made = list(draft.rglob("*"))
        (draft / _CONTENTS).write_text("\n".join(str(path.relative_to(draft)) for path in made), encoding="utf-8")
        for path in (draft, *made):
            if not path.is_symlink():
                path.chmod(0o755)
        if folder.exists() and not _is_whole(folder):
            shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
    except OSError as error:
        if error.errno in disk.FULL_ERRORS:
            raise disk.full_disk_error() from error
        if not _is_whole(folder):
            raise GraderError(f"Cannot write the grader's helpers to {folder}: {error}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return folder


_CONTENTS = ".contents"


def _is_whole(folder: Path) -> bool:
    """Cleaners of the temporary folder delete old files one by one."""
    try:
        return all((folder / name).exists() for name in (folder / _CONTENTS).read_text("utf-8").splitlines())
    except OSError:
        return False


def _cache_root() -> Path:
    """In the temporary folder, since students' commands may run as a user who cannot enter our home."""
    temporary = Path(tempfile.gettempdir()).resolve()
    if sys.platform == "win32":
        (temporary / "mazegrade-cache").mkdir(exist_ok=True)
        return temporary / "mazegrade-cache"
    root = temporary / f"mazegrade-cache-{os.geteuid()}"
    root.mkdir(mode=0o755, exist_ok=True)
    status = root.lstat()
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.geteuid() or status.st_mode & 0o022:
        raise GraderError(f"Another user can write to {root}. Remove it, or point TMPDIR at a folder of your own.")
    root.chmod(0o755)
    return root
