/** Convex hulls in one, two and three dimensions. */

import { sumOf } from "./lists.ts";
import { hullPolygon, hullTriangles } from "./quickhull.ts";
import { cross, dot, minus, norm, scaled, unit } from "./vector.ts";

/** Relative to the size of a figure, a smaller thickness is rounding error. */
const FLAT = 1e-10;

/** The part of a hull's boundary in the plane ⟨normal, x⟩ = offset. The normal is a unit vector and points outwards. */
interface HullFacet {
  normal: number[];
  offset: number;
  /** A length in the plane, and 1 on the line. */
  area: number;
  /** In order around the facet. */
  corners: number[][];
}

export interface Hull {
  vertices: number[][];
  facets: HullFacet[];
  volume: number;
  centroid: number[];
}

/** A piece of boundary with d corners. Its outward normal is as long as its area. */
interface Patch {
  corners: number[][];
  normal: number[];
}

/** Up to `most` orthonormal directions in which the points spread, widest first, and the points that span them. */
function spanOf(points: number[][], most: number): { basis: number[][]; pivots: number[] } {
  const basis: number[][] = [];
  const pivots = [0];
  let rests = points.map((point) => minus(point, points[0]));
  let size = 0;
  while (basis.length < most) {
    const lengths = rests.map(norm);
    const pivot = lengths.reduce((best, length, k) => (length > lengths[best] ? k : best), 0);
    size ||= lengths[pivot];
    if (!(lengths[pivot] > FLAT * size)) break;
    const direction = unit(rests[pivot]);
    basis.push(direction);
    pivots.push(pivot);
    rests = rests.map((rest) => minus(rest, scaled(direction, dot(rest, direction))));
  }
  return { basis, pivots };
}

/** The dimension of the smallest flat that holds the points. */
export function affineDimension(points: number[][]): number {
  return spanOf(points, points[0]?.length ?? 0).basis.length;
}

/** The points in orthonormal coordinates of that flat, with the first at the origin. */
export function flattened(points: number[][]): number[][] {
  const { basis } = spanOf(points, points[0].length);
  return points.map((point) => basis.map((direction) => dot(minus(point, points[0]), direction)));
}

function boundaryOf(points: number[][], pivots: number[]): Patch[] {
  const dim = points[0].length;
  if (dim === 1) {
    return [-1, 1].map((sign) => ({
      corners: [points.reduce((a, b) => (sign * b[0] > sign * a[0] ? b : a))],
      normal: [sign],
    }));
  }
  if (dim === 2) {
    return hullPolygon(points).map((a, k, polygon) => {
      const b = polygon[(k + 1) % polygon.length];
      return { corners: [a, b], normal: [b[1] - a[1], a[0] - b[0]] };
    });
  }
  if (dim > 3) throw new RangeError(`convex hulls have at most 3 dimensions, not ${dim}`);
  return hullTriangles(points, pivots).map(([a, b, c]) => ({
    corners: [a, b, c],
    normal: scaled(cross(minus(b, a), minus(c, a)), 0.5),
  }));
}

function coneVolume({ corners, normal }: Patch, apex: number[]): number {
  return dot(normal, minus(corners[0], apex)) / apex.length;
}

/**
 * The length, area or volume (`dimension` 1, 2 or 3) of the hull of points that lie in a flat of that dimension,
 * within a space of any dimension. It is 0 if they lie in a smaller flat. Whatever stands out of the flat is
 * taken for rounding error: `affineDimension` tells whether it is.
 */
export function hullMeasure(points: number[][], dimension: number): number {
  if (points.length <= dimension) return 0;
  const { basis, pivots } = spanOf(points, dimension);
  if (basis.length < dimension) return 0;
  const flat = points.map((point) => basis.map((direction) => dot(minus(point, points[0]), direction)));
  return boundaryOf(flat, pivots).reduce((sum, patch) => sum + coneVolume(patch, flat[0]), 0);
}

/** Joins coplanar patches, and passes over slivers, whose normals are noise. */
function facetsOf(patches: Patch[]): HullFacet[] {
  const surface = patches.reduce((sum, patch) => sum + norm(patch.normal), 0);
  const facets: HullFacet[] = [];
  for (const patch of patches) {
    const area = norm(patch.normal);
    if (area < FLAT * surface) continue;
    const normal = unit(patch.normal);
    const same = facets.find((facet) => dot(facet.normal, normal) > 1 - 1e-14);
    if (same) {
      same.area += area;
      same.corners = [...new Set([...same.corners, ...patch.corners])];
    } else facets.push({ normal, offset: dot(normal, patch.corners[0]), area, corners: patch.corners });
  }
  return facets;
}

function inOrder([first, ...others]: number[][], normal: number[]): number[][] {
  return [first, ...others.sort((a, b) => dot(normal, cross(minus(b, first), minus(a, first))))];
}

/** The hull of points in 1, 2 or 3 dimensions; undefined if it has no interior. */
export function convexHull(points: number[][]): Hull | undefined {
  const dim = points[0]?.length ?? 0;
  const { basis, pivots } = spanOf(points, dim);
  if (dim === 0 || basis.length < dim) return undefined;
  const patches = boundaryOf(points, pivots);
  const apex = points[0];
  const cones = patches.map((patch) => ({ volume: coneVolume(patch, apex), corners: [apex, ...patch.corners] }));
  const volume = cones.reduce((sum, cone) => sum + cone.volume, 0);
  const centroid = apex.map((_, axis) => {
    const moments = cones.flatMap((cone) => cone.corners.map((corner) => cone.volume * corner[axis]));
    return sumOf(moments) / ((dim + 1) * volume);
  });
  const facets = facetsOf(patches);
  // A point within an edge or a facet lies in fewer than `dim` facets.
  const vertices = [...new Set(facets.flatMap((facet) => facet.corners))].filter(
    (corner) => facets.filter((facet) => facet.corners.includes(corner)).length >= dim,
  );
  for (const facet of facets) {
    facet.corners = inOrder(
      facet.corners.filter((corner) => vertices.includes(corner)),
      facet.normal,
    );
  }
  return { vertices, facets, volume, centroid };
}
