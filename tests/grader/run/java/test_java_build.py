import io
import subprocess
import zipfile
from dataclasses import replace

import pytest

from java_support import CASE, PLAIN, built, main_class, write
from mazegrade.assignment.model import RunRules
from mazegrade.errors import GraderError
from mazegrade.run.java.jdk import JAR_FOLDERS, find_jdk
from mazegrade.run.java.toolchain import Toolchain, find_toolchain
from support import require_tool

ECHO = 'System.out.println(String.join("x", args));'
DICE = 'System.out.println(String.join("x", args) + " " + new java.util.Random().nextInt());'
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
    with built(write(tmp_path, {"Main.java": main_class("Main", ECHO)})) as project:
        assert project.output() == "3x5"
    write(tmp_path, {"MainTest.java": "public class MainTest { @org.junit.Test public void test() {} }"})
    with pytest.raises(GraderError, match="apt install junit4"), built(tmp_path):
        pass


def test_a_javac_that_cannot_start_is_the_graders_fault(monkeypatch, tmp_path):
    require_tool("javac")
    find_toolchain()  # our own classes are compiled while javac still works
    monkeypatch.setattr(Toolchain, "javac", lambda toolchain, *_: (toolchain.jdk.tool("javac"), "-J-XX:+NoSuchFlag"))
    write(tmp_path, {"Main.java": main_class("Main", "")})
    with pytest.raises(GraderError, match="NoSuchFlag"), built(tmp_path):
        pass
