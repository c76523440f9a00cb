"""Source files as fingerprints that renaming, comments, layout and the order of functions do not change.

A fingerprint is the hash of a run of tokens. Winnowing (Schleimer, Wilkerson and Aiken, 2003) chooses which runs to
keep. Within a run the names are numbered as they first appear, so `a[i] = a[j]` matches `x[p] = x[q]` but not
`x[p] = y[p]`. That tells copies from code that only has the same shape.
"""

import hashlib
import re
import time
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path, PurePath
from typing import NamedTuple

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name, String, _TokenType

from mazegrade.intake.folders import files_under
from mazegrade.text import NotText, decode

RUN = 20  # tokens in one fingerprint
WINDOW = 7  # one run is kept of every so many in a row
TOKENS_PER_FINGERPRINT = (WINDOW + 1) // 2  # on average

_LEXERS = {".java": "java", ".py": "python"}
_LEXERS |= dict.fromkeys((".c", ".cc", ".cpp", ".cxx", ".c++", ".h", ".hh", ".hpp"), "cpp")
_LARGEST_FILE = 300_000  # bytes; a larger one is a library or data
_LARGEST_PROJECT = 2_000_000
_WORD = re.compile(r"[\w$]+|\S")
# These can be added or removed without changing what a program does.
_OPTIONAL = frozenset({"{", "}", ";", ",", "\\", "public", "protected", "private", "static", "final", "const"})
_QUALIFIERS = (["this", "."], ["this", "-", ">"], ["std", ":", ":"])
_LONGEST_STATEMENT = 1000  # characters
_STATEMENT = re.compile(rf"[^;]{{1,{_LONGEST_STATEMENT}}}[^;\s]{{0,80}}")
_SECONDS_PER_CHARACTER = 50e-6  # of processor time; many times what real code needs

Sources = Mapping[str, str]  # each file's text, by its name


class Token(NamedTuple):
    text: str
    is_name: bool
    line: int


class Fingerprint(NamedTuple):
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


def fingerprints(name: str, text: str) -> tuple[Fingerprint, ...]:
    """In the order of the file."""
    return _winnow(_LEXERS[PurePath(name).suffix.lower()], text)


@lru_cache(maxsize=256)  # the starter code comes again with every student
def _winnow(language: str, text: str) -> tuple[Fingerprint, ...]:
    tokens = _tokens(language, text)
    shapes = bytes(0 if token.is_name else zlib.crc32(token.text.encode(errors="replace")) & 255 for token in tokens)
    ranks = [(zlib.crc32(shapes[start : start + RUN]), start) for start in range(len(tokens) - RUN + 1)]
    kept = {min(ranks[start : start + WINDOW])[1] for start in range(len(ranks) - WINDOW + 1)}
    runs = (tokens[start : start + RUN] for start in sorted(kept))
    return tuple(Fingerprint(_hash(run), run[0].line, run[-1].line) for run in runs)


def _hash(run: list[Token]) -> int:
    numbers: dict[str, str] = {}
    words = [numbers.setdefault(text, f"#{len(numbers)}") if is_name else text for text, is_name, _ in run]
    return int.from_bytes(hashlib.blake2b(" ".join(words).encode(errors="replace"), digest_size=6).digest())


def _tokens(language: str, text: str) -> list[Token]:
    tokens: list[Token] = []
    for kind, value, line in _lex(language, text):
        if kind is String:
            if not tokens or tokens[-1].text != '"':  # pygments gives one string in several pieces
                tokens.append(Token('"', False, line))
            continue
        for word in _WORD.findall(value):
            if word not in _OPTIONAL:
                tokens.append(Token(word, kind is Name and (word[0].isalpha() or word[0] in "_$"), line))
            if word in ".>:":
                _drop_qualifier(tokens)
    return tokens


def _drop_qualifier(tokens: list[Token]) -> None:
    for qualifier in _QUALIFIERS:
        if len(tokens) >= len(qualifier) and tokens[-len(qualifier)].text == qualifier[0]:
            if [token.text for token in tokens[-len(qualifier) :]] == qualifier:
                del tokens[-len(qualifier) :]
            return


def _lex(language: str, text: str) -> Iterator[tuple[_TokenType, str, int]]:
    """Each token that counts, with its broad kind and its line.

    Pygments looks ahead for the heading of a function, which can take hours in text that is not code. So semicolons
    are put in to stop it, and a file that is still far too slow is read only in part.
    """
    if language != "python":
        text = _STATEMENT.sub(lambda found: found[0] + ";" if len(found[0]) >= _LONGEST_STATEMENT else found[0], text)
    deadline = time.thread_time() + 1 + len(text) * _SECONDS_PER_CHARACTER
    line = 1
    for count, (_, kind, value) in enumerate(_lexer(language).get_tokens_unprocessed(text + "\n")):
        if count % 64 == 0 and time.thread_time() > deadline:
            return
        if not value.isspace() and (broad := _broad_kind(kind)) is not None:
            yield broad, value, line
        line += value.count("\n")


@cache
def _broad_kind(kind: _TokenType) -> _TokenType | None:
    """None for comments, docstrings and imports."""
    if any(kind in ignored for ignored in (Comment, String.Doc, String.Affix, Keyword.Namespace, Name.Namespace)):
        return None
    return next((broad for broad in (Name, String) if kind in broad), kind)


@cache
def _lexer(language: str) -> Lexer:
    return get_lexer_by_name(language)
