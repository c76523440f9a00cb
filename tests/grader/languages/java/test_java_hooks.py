"""Shaken seeds, the count of draws, and the versions of an overwritten file."""

from dataclasses import replace

import pytest

from java_support import CASE, PLAIN, built, main_class, require_library, write
from mazegrade.languages.java.jdk import JUNIT4
from mazegrade.model.assignment import Limits, RunRules

IMPORTS = "import java.util.*; import java.util.function.*; import java.io.*; import java.nio.file.*;"
SEEDED_WITH_7 = (
    "new Random(7)",
    "new Random(args.length > 9 ? new Random(args.length > 8 ? 1 : 2).nextLong() : 7)",
    "((LongFunction<Random>) Random::new).apply(7)",
    "new Random(7) {}",
    "new Dice()",
    "reseeded",
)
DICE = "class Dice extends java.util.Random { Dice() { super(new java.util.Random(1).nextInt(1) + 7); } }"
WRITERS = (
    'try (Writer w = new FileWriter(args.length > 9 ? "no" : "m.txt")) { w.write("%s"); }',
    'try (PrintWriter w = new PrintWriter(new File("./m.txt"), "UTF-8")) { w.print("%s"); }',
    'try (OutputStream w = new FileOutputStream("m.txt", false)) { w.write("%s".getBytes()); }',
    'try (PrintStream w = new PrintStream("m.txt")) { w.print("%s"); }',
    'try (Formatter w = new Formatter("m.txt")) { w.format("%s"); }',
    'Files.writeString(Path.of("m.txt"), "%s");',
    'Files.write(Path.of("m.txt"), "%s".getBytes());',
    'try (Writer w = Files.newBufferedWriter(Path.of("m.txt"))) { w.write("%s"); }',
    'try (OutputStream w = Files.newOutputStream(Path.of("m.txt"))) { w.write("%s".getBytes()); }',
    'Files.move(Files.writeString(Path.of("t"), "%s"), Path.of("m.txt"), StandardCopyOption.REPLACE_EXISTING);',
    'new File("m.txt").delete(); try (Writer w = new FileWriter("m.txt", true)) { w.write("%s"); }',
)
MAINS = {
    "Seeds": "Random reseeded = new Random(); reseeded.setSeed(7);"
    + "".join(f"System.out.println({one}.nextLong());" for one in (*SEEDED_WITH_7, "new SplittableRandom(7)")),
    "Returns": "new Random(1).nextInt(4); Collections.shuffle(Arrays.asList(1, 2)); Math.random();"
    "java.util.concurrent.ThreadLocalRandom.current().nextBoolean(); new Random(2) {}.nextInt();",
    "Throws": "new Random().nextInt(); throw new Error();",
    "Exits": "new Random().nextInt(); System.exit(3);",
    "Halts": "new Random().nextInt(); Runtime.getRuntime().halt(0);",
    "Stored": 'System.out.println("a maze");',
    "Splits": "new SplittableRandom().nextInt();",
    "Secure": 'java.security.SecureRandom.getInstance("SHA1PRNG").nextInt();',
    "Overwrites": "".join(writer % number for number, writer in enumerate(WRITERS, 1))
    + 'try (Writer w = new FileWriter("m.txt", true)) { w.write("+"); }'
    + 'System.out.print(new File(".").list((folder, name) -> name.startsWith("m.txt")).length);'
    + 'List.of(new File("m.txt")).forEach(File::delete);',
    "Repeats": 'for (int n = 0; n < 70; n++) Files.write(Path.of("m.txt"), new byte[10_000]);',
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Any of the mains, started by the assignment's command with its name as the case's."""
    files = {f"{name}.java": main_class(name, body, IMPORTS) for name, body in MAINS.items()}
    folder = write(tmp_path_factory.mktemp("hooks"), {**files, "Dice.java": DICE, "m.txt": "shipped"})
    with built(folder, replace(PLAIN, run=RunRules(command=("java", "{case}")))) as project:
        yield project


def named(main):
    return replace(CASE, name=main)


def test_a_shake_changes_every_chosen_seed_and_equal_seeds_stay_equal(project):
    plain, shaken, again, other = (
        project.run(case=named("Seeds"), **env).stdout.split()
        for env in ({}, *({"MAZEGRADE_SHAKE": shake} for shake in ("0", "0", str(2**64 - 1))))
    )
    assert plain == [b"-4967725919621401576"] * len(SEEDED_WITH_7) + [b"7191089600892374487"]
    assert shaken == again
    assert len(set(shaken[:-1])) == 1
    assert all(len(set(numbers)) == 3 for numbers in zip(plain, shaken, other, strict=True))


@pytest.mark.parametrize(
    ("main", "counts"),
    [
        ("Returns", [6]),
        ("Throws", [1]),
        ("Exits", [1]),
        ("Halts", [1]),
        ("Stored", [0]),
        ("Splits", []),
        ("Secure", []),
    ],
)
def test_draws_are_reported_however_the_program_ends_unless_some_are_unseen(project, main, counts):
    assert project.draws(case=named(main)) == counts


def test_draws_are_counted_under_a_main_and_under_the_tests(tmp_path):
    require_library(JUNIT4)
    test = "public class T { @org.junit.Test public void t() { new java.util.Random(1).nextInt(); } }"
    with built(write(tmp_path, {"Main.java": main_class("Main", ""), "T.java": test})) as project:
        assert [project.draws(start) for start in (0, 1)] == [[0], [1]]


def test_each_version_that_the_run_wrote_is_kept_out_of_its_sight(project):
    run = project.run(case=named("Overwrites"))
    versions = {f"m.txt.mazegrade-{number}": str(number).encode() for number in range(1, len(WRITERS) + 1)}
    assert (run.stdout, dict(run.files)) == (b"1", {**versions, f"m.txt.mazegrade-{len(WRITERS)}": b"11+"})


def test_versions_are_few_and_never_trip_the_limit_on_files(project, tmp_path):
    assert len(project.run(case=named("Repeats")).files) == 1 + 50
    files = {"Main.java": main_class("Main", MAINS["Repeats"], IMPORTS)}
    with built(write(tmp_path, files), replace(PLAIN, limits=Limits(files_mb=0.1))) as tight:
        run = tight.run()
    assert (run.ending, len(run.files)) == ("ok", 1 + 4)
