/** Laws as tables, so that every back end turns a random word into the same count or radius. */

import type { Distribution } from "../model/distribution.ts";
import { sumOf } from "../numerics/lists.ts";

/** A random word u gives the count `first` + #{threshold ≤ u}. The thresholds do not decrease. */
export interface CountTable {
  first: number;
  thresholds: Uint32Array;
}

/**
 * A random 64-bit u picks segment #{threshold ≤ u}, and a uniform v gives the radius
 * max(0, c₀ + v (c₁ + v (c₂ + v c₃))) from it. An atom is a segment with c₀ alone.
 */
export interface RadiusTable {
  /** The high and the low word of each threshold; one fewer than there are segments. */
  thresholds: Uint32Array;
  /** Four for each segment. */
  coefficients: Float32Array;
}

const WORD = 2 ** 32;

/** Counts `first`, `first` + 1, … in proportion to the weights, each probability to within 2⁻³². */
export function weightedCounts(weights: number[], first = 0): CountTable {
  const total = sumOf(weights);
  const thresholds: number[] = [];
  let [below, skipped] = [0, 0];
  for (const weight of weights) {
    below += weight;
    const threshold = Math.round((below / total) * WORD);
    if (threshold >= WORD) break;
    if (threshold === 0) skipped++;
    else thresholds.push(threshold);
  }
  return { first: first + skipped, thresholds: Uint32Array.from(thresholds) };
}

export function fixedCount(count: number): CountTable {
  return { first: count, thresholds: new Uint32Array(0) };
}

export function poissonCounts(mean: number): CountTable {
  const negligible = 1e-16;
  const mode = Math.floor(mean);
  const [lower, upper]: number[][] = [[], []];
  for (let k = mode, weight = 1; k > 0 && weight > negligible; k--) {
    weight *= k / mean;
    lower.push(weight);
  }
  for (let k = mode, weight = 1; weight > negligible; k++) {
    upper.push(weight);
    weight *= mean / (k + 1);
  }
  return weightedCounts(lower.toReversed().concat(upper), mode - lower.length);
}

interface Segment {
  mass: number;
  coefficients: number[];
}

/** The law, given that the radius lies in (lower, upper]. The largest radii come first, where thresholds are finest. */
export function radiusTable(law: Distribution, lower: number, upper: number): RadiusTable {
  const segments = law.atoms.length > 0 ? atomSegments(law, lower, upper) : cubicSegments(law, lower, upper);
  const total = segments.reduce((sum, { mass }) => sum + mass, 0);
  let below = 0;
  const thresholds = segments.slice(0, -1).flatMap(({ mass }) => {
    below += mass;
    const scaled = Math.min(below / total, 1 - Number.EPSILON) * WORD;
    return [Math.floor(scaled), Math.floor((scaled % 1) * WORD)];
  });
  return {
    thresholds: Uint32Array.from(thresholds),
    coefficients: Float32Array.from(segments.flatMap(({ coefficients }) => coefficients)),
  };
}

function atomSegments(law: Distribution, lower: number, upper: number): Segment[] {
  return law.atoms
    .filter(({ value }) => value > lower && value <= upper)
    .map(({ value, weight }) => ({ mass: weight, coefficients: [value, 0, 0, 0] }))
    .reverse();
}

/** About the rounding error of an f32. */
const RADIUS_TOLERANCE = 2e-7;
/** A segment this much lighter than all above it is left as it is; only a singular end of a law has one. */
const NEGLIGIBLE_MASS = 1e-11;
/** Chebyshev's nodes on [0, 1]. They avoid the ends, where the quantile function may jump. */
const NODES = [7, 5, 3, 1].map((k) => (1 + Math.cos((k * Math.PI) / 8)) / 2);

/** Cubics through the quantile function, halved until each is within the tolerance. */
function cubicSegments(law: Distribution, lower: number, upper: number): Segment[] {
  const radiusAt = (above: number): number => (above > 0.5 ? law.quantile(1 - above) : law.upperQuantile(above));
  const smallest = law.quantile(0.5) * 1e-3;
  const fit = (from: number, to: number): Segment[] => {
    const radius = (v: number): number => radiusAt(from + v * (to - from));
    const coefficients = interpolate(NODES.map(radius));
    const fits = [0.001, 0.5, 0.999].every((v) => {
      const exact = radius(v);
      const fitted = coefficients.reduceRight((sum, coefficient) => sum * v + coefficient, 0);
      return Math.abs(fitted - exact) <= RADIUS_TOLERANCE * Math.max(exact, smallest);
    });
    if (fits) return [{ mass: to - from, coefficients }];
    if (to - from < NEGLIGIBLE_MASS * Math.max(to, from === 0 ? 1 : 0)) {
      return [{ mass: to - from, coefficients: [radius(0.5), 0, 0, 0] }];
    }
    const middle = (from + to) / 2;
    return [...fit(from, middle), ...fit(middle, to)];
  };
  const breaks = [upper, ...law.kinks.filter((kink) => kink > lower && kink < upper).sort((a, b) => b - a), lower];
  const tails = breaks.map((radius) => (radius < 0 ? 1 : law.above(radius)));
  return tails.slice(1).flatMap((to, i) => (to > tails[i] ? fit(tails[i], to) : []));
}

/** The coefficients of the cubic with these values at `NODES`, by Newton's divided differences. */
function interpolate(values: number[]): number[] {
  const c = [...values];
  for (let order = 1; order < 4; order++) {
    for (let i = 3; i >= order; i--) c[i] = (c[i] - c[i - 1]) / (NODES[i] - NODES[i - order]);
  }
  for (let node = 2; node >= 0; node--) {
    for (let i = node; i < 3; i++) c[i] -= NODES[node] * c[i + 1];
  }
  return c;
}
