"""Registers every solver and generator that has a file here."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import mazeref


def _import_all(folder: str, order: Iterable[str]) -> None:
    """Import those in the reference's order first, since messages list the names in the order of registering."""
    found = [module.name for module in pkgutil.iter_modules([str(Path(__file__).with_name(folder))])]
    for module in (*(name.replace("-", "_") for name in order), *found):
        if module in found:
            import_module(f"{__package__}.{folder}.{module}")


_import_all("solvers", mazeref.SOLVERS)
_import_all("generators", mazeref.GENERATORS)
