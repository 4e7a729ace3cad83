/** The mean volume of one germ's grains, dilated by r. */

import { clusterSize, componentsOf, isRandom } from "../../model/clusters.ts";
import type { Distribution } from "../../model/distribution.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Model, RandomCluster } from "../../model/types.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import type { Coverage } from "../cluster/coverage.ts";
import { mixedDilation } from "../cluster/index.ts";
import { placementOf } from "../cluster/placement.ts";
import { lnMiss } from "../cluster/random.ts";
import type { Dilation } from "../cluster/types.ts";
import { convexOf, plusBall, polynomial, polynomialSlope } from "./convex.ts";

/** `lnMiss` for a ball that each daughter hits with the given chance. */
export function lnMissOfShare(cluster: RandomCluster, share: number, known: 0 | 1): number {
  return lnMiss(cluster, { share, rest: Math.max(0, 1 - share), slope: 0 }, known);
}

/**
 * Balls with independent radii R on a random cluster. One of them, dilated by r, covers a place at distance t from
 * the parent with probability E μ(B_(R+r)(t)), and that takes the place of μ in Rataj & Saxl's (8) and (12).
 */
function onRandomCluster(cluster: RandomCluster, radii: Distribution, dim: number): Dilation {
  const { coverage } = placementOf(cluster, dim);
  const size = clusterSize(cluster);
  const rims = cluster.shape === "gaussian" ? [-4 * size, 0, 4 * size] : [-size, size];
  const typical =
    radii.atoms.length > 0 ? radii.atoms.map(({ value }) => value) : [radii.min, radii.upperQuantile(1e-14)];
  const mean = (part: keyof Coverage, r: number, t: number): number =>
    radii.expect(
      (R) => coverage(R + r, t)[part],
      rims.map((rim) => Math.abs(t + rim) - r),
    );
  const overSpace = (r: number, f: (t: number) => number): number => {
    const breaks = typical.flatMap((R) => rims.map((rim) => Math.abs(R + r + rim)));
    const end = cluster.shape === "gaussian" ? Infinity : radii.max + r + size;
    return integrate((t) => dim * ballVolume(dim) * t ** (dim - 1) * f(t), 0, end, { breaks, tolerance: 1e-9 });
  };
  const volume = (r: number): number =>
    overSpace(r, (t) => -Math.expm1(lnMissOfShare(cluster, mean("share", r, t), 0)));
  let slope = (r: number): number =>
    overSpace(r, (t) => cluster.n * Math.exp(lnMissOfShare(cluster, mean("share", r, t), 1)) * mean("slope", r, t));
  if (cluster.shape === "sphere" && dim === 1) {
    // The share of two places moves in steps, so the slope is a one-sided difference, good to about 10⁻⁶.
    const step = 1e-5 * radii.moment(1);
    slope = (r) => (4 * volume(r + step) - volume(r + 2 * step) - 3 * volume(r)) / (2 * step);
  }
  const breaks = cluster.shape === "gaussian" ? [] : typical.map((R) => size - R).filter((r) => r > 0);
  const places = [0, ...breaks, ...[1, 4, 16, 64].map((times) => times * (size + radii.moment(1)))];
  return { volume: tabulate(volume, places, 1e-9), slope: tabulate(slope, places, 1e-9), breaks };
}

/** For convex grains on Poisson germs (Steiner's formula), and for balls on random clusters. */
export function grainDilation({ dim, cluster, hardcore, grains, thinning }: Model): Dilation | undefined {
  if (!grains || hardcore || thinning) return undefined;
  const radii = distributionOf(grains.radius);
  if (!cluster) {
    const terms = plusBall(convexOf(grains, dim)).map((term, k) => term * radii.moment(k));
    return { volume: (r) => polynomial(terms, r), slope: (r) => polynomialSlope(terms, r), breaks: [] };
  }
  const components = componentsOf(cluster);
  const parts = components.flatMap((part) =>
    isRandom(part.cluster) && grains.shape === "ball" ? onRandomCluster(part.cluster, radii, dim) : [],
  );
  return parts.length < components.length
    ? undefined
    : mixedDilation(
        parts,
        components.map(({ weight }) => weight),
      );
}
