"""How a reader gives up on a maze, or on the file."""

from mazegrade.model.reading import Remark

EXAMPLE = """A readable drawing looks like this, in a plain text file:
+ +-+-+
|   | |
+-+ + +
|     |
+-+-+ +"""


def sentence(clause: str) -> str:
    return f"{clause[0].upper()}{clause[1:]}{'' if clause.endswith('?') else '.'}"


def worded(clause: str, line: int | None = None, hint: str = "") -> Remark:
    return Remark(sentence(clause), line, hint)


class Unreadable(Exception):
    """One maze or drawing cannot be read without guessing. The student sees the message, the line and the hint.

    raise Unreadable("this line has three numbers, where a passage needs four", line=7, hint="Print: 0 0 0 1")
    """

    def __init__(self, message: str, line: int | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.remark = worded(message, line, hint)


class BadDrawing(Unreadable):
    """A text drawing cannot be read. The hint shows one that can."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message, line, EXAMPLE)


class Unfinished(BadDrawing):
    """A drawing stops before its bottom border is complete."""

    def __init__(self, line: int) -> None:
        super().__init__("the drawing stops before its bottom border is complete", line)


class OverLimit(Exception):
    """The file is past a limit, so reading stops."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.remark = worded(message, line, "Hand in fewer or smaller mazes, and look for a loop that never ends.")


def excerpt(text: str) -> str:
    """A short quotation for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
