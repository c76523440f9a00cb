import json
from dataclasses import replace

import networkx as nx
import pytest

from java_support import built, example, write
from mazegrade.model.assignment import Assignment, Case, Limits, RunRules
from mazegrade.model.geometry import inner_walls
from mazegrade.model.program import STAND_IN

SOLVERS = ("wall-follower", "bidirectional-dfs")
CASE = Case("a 'case'", 4, 5, generator="backtracker", solvers=SOLVERS, entrance=(0, 1), exit=(3, 4))
ASSIGNMENT = Assignment("harness", cases=(CASE,), run=RunRules(harness="maze-classes"), limits=Limits(memory_mb=320))
BASE = "java-hex-tunnel"

# The number of rows chooses the fault, so that one build serves every test.
SPINS, MARKS_FOR_EVER, THROWS, EXITS, FILLS_MEMORY, RECURSES, BREAKS_WALLS, ANIMATES = range(2, 10)
FAULTY_SOLVER = f"""package mazeSolver; import maze.*; import java.util.*;
public class WallFollowerSolver implements MazeSolver {{
    static List<long[]> hoard = new ArrayList<>();
    int depth(int n) {{ return depth(n + 1) + 1; }}
    public boolean isSolved() {{ return false; }}
    public void solveMaze(Maze maze) {{
        System.out.println("debug {{");
        new java.io.PrintStream(new java.io.FileOutputStream(java.io.FileDescriptor.out)).println("more debug");
        maze.drawFtPrt(new Cell(maze.entrance.r, maze.entrance.c));
        switch (maze.sizeR) {{
            case {SPINS}: for (long i = 0; i < 100_000_000_000L; i++) depth += i; break;
            case {MARKS_FOR_EVER}: for (int i = 0; i < 1_000_000_000; i++) maze.drawFtPrt(maze.entrance); break;
            case {THROWS}: throw new IllegalStateException("a \\"quoted\\" reason");
            case {EXITS}: System.exit(0);
            case {FILLS_MEMORY}: while (hoard.size() < 1000) hoard.add(new long[100_000]); break;
            case {RECURSES}: depth(0);
            case {BREAKS_WALLS}: for (Cell c : maze.cells) for (Wall w : c.wall) if (w != null) w.present = false;
                break;
            case {ANIMATES}: try {{ Thread.sleep(20_000); }} catch (Exception e) {{}} StdDraw.dot(1, 2); break;
        }}
    }}
    long depth;
}}"""
STD_DRAW = """package maze; public class StdDraw {
    static { open(); }
    static void open() { new java.awt.Frame(); }
    public static void dot(double x, double y) { open(); }
}"""
ONE_SIDED, MOVED_EXIT, GENERATOR_THROWS, GENERATOR_EXITS, UNSEEDABLE, GENERATOR_SPINS, STUB, LOOPS = range(10, 18)
FAULTY_GENERATOR = f"""package mazeGenerator; import maze.*;
public class RecursiveBacktrackerGenerator extends Carver {{
    public void generateMaze(Maze maze) {{
        if (maze.sizeR == {UNSEEDABLE}) random.setSeed(ProcessHandle.current().pid());
        if (maze.sizeR != {STUB}) grow(maze, 1);
        maze.drawFtPrt(maze.exit);
        switch (maze.sizeR) {{
            case {ONE_SIDED}: maze.map[0][0].wall[0] = new Wall(); maze.map[0][1].wall[3].present = false; break;
            case {MOVED_EXIT}: maze.exit = maze.map[1][0]; maze.map[2][2].tunnelTo = null;
                maze.map[0][3].wall[5].present = false; break;
            case {GENERATOR_THROWS}: throw new IllegalStateException("no maze");
            case {GENERATOR_EXITS}: System.exit(0);
            case {GENERATOR_SPINS}: for (long i = 0; i < 100_000_000_000L; i++) sum += i; break;
            case {LOOPS}: for (Cell c : maze.cells) if (c.neigh[0] != null) c.carveTo(c.neigh[0]); break;
        }}
    }}
    long sum;
}}"""


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    files = {
        "mazeSolver/WallFollowerSolver.java": FAULTY_SOLVER,
        "mazeGenerator/RecursiveBacktrackerGenerator.java": FAULTY_GENERATOR,
        "maze/StdDraw.java": STD_DRAW,
        "mazeSolver/Draft.java": "package mazeSolver; class Draft { unfinished }",
    }
    limits = replace(ASSIGNMENT.limits, cpu_seconds=4)
    with built(write(tmp_path_factory.mktemp("faulty"), files, BASE), replace(ASSIGNMENT, limits=limits)) as project:
        yield project


def with_rows(rows, **changes):
    return replace(CASE, rows=rows, exit=(rows - 1, 4), **changes)


def record(project, rows, **changes):
    return json.loads(project.output(case=with_rows(rows, **changes)))


def pairs(passages):
    return {(tuple(one), tuple(other)) for one, other in passages}


def test_a_hex_maze_is_recorded_unshifted_and_repeats_under_its_seed(faulty):
    case = with_rows(20, grid="hex", entrance=(7, 0))
    first, again, other = (faulty.output(case=case, seed=seed) for seed in (1, 1, 2))
    maze = json.loads(first)
    assert first == again != other
    assert (maze["case"], maze["grid"], maze["generator"]) == ("a 'case'", "hex", "backtracker")
    assert (maze["rows"], maze["cols"], maze["entrance"], maze["exit"]) == (20, 5, [7, 0], [19, 4])
    assert len(maze["passages"]) == 99
    assert pairs(maze["passages"]) < set(inner_walls("hex", 20, 5))
    assert maze["solutions"][0] == {"solver": "wall-follower", "solved": False, "marks": [[7, 0]]}


