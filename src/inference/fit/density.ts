/** The data's density, and how far a model is from it. */

import { meanDaughters } from "../../model/clusters.ts";
import { distributionOf } from "../../model/laws.ts";
import { shapeOf } from "../../model/shape.ts";
import type { Measure, Model } from "../../model/types.ts";
import { QuadratureError } from "../../numerics/quadrature.ts";
import { remembered } from "../../numerics/remembered.ts";
import { exactValues } from "../../theory/index.ts";
import { packing, proposalOf, survivorsOf } from "../../theory/thinning/survivors.ts";

export interface Density {
  /** The intensity of points, or the volume fraction of an image. */
  stat: Measure["stat"];
  value: number;
}

/** NaN where there is no exact value. */
export function exactCurve(model: Model, line: Omit<Measure, "estimators">): number[] {
  const { values } = exactValues(model, { ...line, estimators: [] });
  return (line.r ?? [0]).map((_, i) => values?.[i] ?? NaN);
}

/** The logarithm of the intensity, or of −ln(1 − p). Without thinning, either rises one for one with that of the germs' intensity. */
export function logDensity({ stat, value }: Density): number {
  return Math.log(stat === "intensity" ? value : -Math.log1p(-value));
}

export function excessOf(model: Model, density: Density): number {
  const { stat } = density;
  return logDensity({ stat, value: exactCurve(model, { stat })[0] }) - logDensity(density);
}

/**
 * The excess against the logarithm of the germs' intensity. Under weights with a power, most of the work goes into the
 * grains' exposures, which are the same at all intensities.
 */
export function excessCurve(model: Model, density: Density): (x: number) => number {
  const at = (x: number): Model => ({ ...model, intensity: Math.exp(x) });
  const shared = typeof model.thinning?.weights === "object" && proposalOf(model);
  if (!shared) return remembered((x) => excessOf(at(x), density));
  const [{ stat }, retention] = [density, remembered(shared.retention)];
  return remembered((x) => {
    try {
      const proposal = { ...(proposalOf(at(x)) ?? shared), retention };
      const survivors = survivorsOf(at(x), proposal);
      const value =
        stat === "intensity" ? proposal.radii.expect(survivors, proposal.tails) : packing(proposal, survivors);
      return logDensity({ stat, value }) - logDensity(density);
    } catch (error) {
      if (error instanceof QuadratureError) return NaN;
      throw error;
    }
  });
}

/** The germs' intensity that would give the density if nothing were removed or overlapped. No lower one can. */
export function leastIntensity({ dim, cluster, grains }: Model, { stat, value }: Density): number {
  const each =
    grains && stat !== "intensity" ? shapeOf(grains, dim).volume * distributionOf(grains.radius).moment(dim) : 1;
  return value / (each * meanDaughters(cluster));
}
