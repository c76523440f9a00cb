"""One course's additions: a check, a format, a language and a solver."""

import re

import networkx as nx

from mazegrade.ext import (
    SimpleLanguage,
    add_language,
    add_solver,
    failed,
    make_maze,
    maze_check,
    maze_format,
    passed,
)


@maze_check("course.long-path")
def long_path(maze):
    path = nx.shortest_path(maze.graph, maze.entrance, maze.exit)
    if len(path) >= maze.rows + maze.cols:
        return passed(f"The way through has {len(path)} cells.")
    return failed("The way through is too direct.", hint="Carve more at random.", cells=path)


@maze_format("doors")
def doors(text):
    """A line "DOORS rows cols", a line "door r c r c" for each passage, and a line "visit r c" for each visit."""
    size = re.search(r"^DOORS (\d+) (\d+)$", text, re.MULTILINE)
    if not size:
        return None
    passages = [(cell(a, b), cell(c, d)) for a, b, c, d in re.findall(r"door (\d+) (\d+) (\d+) (\d+)", text)]
    visits = [cell(*pair) for pair in re.findall(r"visit (\d+) (\d+)", text)]
    return make_maze(int(size[1]), int(size[2]), passages, solutions=[{"solver": "random-walk", "visits": visits}])


def cell(row, col):
    return int(row), int(col)


def walk_rule(maze, visits):
    if not visits or (visits[0], visits[-1]) != (maze.entrance, maze.exit):
        return failed("The walk must run from the entrance to the exit.", cells=[maze.entrance, maze.exit])
    for step in nx.utils.pairwise(visits):
        if not maze.graph.has_edge(*step):
            return failed("The walk jumps, or goes through a wall.", hint="Take one open step at a time.", cells=step)
    return None


add_solver("random-walk", headings=["Random walk"], rule=walk_rule)
add_language("perl", SimpleLanguage(suffixes=(".pl",), start=("perl", "{main}")))
