/** Clusters that are the vertices of one figure. Turning it changes no distance. */

import { verticesOf } from "../../model/clusters.ts";
import type { RegularCluster } from "../../model/types.ts";
import { flattened } from "../../numerics/hull.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { segmentWall, type Union, unionBehind, unionOfBalls } from "../../numerics/union.ts";
import { hasReached } from "../formula.ts";
import { boxCells, regularSimplexCells, simplexCells } from "./faces.ts";
import { type Face, recurrentDilation } from "./recurrence.ts";
import type { ClusterTheory, Dilation, Siblings } from "./types.ts";

/** Beyond any radius that a study can ask for. */
const ANY_RADIUS = 1e100;
/** With more kinks than this, each is so slight that quadrature does better to find them by itself. */
const MOST_BREAKS = 100;

function breaksOf(union: Union): number[] {
  const sorted = Float64Array.from(union.breaks()).sort();
  const breaks = [...sorted.filter((r, i) => r < ANY_RADIUS && (i === 0 || r > sorted[i - 1] * (1 + 1e-12)))];
  return breaks.length > MOST_BREAKS ? breaks.slice(0, 1) : breaks;
}

/**
 * The union of balls in `dim` dimensions whose centres lie in a flat of `flat` dimensions. Its section parallel to the
 * flat at distance s is the flat's own union of radius √(r² − s²).
 */
function lifted(union: Union, flat: number, dim: number): Dilation {
  const breaks = breaksOf(union);
  const extra = dim - flat;
  if (extra === 0) return { volume: union.volume, slope: union.surface, breaks };
  const overSections = (r: number, f: (section: number, angle: number) => number): number => {
    const atAngle = (angle: number): number => (r * Math.cos(angle)) ** (extra - 1) * f(r * Math.sin(angle), angle);
    const kinks = breaks.map((radius) => Math.asin(radius / r));
    return extra * ballVolume(extra) * r * integrate(atAngle, 0, Math.PI / 2, { breaks: kinks, tolerance: 1e-9 });
  };
  return {
    volume: (r) => overSections(r, (section, angle) => union.volume(section) * Math.sin(angle)),
    slope: (r) => overSections(r, union.surface),
    breaks,
  };
}

function byRecurrence(cells: Face | undefined, daughters: number): Dilation | undefined {
  return cells && recurrentDilation(cells, daughters);
}

function pointsDilation(points: number[][], dim: number): Dilation | undefined {
  if (dim <= 3) return lifted(unionOfBalls(points, dim, ANY_RADIUS), dim, dim);
  const flat = flattened(points);
  const span = flat[0].length;
  if (span > 3) return points.length === span + 1 ? byRecurrence(simplexCells(flat, dim), points.length) : undefined;
  return lifted(
    unionOfBalls(
      flat.map(([x = 0, y = 0, z = 0]) => [x, y, z]),
      3,
      ANY_RADIUS,
    ),
    3,
    dim,
  );
}

/** `nearest` holds the distance from each daughter to its nearest sibling, or one distance for them all. */
function siblingsAt(nearest: number[]): Siblings {
  const accompanied = (r: number): number => nearest.filter((gap) => hasReached(r, gap)).length / nearest.length;
  return { accompanied, recluse: (r) => 1 - accompanied(r), breaks: nearest };
}

function pointsTheory(points: number[][], dim: number): ClusterTheory {
  const nearest = points.map((point, i) => {
    let least = Infinity;
    points.forEach((other, j) => {
      if (j !== i)
        least = Math.min(
          least,
          point.reduce((sum, x, axis) => sum + (x - other[axis]) ** 2, 0),
        );
    });
    return Math.sqrt(least);
  });
  const places = [...new Map(points.map((point) => [point.join(), point])).values()];
  return { dilation: pointsDilation(places, dim), siblings: siblingsAt(nearest), places: places.length };
}

/** The edges of a cube or a box. */
export function edgesOf(cluster: Exclude<RegularCluster, { shape: "points" }>): number[] {
  if (cluster.shape === "box") return cluster.edges;
  const axes = Math.round(Math.log2(cluster.n));
  return Array<number>(axes).fill((2 * cluster.radius) / Math.sqrt(axes));
}

export function regularTheory(cluster: RegularCluster, dim: number): ClusterTheory {
  if (cluster.shape === "polygon" && cluster.n > 2) {
    // Each wall runs from the centre through the middle of a side.
    const { n, radius } = cluster;
    const half = radius * Math.sin(Math.PI / n);
    const wall = segmentWall({ offset: half, from: -radius * Math.cos(Math.PI / n), to: ANY_RADIUS });
    return { dilation: lifted(unionBehind([wall], n, 2, n), 2, dim), siblings: siblingsAt([2 * half]), places: n };
  }
  if (cluster.shape === "points" || dim <= 3) return pointsTheory(verticesOf(cluster, dim), dim);
  if (cluster.shape === "simplex") {
    const { n, radius } = cluster;
    const edge = radius * Math.sqrt((2 * n) / (n - 1));
    return { dilation: byRecurrence(regularSimplexCells(n, edge, dim), n), siblings: siblingsAt([edge]), places: n };
  }
  const edges = edgesOf(cluster);
  const places = 2 ** edges.length;
  return { dilation: byRecurrence(boxCells(edges, dim), places), siblings: siblingsAt([Math.min(...edges)]), places };
}
