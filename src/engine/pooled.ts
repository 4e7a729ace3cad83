/** A pooled estimate and its standard error, by the delta method. */

import type { Estimator, Term } from "../estimators/estimator.ts";
import type { PooledRows } from "./moments.ts";

interface Pooled {
  value: number;
  /** NaN from fewer than two units. */
  variance: number;
  /** The derivative of the value by each term's total. */
  gradient: number[];
  totals: number[];
}

/** What is left of a sum of products below this share of its parts is rounding. */
export const CANCELLED = 1e-14;
/** As shares of a total. The wider ones serve a total that hardly moves the value, like the few probes in a far tail of F. */
const DIFFERENCE_STEPS = [1e-6, 1e-3, 0.5];
/** A change of the value below this share of it has too few digits left. */
const RESOLVED = 1e-10;

/** The derivative of the value by one term, from central differences. */
function slopeBy({ values, step }: Term, estimator: Estimator, index: number): number {
  const [total, value] = [values[index], estimator.value(index)];
  let slope = NaN;
  for (const share of DIFFERENCE_STEPS) {
    const change = share * (Math.abs(total) || step || 1);
    const [below, above] = [-change, change].map((shift) => {
      values[index] = total + shift;
      return estimator.value(index);
    });
    // At a total of 0 the estimator may be defined on one side only.
    slope = Number.isFinite(below) ? (above - below) / (2 * change) : (above - value) / change;
    if (!(Math.abs(slope * change) < RESOLVED * Math.abs(value))) break;
  }
  values[index] = total;
  return slope;
}

/** The estimate at r[index], from the moments of independent units. It overwrites the terms' values there. */
export function pool(estimator: Estimator, rows: PooledRows, sums: Float64Array, index: number): Pooled {
  const units = sums[0];
  const totals = rows.terms.map((row) => sums[row + index]);
  estimator.terms.forEach(({ values }, j) => {
    values[index] = totals[j];
  });
  const value = estimator.value(index);
  const gradient = estimator.terms.map((term) => slopeBy(term, estimator, index));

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
