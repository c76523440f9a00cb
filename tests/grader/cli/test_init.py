import re
import sys
import zipfile
from dataclasses import replace
from fnmatch import fnmatch

import pytest

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.cli.init import init
from mazegrade.errors import UsageError
from mazegrade.scaffold.releases import local_jdk
from support import mazegrade


@pytest.mark.parametrize("preset", PRESETS)
def test_the_file_is_the_preset_and_each_comment_can_be_switched_on(tmp_path, preset):
    init(preset, tmp_path)
    file = tmp_path / "assignment.toml"
    original = replace(load_assignment(preset), source=str(file))
    stated = replace(original.run, jdk=local_jdk(), python="{}.{}".format(*sys.version_info))
    original = replace(original, run=stated, submission=replace(original.submission, all_cases=True))
    assert load_assignment(file) == original
    file.write_text(re.sub(r"(?m)^#(?! [^ ]|:schema)", "", file.read_text(encoding="utf-8")), encoding="utf-8")
    changed = load_assignment(file)
    assert replace(changed, run=original.run, limits=original.limits, deadline=original.deadline) == original
    assert changed.deadline.late_penalty > 0


@pytest.mark.parametrize("preset", PRESETS)
def test_hidden_cases_add_to_the_public_ones_with_seeds_of_their_own(tmp_path, preset):
    seeds = []
    for folder in (tmp_path / "this-year", tmp_path / "next-year"):
        init(preset, folder, hidden=True)
        cases = load_assignment(folder / "instructor.toml").cases
        assert tuple(case for case in cases if not case.hidden) == load_assignment(preset).cases
        assert {case.generator for case in cases if case.hidden} == {case.generator for case in cases}
        seeds.append([case.seed for case in cases if case.hidden])
        patterns = [pattern for item in load_assignment(preset).rubric for pattern in item.cases or ["*"]]
        assert all(any(fnmatch(case.name, pattern) for pattern in patterns) for case in cases)
        assert load_assignment(folder / "instructor.toml").submission.kind == "program"
        assert "instructor.toml" in (folder / ".gitignore").read_text().split()
    assert seeds[0] != seeds[1]


def test_it_never_overwrites(tmp_path):
    names = ("assignment.toml", "instructor.toml", ".gitlab-ci.yml", "gradescope.zip", ".gitignore")
    for name in names:
        (tmp_path / name).write_text('extends = "braid"\n')
    arguments = ("init", "dfs-bfs", "--hidden", "--gitlab", "--gradescope", "--git-url", "file:///mazegrade")
    run = mazegrade(*arguments, cwd=tmp_path)
    assert (run.returncode, run.stdout.count("kept")) == (2, 4)
    assert "An output file can earn full marks" in run.stdout
    assert "add instructor.toml and gradescope.zip to .gitignore" in run.stdout
    assert {(tmp_path / name).read_text() for name in names} == {'extends = "braid"\n'}


def test_a_git_url_takes_the_place_of_the_wheel(tmp_path):
    init("braid", tmp_path, github=True, gitlab=True, gradescope=True, git_url="https://git.invalid/mazegrade.git@v1")
    with zipfile.ZipFile(tmp_path / "gradescope.zip") as bundle:
        texts = [bundle.read("setup.sh").decode()]
        assert bundle.namelist() == ["setup.sh", "run_autograder", "assignment/assignment.toml"]
    texts += [path.read_text() for path in tmp_path.rglob("*.yml")]
    assert [re.findall("pip install (.*)", text) for text in texts] == [
        ["git+https://git.invalid/mazegrade.git@v1"]
    ] * 3
    assert list(tmp_path.rglob("*.whl")) == []


def platform_files(folder, settings):
    folder.mkdir(exist_ok=True)
    (folder / "assignment.toml").write_text(f'extends = "dfs-bfs"\n{settings}')
    init("dfs-bfs", folder, github=True, gitlab=True, gradescope=True, git_url="file:///mazegrade")
    with zipfile.ZipFile(folder / "gradescope.zip") as bundle:
        scripts = bundle.read("setup.sh") + bundle.read("run_autograder")
    jobs = (folder / name for name in (".github/workflows/mazegrade.yml", ".gitlab-ci.yml"))
    return [*(job.read_text() for job in jobs), scripts.decode()]


def test_every_platform_installs_just_the_stated_releases_and_libraries(tmp_path):
    texts = platform_files(tmp_path / "1", 'run = { jdk = 25, python = "3.13", python_libraries = ["numpy>=2"] }')
    for text in texts:
        assert set(re.findall(r'(?:java-version: "|openjdk-|java-)(\d+)', text)) == {"25"}
        assert set(re.findall(r'python(?:-version: ")?(3\.\d+)\b(?! is)', text)) == {"3.13"}
        assert "pip install git+file:///mazegrade 'numpy>=2'" in text
        assert "default-jdk" not in text
        assert "latest" not in text
    assert not any(re.search("jdk|java|junit4", text) for text in platform_files(tmp_path / "2", 'run.language = "c"'))
    with pytest.raises(UsageError, match="Ubuntu does not package"):
        platform_files(tmp_path / "3", "run.jdk = 22")


@pytest.mark.parametrize(
    ("preset", "options", "message"),
    [
        ("maze", {}, "choose from a-maze-ing, braid"),
        ("braid", {"github": True, "git_url": "mazegrade"}, "takes an address"),
        ("braid", {"github": True, "git_url": "https://git.invalid/a; echo"}, "takes an address"),
        ("braid", {"git_url": "https://git.invalid/a"}, "goes with"),
    ],
)
def test_wrong_usage_writes_nothing(tmp_path, preset, options, message):
    with pytest.raises(UsageError, match=message):
        init(preset, tmp_path, **options)
    assert list(tmp_path.iterdir()) == []
