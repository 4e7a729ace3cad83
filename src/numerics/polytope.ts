/** Overlaps of a convex polygon or polyhedron with its own translates. */

import type { Hull } from "./hull.ts";
import { cross, dot, minus, norm } from "./vector.ts";

/** The corners, in order, of a segment in the plane or of a convex polygon in space. */
type Face = number[][];

/** The part of a face with ⟨normal, x⟩ ≤ offset. */
function clip(face: Face, normal: number[], offset: number): Face {
  const heights = face.map((corner) => dot(normal, corner) - offset);
  if (heights.every((height) => height <= 0)) return face;
  const kept: Face = [];
  for (let i = 0; i < face.length; i++) {
    const j = (i + 1) % face.length;
    if (heights[i] <= 0) kept.push(face[i]);
    // A segment has one edge, not two.
    if (heights[i] <= 0 === heights[j] <= 0 || (normal.length === 2 && i === 1)) continue;
    const share = heights[i] / (heights[i] - heights[j]);
    kept.push(face[i].map((x, axis) => x + share * (face[j][axis] - x)));
  }
  return kept;
}

/** A segment as it is, or a polygon as a fan of triangles. */
function simplicesOf(face: Face): Face[] {
  if (face[0]?.length === 2) return [face];
  return face.slice(2).map((corner, i) => [face[0], face[i + 1], corner]);
}

function simplexArea([a, b, c]: Face): number {
  return c ? norm(cross(minus(b, a), minus(c, a))) / 2 : norm(minus(b, a));
}

/** The volume common to the hull's translates by all the shifts: Σ offset × area / d over its facets. */
function commonVolume({ facets }: Hull, shifts: number[][]): number {
  const binding = facets.map(({ normal }) => shifts.reduce((a, b) => (dot(normal, b) < dot(normal, a) ? b : a)));
  const offsets = facets.map(({ normal, offset }, i) => offset + dot(normal, binding[i]));
  let volume = 0;
  for (const [i, { corners }] of facets.entries()) {
    let face = corners.map((corner) => corner.map((x, axis) => x + binding[i][axis]));
    for (let j = 0; j < facets.length && face.length > 0; j++) {
      if (j !== i) face = clip(face, facets[j].normal, offsets[j]);
    }
    for (const simplex of simplicesOf(face)) volume += (offsets[i] * simplexArea(simplex)) / shifts[0].length;
  }
  return volume;
}

/** The volume of the union of the hull's translates, by inclusion and exclusion. */
export function unionVolume(hull: Hull, shifts: number[][]): number {
  const beyond = (chosen: number[][], next: number): number =>
    shifts.slice(next).reduce((sum, shift, i) => {
      const common = chosen.length === 0 ? hull.volume : commonVolume(hull, [...chosen, shift]);
      return common > 0 ? sum + common - beyond([...chosen, shift], next + i + 1) : sum;
    }, 0);
  return beyond([], 0);
}

/** A simplex in a body's shadow, over which the chord's length is linear. `lengths` are those at its corners, sorted. */
export interface ChordBundle {
  area: number;
  lengths: number[];
}

/** The chords along a unit direction, bundled by the facets through which they enter and leave. */
export function chordsOf({ facets }: Hull, direction: number[]): ChordBundle[] {
  const grazing = 1e-12;
  // From x, the plane of an exit lies ahead by reach − ⟨fall, x⟩, and the chord ends at the nearest such plane.
  const exits = facets.flatMap(({ normal, offset }) => {
    const cosine = dot(normal, direction);
    return cosine > grazing ? { reach: offset / cosine, fall: normal.map((x) => x / cosine) } : [];
  });
  const bundles: ChordBundle[] = [];
  for (const entry of facets) {
    const cosine = -dot(entry.normal, direction);
    if (cosine <= grazing) continue;
    for (const exit of exits) {
      let face = entry.corners;
      for (let k = 0; k < exits.length && face.length > 0; k++) {
        if (exits[k] !== exit) face = clip(face, minus(exits[k].fall, exit.fall), exits[k].reach - exit.reach);
      }
      for (const simplex of simplicesOf(face)) {
        const lengths = simplex.map((corner) => exit.reach - dot(exit.fall, corner)).sort((a, b) => a - b);
        bundles.push({ area: cosine * simplexArea(simplex), lengths });
      }
    }
  }
  return bundles;
}

/** ∫ (length − t)₊ over the shadow: the volume that a body shares with its translate by t along the chords. */
export function overlapAlong(bundles: ChordBundle[], t: number): number {
  let volume = 0;
  for (const { area, lengths } of bundles) {
    const [a, b, c] = [lengths[0], lengths[1], lengths[lengths.length - 1]];
    if (t >= c) continue;
    if (lengths.length === 2) volume += area * (t <= a ? (a + c) / 2 - t : (c - t) ** 2 / (2 * (c - a)));
    else if (t >= b) volume += (area * (c - t) ** 3) / (3 * (c - a) * (c - b));
    else volume += area * ((a + b + c) / 3 - t + (t > a ? (t - a) ** 3 / (3 * (b - a) * (c - a)) : 0));
  }
  return volume;
}
