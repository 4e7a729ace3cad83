/** Structuring elements: the offsets of the probe grid that lie in a ball or a box about the origin. */

import type { Body } from "../../model/types.ts";
import { inThree } from "../../numerics/vector.ts";
import { ROUNDING } from "../grid.ts";

/** One step of a dilation: spread all that was taken so far by `shift` along x, then take in the rows at ±(y, z). */
interface Pass {
  y: number;
  z: number;
  shift: number;
}

export interface Element {
  /** Its largest offset on each of three axes. */
  reach: number[];
  passes: Pass[];
}

/** The elements of one body at all sizes r. */
export interface Family {
  /** How far the body reaches from its centre along each axis of the space. */
  halfWidths(r: number): number[];
  /** The same in whole probes. */
  reach(r: number): number[];
  element(r: number): Element;
  /** Each r up to `largest` at which the element grows, from 0. */
  steps(largest: number): Float64Array;
}

/**
 * An element is a stack of rows, each of the offsets |x| ≤ half. Taken widest first, the rows share their spreading, as
 * terms share their powers in Horner's rule. A shift by s leaves gaps, which the later shifts fill if they come to (s − 1) / 2.
 */
function passesOf(rows: { y: number; z: number; half: number }[]): Pass[] {
  rows.sort((a, b) => b.half - a.half);
  const passes: Pass[] = [];
  let rest = rows[0].half;
  for (const { y, z, half } of [...rows, { y: 0, z: 0, half: 0 }]) {
    do {
      const shift = Math.min(31, rest - half, Math.floor((2 * rest + 1) / 3));
      rest -= shift;
      // Until the spreading has come down to this row, the widest row is taken again, which adds nothing.
      passes.push(rest === half ? { shift, y, z } : { shift, y: rows[0].y, z: rows[0].z });
    } while (rest > half);
  }
  return passes;
}

/** `halfAt` gives the half-width of the row at (y, z), or −1 if there is none. */
function elementOf(reach: number[], halfAt: (y: number, z: number) => number): Element {
  const rows = [];
  for (let z = 0; z <= reach[2]; z++) {
    for (let y = z === 0 ? 0 : -reach[1]; y <= reach[1]; y++) rows.push({ y, z, half: halfAt(y, z) });
  }
  return { reach, passes: passesOf(rows.filter(({ half }) => half >= 0)) };
}

function distinctUpTo(lengths: number[], largest: number): Float64Array {
  const sorted = Float64Array.from(lengths).sort();
  const isNew = (length: number, i: number): boolean => i === 0 || length > sorted[i - 1] * (1 + ROUNDING);
  return sorted.filter((length, i) => length <= largest * (1 + ROUNDING) && isNew(length, i));
}

function reachOf(halfWidths: number[], spacing: number[]): number[] {
  return halfWidths.map((half, axis) => Math.floor((half * (1 + ROUNDING)) / spacing[axis]));
}

function balls(spacing: number[]): Family {
  const [hx, hy, hz] = inThree(spacing);
  const halfWidths = (r: number): number[] => spacing.map(() => r);
  const reach = (r: number): number[] => reachOf(halfWidths(r), spacing);
  return {
    halfWidths,
    reach,
    element: (r) =>
      elementOf(inThree(reach(r)), (y, z) => {
        const room = (r * (1 + ROUNDING)) ** 2 - (y * hy) ** 2 - (z * hz) ** 2;
        return room < 0 ? -1 : Math.floor(Math.sqrt(room) / hx);
      }),
    steps(largest) {
      const [nx, ny, nz] = inThree(reach(largest));
      const squares = new Set<number>();
      // The squares are exact in units of the first spacing where pixels are square, which keeps the set small.
      for (let z = 0; z <= nz; z++) {
        for (let y = 0; y <= ny; y++) {
          for (let x = 0; x <= nx; x++) squares.add(x * x + (y * (hy / hx)) ** 2 + (z * (hz / hx)) ** 2);
        }
      }
      const lengths = [...squares].map((square) => hx * Math.sqrt(square));
      return distinctUpTo(lengths, largest);
    },
  };
}

function boxes(edges: number[], spacing: number[]): Family {
  const halfWidths = (r: number): number[] => edges.map((edge) => (r * edge) / 2);
  const reach = (r: number): number[] => reachOf(halfWidths(r), spacing);
  return {
    halfWidths,
    reach,
    element(r) {
      const corner = inThree(reach(r));
      return elementOf(corner, () => corner[0]);
    },
    steps(largest) {
      const lengths = reach(largest).flatMap((count, axis) =>
        Array.from({ length: count }, (_, k) => (2 * (k + 1) * spacing[axis]) / edges[axis]),
      );
      return distinctUpTo([0, ...lengths], largest);
    },
  };
}

/** A ball has radius r, a segment along x has length r, and a box has edges r × `edges`. */
export function familyOf(body: Body, spacing: number[]): Family {
  if (body.shape === "ball") return balls(spacing);
  return boxes(body.shape === "box" ? body.edges : spacing.map((_, axis) => (axis === 0 ? 1 : 0)), spacing);
}
