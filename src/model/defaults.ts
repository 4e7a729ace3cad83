/** What a study leaves unsaid, chosen from the model's scales. */

import { product } from "../numerics/lists.ts";
import { sidesOf } from "./box.ts";
import { distributionOf } from "./laws.ts";
import {
  clusterSizes,
  contactDistance,
  daughterSpacings,
  exclusionDistance,
  grainRadius,
  pointSpacing,
} from "./scales.ts";
import { STATISTICS, type StatisticName } from "./statistics.ts";
import type { Box, Measure, Model } from "./types.ts";

export const DEFAULT_REPLICATES = 10;
export const DEFAULT_SEED = 1;

/** Each divides a power of ten, so that grids fit round windows. */
const ROUND = [1, 1.25, 2, 2.5, 4, 5, 8, 10];

function roundNumbersNear(x: number): number[] {
  const decade = Math.floor(Math.log10(x));
  return [decade - 1, decade].flatMap((power) => ROUND.map((digits) => Number(`${digits}e${power}`)));
}

function roundDown(x: number): number {
  return roundNumbersNear(x).findLast((round) => round <= x * (1 + 1e-9)) ?? x;
}

function roundUp(x: number): number {
  return roundNumbersNear(x).find((round) => round >= x * (1 - 1e-9)) ?? x;
}

/** Rounded to 15 digits, so that a step of 0.1 gives 0.3 and not 0.30000000000000004. */
export function evenlySpaced(from: number, to: number, count: number): number[] {
  const noise = 1e-15 * Math.max(Math.abs(from), Math.abs(to));
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === count - 1) return i === 0 ? from : to;
    const r = (from * (count - 1 - i) + to * i) / (count - 1);
    return Math.abs(r) < noise ? 0 : Number(r.toPrecision(15));
  });
}

export function defaultStatistics(model: Model): StatisticName[] {
  if (model.thinning) return ["intensity", "volumeFraction", "radiusDistribution"];
  if (model.grains) return ["intensity", "volumeFraction", "F"];
  return model.hardcore ? ["intensity", "G", "pcf"] : ["intensity", "F", "G"];
}

function isMorphology(stat: StatisticName): boolean {
  return stat === "sizeDistribution" || stat === "poreSize";
}

/** Where the curve has done most of what it does. */
function largestR(stat: StatisticName, model: Model): number {
  const centres = { ...model, grains: model.thinning && model.grains };
  const cluster = Math.max(0, ...clusterSizes(model));
  switch (stat) {
    case "G": {
      const neighbour = Math.min(contactDistance(centres, 4), 2 * Math.max(...daughterSpacings(model)));
      return Math.max(neighbour, 2 * exclusionDistance(model));
    }
    case "J":
    case "hazard":
      return contactDistance(model, 2);
    case "K":
    case "L":
    case "pcf":
    case "markCorrelation":
      return Math.max(2.5 * cluster, 3 * exclusionDistance(model)) || 2 * pointSpacing(model);
    case "covariance":
    case "variogram":
      return (model.thinning ? 5 : 2.5) * grainRadius(model, 0.95) + 2 * cluster || pointSpacing(model);
    case "retention":
    case "radiusDistribution":
      return grainRadius(model, 0.99) || pointSpacing(model);
    case "dilation":
      return 2 * cluster || pointSpacing(model);
    default:
      return contactDistance(model, 4);
  }
}

export function defaultR(stat: StatisticName, model: Model): number[] {
  const to = roundUp(largestR(stat, model));
  if (stat === "retention" && model.grains) {
    const { atoms, min, max } = distributionOf(model.grains.radius);
    return atoms.length > 0 ? atoms.map(({ value }) => value) : evenlySpaced(min, Math.min(max, to), 51).slice(1, -1);
  }
  if (stat === "sizeDistribution") {
    const end = roundUp(Math.max(to, grainRadius(model, 0.9)));
    return evenlySpaced(-end, end, 41);
  }
  const r = evenlySpaced(0, to, isMorphology(stat) ? 21 : 51);
  // At 0 a band would be one-sided, and its bias of first order.
  return STATISTICS[stat].options.includes("bandwidth") ? r.slice(1) : r;
}

/** A small share of the length over which the curve changes, which keeps the smoothing bias near 1% of its maximum. */
export function defaultBandwidth(stat: StatisticName, model: Model): number {
  if (stat === "retention") {
    return roundDown(
      0.1 * (grainRadius(model, 0.75) - grainRadius(model, 0.25) || grainRadius(model) || pointSpacing(model)),
    );
  }
  if (stat === "contactDensity" || stat === "hazard") {
    return roundDown(
      0.08 * Math.min(contactDistance(model), ...daughterSpacings(model).map((spacing) => 0.7 * spacing)),
    );
  }
  const halfSizes = clusterSizes(model).map((size) => size / 2);
  const lengths = [...halfSizes, exclusionDistance(model)].filter((length) => length > 0);
  return roundDown(0.1 * (lengths.length > 0 ? Math.min(...lengths) : pointSpacing(model)));
}

const LEAST_PROBES = 256;

/**
 * Probes closer than the typical contact distance tell little that is new, which makes a few a point or a tight cluster.
 * Morphology sees the set only through the grid, so it needs several across each grain and each pore.
 */
export function defaultProbeSpacing(model: Model, window: Box, measure: Measure[]): number {
  const contact = contactDistance(model);
  const [wanted, mostPerPoint] = measure.some(({ stat }) => isMorphology(stat))
    ? [Math.min(contact, grainRadius(model) || contact) / 8, 500]
    : [contact, 16];
  const spacing = Math.max(wanted, pointSpacing(model) / mostPerPoint ** (1 / model.dim));
  const sides = sidesOf(window);
  return roundDown(Math.min(spacing, (product(sides) / LEAST_PROBES) ** (1 / model.dim), ...sides));
}

/** For a raster to look at: about 1000 pixels along the longest side, or 200 in space. */
export function defaultPixelSize(window: Box): number {
  const sides = sidesOf(window);
  return roundDown(Math.min(Math.max(...sides) / (window.length < 3 ? 1000 : 200), ...sides));
}
