/** The statistics of a user's data. */

import { type Stamp, stampOf, valuesOf } from "../model/result.ts";
import type { StatisticName } from "../model/statistics.ts";
import { load } from "./data/load.ts";
import type { SpecimenKind } from "./data/specimen.ts";
import type { Data, DataOptions, DataSummary } from "./data/types.ts";
import { type DataEntry, Gauge, type MeasureOptions, measuresOf } from "./measures.ts";

export type EstimateOptions = DataOptions & MeasureOptions;

export interface EstimateResult<E = DataEntry> extends Stamp {
  data: DataSummary;
  results: E[];
  /** How the data were read, and whatever was assumed. */
  notes: string[];
}

const DEFAULT_STATISTICS: Record<SpecimenKind, StatisticName[]> = {
  points: ["intensity", "F", "G"],
  balls: ["intensity", "volumeFraction", "F"],
  image: ["volumeFraction", "F", "covariance"],
};

const LEAST_PROBES = 2 ** 16;

export function estimateOf(data: Data, options: EstimateOptions): EstimateResult {
  const { specimen, summary, notes } = load(data, options, LEAST_PROBES);
  const measures = measuresOf(options, specimen, { stats: DEFAULT_STATISTICS[specimen.kind], estimators: ["minus"] });
  const gauge = new Gauge(measures, specimen);
  const results = gauge
    .read(specimen)
    .map((values, i) => ({ ...gauge.lines[i], mean: valuesOf(gauge.lines[i], values) }));
  return { ...stampOf("estimate"), data: summary, results, notes };
}
