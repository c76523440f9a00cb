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
        cell = stack.pop()
        choices = []
        for other in neighbours[cell]:
            if unvisited[other]:
                choices.append(other)
        if not choices:
            continue
        count = len(choices)
        if count > 1:  # or there is nothing to come back for
            stack.append(cell)
        chosen = choices[below(count)]
        yield cell, chosen
        unvisited[chosen] = False
        stack.append(chosen)
        if chosen in tunnels:
            for far_end in site.joined_to(chosen)[1:]:
                unvisited[far_end] = False
                stack.append(far_end)
