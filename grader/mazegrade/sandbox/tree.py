"""A project's files: copied without following links out, and put back as they were after each run."""

import os
import re
import shutil
import stat
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from mazegrade.projects import is_clutter_entry, project_files, walk

_LARGEST_FILE = 64 << 20
_LARGEST_PROJECT = 512 << 20
# Every copied file gets this time: make then sees nothing from the future, and any write is a change of time.
_LONG_AGO = 1_000_000_000
# What a file costs at least, so that countless empty ones are over the limit too.
_BLOCK = 4096
# The files that our hooks write during a run do not count against its limit, up to this size.
_HOOKS_FILE = re.compile(r"\.mazegrade-(\d+|draws)$")
_ROOM_FOR_HOOKS = 5 << 20


def copy_project(source: Path, target: Path) -> None:
    """Copy a project, or one source file. Videos and the like are left out, largest first."""
    folder, names = (source, project_files(source)) if source.is_dir() else (source.parent, [Path(source.name)])
    target.mkdir()
    if source.is_dir():
        # Empty folders too: a makefile expects its obj/, a program its output/.
        for name, status in walk(source, is_clutter_entry):
            if stat.S_ISDIR(status.st_mode):
                (target / name).mkdir()
    room = _LARGEST_PROJECT
    for status, file in sorted((((folder / file).stat(), file) for file in names), key=lambda pair: pair[0].st_size):
        room -= status.st_size
        if status.st_size > _LARGEST_FILE or room < 0:
            break
        shutil.copyfile(folder / file, target / file)
        mark_as_shipped(target / file, executable=bool(status.st_mode & 0o100))


def mark_as_shipped(path: Path, *, executable: bool) -> None:
    os.chmod(path, 0o755 if executable else 0o644)
    os.utime(path, (_LONG_AGO, _LONG_AGO))


def write_file(root: Path, path: Path, content: bytes) -> None:
    """Write a file below `root`, in place of whatever is in its way."""
    for folder in (root / above for above in reversed(path.parents)):
        if not folder.is_dir():
            remove(folder)
            folder.mkdir()
            folder.chmod(0o755)
    remove(root / path)
    (root / path).write_bytes(content)
    mark_as_shipped(root / path, executable=content.startswith((b"#!", b"\x7fELF")))


@contextmanager
def lent_files(project: Path, folder: Path, files: Sequence[tuple[str, bytes]]) -> Iterator[None]:
    """Put input files in a folder of the project for the block. The project's own of those names come back after."""
    paths = [folder / name for name, _ in files]
    # For each path: the first part of it that is no folder yet, which is all that must be undone.
    steps = ([*reversed(path.parents), path] for path in paths)
    tops = dict.fromkeys(next((step for step in way if not (project / step).is_dir()), way[-1]) for way in steps)
    aside = {project / top: project.with_name(f"aside-{number}") for number, top in enumerate(tops)}
    for path, place in aside.items():
        if os.path.lexists(path):
            path.rename(place)
    try:
        for path, (_, content) in zip(paths, files, strict=True):
            write_file(project, path, content)
        yield
    finally:
        for path, place in aside.items():
            remove(path)
            if os.path.lexists(place):
                place.rename(path)


def _read_under_a_running_program(folder: Path, name: str, most_bytes: int) -> bytes:
    """The program may swap any part of the path for a link or a pipe at any moment, so none is followed or awaited."""
    flags = os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK
    handle = os.open(folder, flags)
    try:
        for part in name.split("/"):
            outer, handle = handle, os.open(part, flags, dir_fd=handle)
            os.close(outer)
        return os.read(handle, most_bytes) if stat.S_ISREG(os.fstat(handle).st_mode) else b""
    finally:
        os.close(handle)


def remove(path: Path) -> None:
    """Remove whatever a program left at this path, however deep or locked."""
    try:
        if stat.S_ISDIR(path.lstat().st_mode):
            shutil.rmtree(path)
        else:
            path.unlink()
    except (FileNotFoundError, NotADirectoryError):
        pass
    except (OSError, RecursionError):
        if sys.platform != "win32":
            for tool in (["chmod", "-R", "u+rwX"], ["rm", "-rf"]):
                subprocess.run([*tool, str(path)], capture_output=True, check=False)


def remove_traps(folder: Path) -> None:
    """Remove links that lead out and pipes that would block, so that toolchains can read what a build left."""
    for name, status in list(walk(folder, unlock=True)):
        if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
            continue
        if not stat.S_ISLNK(status.st_mode) or not Path(os.path.realpath(folder / name)).is_relative_to(folder):
            remove(folder / name)


def _signature(status: os.stat_result) -> tuple[int, ...]:
    if stat.S_ISDIR(status.st_mode):
        return (status.st_mode, status.st_uid)
    return (status.st_mode, status.st_size, status.st_mtime_ns, status.st_ctime_ns if sys.platform != "win32" else 0)


