"""A method's instructions (JVM specification, chapter 6), and the edits that move none of them."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass

from mazegrade.languages.java.classfile import ClassFile, u2

DUP, RETURN, GET_STATIC, NEW, THROW = 0x59, 0xB1, 0xB2, 0xBB, 0xBF
INVOKE_VIRTUAL, INVOKE_SPECIAL, INVOKE_STATIC, INVOKE_INTERFACE, INVOKE_DYNAMIC = range(0xB6, 0xBB)
LOADS_OF_OBJECTS = (0x19, *range(0x2A, 0x2E))
_STORES_AND_SHUFFLES = (0x3A, *range(0x4B, 0x4F), *range(0x57, 0x60))
_JUMPS = (*range(0x99, 0xA9), 0xC6, 0xC7)
_INCREMENT, _TABLE_SWITCH, _LOOKUP_SWITCH, _WIDE = 0x84, 0xAA, 0xAB, 0xC4
# The length of each instruction that has operands of a fixed size.
_LENGTHS = {
    **dict.fromkeys((0x10, 0x12, *range(0x15, 0x1A), *range(0x36, 0x3B), 0xA9, 0xBC), 2),
    **dict.fromkeys((0x11, 0x13, 0x14, _INCREMENT, *_JUMPS, *range(GET_STATIC, 0xB9), NEW, 0xBD, 0xC0, 0xC1), 3),
    0xC5: 4,
    **dict.fromkeys((INVOKE_INTERFACE, INVOKE_DYNAMIC, 0xC8, 0xC9), 5),
}
_OBJECT, _UNINITIALISED, _FULL_FRAME = 7, 8, 255


@dataclass(frozen=True)
class Instruction:
    at: int
    opcode: int
    operands: bytes

    @property
    def index(self) -> int:
        """The entry of the pool that a call, a `new` or a use of a field names."""
        return int.from_bytes(self.operands[:2])

    @property
    def target(self) -> int | None:
        """Where it may jump to, unless it is a switch."""
        return self.at + int.from_bytes(self.operands, signed=True) if self.opcode in _JUMPS else None


class Code:
    """The content of a Code attribute."""

    def __init__(self, owner: ClassFile, data: bytes) -> None:
        self.owner = owner
        self._stack_and_locals = data[:4]
        end = 8 + int.from_bytes(data[4:8])
        self._code = bytearray(data[8:end])
        at = end + 2 + 8 * int.from_bytes(data[end : end + 2])
        self._handlers = data[end:at]
        self._attributes: list[tuple[int, bytes]] = []  # each name's place in the pool, and the content
        at += 2
        while at < len(data):
            name, length = struct.unpack_from(">HI", data, at)
            self._attributes.append((name, data[at + 6 : at + 6 + length]))
            at += 6 + length
        self.instructions = list(_instructions(data[8:end]))

    def __bytes__(self) -> bytes:
        attributes = [struct.pack(">HI", name, len(content)) + content for name, content in self._attributes]
        head = self._stack_and_locals + struct.pack(">I", len(self._code))
        return b"".join([head, self._code, self._handlers, u2(len(attributes)), *attributes])

    @property
    def lines(self) -> set[int]:
        """The lines of the source that it was compiled from."""
        tables = (content for name, content in self._attributes if self.owner.text(name) == "LineNumberTable")
        return {line for table in tables for _, line in struct.iter_unpack(">HH", table[2:])}

    def set_call(self, call: Instruction, opcode: int, index: int) -> None:
        self._code[call.at : call.at + 3] = bytes([opcode]) + u2(index)

    def remove_new(self, number: int) -> bool:
        """Blank out the `new` with this number and its `dup`, if the object then only waits on the stack."""
        new, dup, following = self.instructions[number : number + 3]
        if dup.opcode != DUP or following.opcode in _STORES_AND_SHUFFLES:
            return False
        self._code[new.at : following.at] = bytes(following.at - new.at)
        unmade = bytes([_UNINITIALISED]) + u2(new.at)
        self._attributes = [
            (name, _frames_without(content, unmade) if self.owner.text(name) == "StackMapTable" else content)
            for name, content in self._attributes
        ]
        return True


def _instructions(code: bytes) -> Iterator[Instruction]:
    at = 0
    while at < len(code):
        opcode = code[at]
        end = at + _LENGTHS.get(opcode, 1)
        table = (at + 4) & ~3  # a switch's operands start at a multiple of four
        if opcode == _TABLE_SWITCH:
            low, high = struct.unpack_from(">ii", code, table + 4)
            end = table + 12 + 4 * max(high - low + 1, 0)
        elif opcode == _LOOKUP_SWITCH:
            end = table + 8 + 8 * int.from_bytes(code[table + 4 : table + 8])
        elif opcode == _WIDE:
            end = at + (6 if code[at + 1] == _INCREMENT else 4)
        yield Instruction(at, opcode, code[at + 1 : end])
        at = end


def _frames_without(table: bytes, unwanted: bytes) -> bytes:
    """A StackMapTable with one type taken off every stack. Only a full frame can hold both copies of a new object."""
    parts, at = [table[:2]], 2
    while at < len(table):
        start, kind = at, table[at]
        at += 1 if kind < 128 else 3
        if kind == _FULL_FRAME:
            _, stack_at = _types(table, at + 2, int.from_bytes(table[at : at + 2]))
            stack, at = _types(table, stack_at + 2, int.from_bytes(table[stack_at : stack_at + 2]))
            kept = [item for item in stack if item != unwanted]
            parts += [table[start:stack_at], u2(len(kept)), *kept]
        else:
            has_one_on_stack = 64 <= kind < 128 or kind == 247
            _, at = _types(table, at, 1 if has_one_on_stack else max(kind - 251, 0))
            parts.append(table[start:at])
    return b"".join(parts)


def _types(table: bytes, at: int, count: int) -> tuple[list[bytes], int]:
    """So many of a frame's types, and the place after them."""
    types = []
    for _ in range(count):
        types.append(table[at : at + (3 if table[at] in (_OBJECT, _UNINITIALISED) else 1)])
        at += len(types[-1])
    return types, at
