/**
 * The point of an intersection of half-spaces nearest to a given one, by Seidel's incremental method (1991): if the
 * nearest point so far breaks the next constraint, the new one lies on its plane, which is a problem in one dimension
 * fewer. With the constraints in a mixed order that takes linear time. It also tells whether the intersection is empty.
 */

import { Matrix, newVector, Vector } from "./algebra";
import { allocate } from "./memory";
import { model } from "./scene";

/** ⟨normal, x⟩ ≤ offset, where the vector is the unit normal. */
@unmanaged
class HalfSpace extends Vector {
  offset: f64;

  @inline excess(x: Vector): f64 {
    return this.dot(x) - this.offset;
  }
}

/** Grains are scaled to a size near 1. A smaller excess is rounding, and so is a smaller sine between two normals. */
const TOLERANCE = 1e-11;

let list: usize = 0;
let count = 0;
const onPlane = newVector();
const across = newVector();
const along = newVector();

// @inline
function halfSpace(array: usize, index: i32): HalfSpace {
  return changetype<HalfSpace>(array + index * offsetof<HalfSpace>());
}

/** Makes room for two grains, or one and a box. */
export function reserveHalfSpaces(): void {
  list = allocate(8 * (2 * model.facetCount + 6));
}

export function clearHalfSpaces(): void {
  count = 0;
}

export function addHalfSpace(normal: Vector, offset: f64): void {
  const added = halfSpace(list, count++);
  added.scale(1, normal);
  added.offset = offset;
}

export function addPolytope(turn: Matrix, radius: f64, germ: Vector): void {
  for (let k = 0; k < model.facetCount; k++) {
    const facet = halfSpace(model.facets, k);
    const added = halfSpace(list, count++);
    turn.apply(facet, added);
    added.offset = radius * facet.offset + added.dot(germ);
  }
}

/** False if the half-spaces have no point in common. */
export function nearestInHalfSpaces(from: Vector, nearest: Vector): bool {
  nearest.scale(1, from);
  for (let i = 0; i < count; i++) {
    const plane = halfSpace(list, i);
    if (plane.excess(nearest) <= TOLERANCE) continue;
    onPlane.combine(from, -plane.excess(from), plane);
    nearest.scale(1, onPlane);
    for (let j = 0; j < i; j++) {
      if (halfSpace(list, j).excess(nearest) > TOLERANCE && !nearestOnLine(plane, j, nearest)) return false;
    }
  }
  return true;
}

/** On the line in which `plane` meets plane j, within the half-spaces before j. */
function nearestOnLine(plane: HalfSpace, j: i32, nearest: Vector): bool {
  const other = halfSpace(list, j);
  across.combine(other, -other.dot(plane), plane);
  const squaredSine = across.dot(across);
  if (squaredSine <= TOLERANCE * TOLERANCE) return false;
  nearest.combine(onPlane, -other.excess(onPlane) / squaredSine, across);
  // In the plane the line is a point, and its direction comes out as zero.
  along.assign(
    plane.y * across.z - plane.z * across.y,
    plane.z * across.x - plane.x * across.z,
    plane.x * across.y - plane.y * across.x,
  );
  along.scale(1 / sqrt(squaredSine), along);
  let lower = -Infinity;
  let upper = Infinity;
  for (let k = 0; k < j; k++) {
    const bound = halfSpace(list, k);
    const slope = bound.dot(along);
    const room = TOLERANCE - bound.excess(nearest);
    if (slope > TOLERANCE) upper = min(upper, room / slope);
    else if (slope < -TOLERANCE) lower = max(lower, room / slope);
    else if (room < 0) return false;
  }
  if (lower > upper) return false;
  nearest.combine(nearest, min(max(0, lower), upper), along);
  return true;
}
