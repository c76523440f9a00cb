"""How to add a check, a format, a language, a solver or a generator, from a plugin file or an installed package."""

__all__: list[str] = []
