/** The mean volume of one germ's grains, dilated by r. */

import { componentsOf, isRandom } from "../../model/clusters.ts";
import type { Distribution } from "../../model/distribution.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Model, RandomCluster } from "../../model/types.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { remembered } from "../../numerics/remembered.ts";
import { ballVolume } from "../../numerics/special.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { mixedDilation } from "../cluster/index.ts";
import { placementOf } from "../cluster/placement.ts";
import { lnMissOfShare } from "../cluster/random.ts";
import type { Dilation } from "../cluster/types.ts";
import { convexOf, plusBall, polynomial, polynomialSlope } from "./convex.ts";

type Part = "share" | "slope";
/** The share of a cluster in a ball at distance t from the parent, or its slope, as a function of the ball's radius. */
type Profile = (part: Part, t: number) => (radius: number) => number;

/** Normal shares are costly, so each distance gets a table, which serves every r. `reach` holds all daughters. */
function tabulated(profile: Profile, reach: number): Profile {
  const tablesOf = (part: Part, full: number, absolute: number): ((t: number) => (radius: number) => number) =>
    remembered((t) => {
      const table = tabulate(profile(part, t), [Math.max(0, t - reach), t, t + reach], 0, absolute);
      return (radius) => (radius <= t - reach ? 0 : radius >= t + reach ? full : table(radius));
    });
  const tables = { share: tablesOf("share", 1, 1e-12), slope: tablesOf("slope", 0, 1e-10 / reach) };
  return (part, t) => tables[part](t);
}

/**
 * Balls with independent radii R on a random cluster. One of them, dilated by r, covers a place at distance t from
 * the parent with probability E μ(B_(R+r)(t)), and that takes the place of μ in Rataj & Saxl's (8) and (12).
 */
function onRandomCluster(cluster: RandomCluster, radii: Distribution, dim: number): Dilation {
  const { coverage } = placementOf(cluster, dim);
  const normal = cluster.shape === "gaussian";
  const reach = normal ? cluster.sigma * (Math.sqrt(dim) + 8) : cluster.radius;
  const direct: Profile = (part, t) => (radius) => coverage(radius, t)[part];
  const hasAtoms = radii.atoms.length > 0;
  const profile = normal && !hasAtoms ? tabulated(direct, reach) : direct;
  const [meanRadius, meanVolume] = [radii.moment(1), radii.moment(dim)];
  let largest = radii.upperQuantile(1e-12);
  while (radii.moment(dim, largest) > 1e-12 * meanVolume) largest = Math.min(radii.max, 2 * largest);
  const edges = hasAtoms ? radii.atoms.map(({ value }) => value) : [radii.min, radii.upperQuantile(1e-3), largest];
  const mean = (part: Part, r: number, t: number): number => {
    // From so far away the cluster is a point, to 10⁻⁸, and its rim would be lost in rounding.
    if (t > 1e4 * reach && !hasAtoms) return part === "share" ? radii.above(t - r) : radii.density(t - r);
    const ofRadius = profile(part, t);
    const scale = (meanVolume + r ** dim) / (t + reach + meanRadius + r) ** dim;
    const rims = [Math.abs(t - reach) - r, t + reach - r];
    // On a circle the slope is infinite at the rims, where rounding weighs with the density of the radii.
    const rounding = cluster.shape === "sphere" && dim === 2 ? 1e-10 * Math.max(...rims.map(radii.density)) : 0;
    const negligible = part === "share" ? 1e-11 * scale : (1e-9 * scale) / (meanRadius + r) + rounding;
    return radii.expect((R) => ofRadius(R + r), rims, negligible);
  };
  const overSpace = (r: number, f: (t: number) => number): number => {
    const end = largest + r + reach;
    // Doublings do not depend on r, so the same distances recur.
    const doublings = Array.from({ length: Math.ceil(Math.log2(end / reach)) + 3 }, (_, k) => reach * 2 ** (k - 2));
    const breaks = profile === direct ? edges.flatMap((R) => [Math.abs(R + r - reach), R + r + reach]) : doublings;
    const last = profile === direct ? end : doublings[doublings.length - 1];
    return integrate((t) => dim * ballVolume(dim) * t ** (dim - 1) * f(t), 0, last, { breaks, tolerance: 1e-9 });
  };
  const volume = (r: number): number =>
    overSpace(r, (t) => -Math.expm1(lnMissOfShare(cluster, mean("share", r, t), 0)));
  let slope = (r: number): number =>
    overSpace(r, (t) => cluster.n * Math.exp(lnMissOfShare(cluster, mean("share", r, t), 1)) * mean("slope", r, t));
  if (cluster.shape === "sphere" && dim === 1) {
    // The share of two places moves in steps, so the slope is a one-sided difference, good to about 10⁻⁶.
    const step = 1e-5 * meanRadius;
    slope = (r) => (4 * volume(r + step) - volume(r + 2 * step) - 3 * volume(r)) / (2 * step);
  }
  const breaks = normal ? [] : edges.map((R) => reach - R).filter((r) => r > 0);
  const places = [0, ...breaks, ...[1, 4, 16, 64].map((times) => times * (reach + meanRadius))];
  return { volume: tabulate(volume, places, 1e-8), slope: tabulate(slope, places, 1e-8), breaks };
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
