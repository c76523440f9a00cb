"""Each submission's sources and fingerprints. The fingerprints are kept, so that a regrade reads only what changed."""

import json
import zlib
from array import array
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from mazegrade.copies.fingerprints import Sources, fingerprint_values, is_compared, read_sources
from mazegrade.files import write_atomically
from mazegrade.intake.archive_kinds import archive_kind
from mazegrade.intake.packing import PackedFile, PackedSubmission, open_packed

FORMAT = 1


def may_hold_sources(packed: PackedSubmission) -> bool:
    return any(is_compared(item.name) or _is_archive(item) for item in packed.items)


def _is_archive(item: PackedFile) -> bool:
    return isinstance(item.content, Path) and (item.name.lower().endswith(".jar") or bool(archive_kind(item.content)))


def sources_of(packed: PackedSubmission) -> Sources:
    """Raises Unopenable."""
    with open_packed(packed) as opened:
        return read_sources(opened.path) if opened.path.is_dir() else {}


class FingerprintStore:
    """With no folder, nothing is kept. What another `release` kept is not used."""

    def __init__(self, folder: Path | None, release: str) -> None:
        self._release = release
        self._folder = folder
        self._used: set[Path] = set()

    def fingerprints(self, packed: PackedSubmission, digest: str) -> Collection[int]:
        if not self._folder:
            return sorted(fingerprint_values(sources_of(packed)))
        path = self._folder / f"{digest}.json"
        self._used.add(path)
        made_by = {"version": FORMAT, "release": self._release}
        with suppress(OSError, ValueError, LookupError, TypeError, OverflowError):  # missing or damaged
            record = json.loads(path.read_bytes())
            values = array("Q", record["fingerprints"])
            if all(record[key] == value for key, value in made_by.items()) and record["crc"] == zlib.crc32(values):
                return values
        values = array("Q", sorted(fingerprint_values(sources_of(packed))))
        write_atomically(path, json.dumps({**made_by, "crc": zlib.crc32(values), "fingerprints": values.tolist()}))
        return values

    def remove_unused(self) -> None:
        for path in set(self._folder.glob("*.json") if self._folder else ()) - self._used:
            path.unlink(missing_ok=True)
