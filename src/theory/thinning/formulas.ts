/** The statistics of the radii of thinned grains. */

import type { Band } from "../../model/bands.ts";
import { distributionOf } from "../../model/laws.ts";
import { meanGermIntensity } from "../../model/scales.ts";
import type { Measure, Model } from "../../model/types.ts";
import { curve, type Exact, finiteOrNull, noFormula } from "../formula.ts";
import { type Proposal, proposalOf, survivorsOf } from "./survivors.ts";

/** E[f(R); from < R ≤ to] */
function between({ radii, tails }: Proposal, f: (r: number) => number, from: number, to: number): number {
  return radii.expect((r) => (r > from && r <= to ? f(r) : 0), [from, to, ...tails]);
}

/** Widens an upper end, so that it takes in an atom that it misses only by rounding. */
const CLOSED = 1 + 1e-12;

export function retention(model: Model, measure: Measure): Exact {
  const proposal = proposalOf(model);
  if (!proposal) return noFormula();
  const [survivors, germs] = [survivorsOf(model, proposal), meanGermIntensity(model)];
  return curve(measure, (r) => survivors(r) / germs);
}

/** The share that survives of the grains whose radius lies in the closed band. */
export function retentionInBands(model: Model, _: Measure, bands: Band[]): (number | null)[] | null {
  const proposal = proposalOf(model);
  if (!proposal) return null;
  const [survivors, germs] = [survivorsOf(model, proposal), meanGermIntensity(model)];
  return bands.map(([from, to]) => {
    const inBand = (f: (r: number) => number): number => between(proposal, f, from / CLOSED, to * CLOSED);
    return finiteOrNull(inBand(survivors) / inBand(() => germs));
  });
}

/** Theorem 3.2 of Månsson & Rudemo. Where all radii are equal, or nothing is thinned, it is the grains' own law. */
export function radiusDistribution(model: Model, measure: Measure): Exact {
  if (!model.grains) return noFormula();
  const radii = distributionOf(model.grains.radius);
  if (!model.thinning || radii.min === radii.max) return curve(measure, (r) => radii.below(r * CLOSED));
  const proposal = proposalOf(model);
  if (!proposal) return noFormula();
  const survivors = survivorsOf(model, proposal);
  const ends = [-1, ...(measure.r ?? []).map((r) => r * CLOSED), Infinity];
  const below = [0];
  for (let i = 1; i < ends.length; i++) below.push(below[i - 1] + between(proposal, survivors, ends[i - 1], ends[i]));
  return { values: below.slice(1, -1).map((part) => finiteOrNull(part / below[ends.length - 1])), notes: [] };
}
