"""The comparison of a class's sources."""

import inspect
import re
from dataclasses import replace

import pytest

from class_support import PERFECT, RAR, RUBRIC, assignment_in, read_tree, write, write_tree, zipped
from copies_support import DISGUISED, SUFFIXES, Style, program
from mazegrade.batch.copies import CAUSE, compare_sources
from mazegrade.batch.reuse import ReusingWriter
from mazegrade.copies import cache
from mazegrade.copies.fingerprints import fingerprint_values
from mazegrade.errors import UsageError
from mazegrade.gradebook.partners import Partnership
from mazegrade.gradebook.roster import build_roster
from mazegrade.lms.download import open_download
from mazeref.generators.disjoint_sets import DisjointSets
from mazeref.generators.kruskal import kruskal

SKELETON = range(9000, 9020)


def own(student, functions=4):
    return range(100 * student, 100 * student + functions)


@pytest.fixture
def compare(tmp_path):
    """Adds files to the class, and returns each listed student's concerns."""

    def run(files, keys="", marks=None, change=lambda roster: roster):
        assignment = assignment_in(tmp_path, RUBRIC + keys)
        marks = marks and write(tmp_path / "marks.csv", marks)
        with open_download(write_tree(tmp_path / "class", files)) as download:
            roster = change(build_roster(download, assignment, marks, None, None))
            writer = ReusingWriter(tmp_path / "out")
            found = compare_sources(roster, assignment, writer, ())
            writer.save_index()
            return found

    return run


@pytest.mark.parametrize(("language", "suffix"), SUFFIXES.items())
def test_a_disguised_copy_is_found(compare, tmp_path, language, suffix):
    files = {f"s{n}/maze.{suffix}": program(own(n), language) for n in range(4)}
    files["copy.zip"] = zipped({f"src/other.{suffix.upper()}": program(own(2), language, DISGUISED).encode("utf-16")})
    found = compare(files)
    assert found.keys() == {"s2", "copy.zip"}
    [concern] = found["s2"]
    assert concern.detail == "100% of the compared source code is like that of copy.zip."
    assert (concern.cause, concern.at_stake, concern.link) == (CAUSE, 0, found["copy.zip"][0].link)
    assert "other_a" in (tmp_path / "out" / concern.link).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        (
            "a.java",
            'class A { int f(int n) { if (n > size) n = size; for (int i = 0; i < n; i++) say("a" + i); return n; } }',
            "import java.util.*;\nclass B {\n private final int g(final int k) {\n if (k > this.most) { k = most; }\n"
            ' for (int j = 0; (j < k); j++) { tell("b\\n" + j); }\n return (k);\n }\n}',
        ),
        (
            "a.cpp",
            "int f(vector<int> v) { int t = 0; for (int x : v) t += x * size; cout << t << endl; return t; }",
            "#include <vector>\nint g(const std::vector<int> w)\n{ int s = 0; for (int y : w) { s += y * this->n; }\n"
            "std::cout << s << std::endl; return s; }",
        ),
        (
            "a.py",
            "def f(a, b=1):\n    c, d = a[0] + b, a[1] - b\n    print('x', c)\n    return c, d\n",
            'def g(p: dict[int, int], q: int = 1) -> tuple[int, int]:\n    """Doc."""\n'
            '    (r, s) = (\n        p[0] + q,\n        p[1] - q,\n    )\n    print("y", r)\n    return (r, s)\n',
        ),
    ],
)
def test_what_can_be_changed_freely_does_not_count(name, one, other):
    assert fingerprint_values({name: one}) == fingerprint_values({name: other}) != set()


def test_the_same_shape_with_other_variables_is_no_match():
    line = "def f(a, b, i, j):\n    a[i] = {}[j] + a[i] * b[j] - a[j]\n"
    assert not fingerprint_values({"a.py": line.format("a")}) & fingerprint_values({"a.py": line.format("b")})


def test_a_part_of_a_large_work_is_found(compare):
    files = {"a/M.java": program(own(1, 30)), "b/M.java": program([*own(2, 30), *own(1, 4)], style=DISGUISED)}
    assert compare(files).keys() == {"a", "b"}


def test_trivial_programs_are_no_evidence(compare):
    source = "import sys\n\nfor row in range(int(sys.argv[1])):\n    print('+' + '-+' * int(sys.argv[2]))\n"
    assert compare({"a/maze.py": source, "b/maze.py": source, "c/maze.py": ""}) == {}


@pytest.mark.parametrize("students", [3, 12])
def test_a_skeleton_is_left_out(compare, students):
    assert compare({f"s{n}/M.java": program([*SKELETON, *own(n, 6)]) for n in range(students)}) == {}


def test_a_copy_on_a_skeleton_is_found(compare):
    files = {f"s{n}/M.java": program([*SKELETON, *own(n, 6)]) for n in range(5)}
    assert compare({**files, "copy/M.java": program([*SKELETON, *own(0, 6)], style=DISGUISED)}).keys() == {"s0", "copy"}


def test_a_library_that_a_third_of_the_class_uses_is_left_out(compare):
    files = {f"s{n}/M.java": program(own(n)) for n in range(15)}
    assert compare(files | {f"s{n}/Draw.java": program(SKELETON[:5]) for n in range(5)}) == {}


