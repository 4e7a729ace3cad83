/** Sorts the balls about a tile into a grid of buckets, for the kernel. Lengths are in probe spacings. */

import { RunError } from "../../model/errors.ts";
import { product } from "../../numerics/lists.ts";
import type { Triple } from "../frame.ts";

/** Points are balls of radius 0. */
export interface Balls {
  /** Three coordinates each, from the tile's first probe. */
  centres: number[];
  radii: number[];
}

export interface Buckets {
  /** The grid's lower corner is this far below the first probe, on each axis. */
  below: Triple;
  /** A whole number, as `below` is, so that the kernel finds a probe's bucket exactly. */
  side: number;
  counts: Triple;
  /** Bucket b has the entries from `starts[b]` up to `starts[b + 1]`. */
  starts: Float32Array;
  /**
   * Each entry is the probe nearest to a centre, the centre's offset from it, the radius, and a spare. The kernel
   * subtracts probes exactly and then adds the offset, so its error is relative to the distance, not to the tile.
   */
  entries: Float32Array;
}

export const ENTRY_WIDTH = 8;
/** The kernel counts in f32. */
const MOST_EXACT = 2 ** 24;

/** About one ball a bucket, and buckets no smaller than a typical ball, which is listed in all that it may meet. */
function sideFor(radii: number[], extents: number[]): number {
  const covered = radii.reduce((sum, r) => sum + extents.reduce((box, extent) => box * Math.min(2 * r, extent), 1), 0);
  const count = Math.max(1, radii.length);
  let side = Math.max(1, Math.round((Math.max(product(extents), covered) / count) ** (1 / extents.length)));
  while (product(extents.map((extent) => Math.ceil(extent / side))) > 4 * count) side *= 2;
  return side;
}

/** The grid reaches `halo` beyond the probes. What lies farther out is listed in the buckets at its edge. */
export function bucketsOf({ centres, radii }: Balls, probes: number[], halo: number): Buckets {
  const extents = probes.map((count) => count + 2 * Math.ceil(halo));
  const side = sideFor(radii, extents);
  const below = [0, 1, 2].map((axis) => (axis < probes.length ? Math.ceil(halo) : 0)) as Triple;
  const counts = [0, 1, 2].map((axis) => Math.ceil((extents[axis] ?? 1) / side)) as Triple;

  const edge = (ball: number, axis: number, sign: number): number => {
    const bucket = Math.floor((centres[3 * ball + axis] + sign * radii[ball] + below[axis]) / side);
    return Math.max(0, Math.min(counts[axis] - 1, bucket));
  };
  const eachEntry = (visit: (bucket: number, ball: number) => void): void => {
    for (let ball = 0; ball < radii.length; ball++) {
      for (let z = edge(ball, 2, -1); z <= edge(ball, 2, 1); z++) {
        for (let y = edge(ball, 1, -1); y <= edge(ball, 1, 1); y++) {
          const row = (z * counts[1] + y) * counts[0];
          for (let x = edge(ball, 0, -1), last = edge(ball, 0, 1); x <= last; x++) visit(row + x, ball);
        }
      }
    }
  };

  const next = new Uint32Array(product(counts) + 1);
  eachEntry((bucket) => next[bucket + 1]++);
  for (let bucket = 1; bucket < next.length; bucket++) next[bucket] += next[bucket - 1];
  const total = next[next.length - 1];
  if (Math.max(total, next.length, ...extents) >= MOST_EXACT) {
    throw new RunError("One tile, with the points in its reach, is too large for WebGL2. Use the cpu back end.");
  }
  const starts = Float32Array.from(next);
  const entries = new Float32Array(ENTRY_WIDTH * Math.max(1, total));
  eachEntry((bucket, ball) => {
    const at = ENTRY_WIDTH * next[bucket]++;
    for (let axis = 0; axis < 3; axis++) {
      entries[at + axis] = Math.round(centres[3 * ball + axis]);
      entries[at + 3 + axis] = centres[3 * ball + axis] - entries[at + axis];
    }
    entries[at + 6] = radii[ball];
  });
  return { below, side, counts, starts, entries };
}
