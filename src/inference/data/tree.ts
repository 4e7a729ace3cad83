/** A k-d tree of points or balls, for the distance to the nearest. Tight boxes keep it quick on clumps and duplicates. */

const LEAF = 16;
/** Each point has x, y, z and a radius. */
const POINT = 4;
/** Each node has three lower bounds and three upper ones, and then these. */
const [LARGEST_RADIUS, CUT_AXIS, CUT, NODE] = [6, 7, 8, 9];
/** A box at the best distance so far must not be opened because of rounding: it may hold any number of duplicates. */
const SHRINK = 1 - 1e-15;

export class Tree {
  readonly count: number;
  /** In the tree's own order. Axes that the data lack are 0. */
  readonly points: Float64Array;
  private readonly nodes: Float64Array;
  private readonly place = new Float64Array(4);
  private skipped = -1;
  private found = -1;

  constructor(positions: Float64Array, dim: number, radii?: Float64Array) {
    this.count = positions.length / dim;
    this.points = new Float64Array(POINT * this.count);
    for (let i = 0; i < this.count; i++) {
      for (let axis = 0; axis < dim; axis++) this.points[POINT * i + axis] = positions[dim * i + axis];
      this.points[POINT * i + 3] = radii ? radii[i] : 0;
    }
    this.nodes = new Float64Array(NODE * 2 ** (1 + Math.ceil(Math.log2(Math.max(1, this.count / LEAF)))));
    this.build(1, 0, this.count);
  }

  /** Node k has the points from `from` up to `to`, and the children 2k and 2k + 1. */
  private build(node: number, from: number, to: number): void {
    const { points, nodes } = this;
    let [widest, width] = [0, -1];
    for (let axis = 0; axis < POINT; axis++) {
      let lower = Infinity;
      let upper = -Infinity;
      for (let at = POINT * from + axis; at < POINT * to; at += POINT) {
        if (points[at] < lower) lower = points[at];
        if (points[at] > upper) upper = points[at];
      }
      nodes[NODE * node + 3 + axis] = upper;
      if (axis === 3) break;
      nodes[NODE * node + axis] = lower;
      if (upper - lower > width) [widest, width] = [axis, upper - lower];
    }
    if (to - from <= LEAF) return;
    const middle = (from + to) >>> 1;
    this.select(middle, from, to - 1, widest);
    nodes[NODE * node + CUT_AXIS] = widest;
    nodes[NODE * node + CUT] = points[POINT * middle + widest];
    this.build(2 * node, from, middle);
    this.build(2 * node + 1, middle, to);
  }

  /** Hoare's selection, which splits equal keys evenly. The pivots are scattered, so that no order of rows is slow. */
  private select(rank: number, first: number, last: number, axis: number): void {
    const { points } = this;
    for (let low = first, high = last, turn = 0.5; low < high; turn = (turn + 0.618_034) % 1) {
      const pivot = points[POINT * (low + Math.floor(turn * (high - low))) + axis];
      let i = low;
      let j = high;
      while (i <= j) {
        while (points[POINT * i + axis] < pivot) i++;
        while (points[POINT * j + axis] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      if (rank >= i) low = i;
      else if (rank <= j) high = j;
      else return;
    }
  }

  private swap(i: number, j: number): void {
    const { points } = this;
    for (let k = 0; k < POINT; k++) {
      const kept = points[POINT * i + k];
      points[POINT * i + k] = points[POINT * j + k];
      points[POINT * j + k] = kept;
    }
  }

  /** From a place to the nearest point or ball; 0 inside one. It is quickest when the last place was close by. */
  contact(x: number, y: number, z: number): number {
    return this.nearest(x, y, z, -1, this.found);
  }

  /** From point i to the nearest other, in a tree without radii. */
  neighbour(i: number): number {
    const { points } = this;
    return this.nearest(points[POINT * i], points[POINT * i + 1], points[POINT * i + 2], i, i - 1);
  }

  private nearest(x: number, y: number, z: number, skipped: number, guess: number): number {
    const { place } = this;
    place[0] = x;
    place[1] = y;
    place[2] = z;
    // The fourth entry is the best distance so far.
    place[3] = Infinity;
    this.skipped = skipped;
    if (guess >= 0) this.scan(guess, guess + 1);
    this.search(1, 0, this.count);
    return Math.max(0, place[3]);
  }

  private scan(from: number, to: number): void {
    const { points, place } = this;
    for (let i = from, at = POINT * from; i < to; i++, at += POINT) {
      const squared =
        (points[at] - place[0]) ** 2 + (points[at + 1] - place[1]) ** 2 + (points[at + 2] - place[2]) ** 2;
      if (place[3] > 0 && squared < (place[3] + points[at + 3]) ** 2 && i !== this.skipped) {
        place[3] = Math.sqrt(squared) - points[at + 3];
        this.found = i;
      }
    }
  }

  private squaredGap(node: number): number {
    const { nodes, place } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = nodes[NODE * node + axis] - place[axis];
      const above = place[axis] - nodes[NODE * node + 3 + axis];
      sum += below > 0 ? below * below : above > 0 ? above * above : 0;
    }
    return sum;
  }

  /** The half that holds the place comes first. Mostly the cut alone then rules out the other. */
  private search(node: number, from: number, to: number): void {
    if (to - from <= LEAF) {
      this.scan(from, to);
      return;
    }
    const { nodes, place } = this;
    const middle = (from + to) >>> 1;
    const beyond = place[nodes[NODE * node + CUT_AXIS] | 0] - nodes[NODE * node + CUT];
    for (let turn = 0, side = beyond < 0 ? 0 : 1; turn < 2 && place[3] > 0; turn++, side ^= 1) {
      const child = 2 * node + side;
      if (turn === 1 && Math.abs(beyond) >= place[3] + nodes[NODE * node + LARGEST_RADIUS]) return;
      if (turn === 0 || this.squaredGap(child) < SHRINK * (place[3] + nodes[NODE * child + LARGEST_RADIUS]) ** 2)
        this.search(child, side ? middle : from, side ? to : middle);
    }
  }
}
