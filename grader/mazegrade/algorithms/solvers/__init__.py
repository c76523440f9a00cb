"""One file for each solver, which calls `add_solver`."""
