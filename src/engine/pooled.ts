/** A pooled estimate and its standard error, by the delta method. */

import type { Estimator } from "../estimators/estimator.ts";
import type { PooledRows } from "./moments.ts";

export interface Pooled {
  value: number;
  /** NaN from fewer than two units. */
  variance: number;
  /** The derivative of the value by each term's total. */
  gradient: number[];
  totals: number[];
}

/** What is left of a sum of products below this share of its parts is rounding. */
export const CANCELLED = 1e-14;
const DIFFERENCE_STEP = 1e-6;

/** The estimate at r[index], from the moments of independent units. It overwrites the terms' values there. */
export function pool(estimator: Estimator, rows: PooledRows, sums: Float64Array, index: number): Pooled {
  const units = sums[0];
  const totals = rows.terms.map((row) => sums[row + index]);
  estimator.terms.forEach(({ values }, j) => {
    values[index] = totals[j];
  });
  const value = estimator.value(index);
  const gradient = estimator.terms.map(({ values, step }, j) => {
    const change = DIFFERENCE_STEP * (Math.abs(totals[j]) || step || 1);
    const [below, above] = [-change, change].map((shift) => {
      values[index] = totals[j] + shift;
      return estimator.value(index);
    });
    values[index] = totals[j];
    // At a total of 0 the estimator may be defined on one side only.
    return Number.isFinite(below) ? (above - below) / (2 * change) : (above - value) / change;
  });

  let [spread, gross] = [0, 0];
  rows.products.forEach((products, j) => {
    products.forEach((row, k) => {
      const weight = gradient[j] * gradient[k] * (j === k ? 1 : 2);
      spread += weight * (sums[row + index] - (totals[j] * totals[k]) / units);
      gross += Math.abs(weight * sums[row + index]);
    });
  });
  const variance = units < 2 ? NaN : spread < CANCELLED * gross ? 0 : (spread * units) / (units - 1);
  return { value, variance, gradient, totals };
}
