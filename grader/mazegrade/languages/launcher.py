"""Turns what a toolchain has built into starts."""

import shlex
from dataclasses import replace

from mazegrade.languages.contract import Start
from mazegrade.languages.placeholders import InputStyle, given_style
from mazegrade.model.assignment import Case, RunRules
from mazegrade.sandbox.command import SEED, Command


def start_of(name: str, base: Command, style: InputStyle) -> Start:
    """`base`, with a case given to it in this way, and the seed to inject in its environment."""

    def command(case: Case, seed: int) -> Command:
        env = {**base.env, SEED: str(seed)}
        return replace(base, argv=(*base.argv, *style.args(case, seed)), stdin=style.stdin(case, seed), env=env)

    return Start(f"{name}, {style.how}", style.takes_size, command)


def reshuffled(command: Command, seed: int) -> Command:
    """With the entropy changed that is otherwise held still: Python's hashing of strings, which orders its sets."""
    return replace(command, env={**command.env, "PYTHONHASHSEED": str(seed % 2**32)}, warm_words=0)


def given_start(rules: RunRules, base: Command) -> Start:
    """The start for `[run] command`. `base.argv` stands in for the command's first word."""
    given = given_style(rules) or InputStyle("")
    style = InputStyle("as the assignment says", (*rules.command[1:], *given.words), given.typed)
    return start_of(" ".join(word if " " not in word else shlex.quote(word) for word in rules.command), base, style)
