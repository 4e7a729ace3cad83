/** Checks a user's points, and makes a specimen of them. */

import { quote } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import type { Box } from "../../model/types.ts";
import { product, sumOf } from "../../numerics/lists.ts";
import { DATA_LIMITS } from "./limits.ts";
import { refuseOptions } from "./options.ts";
import { pointSpecimen } from "./pattern.ts";
import type { DataOptions, Loaded, PointData } from "./types.ts";
import { estimatedWindow, evenSpacing, givenWindow, moveToOrigin, probeGrid } from "./window.ts";

/** By default a ball has about this many probes along its radius, so long as that takes no more than the most. */
const BALL_PROBES = { alongRadius: 4, most: 2 ** 22 };

function placeOf({ lines }: PointData, i: number): string {
  return lines ? `the point on line ${lines[i]}` : `point ${i + 1}`;
}

function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= DATA_LIMITS.magnitude;
}

function positionsOf(data: PointData, options: DataOptions): { positions: Float64Array; dim: number } {
  const { points } = data;
  const flat = typeof points[0] === "number";
  const dim =
    data.dim ?? (flat ? undefined : (points[0] as ArrayLike<number> | undefined)?.length) ?? options.window?.length;
  if (dim !== 1 && dim !== 2 && dim !== 3)
    throw new InputError(
      `the points have ${quote(dim)} coordinates; give them as rows of 1, 2 or 3 numbers, or give dim`,
    );
  const count = flat ? points.length / dim : points.length;
  if (!Number.isInteger(count) || count > DATA_LIMITS.points)
    throw new InputError(
      `there are ${count} points of ${dim} coordinates; it must be a whole number up to ${DATA_LIMITS.points}`,
    );
  const positions = new Float64Array(count * dim);
  for (let i = 0; i < count; i++) {
    const row = (flat ? points : points[i]) as ArrayLike<unknown> | undefined;
    if (!flat && row?.length !== dim)
      throw new InputError(`${placeOf(data, i)} is ${quote(row)}; it must have ${dim} coordinates`);
    for (let axis = 0; axis < dim; axis++) {
      const x = row?.[flat ? i * dim + axis : axis];
      if (!isCoordinate(x))
        throw new InputError(
          `${placeOf(data, i)} has ${"xyz"[axis]} = ${quote(x)}; it must be a number within ±${DATA_LIMITS.magnitude}`,
        );
      positions[i * dim + axis] = x;
    }
  }
  return { positions, dim };
}

function radiiOf(data: PointData, count: number): Float64Array | undefined {
  if (!data.radii) return undefined;
  if (data.radii.length !== count) throw new InputError(`there are ${data.radii.length} radii for ${count} points`);
  return Float64Array.from(data.radii, (radius, i) => {
    if (isCoordinate(radius) && radius >= 0) return radius;
    throw new InputError(`${placeOf(data, i)} has radius ${quote(radius)}; it must be zero or positive`);
  });
}

function checkInside(data: PointData, positions: Float64Array, window: Box): void {
  const dim = window.length;
  const outside = new Set<number>();
  for (let at = 0; at < positions.length; at++) {
    const bounds = window[at % dim];
    if (positions[at] < bounds[0] || positions[at] > bounds[1]) outside.add(Math.floor(at / dim));
    if (outside.size > 1000) break;
  }
  const [first] = outside;
  if (first === undefined) return;
  const others = outside.size > 1000 ? "over 1000" : outside.size - 1;
  throw new InputError(
    `${placeOf(data, first)}, (${positions.subarray(first * dim, (first + 1) * dim).join(", ")}), lies outside the window ${window.flat().join(",")}` +
      `${others ? `, as do ${others} more` : ""}. Widen --window, or remove the points outside it`,
  );
}

function wantedProbes(sides: number[], count: number, radii: Float64Array | undefined, least: number): number {
  const radius = radii ? sumOf(radii) / count : 0;
  const resolving = radius > 0 ? product(sides.map((side) => (BALL_PROBES.alongRadius * side) / radius)) : 0;
  return Math.max(least, count, Math.min(resolving, BALL_PROBES.most));
}

/** By default there are at least `leastProbes` probes, and as many as points. */
export function loadPoints(data: PointData, options: DataOptions, leastProbes: number): Loaded {
  refuseOptions(options, ["pixelSize", "threshold", "invert"], "the data are points, not an image");
  const { positions, dim } = positionsOf(data, options);
  const count = positions.length / dim;
  const radii = radiiOf(data, count);
  const notes = [...(data.notes ?? [])];
  const window = options.window ? givenWindow(options.window, dim) : estimatedWindow(positions, dim);
  if (options.window) checkInside(data, positions, window);
  else {
    const bounds = window.flatMap((ends) => ends.map((end) => Number(end.toPrecision(12)))).join(",");
    notes.push(
      `No window was given, so it was estimated from the points as ${bounds}. Edge corrections need the true one: give --window.`,
    );
  }
  const { sides, rounding } = moveToOrigin(positions, window);
  const grid = probeGrid(
    sides,
    options.probeSpacing ?? evenSpacing(sides, wantedProbes(sides, count, radii, leastProbes)),
    notes,
  );
  const specimen = pointSpecimen({ grid, solid: radii !== undefined, quantum: rounding }, positions, radii);
  let repeated = 0;
  for (const distance of specimen.distances("neighbour").distances) if (distance === 0) repeated++;
  if (repeated > 0) notes.push(`${repeated} points share their place with another. These duplicates were kept.`);
  if (radii)
    notes.push(
      "Each point is the centre of a ball of its radius. Balls centred outside the window are not in the data, so the set is too thin within a radius of the boundary.",
    );
  return { specimen, summary: { kind: specimen.kind, dim, points: count, window, probeSpacing: grid.spacing }, notes };
}
