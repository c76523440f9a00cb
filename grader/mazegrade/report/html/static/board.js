"use strict";
// Draws one maze. The ground is the colour of walls, and each cell is painted over it with a tongue through each
// open side. A step therefore repaints a cell or two, however large the maze is.

const SMALLEST_NUMBERED = 20; // CSS pixels across a cell
const LARGEST_CELL = 96;
const SLOW_MS = 12; // a slower repaint waits until a drag or a zoom pauses

class Board {
  // `scene`, a Timeline, is set from outside and says what to draw.
  constructor(frame) {
    this.frame = frame;
    [this.floor, this.overlay] = [...frame.querySelectorAll("canvas")].map((canvas) => canvas.getContext("2d"));
    this.paintMs = 0;
  }

  show(maze) {
    this.maze = maze;
    this.fit();
  }

  // The view is `zoom` pixels across a cell, with the centre of cell (0,0) at (x, y). All pixels are the device's.
  fit() {
    const { rows, cols, layout } = this.maze;
    const [width, height] = [this.frame.clientWidth, this.frame.clientHeight].map((length) => Math.round(length * devicePixelRatio));
    for (const { canvas } of [this.floor, this.overlay]) Object.assign(canvas, { width, height });
    const across = cols - 1 + (rows > 1 ? layout.shift / layout.across : 0);
    const down = ((rows - 1) * layout.down + layout.drop) / layout.across;
    const fitting = Math.min(width / (across + 1.6), height / (down + 1.8), LARGEST_CELL * 0.75 * devicePixelRatio);
    const zoom = (this.leastZoom = this.crisp(fitting));
    this.view = { zoom, x: (width - across * zoom) / 2, y: (height - down * zoom) / 2 };
    this.paintAll();
  }

  // Square cells that are a whole number of pixels wide have sharp walls and no moire.
  crisp(zoom) {
    return this.maze.layout.corners.length > 4 || zoom < 2 ? zoom : Math.floor(zoom);
  }

  pan(right, down) {
    this.view.x += right * devicePixelRatio;
    this.view.y += down * devicePixelRatio;
    this.viewMoved();
  }

  zoom(factor, left = this.frame.clientWidth / 2, top = this.frame.clientHeight / 2) {
    const { zoom, x, y } = this.view;
    const wanted = Math.min(Math.max(zoom * factor, this.leastZoom), LARGEST_CELL * devicePixelRatio);
    const grown = this.crisp(wanted) / this.crisp(zoom);
    const [aboutX, aboutY] = [left * devicePixelRatio, top * devicePixelRatio];
    this.view = { zoom: wanted, x: aboutX + (x - aboutX) * grown, y: aboutY + (y - aboutY) * grown };
    this.viewMoved();
  }

  viewMoved() {
    this.keepInSight();
    if (this.paintMs < SLOW_MS) return this.paintAll();
    const { view, painted } = this;
    const grown = this.crisp(view.zoom) / painted.pitch;
    const [x, y] = ["x", "y"].map((axis) => (view[axis] - painted[axis] * grown) / devicePixelRatio);
    this.stretch(`translate(${x}px,${y}px) scale(${grown})`);
    this.paintAllSoon();
  }

