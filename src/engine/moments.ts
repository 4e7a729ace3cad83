/**
 * The sums over independent units (replicates, or blocks) from which means and standard errors follow. They lie in
 * one array that adds entry by entry: the number of units, then rows with one entry for each r of a line.
 */

import type { Estimator } from "../estimators/estimator.ts";
import type { Tally } from "../estimators/tally.ts";
import { isPooled } from "../model/statistics.ts";
import type { Experiment, Line } from "./experiment.ts";

/** Where the rows of a pooled estimator start. */
export interface PooledRows {
  /** Σ Tⱼ */
  terms: number[];
  /** Σ Tⱼ Tₖ, for k ≤ j */
  products: number[][];
}

/** Where the rows of an averaged estimator start. They run over the replicates in which its value v is defined. */
export interface AveragedRows {
  defined: number;
  values: number;
  /** Σ e², Σ e³ and Σ e⁴, with e = v − `centreOf`, so that little cancels in the central moments. */
  powers: [number, number, number];
  /** The reference's own rows, and Σ Tⱼ and Σ v Tⱼ of its terms over those replicates. */
  reference?: PooledRows & { whereDefined: number[]; timesValue: number[] };
}

export function centreOf({ theory }: Line, index: number): number {
  return theory?.[index] ?? 0;
}

export class Moments {
  readonly size: number;
  /** For each line. */
  readonly rows: (PooledRows | AveragedRows)[];
  private readonly experiment: Experiment;

  constructor(experiment: Experiment) {
    this.experiment = experiment;
    let size = 1;
    this.rows = experiment.lines.map(({ name, estimator, reference, length }) => {
      const row = (): number => {
        size += length;
        return size - length;
      };
      const pooled = ({ terms }: Estimator): PooledRows => ({
        terms: terms.map(row),
        products: terms.map((_, j) => terms.slice(0, j + 1).map(row)),
      });
      if (isPooled(name)) return pooled(estimator);
      return {
        defined: row(),
        values: row(),
        powers: [row(), row(), row()],
        reference: reference && {
          ...pooled(reference),
          whereDefined: reference.terms.map(row),
          timesValue: reference.terms.map(row),
        },
      };
    });
    this.size = size;
  }

  /** Adds one whole replicate. Returns its values, line by line, if the task keeps them. */
  addReplicate(sums: Float64Array, tally: Tally): Float64Array[] | undefined {
    const { layout, lines, task } = this.experiment;
    layout.read(tally);
    sums[0]++;
    this.rows.forEach((rows, index) => {
      if ("terms" in rows) addPooled(sums, rows, lines[index].estimator);
      else addAveraged(sums, rows, lines[index]);
    });
    if (!task.keepReplicates) return undefined;
    return lines.map(({ estimator, length }) => Float64Array.from({ length }, (_, i) => estimator.value(i)));
  }

  /** Adds one block. Only pooled estimators mean anything on a part of the window. */
  addBlock(sums: Float64Array, tally: Tally): void {
    const { layout, lines } = this.experiment;
    layout.read(tally);
    sums[0]++;
    this.rows.forEach((rows, index) => {
      if ("terms" in rows) addPooled(sums, rows, lines[index].estimator);
    });
  }
}

function addPooled(sums: Float64Array, rows: PooledRows, { terms }: Estimator): void {
  for (let j = 0; j < terms.length; j++) {
    const { values } = terms[j];
    for (let i = 0, row = rows.terms[j]; i < values.length; i++) sums[row + i] += values[i];
    for (let k = 0; k <= j; k++) {
      const others = terms[k].values;
      for (let i = 0, row = rows.products[j][k]; i < values.length; i++) sums[row + i] += values[i] * others[i];
    }
  }
}

function addAveraged(sums: Float64Array, rows: AveragedRows, line: Line): void {
  const { estimator, reference, length } = line;
  const { defined, values } = rows;
  const [squares, cubes, fourths] = rows.powers;
  for (let i = 0; i < length; i++) {
    const value = estimator.value(i);
    if (!Number.isFinite(value)) continue;
    const error = value - centreOf(line, i);
    const square = error * error;
    sums[defined + i]++;
    sums[values + i] += value;
    sums[squares + i] += square;
    sums[cubes + i] += square * error;
    sums[fourths + i] += square * square;
    if (!reference || !rows.reference) continue;
    for (let j = 0; j < reference.terms.length; j++) {
      const term = reference.terms[j].values[i];
      sums[rows.reference.whereDefined[j] + i] += term;
      sums[rows.reference.timesValue[j] + i] += term * value;
    }
  }
  if (reference && rows.reference) addPooled(sums, rows.reference, reference);
}
