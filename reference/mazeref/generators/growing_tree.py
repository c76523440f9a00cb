"""The growing tree. Always growing from the newest cell makes it the backtracker; from a random one, much like Prim."""

from mazeref.generators.site import Carving, Site


def growing_tree(site: Site) -> Carving:
    """Select an active cell. Carve to a random unvisited neighbour, which becomes active; if it has none, retire it."""
    unvisited = site.flags(True)
    active: list[int] = []  # oldest first

    def activate(cell: int) -> None:
        for member in site.joined_to(cell):
            unvisited[member] = False
            active.append(member)

    activate(site.choose_start())
    while active:
        index = _select(site, len(active))
        choices = [other for other in site.neighbours[active[index]] if unvisited[other]]
        if choices:
            chosen = choices[site.below(len(choices))]
            yield active[index], chosen
            activate(chosen)
        else:
            del active[index]


def _select(site: Site, count: int) -> int:
    strategy = site.recipe.strategy
    if strategy == "mix":
        strategy = "newest" if site.below(100) < site.recipe.newest_percent else "random"
    if strategy == "newest":
        return count - 1
    if strategy == "oldest":
        return 0
    return site.below(count)
