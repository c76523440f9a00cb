"""Which of a project's compiled methods a method may call. Where that cannot be told, it errs towards more."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from mazegrade.languages.java import bytecode as op
from mazegrade.languages.java.bytecode import Code
from mazegrade.languages.java.classfile import METHOD_HANDLE, STATIC, ClassFile, Member, Method

# Supertypes through which no library calls back.
_PASSIVE = ("java/lang/Object", "java/io/Serializable", "junit/framework/TestCase", "mazegrade/")


@dataclass(frozen=True, eq=False)
class Body:
    """A method that has code."""

    owner: ClassFile
    method: Method
    code: Code

    @cached_property
    def uses(self) -> set[Member]:
        """The methods and fields that it names. With a lambda or a method reference, all those of its class."""
        steps = self.code.instructions
        indexes = {step.index for step in steps if op.GET_STATIC <= step.opcode <= op.INVOKE_INTERFACE}
        if any(step.opcode == op.INVOKE_DYNAMIC for step in steps):
            handles = (entry for entry in self.owner.pool if entry and entry[0] == METHOD_HANDLE)
            indexes |= {int.from_bytes(entry[2:]) for entry in handles}
        return set(map(self.owner.member, indexes))


class CallGraph:
    def __init__(self, classes: Iterable[ClassFile]) -> None:
        self.classes = {compiled.name: compiled for compiled in classes}
        self.bodies = {name: list(_bodies(compiled)) for name, compiled in self.classes.items()}
        self._instance_methods = defaultdict(list)
        for body in (body for bodies in self.bodies.values() for body in bodies):
            if not body.method.flags & STATIC and body.method.name != "<init>":
                self._instance_methods[body.method.name, body.method.descriptor].append(body)

    def ancestry(self, name: str) -> list[str]:
        """A class, and all that it extends or implements, as far as the first types from outside the project."""
        names = [name]
        for each in names:
            if compiled := self.classes.get(each):
                names += [above for above in (compiled.parent, *compiled.interfaces) if above not in names]
        return names

    def declarations(self, member: Member) -> list[Body]:
        """The project's methods that a call names, inherited ones included."""
        bodies = (body for name in self.ancestry(member.owner) for body in self.bodies.get(name, ()))
        return [
            body for body in bodies if (body.method.name, body.method.descriptor) == (member.name, member.descriptor)
        ]

    def reach(self, starts: Iterable[Body]) -> set[Body]:
        reached = set(starts)
        pending = list(reached)
        while pending:
            new = {body for member in pending.pop().uses for body in self._set_off_by(member)} - reached
            reached |= new
            pending += new
        return reached

    def _set_off_by(self, member: Member) -> Iterator[Body]:
        if member.owner not in self.classes:
            return
        yield from self.declarations(member)
        yield from self._instance_methods.get((member.name, member.descriptor), ())
        # A library may call any method of a Runnable, a Comparator or a matcher that it is given.
        outside = (name for name in self.ancestry(member.owner) if name not in self.classes)
        is_callback = member.name == "<init>" and any(not name.startswith(_PASSIVE) for name in outside)
        for body in self.bodies[member.owner]:
            if body.method.name == "<clinit>" or (is_callback and not body.method.flags & STATIC):
                yield body


def _bodies(compiled: ClassFile) -> Iterator[Body]:
    for method in compiled.methods:
        for attribute in method.attributes:
            if attribute.name == "Code":
                yield Body(compiled, method, Code(compiled, compiled.content(attribute)))
