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
    """One maze or drawing cannot be read without guessing. The rest of the file may be."""

    def __init__(self, message: str, line: int | None = None, hint: str = EXAMPLE) -> None:
        super().__init__(message)
        self.remark = worded(message, line, hint)


class Unfinished(Unreadable):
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
