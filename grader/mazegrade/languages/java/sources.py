"""What a project's Java sources declare and mention, read without compiling them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from mazegrade.languages.java.jdk import JUNIT4, JUNIT5, Library
from mazegrade.projects import project_files
from mazegrade.text import NotText, decode

# Every alternative also ends at the end of the text, so that an unclosed one is not searched for again and again.
_NOT_CODE = re.compile(
    r'//[^\n]*|/\*.*?(?:\*/|\Z)|"""(?:\\.|[^\\])*?(?:"""|\\?\Z)|"(?:\\.|[^"\\\n])*"?|\'(?:\\.|[^\'\\\n])*\'?', re.DOTALL
)
_PACKAGE = re.compile(r"\bpackage\s+([\w$.\s]{1,500});")
_STRUCTURE = re.compile(r"[{}]|(?<![.\w$])(?:class|interface|enum|record)\s+([\w$]+)")
_WORD = re.compile(r"[\w$]+")
_MAIN = re.compile(r"\bvoid\s+main\s*\(([^()]{0,200})\)")
_TEST = re.compile(
    r"@(?:org\.junit\.[\w.]*)?(?:Test|ParameterizedTest|RepeatedTest|TestFactory|RunWith|Suite)\b"
    r"|\bextends\s+(?:junit\.framework\.)?TestCase\b"
)
_TEST_METHOD = re.compile(r"@(?:org\.junit\.[\w.]*)?\w*Test\b[^{;]{0,500}|\bpublic\s+void\s+test\w*\s*\(\s*\)")
_DISABLED = re.compile(r"@(?:org\.junit\.[\w.]*)?(?:Ignore|Disabled)\b")
_JUNIT = {
    JUNIT4: re.compile(r"\bjunit\.(?:framework|textui)\b|\borg\.(?:junit\.(?!jupiter|platform)|hamcrest)"),
    JUNIT5: re.compile(r"\borg\.(?:junit\.(?:jupiter|platform)|opentest4j)\b"),
}
_SIDELINED = re.compile(r"(?i)(?<![a-z])(?:old|backup|bak|copy|draft|unused|archive|skeleton|bin|out|target)(?![a-z])")
_MAZE = re.compile(r"(?i)maze|laby|\+ ?-")
_PROJECT_MARKS = (".project", ".classpath", "pom.xml", "build.gradle", "build.gradle.kts", "build.xml")


@dataclass(frozen=True, eq=False)
class Source:
    path: PurePosixPath  # within the project
    text: str
    code: str  # the text without comments, strings and characters
    package: str
    types: tuple[str, ...]  # those at the top level
    words: frozenset[str]
    is_test: bool
    has_main: bool
    is_supplied: bool = False  # it is the course's, and not the student's work

    @property
    def class_names(self) -> list[str]:
        return [f"{self.package}.{name}".lstrip(".") for name in self.types]

    @property
    def root(self) -> PurePosixPath:
        """The folder in which its package starts, as far as the folders follow the package."""
        folder = self.path.parent
        for part in reversed(self.package.split(".")):
            if not part or folder.name != part:
                break
            folder = folder.parent
        return folder

    @property
    def is_about_mazes(self) -> bool:
        """A repository may hold a whole term's work."""
        return bool(_MAZE.search(f"{self.path} {self.text}"))

    @property
    def reads_args(self) -> bool:
        for parameter in _MAIN.findall(self.code):
            name = _WORD.findall(parameter)[-1:]
            if name and _WORD.findall(_MAIN.sub("", self.code)).count(name[0]):
                return True
        return False

    @property
    def reads_stdin(self) -> bool:
        return bool(re.search(r"\bSystem\s*\.\s*(?:in|\*)|\bFileDescriptor\.in\b|\b(?:StdIn|readln)\b", self.code))

    @property
    def test_count(self) -> int:
        """How many tests it declares, apart from disabled ones."""
        return max(len(_TEST_METHOD.findall(self.code)) - len(_DISABLED.findall(self.code)), 0)


def without_comments(text: str) -> str:
    return _NOT_CODE.sub(lambda found: " " if found[0].startswith("/") else found[0], text)


def parse_source(path: PurePosixPath, text: str) -> Source:
    code = _NOT_CODE.sub(" ", text)
    package = _PACKAGE.search(code)
    types, depth = [], 0
    for found in _STRUCTURE.finditer(code):
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if found[1] and depth == 0:
            types.append(found[1])
    has_main = bool(_MAIN.search(code))
    return Source(
        path,
        text,
        code,
        "".join(package[1].split()) if package else "",
        tuple(types) or ((path.stem,) if has_main else ()),  # since Java 25, main needs no class around it
        frozenset(_WORD.findall(code)),
        bool(_TEST.search(code)),
        has_main,
    )


def find_sources(project: Path, supplied: Collection[str] = ()) -> tuple[list[Source], list[Source]]:
    """The sources to compile, and the spare copies: files that declare a class which a better placed file declares."""
    sources = []
    for file in project_files(project):
        # Everything is compiled on the class path, where a module's declaration has no place.
        if file.suffix != ".java" or file.stem in ("module-info", "package-info") or _is_hidden(file):
            continue
        try:
            source = parse_source(PurePosixPath(file.as_posix()), decode((project / file).read_bytes()))
        except NotText as error:
            source = parse_source(PurePosixPath(file.as_posix()), f"{error}\n")  # so that javac quotes the cause
        if source.code.strip():
            sources.append(replace(source, is_supplied=file.as_posix() in supplied))
    roots = defaultdict(list)
    for source in sources:
        roots[source.root].append(source)
    slightness = {
        root: (-weight(file for file in files if file.is_about_mazes), -len(files)) for root, files in roots.items()
    }

    def unlikeliness(source: Source) -> tuple[object, ...]:
        misnamed = source.path.stem not in source.types
        sidelined = len(_SIDELINED.findall(str(source.path.parent)))
        return (
            not source.is_supplied,
            misnamed,
            sidelined,
            slightness[source.root],
            len(source.root.parts),
            source.path,
        )

    declared: set[str] = set()
    spare = []
    for source in sorted(sources, key=unlikeliness):
        if declared.isdisjoint(source.class_names):
            declared.update(source.class_names)
        else:
            spare.append(source)
    return [source for source in sources if source not in spare], spare


def _is_hidden(file: Path) -> bool:
    return any(part.startswith(".") for part in file.parts)


def reach(starts: Iterable[Source], sources: Sequence[Source]) -> set[Source]:
    """These files, and all that they may need: a file needs the classes that it names, in the packages it can see."""
    declaring = defaultdict(list)
    for source in sources:
        for name in source.types:
            declaring[name].append(source)
    reached = set(starts)
    pending = list(reached)
    while pending:
        source = pending.pop()
        for name in source.words & declaring.keys():
            for other in declaring[name]:
                if other not in reached and _can_see(source, other.package):
                    reached.add(other)
                    pending.append(other)
    return reached


def _can_see(source: Source, package: str) -> bool:
    return package == source.package or (bool(package) and source.words.issuperset(package.split(".")))


def weight(sources: Iterable[Source]) -> int:
    """How much of the program these files are. Tests are none of it."""
    return sum(len("".join(source.code.split())) for source in sources if not source.is_test)


def junit_versions(sources: Iterable[Source]) -> list[Library]:
    return junit_named("\n".join(source.code for source in sources))


def junit_named(code: str) -> list[Library]:
    return [library for library, mention in _JUNIT.items() if mention.search(code)]


def working_folder(source: Source, project: Path) -> PurePosixPath:
    """Where the student's IDE would start this file, and so where it looks for its data files."""
    for folder in source.path.parents:
        if any((project / folder / mark).exists() for mark in _PROJECT_MARKS) or any((project / folder).glob("*.iml")):
            return folder
    for folder in reversed(source.path.parents):
        if folder.name.lower() in ("src", "source", "test", "tests"):
            return folder.parent
    return source.root
