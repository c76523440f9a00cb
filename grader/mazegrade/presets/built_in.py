"""Imports each preset that has code, so that it registers its harness. Such an `__init__` must be quick to import."""

from importlib import import_module
from pkgutil import iter_modules

from mazegrade import presets

for module in iter_modules(presets.__path__):
    if module.ispkg:
        import_module(f"{presets.__name__}.{module.name}")
