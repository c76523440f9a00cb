"""Text and numbers made fit to show."""

import re

_ESCAPES = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]")
# Controls but tab and newline; marks that reorder or break a line; lone surrogates; what XML 1.0 forbids.
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Colour codes are dropped. What else could steer a terminal or break a file is spelt out, as in `\\x07`."""
    if text.isprintable():
        return text
    return _UNFIT.sub(lambda match: ascii(match[0])[1:-1], _ESCAPES.sub("", text.replace("\r\n", "\n")))


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ").replace("\t", " ")


def marks(number: float) -> str:
    """92.5 and 100, not 92.50 and 100.0."""
    return f"{round(number, 2) + 0:.2f}".rstrip("0").rstrip(".")
