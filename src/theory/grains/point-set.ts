/**
 * A grain K with its germ at x hits the point p if x lies in p − K. So the germs that hit a finite set fill a
 * union of translates. Its volume is that of the translates apart, less the overlap found here.
 */

import { affineDimension } from "../../numerics/hull.ts";
import { unionVolume } from "../../numerics/polytope.ts";
import { ballVolume } from "../../numerics/special.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { dot, minus, norm, scaled, unit } from "../../numerics/vector.ts";
import { clusterTheory } from "../cluster/index.ts";
import { type Convex, hullOf } from "./convex.ts";
import { type Covariogram, covariogramOf } from "./covariogram.ts";

/** Inclusion and exclusion for a polytope doubles its work with each point. */
const MOST_POINTS = { fixed: 12, turned: 5 };
/** A prime, so that no symmetry of the grain makes two of the orientations the same. */
const TURNS = 359;

/** Along a line, whatever two translates of a convex grain share lies in all those between them. */
function collinear(grain: Convex, points: number[][]): Covariogram | undefined {
  const direction = unit(minus(points[1], points[0]));
  const places = points.map((point) => dot(point, direction)).sort((a, b) => a - b);
  const gaps = places.slice(1).map((place, i) => place - places[i]);
  const pair = covariogramOf(grain, direction);
  return (
    pair && {
      overlap: (t) => gaps.reduce((sum, gap) => sum + pair.overlap(t * gap), 0),
      breaks: gaps.flatMap((gap) => pair.breaks.map((t) => t / gap)),
      notes: pair.notes,
    }
  );
}

/** The volume of the union for an unturned grain, with the points scaled by t > 0. */
function unionOf({ shape, dim }: Convex): (points: number[][]) => ((t: number) => number) | undefined {
  if (shape.kind === "polytope") {
    const hull = hullOf(shape);
    return (points) => (t) =>
      unionVolume(
        hull,
        points.map((point) => scaled(point, -t)),
      );
  }
  return (points) => {
    const centres =
      shape.kind === "ball" ? points : points.map((point) => point.map((x, axis) => x / shape.semiAxes[axis]));
    const balls = clusterTheory({ shape: "points", points: centres, orientation: "fixed" }, dim).dilation;
    return balls && ((t) => (shape.volume / ballVolume(dim)) * t ** dim * balls.volume(1 / t));
  };
}

/** In the plane, turning the grain is turning the points the other way. */
function turnedUnion(grain: Convex, points: number[][]): (t: number) => number {
  const union = unionOf(grain);
  const unions = Array.from({ length: TURNS }, (_, k) => {
    const angle = (2 * Math.PI * (k + 0.5)) / TURNS;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return union(points.map(([x, y]) => [cos * x - sin * y, sin * x + cos * y])) as (t: number) => number;
  });
  return (t) => unions.reduce((sum, volume) => sum + volume(t), 0) / TURNS;
}

/** For a grain of radius 1 and at least two different points, scaled by t. */
export function overlapAtPoints(grain: Convex, points: number[][]): Covariogram | undefined {
  if (affineDimension(points) === 1) return collinear(grain, points);
  const { shape, dim } = grain;
  const turned = grain.isotropic && shape.kind !== "ball";
  if (turned && (dim > 2 || points.length > MOST_POINTS.turned)) return undefined;
  if (shape.kind === "polytope" && points.length > MOST_POINTS.fixed) return undefined;
  const union = turned ? turnedUnion(grain, points) : unionOf(grain)(points);
  if (!union) return undefined;
  const nearest = (point: number[], i: number): number =>
    Math.min(...points.slice(0, i).map((other) => norm(minus(point, other))));
  const apart = 2 / Math.min(...points.map(nearest));
  const overlap = (t: number): number => points.length * shape.volume - (t > 1e-14 * apart ? union(t) : shape.volume);
  const table = tabulate(overlap, [0, apart], 0, (turned ? 1e-6 : 1e-11) * shape.volume);
  const notes = turned
    ? [`The capacity is a mean over ${TURNS} orientations, good to about 1e-5 of a grain's volume.`]
    : [];
  return { overlap: (t) => (t < apart ? table(t) : 0), breaks: [apart], notes };
}
