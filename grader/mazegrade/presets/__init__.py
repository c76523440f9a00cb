"""One folder for each course: its preset.toml, and any mazes, driver, harness or checks of its own."""
