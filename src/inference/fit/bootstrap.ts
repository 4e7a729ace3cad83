/** The parametric bootstrap: fits to data simulated from a fitted model, and what they say of it. */

import { bestOf, type Refit } from "./choice.ts";
import type { Fitted } from "./contrast.ts";
import { valueIn } from "./parameters.ts";

export interface Bootstrap {
  fitted: Fitted;
  refits: Fitted[];
}

/** The share left out at each end of an interval. */
const TAIL = 0.025;

/** Each simulated data set chooses its own branch, as the data did. */
export async function bootstrapOf(fitted: Fitted, branch: number, count: number, refit: Refit): Promise<Bootstrap> {
  const refits = (await refit(fitted.model, count)).map((fits) => bestOf(fits, branch));
  return { fitted, refits: refits.filter((one) => one !== undefined) };
}

export function bootstrapNotes({ refits }: Bootstrap, wanted: number): string[] {
  const notes = [];
  if (refits.length < wanted)
    notes.push(
      `${wanted - refits.length} of the ${wanted} simulated data sets were too bare to fit, and were left out.`,
    );
  if (TAIL * (refits.length + 1) < 1)
    notes.push(`${refits.length} fits are too few for 95% intervals; those given are their range.`);
  return notes;
}

/** Percentiles. The least distance always lies above the hard core, so for that they are reflected about the estimate. */
function percentilesOf(name: string, { fitted, refits }: Bootstrap): [number, number] {
  const estimate = valueIn(fitted.model, name);
  const values = Float64Array.from(refits, ({ model, runaways }) => {
    const value = valueIn(model, name);
    return runaways.includes(name) ? (value > estimate ? Infinity : -Infinity) : value;
  }).sort();
  const rank = Math.max(1, Math.floor(TAIL * (values.length + 1)));
  const [low, high] = [values[rank - 1], values[values.length - rank]];
  return name === "hardcore.distance" ? [estimate ** 2 / high, estimate ** 2 / low] : [low, high];
}

/** It spans the intervals of all the bootstraps, and is infinite where the data set no bound. Undefined without refits. */
export function intervalOf(name: string, bootstraps: Bootstrap[]): [number, number] | undefined {
  const ends = bootstraps.filter(({ refits }) => refits.length > 0).flatMap((one) => percentilesOf(name, one));
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

/** The Monte Carlo p-value of the data's fit, by a measure of which large values are suspect. */
export function pValueOf({ fitted, refits }: Bootstrap, measure: (one: Fitted) => number): number | null {
  const asLarge = refits.filter((one) => measure(one) >= measure(fitted));
  return refits.length > 0 ? (1 + asLarge.length) / (1 + refits.length) : null;
}
