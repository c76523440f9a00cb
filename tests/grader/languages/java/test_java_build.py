import io
import subprocess
import zipfile
from dataclasses import replace

import pytest

from java_support import CASE, PLAIN, built, main_class, require_library, write
from mazegrade.errors import GraderError
from mazegrade.languages.java.jdk import JACOCO, JAR_FOLDERS, JUNIT4, JUNIT5, Jdk, find_jdk
from mazegrade.languages.java.lacks import lack_in_run, needs
from mazegrade.languages.java.toolchain import Toolchain, find_toolchain
from mazegrade.model import assignment as model
from mazegrade.model.assignment import RunRules
from mazegrade.model.program import Run
from support import require_tool

ECHO = 'System.out.println(String.join("x", args));'
DICE = 'System.out.println(String.join("x", args) + " " + new java.util.Random().nextInt());'
TEST = "public class MainTest { @org.junit.Test public void test() {} }"
TESTED = replace(PLAIN, tests=model.TestRules(student=True, coverage=0.5))
FIRST_INT_OF_SEED_1 = -1155869325


def with_rules(**rules):
    return replace(PLAIN, run=RunRules(**rules))


def jar_of(folder, *names):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as jar:
        for name in names:
            jar.write(folder / name, name)
    return data.getvalue()


def test_a_messy_project_builds_as_it_comes(tmp_path):
    body = 'System.out.println(new Wall().shape + Files.readString(Paths.get("data.txt")) + Sign.TEXT);'
    files = {
        "my project/.project": "",
        "my project/data.txt": " read ",
        "my project/src/module-info.java": "module maze { requires missing; }",
        "my project/src/wrong folder/Main.java": main_class("Main", body, "package a.b; import java.nio.file.*;"),
        "my project/src/Wall.java": 'package a.b;\r\n// “naïve”\r\nclass Wall { String shape = "é"; }'.encode("cp1252"),
        "my project/src/Sign.java": 'package a.b; class Sign { static String TEXT = "─"; }'.encode("utf-16"),
        "my project/src/Wall copy.java": "package a.b; class Wall { old }",
        "my project/src/-Draft.java": "class Draft { int x = ; }",
        "my project/src/Notes.java": "class Notes { Missing m; }",
        "my project/src/Hello.java": "\ufeff" + main_class("Hello", ""),
        "my project/src/Word.java": b"{\\rtf1 class Word {}}",
        "__MACOSX/._Main.java": b"\0\5\26\7",
    }
    with built(write(tmp_path, files)) as project:
        assert project.ways == ["java a.b.Main, with no size", "java Hello, with no size"]
        assert project.output() == "é read ─"
        assert all(name in project.build.how for name in ("-Draft.java", "Notes.java", "Word.java", "Wall copy.java"))


def test_a_broken_program_shows_its_first_errors_under_its_own_names(tmp_path):
    files = {
        "src/Main.java": main_class("Main", "new Solver();"),
        "src/Solver.java": "class Solver {\n"
        + "".join(f"  Gone field{number} = new Gone(new Object(), new Object());\n" for number in range(9))
        + "}",
        "src/Hello.java": main_class("Hello", ""),
    }
    with built(write(tmp_path, files)) as project:
        assert (project.build.ok, project.ways) == (False, [])
        assert project.build.log.startswith("src/Solver.java:2: error: cannot find symbol\n  Gone field0 = ")
        assert project.build.log.endswith("... and 13 more")


def test_stale_classes_and_jars_never_stand_in_but_a_library_is_used_and_seeded(tmp_path):
    library = "package lib; public class Dice { public static int roll() { return new java.util.Random().nextInt(); } }"
    old = write(tmp_path / "old", {"Part.java": "class Part {}", "Gone.java": "class Gone {}", "Dice.java": library})
    subprocess.run([require_tool("javac"), "-d", ".", "Part.java", "Gone.java", "Dice.java"], cwd=old, check=True)
    files = {
        "Part.java": "class Part {}",
        "Gone.class": (old / "Gone.class").read_bytes(),
        "project.jar": jar_of(old, "Part.class", "Gone.class"),
        "lib/dice.jar": jar_of(old, "lib/Dice.class"),
        "lib/damaged.jar": b"PK",
        "Main.java": main_class("Main", "System.out.println(lib.Dice.roll());"),
    }
    with built(write(tmp_path / "good", files)) as project:
        assert project.output(seed=1) == str(FIRST_INT_OF_SEED_1)
    with built(write(tmp_path / "bad", {**files, "Main.java": main_class("Main", "new Gone();")})) as project:
        assert not project.build.ok
        assert "class Gone" in project.build.log


