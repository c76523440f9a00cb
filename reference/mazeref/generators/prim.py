"""Prim's algorithm, in the version that keeps a frontier of cells."""

from mazeref.generators.site import Carving, Site
from mazeref.random_sources import take_at_random


def prim(site: Site) -> Carving:
    """Take a random cell from the frontier, join it to a random neighbour in the tree, and extend the frontier."""
    neighbours, tunnels, below = site.neighbours, site.tunnels, site.below
    in_tree = site.flags(False)
    unseen = site.flags(True)
    frontier: list[int] = []

    def add_to_tree(cell: int) -> list[int]:
        """Its unseen neighbours join the frontier. Those that are already in the tree are returned."""
        in_tree[cell] = True
        tree_neighbours = []
        for other in neighbours[cell]:
            if in_tree[other]:
                tree_neighbours.append(other)
            elif unseen[other]:
                unseen[other] = False
                frontier.append(other)
        return tree_neighbours

    for cell in site.joined_to(site.choose_start()):
        add_to_tree(cell)
    while frontier:
        cell = take_at_random(frontier, below)
        if in_tree[cell]:  # a tunnel brought it in while it waited
            continue
        choices = add_to_tree(cell)
        yield choices[below(len(choices))], cell
        if cell in tunnels:
            for far_end in site.joined_to(cell)[1:]:
                add_to_tree(far_end)
