/** The mean volume of one germ's grains, dilated by r. */

import { distributionOf } from "../../model/laws.ts";
import type { Model } from "../../model/types.ts";
import { convexOf, plusBall, polynomial, polynomialSlope } from "./convex.ts";

interface Dilation {
  volume(r: number): number;
  slope(r: number): number;
  breaks: number[];
}

/** Steiner's formula for convex grains with any radius law. Undefined after a cluster, hard-core or thinning stage. */
export function grainDilation({ dim, cluster, hardcore, grains, thinning }: Model): Dilation | undefined {
  if (!grains || hardcore || thinning || cluster) return undefined;
  const radii = distributionOf(grains.radius);
  const terms = plusBall(convexOf(grains, dim)).map((term, k) => term * radii.moment(k));
  return { volume: (r) => polynomial(terms, r), slope: (r) => polynomialSlope(terms, r), breaks: [] };
}
