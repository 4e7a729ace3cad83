/** Volumes of Minkowski sums of convex grains, as polynomials in the sizes. Every grain here has radius 1. */

import { type Shape, shapeOf } from "../../model/shape.ts";
import type { Grains } from "../../model/types.ts";
import { convexHull, type Hull, hullMeasure } from "../../numerics/hull.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { ballVolume } from "../../numerics/special.ts";
import { cross, dot, minus, norm } from "../../numerics/vector.ts";

/** A grain's shape, and whether its law is the same after any rotation. */
export interface Convex {
  dim: number;
  shape: Shape;
  isotropic: boolean;
}

export function convexOf(grains: Grains, dim: number): Convex {
  const shape = shapeOf(grains, dim);
  return { dim, shape, isotropic: shape.kind === "ball" || grains.orientation === "uniform" };
}

export function hullOf(polytope: { vertices: number[][] }): Hull {
  return convexHull(polytope.vertices) as Hull;
}

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

function upTo(dim: number, term: (k: number) => number): number[] {
  return Array.from({ length: dim + 1 }, (_, k) => term(k));
}

/** Carlson's R_G, the mean of √(x u₁² + y u₂² + z u₃²) over the unit sphere. */
function carlsonG(x: number, y: number, z: number): number {
  const f = (t: number): number =>
    (t * (x / (t + x) + y / (t + y) + z / (t + z))) / Math.sqrt((t + x) * (t + y) * (t + z));
  return integrate(f, 0, Infinity, { breaks: [x, y, z], tolerance: 1e-13 }) / 4;
}

/** Σ edge length × exterior angle / 2π, which is twice the mean width. */
function edgeCurvature({ facets }: Hull): number {
  let sum = 0;
  for (const [i, a] of facets.entries()) {
    for (const b of facets.slice(0, i)) {
      const [from, to] = a.corners.filter((corner) => b.corners.includes(corner));
      if (to) sum += norm(minus(to, from)) * Math.atan2(norm(cross(a.normal, b.normal)), dot(a.normal, b.normal));
    }
  }
  return sum / (2 * Math.PI);
}

/** V₀ to V_d. V_d is the volume and V_(d−1) half the surface or perimeter; in space V₁ is twice the mean width. */
export function intrinsicVolumes(shape: Shape, dim: number): number[] {
  if (shape.kind === "ball" || dim === 1) {
    return upTo(dim, (k) => (binomial(dim, k) * ballVolume(dim)) / ballVolume(dim - k));
  }
  if (shape.kind === "ellipsoid") {
    const [x, y, z = 0] = shape.semiAxes.map((axis) => axis * axis);
    const halfSurface = dim === 3 ? [2 * Math.PI * carlsonG(y * z, x * z, x * y)] : [];
    return [1, 4 * carlsonG(x, y, z), ...halfSurface, shape.volume];
  }
  const hull = hullOf(shape);
  const halfSurface = hull.facets.reduce((sum, { area }) => sum + area / 2, 0);
  return [1, ...(dim === 3 ? [edgeCurvature(hull)] : []), halfSurface, shape.volume];
}

/** The mean volumes of an isotropic grain's projections on 0 to d dimensions (Kubota's formula). */
function meanShadows({ shape, dim }: Convex): number[] {
  return intrinsicVolumes(shape, dim).map(
    (volume, k) => (volume * ballVolume(k) * ballVolume(dim - k)) / (binomial(dim, k) * ballVolume(dim)),
  );
}

/**
 * Coefficients c with E vol(y K ⊕ r B) = Σ c[k] yᵏ r^(d−k), for the grain K and a convex body B, one of which is
 * isotropic. This is the principal kinematic formula; `body` holds the intrinsic volumes of B.
 */
function kinematic(grain: Convex, body: number[]): number[] {
  return meanShadows(grain).map((shadow, k) => shadow * (body[grain.dim - k] ?? 0));
}

/** The coefficients for the unit ball: Steiner's formula. */
export function plusBall({ shape, dim }: Convex): number[] {
  return intrinsicVolumes(shape, dim).map((volume, k) => volume * ballVolume(dim - k));
}

/** The (d − 1)-volume of an unturned grain's projection along a unit vector. */
function shadowAlong(shape: Exclude<Shape, { kind: "ball" }>, direction: number[]): number {
  if (shape.kind === "polytope") {
    return hullOf(shape).facets.reduce(
      (sum, { normal, area }) => sum + (area * Math.abs(dot(normal, direction))) / 2,
      0,
    );
  }
  const stretch = norm(direction.map((x, axis) => x / shape.semiAxes[axis]));
  return (shape.volume * stretch * ballVolume(direction.length - 1)) / ballVolume(direction.length);
}

/** The coefficients for the unit segment along a unit vector. */
export function plusSegment(grain: Convex, direction: number[]): number[] {
  const { shape, dim, isotropic } = grain;
  if (isotropic || shape.kind === "ball") return kinematic(grain, [1, 1]);
  return [...Array<number>(dim - 1).fill(0), shadowAlong(shape, direction), shape.volume];
}

/** The coefficients for a box along the axes: each set of axes adds its edges times the projection along them. */
export function plusBox(grain: Convex, edges: number[]): number[] {
  const { shape, dim, isotropic } = grain;
  if (isotropic || shape.kind === "ball") {
    // The intrinsic volumes of a box are the elementary symmetric polynomials of its edges.
    const box = edges.reduce((sums, edge) => upTo(dim, (k) => (sums[k] ?? 0) + edge * (sums[k - 1] ?? 0)), [1]);
    return kinematic(grain, box);
  }
  const coefficients = upTo(dim, () => 0);
  for (let set = 0; set < 2 ** dim; set++) {
    const kept = (row: number[]): number[] => row.filter((_, axis) => (set >> axis) & 1);
    const k = kept(edges).length;
    const swept = edges.reduce((product, edge, axis) => ((set >> axis) & 1 ? product : product * edge), 1);
    const shadow =
      shape.kind === "ellipsoid"
        ? kept(shape.semiAxes).reduce((product, axis) => product * axis, ballVolume(k))
        : k === 0
          ? 1
          : hullMeasure(shape.vertices.map(kept), k);
    coefficients[k] += swept * shadow;
  }
  return coefficients;
}

/**
 * The coefficients for the reflection of a second grain. They give the volume of the places at which a grain of
 * radius y meets one of radius r: Månsson & Rudemo (4.5) for a fixed orientation, (4.7) and (4.8) for a uniform one.
 */
export function plusRival(grain: Convex): number[] {
  const { shape, dim, isotropic } = grain;
  if (isotropic) return kinematic(grain, intrinsicVolumes(shape, dim));
  if (shape.kind !== "polytope") return upTo(dim, (k) => binomial(dim, k) * shape.volume);
  // Up to three dimensions, each mixed volume is Σ facet area × support of the reflection.
  const mixed = hullOf(shape).facets.reduce(
    (sum, { normal, area }) => sum + area * Math.max(...shape.vertices.map((vertex) => -dot(normal, vertex))),
    0,
  );
  return upTo(dim, (k) => (k === 0 || k === dim ? shape.volume : mixed));
}

/** Σ terms[k] r^(d−k) */
export function polynomial(terms: number[], r: number): number {
  return terms.reduce((sum, term) => sum * r + term, 0);
}

/** The derivative of `polynomial` in r. */
export function polynomialSlope(terms: number[], r: number): number {
  const dim = terms.length - 1;
  return polynomial(
    terms.slice(0, -1).map((term, k) => (dim - k) * term),
    r,
  );
}
