/** One entry of `measure`: its options checked against its statistic, and the rest filled in. */

import { complaint, either, nameOf, type Path, StudyError } from "./complaints.ts";
import { checkAxes, checkIncreasing } from "./consistency.ts";
import { defaultBandwidth, defaultR, evenlySpaced } from "./defaults.ts";
import type { WrittenMeasure } from "./schema.ts";
import { type EstimatorName, type MeasureOption, optionsOf, STATISTICS } from "./statistics.ts";
import type { Body, Measure, Model } from "./types.ts";

type Filler<K extends MeasureOption> = (written: WrittenMeasure, model: Model, path: Path) => Measure[K];

function fillR({ stat, r }: WrittenMeasure, model: Model, path: Path): number[] {
  if (!r) return defaultR(stat, model);
  const listed = Array.isArray(r);
  if (!listed && r.count > 1 && r.to <= r.from)
    throw complaint([...path, "to"], r.to, `it must be above from, which is ${r.from}`);
  if (!listed && r.count === 1 && r.to !== r.from)
    throw complaint([...path, "count"], 1, "it must be at least 2 unless from and to are equal");
  const values = listed ? r : evenlySpaced(r.from, r.to, r.count);
  if (values[0] < 0 && stat !== "sizeDistribution") {
    throw complaint(
      [...path, listed ? 0 : "from"],
      values[0],
      "it must be zero or positive: only sizeDistribution takes a negative r",
    );
  }
  checkIncreasing(values, path);
  return values;
}

function fillDirection({ direction = "x" }: WrittenMeasure, { dim }: Model, path: Path): number[] {
  if (typeof direction === "string") {
    const axis = "xyz".indexOf(direction);
    if (axis >= dim) throw complaint(path, direction, `there is no such axis when dim is ${dim}`);
    return Array.from({ length: dim }, (_, k) => (k === axis ? 1 : 0));
  }
  checkAxes(direction, dim, path);
  const length = Math.hypot(...direction);
  if (length === 0) throw complaint(path, direction, "it must not be zero");
  // A unit vector is left as it is, so that a recorded study repeats to the last bit.
  return Math.abs(length - 1) < 1e-14 ? direction : direction.map((x) => x / length);
}

function fillBody({ stat, body = { shape: "ball" } }: WrittenMeasure, { dim }: Model, path: Path): Body {
  if (body.shape === "box") checkAxes(body.edges, dim, [...path, "edges"]);
  if (body.shape === "points") {
    if (stat !== "capacity")
      throw complaint([...path, "shape"], body.shape, `for ${stat} it must be ball, segment or box`);
    for (const [i, point] of body.points.entries()) checkAxes(point, dim, [...path, "points", i]);
  }
  return body;
}

function fillDimension({ dimension }: WrittenMeasure, { dim }: Model, path: Path): number {
  if (dimension && dimension > dim) throw complaint(path, dimension, `it must be at most dim, which is ${dim}`);
  return dimension ?? dim;
}

const FILLERS: { [K in MeasureOption]: Filler<K> } = {
  r: fillR,
  order: ({ order }) => order ?? 1,
  distances: ({ distances }) => distances ?? "neighbour",
  bandwidth: ({ stat, bandwidth }, model) => bandwidth ?? defaultBandwidth(stat, model),
  direction: fillDirection,
  body: fillBody,
  dimension: fillDimension,
};

function fillEstimators({ stat, estimators }: WrittenMeasure, path: Path): EstimatorName[] {
  const allowed = STATISTICS[stat].estimators;
  if (!estimators) return allowed.slice(0, 1);
  if (estimators.length === 0 && allowed.length > 0)
    throw complaint(path, estimators, `it must name one or more of ${allowed.join(", ")}`);
  for (const [i, name] of estimators.entries()) {
    if (!allowed.includes(name)) {
      const requirement =
        allowed.length > 0 ? `for ${stat} it must be ${either(allowed)}` : `${stat} has only a formula`;
      throw complaint([...path, i], name, requirement);
    }
    if (estimators.indexOf(name) < i) throw complaint([...path, i], name, "it is already in the list");
  }
  return estimators;
}

export function fillMeasure(entry: WrittenMeasure | WrittenMeasure["stat"], model: Model, path: Path): Measure {
  const written = typeof entry === "string" ? { stat: entry } : entry;
  const options = optionsOf(written.stat, written.body);
  const stray = (Object.keys(FILLERS) as MeasureOption[]).find(
    (key) => written[key] !== undefined && !options.includes(key),
  );
  if (stray) {
    const place = [...path, stray];
    if (STATISTICS[written.stat].options.includes(stray)) {
      throw new StudyError(
        place,
        `${nameOf(place)} applies only to a body that is a segment. Turn any other by its edges or points`,
      );
    }
    throw new StudyError(
      place,
      `${nameOf(place)} does not apply to ${written.stat}, which takes ${[...options, "estimators"].join(", ")}`,
    );
  }
  return {
    stat: written.stat,
    ...Object.fromEntries(options.map((key) => [key, FILLERS[key](written, model, [...path, key])])),
    estimators: fillEstimators(written, [...path, "estimators"]),
  };
}

/** Whether the model has the stages that the statistic and its estimators are about. */
export function checkNeeds({ stat, estimators }: Measure, model: Model, path: Path): void {
  const { needs } = STATISTICS[stat];
  if (needs && !model[needs]) throw complaint(path, stat, `it needs model.${needs}, which is missing`);
  if (estimators.includes("palm") && (model.hardcore?.type !== "matern2" || model.thinning)) {
    const place = [...path, "estimators", estimators.indexOf("palm")];
    throw complaint(place, "palm", "it needs a model.hardcore of type matern2, and no thinning after it");
  }
}
