/** The grains that are left after thinning (Månsson & Rudemo, Section 3). */

import type { Distribution } from "../../model/distribution.ts";
import { distributionOf } from "../../model/laws.ts";
import { meanGermIntensity } from "../../model/scales.ts";
import type { Model, Thinning } from "../../model/types.ts";
import { tabulate } from "../../numerics/tabulate.ts";
import { overIntensity } from "../cox.ts";
import { convexOf, plusRival, polynomial } from "../grains/convex.ts";
import { landmarksOf, type Retention, retentionOf } from "./retention.ts";

/** Independent grains on Poisson or Cox germs, and the rule that thins them. */
export interface Proposal {
  dim: number;
  thinning: Thinning;
  radii: Distribution;
  /** Of a grain of radius 1. */
  volume: number;
  meeting: number[];
  retention: Retention;
  /** Among very many rivals the survivors come from far in a tail of the radii, which quadrature must be shown. */
  tails: number[];
}

/** Undefined unless the thinning acts directly on grains with Poisson or Cox germs. */
export function proposalOf(model: Model): Proposal | undefined {
  const { dim, cluster, hardcore, grains, thinning } = model;
  if (!grains || !thinning || cluster || hardcore) return undefined;
  const grain = convexOf(grains, dim);
  const radii = distributionOf(grains.radius);
  const meeting = plusRival(grain);
  const rivals = meanGermIntensity(model) * polynomial(meeting, 1) * radii.moment(dim);
  const tails = [1e-4, 1e-8, 1e-12].filter((share) => share * rivals > 1);
  return {
    dim,
    thinning,
    radii,
    volume: grain.shape.volume,
    meeting,
    retention: retentionOf(thinning, meeting, radii),
    tails: tails.flatMap((share) => [radii.quantile(share), radii.upperQuantile(share)]),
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

export function packing({ radii, volume, dim, tails }: Proposal, survivors: (r: number) => number): number {
  return volume * radii.expect((r) => r ** dim * survivors(r), tails);
}
