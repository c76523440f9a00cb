"""The dependencies of Maven and Gradle projects."""

import pytest

from java_support import built, main_class, write
from mazegrade.errors import GraderError
from mazegrade.languages.java.dependencies import declared_dependencies
from mazegrade.languages.java.jdk import find_jar


def pom(*names):
    tags = "<dependency><groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version></dependency>"
    return f"<project><dependencies>{''.join(tags.format(*name.split(':')) for name in names)}</dependencies></project>"


def require_jar(name, package):
    if not find_jar(name):
        pytest.skip(f"{package} is not installed")


def test_what_is_declared_for_the_program(tmp_path):
    gradle = """implementation 'a.b:one:1.2'\n  api(group = "a.b", name = "two")\ntestImplementation "a.b:tests:1"
        // implementation 'a.b:old:1'\nimplementation("a.b:held:2")"""
    files = {"build.gradle": gradle, "m/pom.xml": pom("c:three:3", "junit:junit:4") + f"<!-- {pom('c:old:1')} -->"}
    found = declared_dependencies(write(tmp_path, {**files, "lib/held-2.jar": ""}))
    assert [(one.name, one.version) for one in found] == [("a.b:one", "1.2"), ("a.b:two", ""), ("c:three", "3")]


def test_log4j_finds_its_core_and_the_projects_settings(tmp_path):
    require_jar("log4j-core", "liblog4j2-java")
    settings = """<Configuration><Appenders><Console name="c"><PatternLayout pattern="[%p] %m%n"/></Console></Appenders>
        <Loggers><Root level="info"><AppenderRef ref="c"/></Root></Loggers></Configuration>"""
    files = {
        "pom.xml": pom("org.apache.logging.log4j:log4j-api:2", "org.apache.logging.log4j:log4j-core:2"),
        "src/main/resources/log4j2.xml": settings,
        "src/main/java/Main.java": main_class(
            "Main", 'LogManager.getLogger("a").info("FFR");', "import org.apache.logging.log4j.LogManager;"
        ),
    }
    with built(write(tmp_path, files)) as project:
        assert project.output() == "[INFO] FFR"


@pytest.mark.parametrize(
    ("declared", "code", "message"),
    [
        (
            "org.example.paths:paths-core:1",
            "import org.example.paths.Finder;",
            "depends on org.example.paths:paths-core",
        ),
        ("finder:finder:1", "import org.example.Finder;", "depends on finder:finder"),
        (
            "commons-cli:commons-cli:99",
            "class A { Object o = new org.apache.commons.cli.Options().later(); }",
            "may need commons-cli:commons-cli 99",
        ),
    ],
)
def test_a_missing_or_older_dependency_is_named(tmp_path, declared, code, message):
    require_jar("commons-cli", "libcommons-cli-java")
    folder = write(tmp_path, {"pom.xml": pom(declared), "src/main/java/Main.java": main_class("Main", "", code)})
    with pytest.raises(GraderError, match=message), built(folder):
        pass