def test_the_size_goes_where_the_program_reads_it(tmp_path):
    prompt = "java.util.Scanner in = new java.util.Scanner(System.in); return in.nextInt() * in.nextInt();"
    files = {
        "ByArgs.java": main_class("ByArgs", ECHO),
        "ByStdin.java": main_class("ByStdin", "System.out.println(Prompt.ask());"),
        "Prompt.java": f"class Prompt {{ static int ask() {{ {prompt} }} }}",
    }
    with built(write(tmp_path, files)) as project:
        by_args = project.ways.index("java ByArgs, with the size as arguments")
        assert project.output(by_args) == "3x5"
        assert project.output(by_args, replace(CASE, default_size=True)) == ""
        assert project.output(project.ways.index("java ByStdin, with the size on stdin")) == "15"
        assert "java ByStdin, with the size as arguments" not in project.ways


def test_the_assignment_can_name_the_main_and_its_arguments(tmp_path):
    files = {"Big.java": main_class("Big", "int x; " + ECHO * 9), "Small.java": main_class("Small", ECHO, "package p;")}
    with built(write(tmp_path, files), with_rules(main="Small", args=("{cols}", "{seed}"))) as project:
        assert len(project.ways) == 1
        assert project.output(seed=9) == "5x9"


@pytest.mark.parametrize(
    "rules",
    [
        {"command": ("java", "Main", "{rows}", "{cols}")},
        {"build": ("javac", "-d", "out", "Main.java")},
        {
            "build": ("sh", "-c", "javac Main.java && jar cfe main.jar Main Main.class"),
            "command": ("java", "-jar", "main.jar", "{rows}", "{cols}"),
        },
    ],
)
def test_seeds_are_injected_under_the_assignments_own_commands(tmp_path, rules):
    with built(write(tmp_path, {"Main.java": main_class("Main", DICE)}), with_rules(**rules)) as project:
        assert project.output(seed=1) == f"3x5 {FIRST_INT_OF_SEED_1}"


