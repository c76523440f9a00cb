"""The GitHub workflow, the GitLab job and the Gradescope bundle."""

import json
import os
import re
import secrets
import shlex
from pathlib import Path

from mazegrade.assignment import Assignment, assignment_files, load_assignment
from mazegrade.errors import UsageError
from mazegrade.languages.language import languages_of
from mazegrade.report.gradescope import ungraded_results
from mazegrade.scaffold.packing import zipped
from mazegrade.scaffold.releases import DEFAULT_JDK, DEFAULT_PYTHON, has_long_term_support
from mazegrade.scaffold.render import render
from mazegrade.scaffold.toml_files import PUBLIC
from mazegrade.scaffold.wheel import own_wheel

CI_FILES = {"github": ".github/workflows/mazegrade.yml", "gitlab": ".gitlab-ci.yml"}
BUNDLE = "gradescope.zip"
RESULTS = "feedback"
CHECK = f"mazegrade check . -a {PUBLIC} --no-sandbox --junit {RESULTS}/junit.xml --html {RESULTS}/feedback.html"

# Debian's and Ubuntu's names. The C compiler also builds the library that injects a seed.
C_PACKAGES = ("build-essential", "cmake")
JAVA_PACKAGES = ("junit4", "junit5", "libjacoco-java", "libcommons-cli-java", "liblog4j2-java")

# Nothing in it means anything to a shell or to YAML.
_GIT_URL = re.compile(r"(?:git\+)?((?:https?|ssh|file)://[\w.:@/%+-]*[\w/])", re.ASCII)


def pip_url(git_url: str) -> str:
    match = _GIT_URL.fullmatch(git_url)
    if not match:
        raise UsageError(f"--git-url takes an address like https://git.example.edu/mazegrade.git@v1, not {git_url!r}")
    return f"git+{match[1]}"


def ci_files(platform: str, assignment: Assignment, url: str | None) -> dict[str, bytes]:
    source, wheel = _installer(url, ".mazegrade")
    software = _software(assignment, source, jdk_by_apt=platform != "github")
    job = render(f"{platform}.yml", **software, check=CHECK, results=RESULTS)
    return {CI_FILES[platform]: job, **wheel}


def gradescope_bundle(assignment_file: Path, url: str | None) -> bytes:
    """The two scripts, and the assignment with all the files that it names, laid out as they are here."""
    paths = [Path(os.path.abspath(path)) for path in assignment_files(assignment_file)]
    top = os.path.commonpath([path.parent for path in paths])

    def packed_name(path: Path) -> str:
        return f"assignment/{Path(os.path.abspath(path)).relative_to(top).as_posix()}"

    source, wheel = _installer(url, "wheel")
    values = {
        **_software(load_assignment(assignment_file), source, jdk_by_apt=True),
        "secret": secrets.token_hex(16),
        "assignment": shlex.quote(packed_name(assignment_file)),
        "ungraded": json.dumps(ungraded_results()),
    }
    scripts = {name: render(name, **values) for name in ("setup.sh", "run_autograder")}
    return zipped({**scripts, **{packed_name(path): path.read_bytes() for path in paths}, **wheel}, scripts)


def _installer(url: str | None, folder: str) -> tuple[str, dict[str, bytes]]:
    """What follows `pip install`, and the files that it needs. Never the bare name: no index has this project."""
    if url:
        return url, {}
    name, wheel = own_wheel()
    return f"./{folder}/{name}", {f"{folder}/{name}": wheel}


def _software(assignment: Assignment, source: str, *, jdk_by_apt: bool) -> dict[str, object]:
    """What a platform installs. `packages` is for apt, with a space before each name, and `source` is for pip."""
    rules, languages = assignment.run, languages_of(assignment)
    jdk = (rules.jdk or DEFAULT_JDK) if "java" in languages else None
    packages = [*C_PACKAGES] if languages & {"c", "cpp"} else []
    if jdk and jdk_by_apt:
        if not has_long_term_support(jdk):
            raise UsageError(
                f"run.jdk is {jdk}, which Ubuntu does not package. For GitLab and Gradescope, choose 11, 17, 21 or 25."
            )
        packages.append(f"openjdk-{jdk}-jdk-headless")
    if jdk:
        packages += JAVA_PACKAGES
    return {
        "jdk": jdk,
        "python": rules.python or DEFAULT_PYTHON,
        "packages": "".join(f" {package}" for package in packages),
        "source": " ".join([source, *map(shlex.quote, rules.python_libraries)]),
    }
