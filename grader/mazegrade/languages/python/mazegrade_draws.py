"""Python's random generators, counted for MAZEGRADE_DRAWS, and numpy's, shaken for MAZEGRADE_SHAKE.

It runs in the student's interpreter. The grader never imports this file.
"""

import atexit
import random
import sys

TYPE_CHECKING = False  # importing typing would slow every run
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_STARTS_PROCESS = frozenset({"os.fork", "os.system", "os.posix_spawn", "os.spawn", "subprocess.Popen"})


def count_draws(path: str) -> None:
    """Append the count to `path` at exit, unless numpy or another process may have drawn numbers that it lacks."""
    count = 0
    is_whole = True
    real_random, real_bits = random.Random.random, random.Random.getrandbits

    def counted_random(self: random.Random) -> float:
        nonlocal count
        count += 1
        return real_random(self)

    def counted_bits(self: random.Random, bits: int) -> int:
        nonlocal count
        value = real_bits(self, bits)
        count += 1 if bits <= 64 else int(bits)  # a long number may be spent bit by bit
        return value

    def on_event(event: str, arguments: object) -> None:
        nonlocal is_whole
        is_whole = is_whole and event not in _STARTS_PROCESS

    def report() -> None:
        if is_whole and "numpy.random" not in sys.modules and "multiprocessing" not in sys.modules:
            try:
                with open(path, "a") as file:
                    file.write(f"{count}\n")
            except OSError:  # no file means that the count is not known
                pass

    # os.urandom and SystemRandom are counted too, because sitecustomize feeds them from a Random.
    for name, counted in (("random", counted_random), ("getrandbits", counted_bits)):
        setattr(random.Random, name, counted)
        setattr(random, name, getattr(vars(random)["_inst"], name))
    sys.addaudithook(on_event)
    atexit.register(report)


def shake_numpy(module: "Any", shake: str) -> None:
    """Mix the shake into each whole number, or list of them, that seeds a generator of `numpy.random`."""

    def shaken(seed: "Any") -> "Any":
        if hasattr(seed, "__index__") or isinstance(seed, list | tuple):
            return int.from_bytes(random.Random(f"{shake} {seed}").randbytes(4), "big")
        return seed

    def shaken_function(real: "Callable[[Any], Any]") -> "Callable[..., Any]":
        return lambda seed=None: real(shaken(seed))

    def shaken_class(real: "Any") -> type:
        class Alike(type):
            def __instancecheck__(cls, value: object) -> bool:
                return isinstance(value, real)

        def start(self: object, seed: "Any" = None, **options: object) -> None:
            real.__init__(self, shaken(seed), **options)

        return Alike(real.__name__, (real,), {"__init__": start, "__module__": module.__name__})

    for name in ("seed", "default_rng"):
        setattr(module, name, shaken_function(getattr(module, name)))
    for name in ("RandomState", "MT19937", "PCG64", "Philox", "SFC64"):
        setattr(module, name, shaken_class(getattr(module, name)))
