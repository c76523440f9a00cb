"""Kruskal's algorithm, with the walls sampled without replacement."""

from mazeref.generators.disjoint_sets import DisjointSets
from mazeref.generators.site import Carving, Site
from mazeref.grid import OUTSIDE
from mazeref.random_sources import take_at_random


def kruskal(site: Site) -> Carving:
    """Knock down random walls, but only between cells that are not yet connected, until all are."""
    regions = DisjointSets(len(site.neighbours))
    for cell, far_ends in site.tunnels.items():
        for end in far_ends:
            regions.union(cell, end)

    sides = len(site.grid.sides)
    walls = list(range(len(site.neighbours) * sides))  # every side of every cell
    while regions.count > 1:
        cell, side = divmod(take_at_random(walls, site.below), sides)
        other = site.neighbours[cell][side]
        if other != OUTSIDE and regions.union(cell, other):
            yield cell, other
