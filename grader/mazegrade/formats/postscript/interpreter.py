"""Follows the plain part of PostScript: definitions, procedures, arithmetic and the stack, but no loops or I/O."""

import operator
import re
from collections import ChainMap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from mazegrade.formats.base import course_conventions
from mazegrade.formats.refusal import Unreadable

HINT = (
    f"Hand in the {course_conventions('ps')['file']} that the course's drawing code writes, unchanged: "
    "only moveto and lineto strokes are read."
)

PenCommand = tuple[str, list[float], int]  # an operator for the pen, its operands and its line

_TOKEN = re.compile(r"%.*|\((?:[^\\)]|\\.)*+\)?|/?[^\s%(){}\[\]<>/]+|[{}]")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:\.\d{0,20})?|\.\d{1,20})")
_LARGEST = 1e9
_DEEPEST_CALL = 32
_MOST_OPERANDS = 500
_FREE_STEPS, _STEPS_A_CHARACTER = 100_000, 4  # inside procedures, so that a few bytes cannot ask for endless work

# The number of operands of each operator that goes to the pen. Those of the last line change nothing that is read.
_FOR_THE_PEN = {
    **dict.fromkeys(("stroke", "newpath", "closepath", "gsave", "grestore", "showpage"), 0),
    **dict.fromkeys(("moveto", "lineto", "rmoveto", "rlineto", "translate", "scale"), 2),
    "setgray": 1,
    "setrgbcolor": 3,
    **dict.fromkeys(("setlinewidth", "setlinecap", "setlinejoin"), 1),
}
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "idiv": lambda one, other: int(one / other),
    "mod": lambda one, other: one - other * int(one / other),
}
_NOT_READ = {"for", "forall", "repeat", "loop", "if", "ifelse", "exec", "stopped", "run", "cvx", "store", "put"}
_NOT_READ |= {"curveto", "rcurveto", "arc", "arcn", "rectstroke", "rectfill", "fill", "eofill", "image"}
_NOT_READ |= {"rotate", "concat", "setmatrix", "sethsbcolor", "setcmykcolor"}


@dataclass(frozen=True)
class _Procedure:
    body: tuple["str | _Procedure", ...]


def commands_in(text: str) -> Iterator[PenCommand]:
    """What the file tells the pen to do, with every procedure followed. Raises Unreadable."""
    machine = _Machine(_FREE_STEPS + _STEPS_A_CHARACTER * len(text))
    unclosed: list[list[str | _Procedure]] = []
    for line, tokens in enumerate(map(_TOKEN.findall, text.split("\n")), 1):
        machine.line = line
        for token in tokens:
            if token[0] == "%":
                continue
            if token == "{":
                unclosed.append([])
                continue
            item = _Procedure(tuple(unclosed.pop())) if token == "}" and unclosed else token
            if unclosed:
                unclosed[-1].append(item)
            else:
                machine.run(item)
        yield from machine.commands
        machine.commands.clear()
    if unclosed:
        raise machine.refusal("a procedure in the PostScript is never closed")


