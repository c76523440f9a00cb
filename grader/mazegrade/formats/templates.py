"""The lines that an assignment declares above and below a maze, such as "{rows} {cols}"."""

import re
from functools import cache

from mazegrade.model.geometry import Cell

_NUMBER = r"\d{1,9}(?!\d)"
_CELL = rf"[(\[]?\s*+-?{_NUMBER}[\s,;]++-?{_NUMBER}\s*[)\]]?"
FIELDS = {"rows": _NUMBER, "cols": _NUMBER, "length": f"-?{_NUMBER}", "entrance": _CELL, "exit": _CELL, "path": ".*"}
PLACEHOLDER = re.compile(r"\{(\w+)\}")


def fields_in(text: str, template: str) -> dict[str, str] | None:
    """What a line holds for each placeholder, or None if it does not fit. Letter case and spacing are free."""
    match = _pattern(template).fullmatch(text.strip())
    return match.groupdict() if match else None


def pair_in(text: str) -> Cell:
    """The two numbers of an {entrance} or {exit}, in the order printed."""
    first, second = map(int, re.findall(r"-?\d+", text))
    return first, second


@cache
def _pattern(template: str) -> re.Pattern[str]:
    parts: list[str] = []
    seen = set()
    for index, part in enumerate(PLACEHOLDER.split(template.strip())):
        if index % 2 == 0:
            parts += (rf"\s*+{re.escape(word)}" for word in re.findall(r"\w+|\S", part))
        else:
            parts.append(rf"\s*+(?P={part})" if part in seen else rf"\s*+(?P<{part}>{FIELDS[part]})")
            seen.add(part)
    return re.compile("".join(parts), re.IGNORECASE)
