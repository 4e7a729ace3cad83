/** The r at which to measure data, where the user names none. */

import { plainMask } from "../estimators/queries.ts";
import { sidesOf, volumeOf } from "../model/box.ts";
import { evenlySpaced } from "../model/defaults.ts";
import type { StatisticName } from "../model/statistics.ts";
import type { Measure, Model } from "../model/types.ts";
import { ballVolume } from "../numerics/special.ts";
import type { Specimen } from "./data/specimen.ts";

const PAIR_STATISTICS: StatisticName[] = ["K", "L", "pcf", "markCorrelation"];
export const LAG_STATISTICS: StatisticName[] = ["covariance", "variogram"];

/** For these curves, the distances that they describe and the share of them that the default range holds. */
const SPANS: Partial<Record<StatisticName, ["contact" | "neighbour", number]>> = {
  F: ["contact", 0.99],
  H: ["contact", 0.99],
  contactDensity: ["contact", 0.99],
  hazard: ["contact", 0.9],
  J: ["contact", 0.9],
  G: ["neighbour", 0.99],
};

/** The default range of a second-order curve holds this many neighbours of a point. */
const NEIGHBOURS = 100;
/** A quantile is taken from about this many distances; being prime, it steps out of tune with a grid's rows. */
const QUANTILE_SAMPLE = 20_011;

/** The discs of a Boolean model with the image's volume fraction, and its mean free path along x. */
function booleanLike(specimen: Specimen): Model {
  const { probes, spacing } = specimen.setting.grid;
  const dim = probes.length;
  const mask = specimen.mask(plainMask(dim));
  let free = 1;
  let entries = 1;
  for (let i = 1; i < mask.length; i++) {
    free += 1 - mask[i];
    if (mask[i] > mask[i - 1]) entries++;
  }
  // 1 − p = exp(−λ κ_d R^d), and the mean free path is 1 / (λ κ_(d−1) R^(d−1)).
  const coverage = -Math.log(free / (mask.length + 1));
  const radius = (((coverage * spacing[0] * free) / entries) * ballVolume(dim - 1)) / ballVolume(dim);
  return {
    dim,
    intensity: coverage / (ballVolume(dim) * radius ** dim),
    grains: { shape: "ball", radius, orientation: "fixed" },
  };
}

/** A Poisson or Boolean model with the data's scales. */
export function standIn(specimen: Specimen): Model {
  if (specimen.kind === "image") return booleanLike(specimen);
  const { window } = specimen.setting.grid;
  const { count, radii } = specimen.particles;
  const germs = { dim: window.length, intensity: Math.max(1, count) / volumeOf(window) };
  const radius = radii && quantile(radii, 0.5);
  return radius ? { ...germs, grains: { shape: "ball", radius, orientation: "fixed" } } : germs;
}

/** Of the values that are positive and finite. */
function quantile(values: ArrayLike<number>, share: number): number | undefined {
  const length = Math.min(values.length, QUANTILE_SAMPLE);
  const sample = Float64Array.from({ length }, (_, k) => values[Math.floor((k * values.length) / length)]);
  const sorted = sample.filter((value) => value > 0 && value < Infinity).sort();
  return sorted[Math.floor(share * sorted.length)];
}

/** Where the data's own distances or radii end, if the curve is about them. */
export function observedReach(stat: StatisticName, specimen: Specimen): number | undefined {
  const [of, share = 0.99] = SPANS[stat] ?? [];
  const values = of ? specimen.distances(of).distances : stat === "radiusDistribution" && specimen.particles.radii;
  const reach = values ? quantile(values, share) : undefined;
  return reach && 1.1 * reach;
}

/**
 * Fits a measure's default r, which are a model's, to the window and the pixels. Pairs and lags end at a quarter of
 * the shortest side, beyond which edge corrections grow wild.
 */
export function fittedR({ stat, r = [] }: Measure, { setting, particles }: Specimen, observed?: number): number[] {
  const { window, spacing } = setting.grid;
  const [dim, last] = [window.length, r[r.length - 1]];
  let reach = observed ?? last;
  if (PAIR_STATISTICS.includes(stat))
    reach = Math.max(
      reach,
      ((NEIGHBOURS * volumeOf(window)) / (ballVolume(dim) * Math.max(1, particles.count))) ** (1 / dim),
    );
  if (LAG_STATISTICS.includes(stat)) reach *= 1.5;
  if (!SPANS[stat] && stat !== "radiusDistribution") reach = Math.min(reach, Math.min(...sidesOf(window)) / 4);
  if (setting.solid && LAG_STATISTICS.includes(stat)) {
    const step = Math.ceil(reach / spacing[0] / (r.length - 1)) * spacing[0];
    const steps = Math.max(1, Math.floor(reach / step));
    return evenlySpaced(0, Number((steps * step).toPrecision(15)), steps + 1);
  }
  const end = Number(reach.toPrecision(2));
  return evenlySpaced(Number(((r[0] / last) * end).toPrecision(15)), end, r.length);
}
