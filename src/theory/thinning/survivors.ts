/** The grains that are left after thinning (Månsson & Rudemo, Section 3). */

import type { Distribution } from "../../model/distribution.ts";
import { distributionOf } from "../../model/laws.ts";
import type { Model, Thinning } from "../../model/types.ts";
import { remembered } from "../../numerics/remembered.ts";
import { maximise } from "../../numerics/roots.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { overIntensity } from "../cox.ts";
import { convexOf, plusRival, polynomial } from "../grains/convex.ts";
import { landmarksOf, type Retention, retentionOf } from "./retention.ts";

/** Independent grains on Poisson or Cox germs, and the rule that thins them. */
interface Proposal {
  dim: number;
  thinning: Thinning;
  radii: Distribution;
  /** Of a grain of radius 1. */
  volume: number;
  meeting: number[];
  retention: Retention;
}

/** Undefined unless the thinning acts directly on grains with Poisson or Cox germs. */
export function proposalOf({ dim, cluster, hardcore, grains, thinning }: Model): Proposal | undefined {
  if (!grains || !thinning || cluster || hardcore) return undefined;
  const grain = convexOf(grains, dim);
  const radii = distributionOf(grains.radius);
  const meeting = plusRival(grain);
  return {
    dim,
    thinning,
    radii,
    volume: grain.shape.volume,
    meeting,
    retention: retentionOf(thinning, meeting, radii),
  };
}

/** A stand-in for a function of the radius that quadrature over the law will call many times. */
export function overRadii(radii: Distribution, f: (r: number) => number): (r: number) => number {
  if (radii.atoms.length > 0) return f;
  const table = tabulate((t) => f(Math.exp(t)), landmarksOf(radii).map(Math.log), 1e-10, 1e-200);
  return (r) => table(Math.log(r));
}

/** E Λ g(r; Λ). Its mean over the proposal's radii is the intensity after thinning. */
export function survivorsOf(model: Model, { radii, retention }: Proposal): (r: number) => number {
  return overRadii(radii, (r) => {
    const retained = retention(r);
    return overIntensity(model, (intensity) => intensity * retained(intensity));
  });
}

export function packing({ radii, volume, dim }: Proposal, survivors: (r: number) => number): number {
  return volume * radii.expect((r) => r ** dim * survivors(r));
}

/** The volume fraction that the thinning tends to as the intensity grows. */
function limitPacking(proposal: Proposal): number {
  const { thinning, radii, meeting, volume } = proposal;
  const power = typeof thinning.weights === "object" ? thinning.weights.power : 0;
  const random = thinning.assignment === "global" && thinning.weights !== "equal" && thinning.weights !== "radius";
  if (random && power === 0) {
    const terms = meeting.map((term, k) => term * radii.moment(k));
    return packing(proposal, (r) => 1 / polynomial(terms, r));
  }
  // Otherwise the winners come to have one size, and pack as equal grains do, unless ties remove them all.
  const untied = random || (thinning.weights === "radius" && radii.atoms.length === 0);
  return untied ? volume / polynomial(meeting, 1) : 0;
}

/** The supremum of the volume fraction over all intensities: the limit, or the highest peak of a scan in doublings. */
export function densestPacking(proposal: Proposal): number {
  const { radii, volume, dim } = proposal;
  const retention = remembered(proposal.retention);
  const meanVolume = volume * radii.moment(dim);
  /** Where the proposal's grains cover each place 2ˣ times on average. */
  const at = (x: number): number => {
    const intensity = 2 ** x / meanVolume;
    return packing(
      proposal,
      overRadii(radii, (r) => intensity * retention(r)(intensity)),
    );
  };
  let best = limitPacking(proposal);
  let [above, here] = [at(21), at(20)];
  // The volume fraction is at most 2ˣ, so nothing is missed below.
  for (let x = 20; 2 ** (x + 1) > best && x > -300; x--) {
    const below = at(x - 1);
    const isPeak = here >= Math.max(above, below) && here > Math.min(above, below) * (1 + 1e-8);
    best = Math.max(best, here, isPeak ? maximise(at, x - 1, x + 1, 1e-5).value : 0);
    [above, here] = [here, below];
  }
  return best;
}
