"""A braid: a maze with loops and no dead end."""

from mazeref.errors import MazeError
from mazeref.generators.backtracker import backtracker
from mazeref.generators.site import Carving, Site
from mazeref.grid import OUTSIDE, spell


def braid(site: Site) -> Carving:
    """Run the backtracker, then knock down one more wall, at random, in each cell that is still a dead end."""
    links = [list(site.tunnels.get(cell, ())) for cell in range(len(site.neighbours))]

    def link(one: int, other: int) -> tuple[int, int]:
        links[one].append(other)
        links[other].append(one)
        return one, other

    for passage in backtracker(site):
        yield link(*passage)

    for cell, linked in enumerate(links):
        if len(linked) < 2:
            walled = [other for other in site.neighbours[cell] if other != OUTSIDE and other not in linked]
            if not walled:
                raise MazeError(
                    f"a {site.grid.rows}x{site.grid.cols} grid is too thin for a braid: {spell(site.grid.cells[cell])} "
                    "has fewer than two neighbours, so it is always a dead end. Use at least 2 rows and 2 columns"
                )
            yield link(cell, walled[site.below(len(walled))])
