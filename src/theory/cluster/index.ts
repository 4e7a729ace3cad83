/** The mean dilation and the recluse probability of any cluster. */

import { componentsOf, isRandom, meanDaughters } from "../../model/clusters.ts";
import type { Cluster } from "../../model/types.ts";
import { ballVolume } from "../../numerics/special.ts";
import { randomTheory } from "./random.ts";
import { regularTheory } from "./regular.ts";
import type { ClusterTheory, Dilation } from "./types.ts";

/** A germ that is itself the point. */
function singleton(dim: number): ClusterTheory {
  const kappa = ballVolume(dim);
  return {
    dilation: { volume: (r) => kappa * r ** dim, slope: (r) => dim * kappa * r ** (dim - 1), breaks: [] },
    siblings: { recluse: () => 1, accompanied: () => 0, breaks: [] },
    places: 1,
  };
}

function weighted(weights: number[], term: (index: number) => number): number {
  return weights.reduce((sum, weight, i) => sum + weight * term(i), 0);
}

export function mixedDilation(parts: (Dilation | undefined)[], weights: number[]): Dilation | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return {
    volume: (r) => weighted(weights, (i) => parts[i].volume(r)),
    slope: (r) => weighted(weights, (i) => parts[i].slope(r)),
    breaks: parts.flatMap((part) => part.breaks),
    notes: [...new Set(parts.flatMap((part) => part.notes ?? []))],
  };
}

function mixtureTheory(cluster: Cluster, dim: number): ClusterTheory {
  const components = componentsOf(cluster).filter(({ weight }) => weight > 0);
  const parts = components.map(({ cluster: one }) =>
    isRandom(one) ? randomTheory(one, dim) : regularTheory(one, dim),
  );
  const weights = components.map(({ weight }) => weight);
  // A typical daughter is more likely to belong to a large cluster.
  const ofDaughters = components.map((part) => (part.weight * meanDaughters(part.cluster)) / meanDaughters(cluster));
  return {
    dilation: mixedDilation(
      parts.map((part) => part.dilation),
      weights,
    ),
    siblings: {
      recluse: (r) => weighted(ofDaughters, (i) => parts[i].siblings.recluse(r)),
      accompanied: (r) => weighted(ofDaughters, (i) => parts[i].siblings.accompanied(r)),
      breaks: parts.flatMap((part) => part.siblings.breaks),
    },
    places: weighted(weights, (i) => parts[i].places),
  };
}

/** The measures of a study ask for the same cluster in turn, and a large figure is slow to set up. */
let latest: { key: string; theory: ClusterTheory } | undefined;

export function clusterTheory(cluster: Cluster | undefined, dim: number): ClusterTheory {
  if (!cluster) return singleton(dim);
  const key = JSON.stringify([cluster, dim]);
  if (latest?.key !== key) latest = { key, theory: mixtureTheory(structuredClone(cluster), dim) };
  return latest.theory;
}
