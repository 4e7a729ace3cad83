/** The mean volume of a cluster's convex hull. */

import { componentsOf, isRandom, verticesOf } from "../../model/clusters.ts";
import { InputError } from "../../model/errors.ts";
import type { SimpleCluster } from "../../model/types.ts";
import { affineDimension, hullMeasure } from "../../numerics/hull.ts";
import { counter, type EstimatorFactory, entryTerm, ratio } from "../estimator.ts";
import type { Clusters } from "../queries.ts";

/** The dimension of the smallest flat that always holds the daughters. */
function spanOf(cluster: SimpleCluster, dim: number): number {
  if (!isRandom(cluster)) return affineDimension(verticesOf(cluster, dim));
  return cluster.count === "fixed" ? Math.min(dim, cluster.n - 1) : dim;
}

function daughtersOf({ starts, offsets }: Clusters, cluster: number, dim: number): number[][] {
  const points: number[][] = [];
  for (let i = starts[cluster]; i < starts[cluster + 1]; i++) {
    const point: number[] = [];
    for (let axis = 0; axis < dim; axis++) point.push(offsets[i * dim + axis]);
    points.push(point);
  }
  return points;
}

export const hullVolume: EstimatorFactory = (measure, _name, { grid, model }) => {
  const dim = grid.window.length;
  const { dimension = dim } = measure;
  const parts = model?.cluster ? componentsOf(model.cluster) : [];
  const span = Math.max(...parts.map(({ cluster }) => spanOf(cluster, dim)));
  if (span > dimension) {
    throw new InputError(
      `hullVolume has dimension ${dimension}, but the clusters span ${span} dimensions; it must be at least ${span}`,
    );
  }
  const hulls = counter(`hull ${dimension}`, 2, [{ kind: "clusters" }], (tally, [clusters]) => {
    const count = clusters.starts.length - 1;
    tally[1] += count;
    // A flat figure, once turned and rounded, would have a sliver of volume.
    if (span < dimension) return;
    for (let cluster = 0; cluster < count; cluster++) {
      tally[0] += hullMeasure(daughtersOf(clusters, cluster, dim), dimension);
    }
  });
  return ratio(entryTerm(hulls, 0, 1, 0), entryTerm(hulls, 1, 1));
};
