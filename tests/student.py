"""A student's program, written apart from mazeref: any tree, any neighbour order, and a report in the sheet's form."""

import json
import random
from collections import deque
from dataclasses import dataclass, field, replace
from itertools import pairwise

import networkx as nx

from mazegrade.assignment import NO_ASSIGNMENT, load_assignment
from mazegrade.pipeline.examine import examine_output
from mazegrade.scoring import score

# Any spanning tree will do for these tests, so the generator is not judged.
DFS_BFS = load_assignment("dfs-bfs")
ANY_TREE = replace(DFS_BFS, cases=(), maze=replace(DFS_BFS.maze, generator=None))


def random_maze(rows, cols, dice, loops=0):
    grid = nx.grid_2d_graph(rows, cols)
    for one, other in grid.edges:
        grid[one][other]["weight"] = dice.random()
    maze = nx.Graph(nx.minimum_spanning_tree(grid).edges)
    maze.add_nodes_from(grid)
    standing = [pair for pair in grid.edges if not maze.has_edge(*pair)]
    maze.add_edges_from(dice.sample(standing, min(loops, len(standing))))
    return maze


def shuffled(cells, dice):
    return dice.sample(sorted(cells), len(cells))


def dfs(maze, dice):
    """Every cell, with its parent, in the order of a search that never stops."""
    parents, stack = {}, [((0, 0), None)]
    while stack:
        cell, parent = stack.pop()
        if cell not in parents:
            parents[cell] = parent
            stack += [(near, cell) for near in shuffled(maze[cell], dice)]
    return parents


def bfs(maze, dice):
    parents, queue = {(0, 0): None}, deque([(0, 0)])
    while queue:
        cell = queue.popleft()
        for near in shuffled(maze[cell], dice):
            if near not in parents:
                parents[near] = cell
                queue.append(near)
    return parents


@dataclass
class Answer:
    """One solver's section. Tests spoil one field."""

    whole_search: list
    numbers: dict
    path: list
    marks: set
    length: int
    visited: int
    maze: nx.Graph | None = None


def answer(maze, search, dice):
    parents, exit_cell = search(maze, dice), max(maze)
    order = list(parents)
    visits = order[: order.index(exit_cell) + 1]
    path = [exit_cell]
    while parents[path[0]]:
        path.insert(0, parents[path[0]])
    return Answer(order, numbered(visits), path, set(path), len(path), len(visits))


def numbered(visits, first=0):
    return {cell: number % 10 for number, cell in enumerate(visits, first)}


@dataclass
class Work:
    maze: nx.Graph
    answers: dict
    gaps: set = field(default_factory=set)  # (line, column) in a drawing

    def drawing(self, labels=(), maze=None):
        maze, labels = maze or self.maze, dict(labels)
        rows, cols = (last + 1 for last in max(maze))
        canvas = [list(("| " if line % 2 else "+-") * (cols + 1))[:-1] for line in range(2 * rows + 1)]
        for (row, col), (other_row, other_col) in maze.edges:
            canvas[row + other_row + 1][col + other_col + 1] = " "
        for line, column in self.gaps:
            canvas[line][column] = " "
        for (row, col), label in labels.items():
            canvas[2 * row + 1][2 * col + 1] = str(label)
        return "".join("".join(line) + "\n" for line in canvas)

    def text(self, headings=True):
        parts = [self.drawing()]
        for name, one in self.answers.items():
            parts += [f"{name.upper()}:\n"] * headings
            parts += [self.drawing(one.numbers, one.maze), self.drawing(dict.fromkeys(one.marks, "#"), one.maze)]
            listed = " ".join(f"({row},{col})" for row, col in one.path)
            parts.append(f"Path: {listed}\nLength of path: {one.length}\nVisited cells: {one.visited}\n")
        return "\n".join(parts)


def correct_work(rows, cols, seed, loops=0):
    dice = random.Random(seed)
    maze = random_maze(rows, cols, dice, loops)
    answers = {"dfs": answer(maze, dfs, dice), "bfs": answer(maze, bfs, dice)}
    return Work(maze, answers, {(0, 1), (2 * rows, 2 * cols - 1)})


def corridor(*cells):
    return [list(step) for step in pairwise(cells)]


def judged(output, assignment=None):
    """The marked report of some text, or of a JSON maze given as a dict or a list."""
    rules = load_assignment(assignment or NO_ASSIGNMENT)
    text = output if isinstance(output, str) else json.dumps(output)
    return score(examine_output(text.encode(), "out.txt", rules), rules)


def failures(report):
    return {(result.id, result.solver) for result in report.checks if result.status in ("failed", "error")}


def only(report, check_id, solver=None):
    (result,) = (result for result in report.checks if (result.id, result.solver) == (check_id, solver))
    return result
