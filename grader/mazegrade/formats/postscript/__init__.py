"""The format "ps": PostScript pages of straight strokes, whose colours say what is a wall and what is the path."""

import re

from mazegrade.formats.base import maze_format
from mazegrade.model.reading import Reading


@maze_format("ps")
def read_postscript(text: str) -> Reading | None:
    if not re.search(r"^[ \t]*%!(?:PS|\s*$)", text[:2000], re.MULTILINE) or "moveto" not in text:
        return None
    from mazegrade.formats.postscript.reader import read_pages

    return read_pages(text)
