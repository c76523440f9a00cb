from xml.etree import ElementTree

import pytest
import yaml

from mazegrade.cli.init import init
from page_support import ASSIGNMENT, LOOPING_PROGRAM, PROGRAM


def github_job(repository):
    steps = yaml.safe_load((repository / ".github/workflows/mazegrade.yml").read_text())["jobs"]["check"]["steps"]
    assert steps[-1]["if"] == "always()"
    return [step["run"] for step in steps if "run" in step], f"{steps[-1]['with']['path']}/junit.xml"


def gitlab_job(repository):
    job = yaml.safe_load((repository / ".gitlab-ci.yml").read_text())["mazegrade"]
    assert job["artifacts"]["when"] == "always"
    return job["script"], job["artifacts"]["reports"]["junit"]


@pytest.mark.parametrize(("platform", "job"), [("github", github_job), ("gitlab", gitlab_job)])
def test_the_jobs_commands_pass_correct_work_and_fail_a_loop(machine, platform, job):
    repository = machine.root / "repository"
    repository.mkdir()
    (repository / "assignment.toml").write_text(ASSIGNMENT)
    init("braid", repository, **{platform: True})
    (*preparation, check), junit_file = job(repository)
    machine.tool("python3.12", 'test "$1 $2" = "-m venv" && new-python "$3" && ln -s "$3" ../python')
    if platform == "github":  # as setup-python does
        preparation.insert(0, "new-python ../python")
    prepared = machine.run("\n".join(preparation), repository)
    assert prepared.returncode == 0, prepared.stderr
    assert not any("jdk" in command for command in preparation)  # the assignment starts a Python program

    for program, status, failures in ((PROGRAM, 0, 0), (LOOPING_PROGRAM, 1, 2)):
        (repository / "maze.py").write_text(program)
        run = machine.run(check, repository, GITHUB_ACTIONS=str(platform == "github").lower())
        assert run.returncode == status, run.stdout + run.stderr
        assert len(list(ElementTree.parse(repository / junit_file).iter("failure"))) == failures
        assert ("::error " in run.stdout) == (platform == "github" and failures > 0)
    assert "A loop of 4 cells" in (repository / "feedback/feedback.html").read_text(encoding="utf-8")

    # The copy that was just installed, which has no checkout, packs the same code again.
    if platform == "gitlab":
        assert machine.run("mazegrade init braid again --gitlab", machine.root).returncode == 0
        (first,), (second,) = (folder.glob(".mazegrade/*.whl") for folder in (repository, machine.root / "again"))
        assert first.read_bytes() == second.read_bytes()
