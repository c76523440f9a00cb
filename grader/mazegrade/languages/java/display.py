"""The lines of a project that need a display, and so cannot be tested on the grader's machine."""

import re
from collections import defaultdict

from mazegrade.languages.java.calls import Body, CallGraph
from mazegrade.languages.java.classfile import STATIC, Member

# AWT's points, colours, shapes and images work without a display, and students use Point for a cell.
_DISPLAY = re.compile(
    r"java/awt/(?!Point\b|Dimension|Color|Rectangle|Polygon|List\b|geom/|image/)"
    r"|javax/swing/(?!tree/)|javafx/(?!util/)|java/applet/|StdDraw\b"
)
_WINDOW = re.compile(r"(java/a(wt|pplet)|javax/swing)/J?(Frame|Dialog|Window|Applet)|javafx/application/Application")


def display_lines(graph: CallGraph) -> dict[str, set[int]]:
    """The lines of each method that uses Swing, AWT or JavaFX, by source file as "maze/Viewer.java"."""
    lines: dict[str, set[int]] = defaultdict(set)
    for name, bodies in graph.bodies.items():
        shown = [body for body in bodies if _needs_display(body, graph)]
        makers = {{"<init>": "new", "<clinit>": "static"}.get(body.method.name, body.method.name) for body in shown}
        handlers = tuple(f"lambda${maker}$" for maker in makers)
        for body in bodies:
            if body in shown or body.method.name.startswith(handlers):
                lines[f"{name.rpartition('/')[0]}/{body.owner.source_file}"] |= body.code.lines
    return lines


def _needs_display(body: Body, graph: CallGraph) -> bool:
    above = graph.ancestry(body.owner.name)
    is_listener = "$" in body.owner.name and any(map(_DISPLAY.search, above))
    if not body.method.flags & STATIC and (is_listener or any(map(_WINDOW.fullmatch, above))):
        return True
    return bool(_DISPLAY.search(body.method.descriptor)) or any(_shows(member, graph) for member in body.uses)


def _shows(member: Member, graph: CallGraph) -> bool:
    if member.name.startswith("lambda$"):  # `uses` holds every lambda of the class, whichever method made it
        return False
    above = graph.ancestry(member.owner)
    is_inherited = member.descriptor.startswith("(") and not graph.declarations(member)
    return (
        bool(_DISPLAY.search(f"{member.owner} {member.descriptor}"))
        or any(map(_WINDOW.fullmatch, above))
        or (is_inherited and any(map(_DISPLAY.search, above)))
    )
