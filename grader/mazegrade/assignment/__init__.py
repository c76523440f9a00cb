"""assignment.toml: its schema, its loader and the presets."""
