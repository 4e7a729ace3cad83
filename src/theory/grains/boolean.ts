/**
 * The Boolean model misses a set B with probability exp(−λ E vol(K ⊕ −B)): Hanisch (1981), Section 3, and
 * van Lieshout, Theorem 1. Covariance and variogram follow from the case of two points.
 */

import type { Distribution } from "../../model/distribution.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Body, Measure, Model } from "../../model/types.ts";
import { distinctPoints, embedded, unit } from "../../numerics/vector.ts";
import { overIntensity } from "../cox.ts";
import { emptySpace } from "../distances.ts";
import { curve, type Exact, type Formula, noFormula } from "../formula.ts";
import { type Convex, convexOf, plusBox, plusSegment, polynomial } from "./convex.ts";
import { type Covariogram, covariogramOf } from "./covariogram.ts";
import { overlapAtPoints } from "./point-set.ts";

interface BooleanModel {
  grain: Convex;
  radii: Distribution;
  meanVolume: number;
}

/** Undefined for any other model. Points without grains are balls of radius 0. */
export function booleanOf({ dim, cluster, hardcore, grains, thinning }: Model): BooleanModel | undefined {
  if (cluster || hardcore || thinning) return undefined;
  const grain = convexOf(grains ?? { shape: "ball", radius: 0, orientation: "fixed" }, dim);
  const radii = distributionOf(grains?.radius ?? 0);
  return { grain, radii, meanVolume: grain.shape.volume * radii.moment(dim) };
}

/** E Rᵈ overlap(r / R) */
function meanOverlap({ grain, radii }: BooleanModel, { overlap, breaks }: Covariogram, r: number): number {
  return radii.expect(
    (R) => (R > 0 ? R ** grain.dim * overlap(r / R) : 0),
    breaks.map((t) => r / t),
  );
}

/** `value` takes the mean volume of a grain, and the mean part of it that it shares with its translate. */
function twoPointCurve(value: (model: Model, volume: number, shared: number) => number): Formula {
  return (model, measure) => {
    const boolean = booleanOf(model);
    if (!boolean) return noFormula();
    const covariogram = covariogramOf(boolean.grain, unit(embedded(measure.direction ?? [1], model.dim)));
    if (!covariogram) return noFormula("The covariogram of a turned polytope is computed for up to 100 facets.");
    const shared = (r: number): number => Math.min(boolean.meanVolume, meanOverlap(boolean, covariogram, Math.abs(r)));
    return curve(measure, (r) => value(model, boolean.meanVolume, shared(r)), covariogram.notes);
  };
}

/** The mean covariance given the intensity, plus the variance of the porosity between replicates. */
export const covariance = twoPointCurve((model, volume, shared) => {
  const porosity = overIntensity(model, (intensity) => Math.exp(-intensity * volume), volume);
  const given = (intensity: number): number =>
    -Math.exp(intensity * (shared - 2 * volume)) * Math.expm1(-intensity * shared) +
    (Math.exp(-intensity * volume) - porosity) ** 2;
  return overIntensity(model, given, volume);
});

/** P(0 is not covered and z is) */
export const variogram = twoPointCurve((model, volume, shared) =>
  overIntensity(
    model,
    (intensity) => Math.exp(-intensity * volume) * Math.abs(Math.expm1(intensity * (shared - volume))),
    volume,
  ),
);

/** The terms, for `polynomial`, of E vol(K ⊕ r B) for a segment or a box B. */
export function sweptTerms({ grain, radii }: BooleanModel, body: Body, direction = [1]): number[] {
  const terms =
    body.shape === "box"
      ? plusBox(grain, embedded(body.edges, grain.dim))
      : plusSegment(grain, unit(embedded(direction, grain.dim)));
  return terms.map((term, k) => term * radii.moment(k));
}

/** The radius of the ball that the body at r = 1 is, as every convex body is on the line. */
export function asBall(body: Body, dim: number): number | undefined {
  if (body.shape === "ball") return 1;
  if (body.shape === "points" || dim > 1) return undefined;
  return (body.shape === "box" ? body.edges[0] : 1) / 2;
}

export function capacity(model: Model, measure: Measure): Exact {
  const { body = { shape: "ball" }, r: sizes = [] } = measure;
  const points = body.shape === "points" ? distinctPoints(body.points).map((point) => embedded(point, model.dim)) : [];
  const radius = points.length === 1 ? 0 : asBall(body, model.dim);
  if (radius !== undefined) return emptySpace(model, { ...measure, r: sizes.map((r) => r * radius) });
  if (!model.grains && body.shape !== "box") return curve(measure, () => 0);
  const boolean = booleanOf(model);
  if (!boolean) return noFormula();
  const hit = (volume: number): number => overIntensity(model, (intensity) => -Math.expm1(-intensity * volume), volume);
  if (body.shape !== "points") {
    const terms = sweptTerms(boolean, body, measure.direction);
    return curve(measure, (r) => hit(polynomial(terms, r)));
  }
  const overlap = overlapAtPoints(boolean.grain, points);
  if (!overlap)
    return noFormula(
      "The capacity of so many points, or of points off a line for grains turned in space, has no formula.",
    );
  return curve(
    measure,
    (r) => hit(points.length * boolean.meanVolume - meanOverlap(boolean, overlap, r)),
    overlap.notes,
  );
}
