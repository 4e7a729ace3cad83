/** What the papers report that is no statistic of a study. Recipes call these by name. */

import { largestIntensity } from "../../inference/invert.ts";
import { proposalIterates } from "../../inference/iteration.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Model, TheoryStudy } from "../../model/types.ts";
import { maximise } from "../../numerics/roots.ts";
import { ballVolume } from "../../numerics/special.ts";
import { exactValues } from "../../theory/index.ts";

/** Takes the value of each study, exact or simulated. */
type Formula = (values: number[], studies: TheoryStudy[]) => number;

/**
 * F(r) of a Boolean model gives the volume of its grain dilated by r, as −ln(1 − F) / λ. By Steiner's formula that is
 * V + S r + κ_d r^d, and in space 2π b r² more, with b the mean width. From F at 0 and at d − 1 other r, this gives
 * V, S and b.
 */
function steiner(values: number[], studies: TheoryStudy[]): { volume: number; surface: number; meanWidth: number } {
  const { dim, intensity } = studies[0].model;
  const r = studies.map(({ measure }) => measure[0].r?.[0] ?? 0);
  const [volume, ...dilated] = values.map(
    (F, i) => -Math.log1p(-F) / Number(intensity) - ballVolume(dim) * r[i] ** dim,
  );
  const slopes = dilated.map((value, i) => (value - volume) / r[i + 1]);
  const curvature = dim === 3 ? (slopes[1] - slopes[0]) / (r[2] - r[1]) : 0;
  return { volume, surface: slopes[0] - curvature * r[1], meanWidth: curvature / (2 * Math.PI) };
}

export const FORMULAS = {
  ratio: ([a, b]) => a / b,
  excess: ([a, b]) => a / b - 1,
  ratioOfDifferences: ([a, b, c, d]) => (a - b) / (c - d),
  grainVolume: (values, studies) => steiner(values, studies).volume,
  grainSurface: (values, studies) => steiner(values, studies).surface,
  grainMeanWidth: (values, studies) => steiner(values, studies).meanWidth,
} satisfies Record<string, Formula>;

/** The proposal intensity that leaves the most grains, sought within a factor of 4 of the model's own. */
function peakIntensity(model: Model): number {
  const left = (intensity: number): number =>
    exactValues({ ...model, intensity }, { stat: "intensity", estimators: [] }).values?.[0] ?? Number.NaN;
  return maximise(left, Number(model.intensity) / 4, Number(model.intensity) * 4).at;
}

export const PROPERTIES = {
  proposalIntensity: ({ intensity }) => Number(intensity),
  meanRadius: ({ grains }) => distributionOf(grains?.radius ?? 0).moment(1),
  largestIntensity,
  peakIntensity,
} satisfies Record<string, (model: Model) => number>;

export const CURVES = {
  identity: (_, x) => x,
  radiusDensity: ({ grains }, r) => r.map(distributionOf(grains?.radius ?? 0).density),
  proposalIterates(model, steps) {
    const iterates = proposalIterates(model, Math.max(...steps));
    return steps.map((step) => iterates[step]);
  },
} satisfies Record<string, (model: Model, x: number[]) => number[]>;
