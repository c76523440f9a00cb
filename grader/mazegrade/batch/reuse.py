"""Writes the results folder's large files, and takes from the last run's files each part that would come out the same.

A part, such as a student's page or their line of results.json, has a key: a digest of all that it is made from. An
index records where the part with each key lies, and a hash of its bytes. A part is taken only if those bytes are still
there, so a file that was edited, damaged or half replaced costs time and never shows in the result.
"""

import io
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from mazegrade.batch.digests import hash_of_bytes, release_digest
from mazegrade.files import write_atomically
from mazegrade.intake.folders import RESULTS_MARK

Part = str | tuple[str, Callable[[], str]]  # text that is cheap to make, or a key and the way to make its text


class FilePart(NamedTuple):
    start: int
    size: int
    hash: str


Index = dict[str, dict[str, FilePart]]  # by the file's name, and then by the part's key


class ReusingWriter:
    def __init__(self, out: Path) -> None:
        self.out = out
        self._index_path = out / RESULTS_MARK / "parts.json"
        self._old = _read_index(self._index_path)
        self._new: Index = {}

    def write(self, name: str, key: str, make: Callable[[], str | bytes]) -> None:
        """Write a file of one part, unless it is there already."""
        path, place = self.out / name, self._old.get(name, {}).get(key)
        with _opened(path) as old:
            is_intact = _read_part(old, place) is not None and not old.read(1)
        if not (place and is_intact):
            data = _encoded(make())
            write_atomically(path, data)
            place = FilePart(0, len(data), hash_of_bytes(data))
        self._new[name] = {key: place}

    def write_parts(self, name: str, parts: Iterable[Part]) -> None:
        """Write a text file a part at a time, since a large class's file is bigger than all else that we hold."""
        write_atomically(self.out / name, self._texts(name, parts))

    def save_index(self) -> None:
        index = {"version": 1, "release": release_digest(), "files": self._new}
        write_atomically(self._index_path, json.dumps(index, sort_keys=True, separators=(",", ":")))

    def _texts(self, name: str, parts: Iterable[Part]) -> Iterator[str]:
        old_places = self._old.get(name, {})
        new_places = self._new[name] = {}
        start = 0
        with _opened(self.out / name) as old:
            for part in parts:
                if isinstance(part, str):
                    data = _encoded(part)
                else:
                    key, make = part
                    if kept := _read_part(old, old_places.get(key)):
                        data, data_hash = kept, old_places[key].hash
                    else:
                        data = _encoded(make())
                        data_hash = hash_of_bytes(data)
                    new_places[key] = FilePart(start, len(data), data_hash)
                start += len(data)
                yield data.decode()


def _read_index(path: Path) -> Index:
    """Empty if it is missing, damaged, or another release's."""
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
        stored = json.loads(path.read_bytes())
        if stored["release"] == release_digest():
            return {
                name: {key: FilePart(*place) for key, place in places.items()}
                for name, places in stored["files"].items()
            }
    return {}


def _opened(path: Path) -> BinaryIO:
    """The old file, or an empty one in its place."""
    with suppress(OSError):
        if path.is_file():
            return path.open("rb")
    return io.BytesIO()


def _read_part(file: BinaryIO, place: FilePart | None) -> bytes | None:
    with suppress(OSError, ValueError, TypeError, OverflowError):  # all but the first come from a damaged index
        if place and place.start + place.size <= file.seek(0, io.SEEK_END):
            file.seek(place.start)
            data = file.read(place.size)
            return data if hash_of_bytes(data) == place.hash else None
    return None


def _encoded(content: str | bytes) -> bytes:
    return content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
