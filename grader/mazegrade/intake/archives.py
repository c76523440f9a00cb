"""The members of zip, tar, rar and 7z archives, read without trusting what their headers claim.

Rar and 7z are read through libarchive. Whatever it cannot read is held for a person.
"""

import bz2
import ctypes
import gzip
import io
import logging
import lzma
import re
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, Literal, cast

from mazegrade.intake.allowance import CLUTTER_FACTOR, MEGABYTE, Unopenable, UnpackedSoFar
from mazegrade.intake.names import decode_name

CHUNK = 64 * 1024
_OPENERS: dict[str, Callable[..., Any]] = {"tar": open, "gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
_RAR5_SIGNATURE = b"Rar!\x1a\x07\x01"


@dataclass(frozen=True)
class ArchiveMember:
    name: str
    open: Callable[[], IO[bytes]]
    size: int = 0  # as claimed
    kind: Literal["file", "folder", "symlink", "hardlink", "device"] = "file"
    target: str = ""  # of a link
    executable: bool = False


def members(path: Path, kind: str, usage: UnpackedSoFar) -> Iterator[ArchiveMember]:
    """Each member must be read before the next is asked for."""
    if kind in ("rar", "7z"):
        yield from rar_7z_members(path, kind, usage)
        return
    if kind != "zip" and kind not in _OPENERS:
        raise Unopenable(f"it is a {kind} archive, and only zip, tar, rar and 7z can be opened", held=True)
    if path.stat().st_size == 0:
        raise Unopenable("the file is empty")
    if kind == "zip":
        yield from _zip_members(path, usage)
        return
    with _OPENERS[kind](path, "rb") as stream:
        is_tar = kind == "tar" or _is_tar_header(stream.read(tarfile.BLOCKSIZE))
        stream.seek(0)
        if is_tar:
            yield from _tar_members(stream, usage)
        else:
            yield ArchiveMember(path.stem, lambda: stream)


class _ZipStream(io.FileIO):
    """zipfile reads the whole table of contents at once, and builds an object for each entry in it."""

    def __init__(self, path: Path, usage: UnpackedSoFar) -> None:
        super().__init__(path)
        self._usage = usage

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > max(4 * CHUNK, self._usage.allowance.files * CLUTTER_FACTOR * 200):
            raise self._usage.too_many()
        return super().read(size)


def _zip_members(path: Path, usage: UnpackedSoFar) -> Iterator[ArchiveMember]:
    with _ZipStream(path, usage) as stream:
        try:
            archive = zipfile.ZipFile(stream)
        except zipfile.BadZipFile:
            raise Unopenable("it is cut off, or is not a zip archive") from None
        except UnicodeDecodeError:
            raise Unopenable("its file names are marked as UTF-8 and are not", held=True) from None
        for info in archive.infolist():
            name, opener = _zip_name(info), partial(_open_zip_member, archive, info)
            mode = info.external_attr >> 16
            if name.endswith(("/", "\\")):
                yield ArchiveMember(name, opener, kind="folder")
            elif stat.S_ISLNK(mode):
                with opener() as link:
                    yield ArchiveMember(name, opener, kind="symlink", target=decode_name(link.read(4096), "cp437"))
            else:
                yield ArchiveMember(name, opener, info.file_size, executable=bool(mode & stat.S_IXUSR))


def _open_zip_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise Unopenable("it is locked with a password", held=True)
    # zipfile cannot read Deflate64, and puts no bound on the memory that one read of bzip2 or LZMA takes.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unopenable(f"it uses zip compression method {info.compress_type}, not the usual Deflate", held=True)
    return archive.open(info)


def _zip_name(info: zipfile.ZipInfo) -> str:
    if info.flag_bits & 0x800:
        return info.filename
    raw = info.orig_filename.encode("cp437")
    # Info-ZIP's Unicode Path field: tag, size, version 1, the checksum of the legacy name, and the name in UTF-8.
    start = info.extra.find(struct.pack("<BI", 1, zlib.crc32(raw)))
    if start >= 4 and info.extra[start - 4 : start - 2] == b"up":
        raw = info.extra[start + 5 : start + int.from_bytes(info.extra[start - 2 : start], "little")]
    return decode_name(raw, "cp437")


class _TarStream:
    """tarfile reads an extended header of any size at once, and skips over any amount of data."""

    def __init__(self, stream: IO[bytes], usage: UnpackedSoFar) -> None:
        self._stream = stream
        self._usage = usage
        self.tell = stream.tell
        self.last_read = b""
        self.in_header = True

    def read(self, size: int) -> bytes:
        self._check(self.tell() + size)
        if self.in_header and not 0 <= size <= CHUNK:
            raise tarfile.ReadError("an oversized header")
        self.last_read = self._stream.read(size)
        # Before Python 3.11.10 a run of digits in an extended header takes quadratic time.
        if self.in_header and re.search(rb"\d{256}", self.last_read):
            raise tarfile.ReadError("an invalid header")
        return self.last_read

    def seek(self, position: int) -> int:
        self._check(position)
        if position < self.tell():
            raise tarfile.ReadError("a negative size")
        return self._stream.seek(position)

    def seekable(self) -> bool:
        return True

    def _check(self, position: int) -> None:
        if position > self._usage.allowance.megabytes * MEGABYTE * CLUTTER_FACTOR:
            raise self._usage.too_large()


def _is_tar_header(block: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "surrogateescape")
    except tarfile.HeaderError:
        return False
    return True


def _tar_members(decompressed: IO[bytes], usage: UnpackedSoFar) -> Iterator[ArchiveMember]:
    stream = _TarStream(decompressed, usage)
    archive = tarfile.TarFile(fileobj=cast(IO[bytes], stream), encoding="utf-8")
    for listed, info in enumerate(archive):
        if listed > usage.allowance.files * CLUTTER_FACTOR:
            raise usage.too_many()
        stream.in_header = False
        yield _tar_member(archive, info)
        stream.in_header = True
    # tarfile takes a damaged or missing header for the end of the archive, and would lose the files after it.
    if stream.last_read != bytes(tarfile.BLOCKSIZE):
        raise tarfile.ReadError("no end mark")
    stream.in_header = False
    while stream.read(CHUNK):  # the checksum of compressed data comes at its very end
        pass


def _tar_member(archive: tarfile.TarFile, info: tarfile.TarInfo) -> ArchiveMember:
    name, target = (decode_name(n.encode("utf-8", "surrogateescape"), "cp1252") for n in (info.name, info.linkname))
    opener = cast(Callable[[], IO[bytes]], partial(archive.extractfile, info))
    if info.isreg():
        return ArchiveMember(name, opener, info.size, executable=bool(info.mode & stat.S_IXUSR))
    if info.issym() or info.islnk():
        return ArchiveMember(name, opener, kind="symlink" if info.issym() else "hardlink", target=target)
    return ArchiveMember(name, opener, kind="folder" if info.isdir() else "device")


def rar_7z_members(path: Path, kind: str, usage: UnpackedSoFar) -> Iterator[ArchiveMember]:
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
                    if count > usage.allowance.files * CLUTTER_FACTOR:
                        raise usage.too_many()
                    if size > usage.allowance.megabytes * MEGABYTE * CLUTTER_FACTOR:
                        raise usage.too_large()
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


def _member(entry: Any, kind: str) -> ArchiveMember:
    if entry.pathname is None:
        raise _held(kind, "a name in it has letters that this machine's locale lacks")
    name, opener = _text(entry.pathname), partial(_open, entry, kind)
    if entry.issym or entry.islnk:
        return ArchiveMember(
            name, opener, kind="symlink" if entry.issym else "hardlink", target=_text(entry.linkpath or "")
        )
    if entry.isreg:
        return ArchiveMember(name, opener, entry.size or 0, executable=bool(entry.mode & stat.S_IXUSR))
    return ArchiveMember(name, opener, kind="folder" if entry.isdir else "device")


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
