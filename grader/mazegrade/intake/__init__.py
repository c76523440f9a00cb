"""Files, folders and archives, made into submissions."""

from mazegrade.intake.allowance import Unopenable
from mazegrade.intake.opening import open_submission

__all__ = ["Unopenable", "open_submission"]
