"""Tells a fault of this machine from the student's: a javac that is older than the code, or a missing library."""

import re
from collections.abc import Iterator

from mazegrade.errors import GraderError
from mazegrade.languages.java.compiler import Errors
from mazegrade.languages.java.jdk import JACOCO, JAR_FOLDERS, JUNIT4, JUNIT5, classes_in, find_jdk
from mazegrade.languages.java.project import JavaProject
from mazegrade.languages.java.sources import Source, junit_named, without_comments
from mazegrade.languages.language import Need
from mazegrade.model.assignment import Assignment
from mazegrade.model.program import Run

_CLASS_FILE_OF_JAVA_0 = 44
_NAME = r"[A-Z][\w$.]*(?:<[^;(){}]{0,200}>)?"
# What each release added to the language, as it shows in code without its comments and strings.
_SYNTAX = (
    (
        14,
        "a switch with arrows or yield",
        r"\bcase\b[^:;{}]{1,200}->|\bdefault\s*->|[=(]\s*switch\s*\(|\breturn\s+switch\b",
    ),
    (16, "a record", r"\brecord\s+[\w$]+\s*(?:<[^;(){}]{0,200}>)?\s*\([^;{}]{0,2000}\)\s*(?:\{|implements\b)"),
    (16, "instanceof with a pattern", rf"\binstanceof\s+(?:final\s+)?{_NAME}\s+[\w$]+"),
    (17, "a sealed type", r"\bsealed\s+(?:(?:abstract|static|public|private|protected)\s+)*(?:class|interface)\b"),
    (21, "a switch on patterns", rf"\bcase\s+(?:null\b|{_NAME}(?:\s+[a-z_]|\s*\())"),
    (21, "a record pattern", rf"\binstanceof\s+{_NAME}\s*\("),
    (22, "an unnamed variable", r"(?<![\w$])_\s*(?:->|[=:,)])"),
    (25, "an import of a module", r"\bimport\s+module\s+\w"),
    (25, "a main with no class around it", r"\A[^{]*\bvoid\s+[\w$]+\s*\("),
)
# What each release added to the JDK's classes, as javac reports its absence.
_MISSING = r"symbol: +(?:method|class|variable) "
_OF_COLLECTION = r"\(.*\n.*location: .*\b(?:\w*List|Vector|Stack|\w*Deque|Linked\w+|Tree\w+|Sorted\w+|Navigable\w+)<"
_APIS = (
    (12, rf"{_MISSING}(indent|transform|teeing)\(.*\n.*location: .*\b(?:String|Collectors)\b"),
    (
        15,
        rf"{_MISSING}(formatted|stripIndent|isEmpty)\(.*\n.*location: .*\bString(?:Builder|Buffer)?$",
    ),
    (16, rf"{_MISSING}(toList|mapMulti)\(.*\n.*location: .*\bStream<"),
    (17, rf"{_MISSING}(RandomGenerator|RandomGeneratorFactory|HexFormat)\b"),
    (17, r"package (java\.util\.random) does not exist"),
    (17, r"no suitable method found for (nextInt)\(int,int\)\n(?:.*\n){2}.*\bRandom\."),
    (17, r"method (next(?:Long|Double|Float|Gaussian)) in class Random cannot"),
    (18, rf"{_MISSING}(ceilDiv|ceilMod)\(.*\n.*location: class Math\b"),
    (21, rf"{_MISSING}(clamp)\(.*\n.*location: class Math\b"),
    (21, rf"{_MISSING}(repeat)\(.*\n.*location: .*\bStringBu"),
    (21, rf"{_MISSING}((?:get|add|remove|put)(?:First|Last)|(?:first|last)Entry|reversed){_OF_COLLECTION}"),
    (21, rf"{_MISSING}(Sequenced(?:Collection|Set|Map))\b"),
    (25, rf"{_MISSING}(IO)\n"),
)
_TOO_NEW_A_CLASS = re.compile(r"class file (?:has wrong )?version (\d+)\.")
_TOO_NEW_A_TARGET = re.compile(r"(?:invalid (?:target|source) release:|release version) (\d+)")
_NO_PACKAGE = re.compile(r"error: package ([\w$.]+) (?:does not exist|is not visible)")
_NO_CLASS = re.compile(r"NoClassDefFoundError: ([\w$/]+)/[\w$]+$|(JavaFX) runtime components are missing", re.MULTILINE)
_LIBRARY_PACKAGE = re.compile(
    r"(?:org|com|net|io|edu|it|gnu|javax|jakarta|sun|jdk|junit|processing|acm)\.|javafx|lombok"
)
_TEXTBOOK_CLASS = re.compile(rf"{_MISSING}(Std(?:In|Out|Draw|Random))\b")
_OWNER_OF_MISSING = re.compile(r"location: (?:variable \w+ of type|class|interface) ([\w.]+)")
_INSTALL = f"Install it in /usr/share/java or ${JAR_FOLDERS}, or add it to `run.supplied`, and grade this work again."
_SUPPLY = "Add its jars to `run.supplied`, and grade this work again."


