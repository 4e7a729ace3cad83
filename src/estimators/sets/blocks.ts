/** Blocks of probes. They always have three axes, of which those that the space lacks hold one probe. */

import { inThree } from "../../numerics/vector.ts";
import { type Grid, ROUNDING, type Tile } from "../grid.ts";

/** The first index on each axis, and the one after the last. */
export interface Block {
  from: number[];
  to: number[];
}

export function sizeOf({ from, to }: Block): number {
  return Math.max(0, to[0] - from[0]) * Math.max(0, to[1] - from[1]) * Math.max(0, to[2] - from[2]);
}

export function overlap(a: Block, b: Block): Block {
  return {
    from: a.from.map((k, axis) => Math.max(k, b.from[axis])),
    to: a.to.map((k, axis) => Math.min(k, b.to[axis])),
  };
}

export function widened({ from, to }: Block, by: number[]): Block {
  return { from: from.map((k, axis) => k - (by[axis] ?? 0)), to: to.map((k, axis) => k + (by[axis] ?? 0)) };
}

export function blockOf({ firstProbe, probes }: Tile): Block {
  const ends = firstProbe.map((first, axis) => first + probes[axis]);
  return { from: inThree(firstProbe), to: inThree(ends, 1) };
}

/** The probes that have at least the length `below` between them and the window's lower face, and `above` to the upper. */
export function innerBlock({ window, spacing, probes }: Grid, below: number[], above = below): Block {
  const from = below.map((length, axis) => Math.max(0, Math.ceil(length / (1 + ROUNDING) / spacing[axis] - 0.5)));
  const to = above.map((length, axis) => {
    const room = window[axis][1] - window[axis][0] - length / (1 + ROUNDING);
    return length > 0 ? Math.min(probes[axis], Math.floor(room / spacing[axis] + 0.5)) : probes[axis];
  });
  return { from: inThree(from), to: inThree(to, 1) };
}

export function windowBlock({ probes }: Grid): Block {
  return { from: [0, 0, 0], to: inThree(probes, 1) };
}
