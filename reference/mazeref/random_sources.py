"""The random number generators of Python, Java, glibc and Microsoft's C library, bit for bit.

Algorithms use one operation only, `below(n)`: an index from 0 to n - 1. It draws a number even when n is 1.
"""

import random
from collections import deque
from collections.abc import Callable
from math import floor
from typing import Protocol, TypeVar

from mazeref.errors import MazeError, look_up

Below = Callable[[int], int]
Item = TypeVar("Item")


class RandomSource(Protocol):
    def below(self, n: int) -> int: ...


class PythonRandom:
    """`random.Random(seed).random()`, the one method whose sequence Python promises never to change."""

    def __init__(self, seed: int) -> None:
        self.next_double = random.Random(seed).random

    def below(self, n: int) -> int:
        return floor(self.next_double() * n)


class JavaRandom:
    """`java.util.Random`: a 48-bit linear congruential generator."""

    _MULTIPLIER = 0x5DEECE66D
    _MASK = 2**48 - 1

    def __init__(self, seed: int) -> None:
        self._state = (seed ^ self._MULTIPLIER) & self._MASK

    def _next(self, bits: int) -> int:
        self._state = (self._state * self._MULTIPLIER + 11) & self._MASK
        return self._state >> (48 - bits)

    def next_double(self) -> float:
        return ((self._next(26) << 27) + self._next(27)) / 2**53

    def next_int(self, n: int) -> int:
        if n.bit_count() == 1:
            return (n * self._next(31)) >> 31
        # Draws from the last, incomplete run of n values would favour small results.
        while (bits := self._next(31)) >= 2**31 - 2**31 % n:
            pass
        return bits % n

    def below(self, n: int) -> int:
        return floor(self.next_double() * n)


class GlibcRandom:
    """`srand` and `rand` on Linux: each word is the sum of the words 31 and 3 places before it."""

    def __init__(self, seed: int) -> None:
        signed = (seed + 2**31) % 2**32 - 2**31
        words = [signed or 1]
        for _ in range(30):
            words.append(16807 * words[-1] % (2**31 - 1))
        self._words = deque(words + words[:3], maxlen=31)
        for _ in range(310):
            self.rand()

    def rand(self) -> int:
        word = (self._words[-31] + self._words[-3]) % 2**32
        self._words.append(word)
        return word >> 1

    def below(self, n: int) -> int:
        return self.rand() % n


class MsvcRandom:
    """`srand` and `rand` on Windows: 15 bits of a 32-bit linear congruential generator."""

    def __init__(self, seed: int) -> None:
        self._state = seed

    def rand(self) -> int:
        self._state = (self._state * 214013 + 2531011) % 2**32
        return (self._state >> 16) % 2**15

    def below(self, n: int) -> int:
        return self.rand() % n


RANDOM_SOURCES: dict[str, Callable[[int], RandomSource]] = {
    "python": PythonRandom,
    "java": JavaRandom,
    "glibc": GlibcRandom,
    "msvc": MsvcRandom,
}


def seeded(rng: str, seed: int, draw: str) -> Below:
    """The `below` of a fresh source."""
    source = look_up(RANDOM_SOURCES, rng, "random source")(seed)
    if draw == "usual":
        return source.below
    if not isinstance(source, JavaRandom):
        raise MazeError(f"the recipe draws with next-int, which only the java random source has, not {rng}")
    return source.next_int


def take_at_random(items: list[Item], below: Below) -> Item:
    """Sampling without replacement: the last item moves into the place of the one that is taken."""
    index = below(len(items))
    item = items[index]
    items[index] = items[-1]
    items.pop()
    return item
