/** Fits a model's parameters to data, with intervals from a parametric bootstrap. */

import type { Device } from "../../backends/contract.ts";
import { sidesOf } from "../../model/box.ts";
import { InputError } from "../../model/errors.ts";
import { stampOf, type Values, valuesOf } from "../../model/result.ts";
import { clusterSizes } from "../../model/scales.ts";
import type { StatisticName } from "../../model/statistics.ts";
import type { Box, Measure, Model } from "../../model/types.ts";
import { load } from "../data/load.ts";
import { countOf } from "../data/options.ts";
import type { Specimen } from "../data/specimen.ts";
import type { Data } from "../data/types.ts";
import type { EstimateOptions, EstimateResult } from "../estimate.ts";
import { type DataEntry, Gauge, measuresOf } from "../measures.ts";
import { LAG_STATISTICS } from "../scales.ts";
import { type MonteCarloOptions, modelFor, readEach, realisations } from "../simulations.ts";
import { exactCurve, type Fitted, fitSpecimen } from "./contrast.ts";
import { freeParameters, type Parameter, valueIn } from "./parameters.ts";

export interface FitOptions extends EstimateOptions, MonteCarloOptions {
  /** A study, whose values are where the fit starts. */
  model: unknown;
  /** The parameters to fit, such as "cluster.radius". The others keep their values. */
  free?: string[];
  /** The number of simulated data sets that are fitted again. The default is 199, and 0 gives no intervals. */
  bootstrap?: number;
}

interface FittedParameter {
  name: string;
  start: number;
  estimate: number;
  /** The 95% bootstrap interval. An end is null without a bootstrap, or where the data set no bound. */
  lower: number | null;
  upper: number | null;
  identified: boolean;
}

export interface FitResult extends EstimateResult<DataEntry & { theory: Values }> {
  model: Model;
  /** The fitted model in the data's window, ready for `run`, `sample` and `test`. */
  study: { model: Model; window: Box };
  parameters: FittedParameter[];
  /** The sum of squares that was minimised. */
  contrast: number;
  /** The share of the bootstrap's fits with at least this contrast. A small one shows a poor fit. */
  contrastPValue: number | null;
  seed: number | string;
  /** The number of fits behind the intervals. */
  bootstrap: number;
  /** A poor or unidentified fit. They stand among the notes too. */
  warnings: string[];
}

const LEAST_PROBES = 2 ** 14;
/** The share left out at each end of an interval. */
const TAIL = 0.025;
/** A fit is poor at or below this p-value. */
const POOR = 0.05;
/** An interval whose ends differ by this factor says next to nothing. */
const VAGUE = 50;

function defaultStatistics({ kind }: Specimen, model: Model): StatisticName[] {
  if (kind === "image") return ["covariance"];
  if (kind === "points") return ["K"];
  return model.thinning ? ["radiusDistribution"] : ["K", "radiusDistribution"];
}

/** The density, then the curves. The lags of an image are whole pixels, and theory must be taken at just those. */
function gaugeFor(specimen: Specimen, model: Model, options: FitOptions): Gauge {
  const defaults = { stats: defaultStatistics(specimen, model) };
  const curves = measuresOf(options, specimen, { ...defaults, estimators: ["translation", "km", "minus"] });
  for (const measure of curves) {
    const step = specimen.setting.grid.spacing[measure.direction?.indexOf(1) ?? 0];
    if (specimen.kind === "image" && LAG_STATISTICS.includes(measure.stat) && step)
      measure.r = [...new Set(measure.r?.map((r) => Math.round(r / step) * step))];
  }
  const density: Measure = { stat: specimen.kind === "image" ? "volumeFraction" : "intensity", estimators: ["raw"] };
  const gauge = new Gauge([density, ...curves], specimen);
  const unknown = gauge.lines.find((line) => exactCurve(model, line).every(Number.isNaN));
  if (unknown)
    throw new InputError(
      `this model has no exact formula for ${unknown.stat}, which the fit needs. Choose other curves with --stat, or use test`,
    );
  return gauge;
}

/** Percentiles. The least distance always lies above the hard core, so for that they are reflected about the estimate. */
function intervalOf(name: string, estimate: number, refits: Fitted[]): [number | null, number | null] {
  const values = Float64Array.from(refits, ({ model, runaways }) => {
    const value = valueIn(model, name);
    return runaways.includes(name) ? (value > estimate ? Infinity : -Infinity) : value;
  }).sort();
  const rank = Math.max(1, Math.floor(TAIL * (values.length + 1)));
  const [low, high] = [values[rank - 1], values[values.length - rank]];
  const ends = name === "hardcore.distance" ? [estimate ** 2 / high, estimate ** 2 / low] : [low, high];
  return [Number.isFinite(ends[0]) ? ends[0] : null, Number.isFinite(ends[1]) ? ends[1] : null];
}

