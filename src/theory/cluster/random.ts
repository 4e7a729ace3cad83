/** Clusters of independent daughters, Poisson or fixed in number (Rataj & Saxl 1997, (8) and (12)). */

import type { RandomCluster } from "../../model/types.ts";
import { ballVolume } from "../../numerics/special.ts";
import { hasReached } from "../formula.ts";
import { type Coverage, FULL_COVERAGE, type OfCoverage } from "./coverage.ts";
import { placementOf } from "./placement.ts";
import type { ClusterTheory } from "./types.ts";

/** ln P(a ball misses the cluster), once `known` daughters are set aside. Those left are of the same kind. */
function lnMiss({ count, n }: RandomCluster, { share, rest }: Coverage, known: 0 | 1): number {
  if (count === "poisson") return -n * share;
  return n === known ? 0 : (n - known) * (share < 0.5 ? Math.log1p(-share) : Math.log(rest));
}

/** `lnMiss` for a ball that each daughter hits with the given chance. */
export function lnMissOfShare(cluster: RandomCluster, share: number, known: 0 | 1): number {
  return lnMiss(cluster, { share, rest: Math.max(0, 1 - share), slope: 0 }, known);
}

export function randomTheory(cluster: RandomCluster, dim: number): ClusterTheory {
  const { n } = cluster;
  const { coverage, overSpace, overDaughter, breaks } = placementOf(cluster, dim);
  const hit: OfCoverage = (ball) => -Math.expm1(lnMiss(cluster, ball, 0));
  const missesSiblings: OfCoverage = (ball) => Math.exp(lnMiss(cluster, ball, 1));
  const hitSlope: OfCoverage = (ball) => n * missesSiblings(ball) * ball.slope;

  let places = n;
  let slope = (r: number): number => (r > 0 ? overSpace(r, n, hitSlope) : n * dim * ballVolume(dim) * r ** (dim - 1));
  if (cluster.shape === "sphere" && dim === 1) {
    places = 2 * hit(coverage(0, cluster.radius));
    slope = (r) => 2 * (hasReached(r, cluster.radius) ? hit(FULL_COVERAGE) : places);
  }

  return {
    dilation: { volume: (r) => (r > 0 ? overSpace(r, n, hit) : 0), slope, breaks },
    // The share depends on the daughter's place, so the mean is taken last. Saxl & Rataj (1996) take it first.
    siblings: {
      recluse: (r) => Math.min(1, overDaughter(r, missesSiblings)),
      accompanied: (r) => overDaughter(r, (ball) => -Math.expm1(lnMiss(cluster, ball, 1))),
      breaks,
    },
    places,
  };
}
