/** How many independent pieces a model has, and how far apart its points lie. Rough figures, for planning and testing. */

import { ballVolume } from "../numerics/special.ts";
import { componentsOf, isRandom, meanDaughters } from "./clusters.ts";
import { distributionOf } from "./laws.ts";
import type { Model } from "./types.ts";

/** The mean intensity of the points before the hard core and thinning. */
export function proposalIntensity(model: Model): number {
  return distributionOf(model.intensity).moment(1) * meanDaughters(model.cluster);
}

/** About the intensity of the final points: what Matérn's formulas give if the proposals are Poisson and grains are balls. */
export function survivorIntensity(model: Model): number {
  const { dim, hardcore, grains, thinning } = model;
  const thin = (intensity: number, distance: number, bothGo: boolean): number => {
    const rivals = intensity * ballVolume(dim) * distance ** dim;
    return intensity * (bothGo ? Math.exp(-rivals) : rivals > 0 ? -Math.expm1(-rivals) / rivals : 1);
  };
  let intensity = proposalIntensity(model);
  if (hardcore) intensity = thin(intensity, hardcore.distance, hardcore.type === "matern1");
  if (grains && thinning) {
    intensity = thin(intensity, 2 * distributionOf(grains.radius).moment(1), thinning.weights === "equal");
  }
  return intensity;
}

/** The intensity of equal, independent clumps that would make the number of points vary as much: λ (E n)² / E n². */
export function clumpIntensity(model: Model): number {
  const { cluster } = model;
  const meanSquare = (cluster ? componentsOf(cluster) : []).reduce((sum, part) => {
    const n = meanDaughters(part.cluster);
    return sum + part.weight * (n * n + (isRandom(part.cluster) && part.cluster.count === "poisson" ? n : 0));
  }, 0);
  return proposalIntensity(model) * (cluster ? meanDaughters(cluster) / meanSquare : 1);
}
