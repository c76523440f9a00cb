"""A wheel of the running mazegrade, packed from its installed files. It needs no checkout and no network."""

from base64 import urlsafe_b64encode
from hashlib import sha256
from importlib.metadata import distribution
from pathlib import Path

import mazegrade
import mazeref
from mazegrade.scaffold.packing import zipped

_WHEEL = "Wheel-Version: 1.0\nGenerator: mazegrade\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def own_wheel() -> tuple[str, bytes]:
    """The wheel's file name and its bytes."""
    installed = distribution("mazegrade")
    stem = f"mazegrade-{installed.version}"
    members = {}
    for package in (mazegrade, mazeref):
        folder = Path(package.__path__[0])
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                members[path.relative_to(folder.parent).as_posix()] = path.read_bytes()
    for name in ("METADATA", "entry_points.txt"):
        members[f"{stem}.dist-info/{name}"] = (installed.read_text(name) or "").encode()
    members[f"{stem}.dist-info/WHEEL"] = _WHEEL.encode()
    record = f"{stem}.dist-info/RECORD"
    members[record] = "".join([*(_record_line(*member) for member in members.items()), f"{record},,\n"]).encode()
    return f"{stem}-py3-none-any.whl", zipped(members)


def _record_line(name: str, data: bytes) -> str:
    return f"{name},sha256={urlsafe_b64encode(sha256(data).digest()).decode().rstrip('=')},{len(data)}\n"
