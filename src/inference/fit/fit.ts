/** Fits a model's parameters to data, with intervals from a parametric bootstrap. */

import type { Device } from "../../backends/contract.ts";
import { sidesOf, volumeOf } from "../../model/box.ts";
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
import { type MonteCarloOptions, modelFor, realisations } from "../simulations.ts";
import { densestShortOf } from "./balance.ts";
import { type Bootstrap, bootstrapNotes, bootstrapOf, intervalOf, pValueOf, refitter } from "./bootstrap.ts";
import { alternativesTo, bestOf, canSimulate, intensityOf, isExcluded } from "./choice.ts";
import { type Fitted, fitBranches, refitBranches } from "./contrast.ts";
import { exactCurve } from "./density.ts";
import { freeParameters, type Parameter, valueIn } from "./parameters.ts";
import { looseWarning, poorWarning, shortWarning, undecidedWarning } from "./warnings.ts";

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
  /** A poor or unidentified fit, or a model that cannot be as dense as the data. They stand among the notes too. */
  warnings: string[];
}

const LEAST_PROBES = 2 ** 14;
/** A fit is poor at or below this p-value. */
const POOR = 0.05;
/** An interval whose ends differ by this factor says next to nothing. */
const VAGUE = 50;

function defaultStatistics({ kind }: Specimen, model: Model): StatisticName[] {
  if (kind === "image") return ["covariance"];
  if (kind === "points") return ["K"];
  // Thinned balls have a formula for K only if they are equal.
  const lacksK = model.thinning && Number.isNaN(exactCurve(model, { stat: "K", r: [0] })[0]);
  return lacksK ? ["radiusDistribution"] : ["K", "radiusDistribution"];
}

/** The density, then the curves. The lags of an image are whole pixels, and theory must be taken at just those. */
function gaugeFor(specimen: Specimen, start: Model, options: FitOptions): Gauge {
  // A start so crowded that nothing survives has no curves, though the model has formulas for them.
  const extinct = exactCurve(start, { stat: "intensity" })[0] < 1e-100;
  const model = extinct ? { ...start, intensity: 1 / volumeOf(specimen.setting.grid.window) } : start;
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

function describe(
  { name, start, step }: Parameter,
  { model }: Fitted,
  bootstraps: Bootstrap[],
  unidentified: string[],
): FittedParameter {
  const interval = intervalOf(name, bootstraps);
  const [lower = null, upper = null] = interval?.map((end) => (Number.isFinite(end) ? end : null)) ?? [];
  const vague = interval !== undefined && (lower === null || upper === null || (!step && upper > VAGUE * lower));
  // The intensity follows from the other parameters, and is no better known than they are.
  const loose = unidentified.includes(name) || (name === "intensity" && unidentified.length > 0);
  return { name, start, estimate: valueIn(model, name), lower, upper, identified: !vague && !loose };
}

/** Clusters wider than the window cannot be told from a change in the intensity. */
function unidentifiedIn(fitted: Fitted, free: Parameter[], { setting }: Specimen): string[] {
  const tooWide = Math.max(...clusterSizes(fitted.model)) > Math.max(...sidesOf(setting.grid.window));
  return [
    ...fitted.unidentified,
    ...free.map(({ name }) => name).filter((name) => tooWide && name.startsWith("cluster")),
  ];
}

/** The warnings, and the parameters. Where the doubt about the intensity has a `knownCause`, it is not given another. */
function judge(
  described: FittedParameter[],
  knownCause: boolean,
  pValue: number | null,
): Pick<FitResult, "parameters" | "warnings"> {
  const explained = ({ name }: FittedParameter): boolean => knownCause && name === "intensity";
  const loose = described.filter((one) => !one.identified && !explained(one)).map(({ name }) => name);
  const warnings = [];
  if (loose.length > 0) warnings.push(looseWarning(loose));
  if (pValue !== null && pValue <= POOR) warnings.push(poorWarning(pValue));
  return { parameters: described.map((one) => (explained(one) ? { ...one, identified: false } : one)), warnings };
}

export async function fitOn(device: Device, data: Data, options: FitOptions): Promise<FitResult> {
  const { specimen, summary, notes } = load(data, options, LEAST_PROBES);
  const wanted = countOf(options.bootstrap ?? 199, 0, "bootstrap");
  const { model: start, seed } = modelFor(options.model, specimen, options);
  const free = freeParameters(start, specimen.kind, options.free && [options.free].flat());
  const gauge = gaugeFor(specimen, start, options);
  const fits = fitBranches(specimen, gauge, start, free);
  const fitted = bestOf(fits);
  if (!fitted)
    throw new InputError(
      "there is nothing to fit: the data need two points, or both foreground and background, and the model a formula at every r",
    );
  const { model, contrast, density } = fitted;
  const densest = fitted.end && densestShortOf(model, density);
  const unidentified = unidentifiedIn(fitted, free, specimen);
  // The fit rests at a lesser peak, and so misses a density that the model could have.
  if (fitted.end && !densest) unidentified.push("intensity");
  const refit = refitter(
    (source) => realisations(device, source, seed, specimen),
    (one) => refitBranches(one, gauge, fits, free),
    options,
  );

  const alternatives = alternativesTo(fitted, fits);
  const affordable = (one: Fitted): boolean => canSimulate(one, summary.window);
  const open: Fitted[] = [];
  for (const other of alternatives)
    if (!affordable(other) || !(await isExcluded(other, fitted, refit))) open.push(other);

  const bootstraps: Bootstrap[] = [];
  if (wanted > 0 && unidentified.length === 0 && (open.length === 0 || [fitted, ...open].every(affordable))) {
    for (const one of [fitted, ...open]) bootstraps.push(await bootstrapOf(one, free, wanted, refit));
    notes.push(...new Set(bootstraps.flatMap((one) => bootstrapNotes(one, wanted))));
  } else notes.push("There was no bootstrap, so there are no intervals, and the quality of the fit was not tested.");
  const own = bootstraps[0] ?? { fitted, refits: [] };
  const contrastPValue = pValueOf(own, (one) => one.contrast);

  // A branch that the bootstrap often takes is in doubt too.
  const [least, most] = intervalOf("intensity", [own]) ?? [0, 0];
  const undecided = alternatives.filter(
    (one) => open.includes(one) || (least <= intensityOf(one) && intensityOf(one) <= most),
  );
  const byChance = (pValueOf(own, (one) => one.density.value) ?? 0) > POOR;
  const { parameters, warnings } = judge(
    free.map((parameter) => describe(parameter, fitted, bootstraps, unidentified)),
    undecided.length > 0 || (densest !== undefined && !byChance),
    contrastPValue,
  );
  warnings.unshift(
    ...(densest ? [shortWarning(fitted, densest, byChance)] : []),
    ...undecided.map((other) => undecidedWarning(fitted, other, free, affordable(other))),
  );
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
    bootstrap: own.refits.length,
    warnings,
    results,
    notes: [...notes, ...warnings],
  };
}
