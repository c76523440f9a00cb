"""Prints the maze with a shortest path, and the path's length."""

import sys
from collections import deque

with open(sys.argv[1]) as file:
    grid = [list(line) for line in file.read().splitlines()]
tiles = {(row, col): mark for row, line in enumerate(grid) for col, mark in enumerate(line) if mark != "#"}
start, goal = (next(cell for cell in tiles if tiles[cell] == mark) for mark in "SG")

parents, waiting = {start: None}, deque([start])
while waiting:
    row, col = cell = waiting.popleft()
    for near in ((row + 1, col), (row, col + 1), (row - 1, col), (row, col - 1)):
        if near in tiles and near not in parents:
            parents[near] = cell
            waiting.append(near)

if goal not in parents:
    print("No way through")
    sys.exit()
steps, cell = 1, parents[goal]
while cell != start:
    grid[cell[0]][cell[1]] = "*"
    steps, cell = steps + 1, parents[cell]
print(*map("".join, grid), f"Steps taken: {steps}", sep="\n")
