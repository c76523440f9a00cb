"""Each submission's sources and fingerprints. The fingerprints are kept, so that a regrade reads only what changed."""

import json
from array import array
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import pygments

from mazegrade.copies.fingerprints import Sources, fingerprint_values, is_compared, read_sources
from mazegrade.files import write_atomically
from mazegrade.intake.archives import archive_kind
from mazegrade.intake.packing import PackedFile, PackedSubmission, open_packed

FORMAT = 1  # raise it whenever the same source would give other fingerprints


def may_hold_sources(packed: PackedSubmission) -> bool:
    return any(is_compared(item.name) or _is_archive(item) for item in packed.items)


def _is_archive(item: PackedFile) -> bool:
    return isinstance(item.content, Path) and (item.name.lower().endswith(".jar") or bool(archive_kind(item.content)))


def sources_of(packed: PackedSubmission) -> Sources:
    """Raises Unopenable."""
    with open_packed(packed) as opened:
        return read_sources(opened.path) if opened.path.is_dir() else {}


class FingerprintStore:
    """With no folder, nothing is kept."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._used: set[Path] = set()

    def fingerprints(self, packed: PackedSubmission, digest: str) -> Collection[int]:
        if not self._folder:
            return sorted(fingerprint_values(sources_of(packed)))
        path = self._folder / f"{digest}.json"
        self._used.add(path)
        made_by = {"version": FORMAT, "pygments": pygments.__version__}
        with suppress(OSError, ValueError, LookupError, TypeError, OverflowError):  # missing or damaged
            record = json.loads(path.read_bytes())
            if all(record[key] == value for key, value in made_by.items()):
                return array("Q", record["fingerprints"])
        values = sorted(fingerprint_values(sources_of(packed)))
        write_atomically(path, json.dumps({**made_by, "fingerprints": values}))
        return values

    def remove_unused(self) -> None:
        for path in set(self._folder.glob("*.json") if self._folder else ()) - self._used:
            path.unlink(missing_ok=True)
