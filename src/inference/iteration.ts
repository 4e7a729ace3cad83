import { distributionOf } from "../model/laws.ts";
import type { Grains, Model, Thinning } from "../model/types.ts";
import { convexOf, plusRival } from "../theory/grains/convex.ts";
import { retentionOf } from "../theory/thinning/retention.ts";
import { overRadii } from "../theory/thinning/survivors.ts";
import { reweigher } from "./proposal-law.ts";

/**
 * The proposal intensities of Månsson & Rudemo's own iteration (Section 3.2.4), from step 0, which is the wanted
 * model. It changes the intensity and the radius law together, and so settles far more slowly than `invert`.
 */
export function proposalIterates(wanted: Model, steps: number): number[] {
  const [grains, thinning] = [wanted.grains as Grains, wanted.thinning as Thinning];
  const meeting = plusRival(convexOf(grains, wanted.dim));
  const reweigh = reweigher(grains.radius, wanted.dim, false);
  const radii = distributionOf(grains.radius);
  const intensities = [Number(wanted.intensity)];
  for (let step = 0, radius = grains.radius; step < steps; step++) {
    const retention = retentionOf(thinning, meeting, distributionOf(radius));
    const retained = overRadii(radii, (r) => retention(r)(intensities[step]));
    const { law, total } = reweigh((r) => -Math.log(retained(r)));
    radius = law;
    intensities.push(total * intensities[0]);
  }
  return intensities;
}
