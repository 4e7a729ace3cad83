/** The parametric bootstrap: fits to data simulated from a fitted model, and what they say of it. */

import type { Model } from "../../model/types.ts";
import type { Specimen } from "../data/specimen.ts";
import { type MonteCarloOptions, readEach } from "../simulations.ts";
import { balance } from "./balance.ts";
import { bestOf, type Refit } from "./choice.ts";
import type { BranchFits, Fitted } from "./contrast.ts";
import { freesIntensity, type Parameter, valueIn, withValue } from "./parameters.ts";

export interface Bootstrap {
  fitted: Fitted;
  refits: Fitted[];
}

/** The share left out at each end of an interval. */
const TAIL = 0.025;

const HARD_CORE = "hardcore.distance";

export function refitter(
  simulate: (model: Model) => AsyncIterable<Specimen>,
  fit: (specimen: Specimen) => BranchFits,
  options: MonteCarloOptions,
): Refit {
  return (model, count, enough) => readEach(simulate(model), count, fit, options, enough);
}

/**
 * The least distance always lies above the hard core, so a refit's is reflected about the estimate. The germs' intensity
 * must follow, or it would carry that bias twice.
 */
function reflected(refit: Fitted, { model: estimate }: Fitted, free: Parameter[]): Fitted {
  if (!free.some(({ name }) => name === HARD_CORE)) return refit;
  const model = withValue(refit.model, HARD_CORE, valueIn(estimate, HARD_CORE) ** 2 / valueIn(refit.model, HARD_CORE));
  if (!freesIntensity(free)) return { ...refit, model };
  const { intensity, end } = balance(model, refit.density, refit.branch);
  const runaways = refit.runaways.filter((name) => name !== "intensity");
  if (end && end !== "turn") runaways.push("intensity");
  return { ...refit, model: { ...model, intensity }, end, runaways };
}

/** Each simulated data set chooses its own branch, as the data did. */
export async function bootstrapOf(fitted: Fitted, free: Parameter[], count: number, refit: Refit): Promise<Bootstrap> {
  const best = (await refit(fitted.model, count)).map((fits) => bestOf(fits, fitted.branch));
  return { fitted, refits: best.filter((one) => one !== undefined).map((one) => reflected(one, fitted, free)) };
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

function percentilesOf(name: string, { fitted, refits }: Bootstrap): [number, number] {
  const estimate = valueIn(fitted.model, name);
  const values = Float64Array.from(refits, ({ model, runaways }) => {
    const value = valueIn(model, name);
    return runaways.includes(name) ? (value > estimate ? Infinity : -Infinity) : value;
  }).sort();
  const rank = Math.max(1, Math.floor(TAIL * (values.length + 1)));
  return [values[rank - 1], values[values.length - rank]];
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
