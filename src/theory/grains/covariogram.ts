/** The mean volume that a grain of radius 1 shares with its translate by t: its geometric covariogram. */

import type { Hull } from "../../numerics/hull.ts";
import { lensVolume } from "../../numerics/lens.ts";
import { sumOf } from "../../numerics/lists.ts";
import { type ChordBundle, chordsOf, overlapAlong } from "../../numerics/polytope.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { norm } from "../../numerics/vector.ts";
import { type Convex, hullOf, plusSegment } from "./convex.ts";

export interface Covariogram {
  overlap(t: number): number;
  /** Where it is not smooth. It is 0 from the greatest of these on. */
  breaks: number[];
  notes: string[];
}

/** The number of directions over which a turned polytope is averaged: the work for each grows as facets². */
const DIRECTIONS = { most: 12_000, least: 200, timesFacetsSquared: 2e6 };

/** A linear map takes an ellipsoid to the unit ball, and a shift by t along u to one by t |u / semiAxes|. */
function fixedEllipsoid(semiAxes: number[], volume: number, direction: number[]): Covariogram {
  const dim = semiAxes.length;
  const stretch = norm(direction.map((x, axis) => x / semiAxes[axis]));
  const overlap = (t: number): number => (volume * lensVolume(dim, 1, 1, t * stretch)) / ballVolume(dim);
  return { overlap, breaks: [2 / stretch], notes: [] };
}

function turnedEllipsoid(semiAxes: number[], volume: number): Covariogram {
  const dim = semiAxes.length;
  // Squared stretches, from the longest axis to the shortest.
  const [a, b, c] = semiAxes.map((axis) => axis ** -2).sort((x, y) => x - y);
  const overlap = (t: number): number => {
    const share = (stretch2: number): number => lensVolume(dim, 1, 1, t * Math.sqrt(stretch2)) / ballVolume(dim);
    /** The sine of the angle, from a direction of stretch `low` towards one of `high`, at which the overlap ends. */
    const end = (low: number, high: number): number =>
      high * t * t > 4 ? Math.sqrt(Math.max(0, 4 / (t * t) - low) / (high - low)) : 1;
    const overMeridian = (low: number): number =>
      integrate((z) => share(low + (c - low) * z * z), 0, end(low, c), { absolute: 1e-14 });
    const inner = dim === 2 ? share : overMeridian;
    const quarter = integrate((angle) => inner(a + (b - a) * Math.sin(angle) ** 2), 0, Math.asin(end(a, b)), {
      absolute: 1e-14,
    });
    return (volume * quarter) / (Math.PI / 2);
  };
  const breaks = semiAxes.map((axis) => 2 * axis);
  const table = tabulate(overlap, [0, ...breaks], 0, 1e-11 * volume);
  return { overlap: (t) => (t < 2 ? table(t) : 0), breaks, notes: [] };
}

/** Evenly spread over a half circle, or over a half sphere in a Fibonacci spiral. */
function evenDirections(dim: number, count: number): number[][] {
  return Array.from({ length: count }, (_, k) => {
    const share = (k + 0.5) / count;
    if (dim === 2) return [Math.cos(Math.PI * share), Math.sin(Math.PI * share)];
    const [angle, ring] = [Math.PI * (3 - Math.sqrt(5)) * k, Math.sqrt(1 - share * share)];
    return [ring * Math.cos(angle), ring * Math.sin(angle), share];
  });
}

/** The directions are weighted, linearly in their shadow, so that the slope at t = 0 is Cauchy's exact one. */
function turnedPolytope(hull: Hull, meanShadow: number, dim: number): Covariogram | undefined {
  const count = Math.min(DIRECTIONS.most, Math.floor(DIRECTIONS.timesFacetsSquared / hull.facets.length ** 2));
  if (count < DIRECTIONS.least) return undefined;
  const views = evenDirections(dim, count).map((direction) => chordsOf(hull, direction));
  const shadows = views.map((bundles) => bundles.reduce((sum, { area }) => sum + area, 0));
  const mean = sumOf(shadows) / count;
  const tilt = (meanShadow - mean) / shadows.reduce((sum, shadow) => sum + (shadow - mean) ** 2, 0);
  const bundles = views.flatMap((view, k): ChordBundle[] =>
    view.map(({ area, lengths }) => ({ area: area * (1 / count + tilt * (shadows[k] - mean)), lengths })),
  );
  const error = dim === 2 ? 1 / count ** 2 : 1 / count ** 1.25;
  const table = tabulate((t) => overlapAlong(bundles, t), [0, 1, 2], 0, 0.1 * error * hull.volume);
  const note = `The overlap of two turned grains is a mean over ${count} directions, good to about ${error.toExponential(0)} of a grain's volume.`;
  return { overlap: (t) => (t < 2 ? table(t) : 0), breaks: [2], notes: [note] };
}

/** Along a unit direction. Undefined for a turned polytope of over 100 facets. */
export function covariogramOf(grain: Convex, direction: number[]): Covariogram | undefined {
  const { shape, dim, isotropic } = grain;
  if (shape.kind === "ball" || dim === 1) return { overlap: (t) => lensVolume(dim, 1, 1, t), breaks: [2], notes: [] };
  if (shape.kind === "ellipsoid") {
    return isotropic
      ? turnedEllipsoid(shape.semiAxes, shape.volume)
      : fixedEllipsoid(shape.semiAxes, shape.volume, direction);
  }
  if (isotropic) return turnedPolytope(hullOf(shape), plusSegment(grain, direction)[dim - 1], dim);
  const bundles = chordsOf(hullOf(shape), direction);
  const breaks = [...new Set(bundles.flatMap(({ lengths }) => lengths.map((length) => Number(length.toFixed(12)))))];
  return { overlap: (t) => overlapAlong(bundles, t), breaks, notes: [] };
}
