/** What to measure on data, and the estimators of `run` at work on a specimen. */

import type { Estimator } from "../estimators/estimator.ts";
import { estimatorOf } from "../estimators/index.ts";
import { TallyLayout } from "../estimators/tally.ts";
import { either, quote, StudyError, suggestion } from "../model/complaints.ts";
import { InputError } from "../model/errors.ts";
import { parseMeasure } from "../model/parse.ts";
import type { Values } from "../model/result.ts";
import { type EstimatorName, isPooled, optionsOf, STATISTICS, type StatisticName } from "../model/statistics.ts";
import type { Body, Measure, Model } from "../model/types.ts";
import { answerOf, type Specimen, type SpecimenKind, wholeTile } from "./data/specimen.ts";
import { fittedR, observedReach, standIn } from "./scales.ts";

/** The options of a study's `measure`. Each goes to those of the statistics that take it. */
export interface MeasureOptions {
  stat?: StatisticName | StatisticName[];
  estimator?: EstimatorName | EstimatorName[];
  r?: number[] | { from: number; to: number; count: number };
  order?: number;
  distances?: "neighbour" | "contact";
  bandwidth?: number;
  direction?: "x" | "y" | "z" | number[];
  body?: Body;
}

/** What a command measures unless it is told. */
interface MeasureDefaults {
  stats: StatisticName[];
  /** The first that a statistic has is taken. */
  estimators: EstimatorName[];
  /** Gives the r. Without it, they come from the data. */
  model?: Model;
}

export interface DataEntry extends Omit<Measure, "estimators"> {
  estimator: EstimatorName;
  /** The estimate from the data. */
  mean: Values;
}

const OPTION_NAMES = ["r", "order", "distances", "bandwidth", "direction", "body"] as const;
/** An image has no points, which the other statistics count. */
const OF_IMAGES: StatisticName[] = [
  "volumeFraction",
  "F",
  "H",
  "contactDensity",
  "hazard",
  "contactMoment",
  "covariance",
  "variogram",
  "capacity",
  "sizeDistribution",
  "poreSize",
];

function checkMeaning(stat: StatisticName, kind: SpecimenKind): void {
  const { estimators, needs } = STATISTICS[stat];
  if (estimators.every(isPooled))
    throw new InputError(
      `${stat} needs more than data show, such as parents or removed grains. Use run or theory for it`,
    );
  if (kind === "image" && !OF_IMAGES.includes(stat))
    throw new InputError(
      `${stat} needs points, and the data are an image. For it the statistic must be ${either(OF_IMAGES)}`,
    );
  if (kind === "points" && needs)
    throw new InputError(`${stat} needs grains, and the data are bare points. Give a column of radii, or an image`);
}

function hasChoice(stat: StatisticName): boolean {
  return STATISTICS[stat].estimators.includes("minus");
}

function checkEstimator(name: EstimatorName, stat: StatisticName): void {
  const usable = STATISTICS[stat].estimators.filter((known) => !isPooled(known));
  if (isPooled(name))
    throw new InputError(`the estimator ${name} sees beyond the window, which data do not. Take ${either(usable)}`);
  if (!usable.includes(name))
    throw new InputError(
      `estimator is ${quote(name)}; for ${stat} it must be ${either(usable)}${suggestion(name, usable)}`,
    );
}

/** The parser speaks of a study's `measure`, which data do not have. */
function parsed(written: object, model: Model): Measure {
  try {
    return parseMeasure(written, model);
  } catch (error) {
    throw error instanceof StudyError
      ? new InputError(error.message.replace(/^measure\./, "").replace(/^estimators\[\d+\]/, "estimator"))
      : error;
  }
}

export function measuresOf(options: MeasureOptions, specimen: Specimen, defaults: MeasureDefaults): Measure[] {
  const model = defaults.model ?? standIn(specimen);
  const stats = [...new Set([options.stat ?? defaults.stats].flat())].map((stat) => parsed({ stat }, model).stat);
  if (stats.length === 0) throw new InputError("stat is an empty list; it must name a statistic");
  const takes = (stat: StatisticName, name: (typeof OPTION_NAMES)[number]): boolean =>
    optionsOf(stat, options.body).includes(name) ||
    !stats.some((other) => optionsOf(other, options.body).includes(name));
  return stats.map((stat) => {
    checkMeaning(stat, specimen.kind);
    const known = STATISTICS[stat].estimators;
    // Among curves, a single number has just one estimator to choose.
    const chosen = hasChoice(stat) || !stats.some(hasChoice) ? options.estimator : undefined;
    const estimators = [chosen ?? defaults.estimators.find((name) => known.includes(name)) ?? "raw"].flat();
    for (const name of estimators) checkEstimator(name, stat);
    const given = OPTION_NAMES.filter((name) => options[name] !== undefined && takes(stat, name));
    const measure = parsed(
      { stat, estimators, ...Object.fromEntries(given.map((name) => [name, options[name]])) },
      model,
    );
    if (measure.r && !options.r)
      measure.r = fittedR(measure, specimen, defaults.model ? undefined : observedReach(stat, specimen));
    // A band narrower than a pixel would hold the grid's own distances, or none.
    if (measure.bandwidth && !options.bandwidth && specimen.kind === "image")
      measure.bandwidth = Math.max(measure.bandwidth, ...specimen.setting.grid.spacing);
    return measure;
  });
}

/** The estimators of some measures in one window, for the data there and for any number of simulations. */
export class Gauge {
  /** One for each estimator of each measure. */
  readonly lines: Omit<DataEntry, "mean">[];
  private readonly estimators: Estimator[];
  private readonly layout: TallyLayout;

  constructor(measures: Measure[], { setting }: Specimen) {
    this.lines = measures.flatMap(({ estimators, stat, ...rest }) =>
      estimators.map((estimator) => ({ stat, estimator, ...rest })),
    );
    this.estimators = measures.flatMap((measure) =>
      measure.estimators.map((name) => estimatorOf(measure, name, setting)),
    );
    this.layout = new TallyLayout(this.estimators);
  }

  /** For each line, the estimate at each r; NaN where it is undefined. */
  read(specimen: Specimen): Float64Array[] {
    const { layout } = this;
    const tally = layout.tally();
    layout.add(
      tally,
      layout.queries.map((query) => answerOf(specimen, query)),
      wholeTile(specimen.setting.grid),
    );
    layout.read(tally);
    return this.estimators.map((estimator, line) =>
      Float64Array.from(this.lines[line].r ?? [0], (_, i) => estimator.value(i)).map((value) =>
        Number.isFinite(value) ? value : NaN,
      ),
    );
  }
}
