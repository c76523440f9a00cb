"""Writers of 7z and rar archives, for the tests and the fuzzer."""

import struct
import zlib


def seven_zip(files, options=""):
    import libarchive

    blocks = []
    with libarchive.custom_writer(lambda data: blocks.append(bytes(data)) or len(data), "7zip", options=options) as out:
        for name, content in files.items():
            out.add_file_from_memory(name, len(content), content)
    return b"".join(blocks)


def rar4(files, flags=0):
    """No free program writes rar, so this one stores the files without compression."""

    def block(kind, flags, body):
        header = struct.pack("<BHH", kind, flags, 7 + len(body)) + body
        return struct.pack("<H", zlib.crc32(header) & 0xFFFF) + header

    data = b"Rar!\x1a\x07\x00" + block(0x73, 0, bytes(6))
    for name, content in files.items():
        size, raw = len(content), name.encode()
        fields = struct.pack("<IIBIIBBHI", size, size, 3, zlib.crc32(content), 0, 20, 0x30, len(raw), 0o100644)
        data += block(0x74, 0x8000 | flags, fields + raw) + content
    return data + block(0x7B, 0, b"")


def rar5(files):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    def block(body):
        header = number(len(body)) + body
        return struct.pack("<I", zlib.crc32(header)) + header

    data = b"Rar!\x1a\x07\x01\x00" + block(b"\1\0\0")
    for name, content in files.items():
        size, raw, checksum = number(len(content)), name.encode(), struct.pack("<I", zlib.crc32(content))
        data += block(b"\2\2" + size + b"\4" + size + number(0o100644) + checksum + b"\0\1" + number(len(raw)) + raw)
        data += content
    return data + block(b"\5\0\0")
