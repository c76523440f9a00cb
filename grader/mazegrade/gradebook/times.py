"""The times in a Moodle worksheet's status."""

import re
from datetime import datetime

from mazegrade.intake.times import parse_time

__all__ = ["extension_in", "parse_time"]


def extension_in(status: str) -> datetime | None:
    """The end of the extension that a status names. Raises ValueError if its date cannot be read.

    A status is a list such as "Submitted for grading - Extension granted until: Friday, 20 March 2026, 11:00 PM".
    In any language, only the extension has a time of day.
    """
    for part in re.split(r" - |\n", status):
        if re.search(r"\d:\d\d", part):
            return parse_time(re.sub(r"^\D*[:：]", "", part).strip(" -"))
    return None