def lack_in_build(project: JavaProject, errors: Errors) -> str | None:
    """What this machine lacks to compile these files, as a sentence with its remedy. None if the fault is theirs."""
    sources = {str(source.path): source for source in project.sources}
    logs = {path: "\n".join(messages) for path, messages in errors.items()}
    newer = [
        (release, f"{path or 'The build'} uses {what}")
        for path, log in logs.items()
        for release, what in _features(sources.get(path), log)
        if release > project.toolchain.release
    ]
    if newer:
        release, what = max(newer)
        if project.assignment.run.jdk:
            had = f"the assignment's `run.jdk` is {project.assignment.run.jdk}. To accept it, raise that key"
        else:
            had = f"this machine's javac is {project.toolchain.release}. Install a newer JDK, state it in `run.jdk`"
        return f"{what}, which needs Java {release}, but {had}, and grade this work again."
    return next((lack for path, log in logs.items() if (lack := _missing_library(project, path, log))), None)


def lack_of_dependency(project: JavaProject) -> str | None:
    """Name a declared library that the program uses and this machine lacks.

    The program may well compile without it, and then print nothing: log4j-api does so without log4j-core.
    """
    code = "\n".join(source.code for source in project.sources if not source.is_test)
    own = [source.package for source in project.sources]
    for needed in project.dependencies:
        is_own = any(package.startswith(needed.group) for package in own)  # another module of the project
        if (
            needed.jar is None
            and not is_own
            and re.search(rf"\bimport\s+(static\s+)?{re.escape(needed.group)}\.", code)
        ):
            return f"The project depends on {needed.name}, which this machine lacks. {_INSTALL}"
    return None


def _older_dependency(project: JavaProject, path: str, log: str) -> str | None:
    """A missing member of a library's class, where this machine has an earlier release than the project declares."""
    owners = {name.rpartition(".")[2] for name in _OWNER_OF_MISSING.findall(log)}
    for needed in project.dependencies:
        if needed.jar and needed.jar_is_older:
            names = {name.rpartition(".")[2] for name in classes_in(needed.jar)}
            if owners & names - {name for source in project.sources for name in source.types}:
                return (
                    f"{path} may need {needed.name} {needed.version}, and this machine has {needed.jar.name}. {_SUPPLY}"
                )
    return None


def lack_in_run(run: Run) -> str | None:
    """What this machine lacks for a run that crashed, as a sentence: a jar may need another jar, or a newer Java."""
    said = run.stderr.decode(errors="replace") if run.ending == "crash" else ""
    if "UnsupportedClassVersionError" in said and (found := _TOO_NEW_A_CLASS.search(said)):
        release = int(found[1]) - _CLASS_FILE_OF_JAVA_0
        return f"A jar of this project needs Java {release}. Install that JDK, and grade this work again."
    for found in _NO_CLASS.finditer(said):
        package = (found[1] or "javafx").replace("/", ".")
        if _LIBRARY_PACKAGE.match(package):
            return f"The program needs {_library_name(package)}, which this machine lacks. {_SUPPLY}"
    return None


def _features(source: Source | None, log: str) -> Iterator[tuple[int, str]]:
    if source:
        yield from ((release, what) for release, what, pattern in _SYNTAX if re.search(pattern, source.code))
        if re.search(r'"""[ \t]*\r?\n', without_comments(source.text)):
            yield 15, "a text block"
    for release, pattern in _APIS:
        if found := re.search(pattern, log, re.MULTILINE):
            yield release, found[1]
    if found := _TOO_NEW_A_CLASS.search(log):
        yield int(found[1]) - _CLASS_FILE_OF_JAVA_0, "a compiled library"
    if found := _TOO_NEW_A_TARGET.search(log):
        yield int(found[1]), "a setting for a later release"


def _missing_library(project: JavaProject, path: str, log: str) -> str | None:
    """A package beside the project's own is a file that the student left out, and no library."""
    own = {tuple(source.package.split(".")[:2]) for source in project.sources}
    for package in _NO_PACKAGE.findall(log):
        for junit in junit_named(f"{package}.Test"):
            if not project.junit(junit):
                return f"This project needs {junit.name}, but {junit.missing}"
        if _LIBRARY_PACKAGE.match(package) and tuple(package.split(".")[:2]) not in own:
            absent = ", ".join(one.name for one in project.dependencies if one.jar is None)
            remedy = f"The project depends on {absent}. {_INSTALL}" if absent else _SUPPLY
            return f"{path or 'The build'} needs {_library_name(package)}, which this machine lacks. {remedy}"
    declared = {name for source in project.sources for name in source.types}
    if name := min(set(_TEXTBOOK_CLASS.findall(log)) - declared, default=None):
        return f"{path or 'The build'} needs the library class {name}, which this machine lacks. {_SUPPLY}"
    return _older_dependency(project, path, log)


def _library_name(package: str) -> str:
    return "JavaFX" if package.startswith("javafx") else f"the library with the package {package}"


def needs(assignment: Assignment | None) -> list[Need]:
    """The JDK, and the libraries that the assignment's tests call for. With no assignment, all of them."""
    release = assignment.run.jdk if assignment else None
    name = f"JDK {release}" if release else "JDK"
    try:
        jdk = find_jdk(release)
        found = [Need(name, f"Java {jdk.version} in {jdk.home}")]
    except GraderError as error:
        found = [Need(name, None, str(error))]
    tests = assignment.tests if assignment else None
    is_measured = tests is None or tests.coverage is not None
    libraries = [JUNIT4, JUNIT5] if is_measured or (tests and (tests.student or tests.instructor)) else []
    for library in [*libraries, JACOCO] if is_measured else libraries:
        jars = library.jars()
        found.append(Need(library.name, str(jars[0].parent) if jars else None, library.missing))
    return found
