import json
import random
from importlib.resources import files

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drawing_styles import edges, exhibit_of, reading_of, refusal_of, tiles
from student import random_maze

PASSAGES = [[[0, 0], [0, 1]], [[1, 1], [0, 1]], [[1, 0], [1, 1]]]
MAZE = {"rows": 2, "cols": 2, "passages": PASSAGES}
LINE = json.dumps(MAZE)
EDGES = {frozenset(map(tuple, pair)) for pair in PASSAGES}


def maze_of(**fields):
    return exhibit_of(json.dumps(MAZE | fields)).maze


def test_every_field_is_handed_over():
    solution = {"solver": "BFS", "path": [[0, 0], [7, -1]], "length": 2, "visits": [[0, 0], [0, 0]], "visited": 3.0}
    harness = {"marks": [[1, 1]], "dead_ends": [], "solved": False, "crash": "oops", "passages_after": PASSAGES[:1]}
    fields = {"case": "tiny", "generator": "prim", "seed": 2**70, "rng": "java", "recipe": {"hand": "left"}}
    parsed = exhibit_of(
        json.dumps(MAZE | fields | {"exit": [1, 0], "entrance": None, "solutions": [solution, harness], "by": 1})
    )
    assert {key: getattr(parsed, key) for key in fields} == fields
    maze, (first, second) = parsed.maze, parsed.solutions
    assert (edges(maze.graph), maze.gaps, maze.entrance, maze.exit) == (EDGES, None, None, (1, 0))
    assert (list(maze.carved)[1], maze.carved[-1], len(maze.carved[:2])) == (((1, 1), (0, 1)), ((1, 0), (1, 1)), 2)
    assert (first.solver, first.path.value, first.length.value, first.visited.value) == ("bfs", ((0, 0), (7, -1)), 2, 3)
    assert (first.visits, first.marks, first.maze_after) == (((0, 0), (0, 0)), None, None)
    assert (second.solver, second.marks, second.dead_ends, second.solved) == (None, {(1, 1)}, set(), False)
    assert (second.crash, second.maze_after.passages) == ("oops", 1)


def test_wall_masks_show_passages_and_gaps():
    maze = exhibit_of('{"rows": 2, "cols": 2, "walls": [[12, 3], [13, 6]], "tunnels": [[[0, 0], [1, 0]]]}').maze
    assert (maze.passages, edges(maze.graph)) == (3, EDGES | {frozenset({(0, 0), (1, 0)})})
    assert (maze.gaps, maze.wall_faults) == ({((0, 0), (-1, 0))}, ())


def test_hex_wall_masks():
    maze = exhibit_of('{"grid": "hex", "rows": 2, "cols": 2, "walls": [[59, 55], [30, 63]]}').maze
    assert edges(maze.graph) == {frozenset({(0, 0), (1, 0)}), frozenset({(0, 1), (1, 0)})}
    assert (maze.gaps, maze.wall_faults) == (set(), ())


def test_walls_that_no_maze_can_have_are_faults_not_refusals():
    one_sided = exhibit_of('{"rows": 1, "cols": 2, "walls": [[13, 15]]}').maze
    assert [fault.cells for fault in one_sided.wall_faults] == [((0, 0), (0, 1))]
    strange = [[[0, 0], [1, 1]], [[0, 0], [0, 0]], [[0, 0], [-1, 0]], [[0, 1], [0, 2]]]
    maze = maze_of(passages=PASSAGES + strange, tunnels=[[[0, 0], [2, 2]]], one_sided_walls=PASSAGES[:1])
    assert (edges(maze.graph), len(maze.wall_faults)) == (EDGES, 6)


def test_hex_neighbours_depend_on_the_row():
    maze = maze_of(grid="hex", passages=[[[0, 1], [1, 0]], [[0, 0], [1, 1]]])
    assert (maze.passages, [fault.cells for fault in maze.wall_faults]) == (1, [((0, 0), (1, 1))])


def test_gaps_beside_passages():
    assert maze_of(gaps=[]).gaps == set()
    assert maze_of(gaps=[[[1, 1], [1, 2]]]).gaps == {((1, 1), (1, 2))}
    assert "$.gaps[0]" in refusal_of(json.dumps(MAZE | {"gaps": [[[1, 1], [1, 0]]]})).message


