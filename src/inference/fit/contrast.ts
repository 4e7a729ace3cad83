/** The minimum-contrast fit of a model to one specimen. */

import { InputError, RunError } from "../../model/errors.ts";
import { parseTheoryStudy } from "../../model/parse.ts";
import type { Measure, Model } from "../../model/types.ts";
import { sumOf } from "../../numerics/lists.ts";
import { exactValues } from "../../theory/index.ts";
import type { Specimen } from "../data/specimen.ts";
import type { Gauge } from "../measures.ts";
import { modelAt, type Parameter, withValue } from "./parameters.ts";
import { attemptAt, descend, type Residuals, stepAround, undetermined } from "./search.ts";

export interface Fitted {
  model: Model;
  contrast: number;
  /** The parameters that ran to the edge of the search, or beyond. */
  runaways: string[];
  /** Those, and the parameters that the contrast does not fix. Not sought after a near start. */
  unidentified: string[];
}

/** The search goes this far from the start: a factor of about 1000. */
const REACH = 7;
const [COARSE_STEPS, FINE_STEPS] = [
  [2, 1],
  [0.3, 0.1, 0.03, 0.01, 0.003],
];

/** NaN where there is no exact value. */
export function exactCurve(model: Model, line: Omit<Measure, "estimators">): number[] {
  const { values } = exactValues(model, { ...line, estimators: [] });
  return (line.r ?? [0]).map((_, i) => values?.[i] ?? NaN);
}

/** The logarithm of the intensity, or of −ln(1 − p). Without thinning, either rises one for one with that of the germs' intensity. */
function logDensity({ stat }: Pick<Measure, "stat">, value: number): number {
  return Math.log(stat === "intensity" ? value : -Math.log1p(-value));
}

/** Sets the germs' intensity so that the excess is 0, by the secant method; or, if thinning saturates first, nearly so. */
function balanced(model: Model, excessOf: (model: Model) => number): Model {
  let [current, excess, slope] = [model, excessOf(model), 1];
  for (let round = 0; round < 50 && Math.abs(excess) > 1e-11 && slope > 1e-4; round++) {
    // A volume fraction that rounds to 0 or 1 still tells which way to go.
    const step = Number.isFinite(excess)
      ? Math.max(-REACH, Math.min(slope < 0.5 ? 1 : REACH, -excess / slope))
      : -Math.sign(excess);
    current = { ...current, intensity: (current.intensity as number) * Math.exp(step) };
    const next = excessOf(current);
    [slope, excess] = [Number.isFinite(next - excess) ? (next - excess) / step : 1, next];
  }
  return current;
}

/** The least distance between points is the likeliest hard core, and equal balls show their radius. */
function directEstimate(name: string, specimen: Specimen): number | undefined {
  const { radii } = specimen.particles;
  if (name === "hardcore.distance" && specimen.kind !== "image") {
    let least = Infinity;
    for (const distance of specimen.distances("neighbour").distances) least = Math.min(least, distance);
    if (least === 0)
      throw new InputError(
        "the data have duplicate points, which no hard core allows. Remove them, or fit another model",
      );
    return least;
  }
  if (name !== "grains.radius" || !radii) return undefined;
  return sumOf(radii) / radii.length;
}

/** The fourth root of K has about the same variance at all r. Each curve is scaled by its own size, so that all weigh alike. */
function differences({ stat }: Pick<Measure, "stat">, observed: Float64Array, exact: number[], dim: number): number[] {
  const steadied = (value: number): number =>
    stat === "K" ? value ** 0.25 : stat === "L" ? value ** (dim / 4) : value;
  const defined = [...observed.keys()].filter((i) => !Number.isNaN(observed[i]));
  const size = Math.hypot(...defined.map((i) => steadied(observed[i]))) || 1;
  return defined.map((i) => (steadied(exact[i]) - steadied(observed[i])) / size);
}

/**
 * The gauge's first line is the intensity or the volume fraction. A free intensity of the germs matches that exactly,
 * which leaves the search one unknown fewer. `near` says that the start is close, as it is in a bootstrap.
 * Undefined if the specimen is too bare to fit.
 */
export function fitSpecimen(
  specimen: Specimen,
  gauge: Gauge,
  given: Model,
  free: Parameter[],
  near: boolean,
): Fitted | undefined {
  const [[density], ...curves] = gauge.read(specimen);
  const [first, ...lines] = gauge.lines;
  const target = logDensity(first, density);
  if (!Number.isFinite(target) || (specimen.kind !== "image" && specimen.particles.count < 2)) return undefined;
  let start = given;
  const searched = free.filter(({ name }) => {
    const value = directEstimate(name, specimen);
    if (value !== undefined) start = withValue(start, name, value);
    return value === undefined && name !== "intensity";
  });
  const excessOf = (model: Model): number => logDensity(first, exactCurve(model, first)[0]) - target;
  const balances = free.some(({ name }) => name === "intensity");
  const complete = (place: number[]): Model => {
    const { model } = parseTheoryStudy({ model: modelAt(start, searched, place), measure: ["intensity"] }).variants[0]
      .study;
    return balances ? balanced(model, excessOf) : model;
  };
  const residualsAt: Residuals = (place) => {
    if (place.some((x) => Math.abs(x) > REACH)) return undefined;
    try {
      const model = complete(place);
      return [
        excessOf(model),
        ...lines.flatMap((line, i) => differences(line, curves[i], exactCurve(model, line), model.dim)),
      ];
    } catch (error) {
      if (error instanceof InputError || error instanceof RunError) return undefined;
      throw error;
    }
  };

  let best = attemptAt(
    residualsAt,
    searched.map(() => 0),
  );
  if (!near) best = stepAround(residualsAt, best, COARSE_STEPS);
  if (best.cost === Infinity) return undefined;
  best = descend(residualsAt, best);
  // The curves of regular clusters and of equal grains jump, and slopes do not see a jump move.
  if (!near || (given.cluster && !("count" in given.cluster)))
    best = descend(residualsAt, stepAround(residualsAt, best, FINE_STEPS));
  const runaways = searched.filter((_, k) => Math.abs(best.place[k]) > REACH - 1).map(({ name }) => name);
  if (balances && Math.abs(best.residuals[0]) > 1e-6) runaways.push("intensity");
  return {
    model: complete(best.place),
    contrast: best.cost,
    runaways,
    unidentified: near
      ? []
      : [...new Set([...runaways, ...undetermined(residualsAt, best).map((k) => searched[k].name)])],
  };
}
