/** The mean, spread and bias of an estimator over the replicates, with their confidence intervals. */

import { remembered } from "../numerics/remembered.ts";
import { studentUpperQuantile } from "../numerics/special.ts";
import type { Line } from "./experiment.ts";
import { type AveragedRows, centreOf } from "./moments.ts";
import { CANCELLED, pool } from "./pooled.ts";

type Bounds = [number, number];

/** Whatever is undefined is NaN. */
export interface Averaged {
  n: number;
  mean: number;
  se: number;
  sd: number;
  /** Theory, or else the pooled `exact` estimate. */
  target: number;
  bias: number;
  biasSe: number;
  rmse: number;
  intervals: { bias: Bounds; sd: Bounds; rmse: Bounds };
}

/** The factor of a 95% interval from n observations. */
const studentFactor = remembered((n) => (n < 2 ? NaN : studentUpperQuantile(0.025, n - 1)));

/** An interval for the root of a mean square, symmetric in its logarithm. */
function aboutRoot(root: number, relativeVariance: number, n: number): Bounds {
  const factor = Math.exp((studentFactor(n) * Math.sqrt(Math.max(0, relativeVariance))) / 2);
  return root === 0 && n > 1 ? [0, 0] : [root / factor, root * factor];
}

export function average(line: Line, rows: AveragedRows, sums: Float64Array, index: number): Averaged {
  const n = sums[rows.defined + index];
  const mean = sums[rows.values + index] / n;
  const shift = mean - centreOf(line, index);
  const [e2, e3, e4] = rows.powers.map((row) => sums[row + index] / n);
  const m2 = e2 - shift ** 2 < CANCELLED * Math.max(e2, Math.abs(mean * shift)) ? 0 : e2 - shift ** 2;
  // Far from the centre the higher moments cancel to noise. Windows that precise are large, and their estimates normal.
  const normal = m2 ** 2 < 1e3 * CANCELLED * e4;
  const m3 = normal ? 0 : e3 - 3 * shift * e2 + 2 * shift ** 3;
  const m4 = normal ? 3 * m2 ** 2 : e4 - 4 * shift * e3 + 6 * shift ** 2 * e2 - 3 * shift ** 4;
  const sd = n > 1 ? Math.sqrt((m2 * n) / (n - 1)) : NaN;
  const se = sd / Math.sqrt(n);

  const { target, biasSe } = targetOf(line, rows, sums, index, mean, se);
  const bias = mean - target;
  const mse = m2 + bias ** 2;
  const mseVariance = (m4 - m2 ** 2 + 4 * bias * m3) / (n - 1) + 4 * bias ** 2 * biasSe ** 2;
  // A sample's kurtosis runs low, most of all in small samples: trust it only where it is above the normal one.
  const kurtosis = Math.max(3, m4 / m2 ** 2);
  const reach = studentFactor(n) * biasSe;
  const intervals: Averaged["intervals"] = {
    bias: [bias - reach, bias + reach],
    sd: aboutRoot(sd, (kurtosis - (n - 3) / (n - 1)) / n, n),
    rmse: aboutRoot(Math.sqrt(mse), mseVariance / mse ** 2, n),
  };
  return { n, mean, se, sd, target, bias, biasSe, rmse: Math.sqrt(mse), intervals };
}

/** Against `exact`, both come from the same realisations, so their covariance takes most of the noise out of the bias. */
function targetOf(
  { theory, reference }: Line,
  rows: AveragedRows,
  sums: Float64Array,
  index: number,
  mean: number,
  se: number,
): Pick<Averaged, "target" | "biasSe"> {
  if (!reference || !rows.reference) return { target: theory?.[index] ?? NaN, biasSe: se };
  const { whereDefined, timesValue } = rows.reference;
  const { value, variance, gradient } = pool(reference, rows.reference, sums, index);
  const products = gradient.reduce(
    (sum, slope, j) => sum + slope * (sums[timesValue[j] + index] - mean * sums[whereDefined[j] + index]),
    0,
  );
  const covariance = products / (sums[rows.defined + index] - 1);
  return { target: value, biasSe: Math.sqrt(Math.max(0, se ** 2 + variance - 2 * covariance)) };
}
