"""The placeholders, such as {rows} and {maze_file}, by which a case reaches a command, its input and its files."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from mazegrade.model.assignment import Assignment, Case, RunRules
from mazegrade.model.geometry import cell_shape

MAZE_FILE = "given-maze.txt"
_PLACEHOLDER = re.compile(r"(?<!\$)\{(\w+)\}|\{(rows|cols|size|seed|grid|generator|solvers|case)\}")
_SIZE = re.compile(r"\{(rows|cols|size)\}")
_OF_ANY_CASE = ("rows", "cols", "size", "seed", "grid", "generator", "solvers", "case")
_OF_ENDS = ("entrance_row", "entrance_col", "exit_row", "exit_col")
_OF_FILES = ("sources", "main", "stem")  # a simple language fills these in
_AWK_WORDS = ("print", "next", "exit", "getline")


def fill(template: str, case: Case, seed: int) -> str:
    """Fill in a case's placeholders, and leave other braces alone. {seed} is the case's own seed if it has one.

    A case's variables go before the built-in names, and may hold those. Bytes that are no UTF-8 become surrogates.
    """
    variables = dict(case.variables)

    def built_in(match: re.Match[str]) -> str:
        value = _value(match[1] or match[2], case, seed)
        return match[0] if value is None else str(value)

    def any_name(match: re.Match[str]) -> str:
        name = match[1] or match[2]
        return _PLACEHOLDER.sub(built_in, variables[name]) if name in variables else built_in(match)

    return _PLACEHOLDER.sub(any_name, template)


def _value(name: str, case: Case, seed: int) -> object:
    if name == "maze_text":
        return None if case.given is None else case.given.decode(errors="surrogateescape")
    return {
        "rows": case.rows,
        "cols": case.cols,
        "size": case.rows,
        "seed": seed if case.seed is None else case.seed,
        "grid": cell_shape(case.grid),
        "generator": case.generator or "",
        "solvers": ",".join(case.solvers),
        "case": case.name,
        "maze_file": None if case.given is None else MAZE_FILE,
        "path": case.path,
    }.get(name)


def end_variables(case: Case, first_index: int) -> tuple[tuple[str, str], ...]:
    """Return {entrance_row} and its like, counted from `first_index`. The ends are the case's, or else the corners."""
    numbers = (*(case.entrance or (0, 0)), *(case.exit or (case.rows - 1, case.cols - 1)))
    return tuple((name, str(number + first_index)) for name, number in zip(_OF_ENDS, numbers, strict=True))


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


def without_sizes(template: str) -> str:
    return _SIZE.sub("", template)


def file_templates(rules: RunRules, case: Case) -> dict[str, str]:
    """Return the input files of a case by name. A given maze is among them, whether or not a command names it."""
    maze = {MAZE_FILE: "{maze_text}"} if case.given is not None else {}
    return {**maze, **dict(rules.files), **dict(case.files)}


def templates_of(rules: RunRules, case: Case) -> list[str]:
    """Return every text that is filled in for a case. Its own command comes without the arguments of `run`."""
    args = case.args if case.args is not None else () if case.command else rules.args or ()
    stdin = case.stdin if case.stdin is not None else rules.stdin or ""
    files = {**dict(rules.files), **dict(case.files)}
    return [*(case.command or rules.command), *args, stdin, *files, *files.values(), *dict(case.variables).values()]


def passes(name: str, rules: RunRules, case: Case) -> bool:
    """Whether the assignment passes this placeholder to the program in this case."""
    return any(f"{{{name}}}" in template for template in templates_of(rules, case))


def unknown_placeholders(assignment: Assignment) -> list[str]:
    """Return a sentence for each placeholder that some case cannot fill in, and for each bad name of an input file.

    A shell's ${HOME}, awk's {print} and a pattern's {3} are no placeholders. Nor is an unknown name in a script (the
    word after -c or -e), unless it is nearly one of ours: Python's f"{x}" has such braces.
    """
    problems: dict[str, str] = {}  # by what is wrong, so that each is named for its first case only
    for rules in (assignment.run, *assignment.students.values()):
        for case in assignment.cases or (Case("", 1, 1),):
            for subject, problem in _problems(rules, case):
                problems.setdefault(subject, f"{f'case {case.name!r}' if case.name else 'run'}: {problem}")
    return list(problems.values())


def _problems(rules: RunRules, case: Case) -> Iterator[tuple[str, str]]:
    from difflib import get_close_matches

    lacks = {} if case.gives_maze else dict.fromkeys(("maze_file", "maze_text"), "`maze` or `kind`")
    lacks |= {} if case.path is not None else {"path": "`path`"}
    known = [*_OF_ANY_CASE, *_OF_ENDS, "maze_file", "maze_text", "path", *dict(case.variables)]
    templates = templates_of(rules, case)
    for before, template in zip(["", *templates], templates, strict=False):
        for name in (match[1] for match in _PLACEHOLDER.finditer(template) if match[1]):
            if name in lacks and name not in dict(case.variables):
                yield name, f"{{{name}}} stands for nothing, since the case has no {lacks[name]}"
            if name in (*known, *_OF_FILES, *_AWK_WORDS) or name[0].isdigit():
                continue
            close = get_close_matches(name, known, 1, 0.75)
            if close or before not in ("-c", "-e"):
                advice = f"Did you mean {{{close[0]}}}?" if close else "Give it under the case's `variables`."
                yield name, f"{{{name}}} is no placeholder. {advice}"
    for name in file_templates(rules, case):
        if not is_inside_project(name):
            yield name, f"the input file {name!r} needs a relative name inside the project"


def is_inside_project(name: str) -> bool:
    path = PurePosixPath(name.replace("\\", "/"))
    return bool(path.parts) and not path.is_absolute() and ".." not in path.parts and "\0" not in name
