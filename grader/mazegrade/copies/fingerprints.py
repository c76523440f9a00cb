"""Source files as fingerprints that renaming, comments, layout and the order of functions do not change.

A fingerprint is the hash of a run of tokens within one function. Winnowing (Schleimer, Wilkerson and Aiken, 2003)
chooses which runs to keep. Within a run the names are numbered as they first appear, so `a[i] = a[j]` matches
`x[p] = x[q]` but not `x[p] = y[p]`. That tells copies from code that only has the same shape.
"""

import hashlib
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PurePath
from typing import NamedTuple

from mazegrade.copies.tokens import Token, functions
from mazegrade.intake.folders import files_under
from mazegrade.projects import HEADERS, SUFFIXES
from mazegrade.text import NotText, decode

RUN = 16  # tokens in one fingerprint
WINDOW = 5  # one run is kept of every so many in a row
TOKENS_PER_FINGERPRINT = 5  # on average, in real code

_LEXERS = {
    **dict.fromkeys(SUFFIXES["Java"], "java"),
    **dict.fromkeys(SUFFIXES["Python"], "python"),
    **dict.fromkeys((*SUFFIXES["C"], *SUFFIXES["C++"], *HEADERS), "cpp"),
}
_LARGEST_FILE = 300_000  # bytes; a larger one is a library or data
_LARGEST_PROJECT = 2_000_000

Sources = Mapping[str, str]  # each file's text, by its name


class SourceFingerprint(NamedTuple):
    value: int
    first_line: int
    last_line: int


def is_compared(name: str) -> bool:
    path = PurePath(name)
    return path.suffix.lower() in _LEXERS and "CMakeFiles" not in path.parts  # CMake writes test programs there


def read_sources(folder: Path) -> Sources:
    """Where a project is too large, its largest files are left out."""
    names = (path.relative_to(folder).as_posix() for path in files_under(folder))
    sources, room = {}, _LARGEST_PROJECT
    for size, name in sorted(((folder / name).stat().st_size, name) for name in names if is_compared(name)):
        room -= size
        if size > _LARGEST_FILE or room < 0:
            break
        with suppress(NotText):
            sources[name] = decode((folder / name).read_bytes())
    return dict(sorted(sources.items()))


def fingerprint_values(sources: Sources) -> set[int]:
    return {found.value for name, text in sources.items() for found in fingerprints(name, text)}


def fingerprints(name: str, text: str) -> tuple[SourceFingerprint, ...]:
    """In the order of the file."""
    return _fingerprints(_LEXERS[PurePath(name).suffix.lower()], text)


@lru_cache(maxsize=256)  # the starter code comes again with every student
def _fingerprints(language: str, text: str) -> tuple[SourceFingerprint, ...]:
    return tuple(found for tokens in functions(language, text) for found in _winnow(tokens))


def _winnow(tokens: list[Token]) -> Iterator[SourceFingerprint]:
    if len(tokens) < RUN:
        return
    shapes = bytes(0 if token.is_name else zlib.crc32(token.text.encode(errors="replace")) & 255 for token in tokens)
    ranks = [(zlib.crc32(shapes[start : start + RUN]), start) for start in range(len(tokens) - RUN + 1)]
    kept = {min(ranks[start : start + WINDOW])[1] for start in range(max(len(ranks) - WINDOW + 1, 1))}
    for start in sorted(kept):
        run = tokens[start : start + RUN]
        yield SourceFingerprint(_hash(run), run[0].line, run[-1].line)


def _hash(run: list[Token]) -> int:
    numbers: dict[str, str] = {}
    words = [numbers.setdefault(text, f"#{len(numbers)}") if is_name else text for text, is_name, _ in run]
    return int.from_bytes(hashlib.blake2b(" ".join(words).encode(errors="replace"), digest_size=6).digest())
