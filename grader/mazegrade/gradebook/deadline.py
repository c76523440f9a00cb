"""What handing in early or late is worth."""

import math
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from mazegrade.model.assignment import Deadline
from mazegrade.model.report import Adjustment


def zoned(time: datetime, deadline: Deadline) -> datetime:
    """A time written without a zone is in the assignment's, or else in that of its due time."""
    zone = ZoneInfo(deadline.timezone) if deadline.timezone else deadline.due.tzinfo if deadline.due else None
    return time if time.tzinfo else time.replace(tzinfo=zone)


def days_after(submitted: datetime, deadline: Deadline, extension: datetime | None) -> float | None:
    """Days after the due time, negative when early. An extension moves the penalty, but not the bonus.

    Across a clock change, days of 24 hours and days by the clock differ. The kinder count stands.
    """
    if deadline.due is None:
        return None

    def since(due: datetime) -> float:
        time = zoned(submitted, deadline)
        zone = ZoneInfo(deadline.timezone) if deadline.timezone else due.tzinfo
        elapsed = time.astimezone(UTC) - due.astimezone(UTC)
        by_the_clock = time.astimezone(zone).replace(tzinfo=None) - due.astimezone(zone).replace(tzinfo=None)
        # In the hour that the clocks repeat, late work can seem to be early.
        same_side = (elapsed > timedelta(0)) == (by_the_clock > timedelta(0))
        return (min(elapsed, by_the_clock) if same_side else elapsed) / timedelta(days=1)

    days = since(deadline.due)
    return max(min(since(extension), days), 0) if extension and days > 0 else days


def after_last_day(days: float | None, deadline: Deadline) -> bool:
    return days is not None and deadline.late_days is not None and days > deadline.late_days


def timing_adjustment(days: float, score: float, deadline: Deadline) -> Adjustment | None:
    """Work that earned nothing gets no bonus, and no penalty leads below 0."""
    if score <= 0:
        return None
    if days <= 0:
        early = deadline.early_bonus and days <= -deadline.early_days
        return Adjustment("Handed in early", deadline.early_bonus) if early else None
    whole = math.ceil(days)
    late = f"{whole} days late" if whole > 1 else "1 day late"
    if after_last_day(days, deadline):
        return Adjustment(f"{late}, after the last day", -score)
    return Adjustment(late, -min(whole * deadline.late_penalty, score)) if deadline.late_penalty else None


def time_matters(deadline: Deadline) -> bool:
    return bool(deadline.early_bonus or deadline.late_penalty or deadline.late_days is not None)
