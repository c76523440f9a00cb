"""A regrade reuses earlier work, and must still leave the same bytes as a run that reuses nothing."""

import json
import random
import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest

from class_support import LOOP, PERFECT, PLUGIN, RUBRIC, STYLE, WIDE, read_tree, write, write_tree
from copies_support import program
from mazegrade import grade, scoring
from mazegrade.batch import digests, examining, results_folder
from mazegrade.batch.job import do
from mazegrade.report import junit
from mazegrade.report.html import feedback

PROGRAM = Path(__file__).parents[3] / "fixtures/programs/correct/python-dfs-bfs/maze.py"
RULES = """plugins = ["course.py"]
cases = [{ rows = 2, cols = 2 }]
[run]
command = ["python3", "-S", "maze.py", "{rows}", "{cols}"]
[deadline]
late_penalty = 1
"""
EXPORT = "Student,ID,SIS User ID,SIS Login ID,Section,Mazes (71)\n    Points Possible,,,,,17\n"
NAMES = ("Ann", "Bob", "Cy", "Di", "Twin", "Twin", "Visitor")
EXPORT += "".join(f"{name},{number},,login{number},A,\n" for number, name in enumerate(NAMES, 11))
# What a results folder knows of its past, which no run could work out again.
MEMORY = ("marks.csv", ".mazegrade/secret", ".mazegrade/hand-marks.json", ".mazegrade/last-marks.json")
OUT, CLASS = Path("out"), Path("class")


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(examining, "run_here", lambda jobs, _: nullcontext(map(do, jobs)))  # workers are slow to start
    work = {"ann_11_1_m.json": PERFECT, "bob_12_2_m.json": LOOP, "cy_13_3_m.json": "{"}
    work["di_14_4_maze.py"] = PROGRAM.read_text()
    work |= {f"twin_{number}_5_notes.py": program(range(4), "python") for number in (15, 16)}
    write_tree(CLASS, work)
    write_tree(tmp_path, {"mazes.toml": RULES + RUBRIC + STYLE + WIDE, "course.py": PLUGIN, "export.csv": EXPORT})
    yield
    digests.release_digest.cache_clear()


def run(out=OUT):
    return grade(CLASS, "mazes.toml", out, sandbox=False, gradebook="export.csv", column="Mazes")


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new))


def our_files():
    return sorted(path for name in read_tree(OUT) if name not in MEMORY and (path := OUT / name).name != "written.json")


def resubmit(chance, _):
    write(CLASS / chance.choice(["ann_11_1_m.json", "bob_12_2_m.json"]), chance.choice([PERFECT + "\n", "[]"]))


def stop_copying(chance, _):
    write(CLASS / "twin_16_5_notes.py", program(range(chance.choice([1, 50]), 54, 13), "python"))


def rename_student(*_):
    (CLASS / "cy_13_3_m.json").rename(CLASS / "cyrus_13_3_m.json")
    edit("export.csv", "Cy,", "Cyrus,")


def give_marks(chance, _):
    rows = f"11,{chance.randrange(3)},,,,Well done\n12,,{chance.randrange(9)},ill,,\n14,1,,,2,\n"
    write(OUT / "marks.csv", f"student,style,override,reason,days late,feedback\n{rows}")


def change_rubric(chance, _):
    edit("mazes.toml", "points = 6", f"points = {chance.randrange(7, 20)}")


def change_deadline(chance, _):
    edit("mazes.toml", "late_penalty = 1", f"late_penalty = {chance.randrange(2, 5)}")


def change_gradebook(*_):
    edit("export.csv", "login12,A,", "login12,A,EX")


def change_secret(chance, _):
    write(OUT / ".mazegrade/secret", chance.randbytes(16).hex())


def change_plugin(*_):
    edit("course.py", ">= 2", ">= 3")


