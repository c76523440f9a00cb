"""The maze JSON format: one maze, an array of mazes, or one maze a line."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, overload

from mazegrade.formats.limits import MAX_TUNNELS_AT_A_CELL, ReadBudget
from mazegrade.formats.masks import maze_from_masks, one_sided_wall
from mazegrade.formats.maze_json.matrices import read_matrix
from mazegrade.formats.maze_json.validation import JsonObject, invalid, validated
from mazegrade.formats.maze_json.values import HINT, BrokenJson, JsonValue, find_values
from mazegrade.formats.refusal import OverLimit, Unreadable, sentence, worded
from mazegrade.model.geometry import STEPS, Cell, Edge, GridKind, around, at, shifted_axis
from mazegrade.model.maze import Maze, WallFault, build_maze, build_tile_maze
from mazegrade.model.reading import Claim, ParsedMaze, Reading, Remark, Solution

_HIGHEST_COST = 1e9
_MOST_OTHER_VALUES = 100  # kept in case the file turns out to hold mazes in another form


def read_json(text: str, given: Maze | None = None) -> Reading:
    """With neither mazes nor refusals if the text holds no JSON."""
    budget = ReadBudget(len(text) + (given.rows * given.cols if given else 0))
    parsed_mazes: list[ParsedMaze] = []
    refusals: list[Remark] = []
    doubts: list[Remark] = []
    others: list[JsonValue] = []
    for found in find_values(text):
        if isinstance(found, BrokenJson):
            (refusals if found.is_maze else doubts).append(found.remark)
            continue
        documents, answered = list(_documents(found.value)), None
        if not documents and given and _is_an_answer(found.value):
            documents = [("$", {**found.value, "rows": given.rows, "cols": given.cols, "passages": []})]
            answered = given
        if not documents and len(others) < _MOST_OTHER_VALUES:
            others.append(found)
        for root, document in documents:
            budget.take_maze(found.line)
            try:
                fields = validated(document, root, found.line)
                if answered:
                    parsed_mazes.append(_answer_to(answered, fields, found, budget))
                else:
                    parsed_mazes.append(parsed_maze(fields, root, found.line, found.last_line, budget))
            except Unreadable as refusal:
                refusals.append(refusal.remark)
    if parsed_mazes or refusals:
        return Reading("json", tuple(parsed_mazes), tuple(refusals))
    if doubts or not others:
        return Reading("json", refusals=tuple(doubts[:1]))
    return _read_other_forms(others, budget)


def _documents(value: Any) -> Iterator[tuple[str, JsonObject]]:
    """The objects that are meant as mazes, each with its JSON path."""
    root = "$"
    if isinstance(value, dict) and isinstance(value.get("mazes"), list):
        root, value = "$.mazes", value["mazes"]
    if _is_meant_as_maze(value):
        yield root, value
    elif isinstance(value, list) and any(map(_is_meant_as_maze, value)):
        yield from ((f"{root}[{index}]", entry) for index, entry in enumerate(value) if isinstance(entry, dict))


def _is_meant_as_maze(value: Any) -> bool:
    """Whether an object lists passages or walls. A size alone is not enough, since debug lines state sizes too."""
    if not isinstance(value, dict):
        return False
    has_size = not value.keys().isdisjoint(("rows", "cols", "version"))
    return "passages" in value or ("walls" in value and has_size) or ("tiles" in value and value.get("grid") == "tiles")


def _is_an_answer(value: Any) -> bool:
    return isinstance(value, dict) and "solutions" in value


def _answer_to(given: Maze, document: JsonObject, found: JsonValue, budget: ReadBudget) -> ParsedMaze:
    entries = document.get("solutions", ())
    budget.take_solutions(len(entries), given.rows * given.cols, found.line)
    solutions = tuple(_solution(entry, document, given, [], found.line, budget) for entry in entries)
    lines = frozenset(range(found.line, found.last_line + 1))
    return ParsedMaze((given,), solutions, has_bare_drawing=False, case=document.get("case"), other_lines=lines)


def _read_other_forms(others: Sequence[JsonValue], budget: ReadBudget) -> Reading:
    parsed_mazes: list[ParsedMaze] = []
    refusals: list[Remark] = []
    for found in others:
        try:
            if parsed := read_matrix(found, budget):
                parsed_mazes.append(parsed)
        except Unreadable as refusal:
            refusals.append(refusal.remark)
    if not parsed_mazes and not refusals:
        first = others[0]
        try:
            validated(first.value if isinstance(first.value, dict) else {}, "$", first.line)
        except Unreadable as refusal:
            refusals.append(worded(f"this JSON is not a maze: {refusal}", first.line, HINT))
    return Reading("json", tuple(parsed_mazes), tuple(refusals))


def parsed_maze(document: JsonObject, root: str, line: int, last_line: int, budget: ReadBudget) -> ParsedMaze:
    """The maze and the claims in a validated document. `root` is its JSON path, for messages."""
    rows, cols = document["rows"], document["cols"]
    budget.take_cells(rows, cols, line)
    budget.take_solutions(len(document.get("solutions", ())), rows * cols, line)
    ends = {key: tuple(document[key]) for key in ("entrance", "exit") if key in document}
    for key, cell in ends.items():
        if not _inside(cell, rows, cols):
            raise invalid(root, (key,), f"{at(cell)} lies outside the {rows}x{cols} grid", line)

    drawings = []
    if document.get("grid") == "tiles":
        drawings.append(_from_tiles(document, root, line))
    elif "passages" in document:
        gaps = _gaps(document, root, line) if "gaps" in document else None
        drawings.append(replace(_from_passages(document, document["passages"], line), gaps=gaps))
    if "walls" in document and document.get("grid") != "tiles":
        drawings.append(_from_walls(document, line))
    if not drawings:
        raise invalid(root, ("grid",), "a maze with 'tiles' must have the grid 'tiles'", line)
    costs = _costs(document, root, line)
    drawings = [replace(maze, **ends, costs=costs, line=line, last_line=last_line) for maze in drawings]  # type: ignore[arg-type]
    solutions = document.get("solutions", ())
    cells = list(drawings[0].graph) if solutions and not drawings[0].solid else []
    return ParsedMaze(
        tuple(drawings),
        tuple(_solution(entry, document, drawings[0], cells, line, budget) for entry in solutions),
        case=document.get("case"),
        generator=document.get("generator"),
        seed=document.get("seed"),
        rng=document.get("rng"),
        recipe=document.get("recipe", {}),
    )


def _from_tiles(document: JsonObject, root: str, line: int) -> Maze:
    rows, cols, tiles = document["rows"], document["cols"], document.get("tiles", ())
    if len(tiles) != rows:
        raise invalid(root, ("tiles",), f"it has {len(tiles)} rows, but 'rows' is {rows}", line)
    for row, text in enumerate(tiles):
        if len(text) != cols or text.strip("#."):
            raise invalid(root, ("tiles", row), f"a row must be {cols} characters, each '#' or '.'", line)
    return build_tile_maze(rows, cols, "".join(tiles).encode().translate(bytes.maketrans(b"#.", b"\0\1")))


def _costs(document: JsonObject, root: str, line: int) -> dict[Cell, float]:
    costs = {}
    for index, entry in enumerate(document.get("costs", ())):
        is_numbers = isinstance(entry, list) and [*map(type, entry)] in ([int, int, int], [int, int, float])
        if not (is_numbers and _inside(entry, document["rows"], document["cols"]) and 0 < entry[2] < _HIGHEST_COST):
            raise invalid(root, ("costs", index), "a cost is [row, col, cost], in the grid and above 0", line)
        costs[entry[0], entry[1]] = entry[2]
    return costs


def _gaps(document: JsonObject, root: str, line: int) -> frozenset[Edge]:
    rows, cols, gaps = document["rows"], document["cols"], list(_pairs(document["gaps"]))
    for index, (cell, outside) in enumerate(gaps):
        is_outward = _inside(cell, rows, cols) and not _inside(outside, rows, cols)
        if not is_outward or outside not in around(document.get("grid", "square"), cell):
            raise invalid(
                root, ("gaps", index), "a gap is a cell on the border, then the position next to it outside", line
            )
    return frozenset(gaps)


def _inside(cell: Sequence[int], rows: int, cols: int) -> bool:
    return 0 <= cell[0] < rows and 0 <= cell[1] < cols


def _pairs(numbers: Iterable[int]) -> Iterator[Edge]:
    stream = iter(numbers)
    cells = zip(stream, stream, strict=True)
    return zip(cells, cells, strict=True)


class _Pairs(Sequence[Edge]):
    """Flat numbers seen as pairs of cells. Few callers want them, and as tuples they would take ten times the room."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self._numbers = numbers

    def __len__(self) -> int:
        return len(self._numbers) // 4

    def __iter__(self) -> Iterator[Edge]:
        return _pairs(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Edge: ...
    @overload
    def __getitem__(self, index: slice) -> list[Edge]: ...
    def __getitem__(self, index: int | slice) -> Edge | list[Edge]:
        starts = range(0, len(self._numbers), 4)[index]
        if isinstance(starts, range):
            return [self[start // 4] for start in starts]
        return next(_pairs(self._numbers[starts : starts + 4]))


def _from_passages(document: JsonObject, numbers: Sequence[int], line: int | None) -> Maze:
    grid: GridKind = document.get("grid", "square")
    rows, cols = document["rows"], document["cols"]
    steps, axis = [set(sides) for sides in STEPS[grid]], shifted_axis(grid)
    faults: list[WallFault] = []

    def passages() -> Iterator[Edge]:
        for pair in _pairs(numbers):
            (row, col), (other_row, other_col) = pair
            if not (0 <= row < rows and 0 <= col < cols and 0 <= other_row < rows and 0 <= other_col < cols):
                faults.append(_fault("passage", pair, f"leaves the {rows}x{cols} grid", line))
            elif (other_row - row, other_col - col) in steps[pair[0][axis] % 2]:
                yield pair
            else:
                faults.append(_fault("passage", pair, "joins cells that are not neighbours", line))

    maze = _with_tunnels(document, passages(), faults, line)
    return maze if faults else replace(maze, carved=_Pairs(numbers))


def _from_walls(document: JsonObject, line: int) -> Maze:
    maze = maze_from_masks(document.get("grid", "square"), document["walls"], line)
    if not any(document.get(key) for key in ("tunnels", "one_way_tunnels", "one_sided_walls", "solid")):
        return maze
    return replace(_with_tunnels(document, maze.graph.edges, list(maze.wall_faults), line), gaps=maze.gaps)


def _with_tunnels(document: JsonObject, passages: Iterable[Edge], faults: list[WallFault], line: int | None) -> Maze:
    rows, cols = document["rows"], document["cols"]

    def tunnels(key: str) -> Iterator[Edge]:
        for pair in _pairs(document.get(key, ())):
            if not all(_inside(cell, rows, cols) for cell in pair):
                faults.append(_fault("tunnel", pair, f"leaves the {rows}x{cols} grid", line))
            elif pair[0] == pair[1]:
                faults.append(_fault("tunnel", pair, "joins a cell to itself", line))
            else:
                yield pair

    # A tunnel that is listed from both of its ends is one tunnel.
    both_ways = {frozenset(pair): pair for pair in tunnels("tunnels")}
    for cell, count in Counter(cell for ends in both_ways for cell in ends).most_common(1):
        if count > MAX_TUNNELS_AT_A_CELL:
            raise OverLimit(f"{list(cell)} has {count} tunnels, past the limit of {MAX_TUNNELS_AT_A_CELL}", line)
    numbers = iter(document.get("solid", ()))
    solid = zip(numbers, numbers, strict=True)
    maze = build_maze(document.get("grid", "square"), rows, cols, passages, both_ways.values(), solid)
    one_way = tuple(tunnels("one_way_tunnels"))
    faults += (one_sided_wall(*pair, line) for pair in _pairs(document.get("one_sided_walls", ())))
    return replace(maze, wall_faults=tuple(faults), one_way_tunnels=one_way)


def _fault(kind: str, pair: Edge, cause: str, line: int | None) -> WallFault:
    return WallFault(sentence(f"the {kind} from {at(pair[0])} to {at(pair[1])} {cause}"), pair, line)


def _solution(
    entry: JsonObject, document: JsonObject, maze: Maze, cells: list[Cell], line: int, budget: ReadBudget
) -> Solution:
    rows, cols = maze.rows, maze.cols

    def listed(key: str) -> Iterator[Cell]:
        """The graph's own tuples where there are any, so that a long list costs little memory."""
        stream = iter(entry[key])
        for row, col in zip(stream, stream, strict=True):
            yield cells[row * cols + col] if cells and 0 <= row < rows and 0 <= col < cols else (row, col)

    after = None
    if "passages_after" in entry:
        budget.take_cells(rows, cols, line)
        after = _from_passages(document, entry["passages_after"], line)
        after = replace(after, gaps=maze.gaps, entrance=maze.entrance, exit=maze.exit, line=line)
    marks = tuple(listed("marks")) if "marks" in entry else None
    return Solution(
        solver=entry["solver"].strip().lower() if "solver" in entry else None,
        maze=maze,
        line=line,
        path=Claim(tuple(listed("path")), line) if "path" in entry else None,
        length=Claim(entry["length"], line) if "length" in entry else None,
        visited=Claim(entry["visited"], line) if "visited" in entry else None,
        visits=tuple(listed("visits")) if "visits" in entry else None,
        marks=None if marks is None else frozenset(marks),
        dead_ends=frozenset(listed("dead_ends")) if "dead_ends" in entry else None,
        says_no_path=entry.get("no_path", False),
        solved=entry.get("solved"),
        crash=entry.get("crash"),
        maze_after=after,
        listed_marks=marks or (),
    )
