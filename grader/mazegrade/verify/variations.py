"""Ways in which correct programs differ from the reference. None may cost a mark."""

import json
import re
from dataclasses import replace

import mazeref
from mazegrade.algorithms import variants
from mazegrade.verify.answers import Answer
from mazegrade.verify.mutations import Mutation, mutation


def _is_free(answer: Answer) -> bool:
    return not answer.assignment.recipe.required


def _generates_freely(answer: Answer) -> bool:
    return _is_free(answer) and answer.case.wants_maze


def _may_start_anywhere(answer: Answer) -> bool:
    return _generates_freely(answer) and answer.case.grid != "tiles" and not answer.assignment.maze.root


@mutation(
    "neighbours in the opposite order",
    when=lambda answer: _is_free(answer) and (answer.case.wants_maze or not answer.assignment.solving.order),
)
def opposite_order(answer: Answer) -> Answer:
    order = answer.recipe.carving_sides(answer.maze.grid)[::-1]
    return answer.remade(order=order, search_order=answer.assignment.solving.order)


def _random_source(rng: str) -> Mutation:
    """Another seed too, or one of them would be the reference again."""
    return mutation(f"random numbers from {rng}", when=_generates_freely)(
        lambda answer: answer.remade(rng=rng, seed=answer.seed + 7)
    )


RANDOM_SOURCES = tuple(map(_random_source, mazeref.RANDOM_SOURCES))


@mutation("another starting cell", when=_may_start_anywhere)
def another_start(answer: Answer) -> Answer:
    return answer.remade(start=(answer.case.rows // 2, answer.case.cols - 1))


@mutation(
    "Prim's algorithm with a list of walls",
    when=lambda answer: (
        _is_free(answer) and answer.case.generator == "prim" and not (answer.case.tunnels or answer.maze.free)
    ),
)
def prim_by_walls(answer: Answer) -> Answer:
    case, start = answer.case, answer.assignment.maze.root or (0, 0)
    return answer.with_passages(variants()["prim-by-walls"].carve(case.grid, case.rows, case.cols, start, answer.seed))


def _strategy(strategy: str) -> Mutation:
    return mutation(
        f"a growing tree that takes its {strategy} cell",
        when=lambda answer: _is_free(answer) and answer.case.generator == "growing-tree",
    )(lambda answer: answer.remade(strategy=strategy))


STRATEGIES = (_strategy("newest"), _strategy("oldest"))


@mutation(
    "the other hand on the wall, with no backtracking listed",
    each="solver",
    when=lambda answer: _is_free(answer) and answer.solver == "wall-follower",
)
def other_hand(answer: Answer) -> Answer:
    recipe = replace(answer.recipe, hand="left" if answer.recipe.hand == "right" else "right")
    walk = mazeref.solve(answer.maze, "wall-follower", recipe)
    return answer.claiming(path=walk.path, visits=dict.fromkeys(walk.visits))


def _may_be_long(answer: Answer) -> bool:
    return answer.solver == "any" and answer.solver not in answer.assignment.solving.shortest


@mutation("a path that is not a shortest one", each="solver", when=_may_be_long)
def any_path(answer: Answer) -> Answer:
    return answer.claiming(path=mazeref.solve(answer.maze, "dfs", answer.recipe).path)


@mutation(
    "a path that goes back on itself",
    each="solver",
    when=lambda answer: _may_be_long(answer) and answer.assignment.solving.may_revisit,
)
def wandering_path(answer: Answer) -> Answer:
    path = answer.solution.path
    return answer.claiming(path=(*path[:3], *path[1:]) if len(path) > 3 else path)


@mutation(
    "a path from the exit to the entrance", each="solver", when=lambda answer: answer.assignment.solving.either_way
)
def backwards(answer: Answer) -> Answer:
    return answer.claiming(path=answer.solution.path[::-1])


@mutation(
    "log lines around the answer",
    when=lambda answer: answer.case.gives_maze and answer.format != "json" and not answer.assignment.output.first_line,
)
def logged(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: f"[INFO] Reading the input\n{text}[INFO] Done\n")


@mutation("solvers in the opposite order", when=lambda answer: len(answer.solutions) > 1)
def solvers_reversed(answer: Answer) -> Answer:
    return replace(answer, solutions=answer.solutions[::-1])


@mutation("Windows line ends")
def windows_line_ends(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: text.replace("\n", "\r\n"))


@mutation("no line end after the last line")
def unended(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: text.removesuffix("\n"))


@mutation("blank lines at the end")
def padded(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: text + "\n\n")


@mutation("cells three characters wide", when=lambda answer: answer.is_usual_report and answer.case.grid == "square")
def wide_cells(answer: Answer) -> Answer:
    def widen(line: re.Match[str]) -> str:
        # The characters of cells and of the walls above them are at the odd places.
        return "".join(
            character if place % 2 == 0 else "---" if character == "-" else f" {character} "
            for place, character in enumerate(line[0])
        )

    return replace(answer, edit=lambda text: re.sub(r"(?m)^[+| ].*", widen, text))


@mutation(
    "JSON over many lines", when=lambda answer: answer.format == "json" and not answer.assignment.output.first_line
)
def indented(answer: Answer) -> Answer:
    return replace(answer, edit=lambda text: json.dumps(json.loads(text), indent=1, sort_keys=True))
