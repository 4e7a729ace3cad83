/** The ordered pairs of daughters within one cluster. */

import { isRandom, verticesOf } from "../../model/clusters.ts";
import type { RandomCluster, RegularCluster, SimpleCluster } from "../../model/types.ts";
import { capShare } from "../../numerics/lens.ts";
import { countWhile } from "../../numerics/sorted.ts";
import { ballVolume, betaBelow, gammaBelow, lnGamma } from "../../numerics/special.ts";
import { minus, norm } from "../../numerics/vector.ts";
import { hasReached } from "../formula.ts";

export interface SiblingPairs {
  /** The mean number that are at most r apart. */
  within(r: number): number;
  /** Their mean number per unit volume of separation, at distance r. Infinity at a distance that many pairs share. */
  density(r: number): number;
}

/** `each` pairs at every one of the distances. */
function atDistances(distances: number[], each: number): SiblingPairs {
  const sorted = distances.sort((a, b) => a - b);
  const reached = (r: number): number => countWhile(sorted, (distance) => hasReached(r, distance));
  return {
    within: (r) => each * reached(r),
    density: (r) => (reached(r) > 0 && hasReached(sorted[reached(r) - 1], r) ? Infinity : 0),
  };
}

function regularPairs(cluster: RegularCluster, dim: number): SiblingPairs {
  const vertices = verticesOf(cluster, dim);
  const after = (vertex: number[], i: number): number[] =>
    vertices.slice(i + 1).map((other) => norm(minus(other, vertex)));
  // The named figures look the same from every vertex.
  return cluster.shape === "points"
    ? atDistances(vertices.flatMap(after), 2)
    : atDistances(after(vertices[0], 0), vertices.length);
}

/** The difference of two Gaussian daughters is Gaussian, with twice the variance. */
function gaussianPair(sigma: number, dim: number): SiblingPairs {
  const spread = 4 * sigma * sigma;
  return {
    within: (r) => gammaBelow(dim / 2, (r * r) / spread),
    density: (r) => Math.exp((-r * r) / spread) / (Math.PI * spread) ** (dim / 2),
  };
}

/** In a ball the density is the lens of two balls over their volume squared; integration by parts gives the rest. */
function ballPair(R: number, dim: number): SiblingPairs {
  const lens = (r: number): number => 2 * capShare(dim, 1 - r / (2 * R));
  return {
    within: (r) =>
      r >= 2 * R ? 1 : (r / R) ** dim * lens(r) + betaBelow((dim + 1) / 2, (dim + 1) / 2, (r / (2 * R)) ** 2),
    density: (r) => lens(r) / (ballVolume(dim) * R ** dim),
  };
}

/** On a sphere, (distance / 2R)² has a symmetric beta law. */
function spherePair(R: number, dim: number): SiblingPairs {
  if (dim === 1) return atDistances([0, 2 * R], 0.5);
  const a = (dim - 1) / 2;
  const factor = Math.exp(lnGamma(2 * a) - 2 * lnGamma(a)) / (dim * ballVolume(dim) * (2 * R) ** (dim - 1));
  return {
    within: (r) => betaBelow(a, a, (r / (2 * R)) ** 2),
    density: (r) => (r > 2 * R ? 0 : ((2 * factor) / r) * (1 - (r / (2 * R)) ** 2) ** (a - 1)),
  };
}

function onePair(cluster: RandomCluster, dim: number): SiblingPairs {
  if (cluster.shape === "gaussian") return gaussianPair(cluster.sigma, dim);
  return cluster.shape === "ball" ? ballPair(cluster.radius, dim) : spherePair(cluster.radius, dim);
}

export function siblingPairs(cluster: SimpleCluster, dim: number): SiblingPairs {
  if (!isRandom(cluster)) return regularPairs(cluster, dim);
  const pairs = cluster.n * (cluster.count === "poisson" ? cluster.n : cluster.n - 1);
  const { within, density } = onePair(cluster, dim);
  return { within: (r) => pairs * within(r), density: (r) => pairs && pairs * density(r) };
}
