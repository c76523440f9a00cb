"use strict";
// The state of a maze after any number of steps: first one for each wall carved, then one for each visit of a solver.

const NEVER = 2 ** 31 - 1;

class Timeline {
  // `maze.passages` is flat: a cell, its side and the cell beyond it, for each passage in turn.
  constructor(maze, run) {
    const cells = maze.rows * maze.cols;
    this.maze = maze;
    this.run = run;
    this.sides = maze.layout.corners.length;
    this.carving = maze.carved ? maze.passages.length / 3 : 0;
    this.length = this.carving + run.visits.length;
    this.step = 0;

    this.openedAt = new Int32Array(cells * this.sides).fill(NEVER);
    this.reachedAt = new Int32Array(cells).fill(this.carving);
    for (let index = maze.passages.length / 3 - 1; index >= 0; index--) {
      const [one, side, other] = maze.passages.slice(3 * index, 3 * index + 3);
      const step = maze.carved ? index + 1 : 0;
      this.openedAt[one * this.sides + side] = step;
      this.openedAt[other * this.sides + ((side + this.sides / 2) % this.sides)] = step;
      this.reachedAt[one] = this.reachedAt[other] = step;
    }
    for (const [cell, side] of maze.gaps) this.openedAt[cell * this.sides + side] = 0;

    this.ground = new Array(cells).fill("floor");
    for (const cell of maze.costly) this.ground[cell] = "costly";
    for (const cell of maze.solid) this.ground[cell] = "wall";

    this.firstVisit = new Int32Array(cells).fill(NEVER);
    this.distinct = new Int32Array(run.visits.length + 1); // cells seen after so many visits
    run.visits.forEach((cell, index) => {
      this.firstVisit[cell] = Math.min(this.firstVisit[cell], index);
      this.distinct[index + 1] = this.distinct[index] + (this.firstVisit[cell] === index);
    });
  }

  get visits() {
    return Math.max(0, this.step - this.carving);
  }

  get ended() {
    return this.step === this.length;
  }

  // The cells that the step after `step` changes.
  changed(step) {
    const { passages } = this.maze;
    return step < this.carving ? [passages[3 * step], passages[3 * step + 2]] : [this.run.visits[step - this.carving]];
  }

  openSides(cell) {
    let mask = 0;
    for (let side = 0; side < this.sides; side++) mask |= (this.openedAt[cell * this.sides + side] <= this.step) << side;
    return mask;
  }

  shade(cell) {
    if (this.firstVisit[cell] < this.visits) return this.ground[cell] === "costly" ? "costly-visited" : "visited";
    return this.reachedAt[cell] <= this.step || this.ground[cell] === "wall" ? this.ground[cell] : "uncarved";
  }

  annotations() {
    const latest = this.step && !this.ended ? this.changed(this.step - 1) : [];
    return {
      path: this.ended ? this.run.path : [],
      current: latest.sort((one, other) => this.reachedAt[other] - this.reachedAt[one])[0],
      number: (cell) => (this.run.ordered && this.firstVisit[cell] < this.visits ? this.distinct[this.firstVisit[cell]] : -1),
    };
  }
}
