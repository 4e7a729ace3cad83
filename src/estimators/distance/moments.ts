/** Moments of the two distances, and the tests of complete randomness that are their ratios (Saxl & Rataj 1996). */

import { componentsOf, isRandom, meanDaughters } from "../../model/clusters.ts";
import { powerAtZero } from "../../model/laws.ts";
import { contactDistance, daughterSpacings } from "../../model/scales.ts";
import type { EstimatorName } from "../../model/statistics.ts";
import type { Model } from "../../model/types.ts";
import { product } from "../../numerics/lists.ts";
import { ballVolume, lnGamma } from "../../numerics/special.ts";
import {
  counter,
  countTerm,
  type Estimator,
  type EstimatorFactory,
  entryTerm,
  ratio,
  type Setting,
  volumeTerm,
} from "../estimator.ts";
import type { DistanceKind } from "../queries.ts";

/** About the share of the points that have no sibling. Where others are removed, any point may be left alone. */
function loneShare({ cluster, hardcore, thinning }: Model): number {
  if (!cluster || hardcore || thinning) return 1;
  const lone = componentsOf(cluster).reduce((sum, part) => {
    const n = meanDaughters(part.cluster);
    const poisson = isRandom(part.cluster) && part.cluster.count === "poisson";
    return sum + part.weight * (poisson ? n * Math.exp(-n) : +(n === 1));
  }, 0);
  return lone / meanDaughters(cluster);
}

/** Lone points that make up less of a moment than this cannot upset the check. */
const NEGLIGIBLE_SHARE = 1e-5;

/**
 * What one large void, or one lone point, adds to the sum of dᵏ. A few of these can make up most of a moment.
 * It is the size-biased mean E d²ᵏ / E dᵏ = ρᵏ Γ(1 + 2k/dim) / Γ(1 + k/dim) of a Poisson process with the model's voids.
 */
function rareTerm(of: DistanceKind, order: number, { model, grid }: Setting): number {
  if (!model) return 0;
  const { dim } = model;
  const skew = Math.exp(lnGamma(1 + (2 * order) / dim) - lnGamma(1 + order / dim));
  // ρ is matched at the size of the voids that weigh most.
  const exponent = 1 + (2 * order) / dim;
  const scaleOf = (set: Model): number => contactDistance(set, exponent) / exponent ** (1 / dim);
  if (of === "contact") {
    const reach = scaleOf(model);
    return skew * reach ** order * Math.max(1, (ballVolume(dim) * reach ** dim) / product(grid.spacing));
  }
  const apart = scaleOf({ ...model, grains: model.thinning && model.grains }) ** order;
  const together = Math.min(apart, Math.max(...daughterSpacings(model)) ** order);
  return skew * (loneShare(model) * apart > NEGLIGIBLE_SHARE * together ? apart : together);
}

/**
 * Given the intensity Λ of Cox germs, a replicate's sum of powers grows like Λ^(−order/d) as Λ falls, times Λ where it
 * is over the points. Its square has no mean if that outruns the law of Λ near 0.
 */
function heavyTail(of: DistanceKind, order: number, { model }: Setting): string | undefined {
  return model && 2 * (order / model.dim - (of === "neighbour" ? 1 : 0)) >= powerAtZero(model.intensity)
    ? "nearly empty replicates give it an infinite variance, so its standard error is too small"
    : undefined;
}

function moment(of: DistanceKind, order: number, name: EstimatorName, setting: Setting): Estimator {
  const view = name === "exact" ? "process" : "window";
  const powers = counter(
    `moment ${order}`,
    2,
    [{ kind: "distances", of, view, reach: Infinity }],
    (tally, [{ distances }]) => {
      let sum = 0;
      for (let i = 0; i < distances.length; i++) {
        const d = distances[i];
        sum += order === 1 ? d : order === 2 ? d * d : d ** order;
      }
      tally[0] += sum;
      tally[1] += distances.length;
    },
  );
  const mean = ratio(entryTerm(powers, 0, 1, rareTerm(of, order, setting)), entryTerm(powers, 1, 1));
  return { ...mean, caveat: heavyTail(of, order, setting) };
}

export const contactMoment: EstimatorFactory = ({ order = 1 }, name, setting) =>
  moment("contact", order, name, setting);

export const neighbourMoment: EstimatorFactory = ({ order = 1 }, name, setting) =>
  moment("neighbour", order, name, setting);

/** A moment over that of a Poisson process of the same intensity, Γ(1 + k/d) (κ λ)^(−k/d). */
function overPoisson(order: number): EstimatorFactory {
  return ({ distances = "neighbour" }, name, setting) => {
    const dim = setting.grid.window.length;
    const observed = moment(distances, order, name, setting);
    const intensity = ratio(countTerm(1), volumeTerm(1));
    const gamma = Math.exp(lnGamma(1 + order / dim));
    return {
      terms: [...observed.terms, ...intensity.terms],
      value: (i) => (observed.value(i) * (ballVolume(dim) * intensity.value(i)) ** (order / dim)) / gamma,
      caveat: observed.caveat,
    };
  };
}

export const clarkEvans = overPoisson(1);

export const pielou = overPoisson(2);

export const hopkins: EstimatorFactory = (_, name, setting) => {
  const [contact, neighbour] = [moment("contact", 2, name, setting), moment("neighbour", 2, name, setting)];
  return {
    terms: [...contact.terms, ...neighbour.terms],
    value: (i) => contact.value(i) / neighbour.value(i),
    caveat: contact.caveat,
  };
};
