"""One file for each generator, which calls `add_generator`."""
