"""The members of rar and 7z archives, read through libarchive. Whatever it cannot read is held for a person."""

import ctypes
import io
import logging
import stat
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any, cast

from mazegrade.intake.limits import CLUTTER_FACTOR, MEGABYTE, Budget, Unopenable
from mazegrade.intake.member import CHUNK, Member
from mazegrade.intake.names import decode_name

_RAR5_SIGNATURE = b"Rar!\x1a\x07\x01"


def rar_7z_members(path: Path, kind: str, budget: Budget) -> Iterator[Member]:
    """`kind` is "rar" or "7z". Each member must be read before the next is asked for."""
    library = _load_library(kind)
    count = size = 0
    with path.open("rb", buffering=0) as file:
        is_rar5 = file.read(len(_RAR5_SIGNATURE)) == _RAR5_SIGNATURE
        file.seek(0)
        # Name the one format, so that none of libarchive's other parsers sees a student's bytes.
        format_name = "7zip" if kind == "7z" else "rar5" if is_rar5 else "rar"
        try:
            with library.fd_reader(file.fileno(), format_name, "none") as archive:
                for entry in archive:
                    count, size = count + 1, size + max(entry.size or 0, 0)
                    # Even a member that is passed over has to be decompressed.
                    if count > budget.allowance.files * CLUTTER_FACTOR:
                        raise budget.too_many()
                    if size > budget.allowance.megabytes * MEGABYTE * CLUTTER_FACTOR:
                        raise budget.too_large()
                    if _is_encrypted(library, entry):
                        raise Unopenable("it is locked with a password", held=True)
                    yield _member(entry, kind)
        except (library.ArchiveError, ValueError) as error:  # ValueError: this libarchive lacks the format
            raise _held(kind, getattr(error, "msg", error)) from None
    if not count:
        raise _held(kind, "no file is found in it")


def _load_library(kind: str) -> Any:
    try:
        import libarchive
    except (ImportError, OSError, AttributeError, TypeError):  # the last three: no system library behind the package
        cause = f"it is a {kind} archive, and this machine lacks libarchive (Debian's libarchive13) to open it"
        raise Unopenable(cause, held=True) from None
    logging.getLogger("libarchive").setLevel(logging.ERROR)  # its warnings would land among the grader's output
    return libarchive


def _is_encrypted(library: Any, entry: Any) -> bool:
    """libarchive may hand out a rar's encrypted bytes as the file, and libarchive-c does not wrap this question."""
    return bool(library.ffi.libarchive.archive_entry_is_encrypted(ctypes.c_void_p(entry._entry_p)))


def _held(kind: str, cause: object) -> Unopenable:
    if isinstance(cause, bytes):
        cause = cause.decode(errors="replace")
    detail = str(cause or "it is damaged").strip(" .\n")[:200]
    return Unopenable(f"it is a {kind} archive that libarchive cannot read ({detail})", held=True)


def _member(entry: Any, kind: str) -> Member:
    if entry.pathname is None:
        raise _held(kind, "a name in it has letters that this machine's locale lacks")
    name, opener = _text(entry.pathname), partial(_open, entry, kind)
    if entry.issym or entry.islnk:
        return Member(name, opener, kind="symlink" if entry.issym else "hardlink", target=_text(entry.linkpath or ""))
    if entry.isreg:
        return Member(name, opener, entry.size or 0, executable=bool(entry.mode & stat.S_IXUSR))
    return Member(name, opener, kind="folder" if entry.isdir else "device")


def _text(name: str | bytes) -> str:
    return decode_name(name, "cp437") if isinstance(name, bytes) else name


def _open(entry: Any, kind: str) -> IO[bytes]:
    return cast(IO[bytes], _Content(entry, kind))


class _Content(io.RawIOBase):
    """One member's bytes, at most CHUNK at a time."""

    def __init__(self, entry: Any, kind: str) -> None:
        self._blocks: Iterator[bytes] = entry.get_blocks(CHUNK)
        self._left: int = entry.size or 0
        self._kind = kind

    def read(self, size: int = -1, /) -> bytes:
        from libarchive import ArchiveError

        try:
            block = next(self._blocks, b"")
        except ArchiveError as error:
            raise _held(self._kind, error.msg) from None
        self._left -= len(block)
        # libarchive only warns of a bad checksum in a 7z, and libarchive-c then returns a block of the wrong size.
        if self._left < 0 or (self._left and not block):
            raise _held(self._kind, "a file in it is damaged")
        return block
