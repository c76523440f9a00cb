"""Zip files that are the same, byte for byte, whenever their members are."""

import io
import stat
import zipfile
from collections.abc import Collection, Mapping

_UNIX = 3


def zipped(members: Mapping[str, bytes], executable: Collection[str] = ()) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members.items():
            member = zipfile.ZipInfo(name)
            member.create_system = _UNIX  # or unzip ignores the mode of a file that was packed on Windows
            member.external_attr = (stat.S_IFREG | (0o755 if name in executable else 0o644)) << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
