"""Tells compiled files by their first bytes: those to throw away before a build, and those that it made."""

import re
from collections.abc import Collection
from pathlib import Path

from mazegrade.languages.sources import likeliest_first
from mazegrade.projects import project_files
from mazegrade.sandbox.tree import remove

# ELF, Mach-O (32-bit, 64-bit, universal) and Windows.
_MACHINE_CODE = re.compile(rb"\x7fELF|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe\0\0\0|MZ.{0,62}\0", re.DOTALL)
_BY_PRODUCTS = frozenset({".o", ".obj", ".a", ".so", ".dylib", ".dll", ".gch", ".pch", ".d", ".pyc"})


def _head(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(128)


def remove_stale_builds(folder: Path, keep: Collection[Path] = ()) -> None:
    """Remove compiled files, so that only what this build makes can run, and make does not skip its work."""
    for name in project_files(folder):
        if name in keep:
            continue
        head = _head(folder / name)
        is_cmakes = name.name == "CMakeCache.txt" or "CMakeFiles" in name.parts or b"CMAKE generated file" in head
        if is_cmakes or name.suffix.lower() in _BY_PRODUCTS or _MACHINE_CODE.match(head):
            remove(folder / name)


def executables(folder: Path, supplied: Collection[Path]) -> list[Path]:
    """The programs that a build made, likeliest first. Those that are named after a supplied file come last."""
    drivers = {path.stem for path in supplied}
    programs = likeliest_first(
        name
        for name in project_files(folder)
        if name not in supplied
        and _BY_PRODUCTS.isdisjoint(name.suffixes)
        and not any(part == "CMakeFiles" or part.endswith(".dSYM") for part in name.parts)
        and _MACHINE_CODE.match(_head(folder / name))
    )
    return sorted(programs, key=lambda path: path.stem in drivers)
