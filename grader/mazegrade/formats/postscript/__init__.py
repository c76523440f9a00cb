"""The pathfinder assignment's maze.ps."""
