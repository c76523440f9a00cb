"""The manual's lists and links stay true."""

import json
import re
from pathlib import Path

import pytest

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.assignment.validate import SCHEMA
from mazegrade.model.check_ids import CHECK_IDS
from support import mazegrade

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def first_column(section):
    return [name for cell in re.findall(r"^\| (`[^|]*) \|", section, re.M) for name in re.findall("`(.*?)`", cell)]


def test_the_list_of_checks_is_whole():
    assert tuple(first_column(text("docs/checks.md").partition("## The list")[2])) == CHECK_IDS


def test_the_list_of_keys_is_whole():
    schema = json.loads(SCHEMA.read_text())
    top, *sections = text("docs/assignment-keys.md").split("\n## ")
    documented = {re.match("`(.*?)`", section)[1]: set(first_column(section)) for section in sections}
    tables = {key: value["properties"] for key, value in schema["properties"].items() if "properties" in value}
    lists = {"cases": schema["$defs"]["case"], "rubric": schema["properties"]["rubric"]["items"]}
    assert set(first_column(top)) == schema["properties"].keys() - tables.keys()
    assert documented == {
        **{key: set(keys) for key, keys in tables.items()},
        **{key: set(item["properties"]) for key, item in lists.items()},
    }


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_has_a_page_with_its_total(preset):
    total = sum(item.points for item in load_assignment(preset).rubric)
    assert f"Marks of {total:g} " in text(f"docs/presets/{preset}.md")


def test_every_link_leads_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in text("README.md")] == []


def test_the_failure_in_the_readme_is_what_the_command_prints():
    command, shown = re.search(r"```console\n\$ \.venv/bin/mazegrade (.*?)\n(.*?)```", text("README.md"), re.S).groups()
    assert mazegrade(*command.split(), cwd=ROOT).stdout.startswith(shown)
