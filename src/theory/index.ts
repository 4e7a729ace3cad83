/** The exact value of each statistic. */

import type { Band } from "../model/bands.ts";
import type { StatisticName } from "../model/statistics.ts";
import type { Measure, Model } from "../model/types.ts";
import { QuadratureError } from "../numerics/quadrature.ts";
import { hullVolume } from "./cluster/hull.ts";
import { dilation } from "./dilation.ts";
import * as moments from "./distance-moments.ts";
import * as distances from "./distances.ts";
import { type BandFormula, type Exact, type Formula, noFormula } from "./formula.ts";
import { capacity, covariance, variogram } from "./grains/boolean.ts";
import { poreSize, sizeDistribution } from "./grains/size.ts";
import { intensity, volumeFraction } from "./intensity.ts";
import * as pairs from "./pairs/second-order.ts";
import { densestPacking } from "./thinning/densest.ts";
import * as thinning from "./thinning/formulas.ts";

const FORMULAS: Partial<Record<StatisticName, Formula>> = {
  F: distances.emptySpace,
  H: distances.sphericalContact,
  contactDensity: distances.contactDensity,
  hazard: distances.hazard,
  G: distances.nearestNeighbour,
  J: distances.jFunction,
  contactMoment: moments.contactMoment,
  neighbourMoment: moments.neighbourMoment,
  clarkEvans: moments.clarkEvans,
  pielou: moments.pielou,
  hopkins: moments.hopkins,
  dilation,
  hullVolume,
  intensity,
  volumeFraction,
  K: pairs.ripleyK,
  L: pairs.besagL,
  pcf: pairs.pairCorrelation,
  markCorrelation: pairs.markCorrelation,
  covariance,
  variogram,
  capacity,
  sizeDistribution,
  poreSize,
  retention: thinning.retention,
  radiusDistribution: thinning.radiusDistribution,
  densestPacking,
};

const BAND_FORMULAS: Partial<Record<StatisticName, BandFormula>> = {
  contactDensity: distances.contactDensityBands,
  hazard: distances.hazardBands,
  pcf: pairs.pairCorrelationInBands,
  markCorrelation: pairs.markCorrelationInBands,
  retention: thinning.retentionInBands,
};

/** A formula that fails at extreme parameters must not cost the study its other values, or its simulation. */
function unlessRefused<T>(evaluate: () => T, otherwise: (reason: string) => T): T {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof QuadratureError) return otherwise(error.message);
    throw error;
  }
}

/** One value for each r of the measure, or a list of one; `values` is null where no exact formula exists. */
export function exactValues(model: Model, measure: Measure): Exact {
  return unlessRefused(
    () => FORMULAS[measure.stat]?.(model, measure) ?? noFormula(),
    (reason) => noFormula(`The formula for ${measure.stat} cannot be evaluated at these parameters: ${reason}.`),
  );
}

/** The expectation of a smoothed estimator over the given bands of r; null where no exact formula exists. */
export function bandValues(model: Model, measure: Measure, bands: Band[]): (number | null)[] | null {
  return unlessRefused(
    () => BAND_FORMULAS[measure.stat]?.(model, measure, bands) ?? null,
    () => null,
  );
}
