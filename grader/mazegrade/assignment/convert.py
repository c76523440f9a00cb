"""Turns a merged, valid TOML table into an Assignment."""

from dataclasses import replace
from datetime import date, datetime, time, tzinfo
from pathlib import Path
from typing import Any

from mazegrade.errors import AssignmentError
from mazegrade.model.assignment import (
    Assignment,
    Case,
    CopyRules,
    Deadline,
    Directions,
    Encoding,
    Limits,
    MazeRules,
    OutputRules,
    RecipeRules,
    RubricItem,
    RunRules,
    SimpleLanguage,
    SolvingRules,
    SubmissionRules,
    TestRules,
    Tiles,
)
from mazegrade.registry import installed_plugins

_STEP_WORDS = ("up", "right", "down", "left", "forward", "turn_left", "turn_right")


def to_assignment(table: dict[str, Any], source: str) -> Assignment:
    table = _frozen(table)
    maze_table = {**({"grid": "tiles"} if "tiles" in table else {}), **table.get("maze", {})}
    maze = MazeRules(**{**maze_table, "given": tuple(data for _, data in maze_table.get("given", ()))})
    solving = SolvingRules(**table.get("solving", {}))
    recipe = _recipe(table.get("recipe", {}), maze, solving)
    defaults = {
        "grid": maze.grid,
        "generator": maze.generator,
        "solvers": solving.solvers,
        "loops": maze.loops,
        "least_loops": maze.least_loops,
        "reach": maze.reach,
        "seed": recipe.seed if recipe.required else None,
    }
    cases = [_case(case, defaults) for case in table.get("cases", ())]
    cases += [_case({**case, "hidden": True}, defaults) for case in table.get("hidden_cases", ())]
    if table.get("output", {}).get("format") == "ps":  # the hexagons of maze.ps have flat tops
        cases = [replace(case, grid="flat-hex") if case.grid == "hex" else case for case in cases]
    return Assignment(
        name=table["name"],
        title=table.get("title", ""),
        source=source,
        cases=tuple(cases),
        maze=maze,
        solving=solving,
        output=_output(table.get("output", {})),
        recipe=recipe,
        run=_run(table.get("run", {})),
        limits=Limits(**table.get("limits", {})),
        submission=SubmissionRules(**table.get("submission", {})),
        tests=TestRules(**{**table.get("tests", {}), "coverage": table.get("tests", {}).get("coverage") or None}),
        deadline=_deadline(table.get("deadline", {})),
        rubric=tuple(RubricItem(**item) for item in table.get("rubric", ())),
        gates=table.get("gates", ()),
        plugins=tuple(dict.fromkeys((*installed_plugins(), *table.get("plugins", ())))),
        languages={name.lower(): SimpleLanguage(**one) for name, one in table.get("languages", {}).items()},
        tiles=_tiles(table.get("tiles", {})) if maze_table.get("grid") == "tiles" else None,
        encoding=Encoding(**_as_lists(table["encoding"], "header", "trailer")) if "encoding" in table else None,
        directions=Directions(**_as_lists(table["directions"], *_STEP_WORDS)) if "directions" in table else None,
        copies=CopyRules(**table.get("copies", {})),
        students={
            student: _students_run(table.get("run", {}), own.get("run", {}))
            for student, own in table.get("students", {}).items()
        },
    )


def _students_run(common: dict[str, Any], own: dict[str, Any]) -> RunRules:
    """The class's `run` with one student's keys laid over it. Their own start takes the place of the class's."""
    replaced = ("command", "main", "args", "stdin") if "command" in own else ("command",) if "main" in own else ()
    return _run({**{key: value for key, value in common.items() if key not in replaced}, **own})


def _run(table: dict[str, Any]) -> RunRules:
    return RunRules(**{**table, "files": tuple(table.get("files", {}).items())})


def _tiles(table: dict[str, Any]) -> Tiles:
    return Tiles(**{**table, "costs": tuple(table.get("costs", {}).items())})


def _as_lists(table: dict[str, Any], *keys: str) -> dict[str, Any]:
    """One word may stand for a list of one."""
    return {key: (value,) if key in keys and not isinstance(value, tuple) else value for key, value in table.items()}


def _output(table: dict[str, Any]) -> OutputRules:
    """TOML has no null, so "" takes back what the extended file asks for."""
    return OutputRules(**{key: value for key, value in _as_lists(table, "no_path").items() if value not in ("", ("",))})


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _frozen(item) for key, item in value.items()}
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


def _case(own: dict[str, Any], defaults: dict[str, Any]) -> Case:
    """A case is named after its maze file, or its size. One that makes no maze has no generator."""
    table = {"rows": 0, "cols": 0, **defaults, **_as_lists(own, "expect", "reject", "exit_status")}
    name = f"{table['rows']}x{table['cols']}"
    if "maze" in table:
        file, table["given"] = table.pop("maze")
        name = Path(file).stem
    elif "kind" in table:
        name = f"{table['kind']}-{name}"
    elif not table["rows"] and "name" not in table:
        raise AssignmentError("cases: a case needs rows and cols, or a maze file, or at least a name")
    table["files"] = tuple(table.get("files", {}).items())
    table["variables"] = tuple((key, str(value)) for key, value in table.get("variables", {}).items())
    case = Case(**{"name": name, **table})
    if not case.wants_maze:
        case = replace(case, generator=None, loops=own.get("loops"))
    is_unsolved = case.bad_input or case.path is not None or not (case.wants_maze or case.gives_maze)
    return replace(case, solvers=()) if is_unsolved else case


def _recipe(table: dict[str, Any], maze: MazeRules, solving: SolvingRules) -> RecipeRules:
    own = {key: value for key, value in table.items() if key in ("required", "rng", "seed")}
    options = {key: value for key, value in table.items() if key not in own}
    # The reference must itself obey what the assignment fixes.
    if maze.root is not None:
        options["start"] = maze.root
    if solving.order:
        options["search_order"] = solving.order
    return RecipeRules(**own, options=options)


def _deadline(table: dict[str, Any]) -> Deadline:
    zone = _zone(table["timezone"]) if "timezone" in table else None
    due = _moment(table["due"], zone, "deadline.due") if "due" in table else None
    extensions = {
        student: _moment(moment, zone or (due.tzinfo if due else None), f"deadline.extensions.{student}")
        for student, moment in table.get("extensions", {}).items()
    }
    return Deadline(**{**table, "due": due, "extensions": extensions})


def _zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise AssignmentError(f'deadline.timezone: {name!r} is no time zone. Write one like "Europe/Paris".') from None


def _moment(value: Any, zone: tzinfo | None, key: str) -> datetime:
    """A TOML date-time, or the same in quotes. A bare date means the end of that day."""
    try:
        if isinstance(value, str):
            value = date.fromisoformat(value) if len(value) <= len("2030-01-31") else datetime.fromisoformat(value)
        moment = value if isinstance(value, datetime) else datetime.combine(value, time(23, 59, 59))
    except (TypeError, ValueError):
        raise AssignmentError(f"{key}: {str(value)!r} is no date and time. Write 2030-01-31T23:00:00.") from None
    if moment.tzinfo is None and zone is None:
        raise AssignmentError(f"{key} has no time zone. Set deadline.timezone, or add an offset such as -05:00.")
    return moment if moment.tzinfo else moment.replace(tzinfo=zone)
