/** Cox germs: given the intensity Λ they are Poisson, so each numerator and denominator is a mean over Λ. */

import { distributionOf } from "../model/laws.ts";
import type { Model } from "../model/types.ts";

/** E f(Λ), which is f(λ) for Poisson germs. Where f decays like exp(−Λ × volume), give that volume. */
export function overIntensity({ intensity }: Model, f: (intensity: number) => number, volume = 0): number {
  if (typeof intensity === "number") return f(intensity);
  const law = distributionOf(intensity);
  return law.expect(f, volume > 0 ? [1, 8, 50].map((germs) => law.min + germs / volume) : []);
}
