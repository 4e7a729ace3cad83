/** The global envelope test of a model against data. */

import type { Device } from "../backends/contract.ts";
import { DEFAULT_SEED } from "../model/defaults.ts";
import { InputError } from "../model/errors.ts";
import { stampOf, type Values, valuesOf } from "../model/result.ts";
import type { StatisticName } from "../model/statistics.ts";
import type { Model } from "../model/types.ts";
import { greatestOf, leastOf, sumOf } from "../numerics/lists.ts";
import { asymptoticPValue } from "./asymptotic.ts";
import { load } from "./data/load.ts";
import { countOf } from "./data/options.ts";
import type { Specimen } from "./data/specimen.ts";
import type { Data } from "./data/types.ts";
import type { EstimateOptions, EstimateResult } from "./estimate.ts";
import { type DataEntry, Gauge, measuresOf } from "./measures.ts";
import { jointPValues, rankPValues } from "./ranks.ts";
import { standIn } from "./scales.ts";
import { type MonteCarloOptions, modelFor, readEach, realisations, scatterings } from "./simulations.ts";

export interface TestOptions extends EstimateOptions, MonteCarloOptions {
  /** A study, or the result of `fit`. Without it, points are tested for complete randomness, given their number. */
  model?: unknown;
  /** The default is 999. */
  simulations?: number;
}

export interface TestEntry extends DataEntry {
  /** The mean of the simulations. */
  central: Values;
  /** The global envelope. Data that leave it anywhere are rejected at the result's `level`. */
  lower: Values;
  upper: Values;
  /** Of this statistic alone. */
  pValue: number;
  /** For the Clark–Evans, Pielou and Hopkins tests of a Poisson model. */
  asymptoticPValue?: number | null;
}

export interface TestResult extends EstimateResult<TestEntry> {
  /** Null for complete randomness. */
  model: Model | null;
  seed: number | string;
  simulations: number;
  level: number;
  /** Of all the statistics together. */
  pValue: number;
}

const LEVEL = 0.05;
const LEAST_PROBES = 2 ** 12;
/** All simulated values are kept, to be ranked. */
const MOST_VALUES = 5e7;

function defaultStatistics({ kind }: Specimen, model: Model | null): StatisticName[] {
  if (kind === "image") return ["F", "covariance"];
  if (kind === "balls") return model ? ["L", "radiusDistribution"] : ["L"];
  return model ? ["L"] : ["L", "clarkEvans", "pielou", "hopkins"];
}

/** The first curve is the data's. The envelope is the hull of those that the test would not reject. */
function envelopeOf(
  line: Omit<DataEntry, "mean">,
  curves: Float64Array[],
  pValues: Float64Array,
): Pick<TestEntry, "central" | "lower" | "upper"> {
  const over = (some: Float64Array[], reduce: (values: number[]) => number): Values =>
    valuesOf(
      line,
      curves[0].map((_, at) => reduce(some.map((curve) => curve[at]).filter((value) => !Number.isNaN(value)))),
    );
  const inside = curves.filter((_, i) => pValues[i] > LEVEL);
  return {
    central: over(curves.slice(1), (values) => sumOf(values) / values.length),
    lower: over(inside, leastOf),
    upper: over(inside, greatestOf),
  };
}

function checkDefined(gauge: Gauge, readings: Float64Array[][], whose: string, remedy: string): void {
  const blank = gauge.lines.find((_, i) => readings.every((reading) => reading[i].every(Number.isNaN)));
  if (blank)
    throw new InputError(
      `${blank.stat} (${blank.estimator}) is undefined for ${whose}, so there is nothing to test. ${remedy}`,
    );
}

function cautions({ model, simulations, results }: TestResult): string[] {
  const notes = [];
  if (model)
    notes.push(
      "If the model was fitted to these data, the test is conservative: the p-value is too large, and a poor model may pass.",
    );
  if (1 / (simulations + 1) > LEVEL) notes.push(`With ${simulations} simulations no p-value can reach ${LEVEL}.`);
  if (results.some((entry) => entry.asymptoticPValue !== undefined))
    notes.push(
      "The asymptotic p-values ignore the window's edge, and take the distances as independent. Trust the Monte Carlo ones.",
    );
  return notes;
}

export async function testOn(device: Device, data: Data, options: TestOptions): Promise<TestResult> {
  const { specimen, summary, notes } = load(data, options, LEAST_PROBES);
  const simulations = countOf(options.simulations ?? 999, 1, "simulations");
  if (options.model === undefined && specimen.kind === "image")
    throw new InputError("an image is tested against a model with grains. Give --model");
  const { model, seed } =
    options.model === undefined
      ? { model: null, seed: options.seed ?? DEFAULT_SEED }
      : modelFor(options.model, specimen, options);
  // The r come from the model, for r that were chosen by looking at the data would bias the test.
  const defaults = { stats: defaultStatistics(specimen, model), model: model ?? standIn(specimen) };
  const gauge = new Gauge(
    measuresOf(options, specimen, { ...defaults, estimators: ["translation", "minus"] }),
    specimen,
  );
  const observed = gauge.read(specimen);
  checkDefined(gauge, [observed], "these data", "They may have too few points, or r may be too large for the window");
  if (simulations * observed.reduce((sum, curve) => sum + curve.length, 0) > MOST_VALUES)
    throw new InputError(
      `the simulations would give over ${MOST_VALUES} values to rank. Take fewer of them, or fewer r`,
    );

  const specimens = model ? realisations(device, model, seed, specimen) : scatterings(seed, specimen);
  const simulated = await readEach(specimens, simulations, (one) => gauge.read(one), options);
  checkDefined(gauge, simulated, "every simulation", "Are the model's lengths in the data's unit?");
  const curves = observed.map((own, i) => [own, ...simulated.map((reading) => reading[i])]);
  const pValues = curves.map(rankPValues);
  const joint = jointPValues(pValues);
  const isPoisson =
    specimen.kind === "points" &&
    !(model?.cluster ?? model?.hardcore ?? model?.thinning) &&
    typeof model?.intensity !== "object";
  const results = gauge.lines.map((line, i): TestEntry => {
    const asymptotic = isPoisson
      ? asymptoticPValue(line.stat, observed[i][0], specimen.particles.count, summary.dim)
      : undefined;
    const entry = {
      ...line,
      mean: valuesOf(line, observed[i]),
      ...envelopeOf(line, curves[i], joint),
      pValue: pValues[i][0],
    };
    return asymptotic === undefined ? entry : { ...entry, asymptoticPValue: asymptotic };
  });
  const result = {
    ...stampOf("test"),
    data: summary,
    model,
    seed,
    simulations,
    level: LEVEL,
    pValue: joint[0],
    results,
    notes,
  };
  notes.push(...cautions(result));
  return result;
}
