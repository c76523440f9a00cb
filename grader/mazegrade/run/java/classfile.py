"""As much of the class file format (JVM specification, chapter 4) as it takes to redirect calls."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

UTF8, CLASS, METHOD, INTERFACE_METHOD, NAME_AND_TYPE, METHOD_HANDLE = 1, 7, 10, 11, 12, 15
STATIC = 0x0008
_LONG, _DOUBLE = 5, 6
_SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, 19: 2, 20: 2}
_MAGIC = b"\xca\xfe\xba\xbe"
_HEADER = 8


class BadClassFile(ValueError):
    pass


@dataclass(frozen=True)
class Member:
    """A method, as another class names it."""

    owner: str  # "java/util/Random"
    name: str
    descriptor: str


@dataclass(frozen=True)
class Attribute:
    name: str
    start: int  # of its length, in the body
    end: int


@dataclass(frozen=True)
class Method:
    flags: int
    name: str
    descriptor: str
    attributes: tuple[Attribute, ...]


def u2(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}H", *numbers)


class ClassFile:
    """A constant pool that can be edited, and the bytes after it. Raises BadClassFile."""

    def __init__(self, data: bytes) -> None:
        self._header = data[:_HEADER]
        self.pool = [b""]  # each entry with its tag; 0 is unused, as is the one after a long or a double
        try:
            if not data.startswith(_MAGIC):
                raise BadClassFile("it does not begin as a class file does")
            at, count = _HEADER + 2, int.from_bytes(data[_HEADER : _HEADER + 2])
            while len(self.pool) < count:
                tag = data[at]
                end = at + 1 + (2 + int.from_bytes(data[at + 1 : at + 3]) if tag == UTF8 else _SIZES[tag])
                self.pool += [data[at:end], b""] if tag in (_LONG, _DOUBLE) else [data[at:end]]
                at = end
            self.body = data[at:]
            self.name = self._class_name(self._number(2))
            self.parent = self._class_name(self._number(4)) if self._number(4) else ""
            self.methods, attributes = self._members()
            named = [self.text(self._number(each.start + 4)) for each in attributes if each.name == "SourceFile"]
            self.source_file = named[0] if named else self.name.rpartition("/")[2].partition("$")[0] + ".java"
            self.calls = dict(self._calls())  # by index in the pool
        except (LookupError, struct.error) as error:
            raise BadClassFile("it is damaged") from error

    def __bytes__(self) -> bytes:
        return self._header + u2(len(self.pool)) + b"".join(self.pool) + self.body

    def text(self, index: int) -> str:
        return self.pool[index][3:].decode("utf-8", "replace")

    def add(self, tag: int, content: bytes) -> int:
        self.pool.append(bytes([tag]) + content)
        return len(self.pool) - 1

    def method_entry(self, member: Member) -> bytes:
        """An entry of the pool that names this method. What it points at is added."""
        owner, name, descriptor = (
            self.add(UTF8, u2(len(text)) + text.encode()) for text in (member.owner, member.name, member.descriptor)
        )
        return bytes([METHOD]) + u2(self.add(CLASS, u2(owner)), self.add(NAME_AND_TYPE, u2(name, descriptor)))

    def _number(self, at: int) -> int:
        number: int = struct.unpack_from(">H", self.body, at)[0]
        return number

    def _class_name(self, index: int) -> str:
        return self.text(int.from_bytes(self.pool[index][1:]))

    def _calls(self) -> Iterator[tuple[int, Member]]:
        for index, entry in enumerate(self.pool):
            if entry and entry[0] in (METHOD, INTERFACE_METHOD):
                owner, signature = struct.unpack(">HH", entry[1:])
                name, descriptor = struct.unpack(">HH", self.pool[signature][1:])
                yield index, Member(self._class_name(owner), self.text(name), self.text(descriptor))

    def _members(self) -> tuple[list[Method], tuple[Attribute, ...]]:
        """The methods, and the class's own attributes."""
        at = 8 + 2 * self._number(6)
        for _ in ("fields", "methods"):
            members = []
            count, at = self._number(at), at + 2
            for _ in range(count):
                flags, name, descriptor = struct.unpack_from(">HHH", self.body, at)
                attributes, at = self._attributes(at + 6)
                members.append(Method(flags, self.text(name), self.text(descriptor), attributes))
        return members, self._attributes(at)[0]

    def _attributes(self, at: int) -> tuple[tuple[Attribute, ...], int]:
        attributes = []
        count, at = self._number(at), at + 2
        for _ in range(count):
            name, length = struct.unpack_from(">HI", self.body, at)
            attributes.append(Attribute(self.text(name), at + 2, at + 6 + length))
            at = attributes[-1].end
        return tuple(attributes), at
