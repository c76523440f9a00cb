"""The manual's generated pages, links and examples stay true."""

import json
import re
import runpy
import tomllib
from pathlib import Path

import pytest

from mazegrade.assignment import PRESETS, load_assignment
from mazegrade.assignment.validate import SCHEMA
from mazegrade.cli.app import COMMANDS
from mazegrade.model.check_ids import CHECK_IDS
from support import mazegrade

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def headings(page):
    return re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", text(page), flags=re.S), re.M)


def first_column(section):
    return [name for cell in re.findall(r"^\| (`[^|]*) \|", section, re.M) for name in re.findall("`(.*?)`", cell)]


def test_the_generated_pages_are_up_to_date():
    pages = runpy.run_path(str(ROOT / "docs/generate.py"))["pages"]()
    assert [page.name for page, wanted in pages.items() if text(page) != wanted] == [], "run `make docs`"


def test_the_list_of_commands_is_whole():
    assert tuple(headings("docs/reference/commands.md")[1:]) == COMMANDS


def test_the_list_of_checks_is_whole():
    assert tuple(headings("docs/reference/checks.md")[1:]) == CHECK_IDS


def test_the_list_of_keys_is_whole():
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))
    keys = schema["properties"]
    _, top, *sections = text("docs/reference/keys.md").split("\n## ")
    documented = {section.partition("\n")[0]: set(first_column(section)) for section in sections}
    tables = {name: key for name, key in keys.items() if "properties" in key} | {
        "cases": schema["$defs"]["case"],
        "rubric": keys["rubric"]["items"],
        "languages": keys["languages"]["additionalProperties"],
    }
    assert set(first_column(top)) == keys.keys() - tables.keys()
    assert documented == {name: set(table["properties"]) for name, table in tables.items()}


@pytest.mark.parametrize("preset", PRESETS)
def test_each_preset_has_a_page_with_its_total(preset):
    total = sum(item.points for item in load_assignment(preset).rubric)
    assert f"Marks of {total:g} " in text(f"docs/reference/presets/{preset}.md")


def test_every_link_leads_to_a_file_and_a_heading():
    def is_there(page, path, anchor):
        target = page.parent / path if path else page
        if not (anchor and target.exists()):
            return target.exists()
        return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings(target)]

    links = [(page, *link) for page in PAGES for link in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text(page))]
    assert len(links) > len(PAGES)
    assert [link for link in links if not is_there(*link)] == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT).as_posix()})" not in text("README.md")] == []


def test_every_key_in_an_example_is_a_real_one():
    keys = json.loads(SCHEMA.read_text(encoding="utf-8"))["properties"]
    examples = [tomllib.loads(toml) for page in PAGES for toml in re.findall(r"```toml\n(.*?)```", text(page), re.S)]
    assert examples
    for example in examples:
        for name, value in example.items():
            assert name in keys
            if "properties" in keys[name]:
                assert value.keys() <= keys[name]["properties"].keys()


def test_the_failure_in_the_readme_is_what_the_command_prints():
    command, shown = re.search(r"```console\n\$ \.venv/bin/mazegrade (.*?)\n(.*?)```", text("README.md"), re.S).groups()
    assert mazegrade(*command.split(), cwd=ROOT).stdout.startswith(shown)
