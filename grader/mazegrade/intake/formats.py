"""The members of zip and tar archives, read without trusting what their headers claim."""

import bz2
import gzip
import io
import lzma
import re
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import IO, Any, cast

from mazegrade.intake.limits import CLUTTER_FACTOR, MEGABYTE, Budget, Unopenable
from mazegrade.intake.member import CHUNK, Member
from mazegrade.intake.names import decode_name
from mazegrade.intake.rar_7z import rar_7z_members

_SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06|\x07\x08|00PK)",
    "gzip": rb"\x1f\x8b\x08",
    "bzip2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ\x00",
    "rar": rb"Rar!\x1a\x07",
    "7z": rb"7z\xbc\xaf\x27\x1c",
    "zstd": rb"\x28\xb5\x2f\xfd",
    "tar": rb"(?s).{257}ustar(\x00|  \x00)",
}
_SUFFIXES = {".zip": "zip", ".tar": "tar", ".gz": "gzip", ".tgz": "gzip", ".bz2": "bzip2", ".xz": "xz"}
_SUFFIXES |= {".rar": "rar", ".7z": "7z", ".zst": "zstd", ".dmg": "dmg", ".sitx": "StuffIt"}
# These are zip files inside, but nobody means them to be unpacked.
_NOT_ARCHIVES = {".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".key", ".numbers", ".epub"}
_NOT_ARCHIVES |= {".jar", ".war", ".whl", ".egg", ".pyz", ".npz", ".svgz", ".vsdx"}
_OPENERS: dict[str, Callable[..., Any]] = {"tar": open, "gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}


def archive_kind(path: Path) -> str | None:
    """The kind of archive that a file is, by its first bytes or else by its name."""
    suffix = path.suffix.lower()
    if suffix in _NOT_ARCHIVES:
        return None
    with path.open("rb") as file:
        head = file.read(tarfile.BLOCKSIZE)
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, head)), _SUFFIXES.get(suffix))


def members(path: Path, kind: str, budget: Budget) -> Iterator[Member]:
    """Each member must be read before the next is asked for."""
    if kind in ("rar", "7z"):
        yield from rar_7z_members(path, kind, budget)
        return
    if kind != "zip" and kind not in _OPENERS:
        raise Unopenable(f"it is a {kind} archive, and only zip, tar, rar and 7z can be opened", held=True)
    if path.stat().st_size == 0:
        raise Unopenable("the file is empty")
    if kind == "zip":
        yield from _zip_members(path, budget)
        return
    with _OPENERS[kind](path, "rb") as stream:
        is_tar = kind == "tar" or _is_tar_header(stream.read(tarfile.BLOCKSIZE))
        stream.seek(0)
        if is_tar:
            yield from _tar_members(stream, budget)
        else:
            yield Member(path.stem, lambda: stream)


class _ZipStream(io.FileIO):
    """zipfile reads the whole table of contents at once, and builds an object for each entry in it."""

    def __init__(self, path: Path, budget: Budget) -> None:
        super().__init__(path)
        self._budget = budget

    def read(self, size: int | None = -1, /) -> bytes:
        if size is not None and size > max(4 * CHUNK, self._budget.allowance.files * CLUTTER_FACTOR * 200):
            raise self._budget.too_many()
        return super().read(size)


def _zip_members(path: Path, budget: Budget) -> Iterator[Member]:
    with _ZipStream(path, budget) as stream:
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
                yield Member(name, opener, kind="folder")
            elif stat.S_ISLNK(mode):
                with opener() as link:
                    yield Member(name, opener, kind="symlink", target=decode_name(link.read(4096), "cp437"))
            else:
                yield Member(name, opener, info.file_size, executable=bool(mode & stat.S_IXUSR))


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

    def __init__(self, stream: IO[bytes], budget: Budget) -> None:
        self._stream = stream
        self._budget = budget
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
        if position > self._budget.allowance.megabytes * MEGABYTE * CLUTTER_FACTOR:
            raise self._budget.too_large()


def _is_tar_header(block: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "surrogateescape")
    except tarfile.HeaderError:
        return False
    return True


def _tar_members(decompressed: IO[bytes], budget: Budget) -> Iterator[Member]:
    stream = _TarStream(decompressed, budget)
    archive = tarfile.TarFile(fileobj=cast(IO[bytes], stream), encoding="utf-8")
    for listed, info in enumerate(archive):
        if listed > budget.allowance.files * CLUTTER_FACTOR:
            raise budget.too_many()
        stream.in_header = False
        yield _tar_member(archive, info)
        stream.in_header = True
    # tarfile takes a damaged or missing header for the end of the archive, and would lose the files after it.
    if stream.last_read != bytes(tarfile.BLOCKSIZE):
        raise tarfile.ReadError("no end mark")
    stream.in_header = False
    while stream.read(CHUNK):  # the checksum of compressed data comes at its very end
        pass


def _tar_member(archive: tarfile.TarFile, info: tarfile.TarInfo) -> Member:
    name, target = (decode_name(n.encode("utf-8", "surrogateescape"), "cp1252") for n in (info.name, info.linkname))
    opener = cast(Callable[[], IO[bytes]], partial(archive.extractfile, info))
    if info.isreg():
        return Member(name, opener, info.size, executable=bool(info.mode & stat.S_IXUSR))
    if info.issym() or info.islnk():
        return Member(name, opener, kind="symlink" if info.issym() else "hardlink", target=target)
    return Member(name, opener, kind="folder" if info.isdir() else "device")
