"""How a case reaches a program: the placeholders of [run], and the usual ways to give a size."""

import re
from dataclasses import dataclass

from mazegrade.model.assignment import Case, RunRules
from mazegrade.model.geometry import cell_shape

_PLACEHOLDER = re.compile(r"\{(rows|cols|size|seed|grid|generator|solvers|case)\}")
_SIZE = re.compile(r"\{(rows|cols|size)\}")


def fill(template: str, case: Case, seed: int) -> str:
    """Other braces stay as they are. {seed} is the case's own where it has one, which need not be the injected one."""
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
    """For a case of the default size, words that hold a size are left out, each with the option before it."""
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
    """The way that the assignment lays down, if it does."""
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
