/** The large-sample tests of complete randomness in Saxl & Rataj (1996), for n distances of each kind. */

import type { StatisticName } from "../model/statistics.ts";
import { betaBelow, gamma, normalBelow } from "../numerics/special.ts";

/**
 * A Poisson distance to the power k has the squared coefficient of variation Γ(1 + 2k/d) / Γ(1 + k/d)² − 1. In the
 * plane that is the paper's (4 − π) / π for Clark and Evans, and 1 for Pielou.
 */
function normalTest(ratio: number, power: number, n: number, dim: number): number {
  const variance = (gamma(1 + (2 * power) / dim) / gamma(1 + power / dim) ** 2 - 1) / n;
  return 2 * normalBelow(-Math.abs(ratio - 1) / Math.sqrt(variance));
}

/** Two-sided. Undefined for any other statistic, and null for Hopkins' ratio outside the plane. */
export function asymptoticPValue(
  stat: StatisticName,
  ratio: number,
  n: number,
  dim: number,
): number | null | undefined {
  if (stat === "clarkEvans" || stat === "pielou") return normalTest(ratio, stat === "pielou" ? 2 : 1, n, dim);
  if (stat !== "hopkins") return undefined;
  // The ratio has Fisher's law with 2n and 2n degrees of freedom, and so has its inverse.
  return dim === 2 ? 2 * betaBelow(n, n, Math.min(ratio, 1) / (1 + ratio)) : null;
}