@dataclass(frozen=True)
class _Kept:
    status: os.stat_result
    content: bytes  # a file's bytes, or where a link leads


class Snapshot:
    """A folder as it stood before a command. Undoing a run's few changes is far cheaper than a copy for each run."""

    def __init__(self, folder: Path, owner: tuple[int, int] | None) -> None:
        self._folder = folder
        self._owner = owner
        self._kept: dict[str, _Kept] = {}

    def take(self) -> None:
        """Remember the folder as it is now, and hand anything new in it to the user who runs the commands."""
        earlier, self._kept = self._kept, {}
        for name, status in walk(self._folder, unlock=True):
            if self._is_unchanged(earlier.get(name), status):
                self._kept[name] = earlier[name]
            elif stat.S_ISDIR(status.st_mode):
                self._keep(name, b"")
            elif stat.S_ISLNK(status.st_mode):
                self._keep(name, os.fsencode(os.readlink(self._folder / name)))
            elif stat.S_ISREG(status.st_mode):
                self._keep(name, (self._folder / name).read_bytes())

    def holds(self, name: str, written_at: int) -> bool:
        """Whether the file of this name was already there with this time, in nanoseconds."""
        return name in self._kept and self._kept[name].status.st_mtime_ns == written_at

    def bytes_written(self, scratch: Path, versions: Path, enough: float) -> int:
        """The size of all that is new or changed, here and in the two other folders. Counting stops beyond `enough`."""
        total, spare = 0, _ROOM_FOR_HOOKS
        for folder, kept in ((self._folder, self._kept), (scratch, {}), (versions, {})):
            for name, status in walk(folder):
                if self._is_unchanged(kept.get(name), status):
                    continue
                size = max(status.st_size, _BLOCK)
                if (folder == versions or _HOOKS_FILE.search(name)) and size <= spare:
                    spare -= size
                else:
                    total += size
                if total > enough:
                    return total
        return total

    def written_so_far(self, most_bytes: int) -> tuple[tuple[str, bytes], ...]:
        """Return the files that a command which is still running has written, up to `most_bytes` in all."""
        written = []
        for name, status in walk(self._folder) if sys.platform != "win32" else ():
            if stat.S_ISREG(status.st_mode) and self._was_written(name, status) and status.st_size <= most_bytes:
                most_bytes -= status.st_size
                with suppress(OSError):
                    written.append((name, _read_under_a_running_program(self._folder, name, status.st_size)))
        return tuple(sorted(written))

    def _was_written(self, name: str, status: os.stat_result) -> bool:
        kept = self._kept.get(name)
        return kept is None or _signature(kept.status)[1:3] != _signature(status)[1:3]

    def restore(self, most_bytes: int) -> tuple[tuple[str, bytes], ...]:
        """Undo every change. Returns the regular files that were written, cut off at `most_bytes` each."""
        self._folder.chmod(0o755)
        now = dict(walk(self._folder, unlock=True))
        changed = [name for name, status in now.items() if not self._is_unchanged(self._kept.get(name), status)]
        written = []
        room = 4 * most_bytes + _ROOM_FOR_HOOKS if most_bytes else 0
        for name in sorted(changed, key=lambda name: (now[name].st_size, name)):
            if stat.S_ISREG(now[name].st_mode) and self._was_written(name, now[name]) and room > 0:
                with open(self._folder / name, "rb") as file:
                    written.append((name, file.read(min(most_bytes, now[name].st_size))))
                room -= len(written[-1][1])
        for name in reversed(changed):
            remove(self._folder / name)
        if changed or len(now) != len(self._kept):
            for name, kept in self._kept.items():
                if not os.path.lexists(self._folder / name):
                    self._put_back(name, kept)
        return tuple(sorted(written))

    @staticmethod
    def _is_unchanged(kept: _Kept | None, status: os.stat_result) -> bool:
        return kept is not None and _signature(kept.status) == _signature(status)

    def _keep(self, name: str, content: bytes) -> None:
        if self._owner:
            os.lchown(self._folder / name, *self._owner)
        self._kept[name] = _Kept(os.lstat(self._folder / name), content)

    def _put_back(self, name: str, kept: _Kept) -> None:
        path = self._folder / name
        if stat.S_ISLNK(kept.status.st_mode):
            path.symlink_to(os.fsdecode(kept.content))
        else:
            if stat.S_ISDIR(kept.status.st_mode):
                path.mkdir()
            else:
                path.write_bytes(kept.content)
            path.chmod(stat.S_IMODE(kept.status.st_mode))
            os.utime(path, ns=(kept.status.st_atime_ns, kept.status.st_mtime_ns))
        self._keep(name, kept.content)
