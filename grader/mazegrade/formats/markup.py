"""Undoes what a web page does to text. Every line keeps its number."""

import html
import re

from mazegrade.text import plain

_TAGS = re.compile(r"</?(?:pre|code|tt|html|body|span|font|div|br|b|p)(?: [^<>\n]{0,200})?/?>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:nbsp|lt|gt|amp|quot|#[0-9]{1,5}|#x[0-9a-fA-F]{1,4});")


def without_markup(text: str) -> str:
    if "<" in text:
        text = _TAGS.sub("", text)
    if "&" in text:
        text = _ENTITY.sub(lambda entity: plain(html.unescape(entity[0])).replace("\n", " "), text)
    return text