  paintAllSoon() {
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.paintAll(), 150);
  }

  keepInSight() {
    const { view, floor: { canvas }, maze: { rows, cols, layout } } = this;
    const pitch = this.crisp(view.zoom);
    view.x = Math.min(Math.max(view.x, -(cols - 2) * pitch), canvas.width - pitch);
    view.y = Math.min(Math.max(view.y, (-(rows - 2) * pitch * layout.down) / layout.across), canvas.height - pitch);
  }

  stretch(transform) {
    for (const { canvas } of [this.floor, this.overlay]) canvas.style.transform = transform;
  }

  centre(cell) {
    const { cols, layout } = this.maze;
    const { x, y, scale } = this.painted;
    const row = Math.floor(cell / cols);
    return [x + ((cell % cols) * layout.across + (row % 2) * layout.shift) * scale, y + (row * layout.down + ((cell % cols) % 2) * layout.drop) * scale];
  }

  eachCellInSight(visit) {
    const { rows, cols, layout } = this.maze;
    const { x, y, scale, pitch } = this.painted;
    const { width, height } = this.floor.canvas;
    const span = (origin, length, step, count) =>
      [Math.max(0, Math.floor(-origin / step) - 1), Math.min(count - 1, Math.ceil((length - origin) / step))];
    const [top, bottom] = span(y, height, layout.down * scale, rows);
    const [left, right] = span(x, width, pitch, cols);
    for (let row = top; row <= bottom; row++) {
      for (let col = left; col <= right; col++) visit(row * cols + col, row % (rows - 1) && col % (cols - 1));
    }
  }

  // A cell shrunk by `wall`, which reaches across the wall on each open side.
  outline(openSides, wall) {
    const { scale, pitch } = this.painted;
    const { corners } = this.maze.layout;
    const [inset, reach] = [(scale * (pitch - wall)) / pitch, (scale * wall) / pitch];
    const path = new Path2D();
    corners.forEach(([x, y], side) => {
      const [nextX, nextY] = corners[(side + 1) % corners.length];
      path.lineTo(x * inset, y * inset);
      if (!((openSides >> side) & 1)) return;
      const [outX, outY] = [(x + nextX) * reach, (y + nextY) * reach];
      path.lineTo(x * inset + outX, y * inset + outY);
      path.lineTo(nextX * inset + outX, nextY * inset + outY);
    });
    return path;
  }

  stamp(cell, path) {
    const [x, y] = this.centre(cell);
    this.floor.setTransform(1, 0, 0, 1, x, y);
    this.floor.fill(path);
  }

  paintAll() {
    const started = performance.now();
    clearTimeout(this.settling);
    const { floor, maze: { rows, cols, layout } } = this;
    const pitch = this.crisp(this.view.zoom);
    const wall = this.maze.tiles ? 0 : pitch < 2 ? pitch / 3 : Math.max(1, Math.round(pitch / 10));
    const [x, y] = [this.view.x, this.view.y].map((origin) => Math.round(origin) + (((pitch - wall) / 2) % 1));
    const scale = pitch / layout.across;
    this.painted = { x, y, pitch, scale };
    this.outlines = Array.from({ length: 1 << layout.corners.length }, (_, openSides) => this.outline(openSides, wall));
    const style = getComputedStyle(this.frame);
    const colours = {};
    this.colour = (name) => (colours[name] ??= style.getPropertyValue(`--${name}`));

    this.stretch("");
    floor.resetTransform();
    floor.clearRect(0, 0, floor.canvas.width, floor.canvas.height);
    floor.fillStyle = this.colour((this.shade = "wall"));
    const [shift, drop] = [layout.shift * scale, layout.drop * scale];
    if (cols > 1) floor.fillRect(x + shift, y + drop, (cols - 1) * pitch - shift, (rows - 1) * layout.down * scale - drop);
    this.withWalls = this.outline(0, -wall);
    this.eachCellInSight((cell, inner) => inner || this.stamp(cell, this.withWalls));
    this.eachCellInSight((cell) => this.paintCell(cell));
    this.annotate();
    this.paintMs = performance.now() - started;
  }

  // Painting a cell cannot put a wall back, so a step backwards first fills it in. That may cover part of its neighbours.
  wallUp(cells) {
    this.floor.fillStyle = this.colour((this.shade = "wall"));
    for (const cell of cells) this.stamp(cell, this.withWalls);
    this.paintAllSoon();
  }

  paintCell(cell) {
    const shade = this.scene.shade(cell);
    if (shade !== this.shade) this.floor.fillStyle = this.colour((this.shade = shade));
    this.stamp(cell, this.outlines[this.scene.openSides(cell)]);
  }

  annotate() {
    const { overlay, maze, painted: { pitch } } = this;
    const { path, current, number } = this.scene.annotations();
    const numbered = pitch >= SMALLEST_NUMBERED * devicePixelRatio;
    overlay.clearRect(0, 0, overlay.canvas.width, overlay.canvas.height);
    Object.assign(overlay, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle" });
    this.trace(path, numbered);
    const radius = Math.max(pitch * 0.33, 6 * devicePixelRatio);
    this.marker(maze.entrance, radius, "accent", 24);
    this.marker(maze.exit, radius * 1.2, "accent", 4);
    if (current !== undefined) this.marker(current, radius, "current", 24, true);
    if (numbered) {
      overlay.font = `${Math.round(pitch * 0.34)}px system-ui, sans-serif`;
      overlay.fillStyle = this.colour("ink");
      this.eachCellInSight((cell) => number(cell) >= 0 && overlay.fillText(number(cell), ...this.centre(cell), pitch * 0.75));
    }
    maze.tunnels.forEach((mouths, index) => mouths.forEach((mouth) => this.tunnelMouth(mouth, index, numbered)));
  }

  // The line breaks where the path takes a tunnel. Among numbers it is a pale band, so that they can be read.
  trace(path, numbered) {
    const { overlay, painted: { pitch } } = this;
    overlay.beginPath();
    let last = [Infinity, Infinity];
    for (const cell of path) {
      const point = this.centre(cell);
      overlay[Math.hypot(point[0] - last[0], point[1] - last[1]) < pitch * 1.2 ? "lineTo" : "moveTo"](...point);
      last = point;
    }
    overlay.strokeStyle = this.colour(numbered ? "current" : "path");
    overlay.lineWidth = Math.max(pitch * (numbered ? 0.48 : 0.35), 2 * devicePixelRatio);
    overlay.stroke();
  }

  marker(cell, radius, colour, corners, filled = false) {
    const { overlay } = this;
    const [x, y] = this.centre(cell);
    overlay.beginPath();
    for (let corner = 0; corner < corners; corner++) {
      const angle = (2 * Math.PI * corner) / corners;
      overlay.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
    overlay.closePath();
    overlay.fillStyle = this.colour(colour);
    if (filled) overlay.fill();
    overlay.strokeStyle = this.colour(filled ? "path" : colour);
    overlay.lineWidth = 2 * devicePixelRatio;
    overlay.stroke();
  }

  tunnelMouth(cell, index, inCorner) {
    const { overlay, painted: { pitch } } = this;
    const offset = inCorner ? pitch * 0.27 : 0;
    const [x, y] = this.centre(cell);
    const radius = Math.max(pitch * 0.18, 7 * devicePixelRatio);
    overlay.beginPath();
    overlay.arc(x + offset, y - offset, radius, 0, 2 * Math.PI);
    overlay.fillStyle = this.colour(`series-${index % 8}`);
    overlay.fill();
    overlay.font = `bold ${radius * 1.4}px system-ui, sans-serif`;
    overlay.fillStyle = this.colour("card");
    overlay.fillText(index + 1, x + offset, y - offset + radius * 0.08, radius * 1.7);
  }
}
