/** The supremum of the thinned volume fraction over all intensities (Månsson & Rudemo, Theorems 4.3 and 4.4). */

import { powerAtZero } from "../../model/laws.ts";
import type { Model } from "../../model/types.ts";
import { integrate } from "../../numerics/quadrature.ts";
import { remembered } from "../../numerics/remembered.ts";
import { maximise } from "../../numerics/roots.ts";
import { type Exact, noFormula, single } from "../formula.ts";
import { polynomial } from "../grains/convex.ts";
import { overRadii, type Proposal, packing, proposalOf } from "./survivors.ts";

/** The scan starts where the proposal's grains cover each place 2 to this power times. */
const DOUBLINGS = 20;

/**
 * The limit under weights U r⁻ᵇ where P(R ≤ r) ~ c rᵅ. The winners get ever smaller, but their sizes keep their spread.
 * A grain's exposure tends to c r^(d+α) A(U), with A(u) = Σ meeting[k] α b u^(−(k+α)/b) / ((k + α)(k + α + b)).
 * Integration over r leaves volume × α / (d + α), times E[1 / A(U)] for global weights or 1 / E A(U) for pairwise ones.
 */
function selfSimilarPacking({ dim, thinning, meeting, volume }: Proposal, alpha: number, b: number): number {
  const exposure = (factor: (order: number) => number): number =>
    meeting.reduce((sum, term, k) => sum + (term * alpha * b * factor(k + alpha)) / ((k + alpha) * (k + alpha + b)), 0);
  const share = (volume * alpha) / (dim + alpha);
  if (thinning.assignment === "pairwise") return b > dim + alpha ? share / exposure((order) => b / (b - order)) : 0;
  // With u = exp(−bt).
  const atWeight = (t: number): number => b / exposure((order) => Math.exp((order + b) * t));
  return share * integrate(atWeight, 0, Infinity, { scale: 1 / (dim + alpha + b) });
}

/** The volume fraction that the thinning tends to as the intensity grows. `alpha` is the radii's `powerAtZero`. */
function limitPacking(proposal: Proposal, alpha: number): number {
  const { thinning, radii, meeting, volume } = proposal;
  const power = typeof thinning.weights === "object" ? thinning.weights.power : 0;
  if (power < 0 && alpha < Infinity) return selfSimilarPacking(proposal, alpha, -power);
  const random = thinning.assignment === "global" && thinning.weights !== "equal" && thinning.weights !== "radius";
  if (random && power === 0) {
    const terms = meeting.map((term, k) => term * radii.moment(k));
    return packing(proposal, (r) => 1 / polynomial(terms, r));
  }
  // Otherwise the winners come to have one size, and pack as equal grains do, unless ties remove them all.
  const untied = random || (thinning.weights === "radius" && radii.atoms.length === 0);
  return untied ? volume / polynomial(meeting, 1) : 0;
}

/** The volume fraction where the proposal's grains cover each place 2ˣ times on average. */
function packingByDoublings(proposal: Proposal): (x: number) => number {
  const { radii, volume, dim } = proposal;
  const retention = remembered(proposal.retention);
  const meanVolume = volume * radii.moment(dim);
  return (x) => {
    const intensity = 2 ** x / meanVolume;
    const survivors = overRadii(radii, (r) => intensity * retention(r)(intensity));
    return packing(proposal, survivors);
  };
}

/** The limit, or the highest peak of a scan in doublings. */
export function densestPacking(model: Model): Exact {
  // The study's own intensity plays no part.
  const proposal = proposalOf({ ...model, intensity: 0 });
  if (!proposal || !model.grains) return noFormula();
  const at = packingByDoublings(proposal);
  let best = limitPacking(proposal, powerAtZero(model.grains.radius));
  let [above, here] = [at(DOUBLINGS + 1), at(DOUBLINGS)];
  const notes =
    above > Math.max(here, best) * (1 + 1e-6)
      ? [`densestPacking may be too low: it has a peak beyond a proposal that covers each place 2^${DOUBLINGS} times.`]
      : [];
  // The volume fraction is at most 2ˣ, so nothing is missed below.
  for (let x = DOUBLINGS; 2 ** (x + 1) > best && x > -300; x--) {
    const below = at(x - 1);
    const isPeak = here >= Math.max(above, below) && here > Math.min(above, below) * (1 + 1e-8);
    best = Math.max(best, here, isPeak ? maximise(at, x - 1, x + 1, 1e-5).value : 0);
    [above, here] = [here, below];
  }
  return single(best, notes);
}