def test_a_missing_jdk_is_the_graders_fault(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    with pytest.raises(GraderError, match="default-jdk-headless"):
        find_jdk()


def test_a_missing_junit_is_the_graders_fault_only_where_it_is_needed(monkeypatch, tmp_path):
    monkeypatch.setenv(JAR_FOLDERS, str(tmp_path))
    files = {"Main.java": main_class("Main", ECHO), "MainTest.java": TEST}
    with built(write(tmp_path, files), TESTED) as project:
        assert project.output() == "3x5"
        runs, coverage, errors = project.tests()
    assert (runs, coverage, [check for check, _ in errors]) == ((), None, ["tests.pass", "tests.coverage"])
    assert "apt install junit4" in errors[0][1]
    with pytest.raises(GraderError, match="apt install junit4"), built(write(tmp_path, {"Main.java": None})):
        pass


def test_with_no_junit_installed_the_projects_own_jars_serve(monkeypatch, tmp_path):
    require_library(JUNIT4)
    jars = {f"lib/{jar.name}": jar.read_bytes() for jar in JUNIT4.jars()}
    monkeypatch.setenv(JAR_FOLDERS, str(tmp_path))
    with built(write(tmp_path, {**jars, "MainTest.java": TEST}), TESTED) as project:
        (run,), _, _ = project.tests()
    assert (run.passed, run.failures) == (1, ())


def test_the_standalone_jar_stands_for_the_junit_that_it_holds(monkeypatch, tmp_path):
    jar = tmp_path / "junit-platform-console-standalone-1.10.2.jar"
    with zipfile.ZipFile(jar, "w") as archive:
        for name in JUNIT5.classes:
            archive.writestr(f"{name.replace('.', '/')}.class", "")
    monkeypatch.setenv(JAR_FOLDERS, str(tmp_path))
    assert (JUNIT5.jars(), JUNIT4.jars()) == ((jar,), ())
    assert [need.name for need in needs(TESTED)[1:] if not need.found] == ["JUnit 4", "JaCoCo"]


def test_supplied_files_win_and_are_not_the_students_work(tmp_path):
    require_library(JUNIT4)
    require_library(JACOCO)
    library = {"Lib.java": "public class Lib { public static int ONE = 1; }", "Own.java": "class Own {}"}
    course = write(tmp_path / "course", library)
    subprocess.run([require_tool("javac"), "-d", ".", *library], cwd=course, check=True)
    supplied = {
        "course.jar": jar_of(course, "Lib.class", "Own.class"),
        "old/Driver.java": main_class("Driver", "System.out.println(Own.next(Lib.ONE));").encode(),
        "CourseTest.java": TEST.replace("MainTest", "CourseTest").encode(),
    }
    own = {
        "src/Driver.java": main_class("Driver", 'System.out.println("mine");'),
        "src/Own.java": "class Own { static int next(int n) { return n + 1; } }",
        "src/MainTest.java": "public class MainTest { @org.junit.Test public void t() { assert Own.next(1) == 2; } }",
    }
    assignment = replace(TESTED, run=RunRules(supplied=tuple(supplied.items())))
    with built(write(tmp_path / "project", own | supplied), assignment) as project:
        assert project.output() == "2"
        (run,), coverage, _ = project.tests()
    assert (run.passed, coverage.covered, coverage.lines) == (1, 1, 1)


def test_a_typo_in_a_main_that_the_tests_can_stand_in_for_costs_what_deleting_it_does(tmp_path):
    require_library(JUNIT4)
    files = {
        "Main.java": main_class("Main", "new Maze().print()"),
        "Maze.java": 'class Maze { void print() { System.out.print("a maze"); } }',
        "MainTest.java": TEST.replace("{} }", "{ new Maze().print(); } }"),
    }
    with built(write(tmp_path, files)) as project:
        assert (project.ways, project.output()) == (["its JUnit tests"], "a maze")
        assert "without Main.java" in project.build.how


@pytest.mark.parametrize(
    ("before", "body", "named"),
    [
        ("record Cell(int row) {}", "", "Main.java uses a record, which needs Java 16, but .*`run.jdk` is 11"),
        ("", "int n = switch (1) { default -> 2; };", "a switch with arrows or yield, which needs Java 14"),
        ("", "java.util.List.of(1).stream().toList();", "toList, which needs Java 16"),
        ("", "new java.util.Random().nextInt(1, 2);", "nextInt, which needs Java 17"),
        ("", "new java.util.ArrayList<String>().removeLast();", "removeLast, which needs Java 21"),
        ("import javafx.stage.Stage;", "", "Main.java needs JavaFX"),
        ("import com.google.gson.Gson;", "", "the package com.google.gson"),
    ],
)
def test_code_that_is_newer_than_javac_or_needs_a_library_is_named_and_not_failed(tmp_path, before, body, named):
    write(tmp_path, {"Main.java": main_class("Main", body, before)})
    with pytest.raises(GraderError, match=named), built(tmp_path, with_rules(jdk=11)):
        pass


def test_a_mistyped_or_forgotten_package_is_the_students_fault(tmp_path):
    before = "package edu.school.maze; import java.utl.*; import edu.school.util.*; import helpers.*;"
    with built(write(tmp_path, {"Main.java": main_class("Main", "new Object().getFirst();", before)})) as project:
        assert not project.build.ok


def test_a_run_that_needs_a_library_is_named():
    def crash(text):
        return lack_in_run(Run("crash", 1, stderr=f"java.lang.NoClassDefFoundError: {text}\n".encode()))

    assert "the package org.slf4j" in crash("org/slf4j/Logger")
    assert crash("maze/Grid") is None
    assert crash("Could not initialize class org.school.Grid") is None


def test_the_stated_release_chooses_among_the_installed_jdks(monkeypatch, tmp_path):
    for version in (91, 93, 95):
        home = write(tmp_path / str(version), {"release": f'JAVA_VERSION="{version}.0.1"', "bin/javac": ""})
        (home / "bin/javac").chmod(0o755)
        monkeypatch.setenv(f"JAVA_HOME_{version}_X64", str(home))
    assert [find_jdk(release).version for release in (91, 92, 95)] == [91, 93, 95]
    with pytest.raises(GraderError, match="its newest JDK is 95"):
        find_jdk(96)


def test_a_jdk_with_no_release_file_is_asked_for_its_version(monkeypatch, tmp_path):
    script = f"#!/bin/sh\necho ' java.home = {tmp_path}\n java.specification.version = 11' >&2\n"
    (write(tmp_path, {"bin/javac": script}) / "bin/javac").chmod(0o755)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    assert find_jdk() == Jdk(tmp_path, 11)


def test_a_javac_that_cannot_start_is_the_graders_fault(monkeypatch, tmp_path):
    require_tool("javac")
    find_toolchain()  # our own classes are compiled while javac still works
    monkeypatch.setattr(Toolchain, "javac", lambda toolchain, *_: (toolchain.jdk.tool("javac"), "-J-XX:+NoSuchFlag"))
    write(tmp_path, {"Main.java": main_class("Main", "")})
    with pytest.raises(GraderError, match="NoSuchFlag"), built(tmp_path):
        pass
