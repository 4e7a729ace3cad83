/** What a statistic's formula takes and returns. */

import type { Band } from "../model/bands.ts";
import type { Measure, Model } from "../model/types.ts";

export interface Exact {
  /** One for each r, or a list of one. Null as a whole where no exact formula exists. */
  values: (number | null)[] | null;
  /** The accuracy where it is below the standard, and why a value is missing. */
  notes: string[];
}

export type Formula = (model: Model, measure: Measure) => Exact;

/** The expectation of a smoothed estimator over each band of r; null where no exact formula exists. */
export type BandFormula = (model: Model, measure: Measure, bands: Band[]) => (number | null)[] | null;

/** A result holds no NaN and no infinity. */
export function finiteOrNull(value: number | null): number | null {
  return Number.isFinite(value) ? value : null;
}

export function noFormula(...notes: string[]): Exact {
  return { values: null, notes };
}

export function curve(measure: Measure, valueAt: (r: number) => number | null, notes: string[] = []): Exact {
  return { values: (measure.r ?? []).map((r) => finiteOrNull(valueAt(r))), notes };
}

export function single(value: number | null, notes: string[] = []): Exact {
  return { values: [finiteOrNull(value)], notes };
}

/** Whether r has reached an atom of a distribution. An r within rounding of the atom counts as at it. */
export function hasReached(r: number, atom: number): boolean {
  return r >= atom * (1 - 1e-9);
}
