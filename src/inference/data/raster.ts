/** A binary image or volume as a specimen. Its set is the centres of its foreground pixels. */

import type { Setting } from "../../estimators/estimator.ts";
import type { Grid } from "../../estimators/grid.ts";
import type { Distances } from "../../estimators/queries.ts";
import { product } from "../../numerics/lists.ts";
import type { Specimen } from "./specimen.ts";

/** The squared distance to the set along the slowest axis, in two sweeps that follow the order in memory. */
function sweep(covered: Uint8Array, stride: number, step: number): Float64Array {
  const field = new Float64Array(covered.length);
  for (let i = 0; i < field.length; i++) field[i] = covered[i] ? 0 : i < stride ? Infinity : field[i - stride] + 1;
  for (let i = field.length - stride - 1; i >= 0; i--) field[i] = Math.min(field[i], field[i + stride] + 1);
  for (let i = 0; i < field.length; i++) field[i] = (field[i] * step) ** 2;
  return field;
}

/** Replaces f(q) on each line along an axis by the least of f(p) + (step (q − p))²: a lower envelope of parabolas. */
function spread(field: Float64Array, stride: number, length: number, step: number): void {
  const [apexes, heights, starts] = [new Int32Array(length), new Float64Array(length), new Float64Array(length)];
  for (let line = 0; line < field.length / length; line++) {
    const first = (line % stride) + (line - (line % stride)) * length;
    let top = -1;
    for (let q = 0; q < length; q++) {
      const height = field[first + q * stride];
      if (height === Infinity) continue;
      let start = -Infinity;
      for (; top >= 0; top--) {
        start = ((height - heights[top]) / (step * step * (q - apexes[top])) + q + apexes[top]) / 2;
        if (start > starts[top]) break;
      }
      apexes[++top] = q;
      heights[top] = height;
      starts[top] = top === 0 ? -Infinity : start;
    }
    for (let q = length - 1; q >= 0 && top >= 0; q--) {
      while (starts[top] > q) top--;
      field[first + q * stride] = heights[top] + ((q - apexes[top]) * step) ** 2;
    }
  }
}

/** The exact Euclidean distance transform, axis by axis. */
function distanceTransform(covered: Uint8Array, { probes, spacing }: Grid): Distances {
  const slowest = probes.length - 1;
  const distances = sweep(covered, product(probes.slice(0, slowest)), spacing[slowest]);
  for (let axis = slowest - 1; axis >= 0; axis--)
    spread(distances, product(probes.slice(0, axis)), probes[axis], spacing[axis]);
  for (let i = 0; i < distances.length; i++) distances[i] = Math.sqrt(distances[i]);
  return { distances };
}

/** `covered` is in the order of the probes. */
export function imageSpecimen(setting: Setting, covered: Uint8Array): Specimen {
  let contact: Distances | undefined;
  return {
    kind: "image",
    setting,
    particles: { count: 0, positions: new Float64Array(0), fates: new Uint8Array(0) },
    distances: () => (contact ??= distanceTransform(covered, setting.grid)),
    // Estimators know an image by its setting, and ask for it only as it lies.
    mask: () => covered,
  };
}
