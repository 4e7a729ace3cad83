/** The choice between fits on different branches of the density, and whether the data bear it out. */

import { volumeOf } from "../../model/box.ts";
import type { Box, Model } from "../../model/types.ts";
import type { BranchFits, Fitted } from "./contrast.ts";
import { leastIntensity } from "./density.ts";

/** Fits so many data sets, simulated from a model, on every branch; or fewer, if one of them is `enough`. */
export type Refit = (model: Model, count: number, enough?: (fits: BranchFits) => boolean) => Promise<BranchFits[]>;

/** With so many simulations, a true branch is excluded once in 40 times at most. */
const SIMULATIONS = 39;
/** Intensities within this share of each other are one fit, found from both sides of a peak. */
const SAME = 0.01;
/** A model is too crowded to simulate unasked if it has more germs than this, and more than so many for each that shows. */
const [MOST_GERMS, MOST_WASTE] = [1e7, 100];

export function intensityOf({ model }: Fitted): number {
  return model.intensity as number;
}

/** How much better one fit is than another; 0 if the search cannot tell. */
function leadOf(one: Fitted, other: Fitted): number {
  const lead = other.contrast - one.contrast;
  return Math.abs(lead) > 1e-6 * one.contrast + 1e-18 ? lead : 0;
}

/** The fit with the least contrast. A tie goes to the favoured branch. */
export function bestOf(fits: BranchFits, favoured = 0): Fitted | undefined {
  return fits.reduce((best, one) => (one && (!best || leadOf(one, best) > 0) ? one : best), fits[favoured]);
}

/** The other fits, but for those that seek the density in vain towards an infinite intensity. */
export function alternativesTo(chosen: Fitted, fits: BranchFits): Fitted[] {
  const distinct = [chosen];
  for (const one of fits) {
    if (!one || one.runaways.includes("intensity")) continue;
    if (distinct.every((other) => Math.abs(Math.log(intensityOf(one) / intensityOf(other))) > SAME)) distinct.push(one);
  }
  return distinct.slice(1);
}

export function canSimulate(fitted: Fitted, window: Box): boolean {
  const needed = leastIntensity(fitted.model, fitted.density);
  return intensityOf(fitted) <= Math.max(MOST_GERMS / volumeOf(window), MOST_WASTE * needed);
}

/**
 * A Monte Carlo test of the other fit: it is excluded if the chosen branch leads by more in the data than in every data
 * set simulated from the other. Simulating the chosen model would not do, for the error to bound is that of rejecting
 * the other when it is true.
 */
export async function isExcluded(other: Fitted, chosen: Fitted, refit: Refit): Promise<boolean> {
  const lead = leadOf(chosen, other);
  const leadsAsMuch = (fits: BranchFits): boolean => {
    const [onChosen, onOther] = [fits[chosen.branch ?? 0], fits[other.branch ?? 0]];
    return !onChosen || !onOther || leadOf(onChosen, onOther) >= lead;
  };
  return lead > 0 && !(await refit(other.model, SIMULATIONS, leadsAsMuch)).some(leadsAsMuch);
}
