/** Whether two grains meet. */

import { Matrix, newMatrix, newVector, Vector } from "./algebra";
import { addPolytope, clearHalfSpaces, nearestInHalfSpaces } from "./halfspaces";
import { get } from "./memory";
import { Layer, model, Shape } from "./scene";
import { RADIUS } from "./table";

const ORIGIN = newVector();
/** From the first germ to the second. */
const step = newVector();
const scratch = newVector();
const solution = newVector();
const firstTurn = newMatrix();
const secondTurn = newMatrix();
const firstForm = newMatrix();
const secondForm = newMatrix();
const blend = newMatrix();

/** The grains are taken in the order of their positions, so both get the same verdict, in every tile. */
export function grainsMeet(layer: Layer, row: i32, otherLayer: Layer, otherRow: i32): bool {
  for (let axis = 0; axis < DIM; axis++) {
    const to = otherLayer.quantum * otherLayer.particles.position(axis, otherRow);
    step.put(axis, to - layer.quantum * layer.particles.position(axis, row));
  }
  const radius: f64 = get<f32>(layer.particles.column(RADIUS), row);
  const otherRadius: f64 = get<f32>(otherLayer.particles.column(RADIUS), otherRow);
  const sum = radius + otherRadius;
  const squared = step.dot(step);
  if (squared <= sum * sum * model.inradius * model.inradius) return true;
  if (squared > sum * sum * model.circumradius * model.circumradius) return false;

  const forwards = step.x !== 0 ? step.x > 0 : step.y !== 0 ? step.y > 0 : step.z > 0;
  (forwards ? firstTurn : secondTurn).turnOf(layer.particles, row);
  (forwards ? secondTurn : firstTurn).turnOf(otherLayer.particles, otherRow);
  step.scale((forwards ? 1 : -1) / sum, step);
  const first = (forwards ? radius : otherRadius) / sum;
  const second = (forwards ? otherRadius : radius) / sum;
  return model.shape === Shape.Polytope ? polytopesMeet(first, second) : ellipsoidsMeet(first, second);
}

function polytopesMeet(first: f64, second: f64): bool {
  clearHalfSpaces();
  addPolytope(firstTurn, first, ORIGIN);
  addPolytope(secondTurn, second, step);
  // Any point would do. This one is likeliest to lie in both.
  scratch.scale(first, step);
  return nearestInHalfSpaces(scratch, solution);
}

/** The matrix M of the ellipsoid xᵀ M⁻¹ x ≤ 1. */
function setForm(form: Matrix, turn: Matrix, radius: f64): void {
  scratch.scale(radius, changetype<Vector>(model.semiAxes));
  scratch.assign(scratch.x * scratch.x, scratch.y * scratch.y, scratch.z * scratch.z);
  form.conjugate(turn, scratch);
}

/**
 * Perram and Wertheim (1985): they meet unless F(λ) = λ (1 − λ) sᵀ ((1 − λ) M₁ + λ M₂)⁻¹ s passes 1 somewhere in (0, 1).
 * F is concave, so its slope tells on which side the maximum lies, and its tangent bounds it.
 */
function ellipsoidsMeet(first: f64, second: f64): bool {
  setForm(firstForm, firstTurn, first);
  setForm(secondForm, secondTurn, second);
  let lower: f64 = 0;
  let upper: f64 = 1;
  for (let lambda = min(max(first, 0.01), 0.99); upper - lower > 1e-12; lambda = (lower + upper) / 2) {
    for (let i = 0; i < DIM; i++) {
      blend.row(i).scale(1 - lambda, firstForm.row(i));
      blend.row(i).combine(blend.row(i), lambda, secondForm.row(i));
    }
    blend.solve(step, solution);
    const value = lambda * (1 - lambda) * step.dot(solution);
    if (value > 1) return false;
    firstForm.apply(solution, scratch);
    let slope = (1 - lambda) * (1 - lambda) * solution.dot(scratch);
    secondForm.apply(solution, scratch);
    slope -= lambda * lambda * solution.dot(scratch);
    if (value + slope * ((slope > 0 ? upper : lower) - lambda) <= 1) return true;
    if (slope > 0) lower = lambda;
    else upper = lambda;
  }
  return true;
}
