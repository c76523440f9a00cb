"""Changes to compiled classes. No instruction moves, so line numbers and stack traces stay the student's own."""

import struct
from collections.abc import Mapping

from mazegrade.run.java.classfile import METHOD_HANDLE, STATIC, UTF8, ClassFile, Member, u2

_NOP, _DUP, _RETURN, _INVOKE_SPECIAL, _INVOKE_STATIC, _NEW = b"\x00", b"\x59", b"\xb1", b"\xb7", b"\xb8", b"\xbb"
_STATIC_HANDLE, _CONSTRUCTOR_HANDLE = 6, 8
_ENTROPY = "mazegrade/Entropy"

# The JDK's static methods, and the methods of Entropy.java that take their place.
_SEEDED_CALLS = {
    Member("java/lang/Math", "random", "()D"): "random",
    Member("java/lang/StrictMath", "random", "()D"): "random",
    Member("java/util/Collections", "shuffle", "(Ljava/util/List;)V"): "shuffle",
    Member("java/util/UUID", "randomUUID", "()Ljava/util/UUID;"): "randomUUID",
    Member("java/lang/System", "nanoTime", "()J"): "nanoTime",
    Member("java/lang/System", "currentTimeMillis", "()J"): "currentTimeMillis",
    Member("java/util/Calendar", "getInstance", "()Ljava/util/Calendar;"): "calendar",
    Member("java/time/Instant", "now", "()Ljava/time/Instant;"): "instant",
    Member("java/time/LocalTime", "now", "()Ljava/time/LocalTime;"): "localTime",
    Member("java/time/LocalDateTime", "now", "()Ljava/time/LocalDateTime;"): "localDateTime",
    Member("java/time/ZonedDateTime", "now", "()Ljava/time/ZonedDateTime;"): "zonedDateTime",
}
# Classes whose constructor draws on entropy when it is given no arguments.
_SEEDED_CLASSES = (
    "java/util/Random",
    "java/util/SplittableRandom",
    "java/security/SecureRandom",
    "java/util/Date",
    "java/util/GregorianCalendar",
)
_OUT_OF_REACH = {
    "java/security/SecureRandom": ("getInstance", "getInstanceStrong", "getSeed", "generateSeed"),
    "java/util/random/RandomGenerator": ("getDefault", "of"),
    "java/util/random/RandomGeneratorFactory": ("create",),
    "java/time/Clock": ("systemUTC", "systemDefaultZone", "system"),
    "java/time/OffsetDateTime": ("now",),
    "java/lang/ProcessHandle": ("pid",),
    # These choose a new order of iteration in each run.
    "java/util/Set": ("of", "copyOf"),
    "java/util/Map": ("of", "copyOf", "ofEntries"),
}


def inject_seed(compiled: ClassFile) -> None:
    """Make the class's clocks and unseeded generators follow the injected seed. `new Random(7)` stays as it is."""
    _redirect(compiled, _SEEDED_CALLS)
    for index, member in compiled.calls.items():
        if member.owner in _SEEDED_CLASSES and (member.name, member.descriptor) == ("<init>", "()V"):
            factory = Member(_ENTROPY, f"new{member.owner.rpartition('/')[2]}", f"()L{member.owner};")
            _replace_constructor(compiled, index, factory)
    _rename(compiled, b"java/util/concurrent/ThreadLocalRandom", b"mazegrade/LocalRandom")


def entropy_out_of_reach(compiled: ClassFile) -> str | None:
    """A source of randomness in this class that `inject_seed` leaves as it is."""
    for member in compiled.calls.values():
        owner = member.owner.rpartition("/")[2]
        if member.name in _OUT_OF_REACH.get(member.owner, ()):
            return f"{owner}.{member.name} in {compiled.source_file}"
        if compiled.parent in _SEEDED_CLASSES and member == Member(compiled.parent, "<init>", "()V"):
            return f"a subclass of {owner} in {compiled.source_file}"
    if any(entry.endswith((b"/dev/urandom", b"/dev/random")) for entry in compiled.pool):
        return f"the system's random device in {compiled.source_file}"
    return None


def drop_animation(compiled: ClassFile) -> None:
    """Nobody watches the harness: pauses take no time, and the skeleton's StdDraw opens no window."""
    _redirect(compiled, {Member("java/lang/Thread", "sleep", "(J)V"): "skip"})
    if compiled.name.rpartition("/")[2] != "StdDraw":
        return
    for method in reversed(compiled.methods):  # from the end, so that the places of the others stay true
        if method.flags & STATIC and method.descriptor.endswith(")V") and method.name != "<clinit>":
            for code in (attribute for attribute in method.attributes if attribute.name == "Code"):
                stack_and_locals = compiled.body[code.start + 4 : code.start + 8]
                empty = stack_and_locals + struct.pack(">I", len(_RETURN)) + _RETURN + u2(0, 0)
                before, after = compiled.body[: code.start], compiled.body[code.end :]
                compiled.body = before + struct.pack(">I", len(empty)) + empty + after


def _redirect(compiled: ClassFile, calls: Mapping[Member, str]) -> None:
    for index, member in compiled.calls.items():
        if member in calls:
            compiled.pool[index] = compiled.method_entry(Member(_ENTROPY, calls[member], member.descriptor))


def _replace_constructor(compiled: ClassFile, constructor: int, factory: Member) -> None:
    """`new X()` always compiles to the same seven bytes, and `X::new` to one entry of the pool."""
    entry = compiled.method_entry(factory)
    call = u2(compiled.add(entry[0], entry[1:]))
    owner = compiled.pool[constructor][1:3]
    construction = _NEW + owner + _DUP + _INVOKE_SPECIAL + u2(constructor)
    compiled.body = compiled.body.replace(construction, (_INVOKE_STATIC + call).ljust(len(construction), _NOP))
    handle = bytes([METHOD_HANDLE, _CONSTRUCTOR_HANDLE]) + u2(constructor)
    if handle in compiled.pool:
        compiled.pool[compiled.pool.index(handle)] = bytes([METHOD_HANDLE, _STATIC_HANDLE]) + call


def _rename(compiled: ClassFile, old: bytes, new: bytes) -> None:
    for index, entry in enumerate(compiled.pool):
        if old in entry and entry[0] == UTF8:
            text = entry[3:].replace(old, new)
            compiled.pool[index] = bytes([UTF8]) + u2(len(text)) + text
