/** The numbers of a model that a fit may change. */

import { either, quote, suggestion, valueAt } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import type { Model } from "../../model/types.ts";
import type { SpecimenKind } from "../data/specimen.ts";

export interface Parameter {
  /** Its path below `model`, such as cluster.radius. */
  name: string;
  start: number;
  /** The search moves in steps of this size where the value may be 0 or negative, and otherwise by factors. */
  step?: number;
}

/** The paths of the numbers that may take any value in some range: so no dimension, fixed count or table. */
function continuous(part: object, path: string[]): string[][] {
  return Object.entries(part).flatMap(([key, value]) => {
    if (key === "dim" || (key === "n" && Reflect.get(part, "count") !== "poisson")) return [];
    if (typeof value === "number") return [[...path, key]];
    const isTable = Array.isArray(value) && key !== "mixture" && key !== "edges";
    return typeof value === "object" && value && !isTable ? continuous(value, [...path, key]) : [];
  });
}

function parameterOf(model: Model, name: string): Parameter {
  const path = name.split(".");
  const [start, law] = [valueAt(model, path) as number, valueAt(model, path.slice(0, -1))];
  const key = path[path.length - 1];
  if (key === "mu")
    return {
      name,
      start,
      step: valueAt(law, ["law"]) === "lognormal" ? 1 : Math.hypot(start, valueAt(law, ["sigma"]) as number),
    };
  if (key === "min") return { name, start, step: valueAt(law, ["max"]) as number };
  if (key === "power") return { name, start, step: 1 };
  if (start === 0) throw new InputError(`model.${name} is 0, from which no fit can start. Give a rough value`);
  return { name, start };
}

/** By default, the intensities and sizes that data of this kind can show. */
export function freeParameters(model: Model, kind: SpecimenKind, named?: string[]): Parameter[] {
  if (typeof model.intensity !== "number")
    throw new InputError(
      "model.intensity is a law, of which one data set shows a single draw. Give a number to start from",
    );
  const names = continuous(model, []).map((path) => path.join("."));
  const shows = (name: string): boolean =>
    name.startsWith("grains")
      ? name.startsWith("grains.radius") && (kind !== "points" || model.thinning !== undefined)
      : !/weight/.test(name);
  const chosen = named?.map((name) => String(name).replace(/^model\./, "")) ?? names.filter(shows);
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown !== undefined || chosen.length === 0)
    throw new InputError(
      `free names ${quote(unknown ?? [])}; in this model it must be ${either(names)}${suggestion(unknown, names)}`,
    );
  return [...new Set(chosen)].map((name) => parameterOf(model, name));
}

export function freesIntensity(free: Parameter[]): boolean {
  return free.some(({ name }) => name === "intensity");
}

export function valueIn(model: Model, name: string): number {
  return valueAt(model, name.split(".")) as number;
}

export function withValue(model: Model, name: string, value: number): Model {
  const set = (part: unknown, [key, ...rest]: string[]): unknown => {
    if (key === undefined) return value;
    const inner = set(valueAt(part, [key]), rest);
    return Array.isArray(part) ? part.with(Number(key), inner) : { ...(part as object), [key]: inner };
  };
  return set(model, name.split(".")) as Model;
}

/** The model at a place of the search, whose origin is the start. */
export function modelAt(model: Model, parameters: Parameter[], place: number[]): Model {
  return parameters.reduce(
    (changed, { name, start, step }, k) =>
      withValue(changed, name, step ? start + step * place[k] : start * Math.exp(place[k])),
    model,
  );
}
