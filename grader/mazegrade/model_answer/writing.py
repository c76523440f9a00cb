"""Writes the reference's mazes and solutions as an assignment declares them: drawings, tiles, numbers or JSON."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence

import mazeref
from mazegrade.algorithms import solvers_of
from mazegrade.errors import UsageError
from mazegrade.model.assignment import NO_ASSIGNMENT, Assignment, Encoding, Tiles
from mazegrade.model.geometry import Cell
from mazegrade.model_answer.claims import cell_text, claim_lines, length_of, no_path_text, path_text
from mazeref.writers.ascii_report import SECTIONS
from mazeref.writers.tiles import tile_lines

FORMATS = ("ascii", "json", "ps", "svg")
ONE_MAZE_FORMATS = ("ps", "svg")
_UNDECLARED_TILES = Tiles(free=".", entrance="S", exit="E", path="*")
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_VISITS = ("visits", "marks", "dead-ends")


def usual_format(assignment: Assignment) -> str:
    return assignment.output.format or ("tiles" if assignment.tiles else "encoding" if assignment.encoding else "ascii")


def write(
    maze: mazeref.Maze,
    solutions: Sequence[mazeref.Solution],
    format: str,
    *,
    gaps: bool = True,
    sections: Sequence[str] = (),
    case: str | None = None,
    assignment: Assignment = NO_ASSIGNMENT,
    is_given: bool = False,
) -> str:
    """One maze and its solutions. A maze that `is_given` to the program is drawn only where a section asks for that.

    Where `sections` asks for nothing that the format can show, it shows what is usual.
    """
    if format == "json":
        return mazeref.to_json(maze, solutions, case=case, sections=sections)
    if format == "svg":
        return mazeref.to_svg(maze, solutions, gaps=gaps)
    if format == "ps":
        return _postscript(maze, solutions, sections)
    if is_as_declared(assignment, maze, is_given):
        return _as_declared(assignment, maze, solutions, sections, gaps, is_given)
    # A visit grid shows the marked cells and the dead ends too.
    shown = {"visits" if section in _VISITS else section for section in sections} & set(SECTIONS)
    headings = {one.solver: _heading(assignment, one.solver) for one in solutions if one.solver not in mazeref.SOLVERS}
    return mazeref.to_ascii(maze, solutions, gaps=gaps, sections=shown or SECTIONS, headings=headings)


def join(texts: Sequence[str], format: str) -> str:
    """Several mazes as one output."""
    if len(texts) > 1 and format in ONE_MAZE_FORMATS:
        raise UsageError(f"{format} holds one maze, and there are {len(texts)}: use ascii or json")
    return ("" if format in ("json", *ONE_MAZE_FORMATS) else "\n").join(texts)


def maze_file(assignment: Assignment, maze: mazeref.Maze) -> str:
    """A maze as it is given to a program."""
    if maze.grid.kind == "tiles" and assignment.tiles:
        text = _tile_drawing(assignment, maze)
        # A reader that counts line ends to find the corner would take a last one for another row.
        return text if assignment.maze.ends == "corners" and not assignment.tiles.header else text + "\n"
    if assignment.encoding:
        return _encoded(assignment, assignment.encoding, maze, None) + "\n"
    format = "json" if assignment.output.format in ("json", "ps") or maze.grid.kind == "tiles" else "ascii"
    return write(maze, (), format, gaps=assignment.maze.openings != "closed")


def shown_sections(assignment: Assignment, sections: Collection[str]) -> set[str]:
    """What a declared format shows of each solver: these sections, or else the path in the declared form."""
    if asked := set(sections) - {"maze"}:
        return asked
    rules, tiles, encoding = assignment.output, assignment.tiles, assignment.encoding
    is_listed = assignment.directions or rules.path_pattern or encoding or (tiles and not tiles.path)
    optional = {"length": rules.length_pattern, "visited": rules.visited_pattern, "marks": tiles and tiles.visited}
    return {"path" if is_listed else "path-drawing", *(name for name, is_declared in optional.items() if is_declared)}


def is_as_declared(assignment: Assignment, maze: mazeref.Maze, is_given: bool) -> bool:
    """Whether a text answer follows the assignment's declarations, and is not the reference's usual report."""
    if maze.grid.kind == "tiles" or is_given:
        return True
    rules = assignment.output
    patterns = (rules.path_pattern, rules.length_pattern, rules.visited_pattern)
    counts_otherwise = rules.length_counts == "steps" or rules.coordinates == "col,row" or rules.first_index
    return bool(assignment.encoding or assignment.directions or any(patterns) or counts_otherwise)


def _heading(assignment: Assignment, solver: str) -> str:
    return solvers_of(assignment.plugins)[solver].usual_heading.removesuffix(":")


def _postscript(maze: mazeref.Maze, solutions: Sequence[mazeref.Solution], sections: Sequence[str]) -> str:
    if len(solutions) > 1:
        raise UsageError("a PostScript file shows one solver: choose it with --solver")
    solution = solutions[0] if solutions else mazeref.solve(maze, "dfs")
    has_two_pages = "path-drawing" in sections and "dead-ends" not in sections
    return mazeref.to_postscript(maze, solution, dead_ends=not has_two_pages)


def _as_declared(
    assignment: Assignment,
    maze: mazeref.Maze,
    solutions: Sequence[mazeref.Solution],
    sections: Collection[str],
    gaps: bool,
    is_given: bool,
) -> str:
    shown = shown_sections(assignment, sections)
    blocks = []
    if assignment.encoding and maze.grid.kind != "tiles":
        if not is_given or "maze" in sections or "{path}" in _templates(assignment.encoding):
            blocks.append(_encoded(assignment, assignment.encoding, maze, solutions[0] if solutions else None))
            shown -= {name for name in ("path", "length") if f"{{{name}}}" in _templates(assignment.encoding)}
        shown -= {"path-drawing", *_VISITS}
    elif not is_given or not solutions or ("maze" in sections and "path-drawing" not in shown):
        blocks.append(_drawing(assignment, maze, gaps))
    for solution in solutions if shown else ():
        heading = [f"{_heading(assignment, solution.solver)}:"] if len(solutions) > 1 else []
        if not solution.path:
            blocks.append("\n".join([*heading, no_path_text(assignment.output)]))
            continue
        drawings = "\n\n".join(_solved_drawings(assignment, maze, solution, shown, gaps))
        blocks.append("\n".join(filter(None, [*heading, drawings, *claim_lines(assignment, maze, solution, shown)])))
    return "\n\n".join(filter(None, blocks)) + "\n"


def _drawing(assignment: Assignment, maze: mazeref.Maze, gaps: bool) -> str:
    if maze.grid.kind == "tiles":
        return _tile_drawing(assignment, maze)
    return mazeref.to_ascii(maze, gaps=gaps).removesuffix("\n")


def _solved_drawings(
    assignment: Assignment, maze: mazeref.Maze, solution: mazeref.Solution, shown: Collection[str], gaps: bool
) -> Iterator[str]:
    shows_visits = any(section in shown for section in _VISITS)
    if maze.grid.kind == "tiles":
        tiles = assignment.tiles or _UNDECLARED_TILES
        marks = dict.fromkeys(solution.visits, tiles.visited[:1]) if shows_visits and tiles.visited else {}
        if tiles.path and (marks or "path-drawing" in shown):
            marks |= dict.fromkeys(solution.path, tiles.path[0])
        if marks:
            yield _tile_drawing(assignment, maze, marks)
        return
    bare = mazeref.to_ascii(maze, gaps=gaps)
    wanted = {"visits": shows_visits, "path-drawing": "path-drawing" in shown}
    for section in filter(wanted.get, wanted):
        report = mazeref.to_ascii(maze, [solution], gaps=gaps, sections=[section])
        yield report.removeprefix(bare).partition(":\n")[2].removesuffix("\n")


def _tile_drawing(assignment: Assignment, maze: mazeref.Maze, marks: Mapping[Cell, str] | None = None) -> str:
    tiles = assignment.tiles or _UNDECLARED_TILES
    characters = {cost: character for character, cost in reversed(tiles.costs)}
    costly = {cell: characters[cost] for cell, cost in maze.costs.items() if cost in characters}
    ends = ((maze.entrance, tiles.entrance), (maze.exit, tiles.exit))
    marked_ends = {cell: mark[0] for cell, mark in ends if mark and not maze.is_solid(cell)}
    shown = {**costly, **(marks or {}), **marked_ends}
    lines = tile_lines(maze, tiles.wall[0], tiles.free[0], shown, 1 if tiles.padding else tiles.width)
    if tiles.padding:
        lines = [(tiles.padding * (tiles.width - 1)).join(line) for line in lines]
    header = [_filled(tiles.header, assignment, maze, None)] if tiles.header else []
    return "\n".join([*header, *lines])


def _templates(encoding: Encoding) -> str:
    return "\n".join((*encoding.header, *encoding.trailer))


def _encoded(assignment: Assignment, encoding: Encoding, maze: mazeref.Maze, solution: mazeref.Solution | None) -> str:
    grid = maze.grid
    openings = maze.gaps if assignment.maze.ends == "gaps" or assignment.maze.openings == "gaps" else ()

    def bit(cell: Cell, side: str) -> int:
        other = grid.beyond(cell, side)
        is_wall = not (maze.is_open(cell, other) or (cell, other) in openings)
        return int(is_wall == (encoding.one_means == "wall"))

    def lines(sides: Sequence[str], spelling: str, separator: str) -> Iterator[str]:
        for row in range(grid.rows):
            masks = (
                sum(bit((row, col), side) << place for place, side in enumerate(sides)) for col in range(grid.cols)
            )
            yield separator.join(format(mask, spelling) for mask in masks)

    if encoding.kind == "matrices":
        body = "\n\n".join("\n".join(lines([side], "d", " ")) for side in encoding.bits)
    else:
        spelling = {16: "X", 10: "d", 2: f"0{len(encoding.bits)}b"}[encoding.base]
        body = "\n".join(lines(encoding.bits, spelling, "" if encoding.base == 16 and len(encoding.bits) <= 4 else " "))

    def filled(templates: Sequence[str]) -> list[str]:
        known = [one for one in templates if solution or not ("{path}" in one or "{length}" in one)]
        return [_filled(template, assignment, maze, solution) for template in known]

    return "\n".join([*filled(encoding.header), body, *filled(encoding.trailer)])


def _filled(template: str, assignment: Assignment, maze: mazeref.Maze, solution: mazeref.Solution | None) -> str:
    rules = assignment.output
    values: dict[str, object] = {"rows": maze.grid.rows, "cols": maze.grid.cols}
    values |= {"entrance": cell_text(rules, maze.entrance), "exit": cell_text(rules, maze.exit)}
    if solution:
        values["path"] = path_text(assignment, maze, solution.path) if solution.path else no_path_text(rules)
        values["length"] = length_of(rules, solution)
    return _PLACEHOLDER.sub(lambda found: str(values.get(found[1], found[0])), template)
