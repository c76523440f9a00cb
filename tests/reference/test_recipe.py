import json

import pytest

from mazeref import Grid, MazeError, Recipe, generate


def test_options_survive_json():
    recipe = Recipe(order=("down", "right", "up", "left"), start=(1, 2), hand="left")
    options = json.loads(json.dumps(recipe.options()))
    assert set(options) == {"order", "start", "hand"}
    assert Recipe.from_options(options) == recipe


@pytest.mark.parametrize(
    "options",
    [
        {"colour": "red"},
        {"order": ["up", "down"]},
        {"order": ["up", "up", "down", "left"]},
        {"order": "up"},
        {"search_order": [["up"], 1, None, {}]},
        {"start": [1]},
        {"start": [1.5, 2]},
        {"start": "middle"},
        {"strategy": {"newest": 1}},
        {"newest_percent": 101},
        {"newest_percent": "half"},
        {"hand": None},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(MazeError, match=next(iter(options))):
        Recipe.from_options(options)


def test_a_square_order_leaves_hex_mazes_alone():
    grid = Grid("hex", 5, 5)
    assert generate(grid, recipe=Recipe(order=("down", "right", "up", "left"))).passages == generate(grid).passages
