"""Files, folders, archives and LMS downloads, made into submissions."""

from mazegrade.intake.limits import Unopenable
from mazegrade.intake.submission import open_submission

__all__ = ["Unopenable", "open_submission"]
