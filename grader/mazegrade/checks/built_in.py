"""Registers the checks of every module in this package, at any depth."""

import pkgutil
from importlib import import_module
from pathlib import Path

for _module in pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}."):
    if not _module.name.endswith(".calibrate"):  # a program, which `python -m` must find not yet imported
        import_module(_module.name)
