/** The catalogue of statistics: what each takes, needs and is estimated by. */

export const ESTIMATOR_NAMES = [
  "exact",
  "raw",
  "minus",
  "hanisch",
  "hanischScaled",
  "km",
  "translation",
  "isotropic",
  "palm",
] as const;

export type EstimatorName = (typeof ESTIMATOR_NAMES)[number];

export type MeasureOption = "r" | "order" | "distances" | "bandwidth" | "direction" | "body" | "dimension";

export interface Statistic {
  /** What it is, in a few words, for tables and axes. */
  label: string;
  /** A statistic that takes `r` is a curve; the others are single numbers. */
  options: readonly MeasureOption[];
  /** Empty where there is only a formula. */
  estimators: readonly EstimatorName[];
  /** The stage without which it has no meaning. */
  needs?: "cluster" | "grains" | "thinning";
}

const PLAIN = ["exact", "raw"] as const;
const MINUS = [...PLAIN, "minus"] as const;
const DISTANCE = [...MINUS, "hanisch", "hanischScaled", "km"] as const;
const PAIRS = [...MINUS, "translation", "isotropic"] as const;

const catalogue = {
  intensity: { label: "intensity", options: [], estimators: [...PLAIN, "palm"] },
  volumeFraction: { label: "volume fraction", options: [], estimators: PLAIN, needs: "grains" },
  F: { label: "empty-space function F", options: ["r"], estimators: DISTANCE },
  H: { label: "spherical contact distribution H", options: ["r"], estimators: DISTANCE },
  contactDensity: { label: "contact density", options: ["r", "bandwidth"], estimators: MINUS },
  hazard: { label: "hazard rate", options: ["r", "bandwidth"], estimators: MINUS },
  G: { label: "nearest-neighbour distribution G", options: ["r"], estimators: DISTANCE },
  J: { label: "J function", options: ["r"], estimators: DISTANCE },
  contactMoment: { label: "moment of the contact distance", options: ["order"], estimators: PLAIN },
  neighbourMoment: { label: "moment of the nearest-neighbour distance", options: ["order"], estimators: PLAIN },
  clarkEvans: { label: "Clark–Evans ratio", options: ["distances"], estimators: PLAIN },
  pielou: { label: "Pielou ratio", options: ["distances"], estimators: PLAIN },
  hopkins: { label: "Hopkins ratio", options: [], estimators: PLAIN },
  K: { label: "Ripley's K", options: ["r"], estimators: PAIRS },
  L: { label: "Besag's L", options: ["r"], estimators: PAIRS },
  pcf: { label: "pair correlation", options: ["r", "bandwidth"], estimators: [...PAIRS, "palm"] },
  markCorrelation: { label: "mark correlation", options: ["r", "bandwidth"], estimators: PAIRS, needs: "grains" },
  covariance: { label: "covariance", options: ["r", "direction"], estimators: MINUS, needs: "grains" },
  variogram: { label: "variogram", options: ["r", "direction"], estimators: MINUS, needs: "grains" },
  capacity: { label: "capacity functional", options: ["r", "body", "direction"], estimators: MINUS },
  sizeDistribution: {
    label: "size distribution",
    options: ["r", "body"],
    estimators: [...MINUS, "hanisch", "hanischScaled"],
    needs: "grains",
  },
  poreSize: { label: "pore size distribution", options: ["r", "body"], estimators: MINUS, needs: "grains" },
  retention: { label: "retention probability", options: ["r", "bandwidth"], estimators: ["exact"], needs: "thinning" },
  radiusDistribution: { label: "distribution of the radii", options: ["r"], estimators: PLAIN, needs: "grains" },
  densestPacking: { label: "densest packing", options: [], estimators: [], needs: "thinning" },
  dilation: { label: "mean dilation volume", options: ["r"], estimators: ["exact"], needs: "cluster" },
  hullVolume: { label: "mean hull volume", options: ["dimension"], estimators: ["exact"], needs: "cluster" },
} as const satisfies Record<string, Statistic>;

export type StatisticName = keyof typeof catalogue;

export const STATISTICS: Record<StatisticName, Statistic> = catalogue;

/** These see beyond the window, and pool their sums over the replicates. The others are averaged one by one. */
export function isPooled(estimator: EstimatorName): boolean {
  return estimator === "exact" || estimator === "palm";
}

/** Of all test bodies, only a segment has a direction. */
export function optionsOf(stat: StatisticName, body?: { shape: string }): readonly MeasureOption[] {
  const { options } = STATISTICS[stat];
  return stat === "capacity" && body?.shape !== "segment" ? options.filter((name) => name !== "direction") : options;
}