def change_release(_, monkeypatch):
    monkeypatch.setattr(digests, "version", lambda _: "99")
    monkeypatch.setattr(feedback, "MOST_LISTED", 0)
    monkeypatch.setattr(junit, "_NO_TIME", "0")
    monkeypatch.setattr(scoring, "fmean", lambda values: min(values) / 2)
    digests.release_digest.cache_clear()


def delete_files(chance, _):
    for path in chance.sample(our_files(), 8):
        path.unlink()


def damage_files(chance, _):
    """Every other file is cut off, made longer, or has one byte changed."""
    for path in filter(lambda _: chance.random() < 0.5, our_files()):
        data = path.read_bytes()
        place = chance.randrange(len(data))
        flipped = data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]
        path.write_bytes(chance.choice([data[:place], data + b"more", flipped, flipped]))


def interrupt(chance, monkeypatch):
    """A run with one more student and another rubric is stopped at some file, and then both changes are undone."""
    rules, visitor = Path("mazes.toml").read_text(), write(CLASS / "visitor_17_9_m.json", PERFECT)
    edit("mazes.toml", "points = 4", "points = 3")
    replacements, replace = iter(range(chance.randrange(8, 20))), Path.replace

    def replace_until_stopped(path, target):
        if next(replacements, None) is None:
            write(OUT / "feedback/.left.html.123.partial", "as after kill -9")
            raise KeyboardInterrupt
        return replace(path, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", replace_until_stopped)
        run()
    visitor.unlink()
    write(Path("mazes.toml"), rules)


def outputs(folder):
    """Every file but the stored results, where those of students who have left are kept."""
    return {name: data for name, data in read_tree(folder).items() if not name.startswith(".mazegrade/results/")}


@pytest.mark.parametrize("seed", range(2))
def test_after_any_changes_a_regrade_writes_what_a_fresh_run_would(seed, monkeypatch):
    chance = random.Random(seed)
    changes = [resubmit, stop_copying, rename_student, give_marks, change_rubric, change_deadline, change_gradebook]
    changes += [change_secret, change_plugin, change_release, delete_files, damage_files, damage_files, interrupt]
    chance.shuffle(changes)
    run()
    assert list(OUT.glob("copies/*.html")) and list(OUT.glob("canvas-feedback*.zip"))
    for change in changes:
        change(chance, monkeypatch)
        shutil.rmtree("fresh", ignore_errors=True)
        fresh = write_tree(Path("fresh"), {name: (OUT / name).read_bytes() for name in MEMORY})
        assert run() == run(fresh), change.__name__
        assert outputs(OUT) == outputs(fresh), change.__name__


def test_only_what_has_changed_is_made_again(monkeypatch):
    run()
    made = []

    def spy_on(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda report, *more: made.append(report.submission) or real(report, *more))

    for name in ("feedback_page", "report_to_json", "junit_suite"):
        spy_on(results_folder, name)
    spy_on(scoring, "score")
    run()
    assert made == []
    write(CLASS / "bob_12_2_m.json", PERFECT)
    run()
    assert made == ["bob_12"] * 4


def test_a_new_secret_examines_programs_again_and_no_output_file(monkeypatch):
    run()
    examined = []
    monkeypatch.setattr(examining, "run_here", lambda jobs, _: examined.extend(jobs) or nullcontext(map(do, jobs)))
    (OUT / ".mazegrade/secret").unlink()
    run()
    assert sorted(job.packed.id for job in examined) == ["di_14", "twin_15", "twin_16"]


def test_a_stored_result_of_version_1_still_says_which_work_a_mark_was_for():
    report = {"submission": "ann_11", "assignment": "mazes"}
    write(OUT / ".mazegrade/results/old.json", json.dumps({"version": 1, "digest": "other work", "report": report}))
    write(OUT / "results.json", "")
    write(OUT / "marks.csv", "student,override,reason\n11,3,ill\n")
    assert "the submission has changed since you gave it" in " ".join(run()[0].attention)
