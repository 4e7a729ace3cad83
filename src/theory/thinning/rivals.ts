/** The daughters that beat a given point, when each does so by the toss of a coin. */

import { componentsOf, isRandom, meanDaughters, verticesOf } from "../../model/clusters.ts";
import type { Cluster, RandomCluster, RegularCluster } from "../../model/types.ts";
import { minus, norm } from "../../numerics/vector.ts";
import { clusterTheory } from "../cluster/index.ts";
import { placementOf } from "../cluster/placement.ts";
import { lnMissOfShare } from "../cluster/random.ts";
import { regularTheory } from "../cluster/regular.ts";
import { hasReached } from "../formula.ts";

/** For a coin of the given chance: their mean dilation, and P(none is a near sibling of a typical point). */
type Rivals = (chance: number) => { volume: number; recluse: number };

/** The work doubles with each vertex of a figure. */
const MOST_VERTICES = 8;

function ofRandomCluster(cluster: RandomCluster, dim: number, distance: number): Rivals {
  const { overSpace, overDaughter } = placementOf(cluster, dim);
  return (chance) => {
    const lnMiss = (share: number, known: 0 | 1): number => lnMissOfShare(cluster, chance * share, known);
    return {
      volume: overSpace(distance, chance * cluster.n, ({ share }) => -Math.expm1(lnMiss(share, 0))),
      recluse: overDaughter(distance, ({ share }) => Math.exp(lnMiss(share, 1))),
    };
  };
}

/** The mean over all the subsets of the vertices that the coin can pick. */
function ofFigure(cluster: RegularCluster, dim: number, distance: number): Rivals | undefined {
  const n = meanDaughters(cluster);
  if (n > MOST_VERTICES) return undefined;
  const vertices = verticesOf(cluster, dim);
  const volumeBySize = Array<number>(n + 1).fill(0);
  for (let subset = 1; subset < 2 ** n; subset++) {
    const points = vertices.filter((_, i) => (subset >> i) & 1);
    const { dilation } = regularTheory({ shape: "points", points, orientation: "fixed" }, dim);
    if (!dilation) return undefined;
    volumeBySize[points.length] += dilation.volume(distance);
  }
  const nearSiblings = vertices.map((a) => vertices.filter((b) => hasReached(distance, norm(minus(a, b)))).length - 1);
  return (chance) => ({
    volume: volumeBySize.reduce((sum, volume, size) => sum + volume * chance ** size * (1 - chance) ** (n - size), 0),
    recluse: nearSiblings.reduce((sum, count) => sum + (1 - chance) ** count, 0) / n,
  });
}

/** Within `distance`. A coin that is `certain` picks the whole cluster. Undefined where no formula is known. */
export function rivalsOf(cluster: Cluster, dim: number, distance: number, certain: boolean): Rivals | undefined {
  if (certain) {
    const { dilation, siblings } = clusterTheory(cluster, dim);
    return dilation && (() => ({ volume: dilation.volume(distance), recluse: siblings.recluse(distance) }));
  }
  const components = componentsOf(cluster);
  const parts = components.map(({ cluster: part }) =>
    isRandom(part) ? ofRandomCluster(part, dim, distance) : ofFigure(part, dim, distance),
  );
  if (!parts.every((part) => part !== undefined)) return undefined;
  return (chance) => {
    let [volume, recluse] = [0, 0];
    for (const [i, { weight, cluster: part }] of components.entries()) {
      const rivals = parts[i](chance);
      volume += weight * rivals.volume;
      recluse += weight * meanDaughters(part) * rivals.recluse;
    }
    return { volume, recluse: recluse / meanDaughters(cluster) };
  };
}