class _Machine:
    """Where a value cannot be known, the stack is emptied. A stroke that needs the value is then refused."""

    def __init__(self, steps: int) -> None:
        self.line = 1
        self.commands: list[PenCommand] = []
        self._steps = steps
        self._stack: list[Any] = []  # numbers, names with their slash, strings, procedures and dictionaries
        self._names: ChainMap[str, Any] = ChainMap()
        self._has_variables = False

    def refusal(self, cause: str) -> Unreadable:
        return Unreadable(cause, self.line, HINT)

    def run(self, item: str | _Procedure, depth: int = 0) -> None:
        if isinstance(item, _Procedure) or item[0] in "/(":
            self._stack.append(item)
        elif item[-1] <= "9" and _NUMBER.fullmatch(item):
            self._stack.append(float(item))
        else:
            value = next((names[item] for names in self._names.maps if item in names), None)
            if value is None:
                self._operate(item)
            elif isinstance(value, _Procedure):
                self._call(value, depth + 1)
            else:
                self._stack.append(value)

    def _call(self, procedure: _Procedure, depth: int) -> None:
        self._steps -= len(procedure.body)
        if depth > _DEEPEST_CALL or self._steps < 0:
            raise self.refusal("the PostScript's procedures call each other too often to be followed")
        for item in procedure.body:
            self.run(item, depth)

    def _operate(self, word: str) -> None:
        if word in _NOT_READ:
            raise self.refusal(f"the PostScript draws with {word}, and would have to be run to be read")
        try:
            if word in _FOR_THE_PEN:
                self.commands.append((word, self._numbers(_FOR_THE_PEN[word]), self.line))
            elif word in _ARITHMETIC:
                self._stack.append(_in_range(_ARITHMETIC[word](*self._numbers(2))))
            elif not (self._rearrange(word) or self._define(word)):
                self._stack.clear()  # fonts, text and the like
        except (IndexError, ValueError, ArithmeticError):
            if word in _FOR_THE_PEN and not word.startswith("setline"):
                cause = f"this {word} has no plain coordinates or numbers, so the file would have to be run"
                raise self.refusal(cause) from None
            self._stack.clear()

    def _take(self, count: int) -> list[Any]:
        if not 0 <= count <= min(len(self._stack), _MOST_OPERANDS):
            raise IndexError(count)
        first = len(self._stack) - count
        taken = self._stack[first:]
        del self._stack[first:]
        return taken

    def _numbers(self, count: int) -> list[float]:
        taken = self._take(count)
        if not all(isinstance(value, float) for value in taken):
            raise ValueError(taken)
        return taken

    def _count(self) -> int:
        """An operand that says how much of the stack to move, which is work like any other."""
        count = int(self._numbers(1)[0])
        self._steps -= min(abs(count), _MOST_OPERANDS)
        if self._steps < 0:
            raise self.refusal("the PostScript moves too much of its stack to be followed")
        return count

    def _rearrange(self, word: str) -> bool:
        """Whether the word is an operator on the stack alone."""
        stack = self._stack
        if word == "pop":
            stack.pop()
        elif word == "dup":
            stack.append(stack[-1])
        elif word == "exch":
            stack += self._take(2)[::-1]
        elif word == "neg":
            stack.append(-self._numbers(1)[0])
        elif word == "copy":
            stack += self._take(self._count()) * 2
        elif word == "index":
            taken = self._take(self._count() + 1)
            stack += [*taken, taken[0]]
        elif word == "roll":
            turns = self._count()
            taken = self._take(self._count())
            cut = -turns % len(taken)
            stack += taken[cut:] + taken[:cut]
        else:
            return word == "bind"
        return True

    def _define(self, word: str) -> bool:
        """Whether the word is an operator on names."""
        stack, scopes = self._stack, self._names.maps
        if word == "def" and len(stack) > 1 and isinstance(stack[-2], str):
            name, value = self._take(2)
            self._names[name[1:]] = value
            self._has_variables |= isinstance(value, float)
        elif word == "def":
            # The name was lost with its unknown value, and may have been any variable's.
            if self._has_variables:
                raise self.refusal("this def has no plain value, so the file would have to be run")
        elif word == "load" and isinstance(stack[-1], str) and stack[-1][0] == "/":
            name = stack.pop()[1:]
            stack.append(self._names.get(name, _Procedure((name,))))
        elif word == "dict":
            stack[-1] = {}
        elif word == "userdict":
            stack.append(scopes[-1])
        elif word == "begin":
            if len(scopes) > _DEEPEST_CALL:
                raise self.refusal("the PostScript opens too many dictionaries to be followed")
            scopes.insert(0, stack.pop() if stack and isinstance(stack[-1], dict) else {})
        elif word == "end" and len(scopes) > 1:
            del scopes[0]
        else:
            return False
        return True


def _in_range(number: float) -> float:
    if abs(number) > _LARGEST:
        raise OverflowError(number)
    return float(number)
