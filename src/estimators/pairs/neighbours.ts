/**
 * The search for close pairs. Points are sorted by cell, x fastest, so the cells about a point are a few runs of that
 * order, whose ends only move forwards. No empty cell is stored: a dense cluster in a wide void costs nothing extra.
 */

/** Cells are this many times as narrow along x, where a run takes any number of them at once. */
const SLICES = 4;
/** On one axis. The keys of three axes stay exact in a double. */
const MOST_CELLS = 2 ** 16;

interface Cells {
  /** Of each point. */
  indices: Int32Array;
  /** With room for `span` empty ones at either end, so that no run spills into the next row. */
  count: number;
  /** How many cells away a neighbour can lie. */
  span: number;
}

function cellsAlong(coordinates: Float64Array, reach: number, slices: number): Cells {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < coordinates.length; i++) {
    least = Math.min(least, coordinates[i]);
    most = Math.max(most, coordinates[i]);
  }
  const indices = new Int32Array(coordinates.length);
  if (!(most - least > reach)) return { indices, count: 1, span: 0 };
  const side = Math.max(reach / slices, (most - least) / Math.min(MOST_CELLS, 4 * indices.length));
  const span = Math.ceil(reach / side);
  // A little wider, so that rounding never puts a neighbour one cell too far.
  const scale = 1 / (side * (1 + 1e-6));
  for (let i = 0; i < indices.length; i++) indices[i] = span + Math.floor((coordinates[i] - least) * scale);
  return { indices, count: 2 * span + Math.floor((most - least) * scale) + 1, span };
}

/** A stable counting sort. */
function sortedBy(order: Int32Array, { indices, count }: Cells): Int32Array {
  if (count === 1) return order;
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < indices.length; i++) starts[indices[i] + 1]++;
  for (let cell = 1; cell < count; cell++) starts[cell] += starts[cell - 1];
  const sorted = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[starts[indices[order[i]]]++] = order[i];
  return sorted;
}

function gather(from: ArrayLike<number>, order: Int32Array, stride = 1, offset = 0): Float64Array {
  const values = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) values[i] = from[order[i] * stride + offset];
  return values;
}

export class Neighbours {
  readonly count: number;
  /** For each point, in the order of the search, its index in `positions`. */
  readonly source: Int32Array;
  /** x, y and z in that order; zeros on the axes that the space lacks. */
  readonly axes: Float64Array[];
  /** What the last search found: the points, and their squared distances. */
  readonly found: Int32Array;
  readonly squares: Float64Array;
  private readonly keys: Float64Array;
  private readonly rows: number[] = [];
  private readonly span: number;

  constructor(positions: Float64Array, dim: number, chosen: Int32Array, reach: number) {
    const count = chosen.length;
    const axes = [0, 1, 2].map((axis) => (axis < dim ? gather(positions, chosen, dim, axis) : new Float64Array(count)));
    const [x, y, z] = axes.map((coordinates, axis) => cellsAlong(coordinates, reach, axis === 0 ? SLICES : 1));
    const order = [x, y, z].reduce(
      sortedBy,
      chosen.map((_, i) => i),
    );
    this.count = count;
    this.source = order.map((i) => chosen[i]);
    this.axes = axes.map((coordinates) => gather(coordinates, order));
    this.keys = new Float64Array(count + 1).fill(Infinity);
    for (let i = 0; i < count; i++) {
      this.keys[i] = (z.indices[order[i]] * y.count + y.indices[order[i]]) * x.count + x.indices[order[i]];
    }
    for (let dz = -z.span; dz <= z.span; dz++) {
      for (let dy = -y.span; dy <= y.span; dy++) this.rows.push((dz * y.count + dy) * x.count);
    }
    this.span = x.span;
    this.found = new Int32Array(count);
    this.squares = new Float64Array(count);
  }

  /** One value for each particle, in the order of the search. */
  sorted(values: ArrayLike<number>): Float64Array {
    return gather(values, this.source);
  }

  /**
   * A search, to be called on points in increasing order. It finds all `others` within `reach`, or only the `later`
   * ones, which gives each pair once, and returns their number.
   */
  sweep(among: "others" | "later", reach: number): (point: number) => number {
    const { keys, span } = this;
    const later = among === "later";
    const rows = Float64Array.from(this.rows.filter((row) => !later || row >= 0));
    const [starts, ends] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    return (i) => {
      let count = 0;
      for (let row = 0; row < rows.length; row++) {
        const middle = keys[i] + rows[row];
        while (keys[starts[row]] < middle - span) starts[row]++;
        while (keys[ends[row]] <= middle + span) ends[row]++;
        const own = rows[row] === 0;
        if (own && !later) count = this.scan(i, starts[row], i, reach, count);
        count = this.scan(i, own ? i + 1 : starts[row], ends[row], reach, count);
      }
      return count;
    };
  }

  /** Appends the points of a run that are within reach to the `known` ones, and returns how many there are now. */
  private scan(point: number, start: number, end: number, reach: number, known: number): number {
    const { found, squares, axes } = this;
    const xs = axes[0];
    const ys = axes[1];
    const zs = axes[2];
    const x = xs[point];
    const y = ys[point];
    const z = zs[point];
    const limit = reach * reach;
    let count = known;
    for (let j = start; j < end; j++) {
      const dx = xs[j] - x;
      const dy = ys[j] - y;
      const dz = zs[j] - z;
      const square = dx * dx + dy * dy + dz * dz;
      // Written first and kept after, since a branch here would be mispredicted half of the time.
      found[count] = j;
      squares[count] = square;
      count += +(square <= limit);
    }
    return count;
  }
}
