/** A model's typical lengths and intensities. They are rough: good for choosing grids, ranges and halos, never for a result. */

import { ballVolume } from "../numerics/special.ts";
import { clusterSize, componentsOf, daughterSpacing, isRandom, meanDaughters } from "./clusters.ts";
import { distributionOf } from "./laws.ts";
import type { Model } from "./types.ts";

export function meanGermIntensity({ intensity }: Model): number {
  return typeof intensity === "number" ? intensity : distributionOf(intensity).moment(1);
}

/** The mean intensity of the points before the hard core and thinning. */
export function proposalIntensity(model: Model): number {
  return meanGermIntensity(model) * meanDaughters(model.cluster);
}

/** The side of a cube that holds one point on average, before any thinning. */
export function pointSpacing(model: Model): number {
  return proposalIntensity(model) ** (-1 / model.dim);
}

/** The radius below which this share of the grains lies, before thinning; 0 without grains. */
export function grainRadius(model: Model, share = 0.5): number {
  return model.grains ? distributionOf(model.grains.radius).quantile(share) : 0;
}

/** The radius of each kind of cluster that has any extent. */
export function clusterSizes({ cluster }: Model): number[] {
  return cluster
    ? componentsOf(cluster)
        .map((part) => clusterSize(part.cluster))
        .filter((size) => size > 0)
    : [];
}

/** The distance between neighbouring daughters in each kind of cluster; Infinity for points that are alone. */
export function daughterSpacings({ cluster, dim }: Model): number[] {
  return cluster ? componentsOf(cluster).map((part) => daughterSpacing(part.cluster, dim)) : [Infinity];
}

/** The distance within which points exclude each other; 0 if they do not. */
export function exclusionDistance(model: Model): number {
  return Math.max(model.hardcore?.distance ?? 0, model.thinning ? 2 * grainRadius(model) : 0);
}

/** The share of points that survive, were they a Poisson process and their grains equal balls. */
function survival(model: Model): number {
  const rivals = ballVolume(model.dim) * (exclusionDistance(model) / pointSpacing(model)) ** model.dim;
  if (!(rivals > 0)) return 1;
  const bothGo = model.hardcore?.type === "matern1" || model.thinning?.weights === "equal";
  return bothGo ? Math.exp(-Math.min(rivals, 10)) : -Math.expm1(-Math.min(rivals, 1e9)) / Math.min(rivals, 1e9);
}

/** About the intensity of the final points. */
export function survivorIntensity(model: Model): number {
  return proposalIntensity(model) * survival(model);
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

/**
 * The r at which 1 − H(r) is about exp(−exponent). The dilation of a cluster is taken as the lesser of two bounds:
 * its daughters' dilations without overlap, and the dilation of a ball around them all.
 */
export function contactDistance(model: Model, exponent = 1): number {
  const { dim } = model;
  const [radius, size] = [grainRadius(model), Math.max(0, ...clusterSizes(model))];
  const reach = (intensity: number): number =>
    radius > 0
      ? radius * Math.expm1(Math.log1p(exponent / (intensity * ballVolume(dim) * radius ** dim)) / dim)
      : (exponent / (intensity * ballVolume(dim))) ** (1 / dim);
  const distance = Math.max(reach(survivorIntensity(model)), reach(meanGermIntensity(model)) - size);
  return distance > 0 && distance < Infinity ? distance : pointSpacing(model);
}
