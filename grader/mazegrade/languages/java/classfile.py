"""As much of the class file format (JVM specification, chapter 4) as it takes to follow and redirect calls."""

import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass

UTF8, CLASS, METHOD, INTERFACE_METHOD, NAME_AND_TYPE, METHOD_HANDLE = 1, 7, 10, 11, 12, 15
STATIC = 0x0008
_LONG, _DOUBLE = 5, 6
_SIZES = {3: 4, 4: 4, 5: 8, 6: 8, 7: 2, 8: 2, 9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, 19: 2, 20: 2}
_MAGIC = b"\xca\xfe\xba\xbe"
_HEADER = 8
_MAINS = ("([Ljava/lang/String;)V", "()V")


class BadClassFile(ValueError):
    pass


@dataclass(frozen=True)
class Member:
    """A method or field, as another class names it."""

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
            self.name = self.class_name(self._number(2))
            self.parent = self.class_name(self._number(4)) if self._number(4) else ""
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

    def add_method(self, member: Member) -> int:
        self.pool.append(self.method_entry(member))
        return len(self.pool) - 1

    def content(self, attribute: Attribute) -> bytes:
        return self.body[attribute.start + 4 : attribute.end]

    def edit_code(self, change: Callable[[Method, bytes], bytes]) -> None:
        """Replace the content of each method's Code attribute with what `change` makes of it."""
        for method in reversed(self.methods):  # from the end, so that the places of the others stay true
            for code in (attribute for attribute in method.attributes if attribute.name == "Code"):
                new = change(method, self.content(code))
                self.body = self.body[: code.start] + struct.pack(">I", len(new)) + new + self.body[code.end :]
        self.methods = self._members()[0]

    def set_parent(self, name: str) -> None:
        self.body = self.body[:4] + u2(self._add_class(name)) + self.body[6:]

    def add_interface(self, name: str) -> None:
        if name not in self.interfaces:
            count = self._number(6)
            end = 8 + 2 * count
            self.body = self.body[:6] + u2(count + 1) + self.body[8:end] + u2(self._add_class(name)) + self.body[end:]
            self.methods = self._members()[0]

    @property
    def interfaces(self) -> list[str]:
        return [self.class_name(self._number(8 + 2 * number)) for number in range(self._number(6))]

    @property
    def has_main(self) -> bool:
        return any(method.name == "main" and method.descriptor in _MAINS for method in self.methods)

    def member(self, index: int) -> Member:
        """The method or field that this entry of the pool names."""
        owner, signature = struct.unpack(">HH", self.pool[index][1:])
        name, descriptor = struct.unpack(">HH", self.pool[signature][1:])
        return Member(self.class_name(owner), self.text(name), self.text(descriptor))

    def annotations(self, method: Method) -> dict[str, set[str]]:
        """The type of each of a method's annotations, with the names of the elements that it is given."""
        found = {}
        for attribute in method.attributes:
            if attribute.name == "RuntimeVisibleAnnotations":
                at = attribute.start + 6
                while at < attribute.end:
                    kind = self.text(self._number(at))
                    found[kind], at = self._elements(at)
        return found

    def _elements(self, at: int) -> tuple[set[str], int]:
        """The names of the elements of the annotation at this place, and the place after it."""
        names, count, at = set(), self._number(at + 2), at + 4
        for _ in range(count):
            names.add(self.text(self._number(at)))
            at = self._after_value(at + 2)
        return names, at

    def _after_value(self, at: int) -> int:
        tag = chr(self.body[at])
        if tag == "@":
            return self._elements(at + 1)[1]
        end = at + (5 if tag == "e" else 3)
        for _ in range(self._number(at + 1) if tag == "[" else 0):
            end = self._after_value(end)
        return end

    def _add_class(self, name: str) -> int:
        return self.add(CLASS, u2(self.add(UTF8, u2(len(name)) + name.encode())))

    def _number(self, at: int) -> int:
        number: int = struct.unpack_from(">H", self.body, at)[0]
        return number

    def class_name(self, index: int) -> str:
        return self.text(int.from_bytes(self.pool[index][1:]))

    def _calls(self) -> Iterator[tuple[int, Member]]:
        for index, entry in enumerate(self.pool):
            if entry and entry[0] in (METHOD, INTERFACE_METHOD):
                yield index, self.member(index)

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
