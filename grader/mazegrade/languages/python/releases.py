"""Tells a student's slip from syntax and names that only a later Python has."""

import re

from mazegrade.errors import GraderError
from mazegrade.languages.python.interpreter import Python

# Patterns for the text of a SyntaxError, which quotes the line: what they show, and the first release that has it.
_NEWER_SYNTAX = (
    (r"f-string expression part cannot include", "a backslash or a comment in an f-string's braces", 12),
    (
        r"""\b[rR]?[fF][rR]?(["'])(?:(?!\1).)*\{(?:(?!\1)[^{}])*\1.*\1[^{}]*\}""",
        "an f-string that holds its own quotes",
        12,
    ),
    (r"""\b[rR]?[fF][rR]?(["'])(?:(?!\1).)*\{\s*$""", "an f-string whose braces span lines", 12),
    (r"^\s*type \w+(\[.*\])? *=", "a type statement", 12),
    (r"^\s*(async )?(def|class) \w+\[.+\] *[(:]", "type parameters", 12),
    (r"^\s*(async )?(def|class) \w+\[[^]]*=.*\] *[(:]", "a default for a type parameter", 13),
    (r"""[\s(=]t["'][^"']*\{""", "a template string", 14),
    (r"^\s*except [\w.]+(, *[\w.]*(Error|Exception|Interrupt))+ *:", "several exceptions without brackets", 14),
)
# What later releases added to the standard library, as "owner.name".
_NEWER_NAMES = {
    12: ("itertools.batched", "typing.override", "math.sumprod", "random.binomialvariate", "PosixPath.walk"),
    13: ("copy.replace", "math.fma", "typing.ReadOnly", "typing.TypeIs", "warnings.deprecated", "queue.ShutDown"),
    14: ("heapq.heappush_max", "heapq.heappop_max", "heapq.heapify_max", "functools.Placeholder", "uuid.uuid7"),
}


def refuse_if_python_is_older(python: Python, stated: str | None, errors: str) -> None:
    """Raises GraderError where these syntax errors may be none in the Python that the student had."""
    ours = _minor(python.release)
    if stated and ours < _minor(stated):
        raise GraderError(
            f"The assignment states Python {stated}, which this machine lacks, and Python {python.release} cannot "
            f"compile the program. Install python{stated}, and grade this work again."
        )
    for pattern, feature, minor in _NEWER_SYNTAX:
        if ours < minor and re.search(pattern, errors, re.MULTILINE):
            raise GraderError(_older_than_the_code(python, feature, minor))


def newer_name(python: Python, complaint: str) -> str | None:
    """A sentence for the instructor, where a run crashed on a name that a later standard library has."""
    for minor, names in _NEWER_NAMES.items():
        for owner, name in (dotted.split(".") for dotted in names if _minor(python.release) < minor):
            lacks_it = rf"import name '{name}' from '{owner}'|'{owner}'( object)? has no attribute '{name}'"
            if re.search(lacks_it, complaint):
                return _older_than_the_code(python, f"{owner}.{name}", minor)
    return None


def stated_release_missed(python: Python, stated: str | None, complaint: str) -> str | None:
    """The same, where a run on an older Python than the stated one crashed in a way that its age can explain."""
    errors = re.findall(r"^(?:Import|Attribute|Name|Type|Syntax)Error: .{0,200}", complaint, re.MULTILINE)
    if not (errors and stated and _minor(python.release) < _minor(stated)):
        return None
    return (
        f"The assignment states Python {stated}, which this machine lacks. On Python {python.release} the program "
        f"crashed ({errors[-1]}). Install python{stated}, and grade this work again."
    )


def _older_than_the_code(python: Python, feature: str, minor: int) -> str:
    return (
        f"The grader's Python, {python.release}, is older than the code: {feature} needs Python 3.{minor}. "
        f'If students may use that, install it and set run.python = "3.{minor}".'
    )


def _minor(release: str) -> int:
    return int(release.partition(".")[2] or 0)
