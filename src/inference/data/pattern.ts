/** Points, or balls about them, as a specimen. */

import type { Setting } from "../../estimators/estimator.ts";
import type { Grid } from "../../estimators/grid.ts";
import type { DistanceKind, Distances, MaskQuery } from "../../estimators/queries.ts";
import { product } from "../../numerics/lists.ts";
import type { Specimen } from "./specimen.ts";
import { Tree } from "./tree.ts";

function contactDistances(tree: Tree, { probes, spacing }: Grid): Distances {
  const [[across, down = 1, deep = 1], [dx, dy = 0, dz = 0]] = [probes, spacing];
  const distances = new Float64Array(across * down * deep);
  for (let z = 0, at = 0; z < deep; z++) {
    for (let y = 0; y < down; y++) {
      for (let x = 0; x < across; x++) distances[at++] = tree.contact((x + 0.5) * dx, (y + 0.5) * dy, (z + 0.5) * dz);
    }
  }
  return { distances };
}

/** Each b is raised by the rounding, so that a tie counts as b ≥ r. */
function neighbourDistances(tree: Tree, { grid, quantum }: Setting): Distances {
  const [distances, borders] = [new Float64Array(tree.count), new Float64Array(tree.count).fill(Infinity)];
  for (let i = 0; i < tree.count; i++) distances[i] = tree.neighbour(i);
  grid.window.forEach(([, side], axis) => {
    for (let i = 0; i < tree.count; i++) {
      const x = tree.points[4 * i + axis];
      borders[i] = Math.min(borders[i], x + quantum, side - x + quantum);
    }
  });
  return { distances, borders };
}

/** Fills each ball row by row. */
function coveredProbes(
  positions: Float64Array,
  radii: Float64Array,
  { grid, quantum }: Setting,
  { offset, pad }: MaskQuery,
): Uint8Array {
  const dim = grid.probes.length;
  const sizes = grid.probes.map((count, axis) => count + 2 * pad[axis]);
  const mask = new Uint8Array(product(sizes));
  const fill = (ball: number, axis: number, squared: number, outer: number): void => {
    const step = grid.spacing[axis];
    const centre = (positions[ball * dim + axis] - offset[axis]) / step - 0.5 + pad[axis];
    const half = Math.sqrt(Math.max(0, squared)) / step;
    const [first, last] = [Math.max(0, Math.ceil(centre - half)), Math.min(sizes[axis] - 1, Math.floor(centre + half))];
    const start = outer * sizes[axis];
    if (axis > 0)
      for (let k = first; k <= last; k++) fill(ball, axis - 1, squared - ((k - centre) * step) ** 2, start + k);
    else if (first <= last) mask.fill(1, start + first, start + last + 1);
  };
  for (let ball = 0; ball < radii.length; ball++) fill(ball, dim - 1, (radii[ball] + quantum) ** 2, 0);
  return mask;
}

/** The positions are relative to the window's corner. */
export function pointSpecimen(setting: Setting, positions: Float64Array, radii?: Float64Array): Specimen {
  const dim = setting.grid.probes.length;
  const count = positions.length / dim;
  const known: Partial<Record<DistanceKind, Distances>> = {};
  let tree: Tree | undefined;
  const centres = (): Tree => (tree ??= new Tree(positions, dim));
  return {
    kind: radii ? "balls" : "points",
    setting,
    particles: { count, positions, radii, fates: new Uint8Array(count) },
    distances: (of) =>
      (known[of] ??=
        of === "neighbour"
          ? neighbourDistances(centres(), setting)
          : contactDistances(radii ? new Tree(positions, dim, radii) : centres(), setting.grid)),
    mask: (query) => coveredProbes(positions, radii ?? new Float64Array(0), setting, query),
  };
}
