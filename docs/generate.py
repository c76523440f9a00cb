"""Writes the generated parts of the manual. Run it with `make docs`.

A generated page starts with text that is written by hand. All that follows MARKER comes from the code or a preset.
"""

import inspect
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

import typer

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.assignment.validate import SCHEMA
from mazegrade.checks.base import Check, all_checks
from mazegrade.cli.app import build_app
from mazegrade.model.assignment import Case, RubricItem

REFERENCE = Path(__file__).parent / "reference"
MARKER = "<!-- `make docs` writes the rest of this page. Do not edit it here. -->"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table, without the columns that are empty in every row."""
    columns = [column for column in zip(headings, *rows, strict=True) if any(column[1:])]
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in zip(*columns, strict=True)]
    return "\n".join([lines[0], "|" + "---|" * len(columns), *lines[1:]])


def as_code(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


def commands() -> Iterator[str]:
    for name, command in typer.main.get_command(build_app()).commands.items():
        arguments = [_argument(one) for one in command.params if one.param_type_name == "argument"]
        yield f"## {name}"
        yield f"`{' '.join(['mazegrade', name, *arguments, '[OPTIONS]'])}`"
        yield inspect.cleandoc(command.help)
        yield table(("Argument", "Meaning"), [(_spelling(one), _meaning(one)) for one in command.params])


def _argument(parameter) -> str:
    name = (parameter.metavar or parameter.name.upper()).strip("[]")
    return name if parameter.required else f"[{name}]"


def _spelling(parameter) -> str:
    if parameter.param_type_name == "argument":
        return f"`{_argument(parameter).strip('[]')}`"
    value = "" if parameter.is_flag else f" {parameter.metavar or parameter.name.upper()}"
    return as_code(flag + value for flag in parameter.opts)


def _meaning(parameter) -> str:
    if parameter.required and parameter.param_type_name == "option":
        return f"{parameter.help} Required."
    default = parameter.show_default if isinstance(parameter.show_default, str) else parameter.default
    return f"{parameter.help} Default: `{default}`." if default else parameter.help


def keys() -> Iterator[str]:
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    top = schema["properties"]
    tables = {name: _inner_keys(key, schema) for name, key in top.items()}
    yield "## At the top of the file"
    yield _key_table({name: key for name, key in top.items() if not tables[name]})
    for name, inner in tables.items():
        if inner:
            yield f"## {name}"
            yield top[name]["description"]
            yield _key_table(inner)


def _inner_keys(key: dict, schema: dict) -> dict:
    """Return the keys of a table, or of each table in a list or under a name. Borrowed keys are not listed twice."""
    if key is schema["properties"]["cases"]:
        return schema["$defs"]["case"]["properties"]
    holder = key.get("items") or key.get("additionalProperties") or key
    return {name: inner for name, inner in holder.get("properties", {}).items() if "description" in inner}


def _key_table(described: dict) -> str:
    """Neighbouring keys with one description share a row."""
    rows = []
    for description, names in groupby(described, lambda name: described[name]["description"]):
        meaning, _, default = description.partition(" Default: ")
        rows.append((as_code(names), meaning, default.removesuffix(".")))
    return table(("Key", "Meaning", "Default"), rows)


def checks() -> Iterator[str]:
    yield from _described(all_checks(), "##")


def _described(some: Iterable[Check], level: str) -> Iterator[str]:
    for check_id, parts in groupby(some, lambda check: check.id):
        yield f"{level} {check_id}"
        # A check may have a part at each of several scopes. The fullest description comes first.
        texts = [inspect.getdoc(part.judge) for part in parts]
        if not all(texts):
            raise SystemExit(f"The check {check_id} needs a docstring.")
        yield from sorted(texts, key=len, reverse=True)


def preset(name: str) -> Iterator[str]:
    assignment = load_assignment(name)
    total = sum(item.points for item in assignment.rubric)
    yield "## Rubric"
    yield table(("Item", f"Marks of {total:g}", "Checks", "Only for"), map(_rubric_row, assignment.rubric))
    if assignment.gates:
        yield f"Work that fails {as_code(assignment.gates)} earns 0."
    yield "## Cases"
    yield "Sizes are rows by columns."
    yield table(("Case", "The program must", "Generator", "Solvers"), map(_case_row, assignment.cases))
    if own := [check for check in all_checks(assignment.plugins) if check.is_outside]:
        yield "## Checks of its own"
        yield from _described(own, "###")


def _rubric_row(item: RubricItem) -> tuple[str, ...]:
    only = [name for name in (item.generator, item.solver, *item.cases) if name]
    return (
        item.name,
        f"{item.points:g}",
        "Marked by a person" if item.by_person else as_code(item.checks),
        as_code(only),
    )


def _case_row(case: Case) -> tuple[str, ...]:
    has_answer = (case.wants_maze or case.gives_maze) and not case.bad_input and case.path is None
    generator = case.generator if case.wants_maze else None
    return f"`{case.name}`", _task(case), generator or "", ", ".join(case.solvers) if has_answer else ""


def _task(case: Case) -> str:
    size = f"{case.rows}x{case.cols}"
    if case.bad_input:
        return "Refuse bad input"
    if case.path is not None:
        return "Judge a given path"
    if case.kind:
        return f"Solve a new maze: {size}, {case.kind}" + (", with step costs" if case.costs else "")
    if case.gives_maze:
        return "Solve a fixed maze"
    if case.wants_maze:
        return f"Make a maze: {size}, {case.grid}" + (", with tunnels" if case.tunnels else "")
    return f"Print {as_code(case.expect)}"


def pages() -> dict[Path, str]:
    """Return what each generated page should hold."""
    writers = {"commands": commands, "keys": keys, "checks": checks}
    writers |= {f"presets/{name}": partial(preset, name) for name in PRESETS}
    texts = {}
    for name, write in writers.items():
        path = REFERENCE / f"{name}.md"
        by_hand = path.read_text(encoding="utf-8").partition(MARKER)[0] if path.exists() else f"# {path.stem}"
        texts[path] = "\n\n".join([by_hand.rstrip(), MARKER, *write()]) + "\n"
    return texts


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, encoding="utf-8", newline="\n")
