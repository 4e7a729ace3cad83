/** What simulating a region takes. Rough figures for one thread: they size tiles and jobs, and never reach a result. */

import type { Request } from "../backends/contract.ts";
import { rivalHalo } from "../backends/frame.ts";
import { firstWidths } from "../backends/survey.ts";
import { usesProbes } from "../estimators/queries.ts";
import { volumeOf } from "../model/box.ts";
import { proposalIntensity } from "../model/scales.ts";
import type { Model } from "../model/types.ts";
import { product } from "../numerics/lists.ts";

export interface Load {
  /** Made, including those in the halo and those dropped at once. */
  generated: number;
  /** Held in memory at one time. */
  stored: number;
  probes: number;
  seconds: number;
}

export interface Costs {
  /** How far beyond a tile the queries look. */
  margin: number;
  /** How far beyond a tile points are kept, and how far their parents are made. */
  storedHalo: number;
  halo: number;
  /** Of one tile with these sides. */
  load(sides: number[]): Load;
}

/** With its copies for sorting and searching. */
export const BYTES_A_POINT = 80;

const NANOSECONDS = { tile: 8000, point: 25, thinning: 200, neighbour: 40, pair: 6, probe: 3, hostProbe: 12 };
const CONVEX_FACTOR = 10;

export function costsOf(model: Model, request: Request): Costs {
  const { blueprint, grid, queries } = request;
  const [layer] = blueprint.layers;
  const { margin, allowance } = firstWidths(model, request, volumeOf(grid.window));
  const storedHalo = margin + rivalHalo(blueprint, layer, allowance) + (blueprint.hardcore?.distance ?? 0);
  const halo = storedHalo + (blueprint.cluster?.reach ?? 0);
  const intensity = proposalIntensity(model);
  const shapeFactor = blueprint.grains && blueprint.grains.shape.kind !== "ball" ? CONVEX_FACTOR : 1;

  let perPoint = model.thinning ? NANOSECONDS.thinning * shapeFactor : model.hardcore ? NANOSECONDS.neighbour : 0;
  let [perProbe, perCentre] = [0, 0];
  for (const query of queries) {
    if (usesProbes(query)) {
      perProbe += (query.kind === "histogram" ? NANOSECONDS.probe : NANOSECONDS.hostProbe) * shapeFactor;
    } else if (query.kind === "particles") {
      perPoint += NANOSECONDS.neighbour;
      perCentre += NANOSECONDS.pair * intensity * (2 * query.margin) ** model.dim;
    } else if (query.kind !== "count") {
      perPoint += query.kind === "clusters" ? NANOSECONDS.thinning * CONVEX_FACTOR : NANOSECONDS.neighbour;
    }
  }

  const load = (sides: number[]): Load => {
    const points = (width: number): number => intensity * product(sides.map((side) => side + width));
    const [generated, stored] = [points(2 * halo + layer.cell), points(2 * storedHalo)];
    const probes = perProbe > 0 ? product(sides.map((side, axis) => Math.max(1, side / grid.spacing[axis]))) : 0;
    // Pairs are sought once from every point, or from both ends but from the tile's own points alone.
    const centres = Math.min(stored, 2 * points(0));
    const nanoseconds =
      NANOSECONDS.tile + NANOSECONDS.point * generated + perPoint * stored + perCentre * centres + perProbe * probes;
    return { generated, stored, probes, seconds: nanoseconds * 1e-9 };
  };
  return { margin, storedHalo, halo, load };
}
