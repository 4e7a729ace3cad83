/**
 * The test of estimates against their targets, at one false-alarm rate for a whole study. See docs/checks.md.
 *
 * A value agrees if |estimate − target| ≤ t × se + z² × granule. The first part is Student's test with Bonferroni's
 * correction. The second keeps it honest where few events make up a value, so that its se is too small or 0: a count
 * of 0 clumps cannot tell against a mean of z² of them, whose probability e^(−z²) is below the level.
 */

import { sidesOf, volumeOf } from "../model/box.ts";
import { clusterSize, componentsOf } from "../model/clusters.ts";
import { distributionOf } from "../model/laws.ts";
import { clumpIntensity, proposalIntensity, survivorIntensity } from "../model/scales.ts";
import type { Box, Model, Study } from "../model/types.ts";
import { product } from "../numerics/lists.ts";
import { remembered } from "../numerics/remembered.ts";
import { ballVolume, normalQuantile, studentUpperQuantile } from "../numerics/special.ts";

export const FALSE_ALARM_RATE = 0.01;

/** Kernels work in f32, and positions lie on a lattice. */
const KERNEL_PRECISION = 2e-6;

export interface Comparison {
  estimate: number;
  target: number;
  se: number;
  freedom: number;
  /** By how much one independent event changes the estimate. */
  granule: number;
}

/**
 * About how many independent events of equal weight lie behind an estimate: the inverse of the relative variance
 * of their total. `sized` says whether a grain weighs in the estimate with its volume.
 */
export function eventCount({ model, window }: Study, replicates: number, sized: boolean): number {
  const volume = volumeOf(window);
  const clumps = Math.min(clumpIntensity(model) * catchment(model, window), survivorIntensity(model) * volume);
  const sizes = sized ? sizeVariance(model, volume) / (proposalIntensity(model) * volume) : 0;
  const law = distributionOf(model.intensity);
  // Cox germs add the relative variance of their intensity to that of the counts.
  const mixing = Math.max(0, law.moment(2) / law.moment(1) ** 2 - 1);
  return replicates / (1 / clumps + sizes + mixing);
}

/** A volume whose parents share the window's points between them. Clusters that fill a wide ball make it larger. */
function catchment({ cluster }: Model, window: Box): number {
  const spreads = (cluster ? componentsOf(cluster) : []).map((part) =>
    part.cluster.shape === "ball" || part.cluster.shape === "gaussian" ? clusterSize(part.cluster) : 0,
  );
  const spread = cluster ? Math.min(...spreads) : 0;
  return product(sidesOf(window).map((side) => Math.max(side, spread)));
}

/** The relative variance of a grain's volume v. No grain covers more than the window, so E v² counts up to E v × volume. */
function sizeVariance({ dim, grains }: Model, volume: number): number {
  if (!grains) return 0;
  const law = distributionOf(grains.radius);
  const mean = law.moment(dim);
  return Math.max(0, Math.min(law.moment(2 * dim) / mean ** 2, volume / (ballVolume(dim) * mean)) - 1) || 0;
}

/** For a family of so many tests: a function that gives a deviation as a share of the largest one allowed. */
export function judge(tests: number): (comparison: Comparison) => number {
  const level = FALSE_ALARM_RATE / (2 * Math.max(1, tests));
  const z = normalQuantile(level);
  const student = remembered((freedom) => studentUpperQuantile(level, freedom));
  return ({ estimate, target, se, freedom, granule }) => {
    const t = student(freedom);
    const deviation = Math.abs(estimate - target);
    return deviation && deviation / (t * se + z * z * granule + KERNEL_PRECISION * Math.abs(target));
  };
}

export function isTestable({ estimate, target, se, granule }: Comparison): boolean {
  return [estimate, target, se, granule].every(Number.isFinite);
}
