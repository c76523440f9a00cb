"""How the names in an archive become names that are safe to write."""

import os
import re
import unicodedata
from collections.abc import Iterable

from mazegrade.intake.allowance import FOLDER_DEPTH, PATH_BYTES, Unopenable

_UNSAFE = re.compile(r'[\x00-\x1f<>:"|?*]|[. ]$' if os.name == "nt" else r"[\x00-\x1f]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_NAME_BYTES = 255


def decode_name(raw: bytes, legacy: str) -> str:
    """Archives often hold UTF-8 without saying so. Other bytes are read in the format's historical code page."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        if b"/" in raw:
            # In Shift JIS, GBK and Big5 a character's second byte may be that of a backslash.
            raw = re.sub(rb"(?<=[\x80-\xff])\\", b"_", raw)
        return raw.decode(legacy, errors="replace")


def safe_parts(name: str) -> tuple[str, ...]:
    """The folders and file name under which an archive's entry is written. They never lead out of its folder."""
    relative = re.sub(r"^[A-Za-z]:(?=/)", "", name.replace("\\", "/"))
    parts = tuple(_safe_part(part) for part in relative.split("/") if part not in ("", ".", ".."))
    check_depth(parts)
    return parts


def check_depth(parts: Iterable[str]) -> None:
    lengths = [len(os.fsencode(part)) + 1 for part in parts]
    if len(lengths) > FOLDER_DEPTH or sum(lengths) > PATH_BYTES:
        raise Unopenable(f"a path in it is past the limit of {FOLDER_DEPTH} folders or {PATH_BYTES} bytes")


def _safe_part(part: str) -> str:
    # macOS stores accents apart from their letters, and javac then finds no file for the class.
    encoded = _UNSAFE.sub("_", unicodedata.normalize("NFC", part)).encode("utf-8", errors="replace")
    if len(encoded) > _NAME_BYTES:
        encoded = encoded[: _NAME_BYTES - 100] + encoded[-100:]
    part = encoded.decode("utf-8", errors="ignore")
    return f"_{part}" if os.name == "nt" and _WINDOWS_DEVICE.match(part) else part


def left_out(names: list[str]) -> list[str]:
    return [f"Left out, as not a file of the submission or a link to one: {listed(names)}."] if names else []


def listed(names: list[str]) -> str:
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
