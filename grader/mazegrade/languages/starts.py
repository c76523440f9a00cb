"""The ways to start a built program, and how a case reaches it: placeholders, arguments and standard input."""

import os
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace

from mazegrade.model.assignment import Case, RunRules
from mazegrade.model.geometry import cell_shape
from mazegrade.sandbox.command import SEED, Command

_PLACEHOLDER = re.compile(r"\{(rows|cols|size|seed|grid|generator|solvers|case)\}")
_SIZE = re.compile(r"\{(rows|cols|size)\}")


@dataclass(frozen=True)
class Start:
    """One way to start a built program. `usual_starts` makes them for most languages."""

    how: str  # "java Main, with the size on stdin"
    takes_size: bool  # whether the command passes the case's size at all
    command: Callable[[Case, int], Command]  # for a case, and a seed to pass or inject
    by_tests: bool = False  # it runs unit tests, which print scraps of mazes beside the program's real output


def fill(template: str, case: Case, seed: int) -> str:
    """Fill in a case's placeholders, and leave other braces alone. {seed} is the case's own seed if it has one."""
    values = {
        "rows": case.rows,
        "cols": case.cols,
        "size": case.rows,
        "seed": seed if case.seed is None else case.seed,
        "grid": cell_shape(case.grid),
        "generator": case.generator or "",
        "solvers": ",".join(case.solvers),
        "case": case.name,
    }
    return _PLACEHOLDER.sub(lambda match: str(values[match[1]]), template)


def fill_words(words: tuple[str, ...], case: Case, seed: int) -> tuple[str, ...]:
    """Fill in each word. For a case of the default size, drop each word that holds a size, and its option."""
    kept: list[str] = []
    for word in words:
        if not (case.default_size and _SIZE.search(word)):
            kept.append(fill(word, case, seed))
        elif kept and kept[-1] == "-c" and not _SIZE.fullmatch(word):  # a shell's script
            kept.append(fill(_SIZE.sub("", word), case, seed))
        elif kept and re.fullmatch(r"--?\w[\w-]*", kept[-1]) and not word.startswith("-"):
            kept.pop()
    return tuple(kept)


def names_size(*templates: str) -> bool:
    return any(map(_SIZE.search, templates))


def passes_seed(rules: RunRules) -> bool:
    return any("{seed}" in template for template in (*rules.command, *(rules.args or ()), rules.stdin or ""))


@dataclass(frozen=True)
class InputStyle:
    """One way to tell a program what to make."""

    how: str
    words: tuple[str, ...] = ()
    typed: str = ""

    @property
    def takes_size(self) -> bool:
        return names_size(*self.words, self.typed)

    def args(self, case: Case, seed: int) -> tuple[str, ...]:
        return fill_words(self.words, case, seed)

    def stdin(self, case: Case, seed: int) -> bytes:
        return fill(_SIZE.sub("", self.typed).lstrip() if case.default_size else self.typed, case, seed).encode()


def given_style(rules: RunRules) -> InputStyle | None:
    """Return the style that `run.args` and `run.stdin` give, or None if the assignment sets neither."""
    if rules.args is None and rules.stdin is None:
        return None
    typed = rules.stdin or ""
    line_end = "\n" if typed and not typed.endswith("\n") else ""
    return InputStyle("as the assignment says", rules.args or (), typed + line_end)


def input_styles(
    rules: RunRules, *, reads_args: bool, reads_stdin: bool, also: tuple[InputStyle, ...] = ()
) -> tuple[InputStyle, ...]:
    """The ways worth trying, likeliest first. `also` are those that the program's own source suggests."""
    if given := given_style(rules):
        return (given,)
    styles = []
    if reads_args:
        styles += [InputStyle("with the size as arguments", ("{rows}", "{cols}")), *also]
    if reads_stdin:
        styles.append(InputStyle("with the size on stdin", typed="{rows}\n{cols}\n"))
        styles.append(InputStyle("with the size on one line of stdin", typed="{rows} {cols}\n"))
    if reads_args:
        styles.append(InputStyle("with the size as one argument", ("{size}",)))
    if reads_stdin:  # some go on to ask more, or loop until they are told to stop
        styles.append(InputStyle("with the size and then empty lines on stdin", typed="{size}\n\n\n"))
        styles.append(InputStyle("with the size and then a word to quit on stdin", typed="{size}\n0\nn\nq\n"))
    return (*styles, InputStyle("with no size"))


def start_of(name: str, base: Command, style: InputStyle) -> Start:
    """Return the start that runs `base`, gives it the case in this style, and puts the seed in its environment."""

    def command(case: Case, seed: int) -> Command:
        env = {**base.env, SEED: str(seed)}
        return replace(base, argv=(*base.argv, *style.args(case, seed)), stdin=style.stdin(case, seed), env=env)

    return Start(f"{name}, {style.how}", style.takes_size, command)


def usual_starts(command: Command, rules: RunRules) -> tuple[Start, ...]:
    """Return a start for each usual way to give a program its size, or only for the way that the assignment sets.

    Example: `Program(build, usual_starts(Command(("lua", "maze.lua")), assignment.run))`
    """
    name = shlex.join((os.path.basename(command.argv[0]), *command.argv[1:]))
    return tuple(start_of(name, command, style) for style in input_styles(rules, reads_args=True, reads_stdin=True))


def reshuffled(command: Command, seed: int) -> Command:
    """Return the command with another PYTHONHASHSEED, which decides the order of Python's sets of strings."""
    return replace(command, env={**command.env, "PYTHONHASHSEED": str(seed % 2**32)}, warm_words=0)


def given_start(rules: RunRules, base: Command) -> Start:
    """The start for `[run] command`. `base.argv` stands in for the command's first word."""
    given = given_style(rules) or InputStyle("")
    style = InputStyle("as the assignment says", (*rules.command[1:], *given.words), given.typed)
    return start_of(" ".join(word if " " not in word else shlex.quote(word) for word in rules.command), base, style)