function describe(
  { name, start, step }: Parameter,
  { model }: Fitted,
  refits: Fitted[],
  unidentified: string[],
): FittedParameter {
  const estimate = valueIn(model, name);
  const [lower, upper] = intervalOf(name, estimate, refits);
  const vague = refits.length > 0 && (lower === null || upper === null || (!step && upper > VAGUE * lower));
  // The intensity follows from the other parameters, and is no better known than they are.
  const loose = unidentified.includes(name) || (name === "intensity" && unidentified.length > 0);
  return { name, start, estimate, lower, upper, identified: !vague && !loose };
}

/** Clusters wider than the window cannot be told from a change in the intensity. */
function unidentifiedIn(fitted: Fitted, free: Parameter[], { setting }: Specimen): string[] {
  const tooWide = Math.max(...clusterSizes(fitted.model)) > Math.max(...sidesOf(setting.grid.window));
  return [
    ...fitted.unidentified,
    ...free.map(({ name }) => name).filter((name) => tooWide && name.startsWith("cluster")),
  ];
}

function warningsOf(parameters: FittedParameter[], pValue: number | null): string[] {
  const loose = parameters.filter(({ identified }) => !identified).map(({ name }) => name);
  const warnings = [];
  if (loose.length > 0)
    warnings.push(
      `Not identified: ${loose.join(", ")}. Quite other values fit these data as well, or the start is far off. Fix some parameters with --free, or take a simpler model.`,
    );
  if (pValue !== null && pValue <= POOR)
    warnings.push(
      `The fit is poor: data from the fitted model are this far from their own fit with probability ${pValue.toPrecision(2)}.`,
    );
  return warnings;
}

export async function fitOn(device: Device, data: Data, options: FitOptions): Promise<FitResult> {
  const { specimen, summary, notes } = load(data, options, LEAST_PROBES);
  const wanted = countOf(options.bootstrap ?? 199, 0, "bootstrap");
  const { model: start, seed } = modelFor(options.model, specimen, options);
  const free = freeParameters(start, specimen.kind, options.free && [options.free].flat());
  const gauge = gaugeFor(specimen, start, options);
  const fitted = fitSpecimen(specimen, gauge, start, free, false);
  if (!fitted)
    throw new InputError(
      "there is nothing to fit: the data need two points, or both foreground and background, and the model a formula at every r",
    );
  const { model, contrast } = fitted;
  const unidentified = unidentifiedIn(fitted, free, specimen);

  let refits: Fitted[] = [];
  if (wanted > 0 && unidentified.length === 0) {
    const again = free.map((parameter) => ({ ...parameter, start: valueIn(model, parameter.name) }));
    const refit = (one: Specimen): Fitted | undefined => fitSpecimen(one, gauge, model, again, true);
    refits = (await readEach(realisations(device, model, seed, specimen), wanted, refit, options)).filter(
      (one) => one !== undefined,
    );
    if (refits.length < wanted)
      notes.push(
        `${wanted - refits.length} of the ${wanted} simulated data sets were too bare to fit, and were left out.`,
      );
    if (TAIL * (refits.length + 1) < 1)
      notes.push(`${refits.length} fits are too few for 95% intervals; those given are their range.`);
  } else notes.push("There was no bootstrap, so there are no intervals, and the quality of the fit was not tested.");

  const parameters = free.map((parameter) => describe(parameter, fitted, refits, unidentified));
  const contrastPValue =
    refits.length > 0 ? (1 + refits.filter((one) => one.contrast >= contrast).length) / (1 + refits.length) : null;
  const warnings = warningsOf(parameters, contrastPValue);
  const results = gauge.read(specimen).map((values, i) => {
    const line = gauge.lines[i];
    return { ...line, mean: valuesOf(line, values), theory: valuesOf(line, exactCurve(model, line)) };
  });
  return {
    ...stampOf("fit"),
    data: summary,
    model,
    study: { model, window: summary.window },
    parameters,
    contrast,
    contrastPValue,
    seed,
    bootstrap: refits.length,
    warnings,
    results,
    notes: [...notes, ...warnings],
  };
}
