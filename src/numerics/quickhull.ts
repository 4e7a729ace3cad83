/**
 * The boundary of a convex hull in the plane and in space. Every decision is taken by an exact predicate,
 * so repeated, collinear and coplanar points cannot corrupt it.
 */

import { orient2d, orient3d } from "robust-predicates";

/** The corners of a planar hull, anticlockwise (Andrew's monotone chain). */
export function hullPolygon(points: number[][]): number[][] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...leftTurns(sorted), ...leftTurns(sorted.reverse())];
}

function leftTurns(sorted: number[][]): number[][] {
  const chain: number[][] = [];
  for (const point of sorted) {
    while (chain.length > 1) {
      const [a, b] = [chain[chain.length - 2], chain[chain.length - 1]];
      // The library's y axis points down, so a left turn is negative.
      if (orient2d(a[0], a[1], b[0], b[1], point[0], point[1]) < 0) break;
      chain.pop();
    }
    chain.push(point);
  }
  return chain.slice(0, -1);
}

interface Face {
  /** Anticlockwise as seen from outside. */
  corners: number[];
  /** The points above this face that no other face has claimed. */
  outside: number[];
  buried: boolean;
}

/** The triangles of a hull in space, anticlockwise from outside. `seed` indexes four points that are not coplanar. */
export function hullTriangles(points: number[][], seed: number[]): number[][][] {
  const faces: Face[] = [];
  const faceLeftOf = new Map<number, Face>();
  const edge = (from: number, to: number): number => from * points.length + to;

  /** Positive above the face, and proportional to the distance from it. */
  function height(corners: number[], point: number): number {
    const [a, b, c, p] = [points[corners[0]], points[corners[1]], points[corners[2]], points[point]];
    return -orient3d(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], p[0], p[1], p[2]);
  }

  function addFaces(triangles: number[][], unclaimed: number[]): void {
    const added = triangles.map((corners): Face => ({ corners, outside: [], buried: false }));
    for (const face of added) {
      for (let k = 0; k < 3; k++) faceLeftOf.set(edge(face.corners[k], face.corners[(k + 1) % 3]), face);
      faces.push(face);
    }
    for (const point of unclaimed) added.find((face) => height(face.corners, point) > 0)?.outside.push(point);
  }

  /** Replaces the faces that the apex sees by a cone from it to their horizon. */
  function raise(start: Face, apex: number): void {
    const visible = [start];
    const cone: number[][] = [];
    start.buried = true;
    for (const { corners } of visible) {
      for (let k = 0; k < 3; k++) {
        const [from, to] = [corners[k], corners[(k + 1) % 3]];
        const neighbour = faceLeftOf.get(edge(to, from)) as Face;
        if (neighbour.buried) continue;
        neighbour.buried = height(neighbour.corners, apex) > 0;
        if (neighbour.buried) visible.push(neighbour);
        else cone.push([from, to, apex]);
      }
    }
    addFaces(
      cone,
      visible.flatMap((face) => face.outside),
    );
  }

  const [a, b, c, d] = height(seed, seed[3]) < 0 ? seed : [seed[1], seed[0], seed[2], seed[3]];
  addFaces(
    [
      [a, b, c],
      [b, a, d],
      [c, b, d],
      [a, c, d],
    ],
    [...points.keys()],
  );
  for (const face of faces) {
    if (face.buried || face.outside.length === 0) continue;
    raise(
      face,
      face.outside.reduce((p, q) => (height(face.corners, q) > height(face.corners, p) ? q : p)),
    );
  }
  return faces.filter((face) => !face.buried).map((face) => face.corners.map((corner) => points[corner]));
}
