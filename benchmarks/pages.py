"""What a frame of the replay costs at 200x200, and what a feedback page costs beside checking the work.

Frames are measured in headless Chromium with no GPU, as CPU time of the thread that runs the page and paints it.
"""

import shutil
import sys
import time

from playwright.sync_api import sync_playwright

import mazeref
from mazegrade.assignment import load_assignment
from mazegrade.formats import read
from mazegrade.model_answer import model_output
from mazegrade.model_answer.replay import replays
from mazegrade.pipeline.examine import examine_output
from mazegrade.report.html import feedback_page
from mazegrade.report.html.replay import replay_page
from mazegrade.scoring import score

FRAMES = 60
FRAME_MS = 1000 / 60
# What the reader does in each frame, and the share of the replay that has been played beforehand.
GESTURES = {
    "playing the carving": ("seek(timeline.step + stepsPerSecond() / 60)", 0.2),
    "playing the solver": ("seek(timeline.step + stepsPerSecond() / 60)", 0.8),
    "scrubbing back": ("seek(timeline.step - timeline.length / 200)", 0.5),
    "panning": ("board.pan(1, 1)", 1),
    "zooming": ("board.zoom(1.02)", 1),
}
EACH_FRAME = "async () => { for (let n = 0; n < %d; n++) { %s; await new Promise(requestAnimationFrame); } }"


def replay_frames(browser, grid):
    maze = mazeref.generate(mazeref.Grid(grid, 200, 200))
    page = browser.new_page(viewport={"width": 1400, "height": 900}, reduced_motion="reduce")
    page.set_content(replay_page("maze", replays(read(mazeref.to_json(maze, []).encode()).mazes, ["bfs"])))
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable")

    def busy_ms():
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")

    for name, (gesture, share) in GESTURES.items():
        page.evaluate(EACH_FRAME % (2, f"seek({share} * timeline.length)"))
        page.evaluate(EACH_FRAME % (2, "board.fit()"))
        before = busy_ms()
        page.evaluate(EACH_FRAME % (FRAMES, gesture))
        yield f"replay, 200x200 {grid}, {name}: ms a frame", (busy_ms() - before) / FRAMES, FRAME_MS
    page.close()


def feedback_pages():
    assignment = load_assignment("dfs-bfs")
    output = model_output(assignment).replace("|3", "|7").replace("Length of path: ", "Length of path: 1").encode()

    def check():
        return score(examine_output(output, "maze.txt", assignment), assignment)

    def cost(work):
        work()
        started = time.process_time()
        for _ in range(20):
            work()
        return time.process_time() - started

    report = check()
    yield "feedback page, as a share of checking its six mazes", cost(lambda: feedback_page(report)) / cost(check), 1


def main():
    figures = list(feedback_pages())
    chromium = shutil.which("chromium") or sys.exit("This benchmark needs chromium on PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])
        figures += [figure for grid in ("square", "hex") for figure in replay_frames(browser, grid)]
    for name, figure, bound in figures:
        print(f"{name}: {figure:.2f} (must be at most {bound:.1f})")
    return any(figure > bound for _, figure, bound in figures)


if __name__ == "__main__":
    sys.exit(main())
