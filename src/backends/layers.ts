/** Size classes: each is a Poisson process on cells of its own, so that one huge grain does not set every halo. */

import { clusterReach } from "../model/clusters.ts";
import type { Distribution } from "../model/distribution.ts";
import { InputError } from "../model/errors.ts";
import { distributionOf } from "../model/laws.ts";
import type { Model } from "../model/types.ts";
import { type RadiusTable, radiusTable } from "./tables.ts";

export interface Layer {
  /** The side of a cell: a power of two, so that positions are exact in f64. It never falls from layer to layer. */
  cell: number;
  /** Its part of the germs' intensity. */
  share: number;
  /** No grain of the layer has a larger circumradius. 0 without grains. */
  bound: number;
  /** With grains; equal radii are a table of one atom. */
  radii?: RadiusTable;
}

const AIMED_GERMS_A_CELL = 16;
/** The grains beyond the cut hold at most this share of the number, and of the volume, of all grains. */
const TAIL = 1e-10;
/** Frames of the finest and the coarsest layer need a common origin near the tile. */
const WIDEST_RANGE = 2 ** 26;
/** Covers the rounding of a radius to f32, and the error of its table. */
const SLACK = 1 + 1e-5;

const powerOfTwoBelow = (x: number): number => 2 ** Math.floor(Math.log2(x) + 1e-9);
const powerOfTwoAbove = (x: number): number => 2 ** Math.ceil(Math.log2(x) - 1e-9);

export function layersOf(model: Model, intensity: number, circumradius: number): Layer[] {
  const { dim, cluster, hardcore, grains } = model;
  const cellFor = (share: number): number => powerOfTwoBelow((AIMED_GERMS_A_CELL / (intensity * share)) ** (1 / dim));
  // A cell at least half as wide as a cluster keeps the f32 error of a daughter's offset below 10⁻⁶ of a cell.
  const stages = Math.max(clusterReach(cluster), hardcore?.distance ?? 0) / 2;
  let cell = Math.max(cellFor(1), powerOfTwoAbove(stages));
  if (!grains) return [{ cell, share: 1, bound: 0 }];

  const law = distributionOf(grains.radius);
  const largest = largestRadius(law, dim);
  // After a cluster or a hard core the classes would not be independent.
  const limits = cluster || hardcore ? [largest] : classLimits(law, largest, intensity ** (-1 / dim));
  const layers: Layer[] = [];
  limits.forEach((upper, i) => {
    const lower = i === 0 ? -1 : limits[i - 1];
    const share = limits.length === 1 ? 1 : (i === 0 ? 1 : law.above(lower)) - law.above(upper);
    if (share <= 0) return;
    const bound = upper * circumradius * SLACK;
    const sparse = i === 0 ? 0 : Math.min(cellFor(share), powerOfTwoAbove(4 * bound));
    cell = Math.max(cell, sparse, powerOfTwoAbove(bound / 4));
    layers.push({ cell, share, bound, radii: radiusTable(law, lower, upper) });
  });
  if (cell > WIDEST_RANGE * layers[0].cell) {
    throw new InputError(
      `model.grains.radius reaches ${largest.toPrecision(2)}, over ${WIDEST_RANGE / 4} times the spacing of the germs, ` +
        "which cannot be simulated. Take a law with a lighter tail.",
    );
  }
  return layers;
}

function largestRadius(law: Distribution, dim: number): number {
  if (Number.isFinite(law.max)) return law.max;
  let beyond = TAIL;
  while (beyond > 1e-90 && law.moment(dim, law.upperQuantile(beyond)) > TAIL * law.moment(dim)) beyond /= 4;
  return law.upperQuantile(beyond);
}

/** The first class takes most grains, and all that are small beside their spacing. Each further one doubles the radius. */
function classLimits(law: Distribution, largest: number, spacing: number): number[] {
  const limits: number[] = [];
  for (let limit = Math.max(law.quantile(0.75), spacing / 2); 1.5 * limit < largest; limit *= 2) limits.push(limit);
  return [...limits, largest];
}
