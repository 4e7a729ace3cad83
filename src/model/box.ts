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