@pytest.mark.parametrize(("ring", "honest", "skeleton"), [(3, 0, ()), (12, 0, ()), (12, 4, SKELETON), (6, 14, ())])
def test_a_ring_of_copies_does_not_pass_for_shared_code(compare, ring, honest, skeleton):
    files = {f"s{n}/M.java": program([*skeleton, *own(n, 6)]) for n in range(honest)}
    for n in range(ring):  # each has renamed the work, and added a function
        files[f"ring{n}/M.java"] = program([*skeleton, *own(50, 6), 7000 + n], style=Style(f"n{n}"))
    found = compare(files)
    assert found.keys() == {f"ring{n}" for n in range(ring)}
    assert len({concern.link for concerns in found.values() for concern in concerns}) <= 3 * ring


@pytest.mark.parametrize("keys", ['[copies]\nstarter = ["given"]', '[run]\nsupplied = ["given"]'])
def test_given_code_is_left_out(compare, tmp_path, keys):
    write(tmp_path / "given/Base.java", program(SKELETON))
    files = {f"s{n}/M.java": program([*SKELETON, *own(n)]) for n in range(2)}
    assert "copies.starter" in compare(files)["s0"][0].remedy
    assert compare({}, keys) == {}
    assert not (tmp_path / "out/copies").exists()


def test_a_few_functions_of_the_reference_are_found_even_if_everyone_has_them(compare):
    taken = re.sub("regions|root", r"my_\g<0>", inspect.getsource(kruskal) + inspect.getsource(DisjointSets))
    found = compare({f"s{n}/maze.py": program(own(n, 6), "python") + taken for n in range(6)})
    assert len(found) == 6
    assert all(concern.detail.endswith("the reference, mazeref.") for [concern] in found.values())


def test_earlier_years_are_compared_with_this_one_only(compare, tmp_path):
    old = {"a/M.java": program(own(1)), "b/M.java": program(own(2)), "c/M.java": program(own(2))}
    write(tmp_path / "last-year.zip", zipped(old))
    files = {"a/M.java": program(own(3)), "new/M.java": program(own(1), style=DISGUISED)}
    found = compare(files, '[copies]\nearlier = ["last-year.zip"]')
    assert found.keys() == {"new"}
    assert found["new"][0].detail.endswith("like that of a (in last-year.zip).")
    assert len(list((tmp_path / "out/copies").iterdir())) == 1


@pytest.mark.parametrize("key", ["starter", "earlier"])
def test_a_missing_path_is_named(compare, key):
    with pytest.raises(UsageError, match=rf"copies\.{key}: there is no file or folder .*nowhere"):
        compare({"a.txt": PERFECT}, f'[copies]\n{key} = ["nowhere"]')


def test_partners_are_not_compared_but_both_are_listed_for_a_third(compare):
    marks, source = "student,partner\na,b\n", program(own(1))
    assert compare({"a/M.java": source, "b/M.java": source}, marks=marks) == {}
    assert compare({"c/M.java": source}, marks=marks).keys() == {"a", "b", "c"}


def test_a_group_whose_members_each_have_their_own_work_is_not_compared(compare):
    def as_one_group(roster):
        group = Partnership("a", {"a": 50, "b": 50})
        return replace(roster, students=tuple(replace(student, group=group) for student in roster.students))

    assert compare({"a/M.java": program(own(1)), "b/M.java": program(own(1))}, change=as_one_group) == {}


def test_a_regrade_reads_only_what_changed_and_removes_stale_pages(compare, tmp_path, monkeypatch):
    first = compare({f"{name}/M.java": program(own(1)) for name in "ab"})
    write(tmp_path / "out/copies/notes.html", "the instructor's own")
    with monkeypatch.context() as patch:
        patch.delattr(cache, "open_packed")
        assert compare({}) == first
    for path in (tmp_path / "out/.mazegrade/fingerprints").iterdir():
        path.write_text('{"version": 1, "pyg')
    assert compare({}) == first
    assert compare({"b/M.java": program(own(2))}) == {}
    assert read_tree(tmp_path / "out/copies").keys() == {"notes.html"}


def test_the_comparison_can_be_turned_off(compare, tmp_path):
    assert compare({f"{name}/M.java": program(own(1)) for name in "ab"})
    assert compare({}, "[copies]\ncompare = false") == {}
    assert read_tree(tmp_path / "out").keys() == {".mazegrade/parts.json"}


def test_output_files_leave_nothing_behind(compare, tmp_path):
    assert compare({"a.txt": PERFECT, "b.txt": PERFECT}) == {}
    assert not [path for path in (tmp_path / "out").rglob("*") if path.name in ("copies", "fingerprints")]


def test_work_that_cannot_be_read_does_not_stop_the_rest(compare):
    files = {f"{name}/M.java": program(own(1)) for name in "ab"}
    files |= {"c.rar": RAR, "d.zip": zipped({"M.java": "x" * 99})[:60], "e/M.java": bytes(range(256))}
    files |= {"f/m.cpp": "int f(" + ")" * 20_000, "g/m.py": "def f(:\n}}]] '''", "h/M.java": "}}} /* {"}
    assert compare(files).keys() == {"a", "b"}
