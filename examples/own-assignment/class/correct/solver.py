"""Floods the maze from the goal, then walks downhill from the start."""

import sys
from pathlib import Path

text = Path(sys.argv[1]).read_text()
width = text.index("\n") + 1
distance = {text.index("G"): 0}
front = list(distance)
for place in front:
    for step in (1, -1, width, -width):
        if 0 <= place + step < len(text) and text[place + step] in ".S" and place + step not in distance:
            distance[place + step] = distance[place] + 1
            front.append(place + step)

here = text.index("S")
if here in distance:
    shown, length = list(text), distance[here]
    while distance[here] > 1:
        here = min((here + step for step in (1, -1, width, -width)), key=lambda near: distance.get(near, len(text)))
        shown[here] = "*"
    print("".join(shown) + f"Steps taken: {length}")
else:
    print("No way through")
