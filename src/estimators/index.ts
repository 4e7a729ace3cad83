/** The estimators of each statistic. */

import { InputError } from "../model/errors.ts";
import type { StatisticName } from "../model/statistics.ts";
import {
  contactDensity,
  emptySpace,
  hazard,
  jFunction,
  nearestNeighbour,
  sphericalContact,
  volumeFraction,
} from "./distance/distributions.ts";
import { clarkEvans, contactMoment, hopkins, neighbourMoment, pielou } from "./distance/moments.ts";
import type { EstimatorFactory } from "./estimator.ts";
import { intensity } from "./intensity.ts";
import { kFunction, lFunction, markCorrelation, pairCorrelation } from "./pairs/correlations.ts";
import { dilation } from "./particles/dilation.ts";
import { hullVolume } from "./particles/hull.ts";
import { radiusDistribution, retention } from "./particles/radii.ts";
import { capacity } from "./sets/capacity.ts";
import { covariance, variogram } from "./sets/covariance.ts";
import { poreSize, sizeDistribution } from "./sets/sizes.ts";

const FACTORIES: Partial<Record<StatisticName, EstimatorFactory>> = {
  intensity,
  volumeFraction,
  F: emptySpace,
  H: sphericalContact,
  contactDensity,
  hazard,
  G: nearestNeighbour,
  J: jFunction,
  contactMoment,
  neighbourMoment,
  clarkEvans,
  pielou,
  hopkins,
  K: kFunction,
  L: lFunction,
  pcf: pairCorrelation,
  markCorrelation,
  covariance,
  variogram,
  capacity,
  sizeDistribution,
  poreSize,
  retention,
  radiusDistribution,
  dilation,
  hullVolume,
};

export const estimatorOf: EstimatorFactory = (measure, name, setting) => {
  const factory = FACTORIES[measure.stat];
  if (!factory) throw new InputError(`${measure.stat} has a formula, but no estimator: use the theory command.`);
  return factory(measure, name, setting);
};
