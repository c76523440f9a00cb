"""Writes one archive's members under a folder. Only plain files and folders are made, so nothing can lead outside."""

import errno
import io
import lzma
import posixpath
import struct
import tarfile
import zipfile
import zlib
from dataclasses import replace
from functools import partial
from pathlib import Path

from mazegrade.intake.allowance import Unopenable, UnpackedSoFar
from mazegrade.intake.archives import CHUNK, ArchiveMember, members
from mazegrade.intake.names import check_depth, left_out, listed, safe_parts
from mazegrade.projects import is_clutter, project_files

_DAMAGE = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError)
_BAD_HEADERS = (ValueError, IndexError, OverflowError, RecursionError, NotImplementedError)


def extract(archive: Path, kind: str, folder: Path, usage: UnpackedSoFar) -> list[str]:
    """Returns a note on each thing that was not unpacked as the archive asked."""
    try:
        return _extract(archive, kind, folder, usage)
    except (FileExistsError, NotADirectoryError, IsADirectoryError):
        raise Unopenable("it holds a file and a folder of the same name") from None
    except (*_DAMAGE, *_BAD_HEADERS) as error:
        # gzip and bz2 report damage as an OSError with no number, and a wild offset gives EINVAL.
        # Any other number, such as that of a full disk, is this machine's fault.
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            raise
        raise Unopenable(f"it is damaged or cut off ({str(error)[:200] or 'its data ends early'})") from None


def _extract(archive: Path, kind: str, folder: Path, usage: UnpackedSoFar) -> list[str]:
    folder.mkdir(parents=True, exist_ok=True)
    links, strays, dropped = [], [], []
    for member in members(archive, kind, usage):
        parts = safe_parts(member.name)
        if not parts or any(map(is_clutter, parts)):
            continue
        usage.spend(files=0 if member.kind == "folder" else 1)
        if ".." in member.name.replace("\\", "/").split("/"):
            strays.append(member.name)
        if member.kind == "folder":
            _make_folders(folder, parts, usage)
        elif member.kind == "file":
            _write(member, folder, parts, usage)
        else:
            links.append((member, parts))
    for link, parts in links:
        originals = _linked_files(link, parts, folder)
        for below, original in originals:
            check_depth((*parts, *below))
            usage.spend(files=int(bool(below)))
            _write(replace(link, open=partial(io.FileIO, original)), folder, (*parts, *below), usage)
        if not originals:
            dropped.append(link.name)
    notes = [f"{listed(strays)} pointed out of the archive, and was unpacked inside it."] if strays else []
    return notes + left_out(dropped)


def _make_folders(folder: Path, parts: tuple[str, ...], usage: UnpackedSoFar) -> None:
    if folder.joinpath(*parts).is_dir():
        return
    for part in parts:
        folder /= part
        if folder.is_file() and folder.stat().st_size == 0:  # some tools list a folder as an empty file
            folder.unlink()
        if not folder.is_dir():
            usage.spend(files=1)
            folder.mkdir()


def _write(member: ArchiveMember, folder: Path, parts: tuple[str, ...], usage: UnpackedSoFar) -> None:
    _make_folders(folder, parts[:-1], usage)
    path = folder.joinpath(*parts)
    if member.size == 0 and path.is_dir():
        return
    claimed = max(member.size, 0)
    usage.spend(claimed)
    with member.open() as source, path.open("wb") as target:
        while chunk := source.read(CHUNK):
            usage.spend(max(len(chunk) - claimed, 0))
            claimed = max(claimed - len(chunk), 0)
            target.write(chunk)
    if member.executable:
        path.chmod(0o755)


def _linked_files(link: ArchiveMember, parts: tuple[str, ...], folder: Path) -> list[tuple[tuple[str, ...], Path]]:
    """The file of the same archive that a link stands for, or the files of the folder, each with its path below that.

    They are copied in the link's place.
    """
    start = "/".join(parts[:-1]) if link.kind == "symlink" else ""
    target = posixpath.normpath(posixpath.join(start, link.target))
    if link.kind == "device" or target == ".." or target.startswith(("/", "../")):
        return []
    original, place = folder.joinpath(*safe_parts(target)), folder.joinpath(*parts)
    if place.exists() or place.is_relative_to(original):
        return []
    if original.is_dir():
        return [(name.parts, original / name) for name in project_files(original)]
    return [((), original)] if original.is_file() else []
