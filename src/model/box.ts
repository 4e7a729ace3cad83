import { product } from "../numerics/lists.ts";
import type { Box } from "./types.ts";

export function volumeOf(box: Box): number {
  return product(sidesOf(box));
}

export function sidesOf(box: Box): number[] {
  return box.map(([lower, upper]) => upper - lower);
}

/** The sides of a window as a study writes it: each a length, or a pair of bounds. */
export function writtenSides(window: unknown): number[] {
  return [window].flat().map((side) => (Array.isArray(side) ? side[1] - side[0] : Number(side)));
}

/** Whether point `index` of a flat list lies in the half-open box. */
export function holds(box: Box, positions: Float64Array, index: number): boolean {
  for (let axis = 0; axis < box.length; axis++) {
    const x = positions[index * box.length + axis];
    if (x < box[axis][0] || x >= box[axis][1]) return false;
  }
  return true;
}

/** The least box that holds the points of a flat list, which take `stride` numbers each. */
export function boundsOf(points: Float64Array, dim: number, stride = dim): Box {
  return Array.from({ length: dim }, (_, axis) => {
    let [lower, upper] = [Infinity, -Infinity];
    for (let j = axis; j < points.length; j += stride) {
      lower = Math.min(lower, points[j]);
      upper = Math.max(upper, points[j]);
    }
    return [lower, upper];
  });
}
