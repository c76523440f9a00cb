"""Changes to compiled classes. No instruction moves, so line numbers and stack traces stay the student's own."""

import re
from collections.abc import Mapping

from mazegrade.languages.java import bytecode as op
from mazegrade.languages.java.bytecode import Code
from mazegrade.languages.java.classfile import METHOD_HANDLE, UTF8, ClassFile, Member, u2

_VIRTUAL_HANDLE, _STATIC_HANDLE, _CONSTRUCTOR_HANDLE = 5, 6, 8
_ENTROPY, _FILES, _RANDOM = "mazegrade/Entropy", "mazegrade/FileCalls", "java/util/Random"
_COUNTED_RANDOM = "mazegrade/CountedRandom"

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
# Generators whose draws are not counted, and that no factory of ours makes.
_UNCOUNTED = re.compile(rb"java/security/SecureRandom|java/util/random/RandomGenerator(Factory)?|/dev/u?random")

_PATH, _OPTIONS, _CHARSET = "Ljava/nio/file/Path;", "[Ljava/nio/file/OpenOption;", "Ljava/nio/charset/Charset;"
# The JDK's static methods that can destroy a file's content. FileCalls.java has each under the same name.
_FILE_CALLS = {
    Member("java/nio/file/Files", name, descriptor): name
    for name, descriptor in (
        ("write", f"({_PATH}[B{_OPTIONS}){_PATH}"),
        ("write", f"({_PATH}Ljava/lang/Iterable;{_OPTIONS}){_PATH}"),
        ("write", f"({_PATH}Ljava/lang/Iterable;{_CHARSET}{_OPTIONS}){_PATH}"),
        ("writeString", f"({_PATH}Ljava/lang/CharSequence;{_OPTIONS}){_PATH}"),
        ("writeString", f"({_PATH}Ljava/lang/CharSequence;{_CHARSET}{_OPTIONS}){_PATH}"),
        ("newBufferedWriter", f"({_PATH}{_OPTIONS})Ljava/io/BufferedWriter;"),
        ("newBufferedWriter", f"({_PATH}{_CHARSET}{_OPTIONS})Ljava/io/BufferedWriter;"),
        ("newOutputStream", f"({_PATH}{_OPTIONS})Ljava/io/OutputStream;"),
        ("move", f"({_PATH}{_PATH}[Ljava/nio/file/CopyOption;){_PATH}"),
        ("copy", f"({_PATH}{_PATH}[Ljava/nio/file/CopyOption;){_PATH}"),
        ("delete", f"({_PATH})V"),
        ("deleteIfExists", f"({_PATH})Z"),
    )
}
# FileCalls.java has a factory for each constructor of these that takes a file or its name first.
_FILE_WRITERS = (
    "java/io/FileWriter",
    "java/io/FileOutputStream",
    "java/io/PrintWriter",
    "java/io/PrintStream",
    "java/util/Formatter",
)
# Instance methods, and the class of ours that has a static one of that name.
_INSTANCE_CALLS = {
    Member("java/io/File", "delete", "()Z"): _FILES,
    Member("java/io/File", "renameTo", "(Ljava/io/File;)Z"): _FILES,
    Member("java/lang/Runtime", "halt", "(I)V"): "mazegrade/Exit",
}


def install_hooks(compiled: ClassFile) -> None:
    """Send the class's clocks, generators and file writers through our classes.

    Clocks and unseeded generators then follow the injected seed. `new Random(7)` gives the same numbers as ever,
    unless the run is shaken. Draws are counted, and the content of an overwritten file is kept.
    """
    _add_markers(compiled)
    _redirect(compiled, _ENTROPY, _SEEDED_CALLS)
    _redirect(compiled, _FILES, _FILE_CALLS)
    _replace_calls(compiled)
    _rename(compiled, b"java/util/concurrent/ThreadLocalRandom", b"mazegrade/LocalRandom")


def entropy_out_of_reach(compiled: ClassFile) -> str | None:
    """A source of randomness in this class that `install_hooks` leaves as it is."""
    for member in compiled.calls.values():
        owner = member.owner.rpartition("/")[2]
        if member.name in _OUT_OF_REACH.get(member.owner, ()):
            return f"{owner}.{member.name} in {compiled.source_file}"
        if compiled.parent in _SEEDED_CLASSES and member == Member(compiled.parent, "<init>", "()V"):
            return f"a subclass of {owner} in {compiled.source_file}"
    if any(entry.endswith((b"/dev/urandom", b"/dev/random")) for entry in compiled.pool):
        return f"the system's random device in {compiled.source_file}"
    return None


