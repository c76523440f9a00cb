"""Where checks, formats, languages, solvers and generators register: ours, installed packages' and plugin files'."""

import linecache
import sys
import traceback
from collections.abc import Mapping
from contextvars import ContextVar
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Generic, TypeVar

from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import Plugin

ENTRY_POINTS = "mazegrade.plugins"
Registered = TypeVar("Registered")
Plugins = tuple[Plugin, ...]

_running: ContextVar[Plugin | None] = ContextVar("running", default=None)  # the plugin file that is being loaded
_registries: list["Registry[object]"] = []


class Registry(Generic[Registered]):
    """Things of one kind, by name. What a plugin file adds is seen only by assignments that name that file."""

    def __init__(self, kind: str, *built_ins: str) -> None:
        """`built_ins` are the modules that register ours. They are imported on first use."""
        self.kind = kind
        self._built_ins = built_ins
        self._added: dict[Plugin | None, list[tuple[str, Registered]]] = {}
        self._seen_by: dict[Plugins, dict[str, Registered]] = {}
        _registries.append(self)  # type: ignore[arg-type]

    def add(self, name: str, value: Registered) -> Registered:
        self._added.setdefault(_running.get(), []).append((name, value))
        self._seen_by.clear()
        return value

    def of(self, plugins: Plugins = ()) -> Mapping[str, Registered]:
        """Ours first, then the plugins'. Raises AssignmentError for a name that is taken, or a plugin that raises."""
        if plugins not in self._seen_by:
            self._import_built_ins()
            for plugin in plugins:
                load_plugin(plugin)
            found: dict[str, Registered] = {}
            for owner in (None, *plugins):
                for name, value in self._added.get(owner, ()):
                    if name in found:
                        where = owner.name if owner else "an installed plugin"
                        raise AssignmentError(f"plugins: {where} adds the {self.kind} {name!r}, and that name is taken")
                    found[name] = value
            self._seen_by[plugins] = found
        return self._seen_by[plugins]

    def _import_built_ins(self) -> None:
        outside = _running.set(None)
        try:
            for module in self._built_ins:
                import_module(module)
        finally:
            _running.reset(outside)


def check_names(plugins: Plugins) -> None:
    """Load these plugins now, so that a fault or a duplicate name shows before any work is graded."""
    for plugin in plugins:
        load_plugin(plugin)
    for registry in _registries if plugins else ():
        registry.of(plugins)


@cache
def load_plugin(plugin: Plugin) -> None:
    """Run a plugin's code, once. It runs in the grader's process, outside the sandbox."""
    import_module("mazegrade.ext")
    for registry in _registries:
        registry._import_built_ins()
        registry._added.pop(plugin, None)  # what an earlier attempt added before it raised
    running = _running.set(None if plugin.is_installed else plugin)
    try:
        if plugin.is_installed:
            import_module(plugin.name)
        else:
            _run_source(plugin)
    except Exception as error:
        raise AssignmentError(f"plugins: {describe_fault(error, (plugin,))}") from None
    finally:
        _running.reset(running)


def _run_source(plugin: Plugin) -> None:
    """From the bytes that the assignment holds, since a worker on another machine has no such file."""
    module = ModuleType(f"mazegrade_plugin_{len(sys.modules)}")
    sys.modules[module.__name__] = module  # dataclasses look their module up
    lines = plugin.source.decode(errors="replace").splitlines(keepends=True)
    linecache.cache[plugin.name] = (len(plugin.source), None, lines, plugin.name)
    exec(compile(plugin.source, plugin.name, "exec"), vars(module))


def fault_in_plugin(error: BaseException, plugins: Plugins) -> str | None:
    """The plugin's file and line at which an error was raised, or None if it passed through no plugin."""
    if isinstance(error, SyntaxError) and any(error.filename == plugin.name for plugin in plugins):
        return f"{error.filename}, line {error.lineno}"
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        package = str(frame.f_globals.get("__name__")).partition(".")[0]
        for plugin in plugins:
            if plugin.is_installed and package == plugin.name.partition(".")[0]:
                return f"{Path(frame.f_code.co_filename).name}, line {line}"
            if frame.f_code.co_filename == plugin.name:
                return f"{plugin.name}, line {line}"
    return None


def describe_fault(error: BaseException, plugins: Plugins) -> str:
    """An exception in a few words, with the file and line if a plugin raised it."""
    place = fault_in_plugin(error, plugins)
    return f"{f'{place}: ' if place else ''}{type(error).__name__}: {error}"


def installed_plugins() -> Plugins:
    """The packages that offer a module in our entry-point group."""
    # Importing importlib.metadata would slow every check, so first see whether any package names the group.
    files = (file for folder in sys.path if folder for file in Path(folder).glob("*-info/entry_points.txt"))
    if not any(ENTRY_POINTS.encode() in file.read_bytes() for file in files):
        return ()
    from importlib.metadata import entry_points

    points = sorted(entry_points(group=ENTRY_POINTS), key=lambda point: point.module)
    versions = {point.module: point.dist.version if point.dist else "" for point in points}
    return tuple(Plugin(module, version.encode(), is_installed=True) for module, version in versions.items())
