/** The curve of complete randomness, to compare a model or data with. */

import type { StatisticName } from "../../model/statistics.ts";
import type { Model } from "../../model/types.ts";
import { exactValues } from "../../theory/index.ts";
import type { AnyEntry } from "../csv.ts";
import type { Numbers } from "../plots/figure.ts";

/** Statistics of the points or germs, whatever their grains. */
const OF_POINTS: StatisticName[] = ["G", "neighbourMoment", "K", "L", "pcf"];
/** These say nothing about the arrangement, or have no meaning without the stage that the comparison lacks. */
const WITHOUT: StatisticName[] = [
  "intensity",
  "retention",
  "radiusDistribution",
  "densestPacking",
  "dilation",
  "hullVolume",
];

export interface PoissonCurve {
  label: string;
  /** The same for curves that differ only in their r. */
  key: string;
  values: Numbers;
}

/** Poisson germs of the model's final intensity, with its grains. Undefined if that is the model, or is not known. */
export function poissonTwin(model: Model, measured?: number): Model | undefined {
  const { dim, cluster, hardcore, grains, thinning } = model;
  if (!cluster && !hardcore && !thinning && typeof model.intensity === "number") return undefined;
  const intensity = exactValues(model, { stat: "intensity", estimators: [] }).values?.[0] ?? measured;
  return intensity ? { dim, intensity, grains, thinning } : undefined;
}

export function poissonCurve({ thinning, grains, ...germs }: Model, entry: AnyEntry): PoissonCurve | undefined {
  const ofSet = grains && !OF_POINTS.includes(entry.stat);
  // Thinning changes the law of the radii, so the proposed grains would be no fair comparison.
  if (WITHOUT.includes(entry.stat) || (ofSet && thinning && typeof grains.radius !== "number")) return undefined;
  const model = ofSet ? { ...germs, grains } : germs;
  const { values } = exactValues(model, { ...entry, estimators: [] });
  const key = JSON.stringify([model, entry.body, entry.direction]);
  return values ? { label: `${ofSet ? "Boolean model" : "Poisson"}, same intensity`, key, values } : undefined;
}
