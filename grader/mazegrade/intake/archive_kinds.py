"""Tells an archive from other files. It is apart from their readers, which the check of a plain file need not load."""

import re
from pathlib import Path

from mazegrade.text import ARCHIVE_SIGNATURES

_HEAD = 512  # a tar header, in which the signature comes latest
# A zip that was meant to span several disks starts with a mark of its own.
_SIGNATURES = ARCHIVE_SIGNATURES | {
    "zip": ARCHIVE_SIGNATURES["zip"] + rb"|PK\x07\x08|PK00PK",
    "zstd": rb"\x28\xb5\x2f\xfd",
}
_SUFFIXES = {".zip": "zip", ".tar": "tar", ".gz": "gzip", ".tgz": "gzip", ".bz2": "bzip2", ".xz": "xz"}
_SUFFIXES |= {".rar": "rar", ".7z": "7z", ".zst": "zstd", ".dmg": "dmg", ".sitx": "StuffIt"}
# These are zip files inside, but nobody means them to be unpacked.
_NOT_ARCHIVES = {".docx", ".xlsx", ".pptx", ".odt", ".ods", ".odp", ".pages", ".key", ".numbers", ".epub"}
_NOT_ARCHIVES |= {".jar", ".war", ".whl", ".egg", ".pyz", ".npz", ".svgz", ".vsdx"}


def archive_kind(path: Path) -> str | None:
    """The kind of archive that a file is, by its first bytes or else by its name."""
    suffix = path.suffix.lower()
    if suffix in _NOT_ARCHIVES:
        return None
    with path.open("rb") as file:
        head = file.read(_HEAD)
    return next((kind for kind, mark in _SIGNATURES.items() if re.match(mark, head, re.DOTALL)), _SUFFIXES.get(suffix))