@pytest.mark.parametrize(
    ("fault", "crash"),
    [
        (SPINS, "still running after its 1.0 s of CPU time"),
        (MARKS_FOR_EVER, "after it had marked cells"),
        (THROWS, 'IllegalStateException: a "quoted" reason (WallFollowerSolver.java, line 13)'),
        (EXITS, "System.exit"),
        (FILLS_MEMORY, "OutOfMemoryError"),
        (RECURSES, "StackOverflowError"),
    ],
)
def test_a_solver_that_does_not_finish_costs_itself_alone(faulty, fault, crash):
    maze = record(faulty, fault)
    assert len(maze["passages"]) == fault * 5 - 1
    assert crash in maze["solutions"][0]["crash"]
    assert maze["solutions"][1]["solved"]


def test_walls_that_one_solver_breaks_stand_again_for_the_next(faulty):
    maze = record(faulty, BREAKS_WALLS)
    vandal, honest = maze["solutions"]
    assert pairs(vandal["passages_after"]) == set(inner_walls("square", BREAKS_WALLS, 5))
    assert record(faulty, BREAKS_WALLS, solvers=SOLVERS[1:]) == {**maze, "solutions": [honest]}
    assert "passages_after" not in honest


def test_pauses_and_drawing_are_no_fault(faulty):
    assert "crash" not in record(faulty, ANIMATES)["solutions"][0]


def test_each_solver_gets_the_recorded_maze_even_if_no_seed_repeats_it(faulty):
    maze = record(faulty, UNSEEDABLE)
    marks = {tuple(cell) for cell in maze["solutions"][1]["marks"]}
    joined = [(one, other) for one, other in pairs(maze["passages"]) if one in marks and other in marks]
    assert len(joined) == len(marks) - 1
    assert faulty.program.uncontrolled_entropy == "ProcessHandle.pid in RecursiveBacktrackerGenerator.java"


def test_what_a_generator_spoils_is_recorded_as_it_is(faulty):
    assert record(faulty, ONE_SIDED, solvers=())["one_sided_walls"] == [[[0, 0], [0, 1]]]
    maze = record(faulty, MOVED_EXIT, solvers=(), tunnels=(((2, 2), (5, 0)), ((0, 0), (9, 3))))
    assert (maze["exit"], maze["tunnels"], maze["one_way_tunnels"]) == ([1, 0], [[[0, 0], [9, 3]]], [[[5, 0], [2, 2]]])
    assert maze["gaps"] == [[[0, 3], [-1, 3]]]


@pytest.mark.parametrize(("fault", "said"), [(GENERATOR_THROWS, b"no maze"), (GENERATOR_EXITS, b"did not return")])
def test_a_generator_that_does_not_return_is_a_crash(faulty, fault, said):
    run = faulty.run(case=with_rows(fault))
    assert (run.ending, run.stdout) == ("crash", b"")
    assert said in run.stderr


@pytest.mark.parametrize("fault", [MOVED_EXIT, GENERATOR_THROWS, GENERATOR_SPINS, STUB, LOOPS])
def test_solvers_get_a_sound_maze_of_ours_where_the_generator_leaves_none(faulty, fault):
    tunnel = ((2, 2), (5, 0))
    run = faulty.run(case=with_rows(fault, tunnels=(tunnel,)))
    ours = json.loads(dict(run.files)[STAND_IN])
    graph = nx.Graph([*pairs(ours["passages"]), tunnel])
    assert nx.is_tree(graph)
    assert (len(graph), ours["exit"], pairs(ours["tunnels"])) == (5 * fault, [fault - 1, 4], {tunnel})
    assert [solution["solved"] for solution in ours["solutions"]] == [False, True]
    if fault in (GENERATOR_THROWS, GENERATOR_SPINS):
        assert (run.ending, run.stdout) == ("crash", b"")
    else:
        assert json.loads(run.stdout)["solutions"] == []


def test_the_shake_and_the_count_of_draws_reach_the_generator(faulty):
    case = with_rows(20, solvers=())
    assert faulty.run(case=case, MAZEGRADE_SHAKE="1").stdout != faulty.run(case=case).stdout
    (draws,) = faulty.draws(case=case)
    assert draws >= 99


def test_a_sound_maze_needs_no_stand_in(faulty):
    assert faulty.run(case=with_rows(20, tunnels=(((2, 2), (5, 0)),))).files == ()


def test_a_class_that_does_not_compile_costs_what_a_missing_one_does(tmp_path):
    name = "mazeSolver/WallFollowerSolver.java"
    files = {name: (example(BASE) / name).read_text().replace("solved = true;", "solved = 1;")}
    with built(write(tmp_path, files, BASE), ASSIGNMENT) as project:
        broken, sound = record(project, 4)["solutions"]
    assert project.build.log.startswith(f"{name}:")
    assert "no class mazeSolver.WallFollowerSolver that compiles" in broken["crash"]
    assert sound["solved"]


@pytest.mark.parametrize(
    ("name", "change", "said"),
    [
        ("maze/Wall.java", ("= true;", "= 1;"), "maze/Wall.java:"),
        ("maze/Maze.java", ("isVisu", "shown"), "The skeleton's public classes, fields or methods were changed"),
        ("maze/HexMaze.java", ("HexMaze", "Hexagons"), "No source file declares maze.HexMaze"),
    ],
)
def test_a_project_that_the_harness_cannot_call_does_not_build(tmp_path, name, change, said):
    files = {name: (example(BASE) / name).read_text().replace(*change)}
    with built(write(tmp_path, files, BASE), ASSIGNMENT) as project:
        assert not project.build.ok
        assert project.build.log.startswith(said)
