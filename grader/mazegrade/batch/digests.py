"""Digests that say whether what an earlier run stored or wrote still holds."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from mazegrade.model.report import Report

_LIBRARIES = ("mazegrade", "jinja2", "junit-xml", "pygments")


def short_hash(value: object) -> str:
    return hash_of_bytes(ascii(value).encode())


def hash_of_bytes(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


@cache
def release_digest() -> str:
    """A digest of our own code, and of the versions of what it formats with.

    The version number is not enough, since installs from two commits may share one.
    """
    contents = [
        (path.relative_to(root).as_posix(), hash_of_bytes(path.read_bytes()))
        for root in (Path(str(files(package))) for package in ("mazegrade", "mazeref"))
        for path in sorted(root.rglob("*"))
        if path.suffix in (".py", ".html", ".css", ".js", ".java", ".c", ".toml", ".json") and path.is_file()
    ]
    return short_hash((contents, [version(name) for name in _LIBRARIES], sys.version_info[:2]))


class ReportDigests:
    """Digests of all that a report holds. What several reports share, as one object, is hashed only once."""

    def __init__(self) -> None:
        self._by_identity: dict[int, str] = {}
        self._alive: list[object] = []  # so that no other object takes one of their ids

    def of(self, report: Report) -> str:
        values = vars(report).values()
        return short_hash([self._of_tuple(value) if value and type(value) is tuple else value for value in values])

    def _of_tuple(self, records: tuple[object, ...]) -> str:
        known = self._by_identity
        if id(records) not in known:
            digests = [known.get(id(record)) or self._remember(record, short_hash(record)) for record in records]
            self._remember(records, hash_of_bytes("".join(digests).encode()))
        return known[id(records)]

    def _remember(self, value: object, digest: str) -> str:
        self._alive.append(value)
        self._by_identity[id(value)] = digest
        return digest
