"""One student's files as a unit: to tell whether they changed, and to carry them to a worker."""

import hashlib
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from mazegrade.intake.allowance import SUBMISSION, Unopenable, UnpackedSoFar
from mazegrade.intake.entry import Entry
from mazegrade.intake.folders import copy_item, is_executable, survey
from mazegrade.intake.opening import OpenedSubmission, open_submission


@dataclass(frozen=True)
class PackedFile:
    name: str
    content: Path | bytes | None  # None for an empty folder
    executable: bool = False


@dataclass(frozen=True)
class PackedSubmission:
    id: str
    name: str  # of the one file or folder that holds all the items
    items: tuple[PackedFile, ...]
    remarks: tuple[str, ...] = ()


def pack(entry: Entry, skip: Collection[Path] = ()) -> PackedSubmission:
    """Raises Unopenable past the limits."""
    single = len(entry.items) == 1
    name, prefix = (entry.items[0][0], "") if single else ("submission", "submission/")
    usage = UnpackedSoFar(SUBMISSION)
    items, remarks = [], []
    try:
        for top, path in entry.items:
            if path.is_dir():
                inside, dropped = survey(path, usage, skip)
                items += [_item(prefix + top, path), *(_item(f"{prefix}{top}/{n}", found) for n, found in inside)]
                remarks += dropped
            elif path.is_file():
                usage.spend(path.stat().st_size, files=1)
                items.append(_item(prefix + top, path))
            else:
                raise Unopenable("it is a broken link or a device, not a file", held=True)
    except Unopenable as refusal:
        raise refusal.about(name) from None
    return PackedSubmission(entry.id, name, tuple(items), tuple(remarks))


def _item(name: str, path: Path) -> PackedFile:
    return PackedFile(name, None) if path.is_dir() else PackedFile(name, path.absolute(), is_executable(path))


def digest(packed: PackedSubmission) -> str:
    """The same for the same names and bytes, wherever they lie and whenever they were written."""
    # Results folders store this digest, so its text must not follow the names of the classes.
    items = [f"Item(name={i.name!a}, content={_hash(i.content)!a}, executable={i.executable})" for i in packed.items]
    listed = f"({', '.join(items)}{',' if len(items) == 1 else ''})"
    text = f"Parcel(id={packed.id!a}, name={packed.name!a}, items={listed}, remarks={packed.remarks!a})"
    return hashlib.sha256(text.encode()).hexdigest()


def _hash(content: Path | bytes | None) -> bytes | None:
    if isinstance(content, Path):
        with content.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    return None if content is None else hashlib.sha256(content).digest()


def portable(packed: PackedSubmission) -> PackedSubmission:
    """With the files' bytes inside, for a machine that cannot see this one's disk."""
    items = (replace(i, content=i.content.read_bytes()) if isinstance(i.content, Path) else i for i in packed.items)
    return replace(packed, items=tuple(items))


@contextmanager
def open_packed(packed: PackedSubmission, suffixes: Collection[str] = ()) -> Iterator[OpenedSubmission]:
    with tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True) as scratch:
        for item in packed.items:
            _write(item, Path(scratch, item.name))
        path = Path(scratch, packed.name)
        # The student has this file, or this project, but none of the instructor's paths.
        origin = packed.name if path.is_file() else "."
        with open_submission(path, suffixes) as opened:
            yield replace(opened, id=packed.id, origin=origin, remarks=packed.remarks + opened.remarks)


def _write(item: PackedFile, path: Path) -> None:
    if item.content is None:
        path.mkdir(parents=True, exist_ok=True)
    elif isinstance(item.content, Path):
        copy_item(item.content, path)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(item.content)
        path.chmod(0o755 if item.executable else 0o644)
