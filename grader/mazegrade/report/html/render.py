"""Fills a template, and inlines its styles and its script."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mazegrade.display import marks, printable


def render(page: str, /, **values: object) -> str:
    """The page made of templates/PAGE.html."""
    return _environment().get_template(f"{page}.html").render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_cleaned,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(static=_static, script_hash=_script_hash)
    environment.filters.update(marks=marks, counted=_counted)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


def _cleaned(value: object) -> object:
    """Escaping leaves control characters and lone surrogates, which no page can hold."""
    return printable(value) if type(value) is str else value


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


@cache
def _static(name: str) -> Markup:
    return Markup(files(__package__).joinpath("static", name).read_text(encoding="utf-8"))


def _script_hash(name: str) -> str:
    """Names one of our scripts in the page's content security policy, which lets no other run."""
    return "sha256-" + b64encode(sha256(_static(name).encode()).digest()).decode()
