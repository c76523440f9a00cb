"""The recursive backtracker: a depth-first search that takes its neighbours at random."""

from mazeref.generators.site import Carving, Site


def backtracker(site: Site) -> Carving:
    """Carve on to a random unvisited neighbour; where there is none, back up to the last cell that has one."""
    neighbours, tunnels, below = site.neighbours, site.tunnels, site.below
    unvisited = site.flags(True)
    stack = site.joined_to(site.choose_start())
    for cell in stack:
        unvisited[cell] = False

    while stack:
        cell = stack[-1]
        choices = [other for other in neighbours[cell] if unvisited[other]]
        if not choices:
            stack.pop()
            continue
        chosen = choices[below(len(choices))]
        yield cell, chosen
        for reached in site.joined_to(chosen) if chosen in tunnels else (chosen,):
            unvisited[reached] = False
            stack.append(reached)
