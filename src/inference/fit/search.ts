/** Least squares in a few unknowns, whose natural step is about 1. */

import { dot, minus, norm, scaled } from "../../numerics/vector.ts";

/** Undefined at a place that is out of bounds. */
export type Residuals = (place: number[]) => number[] | undefined;

interface Attempt {
  place: number[];
  residuals: number[];
  /** The sum of their squares. */
  cost: number;
}

export function attemptAt(residualsAt: Residuals, place: number[]): Attempt {
  const residuals = residualsAt(place);
  const cost = residuals ? dot(residuals, residuals) : NaN;
  return { place, residuals: residuals ?? [], cost: Number.isNaN(cost) ? Infinity : cost };
}

function along(residualsAt: Residuals, { place }: Attempt, k: number, step: number): Attempt {
  return attemptAt(residualsAt, place.with(k, place[k] + step));
}

const DIFFERENCE = 1e-4;

/** The derivative of the residuals by each unknown. */
function slopes(residualsAt: Residuals, at: Attempt): number[][] {
  return at.place.map((_, k) => {
    for (const step of [DIFFERENCE, -DIFFERENCE]) {
      const near = along(residualsAt, at, k, step);
      if (near.cost < Infinity) return scaled(minus(near.residuals, at.residuals), 1 / step);
    }
    return scaled(at.residuals, 0);
  });
}

/** Solves a positive definite system, whose right side is the last column, by Gauss–Jordan elimination. */
function solve(system: number[][]): number[] {
  let rows = system;
  for (let k = 0; k < rows.length; k++) {
    const pivot = scaled(rows[k], 1 / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : minus(row, scaled(pivot, row[k]))));
  }
  return rows.map((row) => row[rows.length]);
}

/** Levenberg and Marquardt's method, with no step longer than 1. */
export function descend(residualsAt: Residuals, start: Attempt): Attempt {
  let [best, damping] = [start, 1e-4];
  for (let round = 0; round < 60; round++) {
    const columns = slopes(residualsAt, best);
    const size = Math.max(0, ...columns.map((column) => dot(column, column)));
    let next = best;
    for (; size > 0 && next.cost >= best.cost && damping < 1e3; damping *= 10) {
      const step = solve(
        columns.map((a, i) => [
          ...columns.map((b, k) => dot(a, b) + (i === k ? damping * size : 0)),
          dot(a, best.residuals),
        ]),
      );
      if (norm(step) < 1e-4) return best;
      next = attemptAt(residualsAt, minus(best.place, scaled(step, 1 / Math.max(1, norm(step)))));
    }
    if (!(next.cost < best.cost * (1 - 1e-6))) break;
    [best, damping] = [next, Math.max(1e-9, damping / 100)];
  }
  return best;
}

/** Tries each step along each axis, for as long as that helps. It crosses flats and jumps, where slopes say nothing. */
export function stepAround(residualsAt: Residuals, start: Attempt, steps: number[]): Attempt {
  let best = start;
  for (const step of steps) {
    for (let round = 0, before: Attempt | undefined; before !== best && round < 20; round++) {
      before = best;
      for (const k of best.place.keys()) {
        for (const attempt of [step, -step].map((signed) => along(residualsAt, best, k, signed)))
          if (attempt.cost < best.cost * (1 - 1e-6)) best = attempt;
      }
    }
  }
  return best;
}

/** The unknowns that the residuals do not fix: those with no effect, and those whose effect the others can undo. */
export function undetermined(residualsAt: Residuals, at: Attempt): number[] {
  const columns = slopes(residualsAt, at);
  return [...at.place.keys()].filter((k) => {
    const effects = [0.5, -0.5, 0.05, -0.05]
      .map((step) => along(residualsAt, at, k, step))
      .filter(({ cost }) => cost < Infinity);
    if (effects.every(({ residuals }) => norm(minus(residuals, at.residuals)) <= 1e-3 * norm(at.residuals)))
      return true;
    // Gram–Schmidt, with this column last.
    const basis: number[][] = [];
    const rest = (column: number[]): number[] =>
      basis.reduce((left, axis) => minus(left, scaled(axis, dot(left, axis))), column);
    for (const other of columns.toSpliced(k, 1)) {
      const left = rest(other);
      if (norm(left) > 1e-3 * norm(other)) basis.push(scaled(left, 1 / norm(left)));
    }
    return norm(rest(columns[k])) < 1e-3 * norm(columns[k]);
  });
}
