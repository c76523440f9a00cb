"""Loaded by the student's interpreter before their program: every source of entropy comes to depend on one seed.

A seed that the program gives itself is left alone, unless MAZEGRADE_SHAKE is set. The grader never imports this file.
"""

import os
import random
import sys
import time

TYPE_CHECKING = False  # importing typing would slow every run
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_TICK = 10_007  # nanoseconds that each look at a clock takes, so that waiting on one ends


def _inject(seed: int, project: str, shake: str) -> None:
    entropy = random.Random(f"entropy {seed} {shake}" if shake else f"entropy {seed}")
    elapsed = -_TICK
    reseeded = 0

    def for_student(real: "Callable[..., Any]", fake: "Callable[[], Any]") -> "Any":
        """The standard library needs the true time and process id, for its locks and queues."""

        class Source:  # unlike a function, it does not turn into a method when a class stores it
            def __call__(self, *arguments: object) -> "Any":
                caller = sys._getframe(1).f_code.co_filename
                return fake() if caller.startswith(project) else real(*arguments)

        return Source()

    def now() -> int:
        nonlocal elapsed
        elapsed += _TICK
        # The whole seconds are the seed. The fraction varies too, for programs that take only microseconds.
        return seed * 10**9 + seed * 7919 % 500_000 * 1000 + elapsed

    def sleep(seconds: float, real: "Callable[[float], None]" = time.sleep) -> None:
        nonlocal elapsed
        real(seconds)
        elapsed += int(seconds * 10**9)

    def seed_generator(self: "Any", a: "Any" = None, version: int = 2, real: "Any" = random.Random.seed) -> None:
        nonlocal reseeded
        if a is None:
            a = entropy.getrandbits(64) if reseeded else seed
            reseeded += 1
        real(self, a, version)
        if shake:
            real(self, f"{shake} {self.getstate()[1][:8]}")

    def urandom(size: int, flags: int = 0) -> bytes:
        return entropy.randbytes(size)

    for clock in ("time", "monotonic", "perf_counter", "process_time"):
        setattr(time, clock, for_student(getattr(time, clock), lambda: now() / 10**9))
        setattr(time, f"{clock}_ns", for_student(getattr(time, f"{clock}_ns"), now))
    random.seed(seed)
    patches: "list[tuple[Any, str, Any]]" = [  # noqa: UP037
        (time, "sleep", sleep),
        (os, "urandom", urandom),
        (os, "getrandom", urandom),
        (os, "getpid", for_student(os.getpid, lambda: 2 + seed % 4_000_000)),
        (random, "_urandom", urandom),
        (random.Random, "seed", seed_generator),
        (random, "seed", seed_generator.__get__(vars(random)["_inst"])),
    ]
    for owner, name, value in patches:
        setattr(owner, name, value)
    sys.meta_path.insert(0, _AfterImport("datetime", lambda module: _seed_datetime(module, now)))
    if shake:
        random.seed(seed)
        shake_numpy = __import__("mazegrade_draws").shake_numpy
        sys.meta_path.insert(0, _AfterImport("numpy.random", lambda module: shake_numpy(module, shake)))


class _AfterImport:
    """Patches a module once a program imports it. Most never do."""

    def __init__(self, name: str, patch: "Callable[[Any], None]") -> None:
        self._name = name
        self._patch = patch

    def find_spec(self, name: str, path: object = None, target: object = None) -> "Any":
        if name != self._name:
            return None
        sys.meta_path.remove(self)
        from importlib.util import find_spec

        spec: Any = find_spec(name)
        if spec is None:
            return None
        load = spec.loader.exec_module

        def load_and_patch(module: object) -> None:
            load(module)
            self._patch(module)

        spec.loader.exec_module = load_and_patch
        return spec


def _seed_datetime(module: "Any", now: "Callable[[], int]") -> None:
    """Gives `datetime.now` the seeded clock."""
    real = getattr(module, "datetime", object)

    class Alike(type):
        def __instancecheck__(cls, value: object) -> bool:
            return isinstance(value, real)

    def current(tz: "Any" = None) -> "Any":
        return module.datetime.fromtimestamp(now() / 10**9 % 2**32, tz)

    clocks = dict.fromkeys(("now", "today", "utcnow"), staticmethod(current))
    vars(module)["datetime"] = Alike("datetime", (real,), {**clocks, "__slots__": (), "__module__": "datetime"})


class _WithoutTheGrader:
    """The grader and its reference are installed among the libraries. Only the project may have these names."""

    def __init__(self, project: str) -> None:
        self._project = project

    def find_spec(self, name: str, path: object = None, target: object = None) -> "Any":
        if name not in ("mazeref", "mazegrade"):
            return None
        from importlib.machinery import PathFinder

        own = [folder for folder in sys.path if os.path.realpath(folder).startswith(self._project)]
        spec = PathFinder.find_spec(name, own)
        if spec is None:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return spec


def _start_run(project: str) -> None:
    _inject(int(os.environ["MAZEGRADE_SEED"]), project, os.environ.get("MAZEGRADE_SHAKE", ""))
    if draws := os.environ.pop("MAZEGRADE_DRAWS", None):  # a child's count alone would be too low
        __import__("mazegrade_draws").count_draws(draws)
    if versions := os.environ.get("MAZEGRADE_VERSIONS"):
        __import__("mazegrade_versions").watch_files(project, versions, int(os.environ["MAZEGRADE_LARGEST_FILE"]))


sys.meta_path.insert(0, _WithoutTheGrader(os.environ["MAZEGRADE_PROJECT"]))
sys.path += [os.environ["MAZEGRADE_PROJECT"], *filter(None, os.environ["MAZEGRADE_LIBRARIES"].split(os.pathsep))]
if hasattr(sys.stdout, "reconfigure"):  # as on a terminal, so that what was printed before a time-out is still judged
    sys.stdout.reconfigure(line_buffering=True)
if os.environ.pop("MAZEGRADE_FORKS", None):
    os.environ["MAZEGRADE_SEED"] = str(__import__("mazegrade_forks").serve())
if "MAZEGRADE_SEED" in os.environ:
    _start_run(os.environ["MAZEGRADE_PROJECT"])
