/** The minimum-contrast fit of a model to one specimen. */

import { InputError, RunError } from "../../model/errors.ts";
import { parseTheoryStudy } from "../../model/parse.ts";
import type { Measure, Model } from "../../model/types.ts";
import { sumOf } from "../../numerics/lists.ts";
import type { Specimen } from "../data/specimen.ts";
import type { Gauge } from "../measures.ts";
import { type Balance, balance, countBranches } from "./balance.ts";
import { type Density, exactCurve, excessOf, logDensity } from "./density.ts";
import { freesIntensity, modelAt, type Parameter, valueIn, withValue } from "./parameters.ts";
import { attemptAt, descend, type Residuals, stepAround, undetermined } from "./search.ts";

export interface Fitted {
  model: Model;
  contrast: number;
  /** Undefined if the density has just one. */
  branch: number | undefined;
  /** The specimen's own. */
  density: Density;
  /** Where the germs' intensity came to rest, if it is free and does not give that density. */
  end: Balance["end"];
  /** The parameters that ran to the edge of the search, or beyond. */
  runaways: string[];
  /** Those, and the parameters that the contrast does not fix. Not sought after a near start. */
  unidentified: string[];
}

/** What a fit needs of a specimen. */
interface Observation {
  specimen: Specimen;
  density: Density;
  lines: Gauge["lines"];
  curves: Float64Array[];
}

/** The search goes this far from the start: a factor of about 1000. */
const REACH = 7;
const [COARSE_STEPS, FINE_STEPS] = [
  [2, 1],
  [0.3, 0.1, 0.03, 0.01, 0.003],
];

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

/** The gauge's first line is the intensity or the volume fraction. Undefined if the specimen is too bare to fit. */
function observe(specimen: Specimen, gauge: Gauge): Observation | undefined {
  const [[value], ...curves] = gauge.read(specimen);
  const [{ stat }, ...lines] = gauge.lines;
  const density = { stat, value };
  const bare = !Number.isFinite(logDensity(density)) || (specimen.kind !== "image" && specimen.particles.count < 2);
  return bare ? undefined : { specimen, density, lines, curves };
}

/**
 * A free intensity of the germs matches the density as closely as the branch allows, which leaves the search one unknown
 * fewer. `near` says that the start is close, as it is in a bootstrap.
 */
function fitBranch(
  { specimen, density, lines, curves }: Observation,
  given: Model,
  free: Parameter[],
  { branch, near }: { branch: number | undefined; near: boolean },
): Fitted | undefined {
  let start = given;
  const searched = free
    .filter(({ name }) => {
      const value = directEstimate(name, specimen);
      if (value !== undefined) start = withValue(start, name, value);
      return value === undefined && name !== "intensity";
    })
    .map((parameter) => ({ ...parameter, start: valueIn(given, parameter.name) }));
  const complete = (place: number[]): Pick<Fitted, "model" | "end"> => {
    const { model } = parseTheoryStudy({ model: modelAt(start, searched, place), measure: ["intensity"] }).variants[0]
      .study;
    if (!freesIntensity(free)) return { model, end: undefined };
    const { intensity, end } = balance(model, density, branch);
    return { model: { ...model, intensity }, end };
  };
  const residualsAt: Residuals = (place) => {
    if (place.some((x) => Math.abs(x) > REACH)) return undefined;
    try {
      const { model } = complete(place);
      return [
        excessOf(model, density),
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
  const { model, end } = complete(best.place);
  if (freesIntensity(free) && end !== "turn" && Math.abs(best.residuals[0]) > 1e-6) runaways.push("intensity");
  return {
    model,
    contrast: best.cost,
    branch,
    density,
    end,
    runaways,
    unidentified: near
      ? []
      : [...new Set([...runaways, ...undetermined(residualsAt, best).map((k) => searched[k].name)])],
  };
}

/** The best fit on each branch of the density; undefined on a branch that has none, and no branches for a bare specimen. */
export type BranchFits = (Fitted | undefined)[];

export function fitBranches(specimen: Specimen, gauge: Gauge, start: Model, free: Parameter[]): BranchFits {
  const observation = observe(specimen, gauge);
  if (!observation) return [];
  const count = (model: Model): number => (freesIntensity(free) ? countBranches(model, observation.density) : 1);
  const fits: BranchFits = [];
  // The other parameters shape the density, so the fitted ones may show branches that the start does not.
  for (let branches = count(start); fits.length < branches; ) {
    const branch = branches > 1 ? fits.length : undefined;
    const fitted = fitBranch(observation, start, free, { branch, near: false });
    if (fitted) branches = Math.max(branches, count(fitted.model));
    if (branch !== undefined || branches === 1) fits.push(fitted);
  }
  return fits;
}

/** Fits a simulated specimen on the same branches as the data, each from the data's fit there. */
export function refitBranches(specimen: Specimen, gauge: Gauge, fits: BranchFits, free: Parameter[]): BranchFits {
  const observation = observe(specimen, gauge);
  if (!observation) return [];
  return fits.map(
    (fitted) => fitted && fitBranch(observation, fitted.model, free, { branch: fitted.branch, near: true }),
  );
}