def test_tunnels():
    maze = maze_of(tunnels=[[[0, 0], [1, 1]], [[1, 1], [0, 0]]], one_way_tunnels=[[[1, 0], [0, 1]]])
    assert (maze.tunnels, maze.doubled, maze.one_way_tunnels) == ((((0, 0), (1, 1)),), (), (((1, 0), (0, 1)),))


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (f"[{LINE}, {LINE}]", [1, 1]),
        (f"{LINE}\n{LINE}\n", [1, 2]),
        (f'{{"mazes": [{LINE}]}}', [1]),
        (f"```json\n{json.dumps(MAZE, indent=2)}\n```", [2]),
        (f"[[1, 2]\n{{'rows': 2, 'walls': 4}}\n{{\"rows\": 2}}\nSize? {LINE} done\n[INFO] {{x}}\n{LINE}", [4, 6]),
        (f"+ +\n| |\n+ +\n{LINE}", [4]),
    ],
)
def test_mazes_are_found_among_other_output(text, lines):
    reading = reading_of(text)
    assert (reading.format, reading.refusals) == ("json", ())
    assert [(parsed.maze.line, edges(parsed.maze.graph)) for parsed in reading.mazes] == [
        (line, EDGES) for line in lines
    ]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (MAZE | {"rows": "2"}, "$.rows: '2' is not of type 'integer'"),
        (MAZE | {"rows": 0}, "$.rows: "),
        (MAZE | {"version": 2}, "$.version: "),
        ({"cols": 2, "passages": []}, "$: 'rows' is a required property"),
        ({"rows": 2, "cols": 2}, "'passages' or 'walls' is required"),
        (MAZE | {"passages": [*PASSAGES, [[0, 0], [0, True]], 7]}, "$.passages[3][1][1]: "),
        (MAZE | {"passages": [*PASSAGES, [[0, 0]]]}, "$.passages[3]: "),
        (MAZE | {"passages": {"a": 1}}, "$.passages: "),
        (MAZE | {"exit": [2, 0]}, "$.exit: (2,0) lies outside"),
        ([MAZE, MAZE | {"solutions": [{}, {"path": [[0, 0], [0, 1.5]]}]}], "$[1].solutions[1].path[1][1]: "),
        (MAZE | {"solutions": [{"visits": [[0, 0], [0, 2**40]]}]}, "$.solutions[0].visits[1][1]: "),
        ({"rows": 2, "cols": 1, "walls": [[15]]}, "$.walls: "),
        ({"rows": 1, "cols": 2, "walls": [[15]]}, "$.walls[0]: "),
        ({"rows": 1, "cols": 2, "walls": [[15, 16]]}, "$.walls[0][1]: "),
    ],
)
def test_an_error_names_its_json_path(document, message):
    assert message in refusal_of(json.dumps(document)).message


def test_a_syntax_error_names_its_line_and_spares_the_other_mazes():
    reading = reading_of(f"{LINE}\n{LINE.replace(']]]', ']],]')}\n{LINE}")
    assert ([parsed.maze.line for parsed in reading.mazes], [one.line for one in reading.refusals]) == (
        [1, 3],
        [2],
    )
    assert "double quotes" in refusal_of(str(MAZE)).message


def test_cut_off_json_is_refused_wherever_the_cut_falls():
    for end in range(len('{"rows":'), len(LINE)):
        assert "cut off" in refusal_of(f"{LINE}\n{LINE[:end]}").message


SCHEMA = json.loads((files("mazegrade") / "schemas" / "maze.schema.json").read_text())
ALMOST_PAIRS = st.recursive(
    st.sampled_from([0, 1, 1, 1.0, 0.5, True, "1", 2**31, None, {}]),
    lambda inner: st.lists(inner, min_size=1, max_size=3),
    max_leaves=6,
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.sampled_from(["passages", "tunnels", "path", "passages_after"]), ALMOST_PAIRS)
def test_the_fast_path_agrees_with_the_schema(key, entry):
    fields = {key: [entry]}
    document = MAZE | (fields if key in SCHEMA["properties"] else {"solutions": [fields]})
    assert (reading_of(json.dumps(document)).refusals == ()) == jsonschema.Draft202012Validator(SCHEMA).is_valid(
        document
    )


def sides(maze, row, col):
    solid = tiles(maze, gaps=False)
    y, x = 2 * row + 1, 2 * col + 1
    return {"top": solid[y - 1][x], "bottom": solid[y + 1][x], "right": solid[y][x + 1], "left": solid[y][x - 1]}


def of_cells(spell):
    return lambda maze: [[spell(sides(maze, row, col)) for col in range(4)] for row in range(3)]


@pytest.mark.parametrize(
    "matrix",
    [
        lambda maze: [list(map(int, row)) for row in tiles(maze)],
        lambda maze: {"name": "mine", "grid": [[int(not solid) for solid in row] for row in tiles(maze)]},
        of_cells(lambda walls: walls | {"x": 0}),
        of_cells(lambda walls: list(walls.values())),
        of_cells(lambda walls: [not wall for wall in reversed(walls.values())]),
    ],
)
def test_other_libraries_matrices(matrix):
    maze = random_maze(3, 4, random.Random(0))
    parsed = exhibit_of(json.dumps(matrix(maze)))
    assert (edges(parsed.maze.graph), len(parsed.departures)) == (edges(maze), 1)


@pytest.mark.parametrize(
    "text", ["[[0,1,0],[0,0,0],[1,1,0]]", "[[1,1,1],[1,0],[1,1,1]]", "[[9,3,7],[14,12,7]]", '{"a": 1}']
)
def test_other_json_is_refused_with_an_example(text):
    assert exhibit_of(refusal_of(text).hint).maze.passages == 1
