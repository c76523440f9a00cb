import json

import pytest
from playwright.sync_api import expect

import mazeref
from mazegrade.formats import read
from mazegrade.model_answer.replay import replays
from mazegrade.report.html.replay import replay_page
from page_support import LOOP, MARKUP, PERFECT, comb

# The name of the colour that the board shows midway between two cells, or at the centre of one.
COLOURS = """(pairs) => {
  const { width, height } = board.floor.canvas;
  const copy = new OffscreenCanvas(width, height).getContext("2d");
  copy.drawImage(board.floor.canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, width, height).data;
  const spelt = (colour) => ((copy.fillStyle = colour), copy.fillStyle);
  return pairs.map((pair) => {
    const [[x, y], [toX, toY]] = pair.map((cell) => board.centre(cell));
    const at = 4 * (Math.floor((y + toY) / 2) * width + Math.floor((x + toX) / 2));
    const shown = spelt(`rgb(${pixels.slice(at, at + 3)})`);
    return ["wall", "floor", "visited"].find((name) => spelt(board.colour(name)) === shown);
  });
}"""


def page_of(text, solvers=("bfs", "dfs"), title="maze"):
    return replay_page(title, replays(read(text.encode()).mazes, solvers))


def colours(page, grid, pairs):
    return page.evaluate(COLOURS, [[grid.number(cell) for cell in pair] for pair in pairs])


def seek(page, step):
    page.locator("#scrubber").fill(str(step))
    expect(page.locator("#step")).to_have_text(f"{step:,}")


@pytest.mark.parametrize("kind", ["square", "hex"])
def test_each_step_shows_the_walls_carved_and_the_cells_visited_so_far(visit, kind):
    grid = mazeref.Grid(kind, 5, 6)
    maze = mazeref.generate(grid, "prim", seed=3)
    solution = mazeref.solve(maze, "bfs")
    page = visit(page_of(mazeref.to_json(maze, [])))
    walls = [(cell, other) for cell in grid.cells for other in grid.neighbours(cell) if cell < other]
    for step in (20, 7, 29 + 12, 29 + 5):
        seek(page, step)
        opened = {wall for wall, name in zip(walls, colours(page, grid, walls), strict=True) if name != "wall"}
        assert opened == set(maze.passages[:step])
        shades = colours(page, grid, [(cell, cell) for cell in grid.cells])
        visited = {cell for cell, name in zip(grid.cells, shades, strict=True) if name == "visited"}
        assert visited == set(solution.visits[: max(0, step - 29)])
        assert (page.inner_text("#passages"), page.inner_text("#visited")) == (str(len(opened)), str(len(visited)))
    page.click("#to-end")
    expect(page.locator("#length")).to_have_text(str(solution.length))
    assert page.inner_text("#visited") == str(solution.visited)


def test_play_pause_step_and_speed(visit):
    page = visit(page_of(mazeref.to_json(mazeref.generate(mazeref.Grid("square", 20, 20)), [])))
    step = page.locator("#step")
    expect(step).to_have_text("0")
    for key, shown in (("ArrowRight", "1"), ("ArrowRight", "2"), ("ArrowLeft", "1"), ("Home", "0")):
        page.keyboard.press(key)
        expect(step).to_have_text(shown)
    page.click("#to-solving")
    page.click("#forward")
    expect(step).to_have_text("400")
    page.locator("#speed").fill("2")
    expect(page.locator("#rate")).to_have_text("4")
    page.locator("#board").press(" ")
    expect(step).not_to_have_text("400")
    page.get_by_role("button", name="Pause").click()
    assert page.inner_text("#phase") == "Solving"
    page.locator("#speed").fill("15")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#phase")).to_have_text("Finished")
    assert page.inner_text("#play") == "Play"


def test_it_plays_by_itself_unless_motion_is_unwelcome(visit):
    expect(visit(page_of(PERFECT), reduced_motion="no-preference").locator("#step")).not_to_have_text("0")


def test_zoom_and_pan_at_200x200_on_a_phone(visit):
    maze = mazeref.generate(mazeref.Grid("square", 200, 200))
    page = visit(page_of(mazeref.to_json(maze, []), ["bfs"]), width=360, color_scheme="dark")
    page.keyboard.press("End")
    expect(page.locator("#length")).to_have_text(f"{mazeref.solve(maze, 'bfs').length:,}")

    def view():
        return page.evaluate("board.view")

    fitted = view()
    page.click("#zoom-in")
    assert view()["zoom"] == pytest.approx(1.5 * fitted["zoom"])
    page.hover("#board")
    page.mouse.wheel(0, -800)
    page.wait_for_function("() => board.painted.pitch > 10")
    zoomed = view()
    page.mouse.move(100, 200)
    page.mouse.down()
    page.mouse.move(130, 190)
    page.mouse.up()
    assert (view()["x"] - zoomed["x"], view()["y"] - zoomed["y"]) == pytest.approx((30, -10))
    page.keyboard.press("Shift+ArrowDown")
    assert view()["y"] < zoomed["y"] - 10
    page.keyboard.press("0")
    assert view() == fitted


def test_the_two_mouths_of_a_tunnel_match(visit):
    grid = mazeref.Grid("square", 5, 5)
    tunnels = [((0, 1), (3, 3)), ((1, 3), (4, 0))]
    page = visit(page_of(mazeref.to_json(mazeref.generate(grid, tunnels=tunnels), [])))
    # A mouth is in its cell's upper right corner, with its number in the middle.
    colour = """(cell) => {
      const [x, y] = board.centre(cell);
      const { pitch } = board.painted;
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(board.overlay.canvas, -Math.round(x + 0.4 * pitch), -Math.round(y - 0.27 * pitch));
      return [...copy.getImageData(0, 0, 1, 1).data];
    }"""
    first, second = ([page.evaluate(colour, grid.number(mouth)) for mouth in tunnel] for tunnel in tunnels)
    assert first[0] == first[1] != second[0] == second[1]
    assert first[0][3] == second[0][3] == 255


def test_mazes_and_solvers_can_be_chosen(visit):
    page = visit(page_of(f"{PERFECT}\n{LOOP}"))
    page.select_option("#maze", index=1)
    page.select_option("#solver", "dfs (reference)")
    page.click("#to-end")
    expect(page.locator("#passages")).to_have_text("9")
    page.select_option("#solver", "bfs (reference)")
    expect(page.locator("#length")).to_have_text("7")


def test_a_students_own_order_is_played_and_their_markup_stays_text(visit):
    visits = [[0, 0], [1, 0], [0, 1], [0, 2], [1, 2]]
    maze = comb(2, 3, generator=MARKUP, solutions=[{"solver": "dfs", "visits": visits}])
    page = visit(page_of(json.dumps(maze), title=MARKUP))
    assert page.locator("img").count() == 0
    assert page.inner_text("h1") == MARKUP
    assert page.input_value("#solver") == "dfs (this file)"
    seek(page, 5 + 2)
    assert colours(page, mazeref.Grid("square", 2, 3), [((1, 0),) * 2, ((0, 1),) * 2]) == ["visited", "floor"]
