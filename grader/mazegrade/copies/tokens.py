"""The tokens of each function in a source file, without those that can be changed freely."""

import re
import time
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from pygments.lexer import Lexer
from pygments.lexers import get_lexer_by_name
from pygments.token import Comment, Keyword, Name, String, _TokenType

_WORD = re.compile(r"[\w$]+|\S")
# Most of these can be added or removed without changing what a program does.
_OPTIONAL = frozenset({"{", "}", ")", ";", ",", "\\", "public", "protected", "private", "static", "final", "const"})
_QUALIFIERS = (["this", "."], ["this", "-", ">"], ["std", ":", ":"])
_IGNORED = frozenset({Comment, String.Doc, String.Affix, Keyword.Namespace, Name.Namespace})
_STRING = '"'  # stands for every string
_LONGEST_STATEMENT = 1000  # characters
_STATEMENT = re.compile(rf"[^;]{{1,{_LONGEST_STATEMENT}}}[^;\s]{{0,80}}")
_SECONDS_PER_CHARACTER = 30e-6  # of processor time; about ten times what real code needs


class Token(NamedTuple):
    text: str
    is_name: bool
    line: int


def functions(language: str, text: str) -> Iterator[list[Token]]:
    """The tokens of each function, and of each piece of code between functions."""
    if language == "python":
        return (_essential(_without_type_hints(piece)) for piece in _split_at_definitions(_lex(language, text)))
    return (_essential(piece) for piece in _split_at_braces(_lex(language, _with_short_statements(text))))


def _with_short_statements(text: str) -> str:
    """Pygments looks for a function's heading as far as the next semicolon, which could take hours without any."""
    return _STATEMENT.sub(lambda found: found[0] + ";" if len(found[0]) >= _LONGEST_STATEMENT else found[0], text)


def _lex(language: str, text: str) -> Iterator[Token]:
    """Text that is far slower to read than any real code is read only in part."""
    deadline = time.thread_time() + 1 + len(text) * _SECONDS_PER_CHARACTER
    line = 1
    for count, (_, kind, value) in enumerate(_lexer(language).get_tokens_unprocessed(text + "\n")):
        if count % 64 == 0 and time.thread_time() > deadline:
            return
        broad = _broad_kind(kind)
        if broad is String:
            yield Token(_STRING, False, line)
        elif broad is not None:
            for word in _WORD.findall(value):
                yield Token(word, broad is Name and (word[0].isalpha() or word[0] in "_$"), line)
        line += value.count("\n")


@cache
def _broad_kind(kind: _TokenType) -> _TokenType | None:
    """None for comments, preprocessor lines, docstrings and imports. `split` gives a kind and those above it."""
    if _IGNORED.intersection(kind.split()):
        return None
    return next((broad for broad in (Name, String) if broad in kind.split()), kind)


@cache
def _lexer(language: str) -> Lexer:
    return get_lexer_by_name(language)


def _split_at_braces(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """A function's body opens with a brace after a heading that has parentheses. Other braces hold classes or data."""
    piece: list[Token] = []
    depth = 0  # of braces within a function
    for token in tokens:
        piece.append(token)
        if token.text == "{" and (depth or any(earlier.text == ")" for earlier in piece)):
            depth += 1
        elif token.text == "}" and depth > 1:
            depth -= 1
        elif token.text == "}" or (token.text in ("{", ";") and not depth):
            yield piece
            piece, depth = [], 0
    yield piece


def _split_at_definitions(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    piece: list[Token] = []
    for token in tokens:
        if token.text in ("def", "class"):
            yield piece
            piece = []
        piece.append(token)
    yield piece


def _without_type_hints(piece: list[Token]) -> list[Token]:
    """Without the types of a Python function's parameters and result."""
    if not piece or piece[0].text != "def":
        return piece
    heading: list[Token] = []
    depth, in_hint, in_result = 0, False, False
    for index, token in enumerate(piece):
        if depth == 0 and token.text == ":":
            return heading + piece[index:]
        if depth == 0 and token.text == "-":  # the arrow
            in_result = True
        elif depth == 1 and token.text in (":", ",", "=", ")"):
            in_hint = token.text == ":"
        depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
        if not (in_hint or in_result):
            heading.append(token)
    return piece


def _essential(piece: list[Token]) -> list[Token]:
    kept: list[Token] = []
    before = Token("", False, 0)
    for token in piece:
        only_groups = token.text == "(" and not before.is_name  # unlike the parenthesis of a call
        continues_string = token.text == before.text == _STRING  # pygments gives one string in several parts
        if not (token.text in _OPTIONAL or only_groups or continues_string):
            kept.append(token)
        if token.text in (".", ">", ":"):
            _drop_qualifier(kept)
        before = token
    return kept


def _drop_qualifier(tokens: list[Token]) -> None:
    last = [token.text for token in tokens[-3:]]
    for qualifier in _QUALIFIERS:
        if last[-len(qualifier) :] == qualifier:
            del tokens[-len(qualifier) :]
