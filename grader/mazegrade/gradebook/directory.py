"""Finds a student by any of the names that an instructor might type."""

import difflib
from collections import defaultdict
from collections.abc import Iterable, Mapping

from mazegrade.lms.csv_table import fold, plain_id


def _key(name: str) -> str:
    """A spreadsheet drops the leading zeros of a number or adds ".0", and Brightspace puts "#" before an id."""
    key = plain_id(fold(name).removeprefix("#"))
    return (key.lstrip("0") or "0") if key.isdigit() else key


class Directory:
    def __init__(self, aliases: Mapping[str, Iterable[str | None]]) -> None:
        """`aliases` gives the other names of each id."""
        self._ids = set(aliases)
        self._by_id: dict[str, set[str]] = defaultdict(set)
        self._by_alias: dict[str, set[str]] = defaultdict(set)
        for student, names in aliases.items():
            self._by_id[_key(student)].add(student)
            for name in filter(None, names):
                self._by_alias[_key(name)].add(student)

    def find(self, name: str) -> list[str]:
        """The ids that the name fits: none if it is unknown, several if it is ambiguous."""
        if name in self._ids:
            return [name]
        return sorted(self._by_id.get(_key(name)) or self._by_alias.get(_key(name)) or ())

    def nearest(self, name: str) -> str:
        keys = {**self._by_alias, **self._by_id}
        return min(keys[difflib.get_close_matches(_key(name), keys, n=1, cutoff=0)[0]])
