"""Times as an LMS or a spreadsheet writes them. One that can be read in two ways is refused."""

import re
import unicodedata
from contextlib import suppress
from datetime import datetime

# How each month's name begins in English, German, Dutch, French, Spanish, Italian and Portuguese, without accents.
_MONTHS = (
    "jan|ene|gen",
    "feb|fev",
    "mar|maa|mrt",
    "apr|avr|abr",
    "may|mai|mei|mag",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aou|ago",
    "sep|set",
    "oct|okt|ott|out",
    "nov",
    "dec|dez|dic",
)
_CLOCK = re.compile(r"(?<!\d)(\d{1,2}):(\d\d)(?::(\d\d))?\s*(?:([ap])\.? ?m\.?)?$")
_ADVICE = "Write it as 2026-12-05T23:10, which spreadsheets leave alone"


def parse_time(text: str) -> datetime:
    """Raises ValueError, whose text says what to do."""
    text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().strip(" '")
    if ":" in text:
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    clock = _CLOCK.search(text.lower())
    if not clock:
        raise ValueError(f"is not a date with a time of day. {_ADVICE}")
    hour = int(clock[1]) % 12 + (12 if clock[4] == "p" else 0) if clock[4] else int(clock[1])
    times = set()
    for year, month, day in _dates(text[: clock.start()].lower()):
        with suppress(ValueError):
            times.add(datetime(year, month, day, hour, int(clock[2]), int(clock[3] or 0)))
    if len(times) != 1:
        raise ValueError(f"{'can be read with the day or the month first' if times else 'is not a date'}. {_ADVICE}")
    return times.pop()


def _dates(text: str) -> list[tuple[int, int, int]]:
    """Each (year, month, day) that the text may mean."""
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)[ ,t]*", text):
        return [(int(found[1]), int(found[2]), int(found[3]))]
    if found := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)[ ,]*", text):
        first, second, year = int(found[1]), int(found[3]), int(found[4].rjust(3, "0").rjust(4, "2"))
        return [(year, second, first)] + ([] if found[2] == "." else [(year, first, second)])
    numbers = re.findall(r"\d+", text)
    # The last such word, since the day of the week comes first and "martes" is no month.
    months = [
        month for word in re.findall(r"[a-z]+", text) for month, start in enumerate(_MONTHS, 1) if re.match(start, word)
    ]
    if months and len(numbers) == 2 and len(numbers[0]) <= 2 and len(numbers[1]) == 4:
        return [(int(numbers[1]), months[-1], int(numbers[0]))]
    return []
