"""Fills the templates of the files that `init` writes."""

from jinja2 import Environment, PackageLoader, StrictUndefined


def render(name: str, /, **values: object) -> bytes:
    """None of these files is HTML, so nothing is escaped: quote a value for the shell before passing it."""
    environment = Environment(
        loader=PackageLoader(__package__), undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    return environment.get_template(f"{name}.jinja").render(values).encode()
