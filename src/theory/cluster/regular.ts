/** Clusters that are the vertices of one figure. Turning it changes no distance. */

import { edgesOf, verticesOf } from "../../model/clusters.ts";
import type { RegularCluster } from "../../model/types.ts";
import { flattened } from "../../numerics/hull.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { distinctLengths } from "../../numerics/sorted.ts";
import { ballVolume } from "../../numerics/special.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { segmentWall, type Union, unionBehind, unionOfBalls } from "../../numerics/union.ts";
import { distinctPoints, embedded, minus, norm } from "../../numerics/vector.ts";
import { hasReached } from "../formula.ts";
import { boxCells, regularSimplexCells, simplexCells } from "./faces.ts";
import { type Face, recurrentDilation } from "./recurrence.ts";
import type { ClusterTheory, Dilation, Siblings } from "./types.ts";

/** At this multiple of a figure's size, its dilation is that of a ball to one part in 10¹². */
const FAR = 1e6;
/** With more kinks than this, each is so slight that quadrature does better to find them by itself. */
const MOST_BREAKS = 400;

/**
 * The union of balls in `dim` dimensions whose centres lie in a flat of `flat` dimensions. Its section parallel to the
 * flat at distance s is the flat's own union of radius √(r² − s²).
 */
function lifted(union: Union, flat: number, dim: number): Dilation {
  const kinks = distinctLengths(union.breaks(), 1e-12);
  const tooMany = kinks.length > MOST_BREAKS;
  const breaks = tooMany ? kinks.slice(0, 1) : kinks;
  const extra = dim - flat;
  if (extra === 0) return { volume: union.volume, slope: union.surface, breaks };
  const overSections = (r: number, f: (section: number, angle: number) => number): number => {
    const atAngle = (angle: number): number => (r * Math.cos(angle)) ** (extra - 1) * f(r * Math.sin(angle), angle);
    const angles = breaks.map((radius) => Math.asin(radius / r));
    return extra * ballVolume(extra) * r * integrate(atAngle, 0, Math.PI / 2, { breaks: angles, tolerance: 1e-9 });
  };
  const [volume, surface] = [union.volume, union.surface].map((f) => tabulate(f, breaks));
  return {
    volume: (r) => overSections(r, (section, angle) => volume(section) * Math.sin(angle)),
    slope: (r) => overSections(r, surface),
    breaks,
    notes: tooMany ? [`The dilation of so many points in ${dim} dimensions is good to about 1e-6.`] : [],
  };
}

function byRecurrence(cells: Face | undefined, daughters: number): Dilation | undefined {
  return cells && recurrentDilation(cells, daughters);
}

/** Far out, the walls between nearly collinear points are lost in rounding, and the union is a slightly larger ball. */
function unionAtAnyRadius(points: number[][], dim: number): Union {
  const far = FAR * (Math.max(...points.map((point) => norm(minus(point, points[0])))) || 1);
  const { volume, surface, breaks } = unionOfBalls(points, dim, far);
  const kappa = ballVolume(dim);
  const excess = (volume(far) / kappa) ** (1 / dim) - far;
  return {
    volume: (r) => (r < far ? volume(r) : kappa * (r + excess) ** dim),
    surface: (r) => (r < far ? surface(r) : dim * kappa * (r + excess) ** (dim - 1)),
    breaks: () => breaks().filter((r) => r < far),
  };
}

function pointsDilation(points: number[][], dim: number): Dilation | undefined {
  if (dim <= 3) return lifted(unionAtAnyRadius(points, dim), dim, dim);
  const flat = flattened(points);
  const span = flat[0].length;
  if (span > 3) return points.length === span + 1 ? byRecurrence(simplexCells(flat, dim), points.length) : undefined;
  const axes = Math.max(2, span);
  const centres = flat.map((point) => embedded(point, axes));
  return lifted(unionAtAnyRadius(centres, axes), axes, dim);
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
  const places = distinctPoints(points);
  return { dilation: pointsDilation(places, dim), siblings: siblingsAt(nearest), places: places.length };
}

export function regularTheory(cluster: RegularCluster, dim: number): ClusterTheory {
  if (cluster.shape === "polygon" && cluster.n > 2) {
    // Each wall runs from the centre through the middle of a side.
    const { n, radius } = cluster;
    const half = radius * Math.sin(Math.PI / n);
    const wall = segmentWall({ offset: half, from: -radius * Math.cos(Math.PI / n), to: Infinity });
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
