"""Prim's algorithm, in the version that keeps a frontier of cells."""

from mazeref.generators.site import Carving, Site
from mazeref.random_sources import take_at_random


def prim(site: Site) -> Carving:
    """Take a random cell from the frontier, join it to a random neighbour in the tree, and extend the frontier."""
    neighbours, tunnels, below = site.neighbours, site.tunnels, site.below
    in_tree = site.flags(False)
    unseen = site.flags(True)
    frontier: list[int] = []

    def add_to_tree(cell: int) -> None:
        for member in site.joined_to(cell) if cell in tunnels else (cell,):
            in_tree[member], unseen[member] = True, False
            for other in neighbours[member]:
                if unseen[other]:
                    unseen[other] = False
                    frontier.append(other)

    add_to_tree(site.choose_start())
    while frontier:
        cell = take_at_random(frontier, below)
        if in_tree[cell]:  # a tunnel brought it in while it waited
            continue
        choices = [other for other in neighbours[cell] if in_tree[other]]
        yield choices[below(len(choices))], cell
        add_to_tree(cell)
