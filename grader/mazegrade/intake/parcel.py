"""One student's files as a unit: to tell whether they changed, and to carry them to a worker."""

import hashlib
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from mazegrade.intake.entry import Entry
from mazegrade.intake.folders import copy_item, is_executable, survey
from mazegrade.intake.limits import SUBMISSION, Budget, Unopenable
from mazegrade.intake.submission import OpenedSubmission, open_submission


@dataclass(frozen=True)
class Item:
    name: str
    content: Path | bytes | None  # None for an empty folder
    executable: bool = False


@dataclass(frozen=True)
class Parcel:
    id: str
    name: str  # of the one file or folder that holds all the items
    items: tuple[Item, ...]
    remarks: tuple[str, ...] = ()


def pack(entry: Entry, skip: Collection[Path] = ()) -> Parcel:
    """Raises Unopenable past the limits."""
    single = len(entry.items) == 1
    name, prefix = (entry.items[0][0], "") if single else ("submission", "submission/")
    budget = Budget(SUBMISSION)
    items, remarks = [], []
    try:
        for top, path in entry.items:
            if path.is_dir():
                inside, dropped = survey(path, budget, skip)
                items += [_item(prefix + top, path), *(_item(f"{prefix}{top}/{n}", found) for n, found in inside)]
                remarks += dropped
            elif path.is_file():
                budget.spend(path.stat().st_size, files=1)
                items.append(_item(prefix + top, path))
            else:
                raise Unopenable("it is a broken link or a device, not a file", held=True)
    except Unopenable as refusal:
        raise refusal.about(name) from None
    return Parcel(entry.id, name, tuple(items), tuple(remarks))


def _item(name: str, path: Path) -> Item:
    return Item(name, None) if path.is_dir() else Item(name, path.absolute(), is_executable(path))


def digest(parcel: Parcel) -> str:
    """The same for the same names and bytes, wherever they lie and whenever they were written."""
    hashed = [replace(item, content=_hash(item.content)) for item in parcel.items]
    return hashlib.sha256(ascii(replace(parcel, items=tuple(hashed))).encode()).hexdigest()


def _hash(content: Path | bytes | None) -> bytes | None:
    if isinstance(content, Path):
        with content.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()
    return None if content is None else hashlib.sha256(content).digest()


def portable(parcel: Parcel) -> Parcel:
    """With the files' bytes inside, for a machine that cannot see this one's disk."""
    items = (replace(i, content=i.content.read_bytes()) if isinstance(i.content, Path) else i for i in parcel.items)
    return replace(parcel, items=tuple(items))


@contextmanager
def open_parcel(parcel: Parcel) -> Iterator[OpenedSubmission]:
    with tempfile.TemporaryDirectory(prefix="mazegrade-", ignore_cleanup_errors=True) as scratch:
        for item in parcel.items:
            _write(item, Path(scratch, item.name))
        path = Path(scratch, parcel.name)
        # The student has this file, or this project, but none of the instructor's paths.
        origin = parcel.name if path.is_file() else "."
        with open_submission(path) as opened:
            yield replace(opened, id=parcel.id, origin=origin, remarks=parcel.remarks + opened.remarks)


def _write(item: Item, path: Path) -> None:
    if item.content is None:
        path.mkdir(parents=True, exist_ok=True)
    elif isinstance(item.content, Path):
        copy_item(item.content, path)
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(item.content)
        path.chmod(0o755 if item.executable else 0o644)
