/** The mean size of a cluster's convex hull. */

import { componentsOf, edgesOf, isRandom } from "../../model/clusters.ts";
import type { RandomCluster, RegularCluster } from "../../model/types.ts";
import { flattened, hullMeasure } from "../../numerics/hull.ts";
import { product } from "../../numerics/lists.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume, betaBelow, gamma, lnGamma, normalBelow } from "../../numerics/special.ts";
import { distinctPoints } from "../../numerics/vector.ts";
import { type Formula, noFormula, single } from "../formula.ts";

/** One coordinate of a daughter of a cluster of size 1, at a positive height. */
interface Level {
  height: number;
  lnDensity: number;
  /** The probability of a greater height. */
  tail: number;
  /** That of each other coordinate, given this one. */
  variance: number;
}

/** ∫ f over the positive heights. The breaks show quadrature the thin layer that holds the facets of a large cluster. */
function overLevels(shape: RandomCluster["shape"], dim: number, f: (level: Level) => number): number {
  if (shape === "gaussian") {
    const atHeight = (height: number): number =>
      f({ height, lnDensity: -(height * height + Math.log(2 * Math.PI)) / 2, tail: normalBelow(-height), variance: 1 });
    return integrate(atHeight, 0, 15, { breaks: [1, 2, 3, 4, 5, 6] });
  }
  const a = (shape === "ball" ? dim + 1 : dim - 1) / 2;
  const lnNorm = lnGamma(a + 0.5) - lnGamma(a) - lnGamma(0.5);
  const atDepth = (depth: number): number => {
    const squared = depth * (2 - depth);
    const lnDensity = lnNorm + (a - 1) * Math.log(squared);
    return f({ height: 1 - depth, lnDensity, tail: betaBelow(a, a, depth / 2), variance: squared / (2 * a) });
  };
  return integrate(atDepth, 0, 1, { breaks: Array.from({ length: 16 }, (_, k) => 8 ** -k) });
}

/**
 * The mean k-volume of the hull's shadow on a k-flat is the sum of the cones over its facets. The Blaschke–Petkantschin
 * formula makes that k κ_k C(n, k) ∫ h φ(h)ᵏ v(h)ᵏ⁻¹ Φ(h)ⁿ⁻ᵏ dh, where φ and Φ are the law of one coordinate and v is
 * the variance of another, given the first. Kubota's formula leads from the shadow to the k-measure of a flat hull.
 */
function randomHull(cluster: RandomCluster, dim: number, k: number): number | undefined {
  const { n, shape } = cluster;
  const isPoisson = cluster.count === "poisson";
  if (k < dim && (isPoisson || n > k + 1)) return undefined;
  if (!isPoisson && n <= k) return 0;
  const size = shape === "gaussian" ? cluster.sigma : cluster.radius;
  if (shape === "sphere" && dim === 1) return 2 * size * (isPoisson ? Math.expm1(-n / 2) ** 2 : 1 - 2 ** (1 - n));

  let lnFactor = Math.log((k * ballVolume(dim)) / ballVolume(dim - k));
  for (let i = 0; i < k; i++) lnFactor += Math.log((size * (isPoisson ? n : n - i) * (dim - i)) / (i + 1) ** 2);
  return overLevels(shape, dim, ({ height, lnDensity, tail, variance }) => {
    // The other daughters lie all below the facet or, for the facet at the opposite height, all above.
    const lnBelow = isPoisson ? -n * tail : (n - k) * Math.log1p(-tail);
    const lnOdds = isPoisson ? n * (2 * tail - 1) : (n - k) * Math.log(tail / (1 - tail));
    return -height * Math.exp(lnFactor + k * lnDensity + (k - 1) * Math.log(variance) + lnBelow) * Math.expm1(lnOdds);
  });
}

/** The volume of a simplex with its first vertex at the origin, by Gaussian elimination. */
function simplexVolume(vertices: number[][]): number {
  if (vertices.length === 0) return 1;
  const pivot = vertices.reduce((best, row) => (Math.abs(row[0]) > Math.abs(best[0]) ? row : best));
  const base = vertices
    .filter((row) => row !== pivot)
    .map((row) => row.map((x, axis) => x - (row[0] * pivot[axis]) / pivot[0]).slice(1));
  return (Math.abs(pivot[0]) * simplexVolume(base)) / vertices.length;
}

/** The dimension of a figure, and its measure in that dimension where there is a formula. */
function figureSize(cluster: RegularCluster): { span: number; size: number | undefined } {
  if (cluster.shape === "points") {
    const flat = flattened(distinctPoints(cluster.points));
    const span = flat[0].length;
    if (flat.length === span + 1) return { span, size: simplexVolume(flat.slice(1)) };
    return { span, size: span <= 3 ? hullMeasure(flat, span) : undefined };
  }
  if (cluster.shape === "simplex") {
    const { n, radius } = cluster;
    return { span: n - 1, size: (Math.sqrt(n) * (radius * Math.sqrt(n / (n - 1))) ** (n - 1)) / gamma(n) };
  }
  if (cluster.shape === "polygon" && cluster.n > 2) {
    return { span: 2, size: (cluster.n / 2) * cluster.radius ** 2 * Math.sin((2 * Math.PI) / cluster.n) };
  }
  const edges = edgesOf(cluster);
  return { span: edges.length, size: product(edges) };
}

function regularHull(cluster: RegularCluster, k: number): number | undefined {
  const { span, size } = figureSize(cluster);
  return span < k ? 0 : span === k ? size : undefined;
}

export const hullVolume: Formula = ({ cluster, dim }, { dimension = dim }) => {
  let mean = 0;
  for (const { weight, cluster: part } of cluster ? componentsOf(cluster) : []) {
    if (weight === 0) continue;
    const size = isRandom(part) ? randomHull(part, dim, dimension) : regularHull(part, dimension);
    if (size === undefined) {
      return noFormula(
        dimension < dim
          ? `hullVolume with dimension ${dimension} has no value: some clusters span more dimensions than that.`
          : "hullVolume has no formula for listed points that span over three dimensions, unless they form a simplex.",
      );
    }
    mean += weight * size;
  }
  return single(mean);
};
