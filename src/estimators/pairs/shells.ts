/** The ranges of distance over which pairs are summed, and the bins that make them up. */

import { countBelow, sortedDistinct } from "../../numerics/sorted.ts";

const LOOKUP = 2048;

/** Shell i holds the distances d with inner[i] < d ≤ outer[i]. Shells may overlap; a ball has a negative `inner`. */
export class Shells {
  readonly key: string;
  readonly outer: number[];
  readonly reach: number;
  readonly bins: number;
  private readonly squares: Float64Array;
  private readonly lookup: Int32Array;
  private readonly scale: number;
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly sums: Float64Array;

  constructor(inner: number[], outer: number[]) {
    const edges = sortedDistinct([...inner, ...outer].filter((edge) => edge >= 0));
    this.key = `${inner} to ${outer}`;
    this.outer = outer;
    this.bins = edges.length;
    this.reach = edges[edges.length - 1];
    this.squares = Float64Array.from(edges, (edge) => edge * edge);
    this.scale = LOOKUP / (this.reach * this.reach);
    this.lookup = Int32Array.from({ length: LOOKUP + 1 }, (_, k) => countBelow(this.squares, (k - 0.01) / this.scale));
    this.first = Int32Array.from(inner, (edge) => (edge < 0 ? 0 : countBelow(edges, edge) + 1));
    this.last = Int32Array.from(outer, (edge) => countBelow(edges, edge) + 1);
    this.sums = new Float64Array(edges.length + 1);
  }

  /** Adds the first `count` weights to the bins of their squared distances, which must be within reach. */
  deposit(bins: Float64Array, distances: Float64Array, weights: Float64Array, count: number): void {
    const { lookup, scale, squares } = this;
    for (let k = 0; k < count; k++) {
      const square = distances[k];
      let bin = lookup[(square * scale) | 0];
      while (squares[bin] < square) bin++;
      bins[bin] += weights[k];
    }
  }

  /** Adds the sum of its bins to the total of each shell that ends within `limit`. */
  collect(bins: Float64Array, totals: Float64Array, limit = Infinity): void {
    const { sums, first, last, outer } = this;
    for (let bin = 0; bin < this.bins; bin++) sums[bin + 1] = sums[bin] + bins[bin];
    for (let i = 0; i < outer.length; i++) if (outer[i] <= limit) totals[i] += sums[last[i]] - sums[first[i]];
  }
}
