/** The points about a tile, ready for the pair search, and the sums that every second-order estimator reads. */

import type { Box } from "../../model/types.ts";
import { counter, entryTerm, rowTerm, type Setting, type Term } from "../estimator.ts";
import { liesIn } from "../particles/select.ts";
import type { Particles, ParticlesQuery } from "../queries.ts";
import { Neighbours } from "./neighbours.ts";
import type { Shells } from "./shells.ts";

export interface Pattern {
  points: Neighbours;
  /** 1 for the tile's own points. A tile sums the ordered pairs that begin at one. */
  owned: Uint8Array;
}

/** `view` leaves out the points beyond it. */
export function patternOf(particles: Particles, tile: Box, reach: number, setting: Setting, view?: Box): Pattern {
  const chosen = new Int32Array(particles.count);
  let count = 0;
  for (let i = 0; i < particles.count; i++) if (!view || liesIn(view, particles, i, setting)) chosen[count++] = i;
  const points = new Neighbours(particles.positions, tile.length, chosen.subarray(0, count), reach);
  const owned = new Uint8Array(count);
  for (let i = 0; i < count; i++) owned[i] = +liesIn(tile, particles, points.source[i], setting);
  return { points, owned };
}

/** The parts of a tally of pairs. The first three have an entry for each shell. */
export interface PairTally {
  /** The weights of the ordered pairs. */
  pairs: Float64Array;
  /** The same, times the product of the two marks. */
  products: Float64Array;
  /** Under minus sampling, the number of points that pairs may begin at. */
  centres: Float64Array;
  /** The number of points, and the sum of their marks. */
  totals: Float64Array;
}

export interface PairTerms {
  pairs: Term;
  products: Term;
  centres: Term;
  points: Term;
  marks: Term;
}

export function pairTerms(
  name: string,
  shells: Shells,
  query: ParticlesQuery,
  add: (tally: PairTally, particles: Particles, tile: Box) => void,
): PairTerms {
  const count = shells.outer.length;
  const part = (tally: Float64Array, row: number): Float64Array => tally.subarray(row * count, (row + 1) * count);
  const sums = counter(`pairs ${name} ${shells.key}`, 3 * count + 2, [query], (tally, [particles], tile) => {
    const [pairs, products, centres] = [0, 1, 2].map((row) => part(tally, row));
    add({ pairs, products, centres, totals: tally.subarray(3 * count) }, particles, tile.box);
  });
  return {
    pairs: rowTerm(sums, 0, count, 2),
    products: rowTerm(sums, count, count, 0),
    centres: rowTerm(sums, 2 * count, count),
    points: entryTerm(sums, 3 * count, count),
    marks: entryTerm(sums, 3 * count + 1, count, 0),
  };
}
