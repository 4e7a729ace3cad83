/** K, L, the pair correlation and the mark correlation of the points, or of the grains' germs. */

import type { Band } from "../../model/bands.ts";
import { componentsOf, meanDaughters } from "../../model/clusters.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Measure, Model } from "../../model/types.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { curve, type Exact, type Formula, finiteOrNull, hasReached, noFormula } from "../formula.ts";
import { type HardCore, hardCoreIntensity, hardCoreOf, productDensity } from "../thinning/hard-core.ts";
import { type SiblingPairs, siblingPairs } from "./siblings.ts";

/** Both are divided by the square of the mean intensity, so with Cox germs pcf stays above 1 at any distance. */
interface SecondOrder {
  K(r: number): number;
  pcf(r: number): number;
}

/** Pairs from different germs are as in the germ process; those within a cluster are added. */
function ofClusters({ dim, intensity, cluster }: Model): SecondOrder {
  const germs = distributionOf(intensity);
  const strangers = germs.moment(2) / germs.moment(1) ** 2;
  const parts = (cluster ? componentsOf(cluster) : []).map((part) => ({
    weight: part.weight,
    pairs: siblingPairs(part.cluster, dim),
  }));
  const siblings = (kind: keyof SiblingPairs, r: number): number =>
    parts.reduce((sum, { weight, pairs }) => sum + weight * pairs[kind](r), 0) /
    (germs.moment(1) * meanDaughters(cluster) ** 2);
  return {
    K: (r) => strangers * ballVolume(dim) * r ** dim + siblings("within", r),
    pcf: (r) => strangers + siblings("density", r),
  };
}

function ofHardCore(model: Model, core: HardCore): SecondOrder {
  const { dim } = model;
  const range = 2 * core.distance;
  const intensity = hardCoreIntensity(model, core) as number;
  const pcf = (r: number): number => productDensity(model, core, r) / intensity / intensity;
  const near = (r: number): number =>
    integrate((t) => dim * ballVolume(dim) * t ** (dim - 1) * pcf(t), core.distance, r);
  const [whole, far] = [near(range), pcf(range)];
  return { K: (r) => (r < range ? near(r) : whole + far * ballVolume(dim) * (r ** dim - range ** dim)), pcf };
}

function secondOrderOf(model: Model): SecondOrder | undefined {
  if (!model.hardcore && !model.thinning) return ofClusters(model);
  const core = hardCoreOf(model);
  return core && !model.cluster ? ofHardCore(model, core) : undefined;
}

function secondOrderCurve(value: (pairs: SecondOrder, r: number, dim: number) => number): Formula {
  return (model, measure) => {
    const pairs = secondOrderOf(model);
    return pairs ? curve(measure, (r) => value(pairs, r, model.dim)) : noFormula();
  };
}

export const ripleyK = secondOrderCurve((pairs, r) => pairs.K(r));
export const besagL = secondOrderCurve((pairs, r, dim) => (pairs.K(r) / ballVolume(dim)) ** (1 / dim));
export const pairCorrelation = secondOrderCurve((pairs, r) => pairs.pcf(r));

/** The growth of K over each band, divided by the volume of that shell. */
export function pairCorrelationInBands(model: Model, _: Measure, bands: Band[]): (number | null)[] | null {
  const { dim } = model;
  const pairs = secondOrderOf(model);
  if (!pairs) return null;
  return bands.map(([from, to]) =>
    finiteOrNull((pairs.K(to) - pairs.K(from)) / (ballVolume(dim) * (to ** dim - from ** dim))),
  );
}

/** If the radii are independent of the points that are left: the least distance that those are known to keep. */
function independentMarksFrom(model: Model): number | undefined {
  const core = hardCoreOf(model);
  if (core || !model.thinning) return core?.distance ?? 0;
  return undefined;
}

/** 1 for independent radii; undefined at distances that no pair has. */
export function markCorrelation(model: Model, measure: Measure): Exact {
  const least = independentMarksFrom(model);
  return least === undefined ? noFormula() : curve(measure, (r) => (hasReached(r, least) ? 1 : null));
}

export function markCorrelationInBands(model: Model, _: Measure, bands: Band[]): (number | null)[] | null {
  const least = independentMarksFrom(model);
  return least === undefined ? null : bands.map(([, to]) => (hasReached(least, to) ? null : 1));
}
