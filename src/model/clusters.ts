/** The geometry of clusters. */

import { embedded } from "../numerics/vector.ts";
import type { Cluster, RandomCluster, RegularCluster, SimpleCluster } from "./types.ts";

/** No Gaussian daughter lies farther from its parent, in units of sigma: the samplers' uniforms end at 2⁻³³. */
const GAUSSIAN_REACH = Math.sqrt(2 * 33 * Math.LN2);

export function isRandom(cluster: SimpleCluster): cluster is RandomCluster {
  return "count" in cluster;
}

/** The components of a mixture, with weights that add up to 1. Any other cluster is a mixture of one. */
export function componentsOf(cluster: Cluster): { weight: number; cluster: SimpleCluster }[] {
  if (!("mixture" in cluster)) return [{ weight: 1, cluster }];
  const total = cluster.mixture.reduce((sum, { weight }) => sum + weight, 0);
  return cluster.mixture.map(({ weight, ...component }) => ({ weight: weight / total, cluster: component }));
}

function daughtersOf(cluster: SimpleCluster): number {
  if (cluster.shape === "box") return 2 ** cluster.edges.length;
  return cluster.shape === "points" ? cluster.points.length : cluster.n;
}

/** The mean number of points that a germ gives rise to. */
export function meanDaughters(cluster: Cluster | undefined): number {
  if (!cluster) return 1;
  return componentsOf(cluster).reduce((sum, part) => sum + part.weight * daughtersOf(part.cluster), 0);
}

/** The daughters of an unturned regular cluster, relative to the parent, in the first axes of `dim`. */
export function verticesOf(cluster: RegularCluster, dim: number): number[][] {
  return figureOf(cluster).map((vertex) => embedded(vertex, dim));
}

function figureOf(cluster: RegularCluster): number[][] {
  switch (cluster.shape) {
    case "points":
      return cluster.points;
    case "box":
    case "cube":
      return boxVertices(edgesOf(cluster));
    case "simplex":
      return simplexVertices(cluster.n, cluster.radius);
    case "polygon":
      return Array.from({ length: cluster.n }, (_, k) => {
        const angle = (2 * Math.PI * k) / cluster.n;
        return [cluster.radius * Math.cos(angle), cluster.radius * Math.sin(angle)];
      });
  }
}

/** The edges of a cube or a box. */
export function edgesOf(cluster: Exclude<RegularCluster, { shape: "points" }>): number[] {
  if (cluster.shape === "box") return cluster.edges;
  const axes = Math.round(Math.log2(cluster.n));
  return Array<number>(axes).fill((2 * cluster.radius) / Math.sqrt(axes));
}

/** The corners of a box about the origin. */
export function boxVertices(edges: number[]): number[][] {
  return Array.from({ length: 2 ** edges.length }, (_, corner) =>
    edges.map((edge, axis) => ((corner >> axis) & 1 ? edge / 2 : -edge / 2)),
  );
}

/** A regular simplex about the origin: the n unit vectors in Helmert's basis of the plane through them. */
export function simplexVertices(n: number, circumradius: number): number[][] {
  const scale = circumradius * Math.sqrt(n / (n - 1));
  return Array.from({ length: n }, (_, vertex) =>
    Array.from({ length: n - 1 }, (_, axis) => {
      const k = axis + 1;
      if (vertex > k) return 0;
      return ((vertex === k ? k : -1) * scale) / Math.sqrt(k * (k + 1));
    }),
  );
}

function reachOf(cluster: SimpleCluster): number {
  if (cluster.shape === "gaussian") return GAUSSIAN_REACH * cluster.sigma;
  if ("radius" in cluster) return cluster.radius;
  return figureOf(cluster).reduce((most, vertex) => Math.max(most, Math.hypot(...vertex)), 0);
}

/** How far a daughter can lie from its parent along any one axis. */
export function clusterReach(cluster: Cluster | undefined): number {
  return cluster ? Math.max(...componentsOf(cluster).map((part) => reachOf(part.cluster))) : 0;
}

/** The radius of the region that holds most of a cluster. */
export function clusterSize(cluster: SimpleCluster): number {
  return cluster.shape === "gaussian" ? 2 * cluster.sigma : reachOf(cluster);
}

/** A typical distance between neighbouring daughters; Infinity where they coincide or are alone. */
export function daughterSpacing(cluster: SimpleCluster, dim: number): number {
  const spread = cluster.shape === "sphere" ? dim - 1 : cluster.shape === "polygon" ? 1 : dim;
  const daughters = daughtersOf(cluster);
  if (daughters === 1 && !(isRandom(cluster) && cluster.count === "poisson")) return Infinity;
  return (2 * clusterSize(cluster)) / Math.max(1, daughters) ** (1 / Math.max(1, spread)) || Infinity;
}
