"""The ways to start a built program, and to give it a case as arguments or on standard input."""

import os
import re
import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace

from mazegrade.languages.placeholders import fill, fill_words, names_size, without_sizes
from mazegrade.model.assignment import Case, RunRules
from mazegrade.sandbox.command import SEED, Command


@dataclass(frozen=True)
class Start:
    """One way to start a built program. `usual_starts` makes them for most languages."""

    how: str  # "java Main, with the size on stdin"
    takes_size: bool  # whether the command passes the case's size at all
    command: Callable[[Case, int], Command]  # for a case, and a seed to pass or inject
    by_tests: bool = False  # it runs unit tests, which print scraps of mazes beside the program's real output

    @property
    def program(self) -> str:
        """The part of `how` that names the program: "java Main"."""
        return re.split(", (?:with|as) ", self.how)[0]


@dataclass(frozen=True)
class InputStyle:
    """One way to tell a program what to make. A case's own `args` and `stdin` take the place of these."""

    how: str
    words: tuple[str, ...] = ()
    typed: str = ""
    command_words: tuple[str, ...] = ()  # the assignment's command, which comes before any arguments

    @property
    def takes_size(self) -> bool:
        return names_size(*self.command_words, *self.words, self.typed)

    def args(self, case: Case, seed: int) -> tuple[str, ...]:
        return fill_words((*self.command_words, *(self.words if case.args is None else case.args)), case, seed)

    def stdin(self, case: Case, seed: int) -> bytes:
        template = self.typed if case.stdin is None else case.stdin
        typed = fill(without_sizes(template).lstrip() if case.default_size else template, case, seed)
        return (typed + "\n" if typed and not typed.endswith("\n") else typed).encode(errors="surrogateescape")


def given_style(rules: RunRules) -> InputStyle | None:
    """Return the style that `run.args` and `run.stdin` give, or None if the assignment sets neither."""
    if rules.args is None and rules.stdin is None:
        return None
    return InputStyle("as the assignment says", rules.args or (), rules.stdin or "")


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
    style = InputStyle("as the assignment says", rules.args or (), rules.stdin or "", rules.command[1:])
    return start_of(" ".join(word if " " not in word else shlex.quote(word) for word in rules.command), base, style)
