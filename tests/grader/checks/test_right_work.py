"""Right work that departs from the usual layout keeps its marks, and one fault is charged once."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from student import ANY_TREE, correct_work, failures, judged, numbered, only


def blocks_of(work):
    """Each part of a report, with the heading that it stands under."""
    blocks, heading = [], ""
    for block in work.text().split("\n\n"):
        if block.endswith(":"):
            heading = block + "\n"
        blocks.append((heading, block))
    return blocks


@pytest.mark.parametrize("headings", [True, False])
def test_any_grids_may_be_printed_again(headings):
    for seed in range(150):
        dice = random.Random(seed)
        blocks = blocks_of(correct_work(dice.randint(2, 6), dice.randint(3, 6), seed))
        parts, ending = [], []
        for heading, block in blocks:
            parts += [block] if headings or not block.endswith(":") else []
            if block.startswith("+"):
                parts += [block] * dice.choice([0, 0, 1, 2])
                ending += [heading * (headings and dice.random() < 0.7) + block] * dice.choice([0, 0, 1])
        dice.shuffle(ending)
        report = judged("\n\n".join(parts + ending), ANY_TREE)
        assert (seed, report.score, failures(report)) == (seed, 100, set())


def test_a_wrong_grid_does_not_hide_behind_a_right_one():
    work = correct_work(5, 5, 1)
    wrong = {**work.answers["dfs"].numbers, (0, 0): 7}
    assert ("visits.order", "dfs") in failures(judged(f"{work.text()}\nDFS:\n{work.drawing(wrong)}", ANY_TREE))


@pytest.mark.parametrize("mark", [" ", "*"])
def test_a_generators_frames_may_repeat(mark):
    work = correct_work(4, 5, 2)
    frame, frames = nx.empty_graph(work.maze), []
    for step, passage in enumerate(work.maze.edges):
        frames += [work.drawing({passage[0]: mark}, frame)] * (1 + step % 3)
        frame.add_edge(*passage)
    frames += [work.drawing()] * 3
    report = judged("\n".join([*frames, work.text()]), ANY_TREE)
    assert (report.score, len(report.mazes)) == (100, 1)
    assert len(judged("\n".join(frames)).mazes) == 1


def discovery_times(work, visits, first):
    depths = nx.single_source_shortest_path_length(work.maze, (0, 0))
    return {cell: (first + 2 * visit - depths[cell]) % 10 for visit, cell in enumerate(visits)}


@pytest.mark.parametrize("first", [0, 1])
def test_a_dfs_may_show_discovery_times(first):
    for seed in range(30):
        work = correct_work(9, 9, seed)
        dfs = work.answers["dfs"]
        dfs.numbers = discovery_times(work, dfs.numbers, first)
        report = judged(work.text(), ANY_TREE)
        assert report.score == 100
    assert "discovery times" in only(report, "output.format").message


def test_discovery_times_still_show_a_search_that_goes_on():
    work = correct_work(9, 9, 1)
    dfs = work.answers["dfs"]
    dfs.numbers, dfs.visited = discovery_times(work, dfs.whole_search, 1), 81
    assert failures(judged(work.text(), ANY_TREE)) == {("visits.stop", "dfs")}


def test_a_corner_may_be_open_on_both_outer_sides():
    text = replace(correct_work(4, 4, 1), gaps={(0, 1), (1, 0), (8, 7), (7, 8)}).text()
    for report in (judged(text, ANY_TREE), judged(text)):
        assert report.score == 100
        assert "open on 2 sides of (3,3)" in only(report, "output.format").message


def test_a_mark_may_cover_a_wall_beside_the_path_but_not_one_on_it():
    bare = "+ +-+-+\n|     |\n+-+ +-+\n|     |\n+-+-+ +\n\n"
    beside = judged(bare + "+ +-+-+\n|###  |\n+#+#+-+\n|  ###|\n+-+-+ +\n")
    assert (failures(beside), "covers a wall" in only(beside, "output.format").message) == (set(), True)
    assert ("maze.same", None) in failures(judged(bare + "+ +-+-+\n|#####|\n+-+ +#+\n|    #|\n+-+-+ +\n"))


@pytest.mark.parametrize("solver", ["dfs", "bfs"])
@pytest.mark.parametrize("stops", [True, False])
def test_a_wrong_order_costs_the_stop_only_if_the_search_goes_on(solver, stops):
    for seed in range(30):
        work = correct_work(7, 7, seed)
        own = work.answers[solver]
        if not stops and len(own.numbers) > 45:
            continue
        visits = list(own.numbers if stops else own.whole_search)
        visits[1], visits[4] = visits[4], visits[1]
        own.numbers = numbered(visits)
        report = judged(work.text(), ANY_TREE)
        assert ("visits.order", solver) in failures(report)
        # One time in ten, the exit's last digit is that of the last visit by chance.
        if stops or (len(visits) - 1 - visits.index((6, 6))) % 10:
            assert (only(report, "visits.stop", solver).status == "passed") == stops
