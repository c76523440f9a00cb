"""Finds the checks: every Check that a module of this package holds."""

import pkgutil
from functools import cache
from importlib import import_module
from pathlib import Path

from mazegrade.checks.base import Check
from mazegrade.model.check_ids import CHECK_IDS


@cache
def all_checks() -> tuple[Check, ...]:
    """In the order of CHECK_IDS. Two checks may share an id, where they judge at different scopes."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    values = [value for name in names for value in vars(import_module(f"{__package__}.{name}")).values()]
    checks = dict.fromkeys(value for value in values if isinstance(value, Check))
    return tuple(sorted(checks, key=lambda check: CHECK_IDS.index(check.id)))
