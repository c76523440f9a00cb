"""What import-linter cannot hold: the reference's independence, the public names and a light start."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import mazegrade
import mazeref
from mazegrade.checks.base import all_checks
from mazegrade.model.check_ids import CHECK_IDS


def sources(package):
    root = Path(package.__file__).parent
    return [(path.relative_to(root), path) for path in sorted(root.rglob("*.py"))]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_the_reference_needs_only_the_standard_library():
    used = {name[0] for _, path in sources(mazeref) for name in imports(path)}
    assert used - set(sys.stdlib_module_names) == {"mazeref"}


def test_only_the_rerun_and_the_fingerprints_call_the_reference():
    checks = [(relative.parts[1], path) for relative, path in sources(mazegrade) if relative.parts[0] == "checks"]
    callers = {topic for topic, path in checks if any(name[0] == "mazeref" for name in imports(path))}
    assert callers <= {"rerun.py", "visits"}


def test_every_published_id_has_a_check():
    assert {check.id for check in all_checks()} == set(CHECK_IDS)


@pytest.mark.parametrize("package", [mazegrade, mazeref])
def test_every_public_name_exists(package):
    assert all(getattr(package, name) is not None for name in package.__all__)


def test_importing_the_package_loads_no_heavy_library():
    script = "import sys, mazegrade; print(sorted({'networkx', 'jsonschema', 'typer'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"
