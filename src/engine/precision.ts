/** How many replicates a study needs to reach its `precision`. */

import { draftsOf } from "./entries.ts";
import { wholeBatches } from "./jobs.ts";
import type { Ledger } from "./ledger.ts";

/** An se from fewer replicates is too rough to stop on, and stopping on a lucky one would bias it low. */
export const FEWEST_FOR_PRECISION = 16;
const FASTEST_GROWTH = 8;

/** The number of replicates to go on to, or the present one if no standard error is above the precision. */
export function replicatesWanted(ledger: Ledger, replicates: number, precision: number): number {
  const errors = draftsOf(ledger).flatMap(({ entry }) => entry.se);
  const largest = errors.reduce((most: number, se) => Math.max(most, se ?? 0), 0);
  if (largest <= precision) return replicates;
  const growth = Math.min(FASTEST_GROWTH, 1.1 * (largest / precision) ** 2);
  return wholeBatches(ledger.experiment.plan, Math.ceil(replicates * growth));
}