def skip_sleeps(compiled: ClassFile) -> None:
    """Make `Thread.sleep` move the injected clock, and take no real time."""
    _redirect(compiled, _ENTROPY, {Member("java/lang/Thread", "sleep", "(J)V"): "skip"})


def _add_markers(compiled: ClassFile) -> None:
    """The JVM initialises these interfaces with the class, which runs our code without moving any of the student's."""
    # A new interface changes the serialVersionUID, and the program could no longer load an object that it ships.
    if compiled.has_main and "java/io/Serializable" not in compiled.interfaces:
        compiled.add_interface("mazegrade/Exit$Reported")
    has_own_numbers = compiled.parent == _RANDOM and any(method.name.startswith("next") for method in compiled.methods)
    if has_own_numbers or any(_UNCOUNTED.fullmatch(entry, 3) for entry in compiled.pool):
        compiled.add_interface("mazegrade/Draws$Uncounted")


def _redirect(compiled: ClassFile, ours: str, calls: Mapping[Member, str]) -> None:
    for index, member in compiled.calls.items():
        if member in calls:
            compiled.pool[index] = compiled.method_entry(Member(ours, calls[member], member.descriptor))


def _static_stand_in(member: Member) -> Member | None:
    """The static method of ours that takes the place of a constructor or of an instance method."""
    if member in _INSTANCE_CALLS:
        return Member(_INSTANCE_CALLS[member], member.name, f"(L{member.owner};{member.descriptor[1:]}")
    if member.name != "<init>":
        return None
    name, descriptor = f"new{member.owner.rpartition('/')[2]}", f"{member.descriptor[:-1]}L{member.owner};"
    takes_seed = member.owner in (_RANDOM, "java/util/SplittableRandom") and member.descriptor == "(J)V"
    if takes_seed or (member.owner in _SEEDED_CLASSES and member.descriptor == "()V"):
        return Member(_ENTROPY, name, descriptor)
    if member.owner in _FILE_WRITERS and member.descriptor.startswith(("(Ljava/lang/String;", "(Ljava/io/File;")):
        return Member(_FILES, name, descriptor)
    return None


def _replace_calls(compiled: ClassFile) -> None:
    """Turn constructions and instance calls into static calls, and put our Random under a subclass of the JDK's."""
    stand_ins = {
        index: compiled.add_method(ours)
        for index, member in compiled.calls.items()
        if (ours := _static_stand_in(member))
    }
    if not stand_ins:
        return
    super_calls = {}
    if compiled.parent == _RANDOM:
        compiled.set_parent(_COUNTED_RANDOM)
        super_calls = {
            index: compiled.add_method(Member(_COUNTED_RANDOM, member.name, member.descriptor))
            for index, member in compiled.calls.items()
            if (member.owner, member.name) == (_RANDOM, "<init>")
        }
    compiled.edit_code(lambda _, code: _with_stand_ins(Code(compiled, code), stand_ins, super_calls))
    for index, entry in enumerate(compiled.pool):  # `Random::new` and `File::delete`
        is_handle = len(entry) == 4 and entry[0] == METHOD_HANDLE and entry[1] in (_VIRTUAL_HANDLE, _CONSTRUCTOR_HANDLE)
        if is_handle and (target := stand_ins.get(int.from_bytes(entry[2:]))):
            compiled.pool[index] = bytes([METHOD_HANDLE, _STATIC_HANDLE]) + u2(target)


def _with_stand_ins(code: Code, stand_ins: Mapping[int, int], super_calls: Mapping[int, int]) -> bytes:
    unfinished = []  # each `new` whose constructor is still to be called, by its number among the instructions
    for number, step in enumerate(code.instructions):
        if step.opcode == op.NEW:
            unfinished.append(number)
        elif step.opcode == op.INVOKE_VIRTUAL and step.index in stand_ins:
            code.set_call(step, op.INVOKE_STATIC, stand_ins[step.index])
        elif step.opcode == op.INVOKE_SPECIAL and code.owner.calls[step.index].name == "<init>":
            if not unfinished:
                code.set_call(step, op.INVOKE_SPECIAL, super_calls.get(step.index, step.index))
                continue
            new = unfinished.pop()
            if step.index in stand_ins and code.remove_new(new):
                code.set_call(step, op.INVOKE_STATIC, stand_ins[step.index])
    return bytes(code)


def _rename(compiled: ClassFile, old: bytes, new: bytes) -> None:
    for index, entry in enumerate(compiled.pool):
        if old in entry and entry[0] == UTF8:
            text = entry[3:].replace(old, new)
            compiled.pool[index] = bytes([UTF8]) + u2(len(text)) + text
