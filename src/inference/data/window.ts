/** The window of a point pattern, and the probes in it. */

import { type Grid, gridOf } from "../../estimators/grid.ts";
import { boundsOf, sidesOf } from "../../model/box.ts";
import { quote } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import type { Box } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import { DATA_LIMITS } from "./limits.ts";
import { isLength, lengthsOf } from "./options.ts";
import { roundingAt } from "./specimen.ts";
import type { DataOptions } from "./types.ts";

export function givenWindow(given: NonNullable<DataOptions["window"]>, dim: number): Box {
  if (!Array.isArray(given) || given.length !== dim)
    throw new InputError(
      `the window is ${quote(given)}, but the points have ${dim} coordinates. Give bounds for each axis, or choose the coordinates with --columns`,
    );
  return given.map((side, axis) => {
    const bounds: [number, number] = Array.isArray(side) ? [side[0], side[1]] : [0, side];
    if (bounds.every(Number.isFinite) && isLength(bounds[1] - bounds[0])) return bounds;
    throw new InputError(
      `the window's ${"xyz"[axis]} is ${quote(side)}; it must be two numbers, the second above the first`,
    );
  });
}

/** n uniform points leave n + 1 gaps on each axis, equal on average, of which their range spans n − 1. */
export function estimatedWindow(positions: Float64Array, dim: number): Box {
  const count = positions.length / dim;
  return boundsOf(positions, dim).map(([lower, upper], axis) => {
    if (!isLength(upper - lower))
      throw new InputError(
        `no window can be estimated from ${count} points that do not differ in ${"xyz"[axis]}. Give --window`,
      );
    const gap = (upper - lower) / (count - 1);
    return [lower - gap, upper + gap];
  });
}

/** Of this many decimal digits, a double keeps all. */
const SURE_DIGITS = 15;

/**
 * Moves the window's corner to the origin, in place, and gives its sides and the rounding that remains. A map
 * coordinate such as 5000000.001 is off by 10⁻⁹ as a double, so its decimal digits are restored where it has few enough.
 */
export function moveToOrigin(positions: Float64Array, window: Box): { sides: number[]; rounding: number } {
  const dim = window.length;
  let rounding = 0;
  const sides = window.map(([lower, upper], axis) => {
    const magnitude = Math.max(Math.abs(lower), Math.abs(upper));
    const scale = 10 ** (SURE_DIGITS - Math.ceil(Math.log10(magnitude)));
    const isDecimal = (x: number): boolean => Math.round(x * scale) / scale === x;
    const decimal =
      lower !== 0 &&
      isDecimal(lower) &&
      isDecimal(upper) &&
      positions.every((x, at) => at % dim !== axis || isDecimal(x));
    const move = (x: number): number =>
      decimal ? (Math.round(x * scale) - Math.round(lower * scale)) / scale : x - lower;
    for (let at = axis; at < positions.length; at += dim) positions[at] = move(positions[at]);
    rounding = Math.max(rounding, roundingAt(decimal ? move(upper) : magnitude));
    return move(upper);
  });
  return { sides, rounding };
}

/** About `wanted` probes, as near to a cubic grid as dividing each side allows. A thin side gets one layer. */
export function evenSpacing(sides: number[], wanted: number): number[] {
  let wide = sides.toSorted((a, b) => b - a);
  const spacing = (): number => (product(wide) / wanted) ** (1 / wide.length);
  while (wide.length > 1 && wide[wide.length - 1] < spacing()) wide = wide.slice(0, -1);
  return sides.map((side) => side / Math.max(1, Math.round(side / spacing())));
}

export function probeGrid(sides: number[], given: number | number[], notes: string[]): Grid {
  const window: Box = sides.map((side) => [0, side]);
  const spacing = lengthsOf(given, sides.length, "probe spacing");
  const probes = window.map((bounds, axis) => gridOf([bounds], spacing[axis]).probes[0]);
  sidesOf(window).forEach((side, axis) => {
    if (probes[axis] > 0) return;
    [probes[axis], spacing[axis]] = [1, side];
    notes.push(
      `The window is thinner in ${"xyz"[axis]} than half the probe spacing, so one layer of probes lies in its middle.`,
    );
  });
  if (product(probes) > DATA_LIMITS.pixels)
    throw new InputError(
      `the probe spacing gives ${probes.join(" × ")} probes, and the limit is ${DATA_LIMITS.pixels}. Take a larger one`,
    );
  return { window, spacing, probes };
}
