/** The distance to the part of a grain that lies in a box. The germ is the origin, and the grain's radius is the unit. */

import { Matrix, newMatrix, newVector, Vector } from "./algebra";
import { addHalfSpace, addPolytope, clearHalfSpaces, nearestInHalfSpaces } from "./halfspaces";
import { model, Shape } from "./scene";

/** The box, to be set before `clipGrain`. */
export const clipLower = newVector();
export const clipUpper = newVector();

const ORIGIN = newVector();
/** The ball or ellipsoid is xᵀ A x ≤ 1. */
const form = newMatrix();
const system = newMatrix();
const nearest = newVector();
const centre = newVector();
const offset = newVector();
const gradient = newVector();
const scratch = newVector();

export function clipGrain(turn: Matrix): void {
  if (model.shape !== Shape.Polytope) {
    const a = changetype<Vector>(model.semiAxes);
    scratch.assign(1 / (a.x * a.x), 1 / (a.y * a.y), 1 / (a.z * a.z));
    form.conjugate(turn, scratch);
    return;
  }
  clearHalfSpaces();
  addPolytope(turn, 1, ORIGIN);
  for (let axis = 0; axis < DIM; axis++) {
    scratch.scale(0, ORIGIN);
    scratch.put(axis, 1);
    if (cuts(axis, 2)) addHalfSpace(scratch, clipUpper.at(axis));
    scratch.put(axis, -1);
    if (cuts(axis, 1)) addHalfSpace(scratch, -clipLower.at(axis));
  }
}

/** Whether the lower (1) or the upper (2) face of an axis may cut the grain. */
function cuts(axis: i32, face: i32): bool {
  return face === 1 ? clipLower.at(axis) > -model.circumradius : clipUpper.at(axis) < model.circumradius;
}

/** From a point in the box. Infinity if no part of the grain is in it. */
export function clippedDistance(from: Vector): f64 {
  if (model.shape === Shape.Polytope) return nearestInHalfSpaces(from, nearest) ? distance(from) : Infinity;
  if (DIM === 1) return clipLower.x > 1 || clipUpper.x < -1 ? Infinity : max(0, abs(from.x) - 1);
  // The nearest point is the nearest of the section by the faces that it lies on. A digit in base 3 picks an axis's face.
  let least = Infinity;
  for (let faces = 0; faces < (DIM === 2 ? 9 : 27); faces++) {
    const pinned = pin(faces);
    if (pinned < 0 || !nearestInSection(from, pinned) || !isInBox(pinned)) continue;
    least = min(least, distance(from));
    if (faces === 0) break;
  }
  return least;
}

function distance(from: Vector): f64 {
  scratch.combine(nearest, -1, from);
  return sqrt(scratch.dot(scratch));
}

function isInBox(pinned: i32): bool {
  for (let axis = 0; axis < DIM; axis++) {
    const x = nearest.at(axis);
    if (!isPinned(pinned, axis) && (x < clipLower.at(axis) - 1e-9 || x > clipUpper.at(axis) + 1e-9)) return false;
  }
  return true;
}

// @inline
function isPinned(pinned: i32, axis: i32): bool {
  return ((pinned >> axis) & 1) !== 0;
}

/** Puts the faces' coordinates into `offset`. Gives a bit for each axis that has one, or −1 if one cannot cut the grain. */
function pin(faces: i32): i32 {
  let pinned = 0;
  for (let axis = 0, rest = faces; axis < DIM; axis++, rest /= 3) {
    const face = rest % 3;
    if (face !== 0 && !cuts(axis, face)) return -1;
    offset.put(axis, face === 0 ? 0 : face === 1 ? clipLower.at(axis) : clipUpper.at(axis));
    pinned |= i32(face !== 0) << axis;
  }
  return pinned;
}

/** `system` = s I + t A among the free axes, and I among the pinned. */
function restrict(pinned: i32, s: f64, t: f64): void {
  for (let i = 0; i < DIM; i++) {
    for (let j = 0; j < DIM; j++) {
      const free = !isPinned(pinned, i) && !isPinned(pinned, j);
      system.row(i).put(j, free ? t * form.row(i).at(j) + (i === j ? s : 0) : f64(i === j));
    }
  }
}

function clearPinned(v: Vector, pinned: i32): void {
  for (let axis = 0; axis < DIM; axis++) if (isPinned(pinned, axis)) v.put(axis, 0);
}

/**
 * The section is an ellipsoid yᵀ A y ≤ level about a centre of its own. Its point nearest to q is y = (I + t A)⁻¹ q for
 * some t ≥ 0, which Newton's method on (yᵀ A y)^−½ approaches from below (Moré and Sorensen 1983).
 */
function nearestInSection(from: Vector, pinned: i32): bool {
  form.apply(offset, gradient);
  clearPinned(gradient, pinned);
  restrict(pinned, 0, 1);
  system.solve(gradient, scratch);
  centre.combine(offset, -1, scratch);
  form.apply(centre, gradient);
  const level = 1 - centre.dot(gradient);
  if (level <= 0) return false;

  offset.combine(from, -1, centre);
  clearPinned(offset, pinned);
  nearest.scale(1, offset);
  restrict(pinned, 1, 0);
  for (let t: f64 = 0, step = 0; step < 64; step++) {
    form.apply(nearest, gradient);
    clearPinned(gradient, pinned);
    const value = nearest.dot(gradient);
    if (value <= level * (1 + 1e-10)) break;
    system.solve(gradient, scratch);
    t += (value * (sqrt(value / level) - 1)) / gradient.dot(scratch);
    restrict(pinned, 1, t);
    system.solve(offset, nearest);
  }
  nearest.combine(nearest, 1, centre);
  return true;
}
