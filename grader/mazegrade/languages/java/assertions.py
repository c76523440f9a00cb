"""What JUnit tests do, read from their compiled code: whether they check anything, and whether they read input."""

import re
from collections.abc import Collection, Iterator

from mazegrade.languages.java import bytecode as op
from mazegrade.languages.java.bytecode import Instruction
from mazegrade.languages.java.calls import Body, CallGraph
from mazegrade.languages.java.classfile import Member

# How JUnit, Hamcrest, AssertJ, Truth, Mockito and students' own helpers name a method that can fail a test.
_CHECKING = re.compile(r"(?i)assert|fail|verify|expect|check|should|validate|ensure|require|then$|addError")
_JDK_CHECKS = ("requireNonNull", "orElseThrow", "exit")
_CHECKING_RULES = re.compile(rb"org/junit/(rules/(Timeout|Verifier)|jupiter/api/Timeout)")
_FIXTURE_NAMES = ("<init>", "<clinit>", "setUp", "tearDown")
_FIXTURE = re.compile(r"/(Before|After|Rule|ClassRule)\w*;")
_TEST = re.compile(r"/\w*Test\w*;")
_BOXES = re.compile(r"java/lang/(Integer|Long|Double|Float|Short|Byte|Character|Boolean)")
_PARAMETER = re.compile(r"\[*(?:L[^;]*;|\w)")
_NULL, _ZERO, _ONE = ((opcode, b"") for opcode in (0x01, 0x03, 0x04))
_LAST_CONSTANT = 0x14  # the opcodes from 1 to this one push a constant


def checks_nothing(test: str, graph: CallGraph, test_classes: Collection[str]) -> bool:
    """Whether only a crash could fail this test, which is named as "MazeTest.solves[2]". False in any doubt.

    `test_classes` are the tests and their helpers. An exception that the program itself throws is only a crash.
    """
    class_name, _, method_name = test.partition("[")[0].rpartition(".")
    owners = [name for name in graph.classes if name.rpartition("/")[2] == class_name]
    processes = {above for name in owners for outer in _with_outer_classes(name) for above in graph.ancestry(outer)}
    bodies = [body for name in processes for body in graph.bodies.get(name, ())]
    own = [body for body in bodies if body.method.name == method_name]
    if not own or any(map(_expects_something, own)):
        return False
    if any(_CHECKING_RULES.search(bytes(graph.classes[name])) for name in processes & graph.classes.keys()):
        return False
    reached = graph.reach([*own, *filter(_is_fixture, bodies)])
    of_tests = {body for body in reached if body.owner.name in test_classes}
    # A test may hand the checking to the program: maze.verify().
    called = (member for body in of_tests for member in body.uses if _CHECKING.match(member.name))
    checkers = of_tests | graph.reach(body for member in called for body in graph.declarations(member))
    return not (any(map(_throws, checkers)) or any(_asserts(body, graph, body in of_tests) for body in reached))


def reads_input(graph: CallGraph, test_classes: Collection[str]) -> bool:
    """Whether the tests can come to read standard input, and do not supply that input themselves."""
    bodies = (body for name in test_classes for body in graph.bodies.get(name, ()))
    reached = graph.reach(body for body in bodies if _is_test(body) or _is_fixture(body))
    used = {(member.owner.rpartition("/")[2], member.name) for body in reached for member in body.uses}
    readers = {("System", "in"), ("FileDescriptor", "in"), ("IO", "readln")}
    return ("System", "setIn") not in used and any(use in readers or use[0] == "StdIn" for use in used)


def _with_outer_classes(name: str) -> list[str]:
    parts = name.split("$")
    return ["$".join(parts[:count]) for count in range(1, len(parts) + 1)]


def _is_test(body: Body) -> bool:
    return body.method.name.startswith("test") or any(map(_TEST.search, body.owner.annotations(body.method)))


def _is_fixture(body: Body) -> bool:
    return body.method.name in _FIXTURE_NAMES or any(map(_FIXTURE.search, body.owner.annotations(body.method)))


def _expects_something(test: Body) -> bool:
    return any({"expected", "timeout"} & names for names in test.owner.annotations(test.method).values())


def _makes(body: Body, endings: tuple[str, ...]) -> bool:
    return any(member.name == "<init>" and member.owner.endswith(endings) for member in body.uses)


def _throws(body: Body) -> bool:
    """The compiler's own throws, at the end of a `finally` or of a `try` with resources, pass on a stored exception."""
    steps = body.code.instructions
    before_throws = [steps[number - 1] for number, step in enumerate(steps) if step.opcode == op.THROW]
    is_fresh = any(step.opcode not in op.LOADS_OF_OBJECTS for step in before_throws)
    return is_fresh or (bool(before_throws) and _makes(body, ("Error", "Exception")))


def _asserts(body: Body, graph: CallGraph, is_test_code: bool) -> bool:
    """Whether it has an `assert`, or calls a library's assertion that could fail."""
    if _makes(body, ("AssertionError", "AssertionFailedError")):
        return True
    assertions = {member for member in body.uses if _is_assertion(member, graph, is_test_code)}
    calls = [
        (number, body.owner.member(step.index))
        for number, step in enumerate(body.code.instructions)
        if op.INVOKE_VIRTUAL <= step.opcode <= op.INVOKE_INTERFACE
    ]
    is_referred_to = bool(assertions - {member for _, member in calls})  # as Assert::assertNotNull
    return is_referred_to or any(_can_fail(body, number, member) for number, member in calls if member in assertions)


def _is_assertion(member: Member, graph: CallGraph, is_test_code: bool) -> bool:
    if not member.descriptor.startswith("(") or graph.declarations(member):
        return False
    if member.owner.startswith(("java/", "javax/")):
        is_reflection = (member.owner, member.name) == ("java/lang/reflect/Method", "invoke")
        return is_test_code and (is_reflection or member.name in _JDK_CHECKS)
    return bool(_CHECKING.match(member.name))


def _can_fail(body: Body, number: int, assertion: Member) -> bool:
    """An assertion of constants always fails or never does. One that always does, as fail(), stands behind an `if`."""
    count = len(_PARAMETER.findall(assertion.descriptor[1:].partition(")")[0]))
    constants = [(step.opcode, step.operands) for step in _constants_before(body, number)][:count]
    if len(constants) < count or not assertion.descriptor.endswith(")V"):
        return True
    match assertion.name:
        case "assertTrue":
            return _ZERO in constants
        case "assertFalse":
            return _ONE in constants
        case "assertNull":
            return _NULL not in constants
        case "assertNotNull":
            return _NULL in constants
        case "assertEquals" | "assertSame":
            return len(set(constants)) == count
        case "assertNotEquals" | "assertNotSame":
            return len(set(constants)) < count
    return True


def _constants_before(body: Body, number: int) -> Iterator[Instruction]:
    """The constants pushed just before an instruction, last first. A jump ends them, as after `a == b`."""
    steps = body.code.instructions
    targets = {step.target for step in steps}
    while number and steps[number].at not in targets:
        number -= 1
        step = steps[number]
        if 1 <= step.opcode <= _LAST_CONSTANT:
            yield step
        elif not (step.opcode == op.INVOKE_STATIC and _is_boxing(body.owner.member(step.index))):
            return


def _is_boxing(member: Member) -> bool:
    return member.name == "valueOf" and bool(_BOXES.fullmatch(member.owner))
