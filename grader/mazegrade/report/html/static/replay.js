"use strict";
const byId = (id) => document.getElementById(id);
const mazes = JSON.parse(byId("mazes").textContent);
const frame = byId("board");
const board = new Board(frame);
const SECONDS_TO_PLAY = 20; // at the speed that a maze starts with
let timeline;
let wanted = 0; // the step to show at the next frame; while playing it has a fraction
let playing = false;
let frameAsked = false;
let lastFrame = 0;

const stepsPerSecond = () => Math.round(2 ** byId("speed").value);

function chooseMaze() {
  const maze = mazes[byId("maze").selectedIndex];
  byId("solver").replaceChildren(...maze.runs.map((run) => new Option(run.name)));
  byId("about").textContent = maze.about;
  byId("to-solving").hidden = byId("uncarved-key").hidden = !maze.carved;
  byId("costly-key").hidden = !maze.costly.length;
  byId("tunnel-key").hidden = !maze.tunnels.length;
  board.scene = timeline = new Timeline(maze, maze.runs[0]);
  byId("speed").value = Math.log2(Math.max(4, timeline.length / SECONDS_TO_PLAY));
  board.show(maze);
  seek(0);
}

function chooseSolver() {
  const { maze, ended } = timeline;
  board.scene = timeline = new Timeline(maze, maze.runs[byId("solver").selectedIndex]);
  timeline.step = ended ? timeline.length : timeline.carving;
  board.paintAll();
  seek(timeline.step);
}

function seek(step) {
  wanted = Math.min(Math.max(step, 0), timeline.length);
  if (!frameAsked) requestAnimationFrame(drawFrame);
  frameAsked = true;
}

function play(on) {
  playing = on;
  lastFrame = 0;
  byId("play").textContent = on ? "Pause" : "Play";
  seek(on && wanted === timeline.length ? 0 : Math.floor(wanted));
}

function pauseAt(step) {
  seek(Math.floor(step));
  play(false);
}

function drawFrame(now) {
  frameAsked = false;
  if (playing) {
    // A tab that was in the background goes on from where it was.
    const seconds = lastFrame ? Math.min(now - lastFrame, 250) / 1000 : 0;
    lastFrame = now;
    seek(wanted + seconds * stepsPerSecond());
    if (wanted === timeline.length) play(false);
  }
  paintStep(Math.floor(wanted));
  showCounts();
}

function paintStep(step) {
  const before = timeline.step;
  if (step === before) return;
  timeline.step = step;
  const changed = new Set();
  for (let index = Math.min(before, step); index < Math.max(before, step); index++) {
    for (const cell of timeline.changed(index)) changed.add(cell);
  }
  if (step < Math.min(before, timeline.carving)) board.wallUp(changed);
  for (const cell of changed) board.paintCell(cell);
  board.annotate();
}

function showCounts() {
  const { step, length, carving, maze, run, ended } = timeline;
  const counts = {
    step,
    steps: length,
    passages: step < carving ? step : maze.passages.length / 3,
    visited: timeline.distinct[timeline.visits],
    cells: maze.rows * maze.cols - maze.solid.length,
    length: ended ? run.path.length || "none" : "–",
    rate: stepsPerSecond(),
  };
  for (const [id, count] of Object.entries(counts)) byId(id).textContent = count.toLocaleString("en");
  byId("phase").textContent = step < carving ? "Carving" : ended ? "Finished" : "Solving";
  byId("remark").textContent = run.remark;
  Object.assign(byId("scrubber"), { max: length, value: step });
}

const actions = {
  play: () => play(!playing),
  back: () => pauseAt(wanted - 1),
  forward: () => pauseAt(wanted + 1),
  "to-start": () => pauseAt(0),
  "to-solving": () => seek(timeline.carving),
  "to-end": () => pauseAt(timeline.length),
  "zoom-in": () => board.zoom(1.5),
  "zoom-out": () => board.zoom(1 / 1.5),
  fit: () => board.fit(),
};
const KEYS = { " ": "play", ArrowLeft: "back", ArrowRight: "forward", Home: "to-start", End: "to-end", "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit" };
const PANS = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] };

for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("maze").addEventListener("change", chooseMaze);
byId("solver").addEventListener("change", chooseSolver);
byId("scrubber").addEventListener("input", (event) => pauseAt(event.target.valueAsNumber));
byId("speed").addEventListener("input", () => seek(wanted));

addEventListener("keydown", (event) => {
  const { key, target } = event;
  const controlsOwn = target.matches("select, input") || (key === " " && target.matches("button"));
  if (controlsOwn || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.shiftKey && key in PANS) board.pan(...PANS[key]);
  else if (key in KEYS) actions[KEYS[key]]();
  else return;
  event.preventDefault();
});

// One pointer drags; two pinch.
const pointers = new Map();
function inFrame(event) {
  const { left, top } = frame.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}
frame.addEventListener("pointerdown", (event) => {
  frame.setPointerCapture(event.pointerId);
  pointers.set(event.pointerId, inFrame(event));
});
frame.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
frame.addEventListener("pointermove", (event) => {
  const from = pointers.get(event.pointerId);
  if (!from) return;
  const to = inFrame(event);
  pointers.set(event.pointerId, to);
  const anchor = [...pointers.values()].find((point) => point !== to);
  const reach = ([x, y]) => Math.max(1, Math.hypot(x - anchor[0], y - anchor[1]));
  if (anchor) board.zoom(reach(to) / reach(from), ...anchor);
  else board.pan(to[0] - from[0], to[1] - from[1]);
});
frame.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 16 : 1);
  board.zoom(Math.exp(-pixels / 400), ...inFrame(event));
}, { passive: false });

chooseMaze();
new ResizeObserver(() => board.fit()).observe(frame);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => board.paintAll());
play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
